//! `indent;`: supplies `NEWLINE`, `INDENT` and `DEDENT`.
//!
//! Indentation is compared as text, never by a width of tabs: a deeper line starts with the
//! indentation of the line that it is under. `NEWLINE` is the line break after a line's last token,
//! `DEDENT` is empty and follows it at once, and `INDENT` is the indentation itself. What the end of
//! the input supplies is empty and stands there.
//!
//! Inside brackets each of the three has a second reading, which is to leave it out.

use super::readings::Ambiguous;
use super::stack::Top;
use super::{Lexeme, Lexer};
use crate::error::Cause;
use crate::text::{BYTE_ORDER_MARK, Span};
use grammar_tables::lexer::Header;

const FORM_FEED: u8 = 0x0C;

#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    phase: Phase,
    /// The innermost open block.
    pub block: Top,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    /// At the start of the input, or just after `NEWLINE`.
    #[default]
    BetweenLines,
    /// Before the next line with a token, which has this indentation.
    Before(Span),
    InLine,
    /// No token is left.
    Finishing,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    indentation: Span,
    /// A wrong indentation that was reported in this block, and now counts as its own.
    excused: Option<Span>,
}

pub(super) fn next(lexer: &mut Lexer<'_>) -> Lexeme {
    match lexer.layout.phase {
        Phase::BetweenLines => {
            lexer.layout.phase = lexer.next_indentation().map_or(Phase::Finishing, Phase::Before);
            next(lexer)
        }
        Phase::Before(indentation) if lexer.context.brackets > 0 => {
            lexer.before_line_in_brackets(indentation)
        }
        Phase::Before(indentation) => lexer.before_line(indentation),
        Phase::InLine => lexer.in_line(),
        Phase::Finishing => lexer.finish(),
    }
}

