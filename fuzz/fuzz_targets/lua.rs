#![no_main]

#[allow(dead_code)]
#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;

use grammar::Lua;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    grammar_fuzz::compare(
        text,
        Lua::parse_chunk(text),
        Lua::recover_chunk(text),
        Lua::tree_chunk(text),
    );
});
