//! Random grammars are printed in each dialect, among titles, comments and page footers. The import must
//! have the same language, as an Earley recogniser sees it.

use crate::support::cfg::{Cfg, Item, Rule};
use crate::support::earley::Recogniser;
use crate::support::random::{self, Sentences, Shape};
use fastrand::Rng;
use grammar_cli::import::Choices;
use grammar_cli::import::ebnf::{self, Dialect};
use grammar_core::model::{self, Grammar, ItemKind};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    Textbook,
    Classic,
    Sql,
    Iso,
    Wirth,
    W3c,
}

use Style::*;

const NAMES: [&str; 4] = ["whole text", "main part", "inner part", "last piece"];
const TERMINALS: [&str; 8] = ["if", "do", "+", "id", "end", "num", "!", "while"];

struct Printer<'a> {
    cfg: &'a Cfg,
    style: Style,
}

impl Printer<'_> {
    fn name(&self, rule: usize) -> String {
        match self.style {
            Textbook => ["S", "A", "A'", "B"][rule].to_owned(),
            Classic | Sql => format!("<{}>", NAMES[rule]),
            Iso => NAMES[rule].to_owned(),
            Wirth | W3c => NAMES[rule].replace(' ', "_"),
        }
    }

    fn choice(&self, alternatives: &[Vec<Item>], bar: &str) -> String {
        alternatives.iter().map(|items| self.sequence(items)).collect::<Vec<_>>().join(bar)
    }

    fn sequence(&self, items: &[Item]) -> String {
        let parts: Vec<_> = items.iter().map(|item| self.item(item)).collect();
        match self.style {
            Textbook if parts.is_empty() => "ε".to_owned(),
            Classic | Sql if parts.is_empty() => "<empty>".to_owned(),
            Wirth | W3c if parts.is_empty() => "\"\"".to_owned(),
            Iso => parts.join(", "),
            _ => parts.join(" "),
        }
    }

    fn item(&self, item: &Item) -> String {
        let (inner, at_least_one, separator) = match (item, self.style) {
            (Item::Terminal(it), Textbook | Classic | Sql) => {
                return self.cfg.terminals[*it].clone();
            }
            (Item::Terminal(it), _) => return format!("'{}'", self.cfg.terminals[*it]),
            (Item::Rule(rule), _) => return self.name(*rule),
            (Item::Group(all), Sql) => return format!("{{ {} }}", self.choice(all, " | ")),
            (Item::Group(all), _) => return format!("( {} )", self.choice(all, " | ")),
            (Item::Optional(inner), W3c) => return format!("({})?", self.item(inner)),
            (Item::Optional(inner), _) => return format!("[ {} ]", self.item(inner)),
            (Item::Repeat { item, at_least_one, separator }, _) => (item, *at_least_one, separator),
        };
        if let Some(separator) = separator {
            let (first, comma) = ((**inner).clone(), Item::Terminal(separator.terminal));
            let more = Box::new(Item::Group(vec![vec![comma.clone(), first.clone()]]));
            let mut list =
                vec![first, Item::Repeat { item: more, at_least_one: false, separator: None }];
            list.extend(separator.trailing.then(|| Item::Optional(Box::new(comma))));
            let list = Item::Group(vec![list]);
            return self.item(&if at_least_one { list } else { Item::Optional(Box::new(list)) });
        }
        let inner = self.item(inner);
        match (self.style, at_least_one) {
            (W3c, true) => format!("({inner})+"),
            (W3c, false) => format!("({inner})*"),
            (Sql, true) => format!("{{ {inner} }}..."),
            (Sql, false) => format!("[ {{ {inner} }}... ]"),
            (Iso, true) => format!("{{ {inner} }}-"),
            (_, true) => format!("( {inner} {{ {inner} }} )"),
            (_, false) => format!("{{ {inner} }}"),
        }
    }

    fn file(&self, rng: &mut Rng) -> String {
        let titles =
            ["", "A small language\n================\n\n", "Appendix B: Collected syntax\n\n"];
        let mut text = rng.choice(titles).unwrap().to_owned();
        let (sign, end, comment) = match self.style {
            Textbook => ("→", "", "// a remark"),
            Classic | Sql => ("::=", "", "# a remark"),
            Iso => ("=", ";", "(* a (* nested *) remark *)"),
            Wirth => ("=", " .", "(* a remark *)"),
            W3c => ("::=", "", "/* a remark */"),
        };
        for (index, rule) in self.cfg.rules.iter().enumerate() {
            let number =
                if self.style == W3c { format!("[{}] ", index + 1) } else { String::new() };
            let bar = rng.choice([" | ", "\n    | ", "\n\n- 12 -\n\x0C\n    | "]).unwrap();
            let body = self.choice(&rule.alternatives, bar);
            text += &format!("{number}{} {sign} {body}{end}\n", self.name(index));
            let between = [
                "",
                "\n",
                &format!("{comment}\n"),
                "\nFurther productions\n\n",
                "\nDraft standard    Page 7\n\x0C\n",
            ];
            text += rng.choice(between).unwrap();
        }
        text
    }
}

