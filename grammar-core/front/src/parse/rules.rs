//! A rule: its head, and its alternatives with their actions.

use super::attributes::{Attributes, Site};
use super::items::{Nesting, nothing_left};
use super::{Parsed, Parser, lookahead, or_help, rust, unraw};
use crate::cursor::Cursor;
use crate::syntax::{Alternative, HeadState, Rule};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::{Action, ActionForm, Code, DeclaredType, Place};
use proc_macro2::Delimiter;

impl Parser<'_> {
    pub(super) fn rule(&mut self, cursor: &mut Cursor, mut attributes: Attributes) -> Parsed<()> {
        let is_extension = lookahead::after_head(*cursor).is_some_and(lookahead::is_extension);
        self.allow(&mut attributes, if is_extension { Site::Extension } else { Site::Rule });
        let derive = attributes.place("derive");
        let first_place = attributes.first_place().unwrap_or(self.next_place());
        let visibility = lookahead::after_visibility(*cursor).since(*cursor);
        *cursor = lookahead::after_visibility(*cursor);
        self.check_peg_rule(cursor, !visibility.is_empty())?;
        let mut rule = Rule {
            name: self.name(cursor)?,
            visibility: (!visibility.is_empty()).then(|| self.code(visibility)),
            parameters: None,
            ty: None,
            declares: None,
            is_spread: false,
            operators: attributes.place("operators"),
            inline: attributes.place("inline"),
            recover: attributes.place("recover"),
            tree: attributes.place("tree"),
            prefix: attributes.place("prefix"),
            label: attributes.label,
            docs: attributes.docs,
            leading_bar: None,
            alternatives: Vec::new(),
            state: HeadState::Whole,
        };
        self.file.needs_lexer.extend(rule.tree.map(|place| (place, "`#[tree]`")));
        self.file.needs_lexer.extend(rule.prefix.map(|place| (place, "`#[prefix]`")));
        let parsed = self.rule_head(cursor, &mut rule);
        if let Ok(docs) = &parsed {
            self.rule_body(cursor, &mut rule, docs.clone());
            rule.alternatives.retain(|alternative| !alternative.is_off);
            if rule.alternatives.is_empty() && !is_extension {
                self.report(nothing_left(rule.name.place, "rule"));
            }
        }
        rule.is_spread = self.last_condition.is_some_and(|place| place >= first_place);
        self.add_derives(&mut rule, derive, attributes.derives);
        if is_extension && !visibility.is_empty() {
            let error =
                Diagnostic::error("syntax", rule.name.place, "`|=` cannot make a rule public");
            self.report(error.help("remove `pub`, and use the rule in a public one"));
        }
        self.parameters.clear();
        let places = first_place..self.next_place();
        self.source
            .lints
            .rules
            .extend(attributes.lints.into_iter().map(|lint| (places.clone(), lint)));
        if is_extension {
            self.extensions.push(rule);
        } else {
            self.file.rules.push(rule);
        }
        parsed.map(drop)
    }

    /// Gives the type that `rule` declares the traits of the attribute at `derive`.
    fn add_derives(&mut self, rule: &mut Rule, derive: Option<Place>, traits: Vec<Code>) {
        match (&mut rule.declares, derive) {
            (Some(declared), _) => declared.derives = traits,
            (None, Some(place)) if rule.state == HeadState::Whole => {
                let message = "`#[derive]` needs a rule that declares its type";
                let help =
                    "write `-> struct Name` or `-> enum Name`, or derive where the type is defined";
                self.report(Diagnostic::error("misplaced-attribute", place, message).help(help));
            }
            (None, _) => {}
        }
    }

    /// From after the name to after `::=`. Gives the doc comment of the first alternative, if that stands
    /// before the `::=`.
    fn rule_head(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<Vec<String>> {
        if cursor.eat("!") {
            rule.state = HeadState::Damaged;
            rule.parameters = Some(Vec::new());
            self.template_parameters(cursor)?;
            rule.parameters = Some(self.parameters.clone());
            rule.state = HeadState::Whole;
        }
        let arrow = *cursor;
        if cursor.is("->") && matches!(cursor.next().next().word(), Some("struct" | "enum")) {
            self.declared_type(cursor, rule)?;
        } else if cursor.eat("->") && !self.rule_type(cursor, rule)? {
            let error = self.wrong_sign(&arrow, cursor, "->");
            self.report(
                error.help("`->` only gives the type of a rule's value: `sum -> i64 ::= …`"),
            );
            return Ok(Vec::new());
        }
        if lookahead::after_doc_comments(*cursor).is("::=")
            || lookahead::is_extension(*cursor) && rule.ty.is_none()
        {
            let docs = self.attributes(cursor).docs;
            if !cursor.eat("::=") {
                cursor.eat("|=");
            }
            return Ok(docs);
        }
        let is_only_name = cursor.since(arrow).is_empty();
        self.other_sign(cursor, rule, is_only_name)?;
        Ok(Vec::new())
    }

    /// Reports what stands in place of `::=`, and moves past it if the alternatives seem to follow.
    fn other_sign(
        &mut self,
        cursor: &mut Cursor,
        rule: &mut Rule,
        is_only_name: bool,
    ) -> Parsed<()> {
        let start = *cursor;
        let name = self.shown(rule.name).to_owned();
        let Some(sign) = [":=", "::", ":", "=>", "="].into_iter().find(|sign| cursor.eat(sign))
        else {
            let place = self.place_before(cursor);
            let help = if is_only_name {
                rule.state = HeadState::Doubtful;
                match cursor.delimiter() {
                    Some(Delimiter::Parenthesis) => {
                        format!("a template looks like `{name}!(x) ::= …;`")
                    }
                    _ => format!("a rule looks like `{name} ::= \"a\" other | \"b\";`"),
                }
            } else {
                "go on with `::=`, the alternatives and `;`".to_owned()
            };
            let message = format!("expected `::=` after the head of `{name}`");
            return Err(Diagnostic::error("syntax", place, message).help(help));
        };
        if let Some(error) = self.foreign_rule(&start, cursor, sign, rule) {
            rule.state = HeadState::Damaged;
            return Err(error);
        }
        let mut error = self.wrong_sign(&start, cursor, sign);
        if sign == ":" && rule.ty.is_none() && is_type_and_sign(*cursor) {
            rule.state = HeadState::Damaged;
            let error = self.error_at(&start, "a rule's type follows `->`, not `:`");
            self.report(error.help(format!("write `{name} -> Type ::= …;`")));
            rust::skip_type(cursor, &|_| false);
            cursor.eat("::=");
            return Ok(());
        }
        if cursor.is_literal() && cursor.next().is(";") && name == name.to_uppercase() {
            error = error.help(format!("to declare a token, write `token {name} = …;`"));
        }
        self.report(error);
        Ok(())
    }

    /// `-> struct Name` or `-> enum Name`.
    fn declared_type(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
        cursor.eat("->");
        let start = *cursor;
        let state = std::mem::replace(&mut rule.state, HeadState::Damaged);
        cursor.bump();
        let place = self.place(cursor.span());
        let name = self.identifier(cursor, "the name of a type")?.to_string();
        let written = cursor.since(start);
        let is_enum = start.word() == Some("enum");
        let word = self.code(&written[1..]);
        rule.declares = Some(DeclaredType {
            name,
            word,
            place,
            is_enum,
            docs: Vec::new(),
            derives: Vec::new(),
        });
        rule.ty = Some(self.code(written));
        if rule.parameters.is_some() {
            let error =
                Diagnostic::error("declared-type", place, "a template cannot declare a type");
            self.report(
                error
                    .help("define a generic type outside the grammar, and build it with an action"),
            );
            return Ok(());
        }
        if cursor.is("<") || cursor.delimiter().is_some() {
            let error = self.error_at(cursor, "a declared type is only named here");
            self.report(
                error.help("remove this: its parameters and fields follow from the alternatives"),
            );
            rust::skip_type(cursor, &|_| false);
        }
        rule.state = state;
        Ok(())
    }

    fn wrong_sign(&mut self, start: &Cursor, end: &Cursor, sign: &str) -> Diagnostic {
        let message = format!("a rule is defined with `::=`, not `{sign}`");
        Diagnostic::error("syntax", self.between(start, end), message).help("write `::=` here")
    }

    fn template_parameters(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let help = "a template looks like `pair!(x, y) ::= x \":\" y;`";
        let Some(list) = cursor.eat_group(Delimiter::Parenthesis) else {
            return Err(self.expected(cursor, "parameters in `( )`").help(help));
        };
        let inside = &mut list.cursor();
        loop {
            let parameter =
                self.word(inside, "a parameter's name").map_err(|error| error.help(help))?;
            if self.parameters.iter().any(|other| other.atom == parameter.atom) {
                let message =
                    format!("there are two parameters called `{}`", self.shown(parameter));
                return Err(
                    Diagnostic::error("duplicate", parameter.place, message).help("rename one")
                );
            }
            self.parameters.push(parameter);
            if !inside.eat(",") || inside.is_end() {
                return self.expect_end(inside, "`,`").map_err(|error| error.help(help));
            }
        }
    }

    /// Reads the type after `->`. It is false, and reads nothing, if alternatives follow instead.
    fn rule_type(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<bool> {
        let start = *cursor;
        let is_sign = |cursor: Cursor| {
            (cursor.is("=") && !cursor.is("=>")) || (cursor.is(":") && !cursor.is("::"))
        };
        let is_absent =
            start.starts_line() && self.starts_statement(start) && !is_type_and_sign(start);
        let ty = if is_absent {
            Err(self.expected(cursor, "a Rust type"))
        } else {
            self.rust_type(cursor, &is_sign)
        };
        let has_sign = cursor.is("::=") || (cursor.is("=") && !cursor.is("=>"));
        if !has_sign && !is_absent && self.starts_items(start) {
            *cursor = start;
            return Ok(false);
        }
        if ty.is_err() {
            rule.state = HeadState::Damaged;
        }
        if ty.is_err() && !has_sign {
            let place = self.place_before(&start);
            let error = Diagnostic::error("syntax", place, "expected a type and `::=` after `->`");
            return Err(error.help("a rule with a value looks like `sum -> i64 ::= …;`"));
        }
        rule.ty = self.reported(ty).map(|ty| self.value_type(ty));
        Ok(true)
    }

    /// Whether an item that no type looks like comes next.
    fn starts_items(&self, cursor: Cursor) -> bool {
        cursor.is_literal()
            || cursor.is("<")
            || cursor.word().is_some_and(|word| self.looks_defined(unraw(word)))
    }

    fn rule_body(&mut self, cursor: &mut Cursor, rule: &mut Rule, mut docs: Vec<String>) {
        rule.leading_bar = cursor.is("|").then(|| self.place(cursor.span()));
        let mut has_commas = false;
        loop {
            let (mut alternative, parsed) = self.sequence(cursor, Nesting::TOP);
            if let (Some(bar), []) = (rule.leading_bar, &rule.alternatives[..]) {
                alternative.place = bar;
            }
            alternative.docs.splice(..0, docs.drain(..));
            let mut parsed = parsed.and_then(|()| self.action(cursor, &mut alternative));
            // The doc comment of the next alternative may stand before its `|`.
            if lookahead::after_doc_comments(*cursor).is("|") {
                docs = self.attributes(cursor).docs;
            }
            if parsed.is_ok() && cursor.is(",") {
                self.skip_comma(cursor, !std::mem::replace(&mut has_commas, true));
                if !self.ends_alternative(cursor, Nesting::TOP) {
                    rule.alternatives.push(alternative);
                    continue;
                }
            }
            if parsed.is_ok() && !self.ends_alternative(cursor, Nesting::TOP) {
                let error = self.expected(cursor, "`|` or `;` after the action");
                parsed = Err(error.help("an action comes last in its alternative"));
            }
            let failed = self.reported(parsed).is_none();
            if failed {
                alternative.broken |= alternative.action.is_none();
                self.skip_alternative(cursor);
            }
            let goes_on = cursor.is("|");
            let is_finished = cursor.is(";");
            // The rest of an unfinished alternative is unknown, and so is its value.
            alternative.broken |= !goes_on && !is_finished && alternative.action.is_none();
            rule.alternatives.push(alternative);
            if goes_on || is_finished {
                cursor.bump();
            } else if !failed {
                let what = format!("the rule `{}`", self.shown(rule.name));
                self.missing_semicolon(cursor, &what);
            }
            if !goes_on {
                return;
            }
        }
    }

    /// After a `=>` may come any Rust, in which only a `|` that starts a line is taken as ours.
    fn skip_alternative(&self, cursor: &mut Cursor) {
        let mut in_rust = false;
        while !cursor.is_end() && !cursor.is(";") && !self.can_resume_at(*cursor) {
            if let Some(block) = lookahead::after_action_names(*cursor)
                && block.delimiter() == Some(Delimiter::Brace)
            {
                *cursor = block;
            } else if cursor.is("|") && (!in_rust || cursor.starts_line()) {
                return;
            }
            in_rust |= cursor.is("=>");
            cursor.bump();
        }
    }

    /// Reads the action, if there is one. On an error the cursor stays at the `=>`.
    fn action(&mut self, cursor: &mut Cursor, alternative: &mut Alternative) -> Parsed<()> {
        let mut at = *cursor;
        if lookahead::is_thin_action(at) {
            let error = self.error_at(&at, "an action follows `=>`, not `->`");
            self.report(error.help("write `=>` here: `->` only gives the type of a rule"));
            at.eat("->");
        } else if !at.eat("=>") {
            return Ok(());
        }
        if let Some(name) = at.word().filter(|name| name.starts_with(char::is_uppercase))
            && self.ends_alternative(&lookahead::after_doc_comments(at.next()), Nesting::TOP)
        {
            let form = ActionForm::Variant(name.to_owned());
            let name = at;
            self.identifier(&mut at, "the name of a variant")?;
            *cursor = at;
            alternative.variant = Some(self.place(name.span()));
            alternative.action =
                Some(Action { form, code: self.code(at.since(name)), span: None, text: None });
            return Ok(());
        }
        let mut span = None;
        let mut text = None;
        if at.is("|") && (!at.starts_line() || lookahead::after_action_names(at).is_some()) {
            let help = "for the alternative's span, write `=> |span| { … }`, and for its text too `|span, text|`";
            at.bump();
            span = Some(
                self.action_name(&mut at, alternative, "span")
                    .map_err(|error| or_help(error, help))?,
            );
            if at.eat(",") {
                let place = self.place(at.span());
                self.file.needs_lexer.push((place, "the text of an action"));
                text = Some(
                    self.action_name(&mut at, alternative, "text")
                        .map_err(|error| or_help(error, help))?,
                );
            }
            if !at.eat("|") {
                return Err(self.expected(&at, "`|`").help(help));
            }
        }
        if at.delimiter() != Some(Delimiter::Brace) {
            let mut end = *cursor;
            self.skip_alternative(&mut end);
            let start = if end.rest().len() < at.rest().len() { at } else { *cursor };
            let place = self.between(&start, &end);
            return Err(Diagnostic::error("syntax", place, "an action is a block in braces")
                .help("write `=> { … }`, even around a single expression"));
        }
        *cursor = at.next();
        alternative.action =
            Some(Action { form: ActionForm::Block, code: self.code(cursor.since(at)), span, text });
        Ok(())
    }

    /// One of the names in `|span, text|`.
    fn action_name(
        &mut self,
        cursor: &mut Cursor,
        alternative: &mut Alternative,
        what: &str,
    ) -> Parsed<Code> {
        let name = *cursor;
        self.identifier(cursor, &format!("a name for the {what}"))?;
        let place = self.place(name.span());
        self.check_binding(alternative, unraw(name.word().unwrap_or_default()), place);
        Ok(self.code(cursor.since(name)))
    }

    /// Reports `name` if the alternative already binds it.
    pub(super) fn check_binding(
        &mut self,
        alternative: &mut Alternative,
        name: &str,
        place: Place,
    ) {
        let mut bindings = alternative.items.iter().filter_map(|item| item.binding.as_ref());
        if name != "_" && bindings.any(|binding| binding.name == name) {
            let message = format!("`{name}` is bound twice in this alternative");
            self.report(Diagnostic::error("duplicate", place, message).help("rename one"));
            alternative.broken = true;
        }
    }
}

/// Whether a type and `::=` come next.
fn is_type_and_sign(start: Cursor) -> bool {
    let mut end = start;
    rust::skip_type(&mut end, &|_| false);
    end.is("::=") && rust::is_type(end.since(start))
}
