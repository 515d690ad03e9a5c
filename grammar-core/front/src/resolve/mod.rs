//! A syntax tree to a [`Grammar`]: names become ids, and templates are expanded.
//!
//! The passes run in the order of [`resolve`]. Mistakes in a rule are found once, on its text, by
//! `uses`; `rules` then builds the sound alternatives, once for each instance of a template.

mod lexicon;
mod modes;
mod parts;
mod rules;
mod templates;
mod tokens;
mod types;
mod uses;

use super::source::Source;
use super::spelling::{nearest, snake_case};
use super::syntax::{self, AtomId, File, HeadState, Mention};
use grammar_base::diagnostic::{Diagnostic, has_errors};
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::{Entry, Grammar, LevelId, Place, Rule, RuleId, TokenId};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Undefined,
    /// Its error has been reported, so further uses are passed over in silence.
    Broken,
    Token(TokenId),
    /// A string that two named tokens match, in different modes or parser states.
    Ambiguous(AtomId, AtomId),
    Rule(RuleId),
    /// An index into [`File::rules`].
    Template(usize),
    /// `ε`.
    Empty,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Soundness {
    Whole,
    /// Some of its items have errors. It is kept for its action or its fields.
    Partial,
    Lost,
}

struct Resolver<'f> {
    file: &'f File,
    source: &'f Source,
    diagnostics: &'f mut Vec<Diagnostic>,
    grammar: Grammar,
    meanings: IdVec<AtomId, Meaning>,
    /// The head that defines a rule's or template's name, as an index into [`File::rules`].
    definitions: IdVec<AtomId, Option<usize>>,
    /// The first use in a rule, or in a template that a rule needs.
    first_uses: IdVec<AtomId, Option<Place>>,
    levels: IdVec<AtomId, Option<LevelId>>,
    /// For each of [`File::rules`], how much of each alternative can be built.
    sound: Vec<Vec<Soundness>>,
    expansion: templates::Expansion,
}

pub fn resolve(file: &File, source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let head = &file.head;
    let atoms = file.atoms.len();
    let grammar = Grammar {
        name: head.name.clone(),
        place: head.place,
        docs: head.docs.clone(),
        class: head.class,
        class_place: head.class_place,
        options: head.options.clone(),
        tokens: IdVec::new(),
        rules: IdVec::new(),
        levels: IdVec::new(),
        types: IdVec::new(),
        lexicon: Default::default(),
    };
    let mut resolver = Resolver {
        file,
        source,
        diagnostics,
        grammar,
        meanings: IdVec::filled(Meaning::Undefined, atoms),
        definitions: IdVec::filled(None, atoms),
        first_uses: IdVec::filled(None, atoms),
        levels: IdVec::filled(None, atoms),
        sound: Vec::new(),
        expansion: Default::default(),
    };
    resolver.define_rules();
    resolver.choose_entries();
    resolver.find_first_uses();
    resolver.define_tokens();
    resolver.build_lexicon();
    resolver.define_levels();
    resolver.check_uses();
    resolver.build_rules();
    resolver.check_types();
    if has_errors(resolver.diagnostics) {
        resolver.forget_soft_and_split();
    } else {
        resolver.warn_of_unused_templates();
    }
    resolver.grammar
}

