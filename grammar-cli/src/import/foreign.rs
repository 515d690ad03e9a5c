//! Recognises the notations that are not read. Several are close enough to EBNF to pass for a grammar
//! that means something else.

use super::ebnf;
use std::ops::Range;

pub fn by_extension(extension: &str) -> Option<&'static str> {
    Some(match extension {
        "abnf" => "ABNF",
        "g4" => "ANTLR",
        "pest" => "pest",
        "lalrpop" => "lalrpop",
        "gbnf" => "GBNF",
        "cf" | "lbnf" => "BNFC",
        "lark" => "Lark",
        _ => return None,
    })
}

/// The notation that `text` is in, and a line that shows it. `claims_bnf` tells whether the file's name
/// ends in `.bnf` or `.ebnf`.
pub fn by_content(text: &str, claims_bnf: bool) -> Option<(&'static str, Range<usize>)> {
    let lines = ebnf::outlines(text);
    let find = |test: &dyn Fn(&str) -> bool| {
        lines.iter().find(|(line, _)| test(line)).map(|(_, range)| range.clone())
    };
    let count = |test: &dyn Fn(&str) -> bool| lines.iter().filter(|(line, _)| test(line)).count();
    let (with_equals, with_colons) = (count(&is_equation), count(&|line| line.contains("::=")));
    let has_arrows = find(&|line| line.contains('→') || line.contains("::=")).is_some();
    let ends_rules = count(&|line| line.ends_with([';', '.'])) * 2 > with_equals;

    let has_bars = find(&|line| without_remark(line).contains('|')).is_some();
    let could_be_abnf = with_equals > 0 && !has_arrows && !has_bars && !ends_rules;
    let could_be_pest = !has_arrows && !ends_rules && count(&is_pest_head) == with_equals;
    // GBNF is the W3C's notation but for details, and its grammars spell out their whitespace.
    let could_be_gbnf = find(&|line| line.contains("\"\"")).is_some()
        && (!claims_bnf || find(&|line| starts_rule(line, "ws")).is_some());
    let candidates = [
        ("lalrpop", find(&is_lalrpop_header)),
        ("ANTLR", find(&is_antlr)),
        ("BNFC", find(&is_labelled).filter(|_| count(&is_labelled) * 2 > with_colons)),
        ("pest", find(&is_pest_head).filter(|_| could_be_pest)),
        ("ABNF", find(&is_abnf).filter(|_| could_be_abnf)),
        ("GBNF", find(&|line| starts_rule(line, "root")).filter(|_| could_be_gbnf)),
    ];
    candidates.into_iter().find_map(|(notation, line)| Some((notation, line?)))
}

/// What follows the name at the start of `line`.
fn after_name(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
    (rest.len() < line.len()).then(|| rest.trim_start())
}

fn without_remark(line: &str) -> &str {
    line.split(';').next().unwrap_or(line)
}

fn starts_rule(line: &str, name: &str) -> bool {
    line.strip_prefix(name).is_some_and(|rest| rest.trim_start().starts_with("::="))
}

fn is_equation(line: &str) -> bool {
    after_name(line).is_some_and(|rest| rest.starts_with('='))
}

/// `grammar;`, `grammar<'input>(…);` or `pub Expr: i32 = {`.
fn is_lalrpop_header(line: &str) -> bool {
    let is_header = line.strip_prefix("grammar").is_some_and(|it| it.starts_with([';', '(', '<']));
    let typed = line.strip_prefix("pub ").and_then(after_name);
    is_header || typed.is_some_and(|rest| rest.starts_with(": ") && rest.contains(" = "))
}

/// `grammar Name;`, `fragment NAME :` or `-> skip;`.
fn is_antlr(line: &str) -> bool {
    let header = line.trim_start_matches("lexer ").trim_start_matches("parser ");
    let after =
        |line: &'_ str, keyword| line.strip_prefix(keyword).and_then(after_name).map(str::to_owned);
    after(header, "grammar ").is_some_and(|rest| rest.starts_with(';'))
        || after(line, "fragment ").is_some_and(|rest| rest.starts_with(": "))
        || after_name(line).is_some_and(|rest| rest.starts_with(": ") && rest.contains("-> skip"))
}

/// `EAdd. Exp ::= …` or `(:). [Exp] ::= …`. A number before the dot only counts the rules.
fn is_labelled(line: &str) -> bool {
    let Some((head, _)) = line.split_once("::=") else { return false };
    let Some((label, category)) = head.split_once('.') else { return false };
    let is_label = label.starts_with(|c: char| c.is_ascii_alphabetic() || "_[(".contains(c))
        && !label.trim_start_matches(['[', '(']).starts_with(|c: char| c.is_ascii_digit());
    is_label && category.starts_with(' ') && category.split_whitespace().count() == 1
}

/// `name = { …` or `name = @{ …`.
fn is_pest_head(line: &str) -> bool {
    let body = after_name(line).and_then(|rest| rest.strip_prefix('='));
    body.is_some_and(|body| body.trim_start_matches([' ', '_', '@', '$', '!']).starts_with('{'))
}

/// `%x41`, `=/`, `"a" / "b"`, or a repetition such as `*word` or `1*(…)`.
fn is_abnf(line: &str) -> bool {
    let words: Vec<_> = without_remark(line).split_whitespace().collect();
    let is_abnf_word = |word: &&str| {
        let word = word.trim_start_matches(['(', '[']);
        let is_digit = |c: char| c.is_ascii_digit();
        let repeated = word.trim_start_matches(is_digit).strip_prefix('*');
        let starts_item = |c: char| c.is_alphabetic() || "([\"%".contains(c);
        repeated.is_some_and(|rest| rest.trim_start_matches(is_digit).starts_with(starts_item))
            || ["%x", "%d", "%b", "=/"].iter().any(|start| word.starts_with(start))
    };
    words.iter().any(is_abnf_word) || words.contains(&"/") && line.contains("\"\"")
}
