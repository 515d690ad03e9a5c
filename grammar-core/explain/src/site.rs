//! Where a choice is in the user's text, and what making it means.

use super::Line;
use super::facts::Facts;
use super::search::Step;
use super::text::brief;
use grammar_automata::bnf::{Production, ProductionId, Role};
use grammar_automata::lr;
use grammar_base::model::{Alternative, AlternativeRef, Grammar, Item, Place};

/// The choice, and then each production around it with the dot before the one inside.
pub fn spine(steps: &[Step]) -> Vec<lr::Item> {
    let climbs = steps.iter().filter_map(|step| match step {
        Step::Climb(item) => Some(*item),
        _ => None,
    });
    climbs.collect()
}

/// Whether `production` is a whole alternative of a rule, and no helper.
pub fn is_written(facts: &Facts, production: ProductionId) -> bool {
    matches!(facts.role(production), Role::Rule | Role::Operand | Role::Operator)
        && facts.bnf.productions[production].alternative.is_some()
}

pub fn alternative(grammar: &Grammar, at: AlternativeRef) -> &Alternative {
    &grammar.rules[at.rule].alternatives[at.index]
}

/// Such as `` `s ::= a • b` (line 3)``.
pub fn quote(grammar: &Grammar, at: AlternativeRef, dot: Option<Place>, line: Line) -> String {
    let name = &grammar.rules[at.rule].name;
    let alternative = alternative(grammar, at);
    let text = grammar.show_briefly(alternative, dot);
    let line = line(alternative.place).map(|number| format!(" (line {number})"));
    format!("`{name} ::= {text}`{}", line.unwrap_or_default())
}

pub struct Site {
    /// The alternative or EBNF item.
    pub place: Place,
    /// The rule or EBNF item, for a headline.
    pub name: String,
    /// What the parser does, as in "the parser can …".
    pub action: String,
    /// The alternative that it is in.
    pub within: Option<AlternativeRef>,
}

impl Site {
    /// The site of the choice that `steps` start from. `rival` leads to the other choice.
    pub fn new(
        grammar: &Grammar,
        facts: &Facts,
        steps: &[Step],
        rival: &[Step],
        line: Line,
    ) -> Site {
        let choice = Choice::new(facts, steps, rival);
        let helper_name = &facts.bnf.nonterminals[facts.lhs(choice.item.production)].name;
        let innermost = choice.production(0).place;
        let Some(host) = choice.host(grammar) else {
            let verb = if choice.stops { "end" } else { "go on with" };
            let action = format!("{verb} `{helper_name}`");
            return Site { place: innermost, name: brief(helper_name), action, within: None };
        };

        let name = match (choice.role, host.part) {
            (Role::OperatorLoop, _) => brief(helper_name),
            (Role::Suffix, _) | (_, None) => brief(&grammar.rules[host.alternative.rule].name),
            (_, Some(part)) => brief(&grammar.show_item(part)),
        };
        let place = if choice.stops && matches!(choice.role, Role::OperatorLoop | Role::Suffix) {
            alternative(grammar, host.alternative).place
        } else {
            host.shared_list.unwrap_or(innermost)
        };
        let quoted = |dot| quote(grammar, host.alternative, dot, line);
        let action = if choice.stops {
            choice.stopping(&host, &name, &quoted(None))
        } else {
            choice.going_on(&host, &name, &quoted)
        };
        Site { place, name, action, within: Some(host.alternative) }
    }
}

/// One choice of a conflict, with the productions around it.
struct Choice<'a> {
    facts: &'a Facts<'a>,
    item: lr::Item,
    role: Role,
    /// Whether it ends a production.
    stops: bool,
    /// Whether both choices are at the start of one nonterminal.
    is_top_down: bool,
    /// The item to speak of, and then those around it.
    spine: Vec<lr::Item>,
}

/// The user's alternative in which a choice is made.
struct Host<'g> {
    alternative: AlternativeRef,
    /// Its index in the spine. The productions before it are helpers.
    depth: usize,
    /// The item that the parser is about to read.
    dot: Option<Place>,
    /// The group, option or repetition for which the innermost helper stands.
    part: Option<&'g Item>,
    /// The place of that repetition, if its helper has the places of an equal one elsewhere.
    shared_list: Option<Place>,
}

