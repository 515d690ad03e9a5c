//! Tables as the runtime reads them. Each is one byte string: a row of sections, each of which is
//! its length in bytes (32 bits) and then little-endian numbers or UTF-8 text. What the sections
//! mean is written down beside the runtime type that reads them.

mod lexer;
mod ll;
mod lr;
mod parser;
mod sparse;

pub use lexer::lexer;
pub(crate) use lexer::lexer_cells;
pub use parser::{event, parser};

/// Writes a table, one section after another.
#[derive(Default)]
pub struct Writer(Vec<u8>);

impl Writer {
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(&(bytes.len() as u32).to_le_bytes());
        self.0.extend_from_slice(bytes);
    }

    pub fn u16s(&mut self, numbers: &[u16]) {
        self.bytes(&numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>());
    }

    pub fn u32s(&mut self, numbers: &[u32]) {
        self.bytes(&numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>());
    }

    /// Two sections: where each string ends, and all of their text.
    pub fn strings(&mut self, strings: impl IntoIterator<Item = impl AsRef<str>>) {
        let (mut ends, mut text) = (Vec::new(), String::new());
        for string in strings {
            text += string.as_ref();
            ends.push(text.len() as u32);
        }
        self.u32s(&ends);
        self.bytes(text.as_bytes());
    }

    pub fn finish(self) -> Vec<u8> {
        self.0
    }
}
