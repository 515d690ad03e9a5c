//! The pieces of Rust in a grammar: where they end, and whether they are well formed.

use super::{Parsed, Parser, unraw};
use crate::cursor::{self, Cursor, Kind, Lexeme};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};

const RUST_KEYWORDS: [&str; 51] = [
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Moves to the first token outside `< >` at which `stop` holds, or to a `;` or `::=`.
pub fn skip_type(cursor: &mut Cursor, stop: &dyn Fn(Cursor) -> bool) {
    let mut depth = 0_usize;
    while !(cursor.is_end() || cursor.is(";") || cursor.is("::=") || depth == 0 && stop(*cursor)) {
        if cursor.eat("->") || cursor.eat("::") {
            continue;
        }
        match cursor.punct() {
            Some(b'<') => depth += 1,
            Some(b'>') => depth = depth.saturating_sub(1),
            _ => {}
        }
        cursor.bump();
    }
}

/// Whether `syn` can read `tokens` without much stack. Whatever could open a level is taken to, and
/// to stay open until the next comma of its list.
pub fn is_shallow(tokens: TokenStream) -> bool {
    let mut pending = vec![(tokens, 0)];
    while let Some((tokens, outer)) = pending.pop() {
        let mut depth = outer;
        let mut lists = Vec::new();
        let mut previous = ' ';
        for tree in tokens {
            let mut sign = ' ';
            match tree {
                TokenTree::Group(group) => pending.push((group.stream(), depth + 1)),
                TokenTree::Punct(punct) => sign = punct.as_char(),
                _ => {}
            }
            match sign {
                '<' => {
                    depth += 1;
                    lists.push(depth);
                }
                '>' if previous != '-' => depth = lists.pop().map_or(depth, |inner| inner - 1),
                ',' => depth = lists.last().copied().unwrap_or(outer),
                '&' | '*' | '-' | '!' => depth += 1,
                _ => {}
            }
            if depth > limits::TYPE_NESTING {
                return false;
            }
            previous = sign;
        }
    }
    true
}

/// A type too deep to check here is left to rustc.
pub fn is_type(lexemes: &[Lexeme]) -> bool {
    if let [Lexeme { kind: Kind::Word(word), .. }] = lexemes {
        return word == "Self" || !RUST_KEYWORDS.contains(&word.as_str());
    }
    let tokens = cursor::stream(lexemes);
    !is_shallow(tokens.clone()) || syn::parse2::<syn::Type>(without_expressions(tokens)).is_ok()
}

/// Puts `0` for the length of each array and for each block. `syn` is built without most expressions.
fn without_expressions(ty: TokenStream) -> TokenStream {
    let zero = || TokenTree::from(Literal::usize_unsuffixed(0));
    let mut trees = Vec::new();
    for tree in ty {
        let follows = |signs: &str| matches!(trees.last(), Some(TokenTree::Punct(it)) if signs.contains(it.as_char()));
        match tree {
            _ if follows(";") => {
                trees.push(zero());
                break;
            }
            TokenTree::Group(block) if block.delimiter() == Delimiter::Brace && follows("<,") => {
                trees.push(zero());
            }
            TokenTree::Group(group) => {
                trees.push(
                    Group::new(group.delimiter(), without_expressions(group.stream())).into(),
                );
            }
            other => trees.push(other),
        }
    }
    trees.into_iter().collect()
}

/// The next word, as a name that Rust takes.
pub fn as_identifier(cursor: &Cursor) -> Option<Ident> {
    let (TokenTree::Ident(ident), Some(word)) = (&cursor.peek()?.tree, cursor.word()) else {
        return None;
    };
    match word {
        "_" | "Self" | "crate" | "self" | "super" | "$crate" => None,
        "gen" => Some(Ident::new_raw(word, ident.span())),
        _ if RUST_KEYWORDS.binary_search(&word).is_ok() => Some(Ident::new_raw(word, ident.span())),
        _ => Some(ident.clone()),
    }
}

impl Parser<'_> {
    /// Reads a type that ends where [`skip_type`] stops.
    pub(super) fn rust_type<'c>(
        &mut self,
        cursor: &mut Cursor<'c>,
        stop: &dyn Fn(Cursor) -> bool,
    ) -> Parsed<&'c [Lexeme]> {
        let start = *cursor;
        self.skip_rust(cursor, stop, &is_type);
        match cursor.since(start) {
            [] => Err(self.expected(cursor, "a Rust type")),
            lexemes if is_type(lexemes) => Ok(lexemes),
            _ => Err(self.not_a_type(&start, cursor)),
        }
    }

    pub(super) fn not_a_type(&mut self, start: &Cursor, end: &Cursor) -> Diagnostic {
        Diagnostic::error("syntax", self.between(start, end), "this is not a Rust type")
            .help("a type is written as in Rust, such as `u32` or `Vec<&'input str>`")
    }

    /// Like [`skip_type`], but what is not `valid` ends before the first line that looks like the
    /// next statement.
    pub(super) fn skip_rust(
        &self,
        cursor: &mut Cursor,
        stop: &dyn Fn(Cursor) -> bool,
        valid: &dyn Fn(&[Lexeme]) -> bool,
    ) {
        let start = *cursor;
        skip_type(cursor, stop);
        let length = cursor.since(start).len();
        let mut cut = start;
        for _ in 1..length {
            cut.bump();
            if self.starts_statement(cut) && cut.starts_line() {
                if !valid(cursor.since(start)) {
                    *cursor = cut;
                }
                return;
            }
        }
    }

    /// A word that the generated code will use as a Rust name.
    pub(super) fn identifier(&mut self, cursor: &mut Cursor, what: &str) -> Parsed<Ident> {
        let Some(Lexeme { tree: TokenTree::Ident(ident), kind: Kind::Word(word), .. }) =
            cursor.peek()
        else {
            return Err(self.expected(cursor, what));
        };
        if RUST_KEYWORDS.binary_search(&word.as_str()).is_ok() {
            let message = format!("`{word}` is a Rust keyword, so it cannot be {what}");
            let help = format!("choose another name, such as `{word}_`");
            return Err(self.error_at(cursor, message).help(help));
        }
        cursor.bump();
        Ok(ident.clone())
    }

    /// `(name: Type, …)`, if it comes next, up to its first mistake.
    pub(super) fn typed_names(&mut self, cursor: &mut Cursor) -> Vec<(Ident, TokenStream)> {
        let mut names = Vec::new();
        if let Some(list) = cursor.eat_group(Delimiter::Parenthesis) {
            let parsed = self.typed_name_list(&mut list.cursor(), &mut names);
            self.reported(parsed);
        }
        names
    }

    fn typed_name_list(
        &mut self,
        cursor: &mut Cursor,
        names: &mut Vec<(Ident, TokenStream)>,
    ) -> Parsed<()> {
        let help = "write each as `name: Type`, with commas between them";
        while !cursor.is_end() {
            let start = *cursor;
            if cursor.next().word().is_some() && cursor.word() == Some("mut") {
                let error = self.error_at(cursor, "`mut` cannot stand here");
                return Err(error.help("for state that actions change, write `name: &mut Type`"));
            }
            let name = self.identifier(cursor, "a parameter's name")?;
            if !cursor.eat(":") {
                return Err(self.expected(cursor, "`:` and a type").help(help));
            }
            let ty = self.rust_type(cursor, &|cursor| cursor.is(","))?;
            let text = name.to_string();
            if names.iter().any(|(other, _)| unraw(&other.to_string()) == unraw(&text)) {
                let message = format!("there are two parameters called `{text}`");
                let place = self.place(start.span());
                return Err(Diagnostic::error("duplicate", place, message).help("rename one"));
            }
            names.push((name, cursor::stream(ty)));
            if !cursor.eat(",") {
                self.expect_end(cursor, "`,`")?;
            }
        }
        Ok(())
    }
}
