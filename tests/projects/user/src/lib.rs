//! The macro works in a doctest, too:
//!
//! ```
//! facade::parser! { grammar Word; word -> usize ::= text:r"\w+" => { text.len() }; }
//! assert_eq!(Word::parse_word("four").unwrap(), 4);
//! ```

facade::parser! {
    pub grammar Flags: LL(1);
    pub flags -> Vec<&'input str> ::= ("-" r"[a-z]")*;
}

#[test]
fn works_through_a_re_export() {
    assert_eq!(Flags::parse_flags("-a -b").unwrap(), ["a", "b"]);
}
