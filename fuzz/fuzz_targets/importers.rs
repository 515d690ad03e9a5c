#![no_main]

use grammar_cli::import::ebnf::{self, Dialect};
use grammar_cli::import::yacc;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for result in [
        yacc::import(text, "G"),
        ebnf::import(text, "G", Dialect::Bnf),
        ebnf::import(text, "G", Dialect::Ebnf),
    ] {
        match result {
            Ok(imported) => {
                let (_, call) = imported.text.split_once("grammar! {").expect("a call");
                let reading =
                    grammar_core::front::read_str(call.rsplit_once('}').expect("its end").0);
                assert!(reading.is_ok(), "rustc would refuse:\n{}", imported.text);
            }
            Err(error) => assert!(text.get(error.range).is_some()),
        }
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
