//! The `toml` example.

#[path = "../../examples/toml/document.rs"]
mod document;
#[path = "../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../examples/toml/scalars.rs"]
mod scalars;

use document::{Table, Value};
use serde_json::{Value as Json, json};
use std::path::{Path, PathBuf};

fn table_as_json(table: &Table) -> Json {
    Json::Object(table.entries.iter().map(|(name, it)| (name.to_string(), as_json(it))).collect())
}

/// The form of the suite's `.json` files.
fn as_json(value: &Value) -> Json {
    let (kind, text) = match value {
        Value::Table(table) => return table_as_json(table),
        Value::Tables(tables) => return tables.iter().map(table_as_json).collect(),
        Value::Array(items) => return items.iter().map(as_json).collect(),
        Value::String(text) => ("string", text.to_string()),
        Value::Integer(number) => ("integer", number.to_string()),
        Value::Float(number) => ("float", number.to_string()),
        Value::Boolean(truth) => ("bool", truth.to_string()),
        Value::Datetime(it) if it.offset.is_some() => ("datetime", it.to_string()),
        Value::Datetime(it) if it.date.is_none() => ("time-local", it.to_string()),
        Value::Datetime(it) if it.time.is_none() => ("date-local", it.to_string()),
        Value::Datetime(it) => ("datetime-local", it.to_string()),
    };
    json!({ "type": kind, "value": text })
}

/// The suite spells some floats and times in more than one way.
fn respell(json: &mut Json) {
    if let (Some(kind), Some(text)) = (json["type"].as_str(), json["value"].as_str()) {
        let text = match (kind, text.split_once('.')) {
            ("float", _) => text.parse::<f64>().unwrap().to_string(),
            ("datetime" | "datetime-local" | "time-local", Some((whole, rest))) => {
                let offset = rest.trim_start_matches(|c: char| c.is_ascii_digit());
                let fraction = rest[..rest.len() - offset.len()].trim_end_matches('0');
                format!("{whole}.{fraction}").trim_end_matches('.').to_owned() + offset
            }
            _ => text.to_owned(),
        };
        json["value"] = text.into();
    } else if let Json::Object(entries) = json {
        entries.values_mut().for_each(respell);
    } else if let Json::Array(items) = json {
        items.iter_mut().for_each(respell);
    }
}

fn suite(folder: &str) -> Vec<PathBuf> {
    crate::files(&Path::new("../shared/data/toml-test").join(folder), "toml")
}

#[test]
#[ignore = "needs ../shared/data/toml-test"]
fn gives_the_value_of_each_valid_file_of_the_suite() {
    let files = suite("valid");
    for path in &files {
        let text = std::fs::read_to_string(path).unwrap();
        let table = grammar::parse(&text).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        let expected = std::fs::read(path.with_extension("json")).unwrap();
        let mut expected: Json = serde_json::from_slice(&expected).unwrap();
        respell(&mut expected);
        assert_eq!(table_as_json(&table), expected, "{path:?}");
    }
    assert_eq!(files.len(), 210);
}

#[test]
#[ignore = "needs ../shared/data/toml-test"]
fn refuses_each_invalid_file_of_the_suite() {
    let files = suite("invalid");
    let is_taken = |path: &&PathBuf| {
        str::from_utf8(&std::fs::read(path).unwrap()).is_ok_and(|text| grammar::parse(text).is_ok())
    };
    assert_eq!(files.iter().filter(is_taken).collect::<Vec<_>>(), [""; 0].map(Path::new));
    assert_eq!(files.len(), 499);
}

#[test]
fn a_key_can_look_like_a_value() {
    let table = grammar::parse("1.5 = 1.5\ntrue.2024-01-01 = [[true]]").unwrap();
    let json = table_as_json(&table);
    assert_eq!(json["1"]["5"], json!({ "type": "float", "value": "1.5" }));
    assert_eq!(json["true"]["2024-01-01"], json!([[{ "type": "bool", "value": "true" }]]));
}

#[test]
fn mistakes_are_found_where_they_stand() {
    for (text, message) in [
        ("a = 1\n[a.b]", "2:1: `a` is already defined"),
        ("a = 2023-02-29", "1:5: there is no day 29"),
        ("a =\n1", "1:4: expected a value, found a line break"),
        (&format!("{}a = 1", "a.".repeat(100_000)), "1:1: a key can have at most 32 parts"),
    ] {
        assert_eq!(grammar::parse(text).unwrap_err().to_string(), message);
    }
}
