//! Reads records such as `point { x = 1.5, name = "a" }` from a stream of any length.

use std::io::BufRead;

/// The longest record or line that is held, in bytes.
const LONGEST: usize = 1 << 16;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Number(f64),
    Text(&'a [u8]),
    Flag(bool),
}

#[derive(Debug, PartialEq)]
pub struct Record<'a> {
    pub kind: &'a [u8],
    pub fields: Vec<(&'a [u8], Value<'a>)>,
}

grammar_runtime::grammar! {
    // A chunk can end inside a character, so the input is bytes.
    #[bytes]
    grammar Records: LL(1);

    skip r"[ \t\r]+|#.*";
    #[label = "a name"]
    token NAME = r"[a-z_]+";
    #[label = "a number"]
    token NUMBER = r"-?[0-9]+(\.[0-9]+)?";
    #[label = "a text"]
    token TEXT = r#""[^"\n]*""#;

    // Each entry ends in a token that nothing can lengthen. Otherwise a cut could end it too early.
    #[prefix]
    pub entry -> Option<Record<'input>>
        ::= kind:NAME "{" breaks fields:(field breaks) **? ("," breaks) "}" => { Some(Record { kind, fields }) }
          | "\n" => { None };
    breaks ::= "\n"*;

    field -> (&'input [u8], Value<'input>) ::= NAME "=" value;
    value -> Value<'input>
        ::= digits:NUMBER => { Value::Number(str::from_utf8(digits)?.parse()?) }
          | quoted:TEXT => { Value::Text(&quoted[1..quoted.len() - 1]) }
          | word:("true" | "false") => { Value::Flag(word == b"true") };
}

/// Calls `each` on every record of `input`. An error starts with its line.
pub fn read(mut input: impl BufRead, mut each: impl FnMut(Record)) -> Result<(), String> {
    let (mut held, mut line) = (Vec::new(), 1);
    loop {
        let chunk = input.fill_buf().map_err(|error| format!("{line}: {error}"))?;
        let (length, is_last) = (chunk.len().min(LONGEST + 1 - held.len()), chunk.is_empty());
        // The last line gets a break, in case it has none.
        held.extend(if is_last { b"\n" } else { &chunk[..length] });
        input.consume(length);

        let mut rest = &held[..];
        loop {
            match Records::prefix_entry(rest) {
                Ok((entry, end)) => {
                    if let Some(record) = entry {
                        each(record);
                    }
                    line += count_lines(&rest[..end]);
                    rest = &rest[end..];
                }
                // Until its line is whole, the token at fault may be only the start of a good one.
                Err(error) if count_lines(&rest[error.span().start..]) == 0 && !is_last => break,
                Err(_) if rest.is_empty() => return Ok(()),
                Err(error) => {
                    let expected = Vec::from_iter(error.expected()).join(" or ");
                    return Err(format!("{}: expected {expected}", line + error.line() - 1));
                }
            }
        }
        if rest.len() > LONGEST {
            return Err(format!("{line}: this record or line has more than {LONGEST} bytes"));
        }
        held.drain(..held.len() - rest.len());
    }
}

fn count_lines(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
}
