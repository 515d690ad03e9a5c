//! Builds a tree from the steps of a parse.

use super::{ERROR, FIRST_TOKEN, MISSING, NOWHERE, Record, SKIPPED, Tree};
use crate::error::{Failures, Problem, Report};
use crate::lexer::{Lexeme, LexerTables};
use crate::machine::Tables;
use crate::parser::{self, Listener, Origin};
use crate::recovery::{Strategy, recover};
use crate::source::{Scanner, Text};
use crate::text::{Input, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use grammar_tables::parser::ERROR as ERROR_TOKEN;

/// The value and name of each kind: skipped text, an error, a missing token, then the grammar's
/// tokens, then its rules. The number is the index of the first rule.
pub struct Kinds<'k, K>(pub &'k [(K, &'k str)], pub u16);

/// What [`tree`] needs to know of a grammar, and of the rule to parse.
pub struct TreeRule<'t, C> {
    pub tables: &'t Tables<'t>,
    pub lexer: &'t LexerTables<'t>,
    /// Its number among the public rules, and among all.
    pub entry: usize,
    pub rule: u16,
    /// Parses with no recovery, and gives the source back if it is valid.
    pub parse: for<'i> fn(&mut TreeBuilder, usize, Text<'i, C>) -> Option<Text<'i, C>>,
}

/// Offsets have 32 bits, and a byte can give rise to several nodes.
const LONGEST_INPUT: usize = u32::MAX as usize / 2;

pub fn tree<'input, C: Scanner, K, I: ?Sized>(
    start: &TreeRule<'_, C>,
    kinds: Kinds<'input, K>,
    input: Input<'input>,
    text: &'input I,
) -> Tree<'input, K, I> {
    let (first_rule, length) = (kinds.1, input.bytes.len());
    let begin = || {
        let mut source = Text::new(start.lexer, input);
        source.lexer.record_cuts();
        (source, TreeBuilder::new(first_rule))
    };
    let (source, mut builder) = begin();
    if length > LONGEST_INPUT {
        let report = Report::new(Problem::TooLongForTree, Span::default(), Some(input.bytes));
        builder.failures.add_syntax(report);
        builder.node(first_rule + start.rule, 0);
    } else if let Some(source) = (start.parse)(&mut builder, start.entry, source) {
        builder.finish(true, first_rule + start.rule, length, source.lexer.cuts());
    } else {
        let mut source;
        (source, builder) = begin();
        let is_finished =
            recover(start.tables, start.entry, &mut source, &mut builder, Strategy::Full);
        builder.finish(is_finished, first_rule + start.rule, length, source.lexer.cuts());
    }
    let errors = builder.failures.recovered(Some(()), None).errors;
    Tree { text, kinds, records: builder.records, leaves: builder.leaves, errors }
}

/// A slot of the parser, as a stretch of [`TreeBuilder::loose`].
#[derive(Clone, Copy)]
struct Slot {
    /// Where the skipped and deleted text in front of it starts.
    lead: u32,
    start: u32,
    /// The first record made for it.
    first_record: u32,
    has_text: bool,
}

pub struct TreeBuilder {
    /// The kind of the grammar's first rule.
    first_rule: u16,
    records: Vec<Record>,
    /// The leaves that have text, in order.
    leaves: Vec<u32>,
    /// The nodes that have no parent yet, in order.
    loose: Vec<u32>,
    slots: Vec<Slot>,
    /// What an `error` alternative has given up, last first.
    discarded: Vec<u32>,
    /// The tokens that recovery has left out since the last one that was shifted.
    deleted: Vec<Lexeme>,
    /// How much of the input is in the tree.
    covered: usize,
    /// How many of the lexer's cuts lie in that.
    cuts_passed: usize,
    failures: Failures<Infallible>,
}

impl<C> Listener<Text<'_, C>> for TreeBuilder {
    #[inline]
    fn shift(&mut self, token: Lexeme, origin: Origin, source: &mut Text<'_, C>) {
        self.add_token(token, origin, source.lexer.cuts());
    }

    #[inline(always)]
    fn reduce(&mut self, tables: &Tables, reduction: u16) -> Result<(), Span> {
        let reduction = tables.reductions.at(reduction.into());
        self.join(reduction.slots as usize);
        if let Some(rule) = reduction.rule {
            self.node(self.first_rule + rule, self.slots[self.slots.len() - 1].start as usize);
        }
        Ok(())
    }

    fn error(&mut self, report: Box<Report>) {
        self.failures.add_syntax(report);
    }

    fn delete(&mut self, token: Lexeme) {
        self.deleted.push(token);
    }

    #[cold]
    fn discard(&mut self, _: parser::Slot) {
        let lead = self.slots.pop().map_or(0, |slot| slot.lead as usize);
        self.discarded.extend(self.loose.drain(lead..).rev());
        let first = self.discarded.last().map(|&node| self.records[node as usize].start as usize);
        self.covered = first.unwrap_or(self.covered);
    }
}

