//! How tokens are found: modes and matchers, or the user's own lexer.

use super::{Meaning, Resolver};
use crate::diagnostic::Diagnostic;
use crate::front::syntax::{self, AtomId, Mention};
use crate::ids::IdVec;
use crate::model::{
    External, ExternalArm, Indent, Matcher, Mode, ModeChange, ModeId, Place, Text, TokenId,
};
use std::collections::HashMap;

type Modes = IdVec<AtomId, Option<ModeId>>;

impl Resolver<'_> {
    pub(super) fn build_lexicon(&mut self) {
        let modes = self.define_modes();
        if let Some(external) = &self.file.external {
            return self.build_external(external);
        }
        self.add_declared_matchers(&modes);
        self.add_matchers_of_rules();
        self.add_indent();
        self.mark_soft_and_split();
    }

    fn define_modes(&mut self) -> Modes {
        let file = self.file;
        self.grammar.lexicon.modes.push(Mode {
            name: "main".to_owned(),
            place: self.grammar.place,
            skips_whitespace: !file.declares_skip,
        });
        let is_main = |atom: &syntax::Atom| (atom.shown == "main").then_some(ModeId::MAIN);
        let mut modes: Modes = file.atoms.iter().map(is_main).collect();
        for &Mention { atom, place } in &file.modes {
            let name = self.shown(atom).to_owned();
            match modes[atom] {
                Some(ModeId::MAIN) => {}
                Some(first) => {
                    let first = self.grammar.lexicon.modes[first].place;
                    let message = format!("the mode `{name}` is defined twice");
                    self.report(
                        self.source.duplicate(first, place, message).help("join the two blocks"),
                    );
                }
                None => {
                    let mode = Mode { name, place, skips_whitespace: false };
                    modes[atom] = Some(self.grammar.lexicon.modes.push(mode));
                }
            }
        }
        modes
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
                let clash = claims.find_map(|claim| {
                    Some((taken.insert((mode, claim.atom), claim.place)?, claim))
                });
                if let Some((first, claim)) = clash {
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
                extension: line.extension.clone(),
                mode_change,
            });
        }
    }

    fn report_second_token(&mut self, first: Place, second: Mention) {
        let message = format!("the token `{}` is declared twice", self.shown(second.atom));
        self.report(self.source.duplicate(first, second.place, message).help("remove one"));
    }

    fn mode_change(&mut self, change: syntax::ModeChange, modes: &Modes) -> Option<ModeChange> {
        let syntax::ModeChange::Push(Mention { atom, place }) = change else {
            return Some(ModeChange::Pop);
        };
        if modes[atom].is_none() && !self.file.unread.contains(&atom) {
            let name = self.shown(atom);
            let help = self.suggestion(atom, &|other| modes[other].is_some());
            let error = Diagnostic::error(
                "undefined-name",
                place,
                format!("there is no mode called `{name}`"),
            );
            self.report(
                error.help(help.unwrap_or_else(|| format!("define it with `mode {name} {{ … }}`"))),
            );
        }
        modes[atom].map(ModeChange::Push)
    }

    /// Adds a matcher for each string that has none, and notes which tokens have only one text.
    fn add_matchers_of_rules(&mut self) {
        let (tokens, matchers) = (&mut self.grammar.tokens, &mut self.grammar.lexicon.matchers);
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
                    extension: None,
                    mode_change: None,
                });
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
                let (shown, token) = (self.shown(member.atom), &mut self.grammar.tokens[id]);
                let mark = if keyword == "soft" { &mut token.soft } else { &mut token.split };
                if token.literal.is_none() {
                    let message =
                        format!("`{shown}` is not a literal, so it cannot be `{keyword}`");
                    let error = Diagnostic::error("not-a-literal", member.place, message);
                    self.report(
                        error.help("list plain strings, as in `soft \"get\";` or `split \">>\";`"),
                    );
                } else if let Some(first) = mark.replace(member.place) {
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
        self.grammar.tokens.iter_mut().for_each(|token| (token.soft, token.split) = (None, None));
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
        let (mut arms, mut taken) = (Vec::new(), HashMap::new());
        for arm in &external.arms {
            let key = arm.token.key;
            if let Some(first) = taken.insert(key.atom, key.place) {
                self.report_second_token(first, key);
            } else if let Meaning::Token(token) = self.meanings[key.atom] {
                match arm.pattern {
                    Some(pattern) => {
                        arms.push(ExternalArm { token, payload: arm.payload.clone(), pattern })
                    }
                    None => self.meanings[key.atom] = Meaning::Broken,
                }
            }
        }
        self.grammar.lexicon.external = external.ty.map(|ty| External { ty, arms });
    }
}
