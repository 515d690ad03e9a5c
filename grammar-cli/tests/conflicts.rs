//! The conflicts that real yacc grammars accept with `%expect`, explained.

use grammar_cli::import::{Choices, yacc};
use grammar_core::explain::{self, Likeness};
use grammar_core::front;
use grammar_core::parser::Parser;

/// The likeness of the example of each cause that is shown. There must be one for each.
fn examples(name: &str) -> Vec<Likeness> {
    let path = format!("{}/../../shared/data/grammars/{name}.y", env!("CARGO_MANIFEST_DIR"));
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let file = yacc::import(&text, Choices::named("G")).unwrap().text;
    let body = &file[file.find("grammar! {").unwrap() + 10..file.rfind('}').unwrap()];
    let front::ParsedGrammar { grammar, source, .. } = front::read_str(body).unwrap();
    let parser = Parser::build(&grammar).unwrap();
    let causes = explain::causes(&grammar, &parser, &|place| source.line(place));
    causes.into_iter().map(|cause| cause.example.expect("an example").likeness).collect()
}

#[test]
#[ignore = "needs ../shared/data/grammars"]
fn every_cause_shown_is_proved_ambiguous() {
    // Java's four conflicts have three causes, so none is left out.
    for (name, causes) in [("java", 3), ("plan9c", 3), ("awk", 10), ("c11_jourdan", 1)] {
        assert_eq!(examples(name), vec![Likeness::Ambiguous; causes], "{name}");
    }
}
