//! `#[…]`: every attribute, and where it may stand.

use super::{Parsed, Parser, lookahead, or_help, strings};
use crate::conditions;
use crate::cursor::{self, Cursor, Kind, Lexeme};
use crate::lints::{self, Lint};
use crate::spelling::nearest;
use crate::syntax::Prec;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::{Code, ConflictCounts, Place};
use proc_macro2::{Delimiter, Ident, TokenTree};
use syn::Lit;

/// What an attribute stands before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Header,
    /// `rules Name;`.
    RulesHeader,
    Rule,
    /// `name |= …;`.
    Extension,
    /// An alternative, and so also its first item.
    Alternative,
    Item,
    Token,
    Skip,
    ExternalToken,
    OtherDeclaration,
}

struct Known {
    name: &'static str,
    example: &'static str,
    sites: &'static [Site],
    belongs: &'static str,
}

const fn known(
    name: &'static str,
    example: &'static str,
    (sites, belongs): (&'static [Site], &'static str),
) -> Known {
    Known { name, example, sites, belongs }
}

const HEADER: (&[Site], &str) = (&[Site::Header], "before the header, `grammar Name;`");
const RULE: (&[Site], &str) = (&[Site::Rule], "before a rule's name");

const CONDITIONAL: &[Site] = &[
    Site::Rule,
    Site::Extension,
    Site::Alternative,
    Site::Token,
    Site::Skip,
    Site::ExternalToken,
    Site::OtherDeclaration,
];

/// Stands for all the lint attributes, which may be given more than once.
const LINT: Known = known(
    "allow",
    "#[allow(unused_variables)]",
    (
        &[Site::Header, Site::RulesHeader, Site::Rule, Site::Extension],
        "before the header or a rule",
    ),
);

const KNOWN: [Known; 20] = [
    known("table", "#[table]", HEADER),
    known("canonical", "#[canonical]", HEADER),
    known("max_depth", "#[max_depth = 500]", HEADER),
    known("max_stack", "#[max_stack = 16_384]", HEADER),
    known("ignore_case", "#[ignore_case]", HEADER),
    known("bytes", "#[bytes]", HEADER),
    known("trace", "#[trace]", HEADER),
    known("conflicts", "#[conflicts(shift_reduce = 1, reduce_reduce = 0)]", HEADER),
    known("recover", "#[recover]", RULE),
    known("tree", "#[tree]", RULE),
    known("prefix", "#[prefix]", RULE),
    known("operators", "#[operators]", RULE),
    known("inline", "#[inline]", RULE),
    known("prec", "#[prec(NAME)]", (&[Site::Alternative], "at the start of an alternative")),
    known(
        "greedy",
        "#[greedy]",
        (&[Site::Alternative, Site::Item], "before an item or an alternative"),
    ),
    known(
        "fork",
        "#[fork]",
        (&[Site::Alternative, Site::Item], "before an item or an alternative"),
    ),
    known(
        "label",
        "#[label = \"a number\"]",
        (
            &[Site::Token, Site::ExternalToken, Site::Rule],
            "before a rule or the declaration of a token",
        ),
    ),
    known(
        "priority",
        "#[priority = 1]",
        (&[Site::Token, Site::Skip], "before a `token` or `skip` line"),
    ),
    known("derive", "#[derive(Debug, Clone)]", RULE),
    known(
        "cfg",
        "#[cfg(feature = \"name\")]",
        (CONDITIONAL, "before a rule, an alternative or a declaration"),
    ),
];

#[derive(Default)]
pub struct Attributes {
    found: Vec<(&'static Known, Place)>,
    pub docs: Vec<String>,
    pub doc_tokens: Vec<TokenTree>,
    pub max_depth: Option<u32>,
    pub max_stack: Option<u32>,
    pub conflicts: ConflictCounts,
    pub prec: Option<Prec>,
    pub label: Option<String>,
    pub priority: i32,
    pub lints: Vec<Lint>,
    /// The path of each trait.
    pub derives: Vec<Code>,
    /// Whether a `#[cfg]` does not hold.
    pub is_off: bool,
}

impl Attributes {
    /// The place of the first one that is no doc comment.
    pub fn first_place(&self) -> Option<Place> {
        self.found.first().map(|(_, place)| *place)
    }

