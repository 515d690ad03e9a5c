//! `recover_…`.

use grammar_runtime::{ErrorKind, Recovered, Repair};

fn starts<T>(recovered: &Recovered<T>) -> Vec<usize> {
    recovered.errors.iter().map(|error| error.span().start).collect()
}

everywhere! { assignments
    grammar() {
        token ID = r"[a-z]+";
        token NUM = r"[0-9]+";
        #[recover]
        pub p -> Vec<(&'input str, &'input str)> ::= (ID "=" NUM ";")*;
    }

    #[test]
    fn all_survive_small_slips() {
        let recovered = G::recover_p("a=1; b=@2; c 3; d=4;");
        let messages: Vec<_> = recovered.errors.iter().map(ToString::to_string).collect();
        assert_eq!(messages, ["1:8: expected NUM, found `@`; deleted `@`", "1:14: expected `=`, found `3`; inserted `=`"]);
        assert!(matches!(recovered.errors[0].repairs(), [Repair::Deleted { span, .. }] if span.range() == (7..8)));
        assert!(matches!(recovered.errors[1].repairs(), [Repair::Inserted { token, at: 12, .. }] if token == "`=`"));
        assert_eq!(recovered.value.unwrap(), [("a", "1"), ("b", "2"), ("c", "3"), ("d", "4")]);
    }

    #[test]
    fn never_get_made_up_names() {
        let recovered = G::recover_p("a=1; b=; c=2; =3; d=4;");
        assert_eq!(recovered.value.unwrap(), [("a", "1"), ("c", "2"), ("d", "4")]);
    }

    #[test]
    fn stop_at_a_hundred_errors() {
        let text = "a=1; b 2; ".repeat(300);
        let recovered = G::recover_p(&text);
        assert_eq!((recovered.errors.len(), recovered.value.unwrap().len()), (100, 199));
    }
}

everywhere! { sums
    grammar(log: &mut Vec<u32>) {
        #[recover]
        pub p -> Vec<u32> ::= ("put" e ";")*;
        e -> u32 ::= terms:term ++ "+" => { terms[1..].iter().sum::<u32>() + terms[0] };
        term -> u32 ::= "(" e ")" | n:r"[0-9]+" => { let n = n.parse()?; log.push(n); n };
    }

    #[test]
    fn point_at_the_unclosed_bracket() {
        let (text, mut log) = ("put (1+2; put 3; put 4;", Vec::new());
        let recovered = G::recover_p(text, &mut log);
        let [error] = &recovered.errors[..] else { panic!("{recovered:?}") };
        assert_eq!(error.to_string(), "1:9: expected `+` or `)`, found `;`; inserted `)` to close the `(` at 1:5");
        assert_eq!(error.unclosed().unwrap().range(), 4..5);
        assert!(error.render(text, "f").contains("  |     - opened here"));
        assert_eq!((recovered.value.unwrap(), log), (vec![3, 3, 4], vec![1, 2, 3, 4]));
    }

    #[test]
    fn survive_many_open_brackets() {
        let recovered = G::recover_p(&format!("put {}; put 1;", "(".repeat(200)), &mut Vec::new());
        assert_eq!((starts(&recovered), recovered.value.unwrap()), (vec![204], vec![1]));
    }

    #[test]
    fn go_on_after_a_failed_action() {
        let recovered = G::recover_p("put 99999999999; put 1 + 99999999999 + 2; put 3 3;", &mut Vec::new());
        assert_eq!(starts(&recovered), [4, 25, 48]);
        assert!(matches!(recovered.errors[1].kind(), ErrorKind::Action(_)));
        assert_eq!(recovered.value.unwrap(), [3, 3]);
    }

    #[test]
    fn stop_when_too_deep() {
        let recovered = G::recover_p(&format!("put {}", "(".repeat(100_000)), &mut Vec::new());
        assert!(matches!(&recovered.errors[..], [error] if matches!(error.kind(), ErrorKind::TooDeep)));
        assert_eq!(recovered.value, None);
    }

    #[test]
    fn end_on_random_text() {
        let mut rng = fastrand::Rng::with_seed(1);
        let text: String = (0..20_000).map(|_| ["put", "(", ")", "1", "+", ";", "?", " "][rng.usize(..8)]).collect();
        let recovered = G::recover_p(&text, &mut Vec::new());
        assert_eq!((recovered.errors.len(), recovered.value.is_some()), (100, true));
    }
}

