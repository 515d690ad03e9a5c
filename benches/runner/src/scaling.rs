//! How time grows with the input.

use crate::peers::HAND_AND_OURS;
use crate::table::{measure, ratios, row, time};
use crate::{Settings, inputs};

pub fn report(settings: &Settings) {
    let (_, twitter) = &settings.json[2];
    let documents =
        &[1, 10].map(|copies| format!("[{}]", vec![twitter.as_str(); copies].join(",")));
    let expressions = &[1, 10].map(|copies| inputs::expression(copies * 1_000_000));
    let rows = HAND_AND_OURS.map(|(name, json, expr)| {
        row(name, move |column| match documents.get(column) {
            Some(text) => time(|| json(text)),
            None => time(|| expr(&expressions[column - 2])),
        })
    });
    println!("| time for ten times the input | twitter | expr |\n|---|--:|--:|");
    for ((name, _), times) in rows.iter().zip(measure(&rows, 4, settings.rounds)) {
        println!(
            "| {name} | {:.1} | {:.1} |",
            ratios(&times[1], &times[0])[1],
            ratios(&times[3], &times[2])[1]
        );
    }
}
