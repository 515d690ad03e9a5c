//! Bytes to text. Every file that the command reads comes through here.

/// To be tried in place of U+FFFD. It is a letter, since undecodable bytes mostly stand for letters.
pub const OTHER_REPLACEMENT: &str = "ß";

/// The first byte that is not UTF-8, in a file that is in no other form of Unicode.
pub struct Legacy {
    line: usize,
    byte: u8,
}

impl Legacy {
    pub fn cause(&self) -> String {
        let Legacy { line, byte } = self;
        format!(
            "line {line} is not UTF-8 (byte 0x{byte:02X}): the file is in a legacy code page such as \
             Windows-1252, or is not text; save it as UTF-8"
        )
    }

    pub fn note(&self) -> String {
        format!(
            "line {} is not UTF-8: the file is in a legacy code page such as Windows-1252, but \
             only in comments or other text that is dropped",
            self.line
        )
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, and changes nothing else: a byte-order mark stays.
///
/// A legacy code page is refused and never guessed, because a wrong guess would silently change
/// what a literal matches.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    match decode_leniently(bytes)? {
        (text, None) => Ok(text),
        (_, Some(legacy)) => Err(legacy.cause()),
    }
}

/// The same, but with U+FFFD for the bytes of a legacy code page.
pub fn decode_leniently(bytes: Vec<u8>) -> Result<(String, Option<Legacy>), String> {
    let plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let wide = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        [first, 0, ..] if plain(first) && mostly_zero(&bytes, 1) => {
            utf16(&bytes, u16::from_le_bytes)
        }
        [0, first, ..] if plain(first) && mostly_zero(&bytes, 0) => {
            utf16(&bytes, u16::from_be_bytes)
        }
        _ => return Ok(utf8(bytes)),
    };
    Ok((wide?, None))
}

fn utf8(bytes: Vec<u8>) -> (String, Option<Legacy>) {
    match String::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(error) => {
            let (good, bad) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let legacy = Legacy { line: last_line(good), byte: bad[0] };
            (String::from_utf8_lossy(error.as_bytes()).into_owned(), Some(legacy))
        }
    }
}

/// A grammar as rustc reads source: without a byte-order mark, and with LF for CRLF.
pub fn as_source(text: &str) -> Result<String, String> {
    let mut text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\u{1A}', '\0']).len());
    if let Some(offset) = text.find('\0') {
        let line = last_line(&text.as_bytes()[..offset]);
        return Err(format!("line {line} holds a NUL byte, so this is not a text file"));
    }
    if !text.ends_with('\n') {
        text.push('\n');
    }
    Ok(text)
}

/// Whether every other byte tends to be zero, as in UTF-16 with no byte-order mark.
fn mostly_zero(bytes: &[u8], parity: usize) -> bool {
    let zeros = bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    bytes.len() >= 4 && zeros * 4 > bytes.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(chars, rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(
    chars: impl Iterator<Item = Option<char>>,
    left_over: &[u8],
    encoding: &str,
) -> Result<String, String> {
    let mut text = String::new();
    for c in chars.chain(left_over.first().map(|_| None)) {
        let Some(c) = c else {
            let line = last_line(text.as_bytes());
            return Err(format!("line {line} is broken {encoding}; save the file as UTF-8"));
        };
        text.push(c);
    }
    Ok(text)
}

fn last_line(bytes: &[u8]) -> usize {
    1 + bytes.iter().filter(|&&byte| byte == b'\n').count()
}