everywhere! { blocks
    grammar(log: &mut Vec<String>) {
        token ID = r"[a-z]";
        #[recover]
        pub p ::= statement*;
        statement ::= "if" c:ID "then" p "end" => { log.push(format!("if {c}")) }
                    | name:ID => { log.push(name.into()) };
    }

    #[test]
    fn are_mended_where_the_mistake_was_made() {
        let mut log = Vec::new();
        let recovered = G::recover_p("a b then c d end e", &mut log);
        let [error] = &recovered.errors[..] else { panic!("{recovered:?}") };
        assert!(error.to_string().ends_with("found `then`; inserted `if` at 1:2"), "{error}");
        assert_eq!(log, ["a", "c", "d", "if b", "e"]);
    }
}

everywhere! { error_alternatives
    grammar() {
        #[recover]
        pub p -> Vec<String> ::= (v ";" | "[" v "]")*;
        v -> String ::= n:r"[0-9]+" => { n.into() } | text:error => { format!("<{text}>") };
        #[recover]
        pub lines -> Vec<String> ::= line*;
        line -> String ::= "let" all:r"[0-9]+" ++ "," ";" => { all.concat() } | text:error ";" => { format!("<{text}>") };
    }

    #[test]
    fn come_before_repairs() {
        let recovered = G::recover_p("1 ] 2 ;");
        assert_eq!(recovered.errors.iter().map(|error| error.span().range()).collect::<Vec<_>>(), [2..3; 1]);
        assert_eq!(recovered.value.unwrap(), ["<1 ] 2>"]);
        assert_eq!(G::recover_p("[] 1;").value.unwrap(), ["<>", "1"]);
        let recovered = G::recover_lines("let 1,2; let 3,4,,5; let 6;");
        assert_eq!((starts(&recovered), recovered.value.unwrap().join(" ")), (vec![17], "12 <let 3,4,,5> 6".into()));
    }

    #[test]
    fn are_never_taken_by_parse() {
        assert_eq!(G::parse_p("1 ] 2 ;").unwrap_err().span().start, 2);
    }

    #[test]
    fn leave_the_end_of_input_to_repairs() {
        assert_eq!(G::recover_lines("let 1; let 2").value.unwrap(), ["1", "2"]);
    }
}

back_ends! { error_after_a_prefix [descent3 coded]
    grammar() {
        #[recover]
        pub p -> &'input str ::= "(" "a" ")" => { "one" } | "(" "a" "," ")" => { "many" } | "(" text:error ")";
    }

    #[test]
    fn is_taken_while_the_choice_is_open() {
        assert_eq!(G::recover_p("(a a)").value, Some("a a"));
    }
}

everywhere! { nothing_but_error
    grammar() {
        #[recover]
        pub p -> &'input str ::= text:error;
    }

    #[test]
    fn takes_all() {
        assert_eq!(G::recover_p(" a b").value, Some("a b"));
    }
}

everywhere! { layout
    grammar() {
        indent;
        token ID = r"[a-z]+";
        #[recover]
        pub lines -> Vec<String> ::= line*;
        line -> String ::= name:call NEWLINE => { name.into() }
                         | "if" call ":" NEWLINE INDENT all:lines DEDENT => { format!("({})", all.concat()) };
        call -> &'input str ::= name:ID ["(" call ** "," ")"];
    }

    #[test]
    fn returns_after_an_unclosed_bracket() {
        for broken in ["a(x", "a(x(y,\n z", "a(x(y)"] {
            let recovered = G::recover_lines(&format!("{broken}\nb\nif x:\n  c(x,\ny)\n  d\ne"));
            assert_eq!(recovered.errors.len(), 1, "{recovered:?}");
            assert_eq!(recovered.value.unwrap().concat(), "ab(cd)e");
        }
    }
}

everywhere! { failed_actions
    grammar() {
        #[recover] pub file -> Vec<Vec<u8>> ::= (byte ++ "," ";")*;
        #[recover] pub either ::= "(" byte "," ")" | "{" byte "," "a" "b" "c" "}";
        byte -> u8 ::= n:r"[0-9]+" => { n.parse()? };
    }

    #[test]
    fn are_listed_in_the_order_of_the_text() {
        let errors = G::recover_file("300 1; 1; 1; 2 300; 1; 1; 300 400;").errors;
        assert_eq!(errors.iter().map(|it| it.span().start).collect::<Vec<_>>(), [0, 4, 15, 26, 30]);
    }

    #[test]
    fn come_first_when_a_later_error_is_repaired_before_them() {
        let text = "(999, a b c}";
        assert_eq!(G::recover_either(text).errors[0].to_string(), G::parse_either(text).unwrap_err().to_string());
    }
}

everywhere! { a_last_dedent
    grammar() {
        indent;
        #[recover] pub file ::= ("a" "=" "a" NEWLINE)*;
    }

    #[test]
    fn is_not_called_the_end_where_that_is_expected() {
        let errors = G::recover_file("a = a\n  a = a\n").errors;
        assert_eq!(errors[1].to_string(), "3:1: expected `a` or end of input, found DEDENT; deleted DEDENT");
    }
}
