//! `extern Tok { "+" => Tok::Plus, NUM(n: i64) => Tok::Num(n) }`.

use super::attributes::Site;
use super::{Parsed, Parser, lookahead, or_help};
use crate::cursor::{self, Cursor};
use crate::syntax::{External, ExternalArm, TokenDeclaration};
use grammar_base::model::{Code, Place, Text};
use proc_macro2::{Delimiter, TokenTree};

const ARMS: &str = "the arms look like `\"+\" => Tok::Plus, NUM(n: i64) => Tok::Num(n),`";

impl Parser<'_> {
    /// What follows `extern`.
    pub(super) fn external(&mut self, cursor: &mut Cursor, place: Place) -> Parsed<()> {
        let ty = self.rust_type(cursor, &|cursor| cursor.delimiter() == Some(Delimiter::Brace));
        let Some(block) = cursor.eat_group(Delimiter::Brace) else {
            ty?;
            return Err(self.expected(cursor, "`{ … }` with an arm for each token").help(ARMS));
        };
        let ty = self.reported(ty).map(|ty| self.code(ty));
        let inside = &mut block.cursor();
        let mut arms = Vec::new();
        while !inside.is_end() {
            if let Err(error) = self.arm(inside, &mut arms) {
                self.report(or_help(error, ARMS));
                let start = *inside;
                while !inside.is_end() && !inside.eat(",") {
                    inside.bump();
                }
                self.note_unread(inside.since(start));
            }
        }
        if let Some(first) = &mut self.file.external {
            first.arms.extend(arms);
            let error =
                self.source.duplicate(first.place, place, "there are two `extern` blocks".into());
            self.report(error.help("a grammar reads one type of token: join the blocks"));
        } else {
            self.file.external = Some(External { place, ty, arms });
        }
        Ok(())
    }

    /// Even a broken arm declares its token.
    fn arm(&mut self, cursor: &mut Cursor, arms: &mut Vec<ExternalArm>) -> Parsed<()> {
        let mut attributes = self.attributes(cursor);
        self.allow(&mut attributes, Site::ExternalToken);
        let start = *cursor;
        let key = self.atom(cursor)?;
        if let Some(Text::Pattern(_)) = self.file.atoms[key.atom].text {
            return Err(self.expected(&start, "a name or a plain string"));
        }
        let errors = self.diagnostics.len();
        let mut payload = Vec::new();
        for (name, ty) in self.typed_names(cursor) {
            let name = self.source.codes.push(TokenTree::Ident(name).into());
            payload.push((name, self.source.codes.push(ty)));
        }
        let has_payload = self.diagnostics.len() == errors;
        let pattern = self.arm_pattern(cursor);
        if !attributes.is_off {
            arms.push(ExternalArm {
                token: TokenDeclaration { key, docs: attributes.docs, label: attributes.label },
                payload,
                pattern: pattern.as_ref().ok().copied().filter(|_| has_payload),
            });
        }
        pattern.map(drop)
    }

    fn arm_pattern(&mut self, cursor: &mut Cursor) -> Parsed<Code> {
        if !cursor.eat("=>") {
            return Err(self.expected(cursor, "`=>`"));
        }
        let start = *cursor;
        while !cursor.is_end() && !cursor.is(",") && !cursor.is(";") && !starts_arm(*cursor) {
            if cursor.eat("::") && cursor.is("<") {
                let open = *cursor;
                super::rust::skip_type(cursor, &|cursor| !cursor.since(open).is_empty());
            } else {
                cursor.bump();
            }
        }
        let pattern = cursor.since(start);
        if pattern.is_empty() {
            return Err(self.expected(cursor, "a Rust pattern"));
        }
        if !cursor.eat(",") && !cursor.is_end() {
            let error = self.expected(cursor, "`,` between two arms").help(ARMS);
            self.report(error);
            cursor.eat(";");
        }
        Ok(self.source.codes.push(cursor::expression(pattern)))
    }
}

fn starts_arm(cursor: Cursor) -> bool {
    let after = cursor.next();
    lookahead::after_attribute(cursor).is_some()
        || ((cursor.word().is_some() || cursor.is_literal())
            && (after.is("=>")
                || (after.delimiter() == Some(Delimiter::Parenthesis) && after.next().is("=>"))))
}
