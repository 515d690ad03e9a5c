//! What a feature costs on input that does not use it, and what `extern` tokens cost.

use crate::Settings;
use crate::table::{self, row, time};
use peer_variants::{Parse, lalr, ll};

const HAND: Parse = |text| peer_hand::json::parse(text).ok();

pub fn report(settings: &Settings) {
    for (class, features) in [("LL(1)", ll::FEATURES), ("LALR(1)", lalr::FEATURES)] {
        let names = features.map(|(feature, _)| format!("{class}, {feature}"));
        let mut parsers = vec![("hand", HAND)];
        parsers.extend(names.iter().zip(features).map(|(name, (_, parse))| (name.as_str(), parse)));
        compare(settings, &parsers);
        println!();
    }
    let by_hand: Parse = |text| peer_logos_rd::json::parse(text).ok();
    compare(
        settings,
        &[("logos-rd", by_hand), ("LL(1), logos", ll::LOGOS), ("LALR(1), logos", lalr::LOGOS)],
    );
}

/// Checks that `parsers` give the same values, and times them.
pub fn compare(settings: &Settings, parsers: &[(&str, Parse)]) {
    for (name, parse) in parsers {
        for (file, text) in &settings.json {
            assert!(parse(text) == Some(HAND(text).unwrap()), "{name} differs on {file}");
        }
    }
    let rows = parsers
        .iter()
        .map(|&(name, parse)| row(name, move |column| time(|| parse(&settings.json[column].1))));
    table::print(&settings.json_columns(), &rows.collect::<Vec<_>>(), settings.rounds);
}
