//! `#[cfg]`. Here `test` holds, and `miri` does not.

everywhere! { switched
    grammar () {
        #[cfg(test)]
        token WORD = r"[a-z]+";
        #[cfg(not(test))]
        token WORD = r"[A-Z]+";
        #[cfg(all(test, miri))]
        mode broken { skip "("; }
        #[cfg(any(miri, test))]
        skip r"[ _]+";

        pub item -> u8
            ::= #[cfg(miri)] "0" undefined => { undefined }
              | #[cfg(test)] "1" => { 1 }
              | "2" (#[cfg(miri)] "!" | "?") => { #[cfg(test)] let two = 2; two }
              | word;
        #[cfg(test)]
        word -> u8 ::= WORD => { 3 };
        #[cfg(test)]
        #[cfg(miri)]
        word -> u8 ::= WORD => { 4 };
        #[cfg(miri)]
        item |= "5" => { 5 };
    }

    #[test]
    fn only_what_holds_is_in_the_grammar() {
        let values = ["0", "1", "2_?", "2!", "a", "A", "5"].map(|text| G::parse_item(text).ok());
        assert_eq!(values, [None, Some(1), Some(2), None, Some(3), None, None]);
    }
}

#[test]
fn a_variant_goes_with_its_alternative() {
    grammar_runtime::grammar! {
        grammar G;
        answer -> enum Answer ::= "yes" => Yes | #[cfg(miri)] "no" => No;
    }
    let Answer::Yes = G::parse_answer("yes").unwrap();
    assert!(G::parse_answer("no").is_err());
}
