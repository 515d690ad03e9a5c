use crate::import::{Choices, ImportError, Imported};
use grammar_core::analysis;
use grammar_core::front;

fn import(yacc: &str, name: &str) -> Result<Imported, Vec<ImportError>> {
    super::import(yacc, Choices::named(name))
}

/// The inside of the call on one line, without its header, and the notes. It must draw no
/// diagnostic at all.
fn convert(yacc: &str) -> (String, Vec<String>) {
    let imported = import(yacc, "G").unwrap();
    let inside = imported.text.split_once("grammar! {").unwrap().1.strip_suffix("}\n").unwrap();
    let diagnostics = analysis::analyze(&front::read_str(inside).unwrap()).diagnostics;
    assert_eq!(diagnostics, [], "{inside}");
    let words: Vec<_> = inside.split_whitespace().collect();
    (words.join(" ").replace("pub grammar G: LALR(1); ", ""), imported.notes)
}

/// The text at fault, and the message.
fn refusal(yacc: &str) -> (&str, String) {
    let [error] = import(yacc, "G").unwrap_err().try_into().expect("one error");
    (&yacc[error.range], error.message)
}

const CALCULATOR: &str = r#"
%{
#include <stdio.h> /* %} */
static const char *tricky = "%} {";
%}
%code requires { struct node { int value; }; }
%define api.value.type {std::map<int, int>}
%name-prefix="calc_"
%union { int number; char *name; }
%destructor { free($$); } <name> <*>
%left '+' "minus"
%token <number> NUM 258 _("a number") MINUS "minus"
%token <std::vector<a->b>> UNUSED
%type <number> sum
%precedence NEG
%start lines
%%
sum[result]: sum[left] '+' sum[right] { $result = $left + $right; /* } */ }
   | sum "minus" sum { char c = '}'; puts("\"}"); int n = 1'000; }
   | MINUS sum %prec NEG { auto s = R"x(")x"; // }
     }
   | "a number"
lines: %empty
     | lines { begin(); } sum '\n' { print($3); }
     | lines error '\012' ;
