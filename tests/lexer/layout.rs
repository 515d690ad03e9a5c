//! `indent;`

use crate::support::{Packed, tiles};
use fastrand::Rng;
use grammar_runtime::__private::Lexeme;

/// Ways to skip comments, which differ in who takes the line breaks.
const SKIPS: [&str; 5] = [
    r##"skip r"#.*"; skip r"[ \t]+";"##,
    r##"skip r"#.*"; skip r"\s+";"##,
    r##"skip r"#.*\n?"; skip r"[ \t\r\n]";"##,
    r##"skip r"(\s|#.*)+";"##,
    r##"skip "#" => push(note); skip " "; mode note { skip r".+"; skip "\n" => pop; }"##,
];

fn lexer(skips: &str) -> Packed {
    Packed::new(&format!(r#"indent; {skips} s ::= "a" "b" "c" "(" ")" "[" "]" "@[";"#))
}

fn short(packed: &Packed, input: &str) -> String {
    packed.lex(input).replace("NEWLINE", ";").replace("INDENT", "{").replace("DEDENT", "}")
}

#[test]
fn blocks_open_and_close() {
    let packed = lexer("");
    for (input, tokens) in [
        ("", ""),
        (" \n\n ", ""),
        ("a\n  b\n\n    c\na", "a ; { b ; { c ; } } a ;"),
        ("a  \r\n\tb\r\n \r\n\t c", "a ; { b ; { c ; } } "),
        ("\u{feff} a", "{ a ; }"),
        ("a (\nb @[\n   c] \n ) c\n b\n", "a ( b @[ c ] ) c ; { b ; }"),
        ("a\n b (\n", "a ; { b ("),
        ("a )\nb", "a ) ; b ;"),
    ] {
        assert_eq!(short(&packed, input), tokens.trim(), "{input:?}");
    }
}

#[test]
fn a_block_ends_before_the_blank_lines_after_it() {
    let packed = lexer("");
    let lexemes = tiles(&packed.tables(), b"a\n  b \n\n\nc").into_iter();
    let layout = lexemes.filter(|l| l.kind != Lexeme::SKIPPED && packed.name(l.kind).len() > 3);
    let spans: Vec<_> = layout.map(|lexeme| lexeme.span().range()).collect();
    assert_eq!(spans, [1..2, 2..4, 6..7, 7..7, 10..10]);
}

#[test]
fn only_a_real_line_break_ends_a_line() {
    let packed = lexer(r#"skip r" +"; skip r"\\\r?\n"; skip nested("/*", "*/");"#);
    assert_eq!(short(&packed, "a \\\n  b /*\n*/ c\n /* \n*/\n  /**/ a"), "a b c ; { a ; }");
}

#[test]
fn a_token_that_could_take_the_indentation_does_not() {
    let packed = Packed::new(r#"indent; token T = r"[^\r\n]+";"#);
    assert_eq!(short(&packed, "a (b\n  c d\n  \n"), "T(a (b) ; { T(c d) ; }");
}

#[test]
fn bad_indentation_is_one_error_for_its_block() {
    let packed = lexer("");
    let input = "a\n    b\n  c\n  c\n    b\na";
    assert_eq!(packed.fault(input), "8..10: this indentation matches no enclosing line");
    assert_eq!(short(&packed, input), "a ; { b ; INVALID(  ) c ; c ; b ; } a ;");
    assert!(packed.fault("a\n\tb\n        c").starts_with("5..13: this indentation mixes tabs"));
}

/// Writes a random block as `text`, and the tokens that it stands for as `tokens`.
fn write_block(rng: &mut Rng, indentation: &str, text: &mut String, tokens: &mut Vec<&str>) {
    for _ in 0..rng.usize(1..4) {
        let (line, words) =
            rng.choice([("a", "a"), ("a b", "a b"), ("(\n c # x\n\n)", "( c )")]).unwrap();
        let end = rng.choice(["\n", "\r\n", "  \n", " # (\n", "\n\n \n", "\n   # x\n#\n"]).unwrap();
        text.extend([indentation, line, end]);
        tokens.extend([words, ";"]);
        if indentation.len() < 6 && rng.bool() {
            tokens.push("{");
            let deeper = format!("{indentation}{}", rng.choice([" ", "   ", "\t"]).unwrap());
            write_block(rng, &deeper, text, tokens);
            tokens.push("}");
        }
    }
}

#[test]
fn random_blocks_read_back_whatever_is_skipped() {
    let rng = &mut Rng::with_seed(0);
    for skips in SKIPS {
        let packed = lexer(skips);
        for _ in 0..100 {
            let (mut text, mut tokens) = (String::new(), Vec::new());
            write_block(rng, "", &mut text, &mut tokens);
            assert_eq!(short(&packed, &text), tokens.join(" "), "{skips} on {text:?}");
            assert_eq!(short(&packed, text.trim_end()), tokens.join(" "), "{skips} on {text:?}");
        }
    }
}

#[test]
fn any_text_is_tiled_and_its_blocks_balance() {
    let rng = &mut Rng::with_seed(0);
    let pieces = ["a", " ", " ", "\t", "\n", "\n", "\r", "#", "?", "\u{a0}", "\u{feff}", "\x0c"];
    for skips in SKIPS.into_iter().chain(["", "skip;"]) {
        let packed = lexer(skips);
        for _ in 0..1000 {
            let text: String = (0..rng.usize(..16)).filter_map(|_| rng.choice(pieces)).collect();
            let tokens = short(&packed, &text);
            assert_eq!(
                tokens.matches('{').count(),
                tokens.matches('}').count(),
                "{skips} {text:?}"
            );
        }
    }
}
