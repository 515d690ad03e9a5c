//! The lexer's features through the macro, with each kind of parser behind them.

/// The tests for one class, in a module of their own.
macro_rules! suite {
    ($module:ident, $(#[$attribute:ident])? $class:ident($k:tt)) => { mod $module {
        use grammar_runtime::{ErrorKind, grammar};
        use std::ops::Range;

        #[test]
        fn a_longer_token_that_fails_gives_its_text_back() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                s -> Vec<&'input str> ::= (r"[0-9]+" | r"[0-9]+\.[0-9]+" | "..")*;
            }
            assert_eq!(G::parse_s("1..2 3.4").unwrap(), ["1", "..", "2", "3.4"]);
        }

        #[test]
        fn a_keyword_is_no_prefix_of_a_name() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                s ::= "del" ID;
            }
            assert_eq!(G::parse_s("delta").unwrap_err().span().range(), 0..5);
        }

        #[test]
        fn bad_text_has_a_line_and_a_column() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                s ::= r"\p{L}+"*;
            }
            let error = G::parse_s("a\r\né ?").unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::InvalidToken));
            assert_eq!((error.span().start, error.line(), error.column()), (6, 2, 3));
        }

        #[test]
        fn long_inputs_take_linear_time_and_constant_stack() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                s -> usize ::= all:(r"'([^'~]|~.)*'" | r"a+b" | "a")* => { all.len() };
            }
            assert_eq!(G::parse_s(&format!("'{}'", "~n".repeat(1_000_000))).unwrap(), 1);
            assert_eq!(G::parse_s(&"a".repeat(200_000)).unwrap(), 200_000);
        }

        #[test]
        fn the_state_picks_between_patterns() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                s -> bool ::= "color" r"[0-9a-f]+" => { true } | "user" r"[a-z]+" => { false };
            }
            assert!(G::parse_s("color fade").unwrap());
            assert!(!G::parse_s("user fade").unwrap());
            assert_eq!(G::parse_s("color fred").unwrap_err().span().range(), 6..10);
        }

        #[test]
        fn soft_keywords_are_names_elsewhere() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                soft "get" "from";
                s -> (&'input str, Option<&'input str>) ::= "get" ID ("from" ID)?;
            }
            assert_eq!(G::parse_s("get from from get").unwrap(), ("from", Some("get")));
            let error = G::parse_s("get a get").unwrap_err();
            assert_eq!(error.span().range(), 6..9);
            assert_eq!(error.expected().collect::<Vec<_>>(), ["`from`", "end of input"]);
        }

        #[test]
        fn a_hard_keyword_for_a_name_is_called_a_keyword() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                s ::= "get" ID ("from" ID)?;
            }
            let error = G::parse_s("get from from get").unwrap_err();
            assert_eq!(error.span().range(), 4..8);
            assert!(error.to_string().contains("keyword"), "{error}");
        }

        #[test]
        fn choices_are_exact_where_one_rule_has_two_contexts() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                soft "get";
                split ">>";
                s -> u8
                    ::= "1" shared ("get" | ">>") => { 1 }
                      | "2" shared rest => { 2 };
                shared ::= "." "!"?;
                rest ::= ID | ">" ">";
            }
            for (input, value) in [("1.get", 1), ("1.!>>", 1), ("2.get", 2), ("2.!get", 2), ("2.>>", 2)] {
                assert_eq!(G::parse_s(input).unwrap(), value, "{input}");
            }
        }

        #[test]
        fn split_tokens_close_generics() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                token NUM = r"[0-9]+";
                split ">>";
                s ::= ty | NUM ">>" NUM;
                ty ::= ID ["<" ty ">"];
            }
            for input in ["a<b<c>>", "a<b<c<d>>>", "8>>1"] {
                G::parse_s(input).unwrap();
            }
            assert_eq!(G::parse_s("8> >1").unwrap_err().span().range(), 1..2);
            assert_eq!(G::parse_s("a<b>>").unwrap_err().span().range(), 4..5);
        }

        #[test]
        fn an_unclosed_nested_comment_is_reported_where_it_opened() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                skip nested("(*", "*)");
                s ::= ID*;
            }
            G::parse_s("a (* b (* c *) *) d").unwrap();
            let error = G::parse_s("a (* b (* c *)").unwrap_err();
            assert_eq!((error.span().start, error.is_incomplete()), (2, true));
            assert!(error.to_string().starts_with("1:3: unclosed comment"), "{error}");
        }

        #[test]
        fn an_unclosed_comment_is_found_behind_its_first_character() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                skip r"\s+|/\*([^*]|\*+[^*/])*\*+/";
                s ::= ID ++ ("/" | "*");
            }
            let error = G::parse_s("a /* b").unwrap_err();
            assert!(error.to_string().starts_with("1:3: unclosed comment"), "{error}");
            assert!(error.is_incomplete());
        }

        #[test]
        fn strings_interpolate_beside_blocks() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                token "'" => push(string);
                token "{" => push(main);
                token "}" => pop;
                mode string {
                    token TEXT = r"[^'$]+";
                    token "${" => push(main);
                    token "'" => pop;
                }
                e -> Vec<&'input str>
                    ::= ID => { Vec::new() }
                      | "{" e "}"
                      | "'" parts:part* "'" => { parts.concat() };
                part -> Vec<&'input str> ::= text:TEXT => { vec![text] } | "${" e "}";
            }
            assert_eq!(G::parse_e("'p ${ {'q${x}'} } r'").unwrap(), ["p ", "q", " r"]);
            let error = G::parse_e("{ 'p ${x} q").unwrap_err();
            assert!(error.is_incomplete());
            assert!(error.to_string().ends_with("the `'` at 1:3 is unclosed"), "{error}");
        }

        #[test]
        fn indentation_makes_blocks() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                indent;
                file -> String ::= nodes:n+ => { nodes.join(" ") };
                n -> String ::= name:ID NEWLINE inner:[INDENT file DEDENT] => {
                    inner.map_or(name.to_owned(), |(_, inner, _)| format!("{name}({inner})"))
                };
            }
            assert_eq!(G::parse_file("a\n  b\n\n    c\nd").unwrap(), "a(b(c)) d");
            let error = G::parse_file("a\n    b\n  c\n").unwrap_err();
            assert_eq!(error.to_string(), "3:1: this indentation matches no enclosing line");
            let error = G::parse_file("a\n\tb\n    c\n").unwrap_err();
            assert!(error.to_string().starts_with("3:1: this indentation mixes tabs and spaces"));
        }

        #[test]
        fn a_block_that_has_not_begun_is_incomplete() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token ID = r"[a-z]+";
                indent;
                s ::= ID NEWLINE | "if" ID ":" NEWLINE INDENT s+ DEDENT;
            }
            for input in ["if", "if a:", "if a:\n", "if a:\n  if b:\n\n"] {
                assert!(G::parse_s(input).unwrap_err().is_incomplete(), "{input:?}");
            }
            assert!(!G::parse_s("if a\n").unwrap_err().is_incomplete());
        }

        #[test]
        fn unicode_names_stand_beside_many_keywords() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
                s -> Vec<Range<usize>> ::= keyword* names:name*;
                name -> Range<usize> ::= NAME => |span| { span.range() };
                keyword
                    ::= "as" | "break" | "const" | "continue" | "crate" | "else" | "enum"
                      | "extern" | "false" | "fn" | "for" | "if" | "impl" | "in" | "let"
                      | "loop" | "match" | "mod" | "move" | "mut" | "pub" | "ref" | "return"
                      | "self" | "static" | "struct" | "super" | "trait" | "true" | "type"
                      | "unsafe" | "use" | "where" | "while" | "async" | "await" | "dyn"
                      | "abstract" | "become" | "box" | "do" | "final" | "macro" | "override"
                      | "priv" | "typeof" | "unsized" | "virtual" | "yield" | "try";
            }
            assert_eq!(G::parse_s("größe 変数").unwrap(), [0..7, 8..14]);
            assert_eq!(G::parse_s("as yield asé").unwrap(), vec![9..13; 1]);
        }

        #[test]
        fn scan_functions_take_the_rest() {
            fn raw(opening: &str, rest: &str) -> Option<usize> {
                let closer = format!("'{}", &opening[1..opening.len() - 1]);
                Some(rest.find(&closer)? + closer.len())
            }
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                token RAW = r"r#*'" => scan(raw);
                s -> Vec<&'input str> ::= RAW*;
            }
            assert_eq!(G::parse_s("r'é' r#'a'b'#").unwrap(), ["r'é'", "r#'a'b'#"]);
            let error = G::parse_s("r'' r#'a'").unwrap_err();
            assert_eq!((error.span().range(), error.is_incomplete()), (4..7, true));
        }

        #[test]
        fn bytes_in_any_case() {
            grammar! {
                #[bytes] #[ignore_case] $(#[$attribute])? grammar G: $class($k);
                s -> &'input [u8] ::= "get" r"/[^ ]*";
            }
            assert_eq!(G::parse_s(b"GeT /\xff\0").unwrap(), b"/\xff\0");
            let error = G::parse_s(b"get \xff").unwrap_err();
            assert_eq!(error.span().range(), 4..5);
        }

        #[test]
        fn a_broken_string_is_reported_at_its_cause() {
            grammar! {
                $(#[$attribute])? grammar G: $class($k);
                s ::= r"'([^'\\\n]|\\[n'])*'"*;
            }
            let error = G::parse_s(r"'' 'a\qb'").unwrap_err();
            assert_eq!(error.to_string(), r"1:6: invalid escape `\q` in a string");
            let error = G::parse_s("'' 'a\n'").unwrap_err();
            assert_eq!((error.span().range(), error.is_incomplete()), (3..4, false));
        }
    }};
}

suite! { descent, LL(1) }
suite! { ll_table, #[table] LL(1) }
suite! { lalr, LALR(1) }
suite! { canonical, #[canonical] LR(1) }

#[test]
fn recovery_reports_each_lexical_mistake_once() {
    grammar_runtime::grammar! {
        grammar G;
        skip r"\s+|/\*([^*]|\*+[^*/])*\*+/";
        #[recover] pub s ::= (r"'([^'\\\n]|\\n)*'" ++ ("/" | "*") ";")*;
    }
    let starts =
        |input| G::recover_s(input).errors.iter().map(|e| e.span().start).collect::<Vec<_>>();
    assert_eq!(starts(r"'a\q ; \z'; ''; ''; '' '';"), [2, 23]);
    assert_eq!(starts("''; /* ''; ''; ''; ; ''; ''; ''; ? ''; /* '';"), [4]);
}