%%
int main() { return yyparse( }
"#;

#[test]
fn a_file_as_projects_write_them() {
    let imported = import(CALCULATOR, "Calc").unwrap();
    let expected = r#"use grammar_runtime::grammar;

grammar! {
    pub grammar Calc: LALR(1);

    #[label = "a number"]
    token NUM;
    #[label = "minus"]
    token MINUS;

    left "+" MINUS;
    precedence NEG;

    sum
        ::= sum "+" sum
          | sum MINUS sum
          | #[prec(NEG)] MINUS sum
          | NUM;

    pub lines
        ::= ()
          | lines midrule_1 sum "\n"
          | lines error "\n";

    midrule_1 ::= ();
}
"#;
    assert_eq!(imported.text, expected);
    assert_eq!(
        convert(CALCULATOR).1,
        [
            "dropped 5 actions, 1 epilogue, 3 named references, 1 prologue, %code, %define, \
             %destructor, %name-prefix, %type, %union",
            "each mid-rule action left an empty rule, `midrule_N`, in its place",
            "dropped tokens that no rule uses: UNUSED",
        ]
    );
}

#[test]
fn origins_lead_back_to_the_file() {
    let imported = import(CALCULATOR, "Calc").unwrap();
    let original = |converted: &str| {
        let mut origins = imported.origins.iter();
        let origin = origins.find(|origin| imported.text[origin.converted.clone()] == *converted);
        &CALCULATOR[origin.unwrap().original.clone()]
    };
    assert_eq!(original("sum MINUS sum"), r#"sum "minus" sum"#);
    assert_eq!(original("midrule_1"), "{ begin(); }");
    assert_eq!(original("token NUM;"), "NUM");
    assert_eq!(original("precedence NEG;"), "%precedence NEG");
}

#[test]
fn old_and_rare_syntax() {
    let (text, _) = convert(
        "%term A, B\n%binary '<'\n#line 3 \"x.y\"\n%%\n\
         s: s '<' s = { f(`}`); } ; | t ; %token C; t: <int>{ 1 }[one] { 2 } | A B C %dprec 1",
    );
    let expected = "token A; token B; token C; nonassoc \"<\"; pub s ::= s \"<\" s | t; \
                    midrule_1 ::= (); t ::= midrule_1 | A B C;";
    assert_eq!(text, expected);
}

#[test]
fn conflicts_are_declared_with_or_without_expect() {
    let rules = "%%\ns: s s | a | b; a: 'x'; b: 'x';";
    let (text, notes) = convert(&format!("%expect 1\n%expect-rr 5\n{rules}"));
    assert!(text.starts_with("#[conflicts(shift_reduce = 1, reduce_reduce = 2)]"), "{text}");
    assert_eq!(
        notes,
        [
            "2 reduce/reduce conflicts will be settled as yacc does, although the file says `%expect-rr 5`"
        ]
    );
    assert_eq!(convert(rules).0, text);
}

#[test]
fn the_class_follows_lr_type() {
    let rules = "%%\ns: a 'a' | 'b' a 'c' | b 'c' | 'b' b 'a'; a: 'd'; b: 'd';";
    let header = |kind| convert(&format!("%define lr.type {kind}\n{rules}")).0;
    assert!(header("lalr").starts_with("#[conflicts(shift_reduce = 0, reduce_reduce = 2)] pub s"));
    assert!(header("ielr").starts_with("pub grammar G: LR(1);"));
    assert!(header("\"canonical-lr\"").starts_with("#[canonical] pub grammar G: LR(1);"));
}

#[test]
fn joining_blocks_keeps_the_winner_or_says_so() {
    let (text, notes) = convert("%expect-rr 1\n%%\ns: a | b; a: 'y'; b: 'x'; a: 'x';");
    assert!(text.ends_with(r#"b ::= "x"; a ::= "y" | "x";"#), "{text}");
    assert_eq!(notes, [""; 0]);

    let (_, notes) = convert("%expect-rr 2\n%%\ns: a | b; a: 'y'; b: 'y' | 'x'; a: 'x';");
    assert!(
        notes[0].starts_with("`b` now wins a reduce/reduce conflict that `a` won"),
        "{notes:?}"
    );
}

#[test]
fn useless_parts_are_dropped() {
    let (text, notes) = convert(
        "%token A B\n%nterm none\n%left '+'\n%left X\n%%\n\
         s: s '+' A %prec X | A | endless | none; endless: B endless; unused: s;",
    );
    assert_eq!(text, r#"token A; pub s ::= s "+" A | A;"#);
    assert_eq!(
        notes,
        [
            "dropped useless rules, and the alternatives that use them: endless, unused, none",
            "dropped tokens that no rule uses: B",
            "dropped the precedence of '+', X, which settles nothing",
        ]
    );
}

#[test]
fn names_stay_apart_and_tokens_never_tie() {
    let (text, _) = convert(
        r#"%token a a.b IF
        %%
        a-b: a 'a' a.b a_b "+" '+' "IF" IF ' ' "[0-9]+" "<=" _; a_b: ; _: ;"#,
    );
    let expected = "token a; token a_b_2 = \"a.b\"; token IF; token CHAR_a; token TEXT_symbol; \
        token TEXT_IF; token SPACE; token TEXT__0_9__; pub a_b_3 ::= a CHAR_a a_b_2 a_b TEXT_symbol \
        \"+\" TEXT_IF IF SPACE TEXT__0_9__ \"<=\" symbol; a_b ::= (); symbol ::= ();";
    assert_eq!(text, expected);
}

#[test]
fn words_of_rust_and_of_the_notation_are_names() {
    convert(
        "%token token self mut skip\n%left left\n%%\n\
         type: pub grammar | type left type; pub: token self | mut skip; grammar: mode | extern;\n\
         mode: left right; right: skip; extern: 'x' indent; indent: token token;",
    );
}

#[test]
fn changes_of_meaning_are_noted() {
    let (_, notes) = convert("%token END 0 \"end of file\"\n%%\ns: 'x' \"end of file\";");
    assert!(notes[0].starts_with("`END` stood for the end of the input"), "{notes:?}");
}

#[test]
fn an_alternative_with_no_level_leaves_its_conflict() {
    for yacc in [
        "%left '+' '-'\n%%\ns: s '+' s %prec NONE | s '-' s | 'x';",
        "%no-default-prec\n%left '+' '-'\n%%\ns: s '+' s | s '-' s %prec '-' | 'x';",
    ] {
        let (text, _) = convert(yacc);
        assert!(text.starts_with("#[conflicts(shift_reduce = 2, reduce_reduce = 0)]"), "{text}");
        assert!(text.contains(r#"#[prec()] s "+" s"#), "{text}");
    }
}

#[test]
fn what_bison_reads_in_and_around_code() {
    for yacc in [
        "%%\ns: 'a' { if (x) <% y <<% 2; } } ;",
        "%%\ns: 'a' { if (x) { y; %> } ;",
        "%%\ns: 'a' { // one \\\n } two\n } ;",
        "%%\ns: 'a' %? { ok } ;",
        "%%\ns: 'a'[ x /* c */ ] ;",
    ] {
        assert_eq!(convert(yacc).0, r#"pub s ::= "a";"#, "{yacc}");
    }
    assert_eq!(convert("%%\ns: X | 'a' %prec X ;").0, r#"token X; pub s ::= X | "a";"#);
}

#[test]
fn one_run_gives_every_error() {
    let at_fault = |yacc: &'static str| -> Vec<&str> {
        import(yacc, "G").unwrap_err().into_iter().map(|error| &yacc[error.range]).collect()
    };
    assert_eq!(
        at_fault("%expect x\n%%\ns: 'a;\nt: é ;\nu: 'x' %empty;"),
        ["x", "'", "é", "%empty"]
    );
    assert_eq!(at_fault("%left A\n%left A\n%%\ns: t u | t;"), ["A", "t", "u"]);
}

#[test]
fn mistakes_are_located() {
    for (yacc, at_fault, message) in [
        ("s: 'x';", "", "no `%%`"),
        ("%token A\n%%\n%%\nint x;", "\nint x;", "has no rules"),
        ("%%\ns: t;", "t", "has no rule and is not a `%token`"),
        ("%token s\n%%\ns: 'x';", "s", "both as a token and as a rule"),
        ("%%\ns: 'x' { if (a) { b; }", "{", "no `}` closes"),
        ("%{ int x;\n%%\ns: ;", "%{", "no `%}` closes"),
        ("%%\ns: 'x;\n", "'", "never closed"),
        ("%%\ns: '\\q';", "\\q", "not one of C's escapes"),
        ("%%\ns: 'x'; /* é", "/*", "never closed"),
        ("%%\ns: 'x' é;", "é", "unexpected `é`"),
        ("%%\ns: 'x'; t 'y';", "t", "expected a rule"),
        ("%%\ns: 'x' %prec", "%prec", "expected a token after `%prec`"),
        ("%%\ns: 'x' %empty;", "%empty", "not empty"),
        ("%left A\n%right A\n%%\ns: A;", "A", "precedence twice"),
        ("%%\ns: s 'x';", "s", "can never finish"),
        ("%token A\n%start A\n%%\ns: A;", "A", "is a token"),
    ] {
        let (found, said) = refusal(yacc);
        assert!(found == at_fault && said.contains(message), "{yacc:?}: {found:?}, {said}");
    }
}

#[test]
fn a_damaged_file_converts_or_is_refused() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut converted = 0;
    for _ in 0..400 {
        let start = rng.usize(..CALCULATOR.len());
        let end = (start + rng.usize(..30)).min(CALCULATOR.len());
        let insert = rng.choice(["", "é", "'", "\\", "{", "%", "%%", ":", " x ", "<"]).unwrap();
        let damaged = [&CALCULATOR[..start], insert, &CALCULATOR[end..]].concat();
        match import(&damaged, "G") {
            Ok(_) => converted += usize::from(!convert(&damaged).0.is_empty()),
            Err(errors) => {
                assert!(errors.into_iter().all(|it| damaged.get(it.range).is_some()), "{damaged}")
            }
        }
    }
    assert!((50..350).contains(&converted), "{converted}");
}
