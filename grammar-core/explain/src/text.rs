//! Small pieces of prose.

use grammar_base::model::{ConflictCounts, Grammar, TokenId};

/// rustc indents a note by 17 columns.
pub const WIDTH: usize = 74;

pub fn width(text: &str) -> usize {
    text.chars().count()
}

/// Fills lines, and starts all but the first with `indent`. Code in backticks stays on one line
/// if it fits on one.
pub fn wrap(text: &str, indent: &str) -> String {
    fill(text, indent, '`')
}

/// Lines of the notation as an indented block. A long one is broken, but not inside a literal.
pub fn block(code: &str) -> String {
    let show = |line: &str| {
        let (margin, text) = line.split_at(line.len() - line.trim_start().len());
        format!("\n    {margin}{}", fill(text, "        ", '"'))
    };
    code.lines().map(show).collect()
}

fn fill(text: &str, indent: &str, quote: char) -> String {
    let room = WIDTH - indent.len();
    let mut words: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match words.last_mut() {
            Some(last) if last.matches(quote).count() % 2 == 1 || last == "(line" => {
                *last += &format!(" {word}");
            }
            _ => words.push(word.to_owned()),
        }
    }
    let mut wrapped = String::new();
    let mut column = 0;
    for word in words.iter().flat_map(|word| word.split(|c| c == ' ' && width(word) > room)) {
        if column > 0 && column + 1 + width(word) > WIDTH {
            wrapped += &format!("\n{indent}");
            column = indent.len();
        } else if column > 0 {
            wrapped.push(' ');
            column += 1;
        }
        wrapped += word;
        column += width(word);
    }
    wrapped
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`, and for a long list `a, b, c, d and 7 more`.
pub fn list(mut parts: Vec<String>) -> String {
    if parts.len() > 5 {
        let more = parts.split_off(4).len();
        parts.push(format!("{more} more"));
    }
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

/// `text` in backticks, cut short enough for a headline.
pub fn brief(text: &str) -> String {
    if width(text) <= 32 {
        return format!("`{text}`");
    }
    format!("`{}…`", text.chars().take(30).collect::<String>())
}

/// A token as it stands in an input: a literal as its text, and any other by its name if it has one.
pub fn word(grammar: &Grammar, token: TokenId) -> &str {
    let token = &grammar.tokens[token];
    let is_plain = |c: char| !c.is_whitespace() && !c.is_control() && c != '`' && c != '•';
    token
        .literal
        .as_deref()
        .or(token.sample.as_deref())
        .filter(|text| text.chars().all(is_plain))
        .unwrap_or(&token.name)
}

/// Tokens in a sentence.
pub fn tokens(grammar: &Grammar, tokens: &[TokenId]) -> String {
    let words = tokens.iter().filter(|&&token| token != TokenId::END);
    let words = words.map(|&token| word(grammar, token)).collect::<Vec<_>>().join(" ");
    match tokens {
        [TokenId::END] => "end of input".to_owned(),
        [.., TokenId::END] => format!("a final `{words}`"),
        _ => format!("`{words}`"),
    }
}

/// A whole input in a sentence.
pub fn input(grammar: &Grammar, input: &[TokenId]) -> String {
    if input.is_empty() { "an empty input".to_owned() } else { tokens(grammar, input) }
}

/// The line under a fix that loses `lost`.
pub fn refusal(grammar: &Grammar, lost: &[TokenId]) -> String {
    let warning =
        format!("The parser then refuses {}, which the grammar allows now.", input(grammar, lost));
    format!("\n{}", wrap(&warning, ""))
}

pub fn conflicts_attribute(counts: ConflictCounts) -> String {
    let parts = [("shift_reduce", counts.shift_reduce), ("reduce_reduce", counts.reduce_reduce)];
    let parts = parts.iter().filter(|(_, count)| *count > 0);
    let parts: Vec<_> = parts.map(|(name, count)| format!("{name} = {count}")).collect();
    format!("#[conflicts({})]", parts.join(", "))
}