impl<'a> Choice<'a> {
    fn new(facts: &'a Facts<'a>, steps: &[Step], rival: &[Step]) -> Self {
        let rival = spine(rival);
        let mut spine = spine(steps);
        let item = spine[0];
        let role = facts.role(item.production);
        let stops = facts.rest(item).is_empty();
        let is_top_down =
            item.dot == 0 && facts.lhs(rival[0].production) == facts.lhs(item.production);

        // To go round an operator loop is to take the operator that the example has next.
        if role == Role::OperatorLoop
            && !stops
            && let Some(&Step::Expand(production)) =
                steps.iter().find(|step| matches!(step, Step::Expand(_)))
        {
            spine[0] = lr::Item { production, dot: 0 };
        }
        // To start something is to go on with what it is in, unless both choices do that.
        let begun = spine.iter().position(|item| item.dot > 0).unwrap_or(0);
        if !stops && !is_top_down && !rival.contains(&spine[begun]) {
            spine.drain(..begun);
        }
        Choice { facts, item, role, stops, is_top_down, spine }
    }

    fn production(&self, depth: usize) -> &'a Production {
        &self.facts.bnf.productions[self.spine[depth].production]
    }

    fn place_after_dot(&self, depth: usize) -> Option<Place> {
        self.production(depth).places.get(self.spine[depth].dot as usize).copied()
    }

    /// `None` if the choice is in no alternative, as in the scaffolding of an `#[operators]` rule.
    fn host<'g>(&self, grammar: &'g Grammar) -> Option<Host<'g>> {
        let own = self.facts.bnf.productions[self.item.production].alternative;
        let depth = match self.spine.iter().position(|it| is_written(self.facts, it.production)) {
            Some(depth) => depth,
            None if own.is_some() => 0,
            None => return None,
        };
        let within = self.production(depth).alternative?;
        let dot = self.place_after_dot(depth);
        let mut host = Host { alternative: within, depth, dot, part: None, shared_list: None };
        for inner in (0..depth).rev() {
            host.part = find_item(alternative(grammar, within), host.dot).or(host.part);
            // Equal lists share a nonterminal, which has the places of just the first of them.
            let helper = &self.facts.bnf.nonterminals[self.production(inner).lhs];
            if helper.role == Role::List && Some(helper.place) != host.dot {
                host.shared_list = host.dot;
                break;
            }
            host.dot = self.place_after_dot(inner).or(host.dot);
        }
        Some(host)
    }

    /// The words for a choice that ends a production. `whole` quotes the host.
    fn stopping(&self, host: &Host, name: &str, whole: &str) -> String {
        let is_empty = self.item.dot == 0;
        match self.role {
            Role::OperatorLoop if self.facts.rest(self.spine[host.depth]).len() == 1 => {
                format!("end {whole}")
            }
            Role::OperatorLoop | Role::ListTail => format!("end {name} in {whole}"),
            Role::Suffix | Role::Rest { .. } => format!("end {whole}"),
            _ if host.depth == 0 && is_empty => format!("match nothing with {whole}"),
            _ if host.depth == 0 => format!("end {whole}"),
            _ if is_empty => format!("leave out {name} in {whole}"),
            Role::List => format!("end an item of {name} in {whole}"),
            _ => format!("end {name} in {whole}"),
        }
    }

    /// The words for a choice that reads on. `quoted` quotes the host, with a `•` at a place.
    fn going_on(
        &self,
        host: &Host,
        name: &str,
        quoted: &dyn Fn(Option<Place>) -> String,
    ) -> String {
        let next = self.spine[0];
        let is_rule = matches!(self.role, Role::Rule | Role::Operand);
        let is_list = matches!(self.facts.role(next.production), Role::List | Role::ListTail);
        let starts_part = host.part.is_some_and(|part| Some(part.place) == host.dot);
        if is_rule && host.depth == 0 && next.dot == 0 {
            let verb = if self.is_top_down { "take" } else { "start" };
            format!("{verb} {}", quoted(None))
        } else if starts_part || is_list && next.dot <= 1 {
            format!("go on with {name} in {}", quoted(None))
        } else {
            format!("go on with {}", quoted(host.dot))
        }
    }
}

/// The outermost item at `place`.
fn find_item(alternative: &Alternative, place: Option<Place>) -> Option<&Item> {
    let mut found = None;
    for item in &alternative.items {
        item.walk(&mut |item| {
            if found.is_none() && Some(item.place) == place {
                found = Some(item);
            }
        });
    }
    found
}
