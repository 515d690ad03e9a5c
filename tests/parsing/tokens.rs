//! Tokens whose reading depends on the parser or its parameters.

use grammar_runtime::{Node, Tree};
use std::collections::HashSet;

/// The leaves that are no skipped text, each as its name and text.
fn leaves<'t, K: Copy>(tree: &'t Tree<'_, K>) -> Vec<(&'t str, &'t str)> {
    let describe = |leaf: Node<'t, '_, K>| (leaf.name(), leaf.text());
    tree.leaves().map(describe).filter(|leaf| leaf.0 != "skipped").collect()
}

everywhere! { named_patterns
    grammar() {
        pattern DIGITS = r"[0-9](_?[0-9])*";
        pattern SIGN = r"\+|-";
        pattern EXPONENT = r"e(?&SIGN)?(?&DIGITS)";
        pub numbers -> Vec<&'input str> ::= r"(?&DIGITS)\.(?&DIGITS)(?&EXPONENT)?"*;
    }

    #[test]
    fn are_parts_of_patterns_and_no_tokens() {
        assert_eq!(G::parse_numbers("1_0.5 2.0e-1_1 3.1e+2").unwrap(), ["1_0.5", "2.0e-1_1", "3.1e+2"]);
        assert!(G::parse_numbers("12").is_err() && G::parse_numbers("1__0.5").is_err());
    }
}

everywhere! { split_patterns
    grammar() {
        token NAME = r"[a-z]+";
        token INT = r"-?[0-9]+";
        token FLOAT = r"[0-9]+\.[0-9]+";
        token REGEX = r"/[^/\n]+/";
        split INT FLOAT REGEX;

        #[recover] #[tree]
        pub sum -> String ::= first:path rest:(r"[-/]" path)* => {
            rest.iter().fold(first, |left, (sign, right)| format!("({left} {sign} {right})"))
        };
        path -> String ::= head:(NAME | INT | FLOAT | REGEX) fields:("." INT)* => {
            fields.iter().fold(head.to_owned(), |base, field| format!("{base}[{field}]"))
        };
    }

    #[test]
    fn give_way_to_the_longest_token_that_fits() {
        for (text, value) in [
            ("a / b / c", "((a / b) / c)"),
            ("/ b / / /c/", "(/ b / / /c/)"),
            ("t.0.1", "t[0][1]"),
            ("0.1.2.3", "0.1[2][3]"),
            ("n-1 - -1", "((n - 1) - -1)"),
        ] {
            assert_eq!(G::parse_sum(text).unwrap(), value);
            assert_eq!(G::recover_sum(text).value.unwrap(), value);
        }
    }

    #[test]
    fn are_read_the_same_after_an_error() {
        let recovered = G::recover_sum("a b / t.0.1 / c");
        assert_eq!(recovered.errors.len(), 1);
        assert!(recovered.value.unwrap().ends_with("/ t[0][1]) / c)"));
        let tree = G::tree_sum("t.0.1 ?");
        assert_eq!(leaves(&tree)[2..], [("INT", "0"), ("\".\"", "."), ("INT", "1"), ("error", "?")]);
    }

    #[test]
    fn are_reported_whole_where_nothing_fits() {
        assert!(G::parse_sum("a 1.5").unwrap_err().to_string().ends_with("found `1.5`"));
    }
}

everywhere! { the_rest_of_a_line
    grammar() {
        token KEY = r"[a-z]+";
        token VALUE = r"[^ \n][^\n]*";
        split VALUE;
        #[recover] #[tree]
        pub file -> Vec<(Vec<&'input str>, &'input str)> ::= (KEY+ "=" VALUE)*;
    }

    #[test]
    fn is_a_token_only_where_it_is_wanted() {
        let file = G::parse_file("name = John = Doe\nfull age=42").unwrap();
        assert_eq!(file, [(vec!["name"], "John = Doe"), (vec!["full", "age"], "42")]);
    }

    #[test]
    fn is_not_read_again_for_each_token_of_a_long_line() {
        let text = "key ".repeat(100_000) + "= 1";
        assert_eq!(G::parse_file(&text).unwrap()[0].0.len(), 100_000);
        let text = format!("= 0\n{text}");
        assert_eq!(G::recover_file(&text).errors.len(), 1);
        assert_eq!(G::tree_file(&text).errors().len(), 1);
    }
}

everywhere! { soft_line_breaks
    grammar() {
        token NAME = r"[a-z]+";
        skip r"\s+";
        skip r"//.*";
        soft "\n";

        #[recover] #[tree]
        pub lines -> Vec<String> ::= (sum end)*;
        end ::= "\n" | ";" | EOF;
        sum -> String ::= terms:term ++ "+" => { terms.join("+") };
        term -> String ::= name:NAME => { name.to_owned() } | "(" inner:sum ")" => { format!("({inner})") };
    }

    #[test]
    fn count_only_where_they_can_be_taken() {
        let text = "\n a +  // more\n\n b  \r\n(c\n+ d\n) // end\n\n e; f";
        assert_eq!(G::parse_lines(text).unwrap(), ["a+b", "(c+d)", "e", "f"]);
        assert_eq!(G::recover_lines(text).value.unwrap(), ["a+b", "(c+d)", "e", "f"]);
        assert_eq!(G::parse_lines("a\n+ b").unwrap_err().span().range(), 2..3);
    }

    #[test]
    fn are_skipped_text_elsewhere_in_a_tree() {
        for text in ["a +\nb\n\n", "a +\nb\n\n??"] {
            let tree = G::tree_lines(text);
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            let texts: Vec<_> = leaves(&tree).iter().map(|leaf| leaf.1).collect();
            assert_eq!(texts[..4], ["a", "+", "b", "\n"]);
            assert!(!texts[4..].contains(&"\n"));
        }
    }

    #[test]
    fn are_never_what_an_error_has_found() {
        let error = G::parse_lines("a +\n\n)").unwrap_err();
        assert_eq!(error.to_string(), "3:1: expected NAME or `(`, found `)`");
        let recovered = G::recover_lines("a +\n+ b\nc\n(d\ne)");
        assert_eq!((recovered.errors.len(), &recovered.value.unwrap()[1][..]), (2, "c"));
    }

    #[test]
    fn take_linear_time_in_a_long_run() {
        let text = format!("a +{}b", "\n ".repeat(200_000));
        assert_eq!(G::parse_lines(&text).unwrap(), ["a+b"]);
        assert_eq!(G::recover_lines(&format!("+ {text}")).errors.len(), 1);
    }
}

