//! Length is never depth, and depth never overflows the stack. Tests run on 2 MiB stacks.

use grammar_runtime::{Error, ErrorKind};

const MILLION: usize = 1_000_000;

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

fn is_too_deep<T>(result: Result<T, Error>) -> bool {
    result.is_err_and(|error| matches!(error.kind(), ErrorKind::TooDeep))
}

everywhere! { lists
    grammar() {
        pub repeated -> usize ::= all:"x"* => { all.len() };
        pub right -> usize ::= "x" n:right => { n + 1 } | () => { 0 };
        pub mutual -> usize ::= "x" n:more? => { n.unwrap_or(0) + 1 };
        more -> usize ::= "," mutual;
        pub of_brackets -> usize ::= "(" inner:of_brackets ")" rest:of_brackets => { inner + rest + 1 } | () => { 0 };
    }

    #[test]
    fn of_a_million_items_parse() {
        assert_eq!(G::parse_repeated(&"x".repeat(MILLION)).unwrap(), MILLION);
        assert_eq!(G::parse_right(&"x".repeat(MILLION)).unwrap(), MILLION);
    }

    #[test]
    fn parse_through_other_rules() {
        assert_eq!(G::parse_mutual(&nested("x,", "x", "", 50_000)).unwrap(), 50_001);
        assert_eq!(G::parse_of_brackets(&"(())".repeat(20_000)).unwrap(), 40_000);
        assert_eq!(G::parse_right(&nested("x", "(", "", 5_000)).unwrap_err().span().start, 5_000);
    }

    #[test]
    fn do_not_hide_nesting() {
        assert!(is_too_deep(G::parse_of_brackets(&("()".repeat(20_000) + &nested("(", "", ")", 600)))));
    }
}

everywhere! { operators
    grammar() {
        left "+";
        right "^" "-";
        #[operators]
        pub e -> usize ::= a:e ("+" | "^") b:e => { a + b } | "-" e | "(" e ")" | "1" => { 1 };
    }

    #[test]
    fn are_lists_on_either_side() {
        assert_eq!(G::parse_e(&nested("1+", "1", "", MILLION / 2)).unwrap(), MILLION / 2 + 1);
        assert_eq!(G::parse_e(&nested("1^-", "(1)+1", "", 50_000)).unwrap(), 50_002);
        assert_eq!(G::parse_e(&nested("-(1+", "1", ")", 256)).unwrap(), 257);
        assert!(is_too_deep(G::parse_e(&nested("-(1+", "1", ")", 257))));
    }
}

everywhere! { nesting
    grammar() {
        pub v ::= "[" v* "]" | "{" member* "}";
        member ::= "k" v ";";
    }

    #[test]
    fn is_refused_at_once() {
        let error = G::parse_v(&"[".repeat(MILLION)).unwrap_err();
        assert_eq!(error.to_string(), "1:258: nested more than 256 levels deep");
    }

    #[test]
    fn counts_each_rule_apart() {
        assert!(G::parse_v(&nested("{k", "[]", ";}", 256)).is_ok());
        assert!(is_too_deep(G::parse_v(&nested("{k", "[]", ";}", 257))));
    }
}

everywhere! { a_high_limit
    #[max_depth = 50_000]
    grammar() {
        pub v -> [usize; 512] ::= "[" inner:v? "]" => { [inner.map_or(1, |inner| inner[0] + 1); 512] };
    }

    #[test]
    fn needs_no_more_stack() {
        assert_eq!(G::parse_v(&nested("[", "", "]", 20_000)).unwrap()[0], 20_000);
    }
}

back_ends! { soft_keywords [descent predictive coded shift_reduce]
    grammar() {
        soft "end";
        pub s -> usize ::= names | "(" names "end" | "[" a:names ";" b:s "]" => { a + b };
        names -> usize ::= r"[a-z]+" n:names => { n + 1 } | () => { 0 };
    }

    // Each `end` could follow the list elsewhere. Finishing the list to find out would take hours.
    #[test]
    fn do_not_finish_a_list_again_and_again() {
        assert_eq!(G::parse_s(&"end ".repeat(100_000)).unwrap(), 100_000);
    }

    #[test]
    fn are_keywords_again_in_the_next_list() {
        let text = format!("[{}; ({} end]", "end ".repeat(500), "a ".repeat(500));
        assert_eq!(G::parse_s(&text).unwrap(), 1_000);
    }
}

back_ends! { far_lookahead [descent3]
    grammar() {
        pub s -> usize ::= pairs "a" "c";
        pairs -> usize ::= "a" "b" n:pairs => { n + 1 } | () => { 0 };
    }

    #[test]
    fn does_not_finish_a_list_again_and_again() {
        assert_eq!(G::parse_s(&nested("ab", "ac", "", 100_000)).unwrap(), 100_000);
    }
}

everywhere! { failed_actions
    grammar() {
        pub list ::= item list | ();
        item ::= n:r"[0-9]+" => { n.parse::<u8>()?; } | "(" item ")";
    }

    #[test]
    fn come_before_later_nesting() {
        let (items, deep) = ("1 ".repeat(300), nested("(", "1", ")", 300));
        let error = G::parse_list(&format!("{items}999 {deep}")).unwrap_err();
        assert_eq!(error.to_string(), "1:601: number too large to fit in target type");
        assert!(is_too_deep(G::parse_list(&format!("{items}{deep} 999"))));
    }
}

everywhere! { errors_in_a_long_list
    grammar() {
        #[recover] #[tree]
        pub s -> usize ::= "[" list "]" | "(" list ")";
        list -> usize ::= "x" "," n:list => { n + 1 } | () => { 0 };
    }

    // Each `)` could end the list elsewhere, and each search for a repair tries it.
    #[test]
    fn do_not_finish_it_again_and_again() {
        let text = format!("[{}{}]", "x,".repeat(200_000), ("x,".repeat(10) + ")").repeat(90));
        let recovered = G::recover_s(&text);
        assert_eq!((recovered.errors.len(), recovered.value), (90, Some(200_900)));
        assert_eq!(G::tree_s(&text).errors().len(), 90);
    }
}
