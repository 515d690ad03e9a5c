//! `#[inline]` rules.

use grammar_runtime::Span;

everywhere! { operators_in_a_rule
    grammar(seen: &mut Vec<Span>) {
        left "+" "-";
        left "*";
        right "neg";

        #[operators] #[tree] #[recover]
        pub e -> i64 ::= a:e apply:op b:e => { apply(a, b) }
                       | mark a:e => { -a }
                       | n:r"[0-9]+" => { n.parse()? };
        #[inline]
        op -> fn(i64, i64) -> i64 ::= "+" => { |a, b| a + b } | "-" => { |a, b| a - b } | times;
        #[inline]
        times -> fn(i64, i64) -> i64 ::= "*" => { |a, b| a * b };
        #[inline]
        mark ::= "neg" => |span| { seen.push(span) };
    }

    #[test]
    fn give_their_levels_to_the_alternative() {
        for (text, value) in [("10-3-2", 5), ("2*3+4", 10), ("2+3*4", 14), ("neg 2+3", 1)] {
            assert_eq!(G::parse_e(text, &mut Vec::new()).unwrap(), value, "{text}");
        }
    }

    #[test]
    fn run_an_action_whose_value_is_unused_with_its_own_span() {
        let mut seen = Vec::new();
        assert_eq!(G::recover_e("1 + neg 2 3", &mut seen).errors.len(), 1);
        assert_eq!(seen, [Span::from(4..7)]);
    }

    #[test]
    fn keep_their_nodes() {
        let tree = G::tree_e("1 * 2");
        let nodes = tree.root().descendants().filter(|node| !node.is_leaf());
        let nodes: Vec<_> = nodes.map(|node| (node.name(), node.text())).collect();
        assert_eq!(nodes, [("e", "1 * 2"), ("e", "1"), ("op", "*"), ("times", "*"), ("e", "2")]);
    }
}

back_ends! { a_choice_that_must_wait [coded shift_reduce descent3]
    grammar() {
        pub s -> String ::= k:a "x" "y" => { format!("a{k}") } | k:b "x" "z" => { format!("b{k}") };
        #[inline] a -> u8 ::= n:r"[0-9]+" => { n.parse()? };
        #[inline] b -> usize ::= n:r"[0-9]+" => { n.len() };
    }

    #[test]
    fn runs_only_the_action_that_was_meant() {
        assert_eq!(G::parse_s("300 x z").unwrap(), "b3");
        assert_eq!(G::parse_s("30 x y").unwrap(), "a30");
        assert_eq!(G::parse_s(" 300 x y").unwrap_err().span().range(), 1..4);
    }
}
