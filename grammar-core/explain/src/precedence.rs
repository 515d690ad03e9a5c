//! The fix for operators without precedence: lines, `#[prec]` and `#[inline]`.
//!
//! `operators` decides on the levels. Here the new ones are put among the user's lines, which keep
//! their order. With `left "*";` declared, a new `+` goes on a line before it, and a new `/` joins it.

use super::customary::Rank;
use super::operators::{self, Obstacle, Ranking, Wanted};
use super::{Fix, Line, edit, forms, text};
use grammar_base::ids::IdVec;
use grammar_base::model::{Associativity, Grammar, Level, LevelId, Prec, RuleId, TokenId};

/// A precedence line of the mended grammar.
struct Row {
    old: Option<LevelId>,
    rank: Option<Rank>,
}

/// Gives a level to every operator of `operand` that has none.
pub fn fix(grammar: &Grammar, operand: RuleId, line: Line) -> Option<Fix> {
    let mut mended = with_operators_in_place(grammar, operand)?;
    let ranking = operators::rank(&mended, operand, &forms::forms(&mended, operand)?).ok()?;
    let rows = rows(grammar, &ranking);
    apply(&mut mended, &ranking, &rows);

    let lines = show_lines(grammar, &mended, &rows, line);
    let is_inlined = |rule: RuleId| mended.rules[rule].inline != grammar.rules[rule].inline;
    let advice = match (grammar.rules.ids().any(is_inlined), lines.is_empty()) {
        (true, true) => "let the operators give their levels to the alternatives that use them:",
        (true, false) => {
            "write the operators in place, and say how they group (a later line binds tighter):"
        }
        (false, true) => "give each alternative the level of its operator:",
        (false, false) => "say how the operators group (a later line binds tighter):",
    };
    let mut fix = Fix::marking(advice, grammar, mended);
    fix.code.insert_str(0, &lines);
    fix.guess = guess(grammar, &ranking);
    Some(fix)
}

/// A token that keeps precedence from settling the operators of `operand`.
pub fn shared_lead(grammar: &Grammar, operand: RuleId) -> Option<TokenId> {
    let grammar = with_operators_in_place(grammar, operand)?;
    match operators::rank(&grammar, operand, &forms::forms(&grammar, operand)?) {
        Err(Obstacle::SharedLead(token)) => Some(token),
        _ => None,
    }
}

/// The grammar with `#[inline]` on each rule that holds operators of `operand`.
fn with_operators_in_place(grammar: &Grammar, operand: RuleId) -> Option<Grammar> {
    let mut grammar = grammar.clone();
    loop {
        let rules = forms::operator_rules(&grammar, &forms::forms(&grammar, operand)?);
        if rules.is_empty() {
            return Some(grammar);
        }
        grammar = edit::mark_inline(&grammar, &rules)?;
    }
}

/// The old lines, and a new one for each rank that none of them has.
fn rows(grammar: &Grammar, ranking: &Ranking) -> Vec<Row> {
    let rank_of = |id: LevelId| {
        let mut tokens = grammar.tokens.iter().filter(|token| token.level == Some(id));
        let used = ranking.lines.iter().find(|(line, _)| *line == id);
        used.map_or_else(|| tokens.find_map(Rank::of), |(_, rank)| *rank)
    };
    let mut rows: Vec<_> =
        grammar.levels.ids().map(|id| Row { old: Some(id), rank: rank_of(id) }).collect();
    let levels =
        ranking.tokens.iter().map(|it| it.1).chain(ranking.marks.iter().map(|it| it.level));
    let mut ranks: Vec<_> = levels
        .filter_map(|it| if let Wanted::New(rank) = it { Some(rank) } else { None })
        .collect();
    ranks.sort_unstable();
    for rank in ranks {
        if rows.iter().all(|row| row.rank != Some(rank)) {
            // A line with no customary rank stands where unknown operators would.
            let index = rows.iter().position(|row| row.rank.unwrap_or(Rank::INFIX) > rank);
            rows.insert(index.unwrap_or(rows.len()), Row { old: None, rank: Some(rank) });
        }
    }
    rows
}

