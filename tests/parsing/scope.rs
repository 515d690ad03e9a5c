//! A grammar among the user's other items.

use grammar_runtime::grammar;

everywhere! { shadowed_names
    grammar(input: u8, run: u8) {
        #[recover]
        #[tree]
        pub s -> std::vec::Vec<u8> ::= input:item state:item* stack:@"!"? => { [&[input, run, stack.span.len() as u8], &state[..]].concat() };
        item -> u8 ::= "(" item ")" | values:r"[0-9]" => { values.parse::<u8>()? + input };
    }

    #[allow(dead_code, non_camel_case_types)]
    mod shadows {
        pub struct Result;
        pub struct Vec;
        pub struct Option;
        pub struct Box;
        pub struct Some;
        pub struct None;
        pub struct Ok;
        pub struct Err;
        pub struct usize;
        pub mod core {}
        pub mod alloc {}
    }
    #[allow(unused_imports)]
    use shadows::*;

    #[test]
    fn do_no_harm() {
        assert_eq!(G::parse_s("1 (2) !", 10, 7).unwrap(), [11, 7, 1, 12]);
    }
}

trait Build {
    type Node;
    fn leaf(&mut self, text: &str) -> Self::Node;
    fn list(&mut self, items: Vec<Self::Node>) -> Self::Node;
}

struct Counter(usize);

impl Build for Counter {
    type Node = usize;

    fn leaf(&mut self, text: &str) -> usize {
        self.0 += 1;
        text.len()
    }

    fn list(&mut self, items: Vec<usize>) -> usize {
        items.iter().sum()
    }
}

