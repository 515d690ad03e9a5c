//! Builds a tree from the events of a recovering parse.

use super::{ERROR, FIRST_TOKEN, MISSING, NOWHERE, Record, SKIPPED, Tree};
use crate::cursor::Listener;
use crate::driver::{DISCARD, Origin, Status};
use crate::error::Report;
use crate::lexer::{Lexeme, LexerTables, Scanner};
use crate::machine::{self, NONE, Tables};
use crate::recovery::Strategy;
use crate::run::Run;
use crate::text::{Input, TextSource};
use crate::{Error, ErrorKind, Span};
use alloc::vec::Vec;
use core::convert::Infallible;

/// The value and name of each kind: skipped text, an error, a missing token, then the grammar's
/// tokens, then its rules. The number is the index of the first rule.
pub struct Kinds<'k, K>(pub &'k [(K, &'k str)], pub u16);

/// A faster parser for valid input, which says whether it succeeded.
type Shortcut = fn(&mut Builder, Input) -> bool;

/// Parses the grammar's public rule number `entry`, which is its rule number `rule`.
pub fn tree<'input, K, I: ?Sized>(
    (tables, lexer): (&Tables, &LexerTables),
    (entry, rule): (usize, u16),
    shortcut: Shortcut,
    kinds: Kinds<'input, K>,
    input: Input<'input>,
    text: &'input I,
) -> Tree<'input, K, I> {
    let (records, root, errors) = build(tables, lexer, entry, rule, shortcut, input);
    Tree { text, kinds, records, root, errors }
}

/// Offsets have 32 bits, and a byte can give rise to several nodes.
const LONGEST_INPUT: usize = u32::MAX as usize / 2;

fn build(
    tables: &Tables,
    lexer: &LexerTables,
    entry: usize,
    rule: u16,
    shortcut: Shortcut,
    input: Input,
) -> (Vec<Record>, u32, Vec<Error<Infallible>>) {
    let first_rule = FIRST_TOKEN + tables.token_count();
    let mut builder = Builder::new(input.scanner(lexer), first_rule);
    if input.bytes.len() > LONGEST_INPUT {
        let mut report = Report::new(ErrorKind::InvalidToken, Span::default(), Some(input.bytes));
        report.message = "the input is too long for a tree, which holds up to 2 GiB".into();
        let root = builder.node(first_rule + rule, 0);
        return (builder.records, root, alloc::vec![Error::new(report, || None)]);
    }
    if shortcut(&mut builder, input) {
        let root = builder.root(&[], true, first_rule + rule, input.bytes.len());
        return (builder.records, root, Vec::new());
    }
    builder = Builder::new(input.scanner(lexer), first_rule);
    let mut source = TextSource::new(lexer, input);
    let mut run = Run::recovering(tables, entry, Strategy::Full);
    while let Some(event) = run.next(&mut source) {
        if event < tables.token_count() {
            builder.shift(run.deleted(), run.token);
        } else if event == DISCARD {
            builder.discard();
        } else if let Some((slots, rule)) = tables.reduction(event) {
            builder.reduce(slots, (rule != NONE).then(|| first_rule + rule));
        }
    }
    let finished = run.driver.status == Status::Finished;
    let deleted = if finished { &run.driver.tokens[run.taken.tokens..] } else { &[] };
    let root = builder.root(deleted, finished, first_rule + rule, input.bytes.len());
    (builder.records, root, run.recovered::<(), _>(None, Vec::new()).errors)
}

/// A slot of the parser, as a stretch of [`Builder::loose`].
#[derive(Clone, Copy)]
struct Slot {
    /// Where the skipped and deleted text in front of it starts.
    lead: u32,
    start: u32,
    /// The first record made for it.
    first_record: u32,
    has_text: bool,
}

