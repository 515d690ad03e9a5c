//! The grammars to compare on, written with actions that record all that they are given.

use crate::support::cfg::{Cfg, Item, Rule};
use crate::support::random::{self, Shape};
use crate::support::textbook;
use fastrand::Rng;
use grammar_core::analysis::analyze;
use grammar_core::diagnostic::has_errors;
use grammar_core::front::read_str;
use grammar_core::parser::Parser;

/// Some share first bytes and some do not, since the generated lexers treat those differently.
const TERMINALS: [&str; 8] = ["(", "if", "in", ")", "<", "<=", "λ", "null"];

/// Stands for attributes where the last rule is `#[inline]`.
pub const INLINED: &str = "/* inlined */";

pub struct Subject {
    pub cfg: Cfg,
    pub greedy: bool,
    /// A small one makes recursive descent hand over to the table-driven parser.
    max_depth: usize,
    has_error_rule: bool,
    seed: u64,
}

/// Whether the macro takes `notation`.
pub fn is_accepted(notation: &str) -> bool {
    !has_errors(&analyze(&read_str(notation).unwrap()).diagnostics)
}

pub fn subjects(seed: u64) -> Vec<Subject> {
    let (rng, mut subjects) = (&mut Rng::with_seed(seed), Vec::new());
    let mut add = |count: usize, class: &str, make: &mut dyn FnMut(&mut Rng) -> (Cfg, bool)| {
        let wanted = subjects.len() + count;
        while subjects.len() < wanted {
            let (cfg, greedy) = make(rng);
            let (max_depth, has_error_rule) = ([2, 256, 256][rng.usize(..3)], rng.u8(..4) == 0);
            let subject = Subject { cfg, greedy, max_depth, has_error_rule, seed: rng.u64(..) };
            let reading = read_str(&subject.notation("", class, false)).unwrap();
            let Ok(parser) = Parser::build(&reading.grammar) else { continue };
            let is_of_class = !parser.has_conflicts() && parser.has_forks() == (class == "GLR");
            if is_of_class && (!greedy || !parser.bnf().used_greedy.is_empty()) {
                subjects.push(subject);
            }
        }
    };
    add(8, "LL(1)", &mut |rng| (recursive(rng), false));
    add(4, "LL(2)", &mut |rng| (recursive(rng), false));
    add(6, "LALR(1)", &mut |rng| (recursive(rng), false));
    add(3, "LL(1)", &mut |rng| (recursive(rng), true));
    add(8, "LL(1)", &mut |rng| (operators(rng), false));
    add(4, "LL(1)", &mut |rng| (operators_in_a_rule(rng), false));
    add(5, "GLR", &mut |rng| (recursive(rng), false));
    for name in ["ll2_not_strong", "never_strong", "four_ahead", "first2_follow2", "ll_not_lalr"] {
        let (cfg, seed) = (textbook::named(name).cfg, rng.u64(..));
        subjects.push(Subject { cfg, greedy: false, max_depth: 2, has_error_rule: false, seed });
    }
    subjects
}

/// A grammar with some recursion, and big enough to be worth compiling.
pub fn recursive(rng: &mut Rng) -> Cfg {
    loop {
        let mut cfg = random::grammar(rng, Shape::EBNF);
        if cfg.body().matches("r0").count() > 1 && cfg.used_terminals().len() > 3 {
            cfg.terminals = TERMINALS.map(String::from).into();
            return cfg;
        }
    }
}

/// Infix, prefix, postfix and three-part operators on random levels.
pub fn operators(rng: &mut Rng) -> Cfg {
    let (e, t) = (|| Item::Rule(0), Item::Terminal);
    let mut alternatives =
        vec![vec![t(7)], vec![t(0), e(), t(3)], vec![t(4), e()], vec![e(), t(4), e()]];
    alternatives.push(match rng.u8(..6) {
        3 => vec![Item::Group(vec![vec![t(1)], vec![t(2)]]), e()],
        4 => vec![e(), t(1), Item::Optional(Box::new(t(2))), e()],
        5 => vec![t(1), Item::Group(vec![vec![t(1)], vec![t(2)]]), e()],
        0 => vec![e(), t(1), e(), t(2), e()],
        1 => vec![e(), Item::Group(vec![vec![t(1)], vec![t(2)]]), e()],
        _ => vec![t(1), e(), t(2), e()],
    });
    alternatives.push(if rng.bool() { vec![e(), t(5), e()] } else { vec![e(), t(5)] });
    alternatives.push(if rng.bool() { vec![e(), t(6), e()] } else { vec![t(6), e()] });
    let rules = vec![Rule { name: "r0".into(), alternatives }];
    let mut cfg = Cfg { terminals: TERMINALS.map(String::from).into(), rules, levels: Vec::new() };
    random::add_precedence(rng, &mut cfg);
    cfg
}

