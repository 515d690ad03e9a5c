//! Precedence, `#[operators]`, `#[greedy]` and `#[conflicts]`.

use crate::expected;

everywhere! { precedence
    grammar() {
        right "?";
        nonassoc "<";
        left "+" "-";
        left "*";
        right NEG;
        right "^";
        left "!" "(";

        #[operators]
        pub e -> String
            ::= a:e op:("<" | "+" | "-" | "*" | "^") b:e => { format!("({a}{op}{b})") }
              | #[prec(NEG)] "-" a:e => { format!("(-{a})") }
              | a:e "!" => { format!("({a}!)") }
              | f:e "(" all:e ** "," ")" => { format!("{f}[{}]", all.join(" ")) }
              | #[prec("?")] c:e "?" a:e ":" b:e => { format!("({c}?{a}:{b})") }
              | "(" e ")"
              | n:r"[0-9]" => { n.into() };
    }

    #[test]
    fn follows_the_lines() {
        for (text, tree) in [
            ("1-2-3*4", "((1-2)-(3*4))"),
            ("1^2^3", "(1^(2^3))"),
            ("-1^2*3", "((-(1^2))*3)"),
            ("1^-2+3!", "((1^(-2))+(3!))"),
            ("1<2?3?4:5:6?7:8+9", "((1<2)?(3?4:5):(6?7:(8+9)))"),
            ("-1(2,3+4)(5)", "(-1[2 (3+4)][5])"),
        ] {
            assert_eq!(G::parse_e(text).unwrap(), tree);
        }
    }

    #[test]
    fn forbids_chains_of_nonassoc() {
        let error = G::parse_e("1<2+3<4").unwrap_err();
        assert_eq!(error.span().start, 5);
        assert_eq!(expected(&error), ["`?`", "`+`", "`-`", "`*`", "`^`", "`!`", "`(`", "end of input"]);
    }
}

everywhere! { greedy
    grammar() {
        token ID = r"[a-z]";
        pub s -> String ::= "when" c:ID a:s #[greedy] b:["otherwise" s] => { format!("{c}({a} {b:?})") }
                          | "pass" => { "pass".into() };
        pub doc -> Vec<Vec<&'input str>> ::= para+;
        para -> Vec<&'input str> ::= #[greedy] ID+;
    }

    #[test]
    fn goes_on_whenever_it_can() {
        let parsed = G::parse_s("when a when b pass otherwise pass").unwrap();
        assert_eq!(parsed, r#"a(b(pass Some("pass")) None)"#);
        assert_eq!(G::parse_doc("a b c").unwrap(), [["a", "b", "c"]]);
    }
}

back_ends! { accepted_conflicts [coded shift_reduce]
    #[conflicts(shift_reduce = 1, reduce_reduce = 2)]
    grammar() {
        pub e -> String ::= a:e "-" b:e => { format!("({a}-{b})") } | first | second;
        first -> String ::= "x" => { "first".into() };
        second -> String ::= "x" => { "second".into() };
    }

    #[test]
    fn are_settled_as_in_yacc() {
        assert_eq!(G::parse_e("x-x-x").unwrap(), "(first-(first-first))");
    }
}

back_ends! { reductions_that_go_round [coded]
    #[conflicts(shift_reduce = 0, reduce_reduce = 2)]
    grammar() {
        pub s ::= a s "x" | b "y";
        a ::= ();
        b ::= ();
    }

    #[test]
    fn end_in_an_error() {
        assert_eq!(G::parse_s("y x").unwrap_err().span().start, 0);
    }
}

everywhere! { a_level_that_depends_on_a_choice
    grammar() {
        right "not" "!";
        left "==" "is";
        left "+";
        right "-" "as";

        #[operators] #[recover]
        pub e -> String
            ::= a:e op:("==" | "+") b:e => { format!("({a}{op}{b})") }
              | a:e "is" word:@["not" | "as"] b:e => { format!("({a} is {:?}@{} {b})", word.value, word.span.len()) }
              | op:("-" | "!") a:e => { format!("({op}{a})") }
              | n:r"[0-8]" => { n.parse::<u8>()?.to_string() };
    }

    #[test]
    fn is_that_of_the_last_token_read() {
        for (text, tree) in [
            ("-1+2", "((-1)+2)"),
            ("!1==2", "(!(1==2))"),
            ("1 is 2 == 3", "((1 is None@0 2)==3)"),
            ("1 is 2 + 3", "(1 is None@0 (2+3))"),
            ("1 is not 2 == 3", r#"(1 is Some("not")@3 (2==3))"#),
            ("1 is as 2 + 3", r#"((1 is Some("as")@2 2)+3)"#),
        ] {
            assert_eq!(G::parse_e(text).unwrap(), tree);
            assert_eq!(G::recover_e(text).value.unwrap(), tree);
        }
    }
}

everywhere! { a_choice_inside_an_operator
    grammar() {
        left "is";
        left "+";
        left "not" ",";

        #[operators] #[recover]
        pub e -> String
            ::= a:e op:@("+" ["+"] | "is" ["not"]) b:e => { format!("({a} {} {b})", op.span.len()) }
              | #[prec("is")] "fn" r"[a-z]" **? "," a:e => { format!("(fn {a})") }
              | n:r"[0-9]" => { n.into() };
    }

    #[test]
    fn sets_the_level_wherever_it_stands() {
        for (text, tree) in [("1 is 2 + 3", "(1 2 (2 1 3))"), ("1 is not 2 + 3", "((1 6 2) 1 3)"), ("fn a, 1 + 2", "(fn (1 1 2))")] {
            assert_eq!(G::parse_e(text).unwrap(), tree);
            assert_eq!(G::recover_e(text).value.unwrap(), tree);
        }
    }
}
