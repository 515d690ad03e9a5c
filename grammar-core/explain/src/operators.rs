//! Decides which level each operator of a rule should have, and what must be written to get it.
//!
//! A parser compares the level of the form that could end with that of the token that could come
//! next. So for an infix form to group as its operator says, two things need the operator's level:
//! the form itself, and each token that can follow its left operand. With `left "in";`:
//!
//! ```text
//! e ::= e ["not"] "in" ["all"] e       `not` joins the line of `in`,
//!                                      and the alternative gets #[prec("in")]
//! ```
//!
//! A level that the user declared is never changed. Other operators get their customary ones.

use super::customary::Rank;
use super::forms::{Form, Part};
use grammar_base::ids::IdVec;
use grammar_base::model::{Grammar, LevelId, Place, RuleId, TokenId, TokenSet};
use grammar_base::rewrite::FirstSets;

/// A level that a token or a form has, or should have.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Declared(LevelId),
    New(Rank),
}

/// A `#[prec]` to add.
pub struct Mark {
    pub alternative: Place,
    pub level: Wanted,
    /// A token of that level to name, if there is one.
    pub token: Option<TokenId>,
}

#[derive(Default)]
pub struct Ranking {
    /// The tokens that get a level.
    pub tokens: Vec<(TokenId, Wanted)>,
    pub marks: Vec<Mark>,
    /// Each declared line that the rule uses, with its customary rank if its operators are known.
    pub lines: Vec<(LevelId, Option<Rank>)>,
    /// The new operators that have no customary rank.
    pub unknown: Vec<TokenId>,
}

/// Why precedence cannot group the forms as their operators say.
pub enum Obstacle {
    /// This token can come before operators of different levels.
    SharedLead(TokenId),
    /// No alternative holds only forms of one level.
    NoPlaceForMark,
}

/// A form with the level that it should have.
struct Operator<'f> {
    form: &'f Form<'f>,
    /// The token that people would call its operator.
    token: Option<TokenId>,
    level: Wanted,
}

pub fn rank(grammar: &Grammar, operand: RuleId, forms: &[Form]) -> Result<Ranking, Obstacle> {
    let levels = grammar.tokens.iter().map(|token| token.level.map(Wanted::Declared)).collect();
    let mut ranker = Ranker { grammar, levels, ranking: Ranking::default() };
    let operators: Vec<_> = forms.iter().map(|form| ranker.operator(form, forms)).collect();
    // A token that is both, as `-` is, gets the level of its infix use.
    let with_left_operand = || operators.iter().filter(|it| it.form.has_left_operand());
    for is_infix in [true, false] {
        for operator in with_left_operand().filter(|it| it.form.has_right_operand() == is_infix) {
            if let Some(token) = operator.token {
                ranker.give(token, operator.level);
            }
        }
    }
    ranker.rank_leads(operand, &operators)?;
    for operator in operators.iter().filter(|it| !it.form.has_left_operand()) {
        if let (Wanted::New(_), Some(&last)) = (operator.level, operator.form.tokens().last()) {
            ranker.give(last, operator.level);
        }
    }
    for operator in operators.iter().filter(|it| it.form.has_right_operand()) {
        ranker.mark(operator, &operators)?;
    }
    Ok(ranker.ranking)
}

struct Ranker<'g> {
    grammar: &'g Grammar,
    levels: IdVec<TokenId, Option<Wanted>>,
    ranking: Ranking,
}

