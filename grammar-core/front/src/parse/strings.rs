//! Strings: a plain one is a literal, a raw one is a pattern.

use super::{Parsed, Parser};
use crate::cursor::{Cursor, Lexeme};
use crate::syntax::{Atom, AtomId, Mention};
use grammar_base::model::Text;
use grammar_lexer::without_case;
use proc_macro2::TokenTree;
use syn::Lit;

pub fn literal(cursor: &Cursor) -> Option<Lit> {
    match cursor.peek()? {
        Lexeme { tree: TokenTree::Literal(literal), .. } => Some(Lit::new(literal.clone())),
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn string(&mut self, cursor: &mut Cursor) -> Parsed<Mention> {
        let (Some(lexeme), Some(literal)) = (cursor.peek(), literal(cursor)) else {
            return Err(self.expected(cursor, "a string"));
        };
        let written = lexeme.tree.to_string();
        let text = self.text(cursor, &literal, &written)?;
        if matches!(&text, Text::Literal(text) if text.is_empty()) {
            let error = self.error_at(cursor, "a literal cannot be empty");
            return Err(error.help("to match nothing in a rule, write `()`"));
        }
        let mention =
            Mention { atom: self.text_atom(text, written), place: self.place(lexeme.span) };
        cursor.bump();
        Ok(mention)
    }

    fn text(&mut self, cursor: &Cursor, literal: &Lit, written: &str) -> Parsed<Text> {
        let text = match literal {
            Lit::Str(string) if written.starts_with('r') => Text::Pattern(string.value()),
            Lit::Str(string) => Text::Literal(string.value()),
            Lit::Char(character) => Text::Literal(character.value().into()),
            Lit::ByteStr(_) | Lit::Byte(_) if !self.file.head.options.bytes => {
                let error = self.error_at(cursor, "a byte string needs a grammar that reads bytes");
                return Err(error.help("remove the `b`, or put `#[bytes]` before the header"));
            }
            Lit::ByteStr(bytes) if written.starts_with("br") => {
                Text::Pattern(String::from_utf8_lossy(&bytes.value()).into_owned())
            }
            Lit::ByteStr(bytes) => byte_text(bytes.value()),
            Lit::Byte(byte) => byte_text(vec![byte.value()]),
            _ => {
                let help = format!("to match this text, put it in quotes: `{written:?}`");
                return Err(self.expected(cursor, "a string").help(help));
            }
        };
        if !literal.suffix().is_empty() {
            let suffix = literal.suffix();
            let error =
                self.error_at(cursor, format!("`{suffix}` is stuck to the string before it"));
            return Err(error.help("Rust reads the two as one token: put a space between them"));
        }
        Ok(text)
    }

    /// `written` is only shown for a pattern, so that `'+'` and `"+"` have one name.
    pub(super) fn text_atom(&mut self, text: Text, written: String) -> AtomId {
        let key = match &text {
            Text::Literal(text) if self.file.head.options.ignore_case => {
                Text::Literal(without_case(text, self.file.head.options.bytes))
            }
            _ => text.clone(),
        };
        *self.texts.entry(key).or_insert_with(|| {
            let shown = if let Text::Literal(text) = &text { format!("{text:?}") } else { written };
            self.file.atoms.push(Atom { shown, text: Some(text) })
        })
    }
}

/// A literal holds UTF-8, so other bytes become the pattern that matches just them.
fn byte_text(bytes: Vec<u8>) -> Text {
    String::from_utf8(bytes).map(Text::Literal).unwrap_or_else(|error| {
        let escapes: Vec<_> =
            error.as_bytes().iter().map(|byte| format!("\\x{byte:02X}")).collect();
        Text::Pattern(format!("(?-u:{})", escapes.concat()))
    })
}
