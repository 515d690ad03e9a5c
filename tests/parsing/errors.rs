//! Syntax errors.

use crate::expected;
use grammar_runtime::{Error, ErrorKind};

everywhere! { expected_tokens
    grammar() {
        token ID = r"[a-z]+";
        pub s ::= a "." | "<" a ">" | "[" a "]";
        a ::= ID;
        pub t ::= "<" b ">";
        b ::= ID "?"?;
    }

    #[test]
    fn are_exact() {
        assert_eq!(expected(&G::parse_s("< a").unwrap_err()), ["`>`"]);
        assert_eq!(expected(&G::parse_s("< a ]").unwrap_err()), ["`>`"]);
        assert_eq!(expected(&G::parse_t("< a <").unwrap_err()), ["`>`", "`?`"]);
        assert_eq!(expected(&G::parse_s("a . .").unwrap_err()), ["end of input"]);
    }
}

everywhere! { incomplete
    grammar() {
        #[label = "a number"]
        token NUM = r"[0-9]+(\.[0-9]+)?";
        pub e ::= NUM | "(" e "," e ")" | "true" | r#""[^"]*""#;
    }

    #[test]
    fn means_that_more_input_could_mend_it() {
        for text in ["", "(1,", "(1, tr", "(1, \"a\nb", "1."] {
            assert!(G::parse_e(text).unwrap_err().is_incomplete(), "{text}");
        }
        for text in ["(1,)", "1 tr", "1 \"a", "(1, ?", "1 ."] {
            assert!(!G::parse_e(text).unwrap_err().is_incomplete(), "{text}");
        }
    }

    #[test]
    fn has_a_kind_and_a_line() {
        let error = G::parse_e("(1,\r\n 2").unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd));
        assert_eq!(error.to_string(), "2:3: expected `)`, found end of input: the `(` at 1:1 is unclosed");
        let error = G::parse_e("(\"é\" 2)").unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedToken));
        assert_eq!((error.span().range(), error.line(), error.column()), (6..7, 1, 6));
        let error = G::parse_e("(1 \u{1b}").unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::InvalidToken));
        assert_eq!(error.to_string(), "1:4: expected `,`, found `\\u{1b}`");
    }
}

back_ends! { rendering [descent]
    grammar() {
        pub s ::= r"\p{L}+"* ".";
    }

    #[test]
    fn puts_the_caret_under_the_token() {
        let render = |text: &str| G::parse_s(text).unwrap_err().render(text, "in.txt");
        let expected = "error: expected end of input, found `ab`\n --> in.txt:2:7\n  |\n2 |     変数 . ab c\n  |            ^^\n";
        assert_eq!(render("x\r\n\t変数 . ab c\r\n"), expected);
        let long = render(&format!("{0}? {0}", "a ".repeat(5_000)));
        assert!(long.len() < 400 && long.contains(":1:10001") && long.contains('…'), "{long}");
    }

    #[test]
    fn survives_the_wrong_source() {
        let error = G::parse_s("aaaaaaaa ?").unwrap_err();
        assert!(error.render("é", "x").contains("1 | é"));
        assert!(error.render(b"aaaaaaaa\xff\xfe", "x").contains('^'));
    }

    #[test]
    fn is_a_standard_error() {
        fn carry(text: String) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
            Ok(G::parse_s(&text)?)
        }
        assert!(carry("?".into()).unwrap_err().downcast::<Error>().is_ok());
    }
}

everywhere! { a_long_list_of_tokens
    grammar() {
        left "|" "^" "&" "<<" ">>" "+" "-" "*" "/" "//" "%" "@" "**" "<" ">" "==" "!=" "<=" ">=";
        #[recover] pub s ::= "if" e ":" e;
        #[operators]
        e ::= "x" | "(" e ")"
            | e ("|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "//" | "%" | "@" | "**" | "<" | ">" | "==" | "!=" | "<=" | ">=") e;
    }

    #[test]
    fn shows_the_one_that_ends_the_construct() {
        for (text, closer) in [("if x x", "`:`"), ("if (x + x x", "`)`"), ("if x: x x", "end of input")] {
            let ending = format!("`**`, {closer} or one of 6 others, found `x`");
            assert!(G::parse_s(text).unwrap_err().to_string().contains(&ending), "{text}");
            assert!(G::recover_s(text).errors[0].to_string().contains(&ending), "{text}");
        }
    }
}

everywhere! { a_byte_order_mark
    grammar() {
        skip;
        pub header -> Vec<&'input str> ::= r"[^,]+" ++ ",";
    }

    #[test]
    fn is_no_part_of_the_first_token() {
        assert_eq!(G::parse_header("\u{feff}id,\u{feff}x,！").unwrap(), ["id", "\u{feff}x", "！"]);
    }
}

everywhere! { long_and_short_strings
    grammar() {
        pub s ::= r#""([^"\\\n]|\\["\\]|\\u[0-9a-f]{4})*""# | r#""""([^"\\]|\\ *\n)*""""#;
    }

    #[test]
    fn do_not_confuse_each_others_errors() {
        for (text, message) in [
            ("\"\"\"\nfoo \\ x\n\"\"\"", r"2:5: invalid escape `\ x` in a string"),
            (r#""\uabag""#, r"1:2: invalid escape `\uabag` in a string"),
            (r#""a\uabag""#, r"1:3: invalid escape `\uabag` in a string"),
            ("\"\\\"\n", "1:1: unclosed string: nothing on its line closes this `\"`"),
            ("\"\"\"a\n", "1:1: unclosed string, opened by this `\"\"\"`"),
        ] {
            assert_eq!(G::parse_s(text).unwrap_err().to_string(), message);
        }
    }
}
