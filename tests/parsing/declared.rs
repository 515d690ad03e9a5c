//! Types that rules declare, and tuple patterns.

use grammar_runtime::{Span, Spanned, grammar};

everywhere! { statements
    grammar () {
        token NAME = r"[a-z]+";
        left "+";
        left "*";

        #[derive(Debug, PartialEq)]
        #[recover]
        #[tree]
        pub program -> struct Program ::= statements:statement*;

        #[derive(Debug, PartialEq)]
        statement -> enum Statement
            ::= "let" name:@NAME "=" value:expr ";" => Let
              | "print" expr ";" => Print
              | "say" expr ";" => Print
              | "if" test:expr "then" yes:statement #[greedy] no:["else" statement] => If
              | "{" statement* "}" => Block
              | "stop" ";" => Stop;

        #[derive(Debug, PartialEq, Clone)]
        #[operators]
        expr -> enum Expr ::= left:expr op:("+" | "*") right:expr => Binary | atom;
        #[derive(Clone)]
        atom -> enum Expr ::= number => Number | NAME => Name | "(" expr ")" | "!" => { Expr::Number(1) };

        number -> i64 ::= digits:r"[0-9]+" => { digits.parse()? };
    }

    fn only(text: &str) -> Statement<'_> {
        let Program { mut statements } = G::parse_program(text).unwrap();
        assert_eq!(statements.len(), 1);
        statements.remove(0)
    }

    #[test]
    fn bindings_are_fields_and_the_rest_a_tuple() {
        let name = Spanned { value: "x", span: Span { start: 4, end: 5 } };
        assert_eq!(only("let x = (y);"), Statement::Let { name, value: Expr::Name("y") });
        assert_eq!(only("print !;"), Statement::Print(Expr::Number(1)));
        assert_eq!(only("say 1;"), only("print 1;"));
    }

    #[test]
    fn only_fields_that_need_it_are_boxed() {
        let (one, two) = (Box::new(Expr::Number(1)), Box::new(Expr::Number(2)));
        let right = Box::new(Expr::Binary { left: two.clone(), op: "*", right: two });
        assert_eq!(only("print 1 + 2 * 2;"), Statement::Print(Expr::Binary { left: one, op: "+", right }));
        let (yes, no) = (Box::new(Statement::Stop), Statement::Block(vec![Statement::Stop]));
        let both = Statement::If { test: Expr::Name("a"), yes, no: Some(Box::new(no)) };
        assert_eq!(only("if a then stop; else { stop; }"), both);
    }

    #[test]
    fn recovery_builds_them_too() {
        let found = G::recover_program("stop; stop stop;");
        assert_eq!(found.errors.len(), 1);
        assert_eq!(found.value.unwrap().statements[0], Statement::Stop);
    }
}

everywhere! { structs
    grammar () {
        #[derive(Debug, PartialEq)]
        pub pair -> struct Pair ::= "(" number "," link? ")" | "[" pair "]";
        #[derive(Debug, PartialEq)]
        link -> struct Link ::= mark:mark r#type:pair | "<" r#type:pair _:"?"? mark:mark;
        #[derive(Debug, PartialEq)]
        mark -> struct Mark ::= "#";
        number -> u8 ::= digits:r"[0-9]+" => { digits.parse()? };
    }

    #[test]
    fn types_in_a_cycle_are_boxed_and_have_no_needless_lifetime() {
        fn is_static<T: 'static>(value: T) -> T {
            value
        }
        let link = Link { mark: Mark, r#type: Box::new(Pair(2, None)) };
        let whole = Pair(1, Some(Box::new(link)));
        assert_eq!(is_static(G::parse_pair(&String::from("(1, # (2,))")).unwrap()), whole);
        assert_eq!(G::parse_pair("[(1, < (2,) ? #)]").unwrap(), whole);
    }
}

#[test]
fn a_type_takes_only_the_generics_that_it_needs() {
    grammar! {
        grammar G<'t, V: Clone>(table: &'t [V]);
        pub both -> struct Both ::= copy:copy borrowed:borrowed;
        copy -> struct Copied ::= value;
        borrowed -> enum Borrowed ::= entry => Entry;
        value -> V ::= entry:entry => { entry.clone() };
        entry -> &'t V ::= digit:r"[0-9]" => { &table[digit.parse::<usize>()?] };
    }
    let both: Both<'_, char> = G::parse_both("1 0", &['a', 'b']).unwrap();
    let (copy, Borrowed::Entry(entry)): (Copied<char>, Borrowed<'_, char>) =
        (both.copy, both.borrowed);
    assert_eq!((copy.0, *entry), ('b', 'a'));
}

everywhere! { patterns
    grammar (key: u8) {
        pub swap -> String ::= (key, (mut count, _)):pair (all, ..):("," pair) => {
            count += 1;
            format!("{count} {key} {all}")
        };
        pair -> (&'input str, (u8, u8)) ::= name:r"[a-z]+" => { (name, (key, 0)) };
    }

    #[test]
    fn a_tuple_pattern_binds_its_parts() {
        assert_eq!(G::parse_swap("a, b", 4).unwrap(), "5 a b");
    }
}
