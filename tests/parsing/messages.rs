//! What the messages of syntax errors say.

use crate::expected;
use grammar_runtime::Span;
use std::error::Error as _;
use std::num::ParseIntError;

everywhere! { labels_on_rules
    grammar() {
        token NUM = r"[0-9]+";
        left "+" "-";

        pub block ::= "{" statement* "}";
        #[label = "a statement"]
        statement ::= "let" "=" expr ";" | expr ";";
        #[operators] #[label = "an expression"]
        expr ::= expr op expr | "-" expr | "(" arguments ")" | NUM;
        #[inline] #[label = "an operator"]
        op ::= "+" | "-";
        arguments ::= expr ** ",";
    }

    #[test]
    fn stand_for_the_tokens_that_would_start_them() {
        for (text, message) in [
            ("{ ; }", "1:3: expected a statement or `}`, found `;`"),
            ("{ let = ; }", "1:9: expected an expression, found `;`"),
            ("{ 1 + ; }", "1:7: expected an expression, found `;`"),
            ("{ (;) }", "1:4: expected an expression or `)`, found `;`"),
            ("{ 1 2 }", "1:5: expected an operator or `;`, found `2`"),
        ] {
            assert_eq!(G::parse_block(text).unwrap_err().to_string(), message);
        }
        assert_eq!(expected(&G::parse_block("{ 1 + ; }").unwrap_err()), ["NUM", "`-`", "`(`"]);
    }
}

everywhere! { an_unclosed_bracket
    grammar() {
        pub list ::= item*;
        item ::= "(" item ** "," ")" | "[" item ** "," "]" | r"[a-z]+";
    }

    #[test]
    fn is_named_by_parse() {
        let error = G::parse_list("() (a, [b],\n (c").unwrap_err();
        let message = "2:4: expected `,` or `)`, found end of input: the `(` at 2:2 is unclosed";
        assert_eq!(error.to_string(), message);
        for (text, opener) in [("(a, [b],", 0), ("[(a]", 1), ("(a b (c)", 0)] {
            let unclosed = G::parse_list(text).unwrap_err().unclosed();
            assert_eq!(unclosed, Some(Span::from(opener..opener + 1)), "{text}");
        }
    }

    #[test]
    fn is_not_blamed_if_it_is_closed_later() {
        for text in ["(a b)", "(a b (c))", "(a))", "(a b ?"] {
            assert_eq!(G::parse_list(text).unwrap_err().unclosed(), None, "{text}");
        }
    }
}

everywhere! { a_string_with_a_mode
    grammar() {
        token W = r"[a-z]+";
        token "'" => push(quoted);
        mode quoted { token TEXT = r"[^'\n]+"; token "'" => pop; }
        #[recover] pub file -> Vec<&'input str> ::= item*;
        item -> &'input str ::= name:W "=" (W | "'" TEXT* "'") ";";
    }

    #[test]
    fn ends_at_a_line_break_that_it_cannot_hold() {
        let text = "a = 'x;\nb = 'y';\nc = z;\nd = w;\n";
        let recovered = G::recover_file(text);
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["a", "b", "c", "d"], 1));
        let message = "1:8: expected `'` or TEXT, found end of line: the `'` at 1:5 is unclosed";
        assert_eq!(G::parse_file(text).unwrap_err().to_string(), message);
    }
}

everywhere! { a_literal_that_the_mode_lacks
    grammar() {
        token "{" => push(inner);
        mode inner { token ID = r"[a-z]+"; token "}" => pop; }
        pub s ::= "{" ID "+" ID "}";
    }

    #[test]
    fn is_not_both_expected_and_found() {
        assert_eq!(
            G::parse_s("{b+c}").unwrap_err().to_string(),
            "1:3: the grammar allows `+` here, but the lexer is in the mode `inner`, which does not read it as that token"
        );
    }
}

#[derive(Debug)]
struct BadPort(ParseIntError);

impl std::fmt::Display for BadPort {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("bad port")
    }
}

impl std::error::Error for BadPort {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0)
    }
}

#[test]
fn the_cause_of_a_failed_action_stays_reachable() {
    macro_rules! errors {
        ($error:ty, $wrap:expr) => {{
            grammar_runtime::grammar! {
                grammar G;
                type Error = $error;
                #[recover] pub port -> u8 ::= n:r"[0-9]+" => { n.parse().map_err($wrap)? };
            }
            [G::parse_port("999").unwrap_err(), G::recover_port("999").errors.remove(0)]
                .map(|error| error.source().map(|cause| cause.is::<ParseIntError>()))
        }};
    }
    assert_eq!(errors!(BadPort, BadPort), [Some(true); 2]);
    assert_eq!(errors!(grammar_runtime::BoxError, BadPort), [Some(true); 2]);
    assert_eq!(errors!(String, |error: ParseIntError| error.to_string()), [None; 2]);
}