impl TreeBuilder {
    fn new(first_rule: u16) -> Self {
        let (records, leaves, loose, slots, discarded, deleted) = Default::default();
        TreeBuilder {
            first_rule,
            records,
            leaves,
            loose,
            slots,
            discarded,
            deleted,
            covered: 0,
            cuts_passed: 0,
            failures: Failures::going_on(),
        }
    }

    #[inline(always)]
    fn add(&mut self, kind: u16, name: u16, start: u32, end: u32, first_child: u32) -> u32 {
        let (index, parent, next_sibling) = (self.records.len() as u32, NOWHERE, NOWHERE);
        self.records.push(Record { start, end, parent, first_child, next_sibling, kind, name });
        self.loose.push(index);
        index
    }

    /// A leaf for the input up to `end`, of which there is some.
    #[inline(always)]
    fn leaf(&mut self, kind: u16, end: usize) {
        let index = self.add(kind, kind, self.covered as u32, end as u32, NOWHERE);
        self.leaves.push(index);
        self.covered = end;
    }

    /// Adds a leaf for each piece of the skipped text up to `end`.
    #[inline(always)]
    fn skip_to(&mut self, end: usize, cuts: &[usize]) {
        while let Some(&cut) = cuts.get(self.cuts_passed)
            && cut < end
        {
            if self.covered < cut {
                self.leaf(SKIPPED, cut);
            }
            self.cuts_passed += 1;
        }
        if self.covered < end {
            self.leaf(SKIPPED, end);
        }
    }

    /// Makes the loose nodes from `first` on the children of a new one.
    fn node(&mut self, kind: u16, first: usize) {
        let (parent, mut next) = (self.records.len() as u32, NOWHERE);
        let end = self.loose[first..].last().map(|&last| self.records[last as usize].end);
        let end = end.unwrap_or(self.covered as u32);
        let mut start = end;
        for &child in self.loose[first..].iter().rev() {
            let record = &mut self.records[child as usize];
            (record.parent, record.next_sibling, start, next) = (parent, next, record.start, child);
        }
        self.loose.truncate(first);
        self.add(kind, kind, start, end, next);
    }

    #[inline(always)]
    fn join(&mut self, count: usize) {
        if count == 0 {
            let (start, first_record) = (self.loose.len() as u32, self.records.len() as u32);
            self.slots.push(Slot { lead: start, start, first_record, has_text: false });
        } else if count > 1 {
            let first = self.slots.len() - count;
            self.slots[first].has_text = self.slots[first..].iter().any(|slot| slot.has_text);
            self.slots.truncate(first + 1);
        }
    }

    fn add_token(&mut self, token: Lexeme, origin: Origin, cuts: &[usize]) {
        let (lead, first_new) = (self.loose.len(), self.records.len());
        let (kind, mut has_text) = (FIRST_TOKEN + token.kind, false);
        if token.kind == ERROR_TOKEN {
            has_text = self.error_node(true, cuts);
        } else {
            if !self.deleted.is_empty() {
                self.error_node(false, cuts);
            }
            if token.start < token.end {
                self.skip_to(token.start, cuts);
                self.leaf(kind, token.end);
                has_text = true;
            } else {
                let (shown, at) =
                    (if origin == Origin::Assumed { MISSING } else { kind }, self.covered as u32);
                self.add(shown, kind, at, at, NOWHERE);
            }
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

    /// Puts what was discarded and deleted under an error node, if there is any or `always`.
    /// Returns whether there was any text.
    #[cold]
    fn error_node(&mut self, always: bool, cuts: &[usize]) -> bool {
        let mut first = self.loose.len();
        if let Some(&last) = self.discarded.first() {
            self.covered = self.records[last as usize].end as usize;
        }
        self.loose.extend(self.discarded.drain(..).rev());
        for token in core::mem::take(&mut self.deleted) {
            if token.start < token.end {
                self.skip_to(token.start, cuts);
                let is_token = token.kind != Lexeme::INVALID;
                self.leaf(if is_token { FIRST_TOKEN + token.kind } else { ERROR }, token.end);
            }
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

    /// Makes the root, of `kind`, over all `length` bytes of the input. It is the last record.
    fn finish(&mut self, finished: bool, kind: u16, length: usize, cuts: &[usize]) {
        // The start rule's own node lacks the text at either end, so its children get a new one.
        if let Some(root) = self.loose.pop_if(|_| finished) {
            let mut child = self.records[root as usize].first_child;
            while child != NOWHERE {
                self.loose.push(child);
                child = self.records[child as usize].next_sibling;
            }
        }
        self.error_node(false, cuts);
        if finished {
            self.skip_to(length, cuts);
        } else if self.covered < length {
            self.leaf(ERROR, length);
        }
        self.node(kind, 0);
    }
}