impl<'f> Resolver<'f> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn shown(&self, atom: AtomId) -> &'f str {
        &self.file.atoms[atom].shown
    }

    /// "did you mean", among the atoms that `fits`. Errors that will not be shown get none.
    fn suggestion(&self, atom: AtomId, fits: &dyn Fn(AtomId) -> bool) -> Option<String> {
        if self.diagnostics.len() > 2 * limits::NOTATION_ERRORS {
            return None;
        }
        let candidates = self.file.atoms.ids().filter(|&other| other != atom && fits(other));
        let candidates: Vec<_> = candidates.map(|other| self.shown(other)).collect();
        nearest(self.shown(atom), &candidates).map(|meant| format!("did you mean `{meant}`?"))
    }

    /// The rule of the grammar that the head at `index` defines, if it is no template or duplicate.
    fn rule_id(&self, index: usize) -> Option<RuleId> {
        let name = self.file.rules[index].name.atom;
        match self.meanings[name] {
            Meaning::Rule(id) if self.definitions[name] == Some(index) => Some(id),
            _ => None,
        }
    }

    fn define_rules(&mut self) {
        let rules = &self.file.rules;
        for (index, rule) in rules.iter().enumerate() {
            let Mention { atom, place } = rule.name;
            match self.definitions[atom].map(|first| &rules[first]) {
                Some(_) if rule.state == HeadState::Doubtful => {}
                Some(first) if first.state != HeadState::Doubtful => {
                    let message = format!("`{}` is defined twice", self.shown(atom));
                    let error = self.source.duplicate(first.name.place, place, message);
                    self.report(error.help(
                        "put all its alternatives in one rule, or add to the first with `|=`",
                    ));
                }
                _ => self.definitions[atom] = Some(index),
            }
        }
        for (index, rule) in rules.iter().enumerate() {
            if self.definitions[rule.name.atom] == Some(index) {
                self.meanings[rule.name.atom] = match rule.parameters {
                    Some(_) => Meaning::Template(index),
                    None => {
                        Meaning::Rule(self.add_rule(rule, self.shown(rule.name.atom).to_owned()))
                    }
                };
            }
        }
        if self.grammar.rules.is_empty() && !has_errors(self.diagnostics) {
            let error =
                Diagnostic::error("no-rules", self.grammar.place, "this grammar has no rules");
            self.report(error.help("add one after the header, such as `greeting ::= \"hello\";`"));
        }
    }

    fn add_rule(&mut self, head: &syntax::Rule, name: String) -> RuleId {
        let declares = self.declare_type(head);
        self.grammar.rules.push(Rule {
            declares,
            is_spread: head.is_spread,
            name,
            place: head.name.place,
            docs: head.docs.clone(),
            ty: head.ty,
            arguments: Vec::new(),
            entry: None,
            operators: head.operators,
            inline: head.inline,
            label: head.label.clone(),
            leading_bar: head.leading_bar,
            alternatives: Vec::new(),
        })
    }

    fn choose_entries(&mut self) {
        let rules = &self.file.rules;
        let any_public =
            rules.iter().any(|rule| rule.visibility.is_some() && rule.parameters.is_none());
        let mut functions = HashMap::new();
        for (index, rule) in rules.iter().enumerate() {
            let name = self.shown(rule.name.atom);
            let id = self.rule_id(index);
            if rule.parameters.is_some() && rule.visibility.is_some() {
                let error = Diagnostic::error(
                    "public-template",
                    rule.name.place,
                    "a template cannot be public",
                );
                self.report(
                    error.help(format!("use it in a public rule: `pub start ::= {name}!(…);`")),
                );
            } else if rule.visibility.is_none() && (any_public || id != Some(RuleId(0))) {
                for (place, attribute) in
                    [(rule.recover, "recover"), (rule.tree, "tree"), (rule.prefix, "prefix")]
                {
                    let Some(place) = place else { continue };
                    let message = format!("`#[{attribute}]` needs a public rule");
                    let help = "it adds a function to start parsing at, so it goes on a `pub` rule";
                    self.report(
                        Diagnostic::error("misplaced-attribute", place, message).help(help),
                    );
                }
            } else if let Some(id) = id {
                let first: &Mention = functions.entry(snake_case(name)).or_insert(&rule.name);
                if first.atom == rule.name.atom {
                    let recover = rule.recover.is_some();
                    let tree = rule.tree.is_some();
                    self.grammar.rules[id].entry = Some(Entry {
                        visibility: rule.visibility,
                        recover,
                        tree,
                        prefix: rule.prefix.is_some() && self.file.external.is_none(),
                    });
                } else {
                    let other = self.shown(first.atom);
                    let function = snake_case(name);
                    let message =
                        format!("`{other}` and `{name}` would both give `parse_{function}`");
                    let error = self.source.duplicate(first.place, rule.name.place, message);
                    self.report(error.help("rename one"));
                }
            }
        }
    }
}
