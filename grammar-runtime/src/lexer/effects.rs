//! What a match can set off: taking more text, changing the mode, and opening or closing a bracket.

use super::fault::{Cause, Enclosure, Fault};
use super::stack::Stack;
use super::tables::{Extension, HAS_EFFECT, Matcher, ModeChange, State};
use super::{Lexeme, Scanner};
use crate::Span;

/// What the lexemes so far have left open.
#[derive(Clone)]
pub(super) struct Context {
    /// The start state of the present mode.
    pub start: State,
    pub modes: Stack<OpenMode>,
    /// Counted only under `indent;`.
    pub brackets: usize,
}

pub(super) struct OpenMode {
    /// The start state of the mode to go back to.
    outer: State,
    opener: Lexeme,
}

impl Context {
    #[inline]
    pub(super) fn new(start: State) -> Self {
        Context { start, modes: Stack::default(), brackets: 0 }
    }
}

impl Scanner<'_> {
    /// Reads `start..end` as a match of `matcher`.
    pub(super) fn apply(&mut self, matcher: Matcher, start: usize, mut end: usize) -> Lexeme {
        if let Some(extension) = matcher.extension {
            let opener = Span { start, end };
            match self.extend(extension, opener, matcher.kind) {
                Ok(extended) => end = extended,
                // Nothing says where such a token ends, and searching again would take too long.
                Err(cause) => return self.fail(cause, opener, start, self.input.len()),
            }
        }
        if matcher.mode_change.is_some() || matcher.brackets != 0 {
            self.undo = Some((start, self.context.clone()));
            let brackets = &mut self.context.brackets;
            *brackets = brackets.saturating_add_signed(matcher.brackets.into());
            if let Some(change) = matcher.mode_change {
                let change_mode = self.tables.change_mode.expect("the tables lack `with_modes`");
                change_mode(self, change, Lexeme { kind: matcher.kind, start, end });
            }
        }
        Lexeme { kind: matcher.kind, start, end }
    }

    /// Where the token that starts with `opener` ends.
    fn extend(&self, extension: Extension, opener: Span, kind: u16) -> Result<usize, Cause> {
        let (open, rest) = (&self.input[opener.range()], &self.input[opener.end..]);
        let more = match extension {
            Extension::Nested { closer, any_case } => {
                let nested = self.tables.nested.expect("the tables lack `with_nested`");
                nested(open, self.tables.closers.at(closer.into()).as_bytes(), any_case, rest)
            }
            Extension::Scan(index) => {
                let scan = self.tables.scans.get(usize::from(index)).ok_or(Cause::MissingScan)?;
                scan(self.text, self.input, opener.start, opener.end)
            }
        };
        let unclosed = || Cause::Unclosed(Enclosure::of(open, kind == Lexeme::SKIPPED));
        let more = more.ok_or_else(unclosed)?;
        let is_boundary = match rest.get(more) {
            Some(byte) => self.tables.is_bytes() || byte & 0xC0 != 0x80,
            None => more == rest.len(),
        };
        if is_boundary { Ok(opener.end + more) } else { Err(Cause::BadScan) }
    }

    /// The context in which `lexeme`, the last one returned, was read.
    pub(super) fn context_before(&self, lexeme: Lexeme) -> &Context {
        match &self.undo {
            Some((start, context)) if *start == lexeme.start => context,
            _ => &self.context,
        }
    }

    /// The innermost mode that is still open, as the fault that it is if the input ends here.
    #[cold]
    #[must_use]
    pub fn open_mode(&self) -> Option<Fault> {
        let opener = self.context.modes.top()?.opener;
        let (span, is_skipped) = (opener.span(), opener.kind == Lexeme::SKIPPED);
        let enclosure = Enclosure::of(&self.input[span.range()], is_skipped);
        Some(Fault::new(Cause::Unclosed(enclosure), span, self.input))
    }

    /// The lexeme at the end of the input. The parser cannot miss the closer of a mode that skipped
    /// text opened, so that is a fault here, unless a line break would have closed it.
    pub(super) fn end_of_input(&mut self) -> Lexeme {
        let (tables, end, mut unclosed) = (self.tables, self.input.len(), None);
        while let Some(mode) = self.context.modes.top()
            && mode.opener.kind == Lexeme::SKIPPED
        {
            let state = tables.step(self.context.start, b"\n", 0).0;
            let ends_with_line = tables.kind(state) == HAS_EFFECT
                && matches!(tables.accept(state).winner().mode_change, Some(ModeChange::Pop));
            if !ends_with_line {
                unclosed = Some(mode.opener.span());
            }
            change_mode(self, ModeChange::Pop, mode.opener);
        }
        match unclosed {
            Some(opener) => self.fail(Cause::Unclosed(Enclosure::Comment), opener, end, end),
            None => Lexeme { kind: Lexeme::END, start: end, end },
        }
    }
}

/// A `pop` with no mode open changes nothing: the parser will say that the token is out of place.
pub(super) fn change_mode(scanner: &mut Scanner<'_>, change: ModeChange, opener: Lexeme) {
    let context = &mut scanner.context;
    match change {
        ModeChange::Push(mode) => {
            context.modes.push(OpenMode { outer: context.start, opener });
            context.start = scanner.tables.start(mode.into());
        }
        ModeChange::Pop => {
            context.start = context.modes.top().map_or(context.start, |mode| mode.outer);
            context.modes.pop();
        }
    }
}

/// How much of `rest` it takes to close an `open` that came before it.
pub(super) fn nested(open: &[u8], close: &[u8], any_case: bool, rest: &[u8]) -> Option<usize> {
    let (mut depth, mut position) = (1_usize, 0);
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
