//! Which names and strings are tokens, which of them are the same token, and their precedence.

use super::{Meaning, Resolver};
use crate::syntax::{AtomId, Mention};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::{Level, Place, Text, Token, TokenId};

impl Resolver<'_> {
    pub(super) fn define_tokens(&mut self) {
        let file = self.file;
        let place = self.grammar.place;
        let end = Token { label: Some("end of input".to_owned()), ..token("end of input", place) };
        self.grammar.tokens = vec![end, token("error", place)].into();
        let places = self.token_places();
        let owners = self.owners();
        for (atom, written) in file.atoms.entries() {
            let key = owners[atom].unwrap_or(atom);
            if self.meanings[atom] != Meaning::Undefined {
                continue;
            }
            if let (Meaning::Undefined, Some(place)) = (self.meanings[key], places[key]) {
                self.meanings[key] = Meaning::Token(self.add_token(key, place));
            }
            self.meanings[atom] = match (self.meanings[key], written.shown.as_str()) {
                (Meaning::Undefined, "error") => Meaning::Token(TokenId::ERROR),
                (Meaning::Undefined, "ε") => Meaning::Empty,
                (Meaning::Undefined, "EOF") => self.define_eof(atom),
                (meaning @ (Meaning::Token(_) | Meaning::Undefined), _) => meaning,
                _ => Meaning::Broken,
            };
        }
        for declared in file.declarations() {
            if let Meaning::Token(id) = self.meanings[declared.key.atom] {
                let token = &mut self.grammar.tokens[id];
                token.docs.extend_from_slice(&declared.docs);
                token.label = token.label.take().or_else(|| declared.label.clone());
            }
        }
    }

    /// `EOF` is a token only in a grammar whose rules mention it.
    fn define_eof(&mut self, atom: AtomId) -> Meaning {
        let Some(place) = self.first_uses[atom] else { return Meaning::Undefined };
        let eof = Token { label: Some("end of input".to_owned()), ..token("EOF", place) };
        let id = self.grammar.tokens.push(eof);
        self.grammar.lexicon.eof = Some(id);
        Meaning::Token(id)
    }

    fn add_token(&mut self, key: AtomId, place: Place) -> TokenId {
        if self.grammar.tokens.len() == limits::TOKENS {
            let message = format!("this grammar has more than {} tokens", limits::TOKENS);
            let help = "match similar words with one pattern, and tell them apart in an action";
            self.report(Diagnostic::error("too-large", place, message).help(help));
        }
        let literal = match &self.file.atoms[key].text {
            Some(Text::Literal(text)) => Some(text.clone()),
            _ => None,
        };
        self.grammar.tokens.push(Token { literal, ..token(self.shown(key), place) })
    }

    /// Where each atom that is a token is declared, or else first used.
    fn token_places(&mut self) -> IdVec<AtomId, Option<Place>> {
        let file = self.file;
        let mut places = IdVec::filled(None, file.atoms.len());
        let declared = file.declarations().into_iter().map(|declared| declared.key);
        for Mention { atom, place } in declared.chain(file.indent.into_iter().flatten()) {
            if let (Some(rule), None) = (self.definitions[atom], places[atom]) {
                let message = format!("`{}` is both a rule and a token", self.shown(atom));
                let error = self.source.duplicate(file.rules[rule].name.place, place, message);
                self.report(error.help("rename one"));
            }
            places[atom].get_or_insert(place);
        }
        if file.external.is_none() {
            let used = file
                .atoms
                .ids()
                .filter_map(|atom| Some(Mention { atom, place: self.first_uses[atom]? }));
            let bases = file.guards.iter().map(|guard| &guard.base);
            let listed = file.soft.iter().chain(&file.split).chain(bases).copied();
            for Mention { atom, place } in used.chain(listed) {
                if file.atoms[atom].text.is_some() {
                    places[atom].get_or_insert(place);
                }
            }
        }
        places
    }

    /// For each string, the name that was declared for it. Those with two become ambiguous.
    fn owners(&mut self) -> IdVec<AtomId, Option<AtomId>> {
        let mut owners = IdVec::filled(None, self.file.atoms.len());
        for matcher in &self.file.matchers {
            let (Some(token), Some(text)) = (&matcher.token, matcher.text) else { continue };
            let name = token.key.atom;
            if name != text.atom {
                let first = *owners[text.atom].get_or_insert(name);
                if first != name {
                    self.meanings[text.atom] = Meaning::Ambiguous(first, name);
                }
            }
        }
        owners
    }

    /// The token that a declaration mentions.
    pub(super) fn token(&mut self, mention: Mention) -> Option<TokenId> {
        match self.meanings[mention.atom] {
            Meaning::Token(token) => return Some(token),
            Meaning::Rule(_) | Meaning::Template(_) | Meaning::Empty => {
                let message = format!("`{}` is not a token", self.shown(mention.atom));
                let error = Diagnostic::error("not-a-token", mention.place, message);
                self.report(
                    error.help("this line lists tokens, by name or as strings, and no rules"),
                );
            }
            _ => self.report_unknown(mention),
        }
        None
    }

    pub(super) fn define_levels(&mut self) {
        let file = self.file;
        // By token, or by atom for a marker.
        let mut token_mentions = IdVec::<TokenId, _>::filled(None, self.grammar.tokens.len());
        let mut marker_mentions = IdVec::<AtomId, _>::filled(None, file.atoms.len());
        for line in &file.levels {
            let level =
                Level { place: line.place, associativity: line.associativity, markers: Vec::new() };
            let level = self.grammar.levels.push(level);
            for &member in &line.members {
                let shown = self.shown(member.atom);
                // A string that no rule uses must not change how the input is cut into tokens.
                let is_marker = self.meanings[member.atom] == Meaning::Undefined
                    && (file.external.is_none() || file.atoms[member.atom].text.is_none());
                self.levels[member.atom].get_or_insert(level);
                let first = if is_marker {
                    self.grammar.levels[level].markers.push(shown.to_owned());
                    &mut marker_mentions[member.atom]
                } else {
                    let Some(token) = self.token(member) else { continue };
                    self.grammar.tokens[token].level.get_or_insert(level);
                    &mut token_mentions[token]
                };
                if let Some(first) = first.replace(member.place) {
                    let message = format!("`{shown}` is given a precedence twice");
                    self.report(self.source.duplicate(first, member.place, message).help(
                        "remove one; for a second use, such as a unary minus, put a new name on \
                         this line and `#[prec(NAME)]` on the alternative",
                    ));
                }
            }
        }
        for atom in file.atoms.ids() {
            if let Meaning::Token(token) = self.meanings[atom] {
                self.levels[atom] = self.grammar.tokens[token].level;
            }
        }
    }
}

fn token(name: &str, place: Place) -> Token {
    Token {
        name: name.to_owned(),
        place,
        docs: Vec::new(),
        literal: None,
        label: None,
        sample: None,
        level: None,
        soft: None,
        split: None,
    }
}
