//! Where a choice is in the user's text, and what making it means.

use super::Line;
use super::atlas::Atlas;
use super::search::Step;
use super::text::brief;
use grammar_automata::bnf::{ProductionId, Role};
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
pub fn is_written(atlas: &Atlas, production: ProductionId) -> bool {
    matches!(atlas.role(production), Role::Rule | Role::Operand | Role::Operator)
        && atlas.bnf.productions[production].alternative.is_some()
}

pub fn alternative(grammar: &Grammar, at: AlternativeRef) -> &Alternative {
    &grammar.rules[at.rule].alternatives[at.index]
}

/// Such as `` `s ::= a • b` (line 3)``.
pub fn quote(grammar: &Grammar, at: AlternativeRef, dot: Option<Place>, line: Line) -> String {
    let (name, alternative) = (&grammar.rules[at.rule].name, alternative(grammar, at));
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
        atlas: &Atlas,
        steps: &[Step],
        rival: &[Step],
        line: Line,
    ) -> Site {
        let (mut spine, rival) = (spine(steps), spine(rival));
        let production = |item: lr::Item| &atlas.bnf.productions[item.production];
        let (choice, role) = (spine[0], atlas.role(spine[0].production));
        let (stops, lhs) = (atlas.rest(choice).is_empty(), production(choice).lhs);
        let top_down = choice.dot == 0 && atlas.lhs(rival[0].production) == lhs;
        if let (Role::OperatorLoop, false) = (role, stops)
            && let Some(&Step::Expand(production)) =
                steps.iter().find(|s| matches!(s, Step::Expand(_)))
        {
            spine[0] = lr::Item { production, dot: 0 };
        }
        // To start something is to go on with what it is in, unless both choices do that.
        if !stops && !top_down {
            let begun = spine.iter().position(|item| item.dot > 0).unwrap_or(0);
            spine.drain(..if rival.contains(&spine[begun]) { 0 } else { begun });
        }

        let (mut name, mut place) = (&atlas.bnf.nonterminals[lhs].name, production(spine[0]).place);
        let host = spine.iter().position(|item| is_written(atlas, item.production));
        let host = host.or(production(choice).alternative.map(|_| 0));
        let Some((host, within)) = host.and_then(|h| Some((h, production(spine[h]).alternative?)))
        else {
            let verb = if stops { "end" } else { "go on with" };
            return Site {
                place,
                name: brief(name),
                action: format!("{verb} `{name}`"),
                within: None,
            };
        };
        // Equal lists share a nonterminal, which has the places of just the first of them.
        let (mut depth, place_at) =
            (host, |i: lr::Item| production(i).places.get(i.dot as usize).copied());
        let (mut dot, mut part) = (place_at(spine[host]), None);
        while depth > 0 {
            depth -= 1;
            let helper = &atlas.bnf.nonterminals[production(spine[depth]).lhs];
            part = find_item(alternative(grammar, within), dot).or(part);
            if helper.role == Role::List && Some(helper.place) != dot {
                place = dot.unwrap_or(place);
                break;
            }
            dot = place_at(spine[depth]).or(dot);
        }
        let part_name = part.filter(|_| role != Role::Suffix).map(|item| grammar.show_item(item));
        if role != Role::OperatorLoop {
            name = part_name.as_ref().unwrap_or(&grammar.rules[within.rule].name);
        }

        let (name, whole) = (brief(name), quote(grammar, within, None, line));
        let is_list = matches!(atlas.role(spine[0].production), Role::List | Role::ListTail);
        let action = match (stops, role) {
            (true, Role::OperatorLoop) if atlas.rest(spine[host]).len() == 1 => {
                format!("end {whole}")
            }
            (true, Role::OperatorLoop | Role::ListTail) => format!("end {name} in {whole}"),
            (true, Role::Suffix | Role::Rest { .. }) => format!("end {whole}"),
            (true, _) if host == 0 && choice.dot == 0 => format!("match nothing with {whole}"),
            (true, _) if host == 0 => format!("end {whole}"),
            (true, _) if choice.dot == 0 => format!("leave out {name} in {whole}"),
            (true, Role::List) => format!("end an item of {name} in {whole}"),
            (true, _) => format!("end {name} in {whole}"),
            (false, Role::Rule | Role::Operand) if host == 0 && spine[0].dot == 0 => {
                format!("{} {whole}", if top_down { "take" } else { "start" })
            }
            _ if dot.is_some() && dot == part.map(|item| item.place)
                || is_list && spine[0].dot <= 1 =>
            {
                format!("go on with {name} in {whole}")
            }
            _ => format!("go on with {}", quote(grammar, within, dot, line)),
        };
        if matches!(role, Role::OperatorLoop | Role::Suffix) && stops {
            place = alternative(grammar, within).place;
        }
        Site { place, name, action, within: Some(within) }
    }
}

/// The outermost item at `place`.
fn find_item(alternative: &Alternative, place: Option<Place>) -> Option<&Item> {
    let mut found = None;
    for item in &alternative.items {
        item.walk(&mut |item| found = found.or((Some(item.place) == place).then_some(item)));
    }
    found
}