fn apply(grammar: &mut Grammar, ranking: &Ranking, rows: &[Row]) {
    let level_of = |wanted| {
        let index = rows.iter().position(|row| match wanted {
            Wanted::Declared(old) => row.old == Some(old),
            Wanted::New(rank) => row.rank == Some(rank),
        });
        LevelId(index.expect("every level has a row") as u32)
    };
    let renumber = |old| level_of(Wanted::Declared(old));
    for token in grammar.tokens.iter_mut() {
        token.level = token.level.map(renumber);
    }
    edit::each_alternative(grammar, &mut |it| {
        if let Some(prec) = &mut it.prec {
            prec.level = prec.level.map(renumber);
        }
    });

    let mut levels = IdVec::new();
    for row in rows {
        let custom = row.rank.map_or(Associativity::Left, Rank::associativity);
        let new = Level { place: grammar.place, associativity: custom, markers: Vec::new() };
        let mut level = row.old.map_or(new, |old| grammar.levels[old].clone());
        let is_used = ranking.lines.iter().any(|(line, _)| Some(*line) == row.old);
        if level.associativity == Associativity::Unspecified && is_used {
            level.associativity = custom;
        }
        levels.push(level);
    }
    grammar.levels = levels;
    for &(token, wanted) in &ranking.tokens {
        grammar.tokens[token].level = Some(level_of(wanted));
    }
    for mark in &ranking.marks {
        let level = level_of(mark.level);
        let name = match mark.token {
            Some(token) => grammar.tokens[token].name.clone(),
            None => marker(grammar, level, rows[level.0 as usize].rank.unwrap_or(Rank::INFIX)),
        };
        edit::at_place(grammar, mark.alternative, &|it| {
            it.prec = Some(Prec { name: name.clone(), level: Some(level) });
        });
    }
}

/// A name on the line `level`. If it has none, it gets one that nothing else has.
fn marker(grammar: &mut Grammar, level: LevelId, rank: Rank) -> String {
    if grammar.levels[level].markers.is_empty() {
        let name = grammar.fresh_name(rank.marker());
        grammar.levels[level].markers.push(name);
    }
    grammar.levels[level].markers[0].clone()
}

/// The lines that are new or have changed, with remarks on where they go.
fn show_lines(old: &Grammar, new: &Grammar, rows: &[Row], line: Line) -> String {
    let name = |id: LevelId| match line(old.levels[id].place) {
        Some(number) => format!("line {number}"),
        None => text::brief(&old.show_level(id)),
    };
    let mut code = String::new();
    for (id, row) in new.levels.ids().zip(rows) {
        if row.old.is_some_and(|before| old.show_level(before) == new.show_level(id)) {
            continue;
        }
        let after = rows[..id.0 as usize].iter().rev().find_map(|other| other.old);
        let remark = match (row.old, after, old.levels.ids().next()) {
            (Some(before), ..) => format!("// in place of {}:\n", name(before)),
            (_, Some(previous), _) => format!("// after {}:\n", name(previous)),
            (.., Some(first)) => format!("// before {}:\n", name(first)),
            _ => String::new(),
        };
        if !code.contains(&remark) {
            code += &remark;
        }
        code += &(new.show_level(id) + "\n");
    }
    code
}

/// Says what is a guess: the level of an unknown operator, or of any beside a line of unknown ones.
fn guess(grammar: &Grammar, ranking: &Ranking) -> Option<String> {
    let is_new = |level: Wanted| matches!(level, Wanted::New(_));
    let mut guessed = ranking.unknown.clone();
    let has_unknown_line = ranking.lines.iter().any(|(_, rank)| rank.is_none());
    if has_unknown_line {
        guessed = ranking.tokens.iter().filter(|it| is_new(it.1)).map(|it| it.0).collect();
    }
    let names: Vec<_> = guessed.iter().map(|&token| text::tokens(grammar, &[token])).collect();
    let has_guessed_mark = ranking.marks.iter().any(|mark| {
        mark.level == Wanted::New(Rank::INFIX) || has_unknown_line && is_new(mark.level)
    });
    match names.len() {
        0 if has_guessed_mark => Some("the order is a guess".to_owned()),
        0 => None,
        1 => Some(format!("the level of {} is a guess", names[0])),
        _ => Some(format!("the levels of {} are a guess", text::list(names))),
    }
}
