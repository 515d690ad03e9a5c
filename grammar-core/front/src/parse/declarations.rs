//! Statements, and the declarations that only list tokens.

use super::attributes::{Attributes, Site};
use super::lookahead::{self, KEYWORDS};
use super::{Parsed, Parser, or_help};
use crate::cursor::Cursor;
use crate::spelling::nearest;
use crate::syntax::{Level, Mention};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::Associativity;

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
        if lookahead::is_switched_off(*cursor) {
            *cursor = lookahead::after_statement(*cursor);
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
                self.import(cursor, attributes)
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
    pub(super) fn keyword(&mut self, cursor: &mut Cursor) -> Option<&'static str> {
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
            "pattern" => {
                self.file.needs_lexer.push((place, "`pattern`"));
                return self.part(cursor);
            }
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
        let mut members = Vec::new();
        let mut failed = false;
        while !cursor.is_end() && !cursor.is(";") && !self.starts_statement(*cursor) {
            match self.atom(cursor) {
                Ok(member) => members.push(member),
                Err(error) => {
                    if !failed {
                        failed = true;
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
}
