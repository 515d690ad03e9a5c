//! Brackets in a file that quotes nothing, where each could be notation or a terminal.

use super::scan::Lexeme;

/// How many lexemes ahead to look for the partner of a bracket.
const MAX_GROUP: usize = 1000;

/// What stands between a bracket and its partner.
pub struct Contents {
    /// In lexemes.
    pub len: usize,
    /// Whether it has alternatives of its own, none of them empty.
    pub is_choice: bool,
    /// Whether it or any group inside it has.
    pub holds_choice: bool,
}

pub fn closer(open: char) -> Option<char> {
    [')', ']', '}'].get("([{".find(open)?).copied()
}

/// `rest` follows the bracket `open`.
pub fn contents(open: char, rest: &[Lexeme]) -> Option<Contents> {
    let close = closer(open)?;
    let (mut depth, mut is_choice, mut holds_choice) = (0, false, false);
    for (index, lexeme) in rest.iter().enumerate().take(MAX_GROUP) {
        if lexeme.is_bar() {
            // In `( | )` and `[ | ] | { | }` the brackets are the alternatives.
            let is_after_open = index == 0 || rest[index - 1].mark().and_then(closer).is_some();
            let is_before_close = rest.get(index + 1)?.mark().is_some_and(|it| ")]}".contains(it));
            if is_after_open || is_before_close {
                return None;
            }
            (is_choice, holds_choice) = (is_choice || depth == 0, true);
        }
        match lexeme.mark() {
            Some('(' | '[' | '{') => depth += 1,
            Some(')' | ']' | '}') if depth > 0 => depth -= 1,
            Some(mark @ (')' | ']' | '}')) => {
                let is_pair = mark == close && index > 0;
                return is_pair.then_some(Contents { len: index, is_choice, holds_choice });
            }
            _ => {}
        }
    }
    None
}

/// Whether some `[ ]` or `{ }` has a bar inside. As terminals, the two would be in different alternatives.
pub fn encloses_choice(body: &[Lexeme]) -> bool {
    body.iter().enumerate().any(|(index, lexeme)| {
        let open = lexeme.mark().filter(|mark| matches!(mark, '[' | '{'));
        open.and_then(|open| contents(open, &body[index + 1..])).is_some_and(|it| it.holds_choice)
    })
}
