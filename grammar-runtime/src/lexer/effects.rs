//! What a match can set off: taking more text, changing the mode, and opening or closing a bracket.

use super::stack::Top;
use super::{Lexeme, Lexer};
use crate::error::{Cause, Enclosure, Fault};
use crate::text::Span;
use grammar_tables::lexer::{DEAD, Extension, Matcher, ModeChange, SEE_ACCEPT, State};

/// What the lexemes so far have left open.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    pub mode: u16,
    /// The innermost `push` that has had no `pop`.
    pub open_mode: Top,
    /// Counted only under `indent;`.
    pub brackets: usize,
}

#[derive(Clone, Copy)]
pub(super) struct OpenMode {
    /// The mode to go back to.
    outer: u16,
    opener: Lexeme,
}

impl Lexer<'_> {
    #[inline(always)]
    pub fn mode(&self) -> u16 {
        self.context.mode
    }

    pub(super) fn start_state(&self) -> State {
        self.tables.start(self.context.mode)
    }

    #[inline(always)]
    pub fn count_brackets(&mut self, opened: i16) {
        self.context.brackets = self.context.brackets.saturating_add_signed(opened.into());
    }

    pub(crate) fn has_open_brackets(&self) -> bool {
        self.context.brackets > 0
    }

    /// Reads `start..end` as a match of `matcher`.
    pub(super) fn apply(&mut self, matcher: Matcher, start: usize, end: usize) -> Lexeme {
        let mut lexeme = Lexeme { kind: matcher.kind, start, end };
        if matcher.extension != Extension::None {
            let extend = self.tables.extend.expect("the tables lack `with_extensions`");
            match extend(self, matcher, lexeme.span()) {
                Ok(extended) => lexeme.end = extended,
                // Nothing says where such a token ends, and searching again would take too long.
                Err(cause) => return self.fail(cause, lexeme.span(), start, self.input.len()),
            }
        }
        if matcher.mode_change != ModeChange::None || matcher.brackets != 0 {
            self.last_change = Some((start, self.context));
            self.count_brackets(matcher.brackets);
            match matcher.mode_change {
                ModeChange::None => {}
                ModeChange::Push => self.push_mode(matcher.mode, lexeme),
                ModeChange::Pop => self.pop_mode(),
                ModeChange::Switch => self.context.mode = matcher.mode,
            }
        }
        lexeme
    }

    fn push_mode(&mut self, mode: u16, opener: Lexeme) {
        let open = OpenMode { outer: self.context.mode, opener };
        self.context.open_mode = self.modes.push(self.context.open_mode, open);
        self.context.mode = mode;
    }

    /// With no mode open it changes nothing: the parser will say that the token is out of place.
    fn pop_mode(&mut self) {
        if let Some((open, below)) = self.modes.split(self.context.open_mode) {
            self.context.mode = open.outer;
            self.context.open_mode = below;
        }
    }

    /// Leaves the innermost string that has a mode, if neither it nor a mode inside it can read the
    /// line break at `at`. Otherwise all later lines would be read as its text. Gives its opener.
    pub(super) fn close_string_at_line_end(&mut self, at: usize) -> Option<Span> {
        let mut context = self.context;
        while let Some((open, below)) = self.modes.split(context.open_mode)
            && self.tables.step(self.tables.start(context.mode), self.input, at).0 == DEAD
        {
            context.mode = open.outer;
            context.open_mode = below;
            let opener = open.opener.span();
            if Enclosure::of(&self.input[opener.range()], false) == Enclosure::String {
                self.last_change = Some((at, self.context));
                self.context = context;
                return Some(opener);
            }
        }
        None
    }

    /// The name of the mode in which `lexeme`, the last one returned, was read, if there are several.
    pub(crate) fn mode_name(&self, lexeme: Lexeme) -> Option<&str> {
        self.tables.mode_name(self.context_before(lexeme).mode)
    }

    /// The context in which `lexeme`, the last one returned, was read.
    pub(super) fn context_before(&self, lexeme: Lexeme) -> Context {
        match self.last_change {
            Some((start, context)) if start == lexeme.start => context,
            _ => self.context,
        }
    }

    /// The innermost mode that is still open, as the fault that it is if the input ends here.
    #[cold]
    #[must_use]
    pub fn open_mode(&self) -> Option<Fault> {
        let opener = self.modes.split(self.context.open_mode)?.0.opener;
        let span = opener.span();
        let is_skipped = opener.kind == Lexeme::SKIPPED;
        let enclosure = Enclosure::of(&self.input[span.range()], is_skipped);
        Some(Fault::new(Cause::Unclosed(enclosure), span, self.input))
    }

    /// The lexeme at the end of the input. The parser cannot miss the closer of a mode that skipped
    /// text opened, so that is a fault here, unless a line break would have closed it.
    pub(super) fn end_of_input(&mut self) -> Lexeme {
        let tables = self.tables;
        let end = self.input.len();
        let mut unclosed = None;
        while let Some((mode, _)) = self.modes.split(self.context.open_mode)
            && mode.opener.kind == Lexeme::SKIPPED
        {
            let state = tables.step(self.start_state(), b"\n", 0).0;
            let ends_with_line = tables.kind(state) == SEE_ACCEPT
                && tables.winner(tables.accept(state)).mode_change == ModeChange::Pop;
            if !ends_with_line {
                unclosed = Some(mode.opener.span());
            }
            self.pop_mode();
        }
        match unclosed {
            Some(opener) => self.fail(Cause::Unclosed(Enclosure::Comment), opener, end, end),
            None => Lexeme { kind: Lexeme::END, start: end, end },
        }
    }
}

/// Where the token ends that starts with `opener`, a match of a `nested` or `scan` matcher.
pub(super) fn extend(lexer: &Lexer<'_>, matcher: Matcher, opener: Span) -> Result<usize, Cause> {
    let tables = lexer.tables;
    let index = usize::from(matcher.extension_index);
    let open = &lexer.input[opener.range()];
    let rest = &lexer.input[opener.end..];
    let more = if matcher.extension == Extension::Scan {
        let scan = tables.scans.get(index).ok_or(Cause::MissingScan)?;
        scan(lexer.text, lexer.input, opener.start, opener.end)
    } else {
        let any_case = matcher.extension == Extension::NestedInAnyCase;
        nested(open, tables.closer(index).as_bytes(), any_case, rest)
    };
    let Some(more) = more else {
        return Err(Cause::Unclosed(Enclosure::of(open, matcher.kind == Lexeme::SKIPPED)));
    };
    let is_boundary = match rest.get(more) {
        Some(byte) => tables.header().is_bytes || byte & 0xC0 != 0x80,
        None => more == rest.len(),
    };
    if is_boundary { Ok(opener.end + more) } else { Err(Cause::BadScan) }
}

/// How much of `rest` it takes to close an `open` that came before it.
fn nested(open: &[u8], close: &[u8], any_case: bool, rest: &[u8]) -> Option<usize> {
    let mut depth = 1_usize;
    let mut position = 0;
    let is_at = |text: &[u8], position: usize| {
        let found = rest[position..].get(..text.len());
        found.is_some_and(|found| found.eq_ignore_ascii_case(text) && (any_case || found == text))
    };
    while depth > 0 {
        if position == rest.len() {
            return None;
        }
        (depth, position) = if is_at(close, position) {
            (depth - 1, position + close.len())
        } else if is_at(open, position) {
            (depth + 1, position + open.len())
        } else {
            (depth, position + 1)
        };
    }
    Some(position)
}
