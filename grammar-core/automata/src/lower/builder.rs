//! What the LL and LR lowerings share: adding nonterminals, productions and reductions.

use super::sequence::{Sequence, Start};
use crate::bnf::*;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::*;
use std::ops::Range;

pub struct Builder<'g> {
    pub grammar: &'g Grammar,
    pub bnf: Bnf,
    /// The alternative being lowered.
    pub current: AlternativeRef,
    /// What fills each slot of each reduction. Types follow at the end, because a token has a
    /// value in all of its slots once any use needs one.
    slots: IdVec<ReductionId, Vec<Symbol>>,
}

impl<'g> Builder<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let nonterminals = grammar.rules.entries().map(|(id, rule)| Nonterminal {
            name: rule.name.clone(),
            place: rule.place,
            rule: id,
            role: Role::Rule,
            ty: rule.ty.map(|_| Type::Rule(id)),
            productions: Vec::new(),
            looks_first: rule.label.is_some(),
        });
        let token_count = grammar.tokens.len();
        let nonterminals = nonterminals.collect();
        Builder {
            grammar,
            bnf: Bnf { token_count, eof: grammar.lexicon.eof, nonterminals, ..Bnf::default() },
            current: AlternativeRef { rule: RuleId(0), index: 0 },
            slots: IdVec::new(),
        }
    }

    pub fn nonterminal(
        &mut self,
        role: Role,
        name: String,
        place: Place,
        ty: Option<Type>,
    ) -> NonterminalId {
        let rule = self.current.rule;
        let productions = Vec::new();
        self.bnf.nonterminals.push(Nonterminal {
            name,
            place,
            rule,
            role,
            ty,
            productions,
            looks_first: false,
        })
    }

    /// A nonterminal that stands for `item`.
    pub fn helper(&mut self, role: Role, item: &Item, used: bool) -> NonterminalId {
        let name = self.grammar.show_item(item);
        let name = name.strip_prefix(&item.marks()).unwrap_or(&name).to_owned();
        self.nonterminal(role, name, item.place, used.then(|| Type::of_item(self.grammar, item)))
    }

    /// A nonterminal with the name and type of `original`.
    pub fn sibling(&mut self, original: NonterminalId, role: Role) -> NonterminalId {
        let original = &self.bnf.nonterminals[original];
        let name = original.name.clone();
        let ty = original.ty.clone();
        let looks_first = original.looks_first && role == Role::Rule;
        let sibling =
            Nonterminal { name, ty, role, productions: Vec::new(), looks_first, ..*original };
        self.bnf.nonterminals.push(sibling)
    }

    pub fn push_token(&mut self, sequence: &mut Sequence, token: TokenId, at: Place, used: bool) {
        if used {
            self.bnf.valued_tokens.insert(token);
        }
        sequence.levels.last_token = self.grammar.tokens[token].level;
        sequence.push(Symbol::Token(token), at, used);
    }

    /// Adds `nonterminal`. If it has no value, a use of it gets `()`.
    pub fn push_call(
        &self,
        sequence: &mut Sequence,
        nonterminal: NonterminalId,
        at: Place,
        used: bool,
    ) {
        let has_value = self.bnf.nonterminals[nonterminal].ty.is_some();
        sequence.push(Symbol::Nonterminal(nonterminal), at, used && has_value);
        if used && !has_value {
            sequence.values.push(Value::Tuple(Vec::new()));
        }
    }

    /// Begins the current alternative. Gives its items, each with whether its value is needed.
    pub fn begin_alternative(&self) -> (Sequence, Vec<(&'g Item, bool)>) {
        let rule = &self.grammar.rules[self.current.rule];
        let written = &rule.alternatives[self.current.index];
        let mut sequence = Sequence::default();
        sequence.enter(written);
        (sequence, items_of(written, rule.ty.is_some() || written.action.is_some()))
    }

    /// Turns the values of the current alternative's items into its own.
    pub fn finish_alternative(&self, sequence: &mut Sequence) {
        let rule = &self.grammar.rules[self.current.rule];
        let written = &rule.alternatives[self.current.index];
        if written.action.is_some() {
            let call = call_action(sequence, self.current, Start::default());
            sequence.values.push(call);
        } else if rule.ty.is_some() {
            self.join_values(sequence, 0, written, Type::Rule(self.current.rule));
        }
    }

    /// The items of `choice`, each with whether its value is needed.
    pub fn items_of_choice(&self, choice: Choice<'g>) -> Vec<(&'g Item, bool)> {
        let has_value = match choice.item.kind {
            ItemKind::Rule(rule) => self.grammar.rules[rule].ty.is_some(),
            _ => true,
        };
        items_of(choice.written, choice.used && has_value || choice.written.action.is_some())
    }

    /// Turns the values of the items of `choice`, which began at `start`, into its own.
    pub fn finish_choice(&self, sequence: &mut Sequence, choice: Choice, start: Start) {
        let Choice { item, written, index, used } = choice;
        let mut is_joined = used;
        if let ItemKind::Rule(rule) = item.kind {
            let alternative = AlternativeRef { rule, index };
            let action = written.action.as_ref().map(|_| call_action(sequence, alternative, start));
            if used && action.is_some() {
                sequence.values.push(Value::Inlined(sequence.inlined.len()));
            } else if used && self.grammar.rules[rule].ty.is_none() {
                sequence.values.push(Value::Tuple(Vec::new()));
            }
            is_joined &= action.is_none() && self.grammar.rules[rule].ty.is_some();
            let slots = start.slot..sequence.symbols.len();
            let parts = sequence.parts() - start.part;
            sequence.inlined.push(Inlined { alternative, slots, parts, action });
        }
        if is_joined {
            self.join_values(sequence, start.value, written, Type::of_item(self.grammar, item));
        }
    }

    /// Replaces the values from `first` on, those of `alternative`'s items, by one of type `to`.
    fn join_values(
        &self,
        sequence: &mut Sequence,
        first: usize,
        alternative: &Alternative,
        to: Type,
    ) {
        if sequence.values.len() != first + 1 {
            let parts = sequence.values.split_off(first);
            sequence.values.push(Value::Tuple(parts));
        }
        let from = Type::of_items(self.grammar, alternative);
        let place = alternative.place;
        if from != to {
            sequence
                .wrap_value(|value| Value::Coerce(value, Box::new(Coercion { from, to, place })));
        }
    }

    /// How many symbols of a sequence stand for what was read before a production of `lhs`.
    pub fn inherited(&self, lhs: NonterminalId) -> usize {
        usize::from(self.bnf.nonterminals[lhs].role.extends_value())
    }

    /// Adds `lhs ::= sequence` with no reduction. If `lhs` extends the value before it, the
    /// sequence's first symbol stands for that value and is left out.
    pub fn scaffold(&mut self, lhs: NonterminalId, sequence: &Sequence, at: Place) -> ProductionId {
        self.part(lhs, sequence, self.inherited(lhs)..sequence.symbols.len(), at)
    }

    /// Adds a production of `lhs` for some `slots` of `sequence`, with no reduction.
    pub fn part(
        &mut self,
        lhs: NonterminalId,
        sequence: &Sequence,
        slots: Range<usize>,
        at: Place,
    ) -> ProductionId {
        let production = self.bnf.productions.push(Production {
            lhs,
            rhs: sequence.symbols[slots.clone()].to_vec(),
            places: sequence.places[slots].to_vec(),
            place: at,
            alternative: Some(self.current),
            reductions: Vec::new(),
            level: sequence.levels.level(),
            greedy: None,
            forks: sequence.forks.clone(),
            not_before: TokenSet::new(),
        });
        self.bnf.nonterminals[lhs].productions.push(production);
        production
    }

    /// Adds `lhs ::= sequence`, reduced at its end to the sequence's one value, if it has one.
    pub fn production(
        &mut self,
        lhs: NonterminalId,
        sequence: Sequence,
        at: Place,
    ) -> ProductionId {
        let production = self.scaffold(lhs, &sequence, at);
        self.reduce_at_end(production, lhs, sequence);
        production
    }

    /// Makes `production` end by reducing all of `sequence` to `lhs`.
    pub fn reduce_at_end(
        &mut self,
        production: ProductionId,
        lhs: NonterminalId,
        sequence: Sequence,
    ) {
        let Nonterminal { ty, role, rule, .. } = &self.bnf.nonterminals[lhs];
        let Sequence { symbols, mut values, inlined, .. } = sequence;
        let production = &mut self.bnf.productions[production];
        let reduction = self.bnf.reductions.push(Reduction {
            inputs: Vec::new(),
            inlined,
            value: values.pop(),
            output: ty.clone(),
            node: matches!(role, Role::Rule | Role::Operand | Role::Operator).then_some(*rule),
            ends_item: false,
            place: production.place,
        });
        self.slots.push(symbols);
        production.reductions.push((production.rhs.len(), reduction));
    }

    /// Adds a production of `list` that ends with one more item, which goes onto `so_far`.
    pub fn item_production(
        &mut self,
        list: NonterminalId,
        mut sequence: Sequence,
        so_far: Value,
        at: Place,
    ) -> ProductionId {
        if self.bnf.nonterminals[list].ty.is_some() {
            sequence.wrap_value(|item| Value::Push(Box::new(so_far), item));
        }
        let production = self.production(list, sequence, at);
        let (_, reduction) = self.bnf.productions[production].reductions[0];
        self.bnf.reductions[reduction].ends_item = true;
        production
    }

    pub fn mark_greedy(
        &mut self,
        production: ProductionId,
        over: NonterminalId,
        at: Option<Place>,
    ) {
        self.bnf.productions[production].greedy = at.map(|place| Greedy { over, place });
    }

    /// Refuses a grammar that has grown too large, at the rule that did it.
    pub fn check_size(&self) -> Result<(), Diagnostic> {
        if self.bnf.productions.len() + self.grammar.entries().count() <= limits::PRODUCTIONS {
            return Ok(());
        }
        let message = format!(
            "with this rule written out in plain BNF, the grammar has more than {} alternatives",
            limits::PRODUCTIONS
        );
        Err(Diagnostic::error("too-large", self.grammar.rules[self.current.rule].place, message)
            .help("move groups and optional parts that occur often into rules of their own"))
    }

    pub fn add_starts(&mut self) {
        for rule in self.grammar.entries() {
            let entry = NonterminalId(rule.0);
            let place = self.grammar.rules[rule].place;
            let start = self.sibling(entry, Role::Start);
            let mut sequence = Sequence::default();
            sequence.push(Symbol::Nonterminal(entry), place, false);
            let production = self.scaffold(start, &sequence, place);
            self.bnf.productions[production].alternative = None;
            self.bnf.starts.push(production);
        }
    }

    pub fn finish(mut self) -> Bnf {
        for (id, slots) in self.slots.entries() {
            let types = slots.iter().map(|slot| match *slot {
                Symbol::Nonterminal(inner) => self.bnf.nonterminals[inner].ty.clone(),
                Symbol::Token(token) => self
                    .bnf
                    .valued_tokens
                    .contains(token)
                    .then(|| Type::of_token(self.grammar, token)),
            });
            self.bnf.reductions[id].inputs = types.collect();
        }
        self.bnf
    }
}

