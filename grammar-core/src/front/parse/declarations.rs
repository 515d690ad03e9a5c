//! Statements, and all of them that are not rules.

use super::attributes::{Attributes, Site};
use super::lookahead::{self, KEYWORDS};
use super::{Parsed, Parser, or_help, unraw};
use crate::diagnostic::Diagnostic;
use crate::front::cursor::Cursor;
use crate::front::spelling::nearest;
use crate::front::syntax::{AtomId, Declared, Level, Matcher, Mention, ModeChange};
use crate::model::{Associativity, Extension, Text};
use proc_macro2::Delimiter;

pub const USE_OUTSIDE: &str = "put `use` before the call: actions see the names around it";
const TOKEN_FORMS: &str =
    "a token is declared as `token NUM = r\"[0-9]+\";`, `token PLUS = \"+\";` or `token NAME;`";

impl Parser<'_> {
    pub(super) fn statements(&mut self, mut cursor: Cursor) {
        while !cursor.is_end() {
            self.statement(&mut cursor);
        }
    }

    /// Reads one statement, and always moves on.
    fn statement(&mut self, cursor: &mut Cursor) {
        if cursor.eat(";") {
            return;
        }
        let start = *cursor;
        let attributes = self.attributes(cursor);
        let parsed = match self.keyword(cursor) {
            Some(keyword) => self.declaration(keyword, cursor, attributes),
            None if cursor.word() == Some("grammar") && cursor.next().word().is_some() => {
                let error = self.error_at(cursor, "a grammar has one header, at its start");
                *cursor = cursor.next().next();
                Err(error.help("give each grammar its own `grammar!` call"))
            }
            None if cursor.word() == Some("use") && !lookahead::is_rule(*cursor) => {
                Err(self.error_at(cursor, "`use` cannot stand in a grammar").help(USE_OUTSIDE))
            }
            None if cursor.word().is_some() || cursor.is("<") => self.rule(cursor, attributes),
            None if cursor.is("|") => {
                let error = self.error_at(cursor, "this alternative belongs to no rule");
                Err(error.help("a `;` ends the whole rule: remove the one before this `|`"))
            }
            None => Err(self
                .expected(cursor, "a rule or a declaration")
                .help("a rule looks like `name ::= \"a\" other | \"b\";`")),
        };
        if cursor.since(start).is_empty() {
            cursor.bump();
        }
        self.resume(cursor, parsed);
    }

    /// The keyword of the declaration that starts here, even if it is slightly wrong.
    fn keyword(&mut self, cursor: &mut Cursor) -> Option<&'static str> {
        if lookahead::is_rule(*cursor) {
            return None;
        }
        let at = if cursor.is("%") { cursor.next() } else { lookahead::after_visibility(*cursor) };
        let word = at.word()?;
        let keyword = nearest(word, &KEYWORDS)?;
        if word != keyword {
            let error = self.error_at(&at, format!("unknown declaration `{word}`"));
            self.report(error.help(format!("did you mean `{keyword}`?")));
        } else if !at.since(*cursor).is_empty() {
            let sign = if cursor.is("%") { "%" } else { "pub" };
            let error = self.error_at(cursor, format!("`{sign}` cannot stand before `{keyword}`"));
            self.report(error.help("remove it"));
        }
        *cursor = at;
        Some(keyword)
    }

    fn declaration(
        &mut self,
        keyword: &str,
        cursor: &mut Cursor,
        mut attributes: Attributes,
    ) -> Parsed<()> {
        if let "token" | "skip" = keyword {
            return self.matcher(keyword, cursor, attributes, None);
        }
        self.allow(&mut attributes, Site::OtherDeclaration);
        let start = *cursor;
        let place = self.place(cursor.span());
        cursor.bump();
        let associativity = match keyword {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::NonAssoc,
            "precedence" => Associativity::Unspecified,
            "type" => return self.error_type(cursor),
            "extern" => return self.external(cursor, place),
            "mode" => {
                self.file.needs_lexer.push((place, "`mode`"));
                return self.mode(cursor);
            }
            "indent" => {
                self.file.needs_lexer.push((place, "`indent`"));
                let names = ["NEWLINE", "INDENT", "DEDENT"];
                let tokens = names.map(|name| Mention { atom: self.name_atom(name), place });
                if let Some([first, ..]) = self.file.indent.replace(tokens) {
                    let message = "`indent` is declared twice".to_owned();
                    self.report(
                        self.source.duplicate(first.place, place, message).help("remove one"),
                    );
                }
                return self.semicolon(cursor, "`indent`");
            }
            _ => {
                let members = self.members(cursor, keyword);
                let (list, shown) = match keyword {
                    "soft" => (&mut self.file.soft, "`soft`"),
                    _ => (&mut self.file.split, "`split`"),
                };
                list.extend(members);
                self.file.needs_lexer.push((place, shown));
                return self.semicolon(cursor, "this line");
            }
        };
        let members = self.members(cursor, keyword);
        let place = self.between(&start, cursor);
        self.file.levels.push(Level { place, associativity, members });
        self.semicolon(cursor, "this line")
    }

    /// The tokens on a line such as `left "+" "-"`.
    fn members(&mut self, cursor: &mut Cursor, keyword: &str) -> Vec<Mention> {
        let help = || format!("list tokens with only spaces between: `{keyword} \"a\" \"b\";`");
        let (mut members, mut failed) = (Vec::new(), false);
        while !cursor.is_end() && !cursor.is(";") && !self.starts_statement(*cursor) {
            match self.atom(cursor) {
                Ok(member) => members.push(member),
                Err(error) => {
                    if !std::mem::replace(&mut failed, true) {
                        self.report(or_help(error, help()));
                    }
                    cursor.bump();
                }
            }
        }
        if members.is_empty() && !failed {
            let place = self.place_before(cursor);
            let message = format!("this `{keyword}` line names no token");
            self.report(Diagnostic::error("syntax", place, message).help(help()));
        }
        members
    }

    fn mode(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let help = "a mode looks like `mode string { token TEXT = r\"[a-z]+\"; }`";
        let name = self.word(cursor, "the mode's name").map_err(|error| error.help(help))?;
        self.file.modes.push(name);
        let Some(block) = cursor.eat_group(Delimiter::Brace) else {
            return Err(self.expected(cursor, "`{ … }`").help(help));
        };
        let inside = &mut block.cursor();
        while !inside.is_end() {
            if inside.eat(";") {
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
    fn matcher(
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
        let mut matcher = Matcher {
            token: None,
            mode,
            text: None,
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

    fn token(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        matcher: &mut Matcher,
    ) -> Parsed<()> {
        let name = cursor.word();
        let key = self.atom(cursor).map_err(|error| error.help(TOKEN_FORMS))?;
        matcher.token = Some(Declared { key, docs: attributes.docs, label: attributes.label });
        if self.file.atoms[key.atom].text.is_some() {
            matcher.text = Some(key);
        } else if !cursor.is("=>") && cursor.eat("=") {
            self.matched_text(cursor, matcher, TOKEN_FORMS)?;
            if let (true, Some(first)) = (cursor.is("|"), matcher.text) {
                return Err(self.token_with_alternatives(cursor, key, first));
            }
        } else if cursor.is(";") || cursor.is("=>") || cursor.is_end() || cursor.starts_line() {
            let name = name.map_or(self.shown(key), unraw).to_owned();
            let atom = self.text_atom(Text::Literal(name), String::new());
            matcher.text = Some(Mention { atom, place: key.place });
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
        let (open, comma, close) = (self.string(inside), inside.eat(","), self.string(inside));
        inside.eat(",");
        let (Ok(open), true, Ok(close), true) = (open, comma, close, inside.is_end()) else {
            return Err(malformed);
        };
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
                (Some("push"), Some(mut inside)) => {
                    let mode = self.word(&mut inside, "the name of a mode")?;
                    self.expect_end(&inside, "`)`")?;
                    matcher.mode_change.replace(ModeChange::Push(mode)).is_some()
                }
                (Some("scan"), Some(inside)) if !inside.is_end() => {
                    let path = self.code(inside.rest());
                    matcher.extension.replace(Extension::Scan(path)).is_some()
                }
                _ => {
                    *cursor = start;
                    let error =
                        self.error_at(&start, "expected `push(mode)`, `pop` or `scan(function)`");
                    return Err(
                        error.help("a token's value is its text: convert it in a rule's action")
                    );
                }
            };
            if repeated {
                let error = self.error_at(&start, "this clashes with what comes before it");
                return Err(error
                    .help("a line takes one of `push` and `pop`, and one of `scan` and `nested`"));
            }
            more = cursor.eat(",") || cursor.eat("=>");
        }
        Ok(())
    }
}
