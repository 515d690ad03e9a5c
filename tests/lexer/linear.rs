//! Inputs that would take hours, or overflow the stack, if lexing were quadratic or recursive.

use crate::support::{Packed, lex_at, lexer_of, tiles};
use grammar_runtime::__private::{Input, NoScanner, Source, Text};

fn count(body: &str, input: &str) -> usize {
    tiles(&Packed::new(body).tables(), input.as_bytes()).len()
}

#[test]
fn a_longer_token_that_keeps_failing() {
    assert_eq!(count(r#"s ::= r"a+b" | "a";"#, &"a".repeat(1_000_000)), 1_000_000);
    assert_eq!(count(r#"s ::= r"(éé)+b" | r"(ééé)+c" | "é";"#, &"é".repeat(100_000)), 100_000);
}

#[test]
fn looking_back_and_rereading_stay_linear() {
    let packed = Packed::new(r#"soft "a"; s ::= r"a+b" | "a" | r"[a-z]";"#);
    let (tables, input) = (packed.tables(), "a".repeat(100_000));
    let mut lexer = lexer_of(&tables, input.as_bytes());
    for start in 0..input.len() - 2 {
        assert_eq!(lex_at(&mut lexer, start + 2).end, start + 3);
        let keyword = lex_at(&mut lexer, start);
        assert_eq!(lexer.reread(keyword).map(|name| name.end), Some(start + 1));
    }
}

#[test]
fn openers_that_nothing_closes() {
    let comments = r#"skip r"/\*([^*]|\*+[^*/])*\*+/"; s ::= "/" | "*" | "x";"#;
    assert_eq!(count(comments, &"/*x".repeat(100_000)), 300_000);
    assert_eq!(count(r#"skip nested("(*", "*)"); s ::= "(";"#, &"(*x".repeat(100_000)), 1);
    assert_eq!(count(r#"s ::= r"<[^>]*>";"#, &"<".repeat(300_000)), 1);
    assert_eq!(count(r#"s ::= r"a+b";"#, &("a".repeat(300_000) + "?")), 1);
}

#[test]
fn a_long_token_needs_no_stack() {
    assert_eq!(count(r#"s ::= r"'([^'~]|~.)*'";"#, &format!("'{}'", "~n".repeat(1_000_000))), 1);
}

#[test]
fn deep_modes_are_cheap_to_go_back_to() {
    let packed = Packed::new(r#"token "{" => push(main); token "}" => pop;"#);
    let (tables, input) = (packed.tables(), "{".repeat(200_000));
    let mut source = Text::new(&tables, Input::from_text(&input), NoScanner);
    for at in 0..input.len() {
        let mark = source.mark();
        let first = source.read(at);
        source.rewind(&mark);
        assert_eq!(source.read(at), first);
    }
    let lexer = source.lexer;
    assert_eq!(lexer.open_mode().unwrap().span.start, input.len() - 1);
}

#[test]
fn many_blank_and_comment_lines() {
    let input = format!("a{}b", "\n  # note\n".repeat(50_000));
    for skips in [r##"skip r"#.*";"##, r##"skip r"(\s|#.*)+";"##] {
        let packed = Packed::new(&format!(r#"indent; {skips} s ::= "a" | "b";"#));
        assert_eq!(packed.lex(&input), "a NEWLINE b NEWLINE");
    }
}
