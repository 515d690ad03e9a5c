//! Finds out why no token matches, and how far the bad text goes, so that one mistake gives one
//! error. The bad text covers all that was read to find its end, which keeps lexing linear.

use super::{Lexeme, Lexer};
use crate::error::{Cause, Enclosure, Fault, is_quote};
use crate::text::Span;
use grammar_tables::lexer::{DEAD, NO_MATCH, State};

/// How far the automaton got with a token.
struct Attempt {
    start: usize,
    stop: usize,
    /// Present if it got inside a string or a comment.
    body: Option<Body>,
}

#[derive(Clone, Copy)]
struct Body {
    enclosure: Enclosure,
    opener: Span,
    /// The last state that was plainly inside, and where: an escape starts there.
    state: State,
    at: usize,
}

impl Lexer<'_> {
    /// The bad text at `start`, where nothing matches.
    #[cold]
    pub(super) fn invalid(&mut self, start: usize) -> Lexeme {
        if self.is_line_end(start)
            && let Some(opener) = self.close_string_at_line_end(start)
        {
            return self.fail(Cause::LineEndsInMode, opener, start, start);
        }
        let attempt = self.attempt(start);
        let (cause, at, end) = match attempt.body {
            Some(body) => self.broken_body(body, attempt.stop),
            None if attempt.stop > start && is_quote(self.input[start]) => {
                self.broken_quote(&attempt)
            }
            None if attempt.stop == self.input.len() => {
                (Cause::Unfinished, Span { start, end: attempt.stop }, attempt.stop)
            }
            None => {
                let end = self.end_of_junk(&attempt);
                (Cause::NoToken, Span { start, end }, end)
            }
        };
        self.fail(cause, at, start, end)
    }

    /// The first string or comment so far that was never closed and so was read as shorter tokens,
    /// as `/* …` is where `/` is a token. A syntax error at or soon after it is likely its fault.
    #[cold]
    #[must_use]
    pub fn unclosed(&self) -> Option<Fault> {
        let (Span { start, end }, is_skipped) = self.overshoots.unclosed?;
        let (enclosure, opener) = self.opening(start, end, is_skipped);
        Some(Fault::new(Cause::Unclosed(enclosure), opener, self.input))
    }

    /// A broken `"""…"""` is read as `""` and more, and the error shows only at what follows that. If
    /// the tokens at `start` and `next` are such a pair, this is what is wrong with the long string.
    #[cold]
    pub(crate) fn broken_long_string(&self, start: usize, next: usize) -> Option<Fault> {
        let &[first, second] = self.input.get(start..next)? else { return None };
        if !is_quote(first) || first != second {
            return None;
        }
        let attempt = self.attempt(start);
        let (cause, at, _) = self.broken_body(attempt.body?, attempt.stop);
        (attempt.stop > next).then(|| Fault::new(cause, at, self.input))
    }

    fn attempt(&self, start: usize) -> Attempt {
        let mut state = self.start_state();
        let mut stop = start;
        let mut body = None::<Body>;
        while stop < self.input.len() {
            // Where `"` may yet become `"""`, an escape can come before the automaton is inside.
            if body.is_none() && stop > start && self.input[stop] == b'\\' {
                let (inside, _) = self.tables.step(state, b"a", 0);
                body = self.body_at(inside, start, stop, None);
            }
            let (next, length) = self.tables.step(state, self.input, stop);
            if next == DEAD {
                break;
            }
            state = next;
            stop += length;
            body = self.body_at(state, start, stop, body).or(body);
        }
        Attempt { start, stop, body }
    }

    /// The body of the token from `start`, if `state` is plainly inside one at `at`.
    fn body_at(&self, state: State, start: usize, at: usize, so_far: Option<Body>) -> Option<Body> {
        let is_skipped = self.tables.body(state)?;
        let (enclosure, opener) = match so_far {
            Some(body) => (body.enclosure, body.opener),
            None => self.opening(start, at, is_skipped),
        };
        Some(Body { enclosure, opener, state, at })
    }

    /// What opens in `start..inside`, and its opener. With a pattern such as `"[^"]+"`, the
    /// automaton is only inside after the first character, which is no part of the opener.
    fn opening(&self, start: usize, inside: usize, is_skipped: bool) -> (Enclosure, Span) {
        let text = &self.input[start..inside];
        let length = text.iter().rposition(|&byte| is_quote(byte)).map_or(text.len(), |at| at + 1);
        (Enclosure::of(text, is_skipped), Span { start, end: start + length })
    }

    /// The cause, its place and the end of a string or comment in which the automaton stopped.
    fn broken_body(&self, body: Body, stop: usize) -> (Cause, Span, usize) {
        if stop == self.input.len() {
            return (Cause::Unclosed(body.enclosure), body.opener, stop);
        }
        let is_escape = body.at < stop && self.input[body.at] == b'\\';
        if self.is_line_end(stop) && !is_escape {
            return (Cause::UnclosedOnLine(body.enclosure), body.opener, stop);
        }
        let after = self.after_character(stop);
        let end = self.end_of_body(body.state, stop);
        if is_escape {
            // In `"\u12"`, the closing quote is no part of the escape.
            let after = if after == end && stop > body.at + 1 { stop } else { after.min(end) };
            (Cause::BadEscape(body.enclosure), Span { start: body.at, end: after }, end)
        } else {
            (Cause::BadCharacter(body.enclosure), Span { start: stop, end: after }, end)
        }
    }

    /// Reads on from `position` as if inside, passing over what does not fit, up to the closer or
    /// the end of a line that the token cannot cross.
    fn end_of_body(&self, inside: State, mut position: usize) -> usize {
        let mut state = inside;
        while position < self.input.len() && self.tables.kind(state) == NO_MATCH {
            match self.tables.step(state, self.input, position) {
                (DEAD, _) if state != inside => state = inside,
                (DEAD, _) if self.is_line_end(position) => break,
                (DEAD, length) => position += length,
                (next, length) => (state, position) = (next, position + length),
            }
        }
        position
    }

    /// Like `broken_body`, for a quoted token with narrow contents, such as a character literal.
    fn broken_quote(&self, &Attempt { start, stop, .. }: &Attempt) -> (Cause, Span, usize) {
        let what = Enclosure::String;
        let opener = Span { start, end: start + 1 };
        if stop == self.input.len() {
            return (Cause::Unclosed(what), opener, stop);
        }
        let mut line = self.input[stop..].iter().take_while(|&&byte| byte != b'\n');
        let Some(closer) = line.position(|&byte| byte == self.input[start]) else {
            return (Cause::UnclosedOnLine(what), opener, stop);
        };
        let after = self.after_character(stop);
        let end = stop + closer + 1;
        if self.input[stop - 1] == b'\\' {
            (Cause::BadEscape(what), Span { start: stop - 1, end: after }, end)
        } else {
            (Cause::BadCharacter(what), Span { start: stop, end: after }, end)
        }
    }

    /// Takes in the rest of a word, and further characters that start nothing.
    fn end_of_junk(&self, attempt: &Attempt) -> usize {
        let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        let mut end = attempt.stop.max(self.after_character(attempt.start));
        while end < self.input.len() {
            let last = self.input[end - 1];
            let next = self.input[end];
            let (state, length) = self.tables.step(self.start_state(), self.input, end);
            let is_apart = last.is_ascii_whitespace() || next.is_ascii_whitespace();
            if is_apart || (state != DEAD && !(is_word(last) && is_word(next))) {
                break;
            }
            end += length;
        }
        end
    }

    fn after_character(&self, position: usize) -> usize {
        position + self.tables.column_at(self.input, position).1
    }

    pub(super) fn is_line_end(&self, position: usize) -> bool {
        matches!(self.input[position..], [b'\n', ..] | [b'\r', b'\n', ..])
    }
}
