//! Decides which rules become tokens.
//!
//! Specifications spell out names and numbers in the grammar itself. As rules, their classes would be
//! tokens that overlap, and whitespace could stand between the letters of a name. So these become tokens,
//! unless they are recursive:
//!
//! ```text
//! name ::= [a-z]+                 a rule that is built on classes
//! num = digit, {digit};           or that repeats a list of letters or digits
//! QN ::= NS LOC                   an upper-case rule that is made of tokens, among rules that are not
//! str ::= '"' inside '"'          a rule that puts bounds on text that could be anything
//! ```

use super::patterns::{self, MAX_PATTERN_BYTES, Pattern, Patterns};
use super::{Expr, Kind, Notes, Rule, RuleIndex, Rules, Section};
use crate::import::ImportError;

pub struct Tokens {
    pub patterns: Patterns,
    is_token: Vec<bool>,
    /// For each rule, whether only tokens need it.
    pub is_part: Vec<bool>,
    pub inclusions: Vec<Inclusion>,
}

/// Two tokens that can come at one point, where `wide` matches all that `narrow` does.
#[derive(Clone, Copy)]
pub struct Inclusion {
    pub wide: RuleIndex,
    pub narrow: RuleIndex,
}

impl Tokens {
    pub fn of(rules: &mut Rules, notes: &mut Notes) -> Result<Tokens, Vec<ImportError>> {
        let mut patterns = Patterns::of(rules);
        cut_out_strings(rules, &mut patterns);
        let mut is_token = vec![false; rules.list.len()];
        let has_other_names = rules.list.iter().any(|rule| rule.name.contains(char::is_lowercase));
        let mut errors = Vec::new();
        for index in patterns::inner_first(rules) {
            let rule = &rules.list[index];
            let is_upper_case =
                has_other_names && rule.name.len() > 1 && !rule.name.contains(char::is_lowercase);
            let Some(pattern) = &patterns.0[index] else {
                if rule.section != Section::Rules && !rule.is_dropped {
                    let message = format!(
                        "`{}` cannot be a token: it is recursive, has an undefined part, or takes more than {MAX_PATTERN_BYTES} bytes as a pattern",
                        rule.name
                    );
                    errors.push(ImportError { range: rule.range.clone(), message });
                }
                continue;
            };
            is_token[index] = pattern.spells
                || rule.section != Section::Rules
                || pattern.holds_text && !pattern.starts_open && !pattern.ends_open
                || is_upper_case && rule.mentions().iter().any(|&inner| is_token[inner]);
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let all = 0..rules.list.len();
        let is_part = rules.reached(all.clone().filter(|&rule| is_token[rule]).collect(), |_| true);
        for index in all {
            // As a rule its letters would be keywords, and no name could be one letter long.
            is_token[index] |= is_part[index] && patterns.is_one_letter(index);
        }
        let tokens = Tokens { patterns, is_token, is_part, inclusions: Vec::new() };
        tokens.note_loose_words(rules, notes);
        Ok(tokens)
    }

    /// The pattern of `rule`, if it is a token.
    pub fn pattern(&self, rule: RuleIndex) -> Option<&Pattern> {
        self.patterns.0[rule].as_ref().filter(|_| self.is_token[rule])
    }

    /// Notes rules such as `<number> ::= <digit> | <number> <digit>`.
    fn note_loose_words(&self, rules: &Rules, notes: &mut Notes) {
        let is_letter = |rule| self.patterns.is_one_letter(rule);
        for (index, rule) in rules.list.iter().enumerate().filter(|(_, rule)| !rule.is_dropped) {
            let mentions = rule.mentions();
            if mentions.contains(&index)
                && mentions.iter().any(|&it| is_letter(it))
                && mentions.iter().all(|&it| it == index || is_letter(it))
            {
                let remark = "recursive, so not made into tokens, and whitespace may stand between their letters";
                notes.add(remark, &rule.name);
            }
        }
    }
}

/// In `literal ::= [prefix] "'" character* "'"` the prefix may keep the rule from being a token. The part
/// from quote to quote then gets a rule of its own.
fn cut_out_strings(rules: &mut Rules, patterns: &mut Patterns) {
    if !patterns.0.iter().flatten().any(|pattern| pattern.starts_open) {
        return;
    }
    for index in 0..rules.list.len() {
        if patterns.0[index].is_some() || rules.list[index].is_dropped {
            continue;
        }
        let mut alternatives = std::mem::take(&mut rules.list[index].alternatives);
        for alternative in &mut alternatives {
            let Kind::Sequence(items) = &mut alternative.kind else { continue };
            let Some((span, pattern)) = string_among(items, patterns) else { continue };
            let range = items[span.start].range.start..items[span.end - 1].range.end;
            let mention = Expr { kind: Kind::Rule(rules.list.len()), range: range.clone() };
            let kind = Kind::Sequence(items.splice(span, [mention]).collect());
            patterns.0.push(Some(pattern));
            rules.list.push(Rule {
                name: format!("{} text", rules.list[index].name),
                alternatives: vec![Expr { kind, range: range.clone() }],
                range,
                ..Rule::default()
            });
        }
        rules.list[index].alternatives = alternatives;
    }
}

fn string_among(items: &[Expr], patterns: &Patterns) -> Option<(std::ops::Range<usize>, Pattern)> {
    let holds_text = |item| patterns.of_expr(item).is_some_and(|it| it.holds_text);
    let start = items.iter().position(holds_text)?.checked_sub(1)?;
    let last = items.iter().rposition(holds_text)?;
    (last + 1..=(last + 2).min(items.len())).find_map(|end| {
        let pattern = patterns.sequence(&items[start..end])?;
        (!pattern.starts_open && !pattern.ends_open).then_some((start..end, pattern))
    })
}
