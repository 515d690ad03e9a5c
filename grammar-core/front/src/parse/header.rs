//! `pub grammar Name<Generics>(parameters): Class where …;` and `type Error = …;`.

use super::attributes::{Attributes, Site};
use super::imports::USE_OUTSIDE;
use super::{Parsed, Parser, lookahead, or_help, rust, strings, unraw};
use crate::cursor::{self, Cursor, Lexeme};
use crate::source::Header;
use crate::spelling::nearest;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::{Class, LrClass, Options, Place};
use proc_macro2::Delimiter;
use syn::Lit;

const EXAMPLE: &str = "a header looks like `pub grammar Name: LALR(1);`";
const CLASSES: &str =
    "the classes are `LL(1)`, `LL(2)` and so on, `LR(0)`, `SLR(1)`, `LALR(1)`, `LR(1)` and `GLR`";

impl Parser<'_> {
    /// Reads the header, even from the wrong place, and then every other statement.
    pub(super) fn grammar(&mut self, mut cursor: Cursor) {
        let first = lookahead::after_visibility(lookahead::after_attributes(cursor));
        let is_misspelt = first.next().word().is_some()
            && first.word().is_some_and(|word| nearest(word, &["grammar"]).is_some());
        let is_header = first.word() == Some("grammar") && !first.next().is("::=");
        if !is_header {
            let error = self.error_at(&first, "a grammar starts with a header that names it");
            self.report(match first.word() {
                Some("use") => error.help(USE_OUTSIDE),
                _ => error.help(EXAMPLE),
            });
        }
        if is_header || is_misspelt {
            self.header(&mut cursor);
        } else if let Some((statement, mut header)) = lookahead::find_header(cursor) {
            self.header(&mut header);
            if first.word() != Some("use") {
                self.statements(Cursor::new(statement.since(cursor), cursor.span()));
            }
            cursor = header;
        } else if !self.starts_statement(cursor) && !lookahead::is_rule(first)
            || is_class(first.next().next())
        {
            self.skip_statement(&mut cursor);
        }
        self.statements(cursor);
    }

    fn header(&mut self, cursor: &mut Cursor) {
        let mut attributes = self.attributes(cursor);
        let keyword = lookahead::after_visibility(*cursor);
        let visibility = keyword.since(*cursor);
        *cursor = keyword.next();
        self.allow(&mut attributes, Site::Header);
        self.set_options(&attributes);
        self.source.lints.header = std::mem::take(&mut attributes.lints);
        let parsed = self.header_after_keyword(cursor, visibility, attributes);
        self.resume(cursor, parsed);
    }

    fn set_options(&mut self, attributes: &Attributes) {
        let has = |name| attributes.place(name).is_some();
        self.file.head.options = Options {
            table: has("table"),
            canonical: has("canonical"),
            max_depth: attributes.max_depth,
            max_stack: attributes.max_stack,
            ignore_case: has("ignore_case"),
            bytes: has("bytes"),
            trace: has("trace"),
            conflicts: attributes.place("conflicts").map(|place| (attributes.conflicts, place)),
        };
        for (name, shown) in [("bytes", "`#[bytes]`"), ("ignore_case", "`#[ignore_case]`")] {
            self.file.needs_lexer.extend(attributes.place(name).map(|place| (place, shown)));
        }
    }

    fn header_after_keyword(
        &mut self,
        cursor: &mut Cursor,
        visibility: &[Lexeme],
        attributes: Attributes,
    ) -> Parsed<()> {
        let name = self
            .identifier(cursor, "the grammar's name")
            .map_err(|error| or_help(error, EXAMPLE))?;
        let place = self.place(name.span());
        let head = &mut self.file.head;
        head.place = place;
        head.class_place = place;
        head.name = unraw(&name.to_string()).to_owned();
        head.docs.clone_from(&attributes.docs);
        let mut header = Header {
            docs: attributes.doc_tokens.iter().cloned().collect(),
            visibility: cursor::stream(visibility),
            name,
            generics: syn::Generics::default(),
            parameters: Vec::new(),
        };
        let parsed = self.header_after_name(cursor, &mut header, &attributes);
        self.source.header = Some(header);
        parsed
    }

    fn header_after_name(
        &mut self,
        cursor: &mut Cursor,
        header: &mut Header,
        attributes: &Attributes,
    ) -> Parsed<()> {
        if cursor.is("<") && !self.starts_statement(*cursor) {
            let start = *cursor;
            rust::skip_type(cursor, &|cursor| !cursor.since(start).is_empty());
            header.generics = self.generics(&start, cursor)?;
        }
        header.parameters = self.typed_names(cursor);
        if !cursor.is(":") && is_class(*cursor) {
            return Err(self.expected(cursor, "`:` before the class").help(EXAMPLE));
        }
        if cursor.eat(":") {
            let start = *cursor;
            self.file.head.class = self.class(cursor)?;
            self.file.head.class_place = self.between(&start, cursor);
        }
        self.check_class_attributes(attributes);
        if cursor.word() == Some("where") {
            let start = *cursor;
            self.skip_rust(cursor, &|_| false, &|lexemes| {
                let tokens = cursor::stream(lexemes);
                rust::is_shallow(tokens.clone()) && syn::parse2::<syn::WhereClause>(tokens).is_ok()
            });
            header.generics.where_clause = Some(self.generics(&start, cursor)?);
        }
        self.semicolon(cursor, "the header").map_err(|error| error.help(EXAMPLE))
    }

    /// Generic parameters or a where clause.
    fn generics<'c, T: syn::parse::Parse>(
        &mut self,
        start: &Cursor<'c>,
        end: &Cursor<'c>,
    ) -> Parsed<T> {
        let tokens = cursor::stream(end.since(*start));
        let place = self.between(start, end);
        if !rust::is_shallow(tokens.clone()) {
            let limit = limits::TYPE_NESTING;
            let message = format!("these generics nest more than {limit} deep");
            let error = Diagnostic::error("too-large", place, message);
            return Err(error.help("give the long bounds a name, with a trait or a type alias"));
        }
        syn::parse2(tokens).map_err(|error| {
            Diagnostic::error("syntax", place, format!("these are not Rust generics: {error}"))
                .help("write them as on a function: `grammar Name<T: Bound> where T: Other;`")
        })
    }

    fn class(&mut self, cursor: &mut Cursor) -> Parsed<Class> {
        let start = *cursor;
        let Some(family) = cursor.word() else {
            return Err(self.expected(cursor, "a class").help(CLASSES));
        };
        cursor.bump();
        let k = cursor.eat_group(Delimiter::Parenthesis).and_then(|contents| {
            match (strings::literal(&contents.cursor()), contents.cursor().next().is_end()) {
                (Some(Lit::Int(k)), true) => Some(k.base10_parse().unwrap_or(u8::MAX)),
                _ => None,
            }
        });
        class_named(family, k).ok_or_else(|| unknown_class(family, k, self.between(&start, cursor)))
    }

    fn check_class_attributes(&mut self, attributes: &Attributes) {
        let class = self.file.head.class;
        let is_ll = matches!(class, Class::Ll(_));
        let is_lr1 = class == Class::Lr(LrClass::Lr1);
        for (name, fits, needs, help) in [
            ("table", is_ll, "an LL class", "remove it: LR parsers need no such choice"),
            ("canonical", is_lr1, "the class `LR(1)`", "remove it, or write `: LR(1)`"),
            ("conflicts", !is_ll, "an LR class", "under LL, settle a conflict with `#[greedy]`"),
        ] {
            if let Some(place) = attributes.place(name).filter(|_| !fits) {
                let message = format!("`#[{name}]` needs {needs}, but this grammar is `{class}`");
                self.report(Diagnostic::error("misplaced-attribute", place, message).help(help));
            }
        }
    }

    /// What follows `type`.
    pub(super) fn error_type(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let start = *cursor;
        if !cursor.eat_word("Error") || !cursor.eat("=") {
            return Err(self.expected(&start, "`Error = …`").help(
                "a grammar only declares its actions' error type, as `type Error = MyError;`",
            ));
        }
        let place = self.place(start.span());
        let ty = cursor::stream(self.rust_type(cursor, &|_| false)?);
        if let Some(first) = self.error_type_place {
            let error = self.source.duplicate(first, place, "`Error` is declared twice".into());
            self.report(error.help("remove one"));
        } else {
            self.source.error_type = Some(ty);
            self.error_type_place = Some(place);
        }
        self.semicolon(cursor, "the error type")
    }
}