pub struct Builder<'a> {
    /// The kind of the grammar's first rule.
    first_rule: u16,
    records: Vec<Record>,
    /// The nodes that have no parent yet, in order.
    loose: Vec<u32>,
    slots: Vec<Slot>,
    /// What an `error` alternative has given up, last first.
    discarded: Vec<u32>,
    /// How much of the input is in the tree.
    covered: usize,
    /// Cuts the text between tokens into blanks and comments.
    scanner: Scanner<'a>,
}

impl Listener for Builder<'_> {
    fn token(&mut self, kind: u16, start: usize, end: usize) {
        self.shift(&[], (Lexeme { kind, start, end }, Origin::Input));
    }

    #[inline]
    fn join(&mut self, slots: usize) {
        self.reduce(slots, None);
    }

    fn finish(&mut self, slots: usize, rule: u16) {
        self.reduce(slots, Some(self.first_rule + rule));
    }
}

impl<'a> Builder<'a> {
    fn new(scanner: Scanner<'a>, first_rule: u16) -> Self {
        let (records, loose, slots, discarded) = Default::default();
        Builder { first_rule, records, loose, slots, discarded, covered: 0, scanner }
    }

    #[inline(always)]
    fn add(&mut self, kind: u16, name: u16, start: u32, end: u32, first_child: u32) -> u32 {
        let (index, parent, next_sibling) = (self.records.len() as u32, NOWHERE, NOWHERE);
        self.records.push(Record { start, end, parent, first_child, next_sibling, kind, name });
        self.loose.push(index);
        index
    }

    /// A leaf for the input up to `end`.
    #[inline(always)]
    fn leaf(&mut self, kind: u16, name: u16, end: usize) {
        self.add(kind, name, self.covered as u32, end as u32, NOWHERE);
        self.covered = end;
    }

    #[inline(always)]
    fn skip_to(&mut self, end: usize) {
        while self.covered < end {
            let mut piece = self.covered + 1;
            if piece < end {
                let lexeme = self.scanner.lex_at(self.covered);
                piece = if lexeme.kind == Lexeme::SKIPPED { lexeme.end.min(end) } else { end };
            }
            self.leaf(SKIPPED, SKIPPED, piece);
        }
    }

    /// Makes the loose nodes from `first` on the children of a new one.
    #[inline(always)]
    fn node(&mut self, kind: u16, first: usize) -> u32 {
        let (parent, mut next) = (self.records.len() as u32, NOWHERE);
        let end = self.loose[first..].last().map(|&last| self.records[last as usize].end);
        let end = end.unwrap_or(self.covered as u32);
        let mut start = end;
        for &child in self.loose[first..].iter().rev() {
            let record = &mut self.records[child as usize];
            (record.parent, record.next_sibling, start, next) = (parent, next, record.start, child);
        }
        self.loose.truncate(first);
        self.add(kind, kind, start, end, next)
    }

    #[inline(always)]
    fn reduce(&mut self, count: usize, kind: Option<u16>) {
        if count == 0 {
            let (start, first_record) = (self.loose.len() as u32, self.records.len() as u32);
            self.slots.push(Slot { lead: start, start, first_record, has_text: false });
        } else if count > 1 {
            let first = self.slots.len() - count;
            self.slots[first].has_text = self.slots[first..].iter().any(|slot| slot.has_text);
            self.slots.truncate(first + 1);
        }
        if let Some(kind) = kind {
            self.node(kind, self.slots[self.slots.len() - 1].start as usize);
        }
    }

