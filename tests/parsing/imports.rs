//! `rules`, `use` and `|=`.

use grammar_runtime::grammar;

mod library {
    grammar_runtime::grammar! {
        /// Both `Sums` and `Lists` use these.
        rules Numbers;
        token DIGITS = r"[0-9]+";
        atom -> i64 ::= digits:DIGITS => { digits.parse::<i64>()? * scale };
        unused ::= "?";
    }

    grammar_runtime::grammar! {
        pub(crate) rules Sums;
        use Numbers;
        left "+";
        #[operators]
        sum -> i64 ::= a:sum "+" b:sum => { add(a, b) } | atom;
    }

    grammar_runtime::grammar! {
        pub(crate) rules Lists;
        use self::Numbers;
        list!(x) -> Vec<x> ::= "[" x ** "," "]";
        atom |= all:list!(atom) => { all.into_iter().max().unwrap_or(0) };
        #[cfg(miri)]
        use nowhere::Nothing;
    }
}

fn add(a: i64, b: i64) -> i64 {
    a + b
}

everywhere! { sheet
    grammar (scale: i64, cells: &[i64]) {
        use crate::imports::library::Sums;
        use library::Lists;
        left "*";
        pub formula -> i64 ::= "=" sum;
        atom |= "$" index:DIGITS => { cells[index.parse::<usize>()?] };
        sum |= a:sum "*" b:sum => { a * b };
        list!(x) |= "<" one:x ">" => { vec![one] };
    }

    #[test]
    fn rules_are_taken_once_and_see_the_parameters() {
        assert_eq!(G::parse_formula("= 1 + [2, <3>, $0]", 10, &[7]).unwrap(), 40);
    }

    #[test]
    fn levels_stand_where_their_use_does() {
        assert_eq!(G::parse_formula("= 1 + 2 * $1 + 3", 1, &[0, 5]).unwrap(), 14);
    }
}

#[test]
fn rules_can_stand_in_a_function_and_declare_types() {
    grammar! {
        rules Shapes;
        #[derive(Debug, PartialEq)]
        shape -> enum Shape ::= "dot" => Dot | "ring" inner:shape => Ring;
    }
    grammar! {
        grammar G;
        use Shapes;
        shape |= "name" r"[A-Z]+" => Named;
    }
    let inner = Box::new(Shape::Named("A"));
    assert_eq!(G::parse_shape("ring name A").unwrap(), Shape::Ring { inner });
    assert_eq!(G::parse_shape("dot").unwrap(), Shape::Dot);
}

#[test]
fn no_word_is_reserved() {
    grammar! {
        grammar G;
        rules -> u8 ::= use;
        use -> u8 ::= "a" => { 1 };
        use |= "b" struct => { 2 };
        struct ::= ();
    }
    assert_eq!(G::parse_rules("b").unwrap(), 2);
}
