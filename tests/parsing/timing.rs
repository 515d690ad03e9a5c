//! An action runs as soon as the parser can know that its alternative has ended.

use std::cell::Cell;

everywhere! { commands
    grammar(pulled: &Cell<usize>) {
        extern char { "a" => 'a', "b" => 'b', ";" => ';', "(" => '(', ")" => ')' }
        pub all -> Vec<usize> ::= command*;
        command -> usize
            ::= "a" ";" => { pulled.get() }
              | "b" ";"* => { pulled.get() }
              | "(" command ")";
    }

    /// How many tokens had been pulled when each action ran.
    fn pulled_by_actions(text: &str) -> Vec<usize> {
        let pulled = Cell::new(0);
        G::parse_all(text.chars().inspect(|_| pulled.set(pulled.get() + 1)), &pulled).unwrap()
    }

    #[test]
    fn that_cannot_go_on_need_no_lookahead() {
        assert_eq!(pulled_by_actions("a;(a;)a;"), [2, 5, 8]);
    }

    #[test]
    fn that_could_go_on_need_one_token() {
        assert_eq!(pulled_by_actions("(b;;)a;"), [5, 7]);
    }

    #[test]
    fn keep_step_where_descent_hands_over() {
        let text = "(".repeat(250) + "a;" + &")".repeat(250) + "a;";
        assert_eq!(pulled_by_actions(&text), [252, 504]);
    }
}

back_ends! { a_guard [descent descent3 predictive coded shift_reduce]
    grammar(type_name: &Cell<&'input str>) {
        extern &'input str {
            "typedef" => "typedef", "*" => "*", ";" => ";",
            TYPE => word if word == type_name.get(),
            NAME(word: &'input str) => word,
        }
        pub unit -> Vec<&'static str> ::= statement*;
        statement -> &'static str
            ::= "typedef" name:NAME ";" => { type_name.set(name); "typedef" }
              | TYPE "*" NAME ";" => { "declaration" }
              | NAME "*" NAME ";" => { "product" };
    }

    #[test]
    fn sees_what_the_last_action_did() {
        let words = "T * x ; typedef T ; T * x ;".split(' ').map(|word| (word, 0..0));
        assert_eq!(G::parse_unit(words, &Cell::new("")).unwrap(), ["product", "typedef", "declaration"]);
    }
}

back_ends! { far_lookahead [descent3]
    grammar(pulled: &Cell<usize>) {
        extern char { "a" => 'a', "b" => 'b', ";" => ';' }
        pub all -> Vec<usize> ::= command*;
        command -> usize ::= "a" "a" ";" => { pulled.get() } | "a" "a" "b" ";" => { pulled.get() } | ";" => { pulled.get() };
    }

    #[test]
    fn pulls_only_what_each_choice_needs() {
        let pulled = Cell::new(0);
        let tokens = ";aa;;aab;".chars().inspect(|_| pulled.set(pulled.get() + 1));
        assert_eq!(G::parse_all(tokens, &pulled).unwrap(), [1, 4, 5, 9]);
    }
}
