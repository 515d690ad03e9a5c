//! `tree_…`.

everywhere! { calls
    grammar() {
        token NAME = r"[a-z]+";
        skip r"\s+";
        skip r"#[^\n]*";
        #[tree]
        pub file ::= call*;
        call ::= marks NAME "(" call ** "," ")" => { panic!("a tree runs no actions") };
        marks ::= "@"*;
    }

    #[test]
    fn keep_everything() {
        let tree = G::tree_file(" f(g() ?) # c\n@h(");
        let expected = r##"file 0..17
  skipped 0..1 " "
  call 1..9
    marks 1..1
    NAME 1..2 "f"
    "(" 2..3
    call 3..6
      marks 3..3
      NAME 3..4 "g"
      "(" 4..5
      ")" 5..6
    skipped 6..7 " "
    error 7..8
      error 7..8 "?"
    ")" 8..9
  skipped 9..10 " "
  skipped 10..13 "# c"
  skipped 13..14 "\n"
  call 14..17
    marks 14..15
      "@" 14..15
    NAME 15..16 "h"
    "(" 16..17
    missing ")" 17..17
"##;
        assert_eq!(format!("{tree:?}"), expected);
        assert_eq!(tree.errors().len(), 2);
    }

    #[test]
    fn can_be_walked() {
        let tree = G::tree_file("f(g(), h())");
        let name = tree.node_at(7).unwrap();
        assert_eq!((name.kind(), name.text(), name.is_leaf()), (GKind::NAME, "h", true));
        let ancestors = std::iter::successors(name.parent(), |node| node.parent());
        let ancestors: Vec<_> = ancestors.map(|node| (node.kind(), node.span().range())).collect();
        assert_eq!(ancestors, [(GKind::Call, 7..10), (GKind::Call, 0..11), (GKind::File, 0..11)]);
        assert_eq!(name.next_sibling().unwrap().kind(), GKind::Token);
        assert_eq!(tree.node_at(11), None);
        assert_eq!(G::tree_file("").leaves().count(), 0);
    }

    #[test]
    fn hold_random_text() {
        let mut rng = fastrand::Rng::with_seed(2);
        for length in (0..40).chain([3_000]) {
            let pieces = ["f", "(", ")", ",", "@", " ", "\n", "#", "é", "\0", "\u{feff}"];
            let text: String = (0..length).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            assert_eq!(G::tree_file(&text).leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        }
    }
}

everywhere! { a_deep_tree
    #[bytes]
    grammar() {
        #[tree]
        pub list ::= r"[\x80-\xff]" list?;
    }

    #[test]
    fn needs_no_recursion() {
        let text = vec![0xff; 100_000];
        let tree = G::tree_list(&text);
        assert_eq!((tree.root().descendants().count(), tree.errors().len()), (200_000, 0));
        assert_eq!(tree.node_at(99_999).unwrap().text(), b"\xff");
    }
}

back_ends! { other_crates [coded]
    grammar() {
        #[tree] #[recover]
        pub s ::= "(" s* ")";
    }

    #[test]
    fn get_a_green_node() {
        let green = G::tree_s(" (() ?").to_green(|kind| rowan::SyntaxKind(kind as u16));
        assert_eq!((green.to_string(), green.kind().0), (" (() ?".into(), GKind::S as u16));
        let inner = green.children().filter_map(|child| child.into_node()).find(|node| node.kind() == green.kind());
        assert_eq!(inner.unwrap().to_string(), "()");
    }

    #[test]
    fn get_a_diagnostic() {
        let error = G::recover_s("( ()").errors.remove(0);
        let labels = miette::Diagnostic::labels(&error).unwrap();
        assert_eq!(labels.map(|label| (label.offset(), label.primary())).collect::<Vec<_>>(), [(0, false), (4, true)]);
    }
}

back_ends! { large [descent shift_reduce]
    grammar() {
        #[tree] pub file ::= item*;
        item ::= r"[a-z]+" ";";
    }

    // Walking along the siblings would take hours.
    #[test]
    fn finds_each_offset_quickly() {
        let text = "ab; ".repeat(200_000);
        let tree = G::tree_file(&text);
        for offset in 0..text.len() {
            assert_eq!(tree.node_at(offset).unwrap().text(), ["ab", "ab", ";", " "][offset % 4]);
        }
        assert!(tree.node_at(text.len()).is_none());
    }
}

back_ends! { a_long_sum [coded]
    grammar() {
        #[tree] pub sum ::= sum "+" "1" | "1";
    }

    #[test]
    fn becomes_a_green_node_in_linear_time() {
        let text = "1".to_owned() + &"+1".repeat(200_000);
        let green = G::tree_sum(&text).to_green(|kind| rowan::SyntaxKind(kind as u16));
        assert_eq!((usize::from(green.text_len()), green.children().len()), (text.len(), 3));
        // Rowan drops a tree by recursion.
        std::mem::forget(green);
    }
}

everywhere! { modes
    grammar() {
        skip;
        token TEXT = r"[^{]+";
        token "{{" => push(code);
        mode code { skip r"\s+"; skip r"#.*"; token NAME = r"[a-z]+"; token "}}" => pop; }
        #[tree] pub page ::= (TEXT | "{{" NAME* "}}")*;
    }

    #[test]
    fn cut_their_own_skipped_text() {
        let leaves = |text| G::tree_page(text).leaves().map(|leaf| leaf.text()).collect::<Vec<_>>();
        assert_eq!(leaves("{{a #c\n b}} #"), ["{{", "a", " ", "#c", "\n ", "b", "}}", " #"]);
        assert_eq!(leaves("{{a #c\n b"), ["{{", "a", " ", "#c", "\n ", "b", ""]);
    }

    // Read in `main`, each gap would be a `TEXT` to the end of the input.
    #[test]
    fn are_not_read_again_for_each_gap() {
        let text = format!("{{{{{}}}}}", "a  ".repeat(200_000));
        assert_eq!(G::tree_page(&text).leaves().count(), 400_002);
    }

    #[test]
    fn leave_tokens_and_trees_free_to_change_threads() {
        let (tokens, tree) = (G::tokens("{{a}}"), G::tree_page("{{a"));
        let counts = std::thread::spawn(move || (tokens.count(), tree.errors().len()));
        assert_eq!(counts.join().unwrap(), (3, 1));
    }
}

mod a_long_alternative {
    macro_rules! doubled {
        ([$_:tt $($more:tt)*] $($items:tt)*) => { doubled!([$($more)*] $($items)* $($items)*); };
        ([] $($items:tt)*) => {
            grammar_runtime::grammar! {
                #[table] grammar G: LL(1);
                #[tree] pub t ::= "b" s;
                s ::= "a" $($items)*;
            }
        };
    }
    doubled!([1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16] "a");

    #[test]
    fn keeps_more_items_than_16_bits_count() {
        let text = "b".to_owned() + &"a".repeat(65_537);
        let tree = G::tree_t(&text);
        let node = tree.root().descendants().find(|node| node.kind() == GKind::S).unwrap();
        assert_eq!(node.span().range(), 1..65_538);
    }
}

everywhere! { a_missing_separator
    grammar() {
        #[tree] pub s ::= (n ++? "," ";")*;
        n ::= r"[0-9]+" | "(" n ")";
    }

    #[test]
    fn stands_at_the_same_offset_in_every_class() {
        let tree = G::tree_s("1 (1);");
        let missing = tree.root().descendants().find(|node| node.kind() == GKind::Missing);
        assert_eq!(missing.unwrap().span().range(), 2..2);
    }
}