everywhere! { guards
    grammar(types: &mut HashSet<&'input str>) {
        token NAME = r"[A-Za-z]+";
        token TYPE = NAME if |text| { types.contains(text) };

        #[recover]
        pub unit -> Vec<&'static str> ::= statement*;
        statement -> &'static str
            ::= "typedef" name:NAME ";" => { types.insert(name); "typedef" }
              | "forget" name:TYPE ";" => { types.remove(name); "forget" }
              | TYPE "*" NAME ";" => { "declaration" }
              | NAME "*" NAME ";" => { "product" };
    }

    const TEXT: &str = "T * x; typedef T; T * x; forget T; T * x;";
    const KINDS: [&str; 5] = ["product", "typedef", "declaration", "forget", "product"];

    #[test]
    fn see_what_the_actions_before_them_did() {
        assert_eq!(G::parse_unit(TEXT, &mut HashSet::new()).unwrap(), KINDS);
        let error = G::parse_unit("typedef T; a * T;", &mut HashSet::new()).unwrap_err();
        assert_eq!(error.to_string(), "1:16: expected NAME, found `T`");
    }

    #[test]
    fn see_the_same_under_recovery() {
        let recovered = G::recover_unit(TEXT, &mut HashSet::new());
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (KINDS.into(), 0));
        let recovered = G::recover_unit(&format!("; {TEXT}"), &mut HashSet::new());
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (KINDS.into(), 1));
    }
}

everywhere! { modes
    grammar() {
        token KEY = r"[a-z]+";
        token "=" => switch(value);
        token "{" => push(field);
        skip r"[ \n]+";

        mode value {
            token TEXT = r"[^;]+";
            token ";" => switch(main);
        }
        mode field: main {
            token FLAG = r"[xy]";
            token "}" => pop;
        }

        #[recover] #[tree]
        pub file -> Vec<String> ::= entry*;
        entry -> String
            ::= key:KEY "=" text:TEXT ";" => { format!("{key}:{text}") }
              | "{" flags:FLAG* keys:KEY* "}" => { format!("{flags:?}{keys:?}") };
    }

    #[test]
    fn can_be_switched_and_extended() {
        let entries = G::parse_file("x = a = {b}; { x y xy } y=1;").unwrap();
        assert_eq!(entries, ["x: a = {b}", r#"["x", "y"]["xy"]"#, "y:1"]);
    }

    #[test]
    fn hold_under_recovery() {
        let text = "a b = c; { x ? xy } d=e;";
        assert_eq!(G::recover_file(text).errors.len(), 2);
        let tree = G::tree_file(text);
        assert!(leaves(&tree).contains(&("FLAG", "x")) && leaves(&tree).contains(&("TEXT", "e")));
    }
}

everywhere! { a_bare_token_in_a_mode
    grammar() {
        token ID = r"[a-z]+";
        token "{" => push(inner);
        mode inner { token ID; token "}" => pop; }
        pub pair -> (&'input str, &'input str) ::= ID "{" ID "}";
    }

    #[test]
    fn is_the_one_declared_elsewhere() {
        assert_eq!(G::parse_pair("a{b}").unwrap(), ("a", "b"));
    }
}

everywhere! { blocks_in_brackets
    grammar() {
        indent;
        token WORD = r"[a-z]+";
        token CALL = r"[a-z]+\(";
        skip r"[ \t\x0c]+";

        #[recover] #[tree]
        pub lines -> String ::= lines:(item NEWLINE)+ => { lines.into_iter().map(|it| it.0 + ";").collect() };
        item -> String
            ::= word:WORD => { word.to_owned() }
              | (CALL | "(") items:item* ")" => { format!("({})", items.join(" ")) }
              | "{" NEWLINE INDENT inner:lines DEDENT "}" => { format!("{{{inner}}}") };
    }

    #[test]
    fn have_lines_only_where_the_parser_takes_them() {
        for (text, value) in [
            ("{\n  a\n\x0c  b\n}\nc", "{a;b;};c;"),
            ("(f(a)\n      b\n c)\nd", "((a) b c);d;"),
            ("(a {\n  b\n  (c\nd)\n}\n     e)", "(a {b;(c d);} e);"),
        ] {
            assert_eq!(G::parse_lines(text).unwrap(), value);
            assert_eq!(G::recover_lines(&format!("?{text}")).value.unwrap(), value);
            let text = format!("{text} ?");
            let tree = G::tree_lines(&text);
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            assert_eq!(tree.errors().len(), 1);
        }
    }
}

everywhere! { brackets_that_no_rule_pairs
    grammar() {
        indent;
        pub lines -> Vec<Vec<&'input str>> ::= lines:line* => { lines };
        line -> Vec<&'input str> ::= words:(r"[a-z]+" | "(" | ")")+ NEWLINE => { words };
    }

    #[test]
    fn join_lines() {
        assert_eq!(G::parse_lines("a (\n b)\nc").unwrap(), [vec!["a", "(", "b", ")"], vec!["c"]]);
    }
}
