//! The declarations that say how text is cut into tokens: `token`, `skip`, `pattern` and `mode`.

use super::attributes::{Attributes, Site};
use super::{Parsed, Parser, lookahead, unraw};
use crate::cursor::Cursor;
use crate::syntax::{AtomId, Guard, Matcher, Mention, Mode, ModeChange, Part, TokenDeclaration};
use grammar_base::model::{Extension, Text};
use proc_macro2::Delimiter;

const TOKEN_FORMS: &str =
    "a token is declared as `token NUM = r\"[0-9]+\";`, `token PLUS = \"+\";` or `token NAME;`";

impl Parser<'_> {
    /// What follows `pattern`.
    pub(super) fn part(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let help = "write `pattern DIGITS = r\"[0-9]+\";`, and `(?&DIGITS)` in other patterns";
        let name = self.word(cursor, "the pattern's name").map_err(|error| error.help(help))?;
        if !cursor.eat("=") || !cursor.is_literal() {
            self.file.unread.insert(name.atom);
            return Err(self.expected(cursor, "`=` and a string").help(help));
        }
        let text = self.string(cursor)?;
        self.file.parts.push(Part { name, text });
        self.semicolon(cursor, "this declaration")
    }

    /// Makes each `token NAME;` in a mode repeat the declaration that gives `NAME` a string, if one does.
    pub(super) fn repeat_declarations(&mut self) {
        let matchers = &mut self.file.matchers;
        let name = |matcher: &Matcher| matcher.token.as_ref().map(|declared| declared.key.atom);
        for index in 0..matchers.len() {
            let bare = &matchers[index];
            if !bare.is_bare || bare.mode.is_none() {
                continue;
            }
            // One outside the modes comes before those inside.
            let declarations = matchers.iter().filter(|it| !it.is_bare && name(it) == name(bare));
            let Some(original) = declarations.min_by_key(|it| it.mode.is_some()) else { continue };
            let text = original
                .text
                .zip(bare.text)
                .map(|(text, own)| Mention { place: own.place, ..text });
            let priority = if bare.priority == 0 { original.priority } else { bare.priority };
            let extension = bare.extension.as_ref().or(original.extension.as_ref()).cloned();
            let mode_change = bare.mode_change.or(original.mode_change);
            let bare = &mut matchers[index];
            bare.text = text;
            bare.priority = priority;
            bare.extension = extension;
            bare.mode_change = mode_change;
        }
    }

    pub(super) fn mode(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let help = "a mode looks like `mode string { token TEXT = r\"[a-z]+\"; }`";
        let name = self.word(cursor, "the mode's name").map_err(|error| error.help(help))?;
        let base = if cursor.eat(":") {
            Some(self.word(cursor, "the name of a mode to extend"))
        } else {
            None
        };
        self.file.modes.push(Mode { name, base: base.clone().and_then(Result::ok) });
        base.transpose()?;
        let Some(block) = cursor.eat_group(Delimiter::Brace) else {
            return Err(self.expected(cursor, "`{ … }`").help(help));
        };
        let inside = &mut block.cursor();
        while !inside.is_end() {
            if inside.eat(";") {
                continue;
            }
            if lookahead::is_switched_off(*inside) {
                *inside = lookahead::after_statement(*inside);
                continue;
            }
            let attributes = self.attributes(inside);
            let parsed = match self.keyword(inside) {
                Some(keyword @ ("token" | "skip")) => {
                    self.matcher(keyword, inside, attributes, Some(name.atom))
                }
                _ => {
                    let error = self.error_at(inside, "a mode holds only `token` and `skip` lines");
                    self.note_unread(&inside.rest()[..inside.rest().len().min(1)]);
                    inside.bump();
                    Err(error.help("move this out of the braces"))
                }
            };
            self.resume(inside, parsed);
        }
        Ok(())
    }

    /// A `token` or `skip` line. Even a broken one declares its name.
    pub(super) fn matcher(
        &mut self,
        keyword: &str,
        cursor: &mut Cursor,
        mut attributes: Attributes,
        mode: Option<AtomId>,
    ) -> Parsed<()> {
        let is_skip = keyword == "skip";
        self.allow(&mut attributes, if is_skip { Site::Skip } else { Site::Token });
        if mode.is_none() {
            let place = self.place(cursor.span());
            self.file.needs_lexer.push((place, if is_skip { "`skip`" } else { "`token`" }));
        }
        cursor.bump();
        if !is_skip && cursor.next().is("=") && cursor.next().next().next().word() == Some("if") {
            return self.guard(cursor, attributes, mode.is_some());
        }
        let mut matcher = Matcher {
            token: None,
            mode,
            text: None,
            is_bare: false,
            priority: attributes.priority,
            extension: None,
            mode_change: None,
        };
        let parsed = if is_skip {
            self.file.declares_skip |= cursor.word().is_none_or(|word| word != "nested")
                && mode.is_none_or(|mode| self.file.atoms[mode].shown == "main");
            if cursor.eat(";") {
                return Ok(());
            }
            self.matched_text(
                cursor,
                &mut matcher,
                "write `skip r\"pattern\";`, or `skip;` to skip nothing",
            )
        } else {
            self.token(cursor, attributes, &mut matcher)
        };
        let parsed = parsed.and_then(|()| self.effects(cursor, &mut matcher));
        self.file.matchers.push(matcher);
        parsed?;
        self.semicolon(cursor, "this declaration")
    }

    /// What follows `token` in `token TYPE = NAME if |text| { … };`.
    fn guard(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        is_in_mode: bool,
    ) -> Parsed<()> {
        let key = self.name(cursor)?;
        self.file.unread.insert(key.atom);
        cursor.bump();
        let base = self.atom(cursor)?;
        if is_in_mode {
            let error = self.error_at(cursor, "a guard holds in every mode");
            return Err(error.help("declare it outside the braces"));
        }
        cursor.bump();
        let mut name = *cursor;
        let mut block = cursor.next().next();
        if !name.eat("|")
            || name.word().is_none()
            || !block.eat("|")
            || block.delimiter() != Some(Delimiter::Brace)
        {
            let error = self.expected(cursor, "`|text| { … }`");
            return Err(error.help(
                "a guard looks like `token TYPE = NAME if |text| { types.contains(text) };`",
            ));
        }
        let mut word = name;
        self.identifier(&mut word, "a name for the text")?;
        *cursor = block.next();
        let name = self.code(&name.rest()[..1]);
        let block = self.code(cursor.since(block));
        let token = TokenDeclaration { key, docs: attributes.docs, label: attributes.label };
        self.file.guards.push(Guard { token, base, name, block });
        self.semicolon(cursor, "this declaration")
    }

    fn token(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        matcher: &mut Matcher,
    ) -> Parsed<()> {
        let name = cursor.word();
        let key = self.atom(cursor).map_err(|error| error.help(TOKEN_FORMS))?;
        matcher.token =
            Some(TokenDeclaration { key, docs: attributes.docs, label: attributes.label });
        if self.file.atoms[key.atom].text.is_some() {
            matcher.text = Some(key);
        } else if !cursor.is("=>") && cursor.eat("=") {
            self.matched_text(cursor, matcher, TOKEN_FORMS)?;
            if cursor.is("|")
                && let Some(first) = matcher.text
            {
                return Err(self.token_with_alternatives(cursor, key, first));
            }
        } else if cursor.is(";") || cursor.is("=>") || cursor.is_end() || cursor.starts_line() {
            let name = name.map_or(self.shown(key), unraw).to_owned();
            let atom = self.text_atom(Text::Literal(name), String::new());
            matcher.text = Some(Mention { atom, place: key.place });
            matcher.is_bare = true;
        } else {
            return Err(self.expected(cursor, "`=` or `;`").help(TOKEN_FORMS));
        }
        Ok(())
    }

    /// A string, or `nested(open, close)`.
    fn matched_text(
        &mut self,
        cursor: &mut Cursor,
        matcher: &mut Matcher,
        help: &str,
    ) -> Parsed<()> {
        if cursor.is_literal() {
            matcher.text = Some(self.string(cursor)?);
            return Ok(());
        }
        if !cursor.eat_word("nested") {
            return Err(self.expected(cursor, "a string").help(help));
        }
        let malformed = self
            .error_at(cursor, "`nested` takes two plain strings")
            .help("give the opening and the closing text: `nested(\"/*\", \"*/\")`");
        let Some(pair) = cursor.eat_group(Delimiter::Parenthesis) else { return Err(malformed) };
        let inside = &mut pair.cursor();
        let open = self.string(inside);
        let comma = inside.eat(",");
        let close = self.string(inside);
        inside.eat(",");
        if !comma || !inside.is_end() {
            return Err(malformed);
        }
        let (Ok(open), Ok(close)) = (open, close) else { return Err(malformed) };
        let (Some(Text::Literal(_)), Some(Text::Literal(close))) =
            (&self.file.atoms[open.atom].text, &self.file.atoms[close.atom].text)
        else {
            return Err(malformed);
        };
        matcher.text = Some(open);
        matcher.extension = Some(Extension::Nested { close: close.clone() });
        Ok(())
    }

    /// `=> scan(path), push(mode)`.
    fn effects(&mut self, cursor: &mut Cursor, matcher: &mut Matcher) -> Parsed<()> {
        let mut more = cursor.eat("=>");
        while more {
            let start = *cursor;
            cursor.bump();
            let argument = cursor.eat_group(Delimiter::Parenthesis);
            let argument = argument.as_ref().map(|contents| contents.cursor());
            let repeated = match (start.word(), argument) {
                (Some("pop"), None) => matcher.mode_change.replace(ModeChange::Pop).is_some(),
                (Some(verb @ ("push" | "switch")), Some(mut inside)) => {
                    let mode = self.word(&mut inside, "the name of a mode")?;
                    self.expect_end(&inside, "`)`")?;
                    let change = if verb == "push" {
                        ModeChange::Push(mode)
                    } else {
                        ModeChange::Switch(mode)
                    };
                    matcher.mode_change.replace(change).is_some()
                }
                (Some("scan"), Some(inside)) if !inside.is_end() => {
                    let path = self.code(inside.rest());
                    matcher.extension.replace(Extension::Scan(path)).is_some()
                }
                _ => {
                    *cursor = start;
                    let error = self.error_at(
                        &start,
                        "expected `push(mode)`, `pop`, `switch(mode)` or `scan(function)`",
                    );
                    return Err(
                        error.help("a token's value is its text: convert it in a rule's action")
                    );
                }
            };
            if repeated {
                let error = self.error_at(&start, "this clashes with what comes before it");
                return Err(error
                    .help("a line takes one of `push`, `pop` and `switch`, and one of `scan` and `nested`"));
            }
            more = cursor.eat(",") || cursor.eat("=>");
        }
        Ok(())
    }
}
