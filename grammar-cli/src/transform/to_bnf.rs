//! Writes EBNF out as rules, with actions that build the same values.
//!
//! The result should stay in its class. So for LL every group, option and list becomes a rule, and
//! lists recurse on the right. For LR a new rule would force an early decision, so groups and
//! options are multiplied out in place, and lists recurse on the left. That would undo the removal
//! of left recursion, and left factoring, so after those the result is written as for LL.

use super::templates::tuple;
use super::{Draft, is_symbol, must_stay, settles_conflicts};
use grammar_core::bnf::Type;
use grammar_core::diagnostic::Diagnostic;
use grammar_core::limits;
use grammar_core::model::*;
use std::collections::{HashMap, HashSet};

/// An item that would multiply an alternative beyond this many gets a rule after all.
const MAX_WAYS: usize = 32;

pub(super) fn unfold(draft: &mut Draft, is_top_down: bool) -> Result<(), Diagnostic> {
    // Two rules for one list, with and without a value, would conflict. So a trial run finds the
    // items whose values are used anywhere.
    let untouched = draft.grammar.clone();
    let valued = Unfolder::run(draft, is_top_down, HashSet::new())?;
    draft.grammar = untouched;
    Unfolder::run(draft, is_top_down, valued).map(drop)
}

/// One way to read some items, as plain symbols.
#[derive(Clone, Default)]
struct Way {
    items: Vec<Item>,
    prec: Option<Prec>,
    greedy: Option<Place>,
    fork: Option<Place>,
    /// An expression for each item whose value is used.
    values: Vec<String>,
}

impl Way {
    /// Replaces the values from `first` on by one.
    fn join(mut self, first: usize, join: impl FnOnce(Vec<String>) -> String) -> Way {
        let parts = self.values.split_off(first);
        self.values.push(join(parts));
        self
    }
}

struct Unfolder<'a, 's> {
    draft: &'a mut Draft<'s>,
    /// Whether to write the rules as for LL.
    is_top_down: bool,
    owner: RuleId,
    helpers: HashMap<String, RuleId>,
    valued: HashSet<String>,
}

impl Unfolder<'_, '_> {
    fn run(
        draft: &mut Draft,
        is_top_down: bool,
        valued: HashSet<String>,
    ) -> Result<HashSet<String>, Diagnostic> {
        let mut unfolder =
            Unfolder { draft, is_top_down, owner: RuleId(0), helpers: HashMap::new(), valued };
        let mut size = 0;
        for id in unfolder.draft.grammar.rules.ids() {
            if must_stay(unfolder.draft.subject, id) {
                continue;
            }
            unfolder.owner = id;
            let mut alternatives = Vec::new();
            for old in unfolder.draft.grammar.rules[id].alternatives.clone() {
                alternatives.extend(unfolder.alternative(&old));
                if size + alternatives.len() > limits::PRODUCTIONS {
                    let limit = limits::PRODUCTIONS;
                    let message = format!("in BNF this grammar has more than {limit} alternatives");
                    return Err(Diagnostic::error("too-large", old.place, message));
                }
            }
            size += alternatives.len();
            unfolder.draft.grammar.rules[id].alternatives = alternatives;
        }
        Ok(unfolder.valued)
    }

    fn alternative(&mut self, old: &Alternative) -> Vec<Alternative> {
        if old.items.iter().all(is_symbol) {
            return vec![old.clone()];
        }
        let has_value = old.action.is_some() || self.draft.grammar.rules[self.owner].ty.is_some();
        let used: Vec<_> = old.items.iter().filter(|item| has_value && old.uses(item)).collect();
        let ways = self.sequence(Way::default(), old, has_value).into_iter();
        ways.map(|mut way| {
            let values = std::mem::take(&mut way.values);
            let Some(action) = &old.action else {
                return self.finish(way, old.place, has_value.then(|| tuple(values)));
            };
            // Each of the user's names goes on its symbol, or else into a `let`.
            let mut lets = String::new();
            for (item, value) in used.iter().zip(values) {
                let is_value = |s: &&mut Item| s.binding.as_ref().is_some_and(|b| b.name == value);
                match (way.items.iter_mut().find(is_value), &item.binding) {
                    (Some(symbol), binding) => symbol.binding = binding.clone(),
                    (None, Some(binding)) => {
                        let ty = self.draft.type_text(&Type::of_item(&self.draft.grammar, item));
                        lets +=
                            &format!(" let {}: {ty} = {value};", self.draft.code(binding.pattern));
                    }
                    (None, None) => {}
                }
            }
            let block = self.draft.code(action.code).replacen('{', &format!("{{{lets}"), 1);
            let action = Some(Action { code: self.draft.make(block), ..action.clone() });
            Alternative { action, ..self.finish(way, old.place, None) }
        })
        .collect()
    }

    fn finish(&mut self, way: Way, place: Place, value: Option<String>) -> Alternative {
        let action = value.map(|value| self.draft.action(format!("{{ {value} }}")));
        let Way { items, prec, greedy, fork, .. } = way;
        Alternative { prec, greedy, fork, action, ..Alternative::new(place, items) }
    }

