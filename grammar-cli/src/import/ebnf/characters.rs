//! Ways to write characters: in quotes, in a class, and by their codes.

/// `c` as a pattern that is the same inside and outside a class.
pub fn class_member(c: char) -> String {
    match c {
        '\t' | '\n' | '\r' => c.escape_default().to_string(),
        ' '..='~' => regex_syntax::escape(c.encode_utf8(&mut [0; 4])),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}

/// A class such as `[^a-z]`.
pub struct Class {
    /// In the `regex` crate's syntax.
    pub pattern: String,
    /// Whether it could be nothing else, such as an option.
    pub is_sure: bool,
    pub has_escapes: bool,
}

/// What stands between the brackets at the start of `line`.
pub fn bracketed(line: &str) -> Option<&str> {
    let mut end = line.find(']')?;
    // To the W3C `[^"\]` has a backslash, but `[^\]]` can only have an escape.
    if line[..end].ends_with('\\') && !line[..end].ends_with("\\\\") {
        let rest = &line[end + 1..];
        let word = rest.split(char::is_whitespace).next().unwrap_or_default();
        if let Some(more) = word.find(']').filter(|&more| !word[..more].contains(['[', ')', '|'])) {
            end += 1 + more;
        }
    }
    Some(&line[1..end])
}

pub fn class(inner: &str) -> Class {
    let (is_negated, mut rest) = inner.strip_prefix('^').map_or((false, inner), |it| (true, it));
    let mut class = Class {
        pattern: String::from(if is_negated { "[^" } else { "[" }),
        is_sure: is_negated || rest.contains("#x") || rest.contains('\\'),
        has_escapes: false,
    };
    loop {
        if let Some(named) = ["\\d", "\\s", "\\w"].into_iter().find(|it| rest.starts_with(it)) {
            class.pattern += if named == "\\d" { "0-9" } else { named };
            (class.has_escapes, rest) = (true, &rest[2..]);
            continue;
        }
        class.has_escapes |= escape(rest).is_some();
        let Some(low) = member(&mut rest) else { break };
        class.pattern += &class_member(low);
        let mut after = rest.strip_prefix('-').unwrap_or("");
        if let Some(high) = member(&mut after).filter(|&high| low < high) {
            let is_all_ranges = inner.len().is_multiple_of(3);
            class.is_sure |= low.is_alphanumeric() && high.is_alphanumeric() && is_all_ranges
                || matches!((low, high), ('a', 'z' | 'f') | ('A', 'Z' | 'F') | ('0' | '1', '9'));
            class.pattern += &format!("-{}", class_member(high));
            rest = after;
        }
    }
    class.pattern.push(']');
    class
}

/// Takes one character from the front of `rest`.
fn member(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    let (c, len) = code(rest).or_else(|| escape(rest)).unwrap_or((first, first.len_utf8()));
    *rest = &rest[len..];
    Some(c)
}

/// `\n`, `\xE0` or `\u00E0`, with its length.
fn escape(rest: &str) -> Option<(char, usize)> {
    let hex = |start: usize, len: usize| {
        let digits = rest.get(start..start + len).filter(|it| !it.starts_with('+'))?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    Some(match rest.strip_prefix('\\')?.chars().next()? {
        'n' => ('\n', 2),
        'r' => ('\r', 2),
        't' => ('\t', 2),
        'f' => ('\x0C', 2),
        '0' => ('\0', 2),
        c @ ('\\' | '[' | ']' | '-') => (c, 2),
        'x' | 'u' if rest[2..].starts_with('{') => {
            let len = rest[3..].find('}')?;
            (hex(3, len)?, len + 4)
        }
        'x' => (hex(2, 2)?, 4),
        'u' => (hex(2, 4)?, 6),
        'U' => (hex(2, 8)?, 10),
        _ => return None,
    })
}

/// The W3C's `#x20`, with its length.
pub fn code(rest: &str) -> Option<(char, usize)> {
    let digits = rest.strip_prefix("#x")?;
    let len = digits.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(digits.len());
    Some((char::from_u32(u32::from_str_radix(&digits[..len], 16).ok()?)?, len + 2))
}

pub const QUOTES: [char; 8] = ['"', '\'', '“', '”', '„', '‘', '’', '`'];

/// The text in the quotes at the start of `line`, and its length with them.
///
/// These notations have no escapes, so `'\'` is a backslash; but people do write `"\n"` and `"\""`.
pub fn quoted(line: &str) -> Option<(String, usize)> {
    let open = line.chars().next().filter(|c| QUOTES.contains(c))?;
    let closers: &[char] = match open {
        '“' | '”' | '„' => &['”', '“', '"'],
        '‘' | '’' => &['’', '‘', '\''],
        '`' => &['`', '´', '\''],
        _ => &[open],
    };
    let inner = &line[open.len_utf8()..];
    let closes_at = |index| inner.chars().nth(index).is_some_and(|c| closers.contains(&c));
    // `'''` and `'\''` are a quote.
    let is_escaped_quote = inner.starts_with('\\') && closes_at(1) && closes_at(2);
    let skipped = if is_escaped_quote { 2 } else { usize::from(closes_at(0) && closes_at(1)) };
    let (len, close) = inner.char_indices().skip(skipped).find(|(_, c)| closers.contains(c))?;
    let text = &inner[usize::from(is_escaped_quote)..len];
    let is_escape = |pair: &[u8]| matches!(pair, [b'\\', b'n' | b'r' | b't']);
    let text = match text.as_bytes().chunks(2).all(is_escape) {
        true => text.replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t"),
        false => text.to_owned(),
    };
    Some((text, open.len_utf8() + len + close.len_utf8()))
}
