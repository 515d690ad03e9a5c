//! The *forms* of a rule's operators: its alternatives with every choice made.
//!
//! `e ("+" | "-") ["all"] e` has four forms, such as `e "+" "all" e`. Precedence works on these, and
//! not on what the user sees as the operator: that form has the level of `all`, not of `+`.

use grammar_base::bitset::BitSet;
use grammar_base::limits;
use grammar_base::model::{Alternative, Grammar, Item, ItemKind, LevelId, Place, RuleId, TokenId};

#[derive(Clone, Copy)]
pub enum Part<'g> {
    Operand,
    Token {
        id: TokenId,
        is_optional: bool,
    },
    /// Another rule, or a repetition with at least one item.
    Other(&'g Item),
}

#[derive(Clone, Default)]
pub struct Form<'g> {
    pub parts: Vec<Part<'g>>,
    pub prec: Option<LevelId>,
    /// The alternatives that it takes, outermost first. A `#[prec]` on any of them would apply.
    pub alternatives: Vec<Place>,
}

impl Form<'_> {
    /// Whether it is infix or postfix.
    pub fn has_left_operand(&self) -> bool {
        matches!(self.parts[..], [Part::Operand, _, ..])
    }

    /// Whether it is infix or prefix.
    pub fn has_right_operand(&self) -> bool {
        matches!(self.parts[..], [_, .., Part::Operand])
    }

    pub fn tokens(&self) -> Vec<TokenId> {
        let token = |part: &Part| if let Part::Token { id, .. } = *part { Some(id) } else { None };
        self.parts.iter().filter_map(token).collect()
    }

    /// Its tokens that stand in no option, or else all of them.
    pub fn main_tokens(&self) -> Vec<TokenId> {
        let required = self.parts.iter().filter_map(|part| match *part {
            Part::Token { id, is_optional: false } => Some(id),
            _ => None,
        });
        let required: Vec<_> = required.collect();
        if required.is_empty() { self.tokens() } else { required }
    }
}

/// The forms of `operand`, and of the rules that it can consist of, that have an operand at either
/// end. `None` if there are too many.
pub fn forms(grammar: &Grammar, operand: RuleId) -> Option<Vec<Form<'_>>> {
    let mut kinds = BitSet::new();
    let mut pending = vec![operand];
    let mut found = Vec::new();
    while let Some(rule) = pending.pop() {
        if !kinds.insert(rule) {
            continue;
        }
        let writer = Writer { grammar, operand };
        for form in writer.choice(&[Form::default()], &grammar.rules[rule].alternatives, false)? {
            if let [Part::Other(&Item { kind: ItemKind::Rule(kind), .. })] = form.parts[..] {
                pending.push(kind);
            } else if form.has_left_operand() || form.has_right_operand() {
                found.push(form);
            }
        }
    }
    Some(found)
}

/// The rules that hold the operators of `forms`, as `op` does in `e op e`. They keep the levels of
/// their tokens to themselves until they are `#[inline]`.
pub fn operator_rules(grammar: &Grammar, forms: &[Form]) -> Vec<RuleId> {
    let mut rules = Vec::new();
    let has_own_token = |part: &Part| matches!(part, Part::Token { is_optional: false, .. });
    for form in
        forms.iter().filter(|it| it.has_right_operand() && !it.parts.iter().any(has_own_token))
    {
        for part in &form.parts {
            if let Part::Other(&Item { kind: ItemKind::Rule(rule), .. }) = *part
                && !rules.contains(&rule)
                && !is_recursive(grammar, rule)
            {
                rules.push(rule);
            }
        }
    }
    rules
}

/// Whether `rule` can contain itself.
fn is_recursive(grammar: &Grammar, rule: RuleId) -> bool {
    let mut reached = BitSet::new();
    let mut pending = vec![rule];
    while let Some(outer) = pending.pop() {
        for item in grammar.rules[outer].alternatives.iter().flat_map(|it| &it.items) {
            item.walk(&mut |item| match item.kind {
                ItemKind::Rule(inner) if reached.insert(inner) => pending.push(inner),
                _ => {}
            });
        }
    }
    reached.contains(rule)
}

struct Writer<'g> {
    grammar: &'g Grammar,
    operand: RuleId,
}

impl<'g> Writer<'g> {
    /// Each of `before`, extended in every way by one of `alternatives`.
    fn choice(
        &self,
        before: &[Form<'g>],
        alternatives: &'g [Alternative],
        is_optional: bool,
    ) -> Option<Vec<Form<'g>>> {
        let mut all = Vec::new();
        for alternative in alternatives {
            let mut forms = before.to_vec();
            for form in &mut forms {
                form.prec = alternative.prec.as_ref().map_or(form.prec, |prec| prec.level);
                form.alternatives.push(alternative.place);
            }
            let has_empty_rival = alternatives.iter().any(|rival| rival.items.is_empty());
            for item in &alternative.items {
                forms = self.item(forms, item, is_optional || has_empty_rival)?;
            }
            all.extend(forms);
            if all.len() > limits::OPERATOR_FORMS {
                return None;
            }
        }
        Some(all)
    }

    fn item(
        &self,
        before: Vec<Form<'g>>,
        item: &'g Item,
        is_optional: bool,
    ) -> Option<Vec<Form<'g>>> {
        let with = |part| {
            let mut forms = before.clone();
            for form in &mut forms {
                form.parts.push(part);
            }
            forms
        };
        let forms = match (&item.kind, self.grammar.choices(item)) {
            _ if item.is_rule(self.operand) => with(Part::Operand),
            (_, Some(choices)) => self.choice(&before, choices, is_optional)?,
            (&ItemKind::Token(id), _) => with(Part::Token { id, is_optional }),
            // A greedy option sets no level.
            (ItemKind::Optional(inner), _) if item.greedy.is_none() => {
                [self.item(before.clone(), inner, true)?, before].concat()
            }
            _ if self.grammar.can_be_omitted(item) => [with(Part::Other(item)), before].concat(),
            _ => with(Part::Other(item)),
        };
        (forms.len() <= limits::OPERATOR_FORMS).then_some(forms)
    }
}
