//! Random operator grammars, once `fix` has settled them, group under LL and LR as a parser by
//! precedence climbing does with the declared levels.

use crate::harness::File;
use fastrand::Rng;
use serde_json::Value;

/// In their customary order, each with whether it groups to the right.
const CUSTOMARY: [(&str, bool); 6] =
    [("or", false), ("and", false), ("<", false), ("+", false), ("*", false), ("^", true)];

#[derive(Clone, Copy, PartialEq)]
enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

struct Operator {
    word: &'static str,
    fixity: Fixity,
    level: usize,
    /// Whether `not` may come before it, and `all` after it.
    has_lead: bool,
    has_trail: bool,
}

struct Language {
    /// For each level, whether it groups to the right.
    is_right: Vec<bool>,
    operators: Vec<Operator>,
    notation: String,
}

impl Language {
    /// With `declares`, the levels are random and on precedence lines. Without, they are the customary ones.
    fn random(rng: &mut Rng, declares: bool) -> Language {
        let is_right: Vec<_> =
            CUSTOMARY.iter().map(|row| if declares { rng.bool() } else { row.1 }).collect();
        let mut words: Vec<_> = CUSTOMARY.iter().map(|row| row.0).zip(0..).collect();
        rng.shuffle(&mut words);
        let mut lines = vec![String::new(); is_right.len()];
        let (mut operators, mut alternatives, mut rules) = (Vec::new(), Vec::new(), String::new());
        while !words.is_empty() {
            let mut members = words.split_off(words.len().saturating_sub(rng.usize(1..=3)));
            let fixity = [Fixity::Prefix, Fixity::Postfix, Fixity::Infix]
                [if declares { rng.usize(..6).min(2) } else { 2 }];
            let is_infix = fixity == Fixity::Infix;
            let has_lead = is_infix
                && members.len() == 1
                && rng.bool()
                && !operators.iter().any(|it: &Operator| it.has_lead);
            let has_trail = fixity != Fixity::Postfix && rng.u8(..3) == 0;
            let named = (declares && fixity != Fixity::Postfix && rng.u8(..4) == 0)
                .then(|| rng.usize(..lines.len()));
            let name = format!("LEVEL{}", alternatives.len());
            for (word, level) in &mut members {
                *level = named.unwrap_or(if declares { rng.usize(..lines.len()) } else { *level });
                // The tokens of a named level are left for the fix to place.
                lines[*level] +=
                    &if named.is_some() { String::new() } else { format!(" {word:?}") };
                operators.push(Operator { word, fixity, level: *level, has_lead, has_trail });
            }
            let choices =
                members.iter().map(|(word, _)| format!("{word:?}")).collect::<Vec<_>>().join(" | ");
            let mut text = if rng.bool() {
                format!("({choices})")
            } else {
                rules += &format!("op{} ::= {choices};\n", alternatives.len());
                format!("op{}", alternatives.len())
            };
            text = format!(
                "{}{text}{}",
                if has_lead { r#"["not"] "# } else { "" },
                if has_trail { r#" "all"?"# } else { "" }
            );
            text = match fixity {
                Fixity::Infix => format!("e {text} e"),
                Fixity::Prefix => format!("{text} e"),
                Fixity::Postfix => format!("e {text}"),
            };
            if let Some(level) = named {
                lines[level] += &format!(" {name}");
                text = format!("#[prec({name})] {text}");
            }
            alternatives.push(text);
        }
        let mut notation = "grammar G;\n".to_owned();
        for (line, is_right) in
            lines.iter().zip(&is_right).filter(|(line, _)| declares && !line.is_empty())
        {
            notation += &format!("{}{line};\n", if *is_right { "right" } else { "left" });
        }
        notation += &format!(
            "all ::= e ++ \";\";\n#[operators] e ::= {} | \"x\";\n{rules}",
            alternatives.join(" | ")
        );
        Language { is_right, operators, notation }
    }

    /// Each word comes with its operator. The words of one operator stand together.
    fn expression(&self, rng: &mut Rng) -> Vec<(String, Option<&Operator>)> {
        let (mut words, mut wants_operand) = (Vec::new(), true);
        while wants_operand || words.len() < 9 {
            let operator = &self.operators[rng.usize(..self.operators.len())];
            if wants_operand == (operator.fixity == Fixity::Prefix) && rng.u8(..4) > 0 {
                let lead = if operator.has_lead && rng.bool() { "not " } else { "" };
                let trail = if operator.has_trail && rng.bool() { " all" } else { "" };
                words.push((format!("{lead}{}{trail}", operator.word), Some(operator)));
                wants_operand = operator.fixity != Fixity::Postfix;
            } else if wants_operand {
                words.push(("x".to_owned(), None));
                wants_operand = false;
            }
        }
        words
    }

    /// Takes an operand of an operator at `level` from the front of `words`, and puts it in brackets.
    fn climb(&self, words: &mut &[(String, Option<&Operator>)], level: Option<usize>) -> String {
        let (word, prefix) = words.split_off_first().unwrap();
        let mut left = match prefix {
            Some(prefix) => format!("( {word} {} )", self.climb(words, Some(prefix.level))),
            None => format!("( {word} )"),
        };
        while let Some((word, Some(next))) = words.first()
            && level.is_none_or(|level| {
                next.level > level || next.level == level && self.is_right[level]
            })
        {
            *words = &words[1..];
            left = match next.fixity {
                Fixity::Infix => {
                    format!("( {left} {word} {} )", self.climb(words, Some(next.level)))
                }
                _ => format!("( {left} {word} )"),
            };
        }
        left
    }
}

/// The tokens of a tree, with brackets around each `e`.
fn bracketed(tree: &Value) -> String {
    let (mut words, mut open) = (Vec::new(), Vec::new());
    for node in tree.as_array().unwrap() {
        while open.pop_if(|depth| *depth >= node["depth"].as_u64()).is_some() {
            words.push(")");
        }
        if node["rule"] == "e" {
            words.push("(");
            open.push(node["depth"].as_u64());
        }
        words.extend(node["text"].as_str());
    }
    words.extend(open.iter().map(|_| ")"));
    words.join(" ")
}

#[test]
fn fixed_operators_group_by_their_declared_or_customary_levels() {
    let (rng, mut changed) = (&mut Rng::with_seed(1), 0);
    let count = std::env::var("GRAMMARS").map_or(60, |count| count.parse().unwrap());
    for round in 0..count {
        let language = Language::random(rng, round % 4 > 0);
        let expressions: Vec<_> = (0..20).map(|_| language.expression(rng)).collect();
        let spell = |words: &Vec<(String, _)>| {
            words.iter().map(|it| it.0.as_str()).collect::<Vec<_>>().join(" ")
        };
        let input = expressions.iter().map(spell).collect::<Vec<_>>().join(" ; ");
        let expected: Vec<_> =
            expressions.iter().map(|words| language.climb(&mut &words[..], None)).collect();
        for class in ["lalr", "ll1"] {
            let output = File::grammar(&language.notation).run(&format!("fix --class {class}"));
            assert!(
                output.code == 0 && !output.err.contains("guess"),
                "{}{}",
                language.notation,
                output.err
            );
            changed += usize::from(output.err.contains("fixed"));
            let fixed = File::new("g.rs", &output.out);
            for class in ["lalr", "ll1"] {
                let json = fixed.feed(&format!("parse --json --class {class}"), &input).json();
                assert!(json["tree"].is_array(), "{}{json:#}", output.out);
                assert_eq!(
                    bracketed(&json["tree"]),
                    expected.join(" ; "),
                    "{class}\n{}{}",
                    language.notation,
                    output.out
                );
            }
        }
    }
    assert!(changed > count, "{changed}");
}