    pub fn place(&self, name: &str) -> Option<Place> {
        self.found.iter().find(|(known, _)| known.name == name).map(|(_, place)| *place)
    }
}

impl Parser<'_> {
    /// Reads any attributes. [`Self::allow`] checks them once it is known what they stand before.
    pub(super) fn attributes(&mut self, cursor: &mut Cursor) -> Attributes {
        let mut attributes = Attributes::default();
        while let Some(end) = lookahead::after_attribute(*cursor) {
            let start = *cursor;
            cursor.eat("#");
            cursor.eat("!");
            let Some(contents) = cursor.eat_group(Delimiter::Bracket) else { break };
            let mut inside = contents.cursor();
            if inside.eat_word("doc") {
                let trees = end.since(start);
                attributes.doc_tokens.push(trees[0].tree.clone());
                attributes.doc_tokens.push(trees[trees.len() - 1].tree.clone());
                if let Some(Lit::Str(line)) = strings::literal(&inside.next()) {
                    let line = line.value();
                    attributes.docs.push(line.strip_prefix(' ').unwrap_or(&line).to_owned());
                }
            } else {
                let place = self.between(&start, &end);
                let parsed = self.attribute(&mut inside, place, &mut attributes);
                self.reported(parsed);
            }
        }
        attributes
    }

    /// Reports and removes the attributes that do not belong at `site`.
    pub(super) fn allow(&mut self, attributes: &mut Attributes, site: Site) {
        attributes.found.retain(|(known, place)| {
            let fits = known.sites.contains(&site);
            if !fits {
                let message = format!("`#[{}]` cannot stand here", known.name);
                let error = Diagnostic::error("misplaced-attribute", *place, message);
                let belongs = match site {
                    Site::Extension if known.sites.contains(&Site::Rule) => {
                        "on the rule's definition, with `::=`"
                    }
                    _ => known.belongs,
                };
                self.report(error.help(format!("it belongs {belongs}")));
            }
            fits
        });
    }

    fn attribute(
        &mut self,
        cursor: &mut Cursor,
        place: Place,
        into: &mut Attributes,
    ) -> Parsed<()> {
        let Some(name) = cursor.word() else { return Err(self.expected(cursor, "an attribute")) };
        if lints::LEVELS.contains(&name) {
            let level = Ident::new(if name == "expect" { "allow" } else { name }, cursor.span());
            let [
                Lexeme {
                    tree: TokenTree::Group(list),
                    kind: Kind::Group(Delimiter::Parenthesis),
                    ..
                },
            ] = cursor.next().rest()
            else {
                let error = self.expected(&cursor.next(), "the names of lints in `( )`");
                return Err(error.help(format!("write it like `{}`", LINT.example)));
            };
            into.lints.push(Lint { level, list: list.clone() });
            into.found.push((&LINT, place));
            return Ok(());
        }
        let Some(known) = KNOWN.iter().find(|known| known.name == name) else {
            return Err(unknown_attribute(name, place));
        };
        if into.place(name).is_some() && !matches!(name, "cfg" | "derive") {
            let message = format!("`#[{name}]` is given twice");
            return Err(Diagnostic::error("duplicate", place, message).help("remove one"));
        }
        cursor.bump();
        let help = || format!("write it like `{}`", known.example);
        self.attribute_value(name, cursor, into)
            .and_then(|()| self.expect_end(cursor, "`]`"))
            .map_err(|error| or_help(error, help()))?;
        into.found.push((known, place));
        Ok(())
    }

