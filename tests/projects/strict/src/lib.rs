//! Grammars that use most of the notation, written out so that clippy sees them as a user's.

use grammar_runtime::{Span, grammar};

/// A token of [`Outside`].
#[derive(Debug)]
pub enum Tok {
    /// A comma.
    Comma,
    /// A word.
    Word(String),
}

const fn rest_of_line(_: &str, rest: &str) -> Option<usize> {
    if rest.is_empty() { None } else { Some(rest.len()) }
}

grammar! {
    /// Recursive descent.
    pub grammar Descent(scale: u32): LL(2);

    token NUM = r"[0-9]+(_[0-9]+)*";
    token NOTE = "#" => scan(rest_of_line);
    left "+";
    right "^";

    /// Nine bindings.
    #[recover]
    #[tree]
    pub nine -> (u32, Span)
        ::= one:e "," two:e "," three:e "," four:e "," five:e "," six:e "," seven:e "," eight:e "," nine:e NOTE?
            => |span| { (one + two + three + four + five + six + seven + eight + nine, span) };

    #[operators]
    e -> u32
        ::= a:e "+" b:e => { a + b }
          | a:e "^" b:e => { a.pow(b) }
          | "(" ")" => { 0 }
          | "[" error "]" => { 0 }
          | "(" all:e ++ ";" ")" => { all.iter().sum() }
          | n:@NUM => { n.value.parse::<u32>()? * scale };
}

grammar! {
    pub grammar Coded;

    left "+";

    #[recover]
    pub sums -> Vec<(u32, Option<&'input str>)> ::= (sum "!"?) **? ",";
    sum -> u32 ::= a:sum "+" b:sum => { a + b } | "(" sum ")" | "one" => { 1 } | error => { 0 };
    pub check ::= sum;
}

grammar! {
    #[trace]
    pub grammar Outside<T>: LR(1) where T: From<String>;

    extern Tok { "," => Tok::Comma, WORD(word: String) => Tok::Word(word) }

    pub words -> Vec<T> ::= word ** ",";
    word -> T ::= word:WORD => { word.into() };
}

#[test]
fn they_parse() {
    let nine = Descent::parse_nine("1, 1, 1, 1, 1, 1, 1, (), (1; 1) # eighteen", 2);
    assert_eq!(nine.ok().map(|nine| nine.0), Some(18));
    assert_eq!(Coded::parse_sums("one + (one)!,").ok(), Some(vec![(2, Some("!"))]));
    assert_eq!(
        Outside::parse_words([Tok::Word("a".into())]).ok(),
        Some(vec![Box::<str>::from("a")])
    );
}