    /// Every way to extend `start` by the items of `alternative`.
    fn sequence(&mut self, mut start: Way, alternative: &Alternative, used: bool) -> Vec<Way> {
        start.prec = alternative.prec.clone().or(start.prec);
        start.greedy = alternative.greedy.or(start.greedy);
        start.fork = alternative.fork.or(start.fork);
        let mut ways = vec![start];
        for item in &alternative.items {
            let (used, room) = (used && alternative.uses(item), MAX_WAYS / ways.len());
            ways = ways.into_iter().flat_map(|way| self.item(way, item, used, room)).collect();
        }
        ways
    }

    fn item(&mut self, way: Way, item: &Item, used: bool, room: usize) -> Vec<Way> {
        if is_symbol(item) {
            return vec![self.push(way, item.clone(), used)];
        }
        let way = Way { fork: item.fork.or(way.fork), ..way };
        if self.stands_in_place(item) && count_ways(item) <= room {
            return self.readings(way, item, used);
        }
        let suffix = match item.kind {
            ItemKind::Optional(_) => "opt",
            ItemKind::Repeat(_) => "list",
            _ => "group",
        };
        let helper = self.helper(item, suffix, used, |this, used| {
            let ways = this.readings(Way::default(), item, used);
            let is_greedy =
                |way: &Way| item.greedy.filter(|_| !way.items.is_empty()).or(way.greedy);
            ways.into_iter().map(|way| Way { greedy: is_greedy(&way), ..way }).collect()
        });
        vec![self.push(way, helper, used)]
    }

    fn stands_in_place(&self, item: &Item) -> bool {
        let grammar = &self.draft.grammar;
        let is_spanned = item.binding.as_ref().is_some_and(|binding| binding.spanned);
        let alternatives = if let ItemKind::Group(all) = &item.kind { all.as_slice() } else { &[] };
        if is_spanned || item.greedy.is_some() || alternatives.iter().any(|a| a.greedy.is_some()) {
            return false;
        }
        // An operator must stay in the alternative whose precedence it sets.
        let heeds_levels =
            grammar.rules[self.owner].operators.is_some() || matches!(grammar.class, Class::Lr(_));
        let holds_operators = heeds_levels && settles_conflicts(grammar, alternatives);
        !self.is_top_down || alternatives.len() == 1 || holds_operators
    }

    /// Every way to extend `way` by what is inside `item`.
    fn readings(&mut self, way: Way, item: &Item, used: bool) -> Vec<Way> {
        let first = way.values.len();
        let valued = |way: Way, join: &dyn Fn(Vec<String>) -> String| {
            if used { way.join(first, join) } else { way }
        };
        match &item.kind {
            ItemKind::Token(_) | ItemKind::Rule(_) => self.item(way, item, used, MAX_WAYS),
            ItemKind::Group(all) => {
                let ways = all.iter().flat_map(|a| self.sequence(way.clone(), a, used));
                ways.map(|way| valued(way, &tuple)).collect()
            }
            ItemKind::Optional(inner) => {
                let present = self.item(way.clone(), inner, used, MAX_WAYS).into_iter();
                let present = present.map(|way| valued(way, &|v| format!("Some({})", v[0])));
                present.chain([valued(way, &|_| "None".to_owned())]).collect()
            }
            ItemKind::Repeat(repeat) => {
                let mut ways = match !self.is_top_down && item.greedy.is_none() {
                    true => self.left_list(way.clone(), item, repeat, used),
                    false => self.right_list(way.clone(), item, repeat, used),
                };
                ways.extend((!repeat.at_least_one).then(|| valued(way, &|_| "Vec::new()".into())));
                ways
            }
        }
    }

    /// `items`, where `items ::= ITEM | items SEPARATOR ITEM`.
    fn left_list(&mut self, way: Way, item: &Item, repeat: &Repeat, used: bool) -> Vec<Way> {
        let solid = Box::new(Repeat { at_least_one: true, trailing: false, ..repeat.clone() });
        let solid = Item::new(item.place, ItemKind::Repeat(solid));
        let list = self.helper(&solid, "items", used, |this, used| {
            let itself = this.helper(&solid, "items", used, |_, _| Vec::new());
            let longer = this.push(Way::default(), itself, used);
            let mut starts = vec![Way::default()];
            starts.extend(this.separated(longer, repeat));
            let ways =
                starts.into_iter().flat_map(|way| this.item(way, &repeat.item, used, MAX_WAYS));
            let join = |values: Vec<String>| match &values[..] {
                [list, item] => format!("let mut list = {list}; list.push({item}); list"),
                _ => format!("vec![{}]", values.concat()),
            };
            ways.map(|way| if used { way.join(0, join) } else { way }).collect()
        });
        let mut ways = vec![self.push(way, list, used)];
        if repeat.trailing {
            ways.extend(self.separated(ways[0].clone(), repeat));
        }
        ways
    }

