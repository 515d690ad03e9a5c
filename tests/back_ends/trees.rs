//! Trees and messages of good and bad input are equal in every class, with and without `#[inline]`.
//! The runtime works from the tables here, so that nothing has to be compiled for a grammar.

use crate::grammars::{operators, recursive};
use crate::support::cfg::Cfg;
use crate::support::random::{self, Sentences, Shape};
use fastrand::Rng;
use grammar_core::diagnostic::has_errors;
use grammar_core::parser::Parser;
use grammar_core::{check, front, lexer, pack};
use grammar_runtime::__private::{Input, Kinds, LexerTables, NoScanner, Tables, TreeRule, tree};

struct Packed {
    notation: String,
    is_lr: bool,
    parser: Vec<u8>,
    lexer: Vec<u8>,
    names: Vec<String>,
    first_rule: usize,
}

impl Packed {
    fn new(notation: String) -> Option<Packed> {
        let grammar = &front::read_str(&notation).unwrap().grammar;
        if has_errors(&check::check(grammar)) {
            return None;
        }
        let parser = Parser::build(grammar).ok().filter(|parser| !parser.has_conflicts())?;
        let mut names = ["skipped", "error", "missing"].map(String::from).to_vec();
        names.extend(grammar.tokens.iter().map(|token| token.name.clone()));
        let first_rule = names.len();
        names.extend(grammar.rules.iter().map(|rule| rule.name.clone()));
        Some(Packed {
            notation,
            is_lr: matches!(parser, Parser::Lr { .. }),
            parser: pack::parser(grammar, &parser)?,
            lexer: pack::lexer(grammar, &lexer::build(grammar).0?),
            names,
            first_rule,
        })
    }

    /// The tree of `input` and its errors, as text.
    fn outline(&self, input: &str) -> String {
        let tables = if self.is_lr { Tables::lr(&self.parser) } else { Tables::ll(&self.parser) };
        let lexer = LexerTables::new(&self.lexer);
        let start: TreeRule<NoScanner> =
            TreeRule { tables: &tables, lexer: &lexer, entry: 0, rule: 0, parse: |_, _, _| None };
        let kinds: Vec<_> = self.names.iter().map(String::as_str).enumerate().collect();
        let kinds = Kinds { all: &kinds, first_rule: self.first_rule as u16 };
        let tree = tree(&start, kinds, Input::from_text(input), input);
        let errors: Vec<_> = tree.errors().iter().map(ToString::to_string).collect();
        format!("{tree:?}{}\n", errors.join("\n"))
    }
}

/// The grammar in each class, both as it is and with some rules `#[inline]`. Some rules get a label.
fn notations(rng: &mut Rng, cfg: &Cfg, classes: &[&str]) -> Vec<String> {
    let (mut plain, mut inlined) = (cfg.body(), cfg.body());
    if !cfg.levels.is_empty() {
        (plain, inlined) =
            [plain, inlined].map(|it| it.replace("r0 ::=", "#[operators] r0 ::=")).into();
    }
    for rule in &cfg.rules[1..] {
        let head = format!("{} ::=", rule.name);
        if rng.u8(..3) == 0 {
            let labelled = format!("#[label = \"some {}\"] {head}", rule.name);
            (plain, inlined) = [plain, inlined].map(|it| it.replace(&head, &labelled)).into();
        }
        if rng.u8(..3) > 0 {
            inlined = inlined.replace(&head, &format!("#[inline] {head}"));
        }
    }
    let mut notations = Vec::new();
    for class in classes {
        notations.push(format!("grammar G: {class};\nstart ::= r0;\n{plain}"));
        notations.push(format!("grammar G: {class};\nstart ::= r0;\n{inlined}"));
    }
    notations.dedup();
    notations
}

/// Compares the parsers of `cfg`, if both families take it. Gives their notations.
fn compare(
    rng: &mut Rng,
    cfg: &Cfg,
    classes: &[&str],
    edit: &dyn Fn(String) -> String,
) -> Vec<String> {
    if Packed::new(cfg.notation("LALR(1)")).is_none() {
        return Vec::new();
    }
    let notations = notations(rng, cfg, classes).into_iter();
    let parsers: Vec<_> = notations.map(edit).filter_map(Packed::new).collect();
    if parsers.iter().all(|it| it.is_lr) || parsers.iter().all(|it| !it.is_lr) {
        return Vec::new();
    }
    let sentences = Sentences::new(cfg);
    for round in 0..24 {
        let mut sentence = sentences.valid(rng, round % 8);
        for _ in 0..[0, 1, 1, 2, 4][round % 5] {
            sentence = sentences.mutate(rng, &sentence);
        }
        let input = format!(" {} ", cfg.text(&sentence));
        let expected = parsers[0].outline(&input);
        for other in &parsers[1..] {
            let ([first, second], found) =
                ([&parsers[0].notation, &other.notation], other.outline(&input));
            assert!(found == expected, "on {input:?}\n{first}{expected}\n{second}{found}");
        }
    }
    parsers.into_iter().map(|it| it.notation).collect()
}

#[test]
fn trees_of_bad_input_are_equal_in_every_class() {
    let (rng, mut compared, mut inlined) = (&mut Rng::with_seed(crate::seed()), 0, 0);
    while compared < 250 {
        let cfg = if compared % 5 == 0 { operators(rng) } else { recursive(rng) };
        let notations =
            compare(rng, &cfg, &["LL(1)", "LL(2)", "SLR(1)", "LALR(1)", "LR(1)"], &|it| it);
        compared += usize::from(!notations.is_empty());
        inlined += usize::from(notations.iter().any(|it| it.contains("#[inline]")));
    }
    assert!(inlined > 50, "{inlined}");
}

#[test]
fn error_alternatives_give_equal_trees_in_plain_bnf() {
    let (rng, mut compared) = (&mut Rng::with_seed(crate::seed()), 0);
    let with_error = |notation: String| {
        format!("{} | error;\n", notation.trim_end_matches(";\n").replace("#[inline] ", ""))
    };
    while compared < 60 {
        let cfg = random::grammar(rng, Shape::BNF);
        compared += usize::from(!compare(rng, &cfg, &["LL(1)", "LALR(1)"], &with_error).is_empty());
    }
}
