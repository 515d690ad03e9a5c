//! What the lexer makes of good text.

use crate::support::{Packed, build, first_fault, lexer_of, tiles};
use grammar_runtime::__private::{Lexeme, ScanFn};

/// Each reading of the first token, with the token that follows it; then the one after none.
fn readings(packed: &Packed, input: &str) -> Vec<String> {
    let (tables, input) = (packed.tables(), input.as_bytes());
    let mut lexer = lexer_of(&tables, input);
    let (mut reading, mut found) = (Some(lexer.next()), Vec::new());
    while let Some(lexeme) = reading {
        let next = lexer.clone().next();
        found.push(format!("{} {}", packed.show(lexeme, input), packed.show(next, input)));
        reading = lexer.reread(lexeme);
    }
    found.push(packed.show(lexer.next(), input));
    found
}

#[test]
fn default_whitespace_never_swallows_a_token() {
    let packed = Packed::new(r#"token LF = "\n"; token ARROW = " >"; token ID = r"[a-z]+";"#);
    assert_eq!(packed.lex("a \t\n \n\u{a0}\u{3000}b   >"), "ID(a) LF(\n) LF(\n) ID(b) ARROW( >)");
}

#[test]
fn default_whitespace_is_what_rust_calls_whitespace() {
    let packed = Packed::new(r#"s ::= "a";"#);
    let tables = packed.tables();
    for c in ('\0'..'\u{3100}').chain(['\u{d7ff}', '\u{e000}', char::MAX]) {
        let lexemes = tiles(&tables, c.to_string().as_bytes());
        assert_eq!(lexemes[0].kind == Lexeme::SKIPPED, c.is_whitespace(), "{c:?}");
    }
}

#[test]
fn a_leading_byte_order_mark_is_skipped_unless_a_token_names_it() {
    assert_eq!(Packed::new(r#"skip; s ::= "a";"#).lex("\u{feff}a\u{feff}"), "a INVALID(\u{feff})");
    assert_eq!(Packed::new(r#"token T = r".+";"#).lex("\u{feff}a\u{feff}"), "T(a\u{feff})");
    assert_eq!(Packed::new(r#"token T = r"\x{feff}?a";"#).lex("\u{feff}a"), "T(\u{feff}a)");
    assert_eq!(Packed::with("#[bytes]", r#"s ::= "a";"#).lex("\u{feff}a"), "a");
    assert_eq!(Packed::with("#[bytes]", r#"token T = r".+";"#).lex("\u{feff}a"), "T(\u{feff}a)");
}

#[test]
fn literals_are_one_token_only_if_they_match_the_same_text() {
    let tokens = |attributes| {
        Packed::with(attributes, r#"s ::= "é" "É" "ας" "ΑΣ" "ασ" "If" "iF";"#).grammar.tokens.len()
    };
    assert_eq!(tokens("") - tokens("#[ignore_case]"), 4);
    assert_eq!(tokens("") - tokens("#[bytes] #[ignore_case]"), 1);
}

#[test]
fn a_part_that_matches_nothing_hides_no_empty_match() {
    for pattern in [r"[a-z]*[a&&b]*", r"[a&&b]|a?", r"([a&&b]x)?"] {
        let (_, _, diagnostics) = build("", &format!("token T = r\"{pattern}\";"));
        assert_eq!(
            diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(),
            ["empty-token"],
            "{pattern}"
        );
    }
}

#[test]
fn case_is_ignored_unless_a_pattern_opts_out() {
    let packed = Packed::with(
        "#[ignore_case]",
        r#"token HEX = r"0x[a-f]+"; token UP = r"(?-i)_[A-Z]"; skip nested("rem", "mer");
           s ::= "select" | "größe";"#,
    );
    assert_eq!(packed.lex("SeLeCt GRÖßE REM rem MER mEr 0XaF _A"), "SeLeCt GRÖßE HEX(0XaF) UP(_A)");
    assert_eq!(packed.lex("_a ſelect"), "INVALID(_a) INVALID(ſelect)");
}

#[test]
fn bytes_need_not_be_utf8() {
    let body = r#"token HIGH = r"\xFF+"; token WORD = r"(?u:\p{Greek})+"; token Q = r"'[^']*'";"#;
    let packed = Packed::with("#[bytes]", body);
    assert_eq!(packed.lex(b"\xff\xff \xce\xbb '\xce' \xce"), "HIGH(��) WORD(λ) Q('�') INVALID(�)");
}

#[test]
fn a_soft_keyword_gives_way_to_the_best_patterns() {
    let packed = Packed::new(
        r#"soft "add"; token ID = r"[a-z]+"; token HEX = r"[0-9a-f]+";
           #[priority = -1] token ANY = r"\S+"; s ::= "add" "bad" "!";"#,
    );
    assert_eq!(readings(&packed, "add !"), ["add !", "ID(add) !", "HEX(add) !", "!"]);
    assert_eq!(readings(&packed, "fade !"), ["ID(fade) !", "HEX(fade) !", "!"]);
    assert_eq!(readings(&packed, "bad !"), ["bad !", "!"]);

    let tables = packed.tables();
    let mut lexer = lexer_of(&tables, b"bad fade");
    for expected in [&["HEX", "ID"][..], &[]] {
        let lexeme = lexer.next();
        assert_eq!(packed.names(lexer.shadowed_kinds(lexeme)), expected);
    }
}

#[test]
fn a_split_token_gives_ever_shorter_ones() {
    let packed = Packed::new(r#"split ">>="; s ::= ">>=" ">>" ">=" ">" "=" "!";"#);
    assert_eq!(readings(&packed, ">>=!"), [">>= !", ">> =", "> >=", "!"]);
    assert_eq!(readings(&packed, ">>!"), [">> !", "!"]);
}

#[test]
fn rereading_undoes_and_redoes_mode_changes() {
    let packed = Packed::new(
        r#"split "<<"; token "<<" => push(two); token "<" => push(one); token MAIN = r"<?x";
           token "x" => pop;
           mode one { token ONE = r"<?y"; } mode two { token TWO = r"<?y"; }"#,
    );
    assert_eq!(readings(&packed, "<<y"), ["<< TWO(y)", "< ONE(<y)", "TWO(y)"]);
}

#[test]
fn modes_nest_and_only_main_skips_whitespace() {
    let packed = Packed::new(
        r#"token OPEN = "'" => push(text); token "{" => push(main); token "}" => pop;
           token ID = r"[a-z]+";
           mode text { token T = r"[^'$]+"; token "${" => push(main); token CLOSE = "'" => pop; }"#,
    );
    assert_eq!(
        packed.lex("} 'p ${ {'q${x}'} } r' y"),
        "} OPEN(') T(p ) ${ { OPEN(') T(q) ${ ID(x) } CLOSE(') } } T( r) CLOSE(') ID(y)"
    );
    let tables = packed.tables();
    let mut lexer = lexer_of(&tables, b"x 'a${b} c");
    while lexer.next().kind != Lexeme::END {}
    let fault = lexer.open_mode().unwrap();
    assert_eq!(fault.to_string(), "unclosed string, opened by this `'`");
    assert_eq!(fault.span.range(), 2..3);
}

#[test]
fn a_comment_made_of_a_mode_must_be_closed() {
    let packed = Packed::new(
        r##"skip "<" => push(block); skip "#" => push(line); s ::= "a";
            mode block { skip r"[^<>]+"; skip "<" => push(block); skip ">" => pop; }
            mode line { skip r".+"; skip "\n" => pop; }"##,
    );
    assert_eq!(packed.lex("a<x<y>>a# z"), "a a");
    assert_eq!(packed.lex("a<x<y"), "a INVALID()");
    assert_eq!(packed.fault("a<x<y"), "1..2: unclosed comment, opened by this `<` (incomplete)");
}

#[test]
fn comments_nest() {
    let packed = Packed::new(r#"skip nested("(*", "*)"); s ::= "a" "(" "*" ")";"#);
    assert_eq!(packed.lex("a (* é (**) *) ( * ) (*)*) a"), "a ( * ) a");
    assert_eq!(
        packed.fault("a (* b (* c *)"),
        "2..4: unclosed comment, opened by this `(*` (incomplete)"
    );
}

#[test]
fn the_answers_of_scan_functions_are_checked() {
    let packed = Packed::new(r#"token N = r"[0-9]:" => scan(n); token F = "!" => scan(f);"#);
    let scans: [ScanFn; 2] = [
        |_, input, start, _| Some(usize::from(input[start] - b'0')).filter(|&length| length < 9),
        |_, _, _, _| Some(usize::MAX),
    ];
    let tables = packed.tables().with_extensions(&scans);
    let ends: Vec<_> = tiles(&tables, "2:é0:1:x".as_bytes()).iter().map(|l| l.end).collect();
    assert_eq!(ends, [4, 6, 9]);
    for input in ["1:é", "2:x", "!x"] {
        assert!(first_fault(&tables, input).contains("past the input or inside a character"));
    }
    assert_eq!(first_fault(&tables, " 9:x"), "1..3: unclosed `9:` (incomplete)");
    assert!(packed.fault("0:").contains("`0:` needs its scan function"));
}
