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