    fn attribute_value(
        &mut self,
        name: &str,
        cursor: &mut Cursor,
        into: &mut Attributes,
    ) -> Parsed<()> {
        match name {
            "max_depth" => {
                into.max_depth = Some(self.number(cursor, 1, limits::MAX_DEPTH.into())? as u32);
            }
            "max_stack" => {
                into.max_stack = Some(self.number(cursor, 0, limits::MAX_STACK.into())? as u32);
            }
            "priority" => {
                into.priority = self.number(cursor, i32::MIN.into(), i32::MAX.into())? as i32;
            }
            "label" => match strings::literal(&cursor.next()) {
                Some(Lit::Str(label)) if cursor.is("=") && !label.value().is_empty() => {
                    into.label = Some(label.value());
                    *cursor = cursor.next().next();
                }
                _ => return Err(self.error_at(cursor, "expected `=` and some text in quotes")),
            },
            "cfg" | "derive" => {
                let start = *cursor;
                let Some(contents) = cursor.eat_group(Delimiter::Parenthesis) else {
                    return Err(self.expected(cursor, "`( … )`"));
                };
                let inside = contents.cursor().rest();
                if name == "derive" {
                    let paths = inside.split(|it| matches!(it.kind, Kind::Punct(b',')));
                    into.derives
                        .extend(paths.filter(|path| !path.is_empty()).map(|path| self.code(path)));
                } else if let Some(holds) = conditions::holds(cursor::stream(inside), 0) {
                    into.is_off |= !holds;
                    self.last_condition = Some(self.place(start.span()));
                } else {
                    return Err(self.error_at(&start, "this is no condition of `#[cfg]`"));
                }
            }
            "prec" | "conflicts" => {
                let Some(contents) = cursor.eat_group(Delimiter::Parenthesis) else {
                    return Err(self.expected(cursor, "`( … )`"));
                };
                let inside = &mut contents.cursor();
                if name == "prec" && inside.is_end() {
                    into.prec = Some(Prec::Nothing);
                } else if name == "prec" {
                    into.prec = Some(Prec::Name(self.atom(inside)?));
                } else {
                    into.conflicts = self.conflict_counts(inside)?;
                }
                self.expect_end(inside, "`)`")?;
            }
            _ => {}
        }
        Ok(())
    }

    fn conflict_counts(&mut self, cursor: &mut Cursor) -> Parsed<ConflictCounts> {
        let mut shift_reduce = None;
        let mut reduce_reduce = None;
        loop {
            let count = match cursor.word() {
                Some("shift_reduce") => &mut shift_reduce,
                Some("reduce_reduce") => &mut reduce_reduce,
                _ => return Err(self.expected(cursor, "`shift_reduce` or `reduce_reduce`")),
            };
            if count.is_some() {
                return Err(self.error_at(cursor, "this count is given twice"));
            }
            cursor.bump();
            *count = Some(self.number(cursor, 0, u32::MAX.into())? as usize);
            if !cursor.eat(",") || cursor.is_end() {
                return Ok(ConflictCounts {
                    shift_reduce: shift_reduce.unwrap_or(0),
                    reduce_reduce: reduce_reduce.unwrap_or(0),
                });
            }
        }
    }

    /// `= N`.
    fn number(&mut self, cursor: &mut Cursor, least: i64, most: i64) -> Parsed<i64> {
        if !cursor.eat("=") {
            return Err(self.expected(cursor, "`=` and a number"));
        }
        let start = *cursor;
        let sign = if cursor.eat("-") { -1 } else { 1 };
        let Some(Lit::Int(digits)) = strings::literal(cursor) else {
            return Err(self.expected(cursor, "a whole number"));
        };
        cursor.bump();
        match digits.base10_parse::<i64>().map(|number| number.saturating_mul(sign)) {
            Ok(number) if (least..=most).contains(&number) => Ok(number),
            _ => {
                let place = self.between(&start, cursor);
                Err(Diagnostic::error("out-of-range", place, "this number is out of range")
                    .help(format!("choose one from {least} to {most}")))
            }
        }
    }
}

fn unknown_attribute(name: &str, place: Place) -> Diagnostic {
    let names = KNOWN.map(|known| known.name);
    let help = match nearest(name, &names) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the attributes are `{}`", names.join("`, `")),
    };
    Diagnostic::error("unknown-attribute", place, format!("unknown attribute `{name}`")).help(help)
}