impl Lexer<'_> {
    /// The indentation of the next line that has a token.
    fn next_indentation(&mut self) -> Option<Span> {
        let position = self.position;
        let context = self.context;
        let mut start = position;
        let found = loop {
            let lexeme = self.advance_over_blanks();
            if lexeme.kind != Lexeme::SKIPPED {
                break lexeme;
            }
            if let Some(line) = self.line_after(lexeme) {
                start = line;
            } else if &self.input[..lexeme.end] == BYTE_ORDER_MARK {
                start = lexeme.end;
            }
        };
        self.position = position;
        self.context = context;
        self.ambiguous = None;
        // As in Python, a form feed among the leading blanks makes the indentation start anew.
        let leading = self.input[start..found.start.max(start)]
            .iter()
            .take_while(|byte| matches!(**byte, b' ' | b'\t' | FORM_FEED));
        start += leading
            .enumerate()
            .filter(|(_, byte)| **byte == FORM_FEED)
            .last()
            .map_or(0, |(index, _)| index + 1);
        let blanks = self.input[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        (found.kind != Lexeme::END).then(|| Span { start, end: start + blanks.count() })
    }

    /// Here the parser may do without `INDENT` or `DEDENT`, and no indentation is wrong.
    fn before_line_in_brackets(&mut self, indentation: Span) -> Lexeme {
        let Header { indent, dedent, .. } = self.tables.header();
        let block = self.layout.block;
        // A block that is popped now may be wanted again.
        self.blocks.keep(block);
        let token = self.before_line(indentation);
        let in_line = Layout { phase: Phase::InLine, block };
        if token.kind == indent || token.kind == dedent {
            self.ambiguous =
                Some(Ambiguous::Layout { token, layout: in_line, resume: indentation.end });
        } else if token.kind == Lexeme::INVALID && token.end == indentation.end {
            self.layout = in_line;
            return Lexeme { kind: Lexeme::SKIPPED, ..token };
        }
        token
    }

    fn before_line(&mut self, indentation: Span) -> Lexeme {
        let Header { indent, dedent, .. } = self.tables.header();
        let text = |span: Span| &self.input[span.range()];
        let (block, below) = self.blocks.split(self.layout.block).unwrap_or_default();
        let (outer, _) = self.blocks.split(below).unwrap_or_default();
        let line = text(indentation);
        let is_in =
            |block: Block| text(block.indentation) == line || block.excused.map(text) == Some(line);

        if !is_in(block) && (text(outer.indentation).starts_with(line) || is_in(outer)) {
            self.layout.block = below;
            return self.take(dedent, self.position);
        }
        if self.position < indentation.start {
            let mut lexeme = self.advance_over_blanks();
            lexeme.end = lexeme.end.min(indentation.start);
            self.position = lexeme.end;
            return lexeme;
        }
        self.layout.phase = Phase::InLine;
        if is_in(block) {
            return if line.is_empty() {
                self.in_line()
            } else {
                self.take(Lexeme::SKIPPED, indentation.end)
            };
        }
        if line.starts_with(text(block.indentation)) {
            let inner = Block { indentation, excused: None };
            self.layout.block = self.blocks.push(self.layout.block, inner);
            return self.take(indent, indentation.end);
        }
        let is_shallower = text(block.indentation).starts_with(line);
        let cause = if is_shallower { Cause::BadIndentation } else { Cause::MixedIndentation };
        self.layout.block = self.blocks.push(below, Block { excused: Some(indentation), ..block });
        self.fault = (cause, indentation);
        self.take(Lexeme::INVALID, indentation.end)
    }

    fn in_line(&mut self) -> Lexeme {
        let start = self.position;
        if start == self.input.len() {
            let last = self.end_of_input();
            // With something left open, the end of the input is what the parser should see.
            let is_final = last.kind == Lexeme::INVALID || self.is_enclosed();
            return if is_final { last } else { self.end_line(start) };
        }
        let line_break = match self.input[start..] {
            [b'\n', ..] => Some(1),
            [b'\r', b'\n', ..] => Some(2),
            _ => None,
        };
        match line_break.filter(|_| self.is_in_main()) {
            Some(_) if self.joins_lines() => return self.advance_over_blanks(),
            Some(length) => return self.end_line(start + length),
            None => {}
        }
        let lexeme = self.advance();
        if lexeme.kind != Lexeme::SKIPPED || self.line_after(lexeme).is_none() {
            return lexeme;
        }
        // The skipped text holds the line break: give back all but the blanks before that.
        (self.position, self.context) = (start, self.context_before(lexeme));
        let rest = &self.input[start..];
        let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        if blanks > 0 && matches!(rest[blanks..], [b'\n', ..] | [b'\r', b'\n', ..]) {
            self.take(Lexeme::SKIPPED, start + blanks)
        } else {
            self.end_line(start)
        }
    }

    fn end_line(&mut self, end: usize) -> Lexeme {
        let layout = self.layout;
        self.layout.phase = Phase::BetweenLines;
        let token = self.take(self.tables.header().newline, end);
        self.ambiguous = None;
        if self.context.brackets > 0 {
            let blanks =
                self.input[token.start..].iter().take_while(|byte| byte.is_ascii_whitespace());
            // Skipped text that holds the line break is passed over whole.
            let resume = match blanks.count() {
                0 => self.longest_match(token.start).end,
                blanks => token.start + blanks,
            };
            self.ambiguous = Some(Ambiguous::Layout { token, layout, resume });
        }
        token
    }

    fn finish(&mut self) -> Lexeme {
        match self.blocks.split(self.layout.block) {
            Some((_, below)) if self.position == self.input.len() => {
                self.layout.block = below;
                self.take(self.tables.header().dedent, self.position)
            }
            _ => self.advance_over_blanks(),
        }
    }

    /// If the skipped text `lexeme`, which was just read, ends a line: where the last line that it
    /// reaches starts. A break in the middle of a comment ends none, nor does one after a lone `\`.
    fn line_after(&self, lexeme: Lexeme) -> Option<usize> {
        let text = &self.input[lexeme.span().range()];
        let first = text.iter().position(|&byte| byte == b'\n')?;
        let last = text.iter().rposition(|&byte| byte == b'\n')?;
        let before = text[..first].trim_ascii();
        let after = text[last..].trim_ascii();
        let ends_line = before.is_empty() || (after.is_empty() && before != b"\\");
        (ends_line && !self.joins_lines()).then_some(lexeme.start + last + 1)
    }

    /// The next lexeme, where blanks and line breaks are skipped whatever the grammar skips.
    fn advance_over_blanks(&mut self) -> Lexeme {
        let rest = self.input[self.position..].iter();
        match rest.take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).count() {
            blanks @ 1.. if self.is_in_main() => self.take(Lexeme::SKIPPED, self.position + blanks),
            _ => self.advance(),
        }
    }

    /// Whether the line's indentation has been dealt with, so that tokens come as they are.
    #[inline(always)]
    pub fn is_in_line(&self) -> bool {
        matches!(self.layout.phase, Phase::InLine)
    }

    /// Whether line breaks mean nothing here, whatever the parser could take.
    fn joins_lines(&self) -> bool {
        self.context.open_mode != Top::EMPTY
            || self.context.brackets > 0 && !self.tables.header().has_lines_in_brackets
    }

    /// Whether a bracket or a mode is open.
    #[inline(always)]
    pub fn is_enclosed(&self) -> bool {
        self.context.brackets > 0 || self.context.open_mode != Top::EMPTY
    }

    fn is_in_main(&self) -> bool {
        self.mode() == 0
    }

    /// The text up to `end` as a lexeme of `kind`.
    fn take(&mut self, kind: u16, end: usize) -> Lexeme {
        Lexeme { kind, start: core::mem::replace(&mut self.position, end), end }
    }
}
