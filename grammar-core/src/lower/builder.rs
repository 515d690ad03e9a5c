//! What the LL and LR lowerings share: adding nonterminals, productions and reductions.

use crate::bnf::*;
use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::limits;
use crate::model::*;

/// A right-hand side being written, with the values of its used items so far.
#[derive(Clone, Default)]
pub struct Sequence {
    pub symbols: Vec<Symbol>,
    pub places: Vec<Place>,
    pub values: Vec<Value>,
    /// The level of the last terminal.
    pub last_level: Option<LevelId>,
    /// The level of a `#[prec]`, which overrides it.
    pub prec: Option<LevelId>,
}

impl Sequence {
    pub fn level(&self) -> Option<LevelId> {
        self.prec.or(self.last_level)
    }

    /// An empty sequence for a helper that stands at the end of this one.
    pub fn continuation(&self) -> Sequence {
        Sequence { last_level: self.last_level, prec: self.prec, ..Sequence::default() }
    }

    pub fn enter(&mut self, alternative: &Alternative) {
        self.prec = alternative.prec.as_ref().map(|prec| prec.level).or(self.prec);
    }

    /// Adds a symbol, and its value if that is `used`.
    pub fn push(&mut self, symbol: Symbol, place: Place, used: bool) {
        if used {
            self.values.push(Value::Input(self.symbols.len()));
        }
        self.symbols.push(symbol);
        self.places.push(place);
    }

    pub fn wrap_value(&mut self, wrap: impl FnOnce(Box<Value>) -> Value) {
        let value = self.values.pop().expect("a used item leaves a value");
        self.values.push(wrap(Box::new(value)));
    }

    /// Gives the last value its span if `item`, which began at `first_slot`, is bound with `@`.
    pub fn bind(&mut self, item: &Item, used: bool, first_slot: usize) {
        if used && item.binding.as_ref().is_some_and(|binding| binding.spanned) {
            let slots = first_slot..self.symbols.len();
            self.wrap_value(|value| Value::Spanned(value, slots));
        }
    }
}