/// The same with some operators in a rule of their own, which the notation marks `#[inline]`.
fn operators_in_a_rule(rng: &mut Rng) -> Cfg {
    let (mut cfg, e, t) = (operators(rng), || Item::Rule(0), Item::Terminal);
    let (operators, user) = match rng.u8(..3) {
        0 => (
            vec![vec![t(1)], vec![t(2), Item::Optional(Box::new(t(5)))]],
            vec![e(), Item::Rule(1), e()],
        ),
        1 => (vec![vec![t(1)], vec![t(2)]], vec![Item::Rule(1), e()]),
        _ => (vec![vec![e(), t(1), e()], vec![t(2), e()]], vec![Item::Rule(1)]),
    };
    cfg.rules[0].alternatives[4] = user;
    cfg.rules.push(Rule { name: "r1".into(), alternatives: operators });
    random::add_precedence(rng, &mut cfg);
    cfg
}

impl Subject {
    pub fn notation(&self, attributes: &str, class: &str, recovers: bool) -> String {
        let (cfg, rng) = (&self.cfg, &mut Rng::with_seed(self.seed));
        let mut text = format!("#[max_depth = {}] {attributes}\n", self.max_depth);
        text += &format!("pub grammar G(log: &mut Vec<String>): {class};\n");
        text += &Cfg { rules: Vec::new(), ..cfg.clone() }.body();
        text += if recovers { "#[recover] #[tree] " } else { "" };
        text += &format!("pub start -> &'input str ::= {};\n", cfg.rules[0].name);
        for (index, rule) in cfg.rules.iter().enumerate() {
            let mut alternatives: Vec<_> =
                rule.alternatives.iter().map(|items| self.alternative(items, rng)).collect();
            if self.has_error_rule && index + 1 == cfg.rules.len() {
                alternatives.push("error".into());
            }
            text += if cfg.levels.is_empty() || index > 0 { "" } else { "#[operators] " };
            let is_operator = index > 0 && !cfg.levels.is_empty();
            if is_operator || attributes == INLINED && index + 1 == cfg.rules.len() {
                text += "#[inline] ";
            }
            text += &format!("{} -> &'input str ::= {};\n", rule.name, alternatives.join("\n  | "));
        }
        text
    }

    fn alternative(&self, items: &[Item], rng: &mut Rng) -> String {
        if matches!(items, [Item::Rule(_) | Item::Terminal(_)]) && rng.bool() {
            return self.cfg.show_sequence(items);
        }
        let (mut text, mut values) = (String::new(), String::new());
        for (index, item) in items.iter().enumerate() {
            if self.greedy && matches!(item, Item::Optional(_) | Item::Repeat { .. }) {
                text += "#[greedy] ";
            }
            if shape(item).is_some() && rng.u8(..5) > 0 {
                text += &format!("v{index}:{}", if rng.u8(..4) == 0 { "@" } else { "" });
                values += &format!("v{index}, ");
            }
            text += &format!("{} ", self.cfg.show_item(item));
        }
        let id = rng.u16(..);
        text + &match rng.u8(..8) {
            0 => format!("=> |span| {{ refuse_some(span)?; record(log, {id}, &({values})) }}"),
            1 => format!("=> |span| {{ record(log, {id}, &({values} span)) }}"),
            _ => format!("=> {{ record(log, {id}, &({values})) }}"),
        }
    }
}

/// A name for the type of `item`, unless the alternatives of a group in it differ.
fn shape(item: &Item) -> Option<String> {
    match item {
        Item::Terminal(_) | Item::Rule(_) => Some("text".into()),
        Item::Optional(item) => Some(format!("option {}", shape(item)?)),
        Item::Repeat { item, .. } => Some(format!("list {}", shape(item)?)),
        Item::Group(alternatives) => {
            let of_items = |items: &Vec<Item>| {
                let valued = items
                    .iter()
                    .filter(|item| items.len() == 1 || !matches!(item, Item::Terminal(_)));
                Some(format!("({})", valued.map(shape).collect::<Option<Vec<_>>>()?.join(", ")))
            };
            let shapes: Vec<_> = alternatives.iter().map(of_items).collect::<Option<_>>()?;
            shapes.iter().all(|shape| *shape == shapes[0]).then(|| shapes[0].clone())
        }
    }
}
