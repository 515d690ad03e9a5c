//! The value of each kind of item, bindings, spans, and actions.

use grammar_runtime::{ErrorKind, Span, Spanned};

everywhere! { items
    grammar() {
        token ID = r"[a-z]+";
        token NUM = r"[0-9]+";
        pub literal -> &'input str ::= "+" | '-';
        pub tuple -> (&'input str, &'input str) ::= ID "=" NUM nothing;
        nothing ::= ";" | ();
        pub bound -> &'input str ::= ID n:NUM;
        pub optional -> (Option<&'input str>, Option<(&'input str, &'input str)>) ::= "pub"? [ID ":" NUM];
        pub lists -> (Vec<&'input str>, Vec<&'input str>, Vec<()>) ::= ID* { "," NUM } nothing_more+;
        nothing_more ::= "!";
        pub separated -> (Vec<&'input str>, Vec<&'input str>) ::= ID ** "," ":" NUM ++? ("," | ";");
        pub group -> Vec<&'input str> ::= ("+" | "-" | "(" ID ")")*;
        pair!(x, y) -> (x, y) ::= x ":" y;
        pub template -> (&'input str, (Vec<&'input str>, &'input str)) ::= pair!(ID, pair!(NUM+, "!"));
        pub TopLevel -> usize ::= mut all:ID* => { all.push("one more"); all.len() };
        pub r#type ::= <stmt-list>;
        <stmt-list> ::= "{" "}";
    }

    #[test]
    fn have_the_values_of_the_notation() {
        assert_eq!(G::parse_literal("-").unwrap(), "-");
        assert_eq!(G::parse_tuple("a = 1;").unwrap(), ("a", "1"));
        assert_eq!(G::parse_bound("a 1").unwrap(), "1");
        assert_eq!(G::parse_optional("").unwrap(), (None, None));
        assert_eq!(G::parse_optional("pub a:1").unwrap(), (Some("pub"), Some(("a", "1"))));
        assert_eq!(G::parse_lists("a b ,1 ,2 !!").unwrap(), (vec!["a", "b"], vec!["1", "2"], vec![(), ()]));
        assert_eq!(G::parse_separated(": 1;2,").unwrap(), (vec![], vec!["1", "2"]));
        assert_eq!(G::parse_separated("a,b: 1").unwrap(), (vec!["a", "b"], vec!["1"]));
        assert!(G::parse_separated("a,: 1").is_err() && G::parse_separated(": ,").is_err());
        assert_eq!(G::parse_group("+ (a) -").unwrap(), ["+", "a", "-"]);
        assert_eq!(G::parse_template("a: 1 2: !").unwrap(), ("a", (vec!["1", "2"], "!")));
        assert_eq!(G::parse_top_level("a b").unwrap(), 3);
        assert!(G::parse_type("{}").is_ok());
    }

    #[test]
    fn tokens_have_names_and_spans() {
        let tokens = G::tokens("\u{feff}pub 12 ?").map(|t| (t.name(), t.span().range(), t.text(), t.is_valid()));
        let expected = [("`pub`", 3..6, "pub", true), ("NUM", 7..9, "12", true), ("invalid token", 10..11, "?", false)];
        assert_eq!(tokens.collect::<Vec<_>>(), expected);
        assert_eq!(G::parse_bound("\u{feff} a\u{a0}\u{2003} 1").unwrap(), "1");
    }
}

everywhere! { spans
    grammar() {
        token ID = r"[a-z]+";
        pub s -> Span ::= "[" d "]";
        d -> Span ::= "pub"? ID "!"? => |span| { span };
        pub parts -> (Spanned<Option<&'input str>>, Spanned<Vec<&'input str>>) ::= "(" a:@"!"? b:@ID ** "," ")";
    }

    #[test]
    fn leave_out_skipped_text() {
        assert_eq!(G::parse_s("[  ab   ]").unwrap().range(), 3..5);
        assert_eq!(G::parse_s("[ pub ab ! ]").unwrap().range(), 2..10);
        let (mark, list) = G::parse_parts("(  a , b  )").unwrap();
        assert_eq!((mark.span.range(), list.span.range(), list.value), (1..1, 3..8, vec!["a", "b"]));
    }
}

#[derive(Debug, PartialEq)]
struct TooBig(String);

macro_rules! ensure {
    ($condition:expr, $error:expr) => {
        if !$condition {
            return Err($error);
        }
    };
}

everywhere! { actions
    grammar(log: &mut Vec<u8>, limit: u8) {
        type Error = TooBig;
        pub list ::= item ++ "," => { log.push(0) };
        item ::= "#" n:r"[0-9]+" => { log.push(n.parse().map_err(|_| TooBig(n.into()))?) }
               | "<" limit:number => { log.push(limit) }
               | "never" => { return Err(TooBig("always".into())) };
        number -> u8 ::= "two" => { ensure!(limit > 2, TooBig("two".into())); 2 };
    }

    #[test]
    fn run_once_in_order_until_one_fails() {
        let mut log = Vec::new();
        G::parse_list("#7, <two, #9", &mut log, 3).unwrap();
        assert_eq!(log, [7, 2, 9, 0]);

        let error = G::parse_list("#1, # 300 , #2", &mut log, 3).unwrap_err();
        assert_eq!((error.span().range(), error.column(), &log[4..]), (4..9, 5, &[1][..]));
        assert_eq!(error.into_kind(), ErrorKind::Action(TooBig("300".into())));
        let kind = |text| G::parse_list(text, &mut Vec::new(), 2).unwrap_err().into_kind();
        assert_eq!(kind("<two"), ErrorKind::Action(TooBig("two".into())));
        assert_eq!(kind("never"), ErrorKind::Action(TooBig("always".into())));
        assert_eq!(kind("#300 #"), ErrorKind::UnexpectedToken);
    }
}

everywhere! { many_options
    grammar() {
        #[recover]
        pub s -> String ::= a:"a"? "b"? "c"? "d"? "e"? "f"? g:"g"? "h"? "i"? "j"? "k"? "l"? m:@"m"? "n"? "o"? "p"?
            "q"? "r"? "s"? "t"? "u"? "v"? "w"? x:"x"? => { format!("{a:?} {g:?} {:?} {x:?}", m.span.range()) };
    }

    #[test]
    fn are_not_written_out_in_full() {
        assert_eq!(G::parse_s("a h m x").unwrap(), r#"Some("a") None 4..5 Some("x")"#);
        assert_eq!(G::recover_s("g w").value.unwrap(), r#"None Some("g") 1..1 None"#);
        assert!(G::parse_s("x a").is_err());
    }
}

back_ends! { shared_starts [descent3 coded shift_reduce]
    grammar() {
        token ID = r"[a-z]+";
        pub s -> u8 ::= "pub"? ID "x" => { 1 } | ID "!" => { 2 };
    }

    #[test]
    fn cause_no_conflict() {
        assert_eq!(["pub a x", "a x", "a !"].map(|text| G::parse_s(text).unwrap()), [1, 1, 2]);
        assert_eq!(crate::expected(&G::parse_s("a a").unwrap_err()), ["`x`", "`!`"]);
    }
}

back_ends! { lists_that_start_alike [coded shift_reduce]
    grammar() {
        token ID = r"[a-z]+";
        pub s -> usize ::= all:ID+ "." => { all.len() } | ID+ "!" => { 0 };
    }

    #[test]
    fn cause_no_conflict() {
        assert_eq!(["a b .", "a b !"].map(|text| G::parse_s(text).unwrap()), [2, 0]);
    }
}
