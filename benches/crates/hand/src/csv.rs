//! RFC 4180. Quoted fields keep their quotes.

use memchr::{memchr, memchr3};

pub fn parse(src: &str) -> Result<Vec<Vec<&str>>, String> {
    let (bytes, mut at) = (src.as_bytes(), 0);
    let (mut records, mut fields) = (Vec::new(), Vec::new());
    let error = |at| format!("syntax error at byte {at}");
    while at < bytes.len() || !fields.is_empty() {
        let start = at;
        if bytes.get(at) == Some(&b'"') {
            while bytes.get(at) == Some(&b'"') {
                at += 2 + memchr(b'"', &bytes[at + 1..]).ok_or_else(|| error(start))?;
            }
        } else {
            at += memchr3(b',', b'\n', b'\r', &bytes[at..]).ok_or_else(|| error(start))?;
        }
        fields.push(&src[start..at]);
        at += match bytes[at..] {
            [b',', ..] => 1,
            [b'\n', ..] | [b'\r', b'\n', ..] => {
                records.push(std::mem::take(&mut fields));
                1 + usize::from(bytes[at] == b'\r')
            }
            _ => return Err(error(at)),
        };
    }
    Ok(records)
}