impl Ranker<'_> {
    fn operator<'f>(&mut self, form: &'f Form<'f>, all: &[Form]) -> Operator<'f> {
        let tokens = &self.grammar.tokens;
        let main = form.main_tokens();
        let with = |test: &dyn Fn(TokenId) -> bool| main.iter().copied().find(|&it| test(it));
        let is_known = |it| Rank::of(&tokens[it]).is_some_and(|rank| rank != Rank::NOT);
        let token = with(&|it| tokens[it].level.is_some()).or(with(&is_known)).or(with(&|_| true));
        let is_one_word =
            main.len() == 1 && !form.parts.iter().any(|it| matches!(it, Part::Other(_)));
        let (custom, declared) = match (form.has_left_operand(), token) {
            (true, Some(token)) if form.has_right_operand() => {
                (self.infix_rank(token, all), tokens[token].level)
            }
            (true, None) if form.has_right_operand() => {
                (Some(Rank::APPLICATION).filter(|_| form.parts.len() == 2), None)
            }
            (true, _) => (Some(Rank::POSTFIX), token.and_then(|token| tokens[token].level)),
            (false, Some(token))
                if is_one_word
                    && form.parts.iter().filter(|it| matches!(it, Part::Operand)).count() == 1 =>
            {
                let is_not = Rank::of(&tokens[token]) == Some(Rank::NOT);
                (Some(if is_not { Rank::NOT } else { Rank::PREFIX }), tokens[token].level)
            }
            (false, _) => (Some(Rank::OPEN_FORM), self.declared_level(form)),
        };
        let level = match form.prec.or(declared) {
            Some(line) => {
                self.note_line(line, custom, form);
                Wanted::Declared(line)
            }
            None => {
                let unknown =
                    token.filter(|it| custom.is_none() && !self.ranking.unknown.contains(it));
                self.ranking.unknown.extend(unknown);
                Wanted::New(custom.unwrap_or(Rank::INFIX))
            }
        };
        Operator { form, token, level }
    }

    /// `=` assigns where `==` compares. Without that, and beside `and` or `<`, it compares.
    fn infix_rank(&self, token: TokenId, all: &[Form]) -> Option<Rank> {
        let text =
            |token: TokenId| self.grammar.tokens[token].literal.as_deref().unwrap_or_default();
        let has = |wanted: &str| {
            all.iter().flat_map(Form::tokens).any(|it| text(it).eq_ignore_ascii_case(wanted))
        };
        if text(token) == "=" && !has("==") && ["and", "or", "<", "<>"].into_iter().any(has) {
            return Some(Rank::COMPARISON);
        }
        Rank::of(&self.grammar.tokens[token])
    }

    /// A line has the rank of the infix operators on it, or else of its other ones.
    fn note_line(&mut self, line: LevelId, custom: Option<Rank>, form: &Form) {
        match self.ranking.lines.iter_mut().find(|(known, _)| *known == line) {
            Some((_, rank)) if form.has_left_operand() && form.has_right_operand() => {
                *rank = custom.or(*rank);
            }
            Some(_) => {}
            None => self.ranking.lines.push((line, custom)),
        }
    }

    /// The level that the parser gives `form` as the grammar stands.
    fn declared_level(&self, form: &Form) -> Option<LevelId> {
        form.prec.or_else(|| self.grammar.tokens[*form.tokens().last()?].level)
    }

    /// Does nothing for a token that has a level.
    fn give(&mut self, token: TokenId, level: Wanted) {
        if self.levels[token].is_none() {
            self.levels[token] = Some(level);
            self.ranking.tokens.push((token, level));
        }
    }

    /// Gives its form's level to each token that follows a left operand and is not the operator.
    fn rank_leads(&mut self, operand: RuleId, operators: &[Operator]) -> Result<(), Obstacle> {
        let first_sets = FirstSets::new(self.grammar);
        for operator in operators.iter().filter(|it| it.form.has_left_operand()) {
            for lead in first_tokens(&first_sets, operand, &operator.form.parts[1..]).iter() {
                self.give(lead, operator.level);
                // In `f -1`, where application has no token, the `-` is the infix one.
                let is_new = self.grammar.tokens[lead].level.is_none() && operator.token.is_some();
                if is_new
                    && Some(lead) != operator.token
                    && self.levels[lead] != Some(operator.level)
                {
                    return Err(Obstacle::SharedLead(lead));
                }
            }
        }
        Ok(())
    }

    /// Adds a `#[prec]` if the form of `operator` would otherwise lack its level.
    fn mark(&mut self, operator: &Operator, all: &[Operator]) -> Result<(), Obstacle> {
        let Operator { form, token, level } = *operator;
        let has_level = form.tokens().last().is_some_and(|&last| self.levels[last] == Some(level));
        let is_marked =
            self.ranking.marks.iter().any(|it| form.alternatives.contains(&it.alternative));
        if has_level || is_marked || self.declared_level(form).is_some() {
            return Ok(());
        }
        let suits_all = |place: &&Place| {
            let affected =
                all.iter().filter(|it| it.form.has_right_operand() && it.form.prec.is_none());
            affected.filter(|it| it.form.alternatives.contains(place)).all(|it| it.level == level)
        };
        let &alternative =
            form.alternatives.iter().find(suits_all).ok_or(Obstacle::NoPlaceForMark)?;
        let token = token.filter(|&token| self.levels[token] == Some(level));
        self.ranking.marks.push(Mark { alternative, level, token });
        Ok(())
    }
}

fn first_tokens(first_sets: &FirstSets, operand: RuleId, parts: &[Part]) -> TokenSet {
    let mut first = TokenSet::new();
    for part in parts {
        match *part {
            Part::Token { id, .. } => {
                first.insert(id);
            }
            Part::Operand => {
                first.union_with(first_sets.first_tokens(operand));
            }
            Part::Other(item) => {
                first.union_with(&first_sets.first_tokens_of(std::slice::from_ref(item)));
                if first_sets.is_nullable(std::slice::from_ref(item)) {
                    continue;
                }
            }
        }
        break;
    }
    first
}