    #[inline(always)]
    fn shift(&mut self, deleted: &[(Lexeme, Origin)], (lexeme, origin): (Lexeme, Origin)) {
        let (lead, first_new) = (self.loose.len(), self.records.len());
        let (kind, mut has_text) = (FIRST_TOKEN + lexeme.kind, lexeme.start < lexeme.end);
        if !deleted.is_empty() || lexeme.kind == machine::ERROR {
            let wrapped = self.error(deleted, lexeme.kind == machine::ERROR);
            has_text |= lexeme.kind == machine::ERROR && wrapped;
        }
        if lexeme.start < lexeme.end {
            self.skip_to(lexeme.start);
            self.leaf(kind, kind, lexeme.end);
        } else if lexeme.kind != machine::ERROR {
            self.leaf(if origin == Origin::Inserted { MISSING } else { kind }, kind, self.covered);
        }
        let (start, first_record) = (self.loose.len() as u32 - 1, self.records.len() as u32 - 1);
        let mut slot = Slot { lead: lead as u32, start, first_record, has_text };
        if slot.lead < slot.start && self.slots.last().is_some_and(|slot| !slot.has_text) {
            self.move_past_lead(&mut slot, first_new);
        }
        self.slots.push(slot);
    }

    /// Moves the empty slots before `slot` to its start, so that no node starts with skipped text.
    fn move_past_lead(&mut self, slot: &mut Slot, first_new: usize) {
        let first = self.slots.iter().rposition(|slot| slot.has_text).map_or(0, |solid| solid + 1);
        let (Slot { start, first_record, lead, .. }, length) =
            (self.slots[first], slot.start - slot.lead);
        self.loose[start as usize..slot.start as usize].rotate_right(length as usize);
        let offset = self.records[self.loose[slot.start as usize] as usize].start;
        for record in &mut self.records[first_record as usize..first_new] {
            // Deleted text in front of an empty slot stays where it is.
            if record.start == record.end {
                (record.start, record.end) = (offset, offset);
            }
        }
        for empty in &mut self.slots[first..] {
            (empty.lead, empty.start) = (empty.start + length, empty.start + length);
        }
        (self.slots[first].lead, slot.lead) = (lead, slot.start);
    }

    #[cold]
    fn discard(&mut self) {
        let lead = self.slots.pop().map_or(0, |slot| slot.lead as usize);
        self.discarded.extend(self.loose.drain(lead..).rev());
        let first = self.discarded.last().map(|&node| self.records[node as usize].start as usize);
        self.covered = first.unwrap_or(self.covered);
    }

    /// Puts what was discarded and `deleted` under an error node, if there is any or `always`.
    /// Returns whether there was any text.
    #[cold]
    fn error(&mut self, deleted: &[(Lexeme, Origin)], always: bool) -> bool {
        let mut first = self.loose.len();
        if let Some(&last) = self.discarded.first() {
            self.covered = self.records[last as usize].end as usize;
        }
        self.loose.extend(self.discarded.drain(..).rev());
        for (lexeme, _) in deleted.iter().filter(|(lexeme, _)| lexeme.start < lexeme.end) {
            self.skip_to(lexeme.start);
            let kind =
                if lexeme.kind == Lexeme::INVALID { ERROR } else { FIRST_TOKEN + lexeme.kind };
            self.leaf(kind, kind, lexeme.end);
        }
        let is_blank = |&node: &u32| {
            let Record { kind, start, end, .. } = self.records[node as usize];
            kind == SKIPPED || start == end
        };
        first += self.loose[first..].iter().take_while(|node| is_blank(node)).count();
        let has_text = first < self.loose.len();
        if has_text || always {
            self.node(ERROR, first);
        }
        has_text
    }

    /// Makes the root, of `kind`, over all `length` bytes of the input.
    fn root(
        &mut self,
        deleted: &[(Lexeme, Origin)],
        finished: bool,
        kind: u16,
        length: usize,
    ) -> u32 {
        // The start rule's own node lacks the text at either end, so its children get a new one.
        if let Some(root) = self.loose.pop_if(|_| finished) {
            let mut child = self.records[root as usize].first_child;
            while child != NOWHERE {
                self.loose.push(child);
                child = self.records[child as usize].next_sibling;
            }
        }
        self.error(deleted, false);
        if finished {
            self.skip_to(length);
        } else if self.covered < length {
            self.leaf(ERROR, ERROR, length);
        }
        self.node(kind, 0)
    }
}
