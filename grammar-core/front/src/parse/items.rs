//! Sequences of items, in all the forms of EBNF.

use super::attributes::Site;
use super::{Parsed, Parser, lookahead, unraw};
use crate::cursor::Cursor;
use crate::syntax::{Alternative, Item, ItemKind};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::limits;
use grammar_base::model::{Binding, Place};
use proc_macro2::Delimiter;

/// Where a sequence stands.
#[derive(Clone, Copy)]
pub struct Nesting {
    /// The brackets around it.
    depth: usize,
    /// Whether it is a template's argument, which a comma ends.
    is_argument: bool,
}

impl Nesting {
    pub const TOP: Nesting = Nesting { depth: 0, is_argument: false };
}

/// The error for a rule or a group whose alternatives are all switched off.
pub fn nothing_left(place: Place, what: &str) -> Diagnostic {
    let message = format!("`#[cfg]` leaves this {what} with no alternative");
    Diagnostic::error("no-alternative", place, message)
        .help("add one for this case, or put the `#[cfg]` on all that uses it")
}

impl Parser<'_> {
    pub(super) fn ends_alternative(&self, cursor: &Cursor, nesting: Nesting) -> bool {
        match cursor.punct() {
            Some(b'|') => true,
            Some(b';') => nesting.depth == 0,
            Some(b',') => nesting.is_argument,
            _ => cursor.is_end() || (nesting.depth == 0 && self.starts_statement(*cursor)),
        }
    }

    /// An alternative up to its action, or up to its first mistake.
    pub(super) fn sequence(
        &mut self,
        cursor: &mut Cursor,
        nesting: Nesting,
    ) -> (Alternative, Parsed<()>) {
        let mut alternative = Alternative {
            place: self.place_before(cursor),
            items: Vec::new(),
            docs: Vec::new(),
            is_off: false,
            prec: None,
            greedy: None,
            fork: None,
            action: None,
            variant: None,
            broken: false,
        };
        let parsed = self.items(cursor, nesting, &mut alternative);
        (alternative, parsed)
    }

    fn ends_items(&mut self, cursor: &mut Cursor, nesting: Nesting) -> bool {
        cursor.is("=>")
            || lookahead::is_thin_action(*cursor)
            || self.ends_alternative(cursor, nesting)
            || (nesting.depth == 0 && lookahead::after_doc_comments(*cursor).is("|"))
    }

    fn items(
        &mut self,
        cursor: &mut Cursor,
        nesting: Nesting,
        into: &mut Alternative,
    ) -> Parsed<()> {
        let mut first = None;
        while !self.ends_items(cursor, nesting) {
            let mut greedy = None;
            let mut fork = None;
            if cursor.is("#") {
                let mut attributes = self.attributes(cursor);
                self.allow(
                    &mut attributes,
                    if first.is_none() { Site::Alternative } else { Site::Item },
                );
                greedy = attributes.place("greedy");
                fork = attributes.place("fork");
                if first.is_none() {
                    into.prec = attributes.prec;
                    into.docs = attributes.docs;
                    into.is_off = attributes.is_off;
                }
                if cursor.is("=>") || self.ends_alternative(cursor, nesting) {
                    if let (Some(place), Some(_)) = (greedy.or(fork), first) {
                        let error = Diagnostic::error(
                            "misplaced-attribute",
                            place,
                            format!(
                                "nothing follows this `#[{}]`",
                                greedy.map_or("fork", |_| "greedy")
                            ),
                        );
                        return Err(error.help("it belongs before an item or an alternative"));
                    }
                    into.greedy = greedy;
                    into.fork = fork;
                    break;
                }
            }
            let start = *first.get_or_insert(*cursor);
            let binding = self.binding(cursor, nesting, into)?;
            if binding.is_some() && cursor.is("#") {
                let mut attributes = self.attributes(cursor);
                self.allow(&mut attributes, Site::Item);
                greedy = greedy.or(attributes.place("greedy"));
                fork = fork.or(attributes.place("fork"));
            }
            let item = self.item(cursor, nesting)?;
            into.items.push(Item { binding, greedy, fork, ..item });
            self.source.places[into.place] = (start.span(), cursor.previous_span());
        }
        Ok(())
    }

    /// `name:`, `mut name:`, `(a, b):` or `name:@`, if it comes next.
    fn binding(
        &mut self,
        cursor: &mut Cursor,
        nesting: Nesting,
        into: &mut Alternative,
    ) -> Parsed<Option<Binding>> {
        let start = *cursor;
        let mut at = if start.word() == Some("mut") && start.next().word().is_some() {
            start.next()
        } else {
            start
        };
        let is_tuple = at.delimiter() == Some(Delimiter::Parenthesis);
        if !at.next().is(":") || at.next().is("::") || !is_tuple && at.word().is_none() {
            return Ok(None);
        }
        let name = at.word().map_or("(a, b)", unraw);
        let place = self.place(at.span());
        if nesting.depth > 0 {
            let message = "a binding cannot stand inside brackets";
            return Err(Diagnostic::error("misplaced-binding", place, message).help(format!(
                "bind the whole item, as in `{name}:( … )`, or move this part to a rule of its own"
            )));
        }
        if is_tuple {
            at.bump();
        } else {
            self.identifier(&mut at, "the name of a binding")?;
            self.check_binding(into, name, place);
        }
        let pattern = self.code(at.since(start));
        *cursor = at.next();
        let spanned = cursor.eat("@");
        if cursor.is("=>") || self.ends_alternative(cursor, nesting) {
            let message = format!("expected an item after `{name}:`");
            let error = Diagnostic::error("syntax", self.between(&start, cursor), message);
            return Err(error.help(format!("say what it binds, as in `{name}:expr`")));
        }
        Ok(Some(Binding {
            name: if is_tuple { String::new() } else { name.to_owned() },
            pattern,
            spanned,
        }))
    }

    /// An item with its suffixes.
    fn item(&mut self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Item> {
        let start = *cursor;
        let mut item = self.operand(cursor, nesting)?;
        while let Some(sign @ (b'?' | b'*' | b'+')) = cursor.punct() {
            let at_least_one = sign == b'+';
            let inner = Box::new(item);
            cursor.bump();
            let kind = if sign == b'?' {
                ItemKind::Optional(inner)
            } else if cursor.punct() == Some(sign) {
                cursor.bump();
                let trailing = cursor.eat("?");
                let separator = Some(Box::new(self.separator(cursor, nesting)?));
                ItemKind::Repeat { item: inner, at_least_one, separator, trailing }
            } else {
                ItemKind::Repeat { item: inner, at_least_one, separator: None, trailing: false }
            };
            item = Item::new(self.between(&start, cursor), kind);
            if nesting.depth + height(&item) > limits::NESTING {
                return Err(self.too_deep(&start));
            }
        }
        Ok(item)
    }

    fn separator(&mut self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Item> {
        if cursor.is("=>") || self.ends_alternative(cursor, nesting) {
            let place = self.place_before(cursor);
            return Err(Diagnostic::error("syntax", place, "this list has no separator")
                .help("write `item ** \",\"` for a separated list, or `item*` for a plain one"));
        }
        let separator = self.operand(cursor, nesting)?;
        if let Some(sign @ (b'?' | b'*' | b'+')) = cursor.punct() {
            let sign = char::from(sign);
            let message = format!("this `{sign}` could belong to the separator or to the list");
            let help = format!("write `x ++ (\",\"{sign})` or `(x ++ \",\"){sign}`");
            let error = self.error_at(cursor, message).help(help);
            let trailing = "to allow a separator after the last item, write `x ++? \",\"`";
            return Err(if sign == '?' { error.help(trailing) } else { error });
        }
        Ok(separator)
    }

    /// An item without a suffix.
    fn operand(&mut self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Item> {
        let start = *cursor;
        self.check_foreign_item(cursor)?;
        if let Some(delimiter) = cursor.delimiter() {
            return self.brackets(cursor, delimiter, nesting);
        }
        if cursor.word().is_none() && !cursor.is_literal() && !cursor.is("<") {
            return Err(self.not_an_item(cursor));
        }
        let mention = self.atom(cursor)?;
        if start.is_literal() || !cursor.is("!") {
            self.skip_call_parentheses(cursor, mention);
            return Ok(Item::new(mention.place, ItemKind::Atom(mention.atom)));
        }
        let Some(list) = cursor.next().eat_group(Delimiter::Parenthesis) else {
            return Err(self.not_an_item(cursor));
        };
        *cursor = cursor.next().next();
        let nesting = Nesting { is_argument: true, ..self.deeper(&start, nesting)? };
        let inside = &mut list.cursor();
        let mut arguments = Vec::new();
        while !inside.is_end() {
            arguments.push(self.argument(inside, nesting)?);
            inside.eat(",");
        }
        Ok(Item::new(self.between(&start, cursor), ItemKind::Call(mention, arguments)))
    }

    /// One item, or else a group without its parentheses.
    fn argument(&mut self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Item> {
        let start = *cursor;
        if cursor.is(",") {
            return Err(self.expected(cursor, "an argument").help("to pass nothing, write `()`"));
        }
        let mut alternatives = self.choice(cursor, nesting)?;
        if let [Alternative { items, prec: None, .. }] = alternatives.as_mut_slice()
            && items.len() == 1
        {
            return Ok(items.remove(0));
        }
        Ok(Item::new(self.between(&start, cursor), ItemKind::Group(alternatives)))
    }

    fn brackets(
        &mut self,
        cursor: &mut Cursor,
        delimiter: Delimiter,
        nesting: Nesting,
    ) -> Parsed<Item> {
        let start = *cursor;
        let inner = self.deeper(cursor, nesting)?;
        let place = self.place(cursor.span());
        let Some(contents) = cursor.eat_group(delimiter) else {
            return Err(self.not_an_item(cursor));
        };
        let choice = self.choice(&mut contents.cursor(), inner);
        let kind = match delimiter {
            Delimiter::Brace => match choice {
                Err(error)
                    if error.code == "syntax"
                        && nesting.depth == 0
                        && self.ends_alternative(cursor, nesting) =>
                {
                    let note = format!(
                        "on its own, `{{ … }}` is a repetition, but in it: {}",
                        error.message
                    );
                    let error = Diagnostic::error(
                        "syntax",
                        place,
                        "this block is neither an action nor a repetition",
                    );
                    return Err(error.note(note).help("for an action, put `=>` before it"));
                }
                choice => ItemKind::Braces(choice?),
            },
            Delimiter::Bracket => {
                ItemKind::Optional(Box::new(Item::new(place, ItemKind::Group(choice?))))
            }
            _ => ItemKind::Group(choice?),
        };
        let item = Item::new(place, kind);
        if nesting.depth + height(&item) > limits::NESTING {
            return Err(self.too_deep(&start));
        }
        Ok(item)
    }

    /// The alternatives inside brackets.
    fn choice(&mut self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        loop {
            let (alternative, parsed) = self.sequence(cursor, nesting);
            parsed?;
            if cursor.is("=>") {
                let place = self.between(cursor, &cursor.next().next().next());
                let message = "an action cannot stand inside brackets";
                return Err(Diagnostic::error("misplaced-action", place, message)
                    .help("move these alternatives to a rule of their own"));
            }
            let place = alternative.place;
            if !alternative.is_off {
                alternatives.push(alternative);
            }
            if !cursor.eat("|") {
                let is_empty = alternatives.is_empty();
                return if is_empty { Err(nothing_left(place, "group")) } else { Ok(alternatives) };
            }
        }
    }

    fn deeper(&mut self, cursor: &Cursor, nesting: Nesting) -> Parsed<Nesting> {
        if nesting.depth == limits::NESTING {
            return Err(self.too_deep(cursor));
        }
        Ok(Nesting { depth: nesting.depth + 1, is_argument: false })
    }

    fn too_deep(&mut self, cursor: &Cursor) -> Diagnostic {
        let message = format!("brackets and suffixes nest more than {} deep here", limits::NESTING);
        Diagnostic::error("too-large", self.place(cursor.span()), message)
            .help("move the inner part to a rule of its own")
    }

    fn not_an_item(&mut self, cursor: &Cursor) -> Diagnostic {
        let error = self.expected(cursor, "an item");
        let Some(sign) = cursor.punct() else { return error };
        let quote =
            format!("to match this character, put it in quotes: `\"{}\"`", char::from(sign));
        match sign {
            b',' => error.help("items follow each other with only spaces between").help(quote),
            b'=' => error.help("an action follows `=>`, and a binding is `name:item`").help(quote),
            b'~' => error.help("leave `~` out: items follow each other with only spaces between"),
            b'!' | b'&' if !self.ends_alternative(&cursor.next(), Nesting::TOP) => error
                .note("there are no predicates: the parser chooses by the next tokens, and never backs up")
                .help("leave it out, and see \"From pest or peg\" in docs/other-tools.md")
                .help(quote),
            b'$' if cursor.next().delimiter().is_some() => {
                error.help("leave `$` out: a token's value is its text, and `name:@item` gives a span")
            }
            b'-' if cursor.is("->") => error.help("an action follows `=>`, as in `=> { … }`"),
            b'/' => error.help("alternatives are separated by `|`").help(quote),
            b'.' if cursor.is("..") => error.help("a range is written as a pattern: `r\"[a-z]\"`"),
            b'%' if cursor.next().word() == Some("prec") => {
                error.help("write `#[prec(NAME)]` at the start of the alternative")
            }
            b'%' if cursor.next().word() == Some("empty") => {
                error.help("to match nothing, write `()`")
            }
            b'@' if lookahead::after_name(cursor.next()).is_some() => {
                error.help("`@` follows a binding, as in `name:@item`")
            }
            _ => error.help(quote),
        }
    }
}

/// How many brackets, suffixes and calls lie around the innermost part of `item`. A group and its
/// suffix count once, since `(a b)?` is another way to write `[a b]`.
fn height(item: &Item) -> usize {
    let tallest = |items: &[Item]| items.iter().map(height).max().unwrap_or(0);
    let suffixed = |item: &Item| match item.kind {
        ItemKind::Group(_) => height(item),
        _ => 1 + height(item),
    };
    match &item.kind {
        ItemKind::Atom(_) => 0,
        ItemKind::Call(_, arguments) => 1 + tallest(arguments),
        ItemKind::Group(alternatives) | ItemKind::Braces(alternatives) => {
            1 + alternatives.iter().map(|a| tallest(&a.items)).max().unwrap_or(0)
        }
        ItemKind::Optional(item) => suffixed(item),
        ItemKind::Repeat { item, separator, .. } => {
            suffixed(item).max(separator.as_deref().map_or(0, suffixed))
        }
    }
}
