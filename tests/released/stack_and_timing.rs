//! `#[max_stack]`, and when actions run.

use grammar_runtime::grammar;
use std::cell::Cell;

grammar! {
    #[max_stack = 4096]
    grammar Depth: LL(1);
    depth -> usize ::= "(" inner:depth? ")" => { inner.unwrap_or(0) + 1 };
}

#[test]
fn a_small_stack_limits_no_input() {
    assert_eq!(Depth::parse_depth(&("(".repeat(200) + &")".repeat(200))).unwrap(), 200);
}

grammar! {
    grammar Prompt(pulled: &Cell<usize>);
    extern char { "1" => '1', ";" => ';' }
    lines -> Vec<usize> ::= line*;
    line -> usize ::= "1" ";" => { pulled.get() };
}

#[test]
fn a_command_is_answered_as_it_ends() {
    let pulled = Cell::new(0);
    let tokens = "1;1;1;".chars().inspect(|_| pulled.set(pulled.get() + 1));
    assert_eq!(Prompt::parse_lines(tokens, &pulled).unwrap(), [2, 4, 6]);
}
