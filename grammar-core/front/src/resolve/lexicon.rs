//! How tokens are found: modes and matchers, or the user's own lexer.

use super::modes::Modes;
use super::{Meaning, Resolver};
use crate::syntax::{self, AtomId, Mention};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::ids::IdVec;
use grammar_base::model::{
    External, ExternalArm, Guard, Indent, Matcher, ModeId, Place, Text, TokenId,
};
use std::collections::HashMap;

impl Resolver<'_> {
    pub(super) fn build_lexicon(&mut self) {
        let modes = self.define_modes();
        if let Some(external) = &self.file.external {
            self.build_external(external);
            return;
        }
        self.add_declared_matchers(&modes);
        self.add_matchers_of_rules();
        self.write_out_parts();
        self.inherit_matchers();
        self.add_guards();
        self.add_indent();
        self.mark_soft_and_split();
    }

    fn add_declared_matchers(&mut self, modes: &Modes) {
        let file = self.file;
        // The names, literals and nameless patterns that each mode has so far.
        let mut taken: HashMap<(ModeId, AtomId), Place> = HashMap::new();
        for Mention { atom, place } in file.indent.into_iter().flatten() {
            taken.insert((ModeId::MAIN, atom), place);
        }
        for line in &file.matchers {
            let Some(string) = line.text else { continue };
            let Some(text) = file.atoms[string.atom].text.clone() else { continue };
            let mode = line.mode.and_then(|name| modes[name]).unwrap_or(ModeId::MAIN);
            let mode_change = line.mode_change.and_then(|change| self.mode_change(change, modes));
            let mut token = None;
            if let Some(declared) = &line.token {
                let key = declared.key;
                let is_named_literal = key.atom != string.atom && matches!(text, Text::Literal(_));
                let mut claims = [key, string].into_iter().take(1 + usize::from(is_named_literal));
                let repeated = claims.find_map(|claim| {
                    Some((taken.insert((mode, claim.atom), claim.place)?, claim))
                });
                if let Some((first, claim)) = repeated {
                    self.report_second_token(first, claim);
                    if let Meaning::Ambiguous(..) = self.meanings[claim.atom] {
                        self.meanings[claim.atom] = Meaning::Broken;
                    }
                    continue;
                }
                if self.definitions[key.atom].is_some() {
                    continue;
                }
                let Some(id) = self.token(key) else { continue };
                token = Some(id);
            }
            self.grammar.lexicon.matchers.push(Matcher {
                place: string.place,
                mode,
                text,
                token,
                priority: line.priority,
                inheritance: 0,
                extension: line.extension.clone(),
                mode_change,
            });
        }
    }

    fn report_second_token(&mut self, first: Place, second: Mention) {
        let message = format!("the token `{}` is declared twice", self.shown(second.atom));
        self.report(self.source.duplicate(first, second.place, message).help("remove one"));
    }

    /// Adds a matcher for each string that has none, and notes which tokens have only one text.
    fn add_matchers_of_rules(&mut self) {
        let tokens = &mut self.grammar.tokens;
        let matchers = &mut self.grammar.lexicon.matchers;
        let mut is_matched = IdVec::<TokenId, _>::filled(false, tokens.len());
        for matcher in matchers.iter() {
            let Some(id) = matcher.token else { continue };
            let literal = match (&matcher.text, &matcher.extension) {
                (Text::Literal(text), None) => Some(text),
                _ => None,
            };
            let agrees = !is_matched[id] || tokens[id].literal.as_ref() == literal;
            tokens[id].literal = literal.filter(|_| agrees).cloned();
            is_matched[id] = true;
        }
        for (atom, written) in self.file.atoms.entries() {
            if let (Meaning::Token(id), Some(text)) = (self.meanings[atom], &written.text)
                && !is_matched[id]
            {
                matchers.push(Matcher {
                    place: tokens[id].place,
                    mode: ModeId::MAIN,
                    text: text.clone(),
                    token: Some(id),
                    priority: 0,
                    inheritance: 0,
                    extension: None,
                    mode_change: None,
                });
            }
        }
    }

    fn add_guards(&mut self) {
        let file = self.file;
        for (index, guard) in file.guards.iter().enumerate() {
            let key = guard.token.key;
            let matchers = file.matchers.iter().flat_map(|it| &it.token);
            let mut others = matchers.chain(file.guards[..index].iter().map(|it| &it.token));
            if let Some(first) = others.find(|other| other.key.atom == key.atom) {
                self.report_second_token(first.key.place, key);
                continue;
            }
            let (Meaning::Token(token), Some(base)) =
                (self.meanings[key.atom], self.token(guard.base))
            else {
                continue;
            };
            if self.grammar.lexicon.matchers.iter().any(|matcher| matcher.token == Some(base)) {
                self.grammar.lexicon.guards.push(Guard {
                    token,
                    base,
                    name: guard.name,
                    block: guard.block,
                });
            } else {
                let message = format!(
                    "`{}` has no string of its own to put a guard on",
                    self.shown(guard.base.atom)
                );
                let error = Diagnostic::error("not-a-token", guard.base.place, message);
                self.report(error.help("name the token that matches the text; of several guards, the first that holds wins"));
            }
        }
        let Some(guard) = file.guards.first() else { return };
        for rule in &file.rules {
            for (place, attribute) in [(rule.tree, "tree"), (rule.prefix, "prefix")] {
                let Some(place) = place else { continue };
                let message = format!("`#[{attribute}]` cannot be used with a guard");
                let note = format!(
                    "it reads the text without running actions, on which the guard{} may depend",
                    self.source.on_line(guard.token.key.place)
                );
                self.report(
                    Diagnostic::error("misplaced-attribute", place, message)
                        .note(note)
                        .help("remove one of them"),
                );
            }
        }
    }

    fn add_indent(&mut self) {
        let Some(names) = self.file.indent else { return };
        if let [Meaning::Token(newline), Meaning::Token(indent), Meaning::Token(dedent)] =
            names.map(|name| self.meanings[name.atom])
        {
            self.grammar.lexicon.indent =
                Some(Indent { place: names[0].place, newline, indent, dedent });
        }
    }

    fn mark_soft_and_split(&mut self) {
        for (keyword, members) in [("soft", &self.file.soft), ("split", &self.file.split)] {
            for &member in members {
                let Some(id) = self.token(member) else { continue };
                let shown = self.shown(member.atom);
                let token = &mut self.grammar.tokens[id];
                let mark = if keyword == "soft" { &mut token.soft } else { &mut token.split };
                if let Some(first) = mark.replace(member.place) {
                    let message = format!("`{shown}` is declared `{keyword}` twice");
                    self.report(
                        self.source.duplicate(first, member.place, message).help("remove one"),
                    );
                }
            }
        }
    }

    /// These marks are judged against the other tokens, of which a mistake may have hidden some.
    pub(super) fn forget_soft_and_split(&mut self) {
        for token in self.grammar.tokens.iter_mut() {
            (token.soft, token.split) = (None, None);
        }
    }

    fn build_external(&mut self, external: &syntax::External) {
        for &(place, what) in &self.file.needs_lexer {
            let message = format!("{what} cannot be used with `extern` tokens");
            let note = format!(
                "with the `extern` block{}, the parser sees your lexer's tokens and no text",
                self.source.on_line(external.place)
            );
            let help = match what {
                "`token`" => "add an arm to the `extern` block instead",
                _ => "remove it, or remove the block and declare tokens with `token`",
            };
            self.report(Diagnostic::error("needs-lexer", place, message).note(note).help(help));
        }
        let mut arms = Vec::new();
        let mut taken = HashMap::new();
        for arm in &external.arms {
            let key = arm.token.key;
            if let Some(first) = taken.insert(key.atom, key.place) {
                self.report_second_token(first, key);
            } else if let Meaning::Token(token) = self.meanings[key.atom] {
                match arm.pattern {
                    Some(pattern) => {
                        arms.push(ExternalArm { token, payload: arm.payload.clone(), pattern });
                    }
                    None => self.meanings[key.atom] = Meaning::Broken,
                }
            }
        }
        self.grammar.lexicon.external = external.ty.map(|ty| External { ty, arms });
    }
}