pub struct Builder<'g> {
    pub grammar: &'g Grammar,
    pub bnf: Bnf,
    /// The alternative being lowered.
    pub current: AlternativeRef,
    /// What fills each slot of each reduction. Types follow at the end, because a token has a
    /// value in all of its slots once any use needs one.
    slots: IdVec<ReductionId, Vec<Symbol>>,
    valued_tokens: TokenSet,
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
        });
        let (token_count, nonterminals) = (grammar.tokens.len(), nonterminals.collect());
        Builder {
            grammar,
            bnf: Bnf { token_count, nonterminals, ..Bnf::default() },
            current: AlternativeRef { rule: RuleId(0), index: 0 },
            slots: IdVec::new(),
            valued_tokens: TokenSet::new(),
        }
    }

    pub fn nonterminal(
        &mut self,
        role: Role,
        name: String,
        place: Place,
        ty: Option<Type>,
    ) -> NonterminalId {
        let (rule, productions) = (self.current.rule, Vec::new());
        self.bnf.nonterminals.push(Nonterminal { name, place, rule, role, ty, productions })
    }

    /// A nonterminal that stands for `item`.
    pub fn helper(&mut self, role: Role, item: &Item, used: bool) -> NonterminalId {
        let name = self.grammar.show_item(item);
        let name = name.strip_prefix("#[greedy] ").unwrap_or(&name).to_owned();
        self.nonterminal(role, name, item.place, used.then(|| Type::of_item(self.grammar, item)))
    }

    /// A nonterminal that stands for `items`, the rest of a sequence. Its value is a tuple of theirs.
    pub fn suffix(&mut self, items: &[(&Item, bool)]) -> NonterminalId {
        let used = items.iter().filter(|(_, used)| *used);
        let types: Vec<_> = used.map(|(item, _)| Type::of_binding(self.grammar, item)).collect();
        let name: Vec<_> = items.iter().map(|(item, _)| self.grammar.show_item(item)).collect();
        let ty = (!types.is_empty()).then_some(Type::Tuple(types));
        self.nonterminal(Role::Suffix, name.join(" "), items[0].0.place, ty)
    }

    pub fn suffix_production(&mut self, suffix: NonterminalId, mut sequence: Sequence) {
        let Nonterminal { ty, place, .. } = &self.bnf.nonterminals[suffix];
        if ty.is_some() {
            sequence.values = vec![Value::Tuple(sequence.values)];
        }
        self.production(suffix, sequence, *place);
    }

    /// Adds `suffix`, with the value of each item that it stands for.
    pub fn push_suffix(&self, sequence: &mut Sequence, suffix: NonterminalId) {
        let (Nonterminal { ty, place, .. }, slot) =
            (&self.bnf.nonterminals[suffix], sequence.symbols.len());
        sequence.push(Symbol::Nonterminal(suffix), *place, false);
        if let Some(Type::Tuple(fields)) = ty {
            sequence.values.extend((0..fields.len()).map(|field| Value::Field(slot, field)));
        }
    }

    /// A nonterminal with the name and type of `original`.
    pub fn sibling(&mut self, original: NonterminalId, role: Role) -> NonterminalId {
        let original = &self.bnf.nonterminals[original];
        let (name, ty) = (original.name.clone(), original.ty.clone());
        let sibling = Nonterminal { name, ty, role, productions: Vec::new(), ..*original };
        self.bnf.nonterminals.push(sibling)
    }

    pub fn push_token(&mut self, sequence: &mut Sequence, token: TokenId, at: Place, used: bool) {
        if used {
            self.valued_tokens.insert(token);
        }
        sequence.last_level = self.grammar.tokens[token].level;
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

    /// The items of the current alternative, each with whether its value is needed.
    pub fn current_items(&self, alternative: &'g Alternative) -> Vec<(&'g Item, bool)> {
        let typed = self.grammar.rules[self.current.rule].ty.is_some();
        items_of(alternative, typed || alternative.action.is_some())
    }

    /// Turns the values of the current alternative's items into its own.
    pub fn finish_alternative(&self, sequence: &mut Sequence) {
        let rule = &self.grammar.rules[self.current.rule];
        let alternative = &rule.alternatives[self.current.index];
        if alternative.action.is_some() {
            let arguments = std::mem::take(&mut sequence.values);
            sequence.values.push(Value::Action(self.current, arguments));
        } else if rule.ty.is_some() {
            self.join_values(sequence, 0, alternative, Type::Rule(self.current.rule));
        }
    }

    /// Replaces the values from `first` on, those of `alternative`'s items, by one of type `to`.
    pub fn join_values(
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
        let (from, place) = (Type::of_items(self.grammar, alternative), alternative.place);
        if from != to {
            sequence
                .wrap_value(|value| Value::Coerce(value, Box::new(Coercion { from, to, place })));
        }
    }

    /// Adds `lhs ::= sequence` with no reduction. If `lhs` extends the value before it, the
    /// sequence's first symbol stands for that value and is left out.
    pub fn scaffold(&mut self, lhs: NonterminalId, sequence: &Sequence, at: Place) -> ProductionId {
        let inherited = usize::from(self.bnf.nonterminals[lhs].role.extends_value());
        let production = self.bnf.productions.push(Production {
            lhs,
            rhs: sequence.symbols[inherited..].to_vec(),
            places: sequence.places[inherited..].to_vec(),
            place: at,
            alternative: Some(self.current),
            reductions: Vec::new(),
            level: sequence.level(),
            greedy: None,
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
        let Nonterminal { ty, role, rule, .. } = &self.bnf.nonterminals[lhs];
        let Sequence { symbols, mut values, .. } = sequence;
        let reduction = self.bnf.reductions.push(Reduction {
            inputs: Vec::new(),
            value: values.pop(),
            output: ty.clone(),
            node: matches!(role, Role::Rule | Role::Operand | Role::Operator).then_some(*rule),
            place: at,
        });
        self.slots.push(symbols);
        let added = &mut self.bnf.productions[production];
        added.reductions.push((added.rhs.len(), reduction));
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
            let (entry, place) = (NonterminalId(rule.0), self.grammar.rules[rule].place);
            let (start, mut sequence) = (self.sibling(entry, Role::Start), Sequence::default());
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
                Symbol::Token(token) => {
                    self.valued_tokens.contains(token).then(|| Type::of_token(self.grammar, token))
                }
            });
            self.bnf.reductions[id].inputs = types.collect();
        }
        self.bnf
    }
}

/// The items of `alternative`, each with whether its value is needed if the alternative's is.
pub fn items_of(alternative: &Alternative, used: bool) -> Vec<(&Item, bool)> {
    alternative.items.iter().map(|item| (item, used && alternative.uses(item))).collect()
}

/// Whether `item` has a way to be left out, whatever its rules match.
pub fn can_be_omitted(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Token(_) | ItemKind::Rule(_) => false,
        ItemKind::Group(alternatives) => {
            alternatives.iter().any(|alternative| alternative.items.iter().all(can_be_omitted))
        }
        ItemKind::Optional(_) => true,
        ItemKind::Repeat(repeat) => !repeat.at_least_one,
    }
}
