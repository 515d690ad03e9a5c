//! Precedence lines for the operators of a rule, in the order that most languages give them.

use super::clash::kinds_of;
use super::{Fix, Line, edit, site};
use crate::bnf::{NonterminalId, Production, Sets, Symbol};
use crate::ids::IdVec;
use crate::lower;
use crate::model::{Associativity, Grammar, Level, LevelId, Place, Prec, RuleId, TokenId};
use std::collections::BTreeMap;

use Associativity::{Left, Right};

/// Loosest first. An empty row is for one of the kinds of operator below.
const CUSTOM: [(Associativity, &str); 18] = [
    (Left, ", ;"),
    (Right, ""),
    (Right, "= := += -= *= /= %="),
    (Right, "? : -> =>"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Right, "not"),
    (Left, "== != <> < > <= >="),
    (Left, "|"),
    (Left, "&"),
    (Left, "<< >>"),
    (Left, ""),
    (Left, "+ -"),
    (Left, "* / %"),
    (Right, ""),
    (Right, "^ **"),
    (Left, ""),
    (Left, ". ( ["),
];
/// A form such as `"let" ID "=" e "in" e`, which takes all that it can.
const OPEN_FORM: usize = 1;
const INFIX: usize = 11;
const PREFIX: usize = 14;
const APPLICATION: usize = 16;
const POSTFIX: usize = 17;

/// What a new line names.
#[derive(Clone, PartialEq)]
enum Member {
    Token(TokenId),
    /// A name for `#[prec]`, and the alternative to put it on.
    Marker(String, Place),
}

/// Gives a level to every operator of `operand` that has none.
pub fn fix(grammar: &Grammar, operand: RuleId, line: Line) -> Option<Fix> {
    let mut rows = BTreeMap::<usize, Vec<Member>>::new();
    for (member, rank) in unranked(grammar, operand)? {
        rows.entry(rank).or_default().push(member);
    }
    // The old lines keep their order, and each new one goes where custom has it among them.
    let mut lines: Vec<_> =
        grammar.levels.ids().map(|id| (Some(id), rank_of_level(grammar, id), Vec::new())).collect();
    for (rank, members) in rows {
        match lines.iter().position(|(_, other, _)| *other >= Some(rank)) {
            Some(index) if lines[index].1 == Some(rank) => lines[index].2 = members,
            index => lines.insert(index.unwrap_or(lines.len()), (None, Some(rank), members)),
        }
    }
    let (mut mended, mut code) = (grammar.clone(), String::new());
    let position =
        |old| LevelId(lines.iter().position(|line| line.0 == Some(old)).unwrap_or(0) as u32);
    mended.tokens.iter_mut().for_each(|token| token.level = token.level.map(position));
    for alternative in mended.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.prec.iter_mut().for_each(|prec| prec.level = position(prec.level));
    }
    mended.levels = IdVec::new();
    for (index, (old, rank, members)) in lines.iter().enumerate() {
        let associativity = rank.map_or(Left, |rank| CUSTOM[rank].0);
        let new = Level { place: grammar.place, associativity, markers: Vec::new() };
        let level = mended.levels.push(old.map_or(new, |old| grammar.levels[old].clone()));
        for member in members {
            add(&mut mended, level, member);
        }
        let is_mute = mended.levels[level].associativity == Associativity::Unspecified;
        if members.is_empty() && !(is_mute && rank.is_some()) {
            continue;
        }
        if is_mute {
            mended.levels[level].associativity = associativity;
        }
        let line_of = |old: LevelId| line(grammar.levels[old].place);
        let after = lines[..index].iter().rev().find_map(|other| other.0);
        let remark = match (old, after, grammar.levels.ids().next()) {
            (Some(old), ..) => format!("// in place of line {}:\n", line_of(*old)),
            (_, Some(old), _) => format!("// after line {}:\n", line_of(old)),
            (.., Some(first)) => format!("// before line {}:\n", line_of(first)),
            _ => String::new(),
        };
        if !code.contains(&remark) {
            code += &remark;
        }
        code += &(show_level(&mended, level) + "\n");
    }
    if code.is_empty() {
        return None;
    }
    code += &edit::show_changes(grammar, &mended);
    let advice = "say how the operators group (a later line binds tighter):";
    Some(Fix { advice: advice.to_owned(), code, grammar: mended })
}