/// One alternative of a group or an `#[inline]` rule, where that is written out.
#[derive(Clone, Copy)]
pub struct Choice<'g> {
    /// The group, or the mention of the rule.
    pub item: &'g Item,
    pub written: &'g Alternative,
    pub index: usize,
    /// Whether the value of `item` is needed.
    pub used: bool,
}

impl<'g> Choice<'g> {
    pub fn all(grammar: &'g Grammar, item: &'g Item, used: bool) -> Vec<Choice<'g>> {
        let alternatives = grammar.choices(item).unwrap_or_default().iter().enumerate();
        alternatives.map(|(index, written)| Choice { item, written, index, used }).collect()
    }
}

/// The call of an action, on the values that `sequence` has gained since `start`.
fn call_action(sequence: &mut Sequence, alternative: AlternativeRef, start: Start) -> Value {
    let arguments = sequence.values.split_off(start.value);
    Value::Action(alternative, arguments, start.slot..sequence.symbols.len())
}

/// The items of `alternative`, each with whether its value is needed if the alternative's is.
fn items_of(alternative: &Alternative, used: bool) -> Vec<(&Item, bool)> {
    alternative.items.iter().map(|item| (item, used && alternative.uses(item))).collect()
}

/// The `#[greedy]` marks on `item`, and on the alternatives that stand in its place.
pub fn greedy_marks<'g>(grammar: &'g Grammar, item: &'g Item) -> impl Iterator<Item = Place> {
    let choices = grammar.choices(item).unwrap_or_default();
    item.greedy.into_iter().chain(choices.iter().filter_map(|alternative| alternative.greedy))
}
