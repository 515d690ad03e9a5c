//! Two parsers of Lua 5.4 that build the same tree as the `lua` example.

#[path = "../../../../examples/lua/ast.rs"]
pub mod ast;
pub mod hand;
pub mod lalrpop;

/// The length of a long bracket's text and closer, given how many `=` its opener has.
fn long_bracket(level: usize, rest: &[u8]) -> Option<usize> {
    let closes = |&at: &usize| {
        let closer = rest.get(at + 1..at + level + 2);
        closer.is_some_and(|c| c[level] == b']' && c[..level].iter().all(|&byte| byte == b'='))
    };
    memchr::memchr_iter(b']', rest).find(closes).map(|at| at + level + 2)
}