fn add(grammar: &mut Grammar, level: LevelId, member: &Member) {
    match member {
        Member::Token(token) => grammar.tokens[*token].level = Some(level),
        Member::Marker(name, place) => {
            if !grammar.levels[level].markers.contains(name) {
                grammar.levels[level].markers.push(name.clone());
            }
            edit::at_place(grammar, *place, &|a| a.prec = Some(Prec { name: name.clone(), level }));
        }
    }
}

fn show_level(grammar: &Grammar, id: LevelId) -> String {
    let tokens = grammar.tokens.iter().filter(|token| token.level == Some(id));
    let names = tokens.map(|token| &token.name).chain(&grammar.levels[id].markers);
    let keyword = match grammar.levels[id].associativity {
        Left => "left",
        Right => "right",
        Associativity::NonAssoc => "nonassoc",
        Associativity::Unspecified => "precedence",
    };
    names.fold(keyword.to_owned(), |line, name| line + " " + name) + ";"
}

/// The operators that lack a level, each with its row in [`CUSTOM`].
fn unranked(grammar: &Grammar, operand: RuleId) -> Option<Vec<(Member, usize)>> {
    let (bnf, operand) = (lower::for_lr(grammar).ok()?, NonterminalId(operand.0));
    let (sets, kinds) = (Sets::new(&bnf), kinds_of(&bnf, operand));
    let operand = Symbol::Nonterminal(operand);
    let productions =
        || bnf.productions.iter().filter(|p| kinds.contains(p.lhs) && p.rhs.len() > 1);
    let is_open = |production: &Production| production.rhs.last() == Some(&operand);
    let mut found: Vec<(Member, usize)> = Vec::new();
    let mut propose = |member: Member, rank| {
        let has_level = matches!(member, Member::Token(t) if grammar.tokens[t].level.is_some());
        let is_new = !has_level && !found.iter().any(|(other, _)| *other == member);
        found.extend(is_new.then_some((member, rank)));
        is_new
    };
    // The tokens that come after an operand.
    for production in productions().filter(|production| production.rhs[0] == operand) {
        for token in sets.first_of(&production.rhs[1..]).iter() {
            let rank = match production.rhs[1] {
                Symbol::Token(_) if is_open(production) => {
                    rank_of_token(grammar, token).unwrap_or(INFIX)
                }
                _ if !is_open(production) => POSTFIX,
                _ if production.rhs.len() == 2 => APPLICATION,
                _ => INFIX,
            };
            propose(Member::Token(token), rank);
        }
    }
    // The alternatives that end with one.
    for production in productions().filter(|p| is_open(p) && p.level.is_none()) {
        let token = |symbol: &Symbol| if let Symbol::Token(t) = *symbol { Some(t) } else { None };
        let last = production.rhs.iter().rev().find_map(token);
        let (rank, name) = match (production.rhs[0] == operand, production.rhs.len(), last) {
            (true, 2, _) => (APPLICATION, "APPLY"),
            (true, ..) => (
                token(&production.rhs[1]).and_then(|t| rank_of_token(grammar, t)).unwrap_or(INFIX),
                "INFIX",
            ),
            (false, 2, Some(t)) if grammar.tokens[t].literal.as_deref() == Some("not") => {
                (rank_of_token(grammar, t)?, "NOT")
            }
            (false, 2, _) => (PREFIX, "PREFIX"),
            (false, ..) => (OPEN_FORM, "LOOSEST"),
        };
        let is_its_operator =
            production.rhs[0] == operand && last.is_some() && last == token(&production.rhs[1]);
        if !is_its_operator && !last.is_some_and(|token| propose(Member::Token(token), rank)) {
            let place = site::alternative(grammar, production.alternative?).place;
            propose(Member::Marker(name.to_owned(), place), rank);
        }
    }
    Some(found)
}

fn rank_of_token(grammar: &Grammar, token: TokenId) -> Option<usize> {
    let literal = grammar.tokens[token].literal.as_deref()?;
    CUSTOM.iter().position(|(_, row)| row.split(' ').any(|operator| operator == literal))
}

fn rank_of_level(grammar: &Grammar, level: LevelId) -> Option<usize> {
    let members = grammar.tokens.entries().filter(|(_, token)| token.level == Some(level));
    members.filter_map(|(token, _)| rank_of_token(grammar, token)).next()
}