    /// `ITEM tail`, where `tail ::= SEPARATOR ITEM tail | ()`.
    fn right_list(&mut self, way: Way, item: &Item, repeat: &Repeat, used: bool) -> Vec<Way> {
        let any = Box::new(Repeat { at_least_one: false, ..repeat.clone() });
        let any = Item { greedy: item.greedy, ..Item::new(item.place, ItemKind::Repeat(any)) };
        let first = way.values.len();
        let mut ways = Vec::new();
        for way in self.item(way, &repeat.item, used, MAX_WAYS) {
            if repeat.separator.is_none() {
                ways.extend(self.item(way, &any, used, 0));
                continue;
            }
            let tail = self.helper(&any, "tail", used, |this, used| {
                let mut ways = Vec::new();
                for way in this.separated(Way { greedy: item.greedy, ..Way::default() }, repeat) {
                    ways.extend(match repeat.trailing {
                        true => this.item(way, &any, used, 0),
                        false => this.right_list(way, item, repeat, used),
                    });
                }
                let values = Vec::from_iter(used.then(|| "Vec::new()".to_owned()));
                ways.push(Way { values, ..Way::default() });
                ways
            });
            ways.push(self.push(way, tail, used));
        }
        let join = |v: Vec<String>| format!("[{}].into_iter().chain({}).collect()", v[0], v[1]);
        ways.into_iter().map(|way| if used { way.join(first, join) } else { way }).collect()
    }

    fn separated(&mut self, way: Way, repeat: &Repeat) -> Vec<Way> {
        match &repeat.separator {
            Some(separator) => self.item(way, separator, false, MAX_WAYS),
            None => vec![way],
        }
    }

    fn push(&mut self, mut way: Way, mut symbol: Item, used: bool) -> Way {
        let name = format!("part{}", way.items.len() + 1);
        let spanned = symbol.binding.as_ref().is_some_and(|binding| binding.spanned);
        symbol.binding = used.then(|| Binding { spanned, ..self.draft.binding(&name) });
        way.values.extend(used.then_some(name));
        way.items.push(symbol);
        way
    }

    /// A mention of the rule for `item`. If there is none yet, `define` gives its alternatives.
    fn helper(
        &mut self,
        item: &Item,
        suffix: &str,
        used: bool,
        define: impl FnOnce(&mut Self, bool) -> Vec<Way>,
    ) -> Item {
        let ty = Type::of_item(&self.draft.grammar, item);
        let key = format!("{suffix} {} {ty:?}", self.draft.grammar.show_item(item));
        if used {
            self.valued.insert(key.clone());
        }
        if !self.helpers.contains_key(&key) {
            let used = self.valued.contains(&key);
            let rule = Rule {
                name: self.draft.grammar.fresh_name(&format!("{}_{suffix}", self.stem(item))),
                place: self.draft.grammar.rules[self.owner].place,
                docs: Vec::new(),
                ty: used.then(|| self.draft.make(self.draft.type_text(&ty))),
                declares: None,
                is_spread: false,
                arguments: Vec::new(),
                entry: None,
                operators: None,
                inline: None,
                label: None,
                leading_bar: None,
                alternatives: Vec::new(),
            };
            let id = self.draft.grammar.rules.push(rule);
            self.helpers.insert(key.clone(), id);
            for mut way in define(self, used) {
                let value = way.values.pop();
                let alternative = self.finish(way, item.place, value);
                self.draft.grammar.rules[id].alternatives.push(alternative);
            }
        }
        let mention = Item::new(item.place, ItemKind::Rule(self.helpers[&key]));
        Item { binding: item.binding.clone(), ..mention }
    }

    /// What to name a rule for `item` after: the one symbol in it, or else the rule around it.
    fn stem(&self, item: &Item) -> String {
        let grammar = &self.draft.grammar;
        let inner = match &item.kind {
            ItemKind::Optional(inner) => inner,
            ItemKind::Repeat(repeat) => &repeat.item,
            _ => item,
        };
        let name = grammar.show_item(inner).trim_matches('"').to_lowercase();
        let is_name = name.starts_with(unicode_ident::is_xid_start)
            && name.chars().all(unicode_ident::is_xid_continue);
        if is_name { name } else { grammar.rules[self.owner].name.clone() }
    }
}

/// At most how many ways there are to read `item` in place.
fn count_ways(item: &Item) -> usize {
    let product = |a: &Alternative| a.items.iter().map(count_ways).fold(1, usize::saturating_mul);
    match &item.kind {
        ItemKind::Token(_) | ItemKind::Rule(_) => 1,
        ItemKind::Group(all) => all.iter().map(product).fold(0, usize::saturating_add),
        ItemKind::Optional(inner) => count_ways(inner).saturating_add(1),
        ItemKind::Repeat(repeat) => {
            1 + usize::from(!repeat.at_least_one) + usize::from(repeat.trailing)
        }
    }
}
