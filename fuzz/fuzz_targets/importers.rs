#![no_main]

use grammar_cli::import::ebnf::{self, Dialect};
use grammar_cli::import::{Choices, yacc};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for result in [
        yacc::import(text, Choices::named("G")),
        ebnf::import(text, Choices::named("G"), Dialect::Bnf),
        ebnf::import(text, Choices::named("G"), Dialect::Ebnf),
    ] {
        match result {
            Ok(imported) => {
                let (_, call) = imported.text.split_once("grammar! {").expect("a call");
                let reading =
                    grammar_core::front::read_str(call.rsplit_once('}').expect("its end").0);
                assert!(reading.is_ok(), "rustc would refuse:\n{}", imported.text);
            }
            Err(errors) => assert!(errors.into_iter().all(|error| text.get(error.range).is_some())),
        }
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