fn to_cfg(grammar: &Grammar) -> Cfg {
    let rule = |rule: &model::Rule| Rule {
        name: rule.name.clone(),
        alternatives: to_choice(grammar, &rule.alternatives),
    };
    Cfg {
        terminals: TERMINALS.map(String::from).to_vec(),
        rules: grammar.rules.iter().map(rule).collect(),
        levels: Vec::new(),
    }
}

fn to_choice(grammar: &Grammar, alternatives: &[model::Alternative]) -> Vec<Vec<Item>> {
    alternatives
        .iter()
        .map(|it| it.items.iter().map(|item| to_item(grammar, item)).collect())
        .collect()
}

fn to_item(grammar: &Grammar, item: &model::Item) -> Item {
    match &item.kind {
        ItemKind::Token(token) => {
            let text = grammar.tokens[*token].literal.as_deref();
            // A terminal that the original lacks is one that no sentence of it has.
            Item::Terminal(
                TERMINALS.iter().position(|it| Some(*it) == text).unwrap_or(TERMINALS.len()),
            )
        }
        ItemKind::Rule(rule) => Item::Rule(rule.0 as usize),
        ItemKind::Group(all) => Item::Group(to_choice(grammar, all)),
        ItemKind::Optional(inner) => Item::Optional(Box::new(to_item(grammar, inner))),
        ItemKind::Repeat(repeat) => {
            let item = Box::new(to_item(grammar, &repeat.item));
            Item::Repeat { item, at_least_one: repeat.at_least_one, separator: None }
        }
    }
}

fn round_trip(style: Style, dialect: Dialect, shape: Shape) {
    let mut rng = Rng::with_seed(style as u64);
    for _ in 0..150 {
        let mut cfg = random::grammar(&mut rng, shape);
        cfg.terminals = TERMINALS.map(String::from).to_vec();
        let text = Printer { cfg: &cfg, style }.file(&mut rng);
        // Without a `...`, braces would be taken for a repetition.
        if style == Sql && !text.contains("...") {
            continue;
        }
        let rust = ebnf::import(&text, Choices::named("G"), dialect).expect(&text).text;
        let call = rust.split_once("! {").unwrap().1.strip_suffix("}\n").unwrap();
        let grammar = grammar_core::front::read_str(call).unwrap().grammar;
        assert!(grammar.rules.iter().next().unwrap().entry.is_some(), "{text}{rust}");
        let imported = to_cfg(&grammar);
        let recognisers = [&cfg, &imported].map(Recogniser::new);
        for sentences in [&cfg, &imported].map(Sentences::new) {
            for choices in 0..8 {
                let valid = sentences.valid(&mut rng, choices);
                for input in [sentences.mutate(&mut rng, &valid), valid] {
                    let [before, after] =
                        recognisers.each_ref().map(|it| it.recognise(&input).is_ok());
                    assert_eq!(before, after, "{input:?}\n{text}{rust}");
                }
            }
        }
    }
}

#[test]
fn textbook() {
    round_trip(Textbook, Dialect::Bnf, Shape::BNF);
}

#[test]
fn classic() {
    round_trip(Classic, Dialect::Bnf, Shape::BNF);
}

#[test]
fn sql() {
    round_trip(Sql, Dialect::Bnf, Shape::EBNF);
}

#[test]
fn iso() {
    round_trip(Iso, Dialect::Ebnf, Shape::EBNF);
}

#[test]
fn wirth() {
    round_trip(Wirth, Dialect::Ebnf, Shape::EBNF);
}

#[test]
fn w3c() {
    round_trip(W3c, Dialect::Ebnf, Shape::EBNF);
}
