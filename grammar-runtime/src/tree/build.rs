//! Builds a tree from the steps of a parse.
//!
//! Nodes that have no parent yet lie in one row, and each slot of the parser is a stretch of it. A
//! token brings the skipped text before it along, as its *lead*. An empty node is made right after
//! the previous token, and moves up to the next one unless a rule or an item of a list ends first.
//! For `s ::= "a" empty "b"` on `a b`, joining the three slots turns `a, empty, blank, b` into
//! `a, blank, empty, b`. Other joins make no difference, so the tree is the same in every class.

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
use core::ops::Range;
use grammar_tables::parser::{ERROR as ERROR_TOKEN, Inlined};

/// The kinds of node that a grammar has.
pub struct Kinds<'k, K> {
    /// The value and name of each: skipped text, an error, a missing token, the tokens, and the rules.
    pub all: &'k [(K, &'k str)],
    /// An index into `all`.
    pub first_rule: u16,
}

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

pub fn tree<'input, C: Scanner + Default, K, I: ?Sized>(
    start: &TreeRule<'_, C>,
    kinds: Kinds<'input, K>,
    input: Input<'input>,
    text: &'input I,
) -> Tree<'input, K, I> {
    let first_rule = kinds.first_rule;
    let length = input.bytes.len();
    let begin = || {
        let mut source = Text::new(start.lexer, input, C::default());
        source.lexer.record_cuts();
        (source, TreeBuilder::new(first_rule))
    };
    let (source, mut builder) = begin();
    if length > LONGEST_INPUT {
        let report = Report::new(Problem::TooLongForTree, Span::default(), Some(input.bytes));
        builder.failures.add_syntax(report);
        builder.node(first_rule + start.rule, 0, 0);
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

/// A slot of the parser, as a stretch of [`TreeBuilder::loose`] that ends where the next one starts.
#[derive(Clone, Copy)]
struct Slot {
    /// Where the skipped and deleted text in front of it starts.
    lead: u32,
    start: u32,
    /// Where the empty nodes at its end start. These may yet move up to the next token.
    floating: u32,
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
    fn reduce(&mut self, tables: &Tables, id: u16) -> Result<(), Span> {
        let reduction = tables.reductions.at(id.into());
        let floor = self.slots.len() - reduction.slots as usize;
        if reduction.has_inlined {
            self.add_inlined(tables, id, floor);
        }
        self.join(floor);
        if let Some(rule) = reduction.rule {
            self.rule_node(rule, self.covered as u32);
        } else if reduction.ends_item {
            self.anchor();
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
        TreeBuilder {
            first_rule,
            records: Vec::new(),
            leaves: Vec::new(),
            loose: Vec::new(),
            slots: Vec::new(),
            discarded: Vec::new(),
            deleted: Vec::new(),
            covered: 0,
            cuts_passed: 0,
            failures: Failures::going_on(),
        }
    }

    #[inline(always)]
    fn add(&mut self, kind: u16, name: u16, start: u32, end: u32, first_child: u32) -> u32 {
        let index = self.records.len() as u32;
        let parent = NOWHERE;
        let next_sibling = NOWHERE;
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

    /// Makes the loose nodes from `first` on the children of a new one. With none, it is at `offset`.
    fn node(&mut self, kind: u16, first: usize, offset: u32) {
        let parent = self.records.len() as u32;
        let mut next = NOWHERE;
        let end =
            self.loose[first..].last().map_or(offset, |&last| self.records[last as usize].end);
        let mut start = end;
        for &child in self.loose[first..].iter().rev() {
            let record = &mut self.records[child as usize];
            record.parent = parent;
            record.next_sibling = next;
            start = record.start;
            next = child;
        }
        self.loose.truncate(first);
        self.add(kind, kind, start, end, next);
    }

    /// Puts a node for `rule` over the last slot.
    #[inline(always)]
    fn rule_node(&mut self, rule: u16, offset: u32) {
        let last = self.slots.len() - 1;
        let Slot { start, floating, .. } = self.slots[last];
        self.node(self.first_rule + rule, start as usize, offset);
        self.slots[last].floating = start + u32::from(floating > start);
    }

    /// Keeps the empty nodes at the end of the last slot with its text, if it has any.
    fn anchor(&mut self) {
        if let Some(slot) = self.slots.last_mut().filter(|slot| slot.floating > slot.start) {
            slot.floating = self.loose.len() as u32;
        }
    }

    /// Makes one slot of all from `first` on.
    #[inline(always)]
    fn join(&mut self, first: usize) {
        let Some(mut joined) = self.slots.get(first).copied() else {
            let end = self.loose.len() as u32;
            self.slots.push(Slot { lead: end, start: end, floating: end });
            return;
        };
        for index in first + 1..self.slots.len() {
            let next = self.slots[index];
            if next.lead < next.start
                && (joined.floating < next.lead || joined.floating == joined.start)
            {
                self.move_past_lead(&mut joined, next);
            } else if next.lead < next.start {
                joined.floating = next.start;
            }
            if next.floating > next.start {
                joined.floating = next.floating;
            }
        }
        self.slots.truncate(first + 1);
        self.slots[first] = joined;
    }

    /// Moves the empty nodes at the end of `slot` past the lead of `next`, so that no node starts
    /// with skipped text.
    fn move_past_lead(&mut self, slot: &mut Slot, next: Slot) {
        let from = slot.floating as usize;
        let to = next.start as usize;
        let offset = self.records[self.loose[to - 1] as usize].end;
        let mut moved = self.loose[from..next.lead as usize].to_vec();
        while let Some(node) = moved.pop() {
            let record = &mut self.records[node as usize];
            record.start = offset;
            record.end = offset;
            moved.extend(
                [record.first_child, record.next_sibling].into_iter().filter(|&it| it != NOWHERE),
            );
        }
        let length = next.start - next.lead;
        self.loose[from..to].rotate_right(length as usize);
        if slot.start == slot.floating {
            slot.start += length;
        }
        slot.floating += length;
    }

    /// Makes the nodes of the `#[inline]` rules in the reduction `id`, whose slots start at `floor`.
    /// The slots are taken off and put back, with each node made where its rule ends.
    #[inline(never)]
    fn add_inlined(&mut self, tables: &Tables, id: u16, floor: usize) {
        let slots = self.slots.split_off(floor);
        let base = slots.first().map_or(self.loose.len(), |slot| slot.lead as usize);
        let loose = self.loose.split_off(base);
        let lead =
            |index: usize| slots.get(index).map_or(loose.len(), |it| it.lead as usize - base);
        let put_back = |builder: &mut Self, indices: Range<usize>| {
            for index in indices {
                let Slot { lead: old, start, floating } = slots[index];
                let new = builder.loose.len() as u32;
                builder.slots.push(Slot {
                    lead: new,
                    start: start - old + new,
                    floating: floating - old + new,
                });
                builder.loose.extend_from_slice(&loose[lead(index)..lead(index + 1)]);
            }
        };
        let mut read = 0;
        for index in
            tables.inlined_starts.at(id.into())..tables.inlined_starts.at(usize::from(id) + 1)
        {
            let Inlined { rule, end, parts } = tables.inlined.at(index as usize);
            put_back(self, read..end as usize);
            read = end as usize;
            let next = loose.get(lead(read)).map(|&next| self.records[next as usize].start);
            self.join(self.slots.len() - parts as usize);
            self.rule_node(rule, next.unwrap_or(self.covered as u32));
        }
        put_back(self, read..slots.len());
    }

    fn add_token(&mut self, token: Lexeme, origin: Origin, cuts: &[usize]) {
        let lead = self.loose.len() as u32;
        let kind = FIRST_TOKEN + token.kind;
        let mut has_text = false;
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
                let shown = if origin == Origin::Assumed { MISSING } else { kind };
                let at = self.covered as u32;
                self.add(shown, kind, at, at, NOWHERE);
            }
        }
        let start = self.loose.len() as u32 - 1;
        self.slots.push(Slot { lead, start, floating: start + u32::from(has_text) });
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
            self.node(ERROR, first, self.covered as u32);
        }
        has_text
    }

    /// Makes the root, of `kind`, over all `length` bytes of the input. It is the last record.
    fn finish(&mut self, finished: bool, kind: u16, length: usize, cuts: &[usize]) {
        self.join(0);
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
        self.node(kind, 0, self.covered as u32);
    }
}