macro_rules! generic {
    ($name:ident $(#[$attribute:meta])* $class:ident) => {
        grammar! {
            $(#[$attribute])*
            grammar $name<'names, B: Build + ?Sized, const N: usize>(b: &mut B, names: &'names [&'names str; N]): $class(1);
            #[recover]
            pub node -> B::Node ::= "(" items:node* ")" => { b.list(items) } | name:name => { b.leaf(name) };
            pub name -> &'names str ::= digit:r"[0-9]" => { names.get(digit.parse::<usize>()?).ok_or("no such name")? };
        }
    };
}

generic!(Descent LL);
generic!(Predictive #[table] LL);
generic!(Coded LALR);

#[test]
fn generics_and_parameters() {
    let (builder, names) = (&mut Counter(0), &["a", "bcd"]);
    assert_eq!(Descent::parse_node("(0 (1) 1)", builder, names).unwrap(), 7);
    assert_eq!(Predictive::parse_node("(0 (1) 1)", builder, names).unwrap(), 7);
    assert_eq!(Coded::recover_node("(0 (2) 1", builder, names).value, Some(4));
    assert_eq!(builder.0, 8);
    let name = Coded::parse_name(&String::from("1"), builder, names).unwrap();
    assert_eq!(name, "bcd");
}

#[test]
fn a_call_inside_a_function_sees_local_items() {
    #[derive(Debug, PartialEq)]
    struct Local(usize);
    const EXTRA: usize = 10;
    grammar! { grammar First: LL(1); a -> Local ::= all:"x"* => { Local(all.len() + EXTRA) }; }
    grammar_macros::grammar! { grammar Second; a -> Local ::= "y" => { First::parse_a("xx")? }; }
    #[cfg(any())]
    grammar! { grammar Second; this is never read }
    assert_eq!(Second::parse_a("y").unwrap(), Local(12));
}

macro_rules! levels {
    (@ $module:ident $class:ident $($rule:ident $operator:literal $next:ident)*) => {
        mod $module {
            grammar_runtime::grammar! {
                pub grammar G: $class(1);
                $(pub $rule -> u32 ::= all:$next ++ $operator => { all.iter().sum() };)*
                pub atom -> u32 ::= "(" e0 ")" | "1" => { 1 };
            }
        }
    };
    ($($rules:tt)*) => {
        levels!(@ descent LL $($rules)*);
        levels!(@ shift_reduce LALR $($rules)*);
    };
}

levels! {
    e0 "a" e1 e1 "b" e2 e2 "c" e3 e3 "d" e4 e4 "e" e5 e5 "f" e6 e6 "g" e7 e7 "h" e8 e8 "i" e9 e9 "j" e10
    e10 "k" e11 e11 "l" e12 e12 "m" e13 e13 "n" e14 e14 "o" e15 e15 "p" e16 e16 "q" e17 e17 "r" e18 e18 "s" e19
    e19 "t" e20 e20 "u" e21 e21 "v" e22 e22 "w" e23 e23 "x" e24 e24 "y" e25 e25 "z" e26 e26 "+" e27 e27 "-" e28
    e28 "*" e29 e29 "/" atom
}

#[test]
fn thirty_public_levels() {
    let deep = "(1 a ".repeat(256) + "1" + &")".repeat(256);
    assert_eq!(
        (descent::G::parse_e0(&deep).unwrap(), shift_reduce::G::parse_e0(&deep).unwrap()),
        (257, 257)
    );
    assert_eq!(
        (descent::G::parse_e27("1-1/1").unwrap(), shift_reduce::G::parse_e27("1-1/1").unwrap()),
        (3, 3)
    );
    assert!(descent::G::parse_e27("1+1").is_err() && shift_reduce::G::parse_e27("1+1").is_err());
}

everywhere! { rare_rust
    grammar() {
        same!(x) -> fn(value: x) -> x ::= x => { |value| value };
        pub s -> u8 ::= f:same!("a") n:r"[0-9]" => { #![allow(unused)] let spare = 0; f(n).parse()? };
    }

    #[test]
    fn stands_in_types_and_actions() {
        assert_eq!(G::parse_s("a 7").unwrap(), 7);
    }
}

#[test]
fn a_mutable_parameter_may_name_its_lifetime() {
    grammar! {
        grammar Log<'log>(log: &'log mut Vec<&'input str>): LL(1);
        s ::= word:r"[a-z]+" s => { log.push(word) } | ();
    }
    let mut log = Vec::new();
    Log::parse_s("a b", &mut log).unwrap();
    assert_eq!(log, ["b", "a"]);
}

#[deny(unused_variables, deprecated)]
mod lint_attributes {
    grammar_runtime::grammar! {
        #[allow(unused_variables)]
        pub grammar OnTheHeader;
        s -> u8 ::= word:"a" => { 1 };
    }

    grammar_runtime::grammar! {
        pub grammar OnRules;
        #[expect(unused_variables)]
        s -> u8 ::= word:"a" => { 1 }
            /// The second form.
                  | "b" => { 2 };
        #[allow(deprecated)]
        spare ::= "c";
    }

    #[test]
    fn cover_actions_and_warnings() {
        assert_eq!((OnTheHeader::parse_s("a").unwrap(), OnRules::parse_s("b").unwrap()), (1, 2));
    }
}

#[test]
fn a_fragment_in_a_guard_keeps_its_grouping() {
    enum Token {
        Number(u8),
    }
    macro_rules! sizes {
        ($n:ident, $big:expr) => {
            grammar_runtime::grammar! {
                grammar G;
                extern Token { BIG => Token::Number($n) if $big && $n != 9, SMALL => Token::Number(_) }
                s -> bool ::= BIG => { true } | SMALL => { false };
            }
        };
    }
    sizes!(n, n == 9 || n == 8);
    assert_eq!([8, 9].map(|n| G::parse_s([Token::Number(n)]).unwrap()), [true, false]);
}

#[test]
fn the_length_of_an_array_is_any_expression() {
    grammar_runtime::grammar! {
        grammar G;
        s -> ([u8; if cfg!(test) { 2 } else { 3 }], [u8; [1, 2].len()]) ::= "a" => { ([1; 2], [2; 2]) };
    }
    assert_eq!(G::parse_s("a").unwrap(), ([1, 1], [2, 2]));
}

#[test]
fn a_parameter_of_a_template_is_a_type_in_its_actions() {
    struct Item(usize);
    impl Item {
        fn new(length: usize) -> Item {
            Item(length)
        }
    }
    grammar_runtime::grammar! {
        grammar G;
        s -> (Vec<&'input str>, usize) ::= two!(r"[a-z]+") outer!("-");
        two!(T) -> Vec<T> ::= a:T "," b:T => { let both: Vec<T> = vec![a, b]; both };
        outer!(Item) -> usize ::= text:Item => { let item: Item = Item::new(text.len()); item.0 };
    }
    assert_eq!(G::parse_s("a,b -").unwrap(), (vec!["a", "b"], 1));
}

#[test]
fn a_parameter_may_be_copy_or_an_alias_of_a_mutable_reference() {
    type Log<'l> = &'l mut Vec<u8>;
    grammar_runtime::grammar! {
        grammar G(log: Log<'_>, step: u8);
        s ::= x x;
        x ::= "x" => { log.push(step) };
    }
    let mut log = Vec::new();
    G::parse_s("x x", &mut log, 7).unwrap();
    assert_eq!(log, [7, 7]);
}