fn is_class(cursor: Cursor) -> bool {
    cursor.word() == Some("GLR")
        || matches!(cursor.word(), Some("LL" | "LR" | "SLR" | "LALR"))
            && cursor.next().delimiter() == Some(Delimiter::Parenthesis)
}

fn class_named(family: &str, k: Option<u8>) -> Option<Class> {
    if (family, k) == ("GLR", None) {
        return Some(Class::Lr(LrClass::Glr));
    }
    Some(match (family, k?) {
        ("LL", k @ 1..=limits::LOOKAHEAD) => Class::Ll(k),
        ("LR", 0) => Class::Lr(LrClass::Lr0),
        ("SLR", 1) => Class::Lr(LrClass::Slr1),
        ("LALR", 1) => Class::Lr(LrClass::Lalr1),
        ("LR", 1) => Class::Lr(LrClass::Lr1),
        _ => return None,
    })
}

fn unknown_class(family: &str, k: Option<u8>, place: Place) -> Diagnostic {
    let error = |message: &str| Diagnostic::error("unknown-class", place, message);
    match (family, k) {
        ("LL", Some(0)) => error("an LL parser needs at least one token of lookahead")
            .help("write `LL(1)`: with none, it could never choose between alternatives"),
        ("LL", Some(_)) => error(&format!("`LL(k)` goes up to `LL({})`", limits::LOOKAHEAD))
            .help("try `LALR(1)`, which can read any number of tokens before it chooses"),
        ("LR" | "SLR" | "LALR", Some(2..)) => error("LR classes look at most one token ahead")
            .help("write `LALR(1)`, and mark the places that need more with `#[fork]`"),
        _ => {
            let upper = family.to_uppercase();
            let meant = match upper.strip_suffix(['0', '1']) {
                Some(family) => class_named(family, Some(upper.ends_with('1').into())),
                None => class_named(&upper, k.or(Some(1))).or(class_named(&upper, None)),
            };
            let help = meant.map_or(CLASSES.to_owned(), |class| format!("did you mean `{class}`?"));
            error("unknown class of grammar").help(help)
        }
    }
}
