//! Rules in several places: `rules Name;`, `use path;` and `name |= …;`.

use super::attributes::{Attributes, Site};
use super::{Parsed, Parser, lookahead};
use crate::cursor::Cursor;
use crate::spelling::nearest;
use crate::syntax::{HeadState, Rule};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::Place;
use proc_macro2::Delimiter;

pub const USE_OUTSIDE: &str = "put `use` before the call: actions see the names around it";

impl Parser<'_> {
    /// The header `rules Name;`, and then the statements.
    pub(super) fn rules(&mut self, mut cursor: Cursor) {
        let mut attributes = self.attributes(&mut cursor);
        self.allow(&mut attributes, Site::RulesHeader);
        cursor = lookahead::after_visibility(cursor).next().next();
        let first = self.next_place();
        let parsed = self.semicolon(&mut cursor, "the header").map_err(|error| {
            error.help(
                "`rules` has no class or parameters: it gets those of each grammar that uses it",
            )
        });
        self.resume(&mut cursor, parsed);
        self.statements(cursor);
        // Those of single rules must come later, to override these.
        let places = first..self.next_place();
        let lints = attributes.lints.into_iter().map(|lint| (places.clone(), lint));
        self.source.lints.rules.splice(..0, lints);
    }

    pub(super) fn import(&mut self, cursor: &mut Cursor, mut attributes: Attributes) -> Parsed<()> {
        self.allow(&mut attributes, Site::OtherDeclaration);
        let start = *cursor;
        let Some(end) = lookahead::after_import(start) else {
            let error =
                self.error_at(cursor, "in a grammar, `use` takes the path of one `rules` call");
            return Err(error.help(USE_OUTSIDE));
        };
        *cursor = end;
        if !cursor.eat("@") {
            let place = self.between(&start, cursor);
            self.source.unfollowed.push(place);
            return self.semicolon(cursor, "this line");
        }
        let identity = cursor.peek().map(|it| it.tree.to_string());
        cursor.bump();
        let Some(rules) = cursor.eat_group(Delimiter::Brace) else {
            return Err(self.expected(&end, "`;`"));
        };
        if self.imported.insert(identity) {
            let first = self.next_place();
            let errors = self.diagnostics.len();
            self.rules(rules.cursor());
            self.source.lints.imported.push(first..self.next_place());
            self.source
                .reported_elsewhere
                .extend(self.diagnostics[errors..].iter().map(|it| it.place));
        }
        self.semicolon(cursor, "this line")
    }

    /// Moves the alternatives of each `|=` into the rule that it names.
    pub(super) fn extend_rules(&mut self) {
        for extension in std::mem::take(&mut self.extensions) {
            let is_base = |rule: &Rule| rule.name.atom == extension.name.atom;
            let Some(base) = self.file.rules.iter().position(is_base) else {
                self.report_nothing_to_extend(extension);
                continue;
            };
            let parameters =
                |rule: &Rule| Vec::from_iter(rule.parameters.iter().flatten().map(|it| it.atom));
            let is_whole =
                [&extension, &self.file.rules[base]].iter().all(|it| it.state == HeadState::Whole);
            if parameters(&extension) == parameters(&self.file.rules[base]) {
                self.file.rules[base].is_spread = true;
                self.file.rules[base].alternatives.extend(extension.alternatives);
            } else if is_whole {
                let name = self.shown(extension.name);
                let line = self.source.on_line(self.file.rules[base].name.place);
                let message = format!("these are not the parameters that `{name}` has{line}");
                let error = Diagnostic::error("template-arguments", extension.name.place, message);
                self.report(error.help("repeat them, with the same names, before `|=`"));
            }
        }
    }

    fn report_nothing_to_extend(&mut self, extension: Rule) {
        if self.file.unread.insert(extension.name.atom) {
            let (name, place): (_, Place) = (self.shown(extension.name), extension.name.place);
            let names: Vec<_> = self.file.rules.iter().map(|rule| self.shown(rule.name)).collect();
            let help = match nearest(name, &names) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "define it with `::=`, or `use` the rules that do".to_owned(),
            };
            let message = format!("there is no rule called `{name}` to add to");
            self.report(Diagnostic::error("undefined-name", place, message).help(help));
        }
    }
}
