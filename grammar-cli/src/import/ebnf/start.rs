//! Chooses the rule at which parsing starts.

use super::{Notes, RuleIndex, Rules, Section};
use crate::import::is_chosen;

/// Each of these takes one search of the whole grammar.
const MOST_CANDIDATES: usize = 50;

/// The rule that is `chosen`, without the rules that it does not need. Otherwise the first rule, unless
/// one that nothing refers to reaches more: ISO grammars often end with it.
pub fn choose(rules: &mut Rules, chosen: Option<&str>, notes: &mut Notes) -> RuleIndex {
    let find = |chosen: &str| {
        let similar = || rules.list.iter().position(|rule| is_chosen(&rule.name, chosen));
        rules.by_name.get(chosen).copied().or_else(similar)
    };
    if let Some(start) = chosen.and_then(find) {
        let skipped = rules.list.iter().position(|rule| rule.section == Section::Pass);
        let reached = rules.reached([start].into_iter().chain(skipped).collect(), |_| true);
        for (rule, _) in rules.list.iter_mut().zip(reached).filter(|(_, is_reached)| !is_reached) {
            notes.add("left out, since the start does not lead to them", &rule.name);
            rule.is_dropped = true;
        }
        return start;
    }
    let mut is_mentioned = vec![false; rules.list.len()];
    for (index, rule) in rules.list.iter().enumerate() {
        for other in rule.mentions().into_iter().filter(|&other| other != index) {
            is_mentioned[other] = true;
        }
    }
    let is_root =
        |&rule: &RuleIndex| !is_mentioned[rule] && rules.list[rule].section == Section::Rules;
    let roots = (1..rules.list.len()).filter(is_root).take(MOST_CANDIDATES);
    let candidates: Vec<_> = [0].into_iter().chain(roots).collect();
    let reach = |root| rules.reached(vec![root], |_| true);
    let size = |reached: &[bool]| reached.iter().filter(|&&it| it).count();
    let start = candidates.into_iter().rev().max_by_key(|&root| size(&reach(root))).unwrap_or(0);
    // Two starts of one language, such as SPARQL's queries and updates, share most of their rules.
    let shared: Vec<_> = reach(0).into_iter().zip(reach(start)).map(|(a, b)| a && b).collect();
    if start != 0 && !is_mentioned[0] && size(&shared) * 2 > size(&reach(start)) {
        let remark =
            "the start is the first rule, but `--rule` can choose another that nothing refers to";
        notes.add(remark, &rules.list[start].name);
        return 0;
    }
    if start != 0 {
        let remark =
            "the start is not the first rule, but one that reaches more (`--rule` chooses another)";
        notes.add(remark, &rules.list[start].name);
    }
    start
}
