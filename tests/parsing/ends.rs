//! `EOF`, `#[prefix]`, and the text of an alternative.

use crate::expected;

back_ends! { eof [descent descent3 predictive coded shift_reduce]
    grammar() {
        token WORD = r"[a-z]+";
        #[recover] #[tree]
        pub lines -> Vec<Vec<&'input str>> ::= line*;
        line -> Vec<&'input str> ::= words:WORD* ("\n" | EOF) => { words };
        pub closed -> (usize, &'input str) ::= "(" WORD end:@EOF => { (end.span.start, end.value) };
    }

    #[test]
    fn ends_a_last_line_and_makes_no_more() {
        assert_eq!(G::parse_lines("a b\n\nc").unwrap(), [vec!["a", "b"], vec![], vec!["c"]]);
        assert_eq!(G::parse_lines("a\n").unwrap(), [["a"]]);
        assert!(G::parse_lines("").unwrap().is_empty());
        assert_eq!(G::parse_closed("(a ").unwrap(), (2, ""));
    }

    #[test]
    fn is_expected_as_the_end_of_the_input() {
        assert_eq!(expected(&G::parse_closed("(a b").unwrap_err()), ["end of input"]);
        assert!(G::parse_closed("(").unwrap_err().is_incomplete());
    }

    #[test]
    fn works_after_an_error() {
        let recovered = G::recover_lines("a ?\nb");
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec![vec!["a"], vec!["b"]], 1));
        for text in ["a\nb", "a ?\nb", "a\nb ?"] {
            let tree = G::tree_lines(text);
            assert_eq!(tree.root().children().filter(|it| it.name() == "line").count(), 2, "{text}");
        }
    }
}

everywhere! { a_token_called_eof
    grammar() {
        token EOF = "end";
        pub file -> &'input str ::= "go" EOF;
    }

    #[test]
    fn is_an_ordinary_token() {
        assert_eq!(G::parse_file("go end").unwrap(), "end");
        assert!(G::parse_file("go").is_err());
    }
}

back_ends! { prefix [descent descent3 predictive coded shift_reduce]
    grammar(calls: &mut u32) {
        #[prefix]
        pub sum -> u32 ::= terms:term ++ "+" => { terms.iter().sum() };
        term -> u32 ::= digits:r"[0-9]+" => { *calls += 1; digits.parse()? } | "(" sum ")";
    }

    #[test]
    fn stops_before_text_that_cannot_continue_the_rule() {
        for (text, value, end) in
            [("1 + 2", 3, 5), (" 1 + 2  3", 3, 6), ("(1) ) +", 1, 3), ("1 + 2 \"é", 3, 5), ("1 ", 1, 1)]
        {
            assert_eq!(G::prefix_sum(text, &mut 0).unwrap(), (value, end), "{text}");
        }
    }

    #[test]
    fn never_backs_up() {
        let error = G::prefix_sum("1 + x", &mut 0).unwrap_err();
        assert_eq!(error.to_string(), G::parse_sum("1 + x", &mut 0).unwrap_err().to_string());
        assert!(G::prefix_sum("1 + (2", &mut 0).unwrap_err().is_incomplete());
    }

    #[test]
    fn runs_each_action_once() {
        let mut calls = 0;
        assert_eq!(G::prefix_sum("1 + 2 3 + 4", &mut calls).unwrap(), (3, 5));
        assert_eq!(calls, 2);
        assert_eq!(G::prefix_sum("1 + 99999999999 ;", &mut 0).unwrap_err().span().range(), 4..15);
    }
}

everywhere! { text
    grammar() {
        #[recover]
        pub calls -> Vec<(usize, &'input str)> ::= call*;
        call -> (usize, &'input str) ::= r"[a-z]+" "(" call* ")" => |span, text| { (span.start, text) };
    }

    #[test]
    fn is_that_of_the_span() {
        assert_eq!(G::parse_calls(" f( g() )  h()").unwrap(), [(1, "f( g() )"), (11, "h()")]);
        assert_eq!(G::recover_calls("f() g(").value.unwrap(), [(0, "f()"), (4, "g(")]);
    }
}
