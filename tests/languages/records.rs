//! The `records` example.

#[path = "../../examples/records/reader.rs"]
mod reader;

use std::io::{self, BufReader, Read};

const SAMPLE: &str = include_str!("../../examples/data/sample.records");

fn read(input: impl Read, chunk: usize) -> (Vec<String>, Result<(), String>) {
    let mut records = Vec::new();
    let each = |record: reader::Record| records.push(format!("{record:?}"));
    let result = reader::read(BufReader::with_capacity(chunk, input), each);
    (records, result)
}

#[test]
fn no_cut_changes_the_records_or_the_error() {
    for (ending, result) in [
        ("# no line break", Ok(())),
        ("a { b = truth }\n", Err("7: expected a number or a text or `true` or `false`")),
        ("a { b = \"c }\n", Err("7: expected a number or a text or `true` or `false`")),
        ("a { b = 1.x }\n", Err("7: expected `,` or `}` or `\\n`")),
        ("a {\nb = 1", Err("9: expected `,` or `}` or `\\n`")),
    ] {
        let text = format!("{SAMPLE}{ending}");
        let whole = read(text.as_bytes(), text.len());
        assert_eq!((whole.0.len(), whole.1.clone()), (3, result.map_err(str::to_owned)));
        for cut in 1..text.len() {
            let (first, second) = text.as_bytes().split_at(cut);
            assert_eq!(read(first.chain(second), text.len()), whole, "cut at {cut}");
            assert_eq!(read(text.as_bytes(), cut), whole, "chunks of {cut}");
        }
    }
}

#[test]
fn an_endless_record_is_refused() {
    let (records, result) = read("a {} b { c = \"".as_bytes().chain(io::repeat(b'x')), 8192);
    assert_eq!(records.len(), 1);
    assert_eq!(result.unwrap_err(), "1: this record or line has more than 65536 bytes");
}

#[test]
fn a_stream_may_be_far_longer_than_what_is_held() {
    let text = SAMPLE.repeat(5_000) + &"\n".repeat(100_000);
    let (records, result) = read(text.as_bytes(), 1 << 20);
    assert_eq!((records.len(), result), (15_000, Ok(())));
}
