//! What a fork costs where the input never meets it, and how its time grows where it does.

use crate::table::{measure, ratios, row, time};
use crate::{Settings, features};
use grammar_runtime::{ErrorKind, grammar};
use peer_variants::{forked, unforked};

grammar! {
    #[max_depth = 4000]
    grammar Arrows;
    token NAME = r"[a-z]+";
    expr ::= NAME | NAME "=" expr | "(" expr ++ "," ")" | #[fork] "(" parameter ** "," ")" "=>" expr;
    parameter ::= NAME | NAME "=" expr;
}

grammar! {
    #[allow(deprecated)]
    grammar Pairs: GLR;
    e ::= e e | "a";
}

pub fn report(settings: &Settings) {
    features::compare(
        settings,
        &[
            ("no fork", |text| unforked::G::parse_file(text).ok()),
            ("a fork that is not met", |text| forked::G::parse_file(text).ok()),
        ],
    );
    let nested = |depth: usize| format!("{}a{}", "(a = ".repeat(depth), ") => a".repeat(depth));
    let open = |tokens: usize| format!("({}a) => a", "a, ".repeat(tokens / 2));
    let inputs = &[nested(20), nested(200), open(10_000), open(100_000)];
    let rows = [row("", |column| time(|| Arrows::parse_expr(&inputs[column]).unwrap()))];
    let times = &measure(&rows, inputs.len(), settings.rounds)[0];
    println!("\n| | milliseconds | beside a tenth of the input |\n|---|--:|--:|");
    for (name, column) in [("arrows nested 200 deep", 1), ("a fork open for 100,000 tokens", 3)] {
        let least = times[column].iter().copied().fold(f64::MAX, f64::min);
        println!(
            "| {name} | {:.2} | {:.1} |",
            1e3 * least,
            ratios(&times[column], &times[column - 1])[1]
        );
    }
    let (text, mut end) = ("a".repeat(1 << 20), 0);
    let seconds = time(|| {
        let error = Pairs::parse_e(&text).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooAmbiguous));
        end = error.span().end;
    });
    println!("\n`e ::= e e | \"a\"` on 1 MiB gives up at token {end}, after {seconds:.2} s.");
}
