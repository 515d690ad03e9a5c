//! Reads the right sides of rules, deciding for each mark whether it is notation or a terminal.

use super::characters::{QUOTES, class_member};
use super::heads::LONGEST_NAME;
use super::layout::Definition;
use super::scan::{Lex, Lexeme, is_remark};
use super::style::{Style, unglue};
use super::{Dialect, Expr, Kind, Notes, Rule, Rules, brackets, error};
use crate::import::ImportError;
use grammar_core::limits::{ITEMS, NESTING, PRODUCTIONS};
use std::ops::Range;

/// The most symbols that `n * x` or `x{n}` may be written out to.
const MAX_COPIES: usize = 256;
const EMPTY_WORDS: [&str; 7] = ["ε", "ϵ", "λ", "Λ", "𝜀", "epsilon", "eps"];

type Parsed<T> = Result<T, ImportError>;

pub fn parse(
    text: &str,
    definitions: &[Definition],
    dialect: Dialect,
    notes: &mut Notes,
    errors: &mut Vec<ImportError>,
) -> Rules {
    let mut rules = Rules::default();
    for Definition { head, section, .. } in definitions {
        rules.by_name.entry(head.name.clone()).or_insert_with(|| {
            let (name, range) = (head.name.clone(), head.range.clone());
            let typed = text[range.clone()].to_owned();
            rules.list.push(Rule { name, typed, range, section: *section, ..Rule::default() });
            rules.list.len() - 1
        });
    }
    let (style, mut size) = (Style::of(text, definitions, &rules, dialect), 0);
    for Definition { head, body, .. } in definitions {
        let (name, rest, end) = (&*head.name, &body[..], head.sign.end);
        let mut parser =
            Parser { text, name, rules: &rules, style: &style, notes, rest, end, depth: 0, size };
        let parsed = parser.body();
        size = parser.size;
        match parsed {
            Ok(alternatives) => rules.list[rules.by_name[name]].alternatives.extend(alternatives),
            Err(error) => errors.push(error),
        }
        if size > ITEMS || rules.by_name[name] > PRODUCTIONS {
            let message = format!("the grammar has more than {PRODUCTIONS} rules or {ITEMS} items");
            errors.push(ImportError { range: head.range.clone(), message });
            break;
        }
    }
    rules
}

struct Parser<'a> {
    text: &'a str,
    /// That of the rule being read.
    name: &'a str,
    rules: &'a Rules,
    style: &'a Style,
    notes: &'a mut Notes,
    rest: &'a [Lexeme],
    /// Where the last lexeme that was taken ends.
    end: usize,
    /// The brackets around the current item.
    depth: usize,
    /// The items of all rules so far.
    size: usize,
}

impl<'a> Parser<'a> {
    fn body(&mut self) -> Parsed<Vec<Expr>> {
        // `<vertical bar> ::= |` would otherwise be two empty alternatives.
        if let [first, ..] = self.rest
            && !self.style.quotes
            && self.rest.len() <= 2
            && self.rest.iter().all(Lexeme::is_bar)
        {
            let range = first.range.start..self.rest[self.rest.len() - 1].range.end;
            let bars = &self.text[range.clone()];
            if !bars.contains(char::is_whitespace) {
                self.notes.add("a bar that stands alone is read as a terminal, in", self.name);
                return Ok(vec![Expr { kind: Kind::Literal(bars.to_owned()), range }]);
            }
        }
        // Many people put a bar before the first of several lines to line them up. To ISO 14977, which
        // has no sign for the empty string, that bar follows an empty alternative.
        if self.rest.first().is_some_and(|lexeme| lexeme.starts_line && lexeme.is_bar()) {
            let remark = if self.style.commas {
                "a bar at the start is read as following an empty alternative, in"
            } else {
                self.eat_bar();
                "a bar at the start is read as lining up the alternatives, and not as following an \
                 empty one, in"
            };
            self.notes.add(remark, self.name);
        }
        self.alternatives(None)
    }

    fn alternatives(&mut self, close: Option<char>) -> Parsed<Vec<Expr>> {
        let mut alternatives = vec![self.sequence(close)?];
        while self.eat_bar() {
            alternatives.push(self.sequence(close)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, close: Option<char>) -> Parsed<Expr> {
        let (mut items, before) = (Vec::new(), self.end);
        let start = self.rest.first().map_or(before, |lexeme| lexeme.range.start);
        while self
            .rest
            .first()
            .is_some_and(|it| !it.is_bar() && (close.is_none() || it.mark() != close))
        {
            if self.style.commas && self.eat(',') {
                continue;
            }
            match self.term()? {
                Expr { kind: Kind::Sequence(inner), .. } => items.extend(inner),
                item => items.push(item),
            }
        }
        let mark_before = self.text.floor_char_boundary(before - 1)..before;
        let range = if self.end == before { mark_before } else { start..self.end };
        Ok(Expr { kind: Kind::Sequence(items), range })
    }

    /// A factor, less those that follow it after `-`.
    fn term(&mut self) -> Parsed<Expr> {
        let mut kept = self.factor()?;
        let (start, mut removed) = (kept.range.start, Vec::new());
        while self.has_differences() && (self.eat('-') || self.eat('−')) {
            let at_end = self.rest.is_empty() || self.mark(0).is_some_and(|c| ",|)]}".contains(c));
            match &mut kept.kind {
                // ISO's `{ x }-` is a repetition without the empty string.
                Kind::Suffixed(_, suffix @ '*') if at_end => *suffix = '+',
                _ if at_end => return error(self.end - 1..self.end, "expected a symbol after `-`"),
                _ => removed.push(self.factor()?),
            }
        }
        let range = start..self.end;
        if removed.is_empty() {
            return Ok(Expr { range, ..kept });
        }
        let removed = Expr { kind: Kind::Choice(removed), range: range.clone() };
        Ok(Expr { kind: Kind::Except(Box::new(kept), Box::new(removed)), range })
    }

    fn has_differences(&self) -> bool {
        self.style.quotes && self.style.dialect == Dialect::Ebnf
            || self.style.commas
            || matches!(self.rest.get(1), Some(Lexeme { lex: Lex::Class { .. }, .. }))
    }

    fn factor(&mut self) -> Parsed<Expr> {
        let (start, count) = (self.rest[0].range.start, self.leading_count());
        let inner = self.rest[0].range.start;
        let mut item = Expr { kind: self.primary()?, range: inner..self.end };
        self.size += 1;
        if let Some((least, most)) =
            count.map(|it| (it, Some(it))).or_else(|| self.trailing_count())
        {
            item = self.copies(item, least, most, start..self.end)?;
        }
        let mut suffixes = 0;
        while let Some(suffix) = self.suffix() {
            suffixes += 1;
            if suffixes > NESTING {
                return error(
                    start..self.end,
                    format!("this item has more than {NESTING} suffixes"),
                );
            }
            let kind = match item.kind {
                Kind::Suffixed(inner, first) => {
                    Kind::Suffixed(inner, if first == suffix { first } else { '*' })
                }
                _ => Kind::Suffixed(Box::new(item), suffix),
            };
            item = Expr { kind, range: start..self.end };
        }
        Ok(item)
    }

    fn number(&self, index: usize) -> Option<usize> {
        let Lex::Word(digits) = &self.rest.get(index)?.lex else { return None };
        digits.chars().all(|c| c.is_ascii_digit()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    /// ISO's `3 *`, before an item.
    fn leading_count(&mut self) -> Option<usize> {
        let is_count = self.style.quotes && self.mark(1) == Some('*') && self.rest.len() > 2;
        let count = self.number(0).filter(|_| is_count)?;
        self.skip(2);
        Some(count)
    }

    /// The least and the most of `{4}`, `{1,3}` or `{2,}`, after an item.
    fn trailing_count(&mut self) -> Option<(usize, Option<usize>)> {
        let least = self.number(1).filter(|_| self.style.quotes && self.mark(0) == Some('{'))?;
        let (most, len) = match (self.mark(2)?, self.number(3)) {
            ('}', _) => (Some(least), 3),
            (',', Some(most)) if self.mark(4) == Some('}') => (Some(most), 5),
            (',', None) if self.mark(3) == Some('}') => (None, 4),
            _ => return None,
        };
        self.skip(len);
        Some((least, most))
    }

    /// Counts the `items` that the text at `range` is written out to.
    fn add_written_out(&mut self, items: usize, range: &Range<usize>) -> Parsed<()> {
        self.size += items;
        if self.size > ITEMS {
            let message = format!("written out, the grammar has more than {ITEMS} items");
            return error(range.clone(), message);
        }
        Ok(())
    }

    fn copies(
        &mut self,
        item: Expr,
        least: usize,
        most: Option<usize>,
        range: Range<usize>,
    ) -> Parsed<Expr> {
        let mut size = 0;
        item.walk(&mut |_| size += 1);
        let size = most.unwrap_or(least).max(least).saturating_mul(size);
        if size > MAX_COPIES || most.is_some_and(|most| most.saturating_sub(least) > NESTING / 4) {
            return error(
                range,
                format!(
                    "this repeats to more than {MAX_COPIES} symbols, or {} optional ones",
                    NESTING / 4
                ),
            );
        }
        if most.is_some_and(|most| most < least) {
            return error(range, "this count runs backwards");
        }
        self.add_written_out(size, &range)?;
        let expr = |kind| Expr { kind, range: range.clone() };
        // `x{1,3}` is `x (x x?)?`, which has one reading of each count.
        let mut tail = most.is_none().then(|| expr(Kind::Suffixed(Box::new(item.clone()), '*')));
        for _ in least..most.unwrap_or(least) {
            let inner = expr(Kind::Sequence([item.clone()].into_iter().chain(tail).collect()));
            tail = Some(expr(Kind::Suffixed(Box::new(inner), '?')));
        }
        Ok(expr(Kind::Sequence(vec![item; least].into_iter().chain(tail).collect())))
    }

    fn suffix(&mut self) -> Option<char> {
        let rest = &self.text[self.rest.first()?.range.start..];
        if self.style.ellipses && (rest.starts_with("...") || rest.starts_with('…')) {
            self.skip(if rest.starts_with('…') { 1 } else { 3 }.min(self.rest.len()));
            self.notes.add(
                "read as in the SQL standard, where `...` repeats and `{ }` only groups, from",
                self.name,
            );
            return Some('+');
        }
        let suffix = self.mark(0).filter(|_| self.is_suffix(0, self.end))?;
        self.take();
        Some(suffix)
    }

    /// Whether the lexeme at `index` is a `?`, `*` or `+` on what ends at `end`.
    fn is_suffix(&self, index: usize, end: usize) -> bool {
        if !matches!(self.mark(index), Some('?' | '*' | '+')) {
            return false;
        }
        let range = &self.rest[index].range;
        let leans_left = range.start == end;
        let stands_free =
            self.text[range.end..].starts_with(|c: char| c.is_whitespace() || "|)]}".contains(c));
        match (self.style.quotes, self.style.dialect) {
            (true, _) if self.style.commas => leans_left,
            (true, Dialect::Ebnf) => true,
            (true, Dialect::Bnf) => leans_left,
            (false, _) if self.style.brackets => leans_left && stands_free,
            (false, _) => leans_left && stands_free && self.text[..end].ends_with('>'),
        }
    }

    fn primary(&mut self) -> Parsed<Kind> {
        let first = self.take();
        Ok(match &first.lex {
            Lex::Quoted(text) if text.is_empty() => Kind::Sequence(Vec::new()),
            Lex::Quoted(text) if is_remark(text) => self.described(),
            Lex::Quoted(text) => self.range(text, first)?.unwrap_or(Kind::Literal(text.clone())),
            Lex::Class { pattern, has_escapes } => {
                if *has_escapes {
                    let remark = "a backslash is read as the start of an escape, in";
                    self.notes.add(remark, &self.text[first.range.clone()]);
                }
                Kind::Class(pattern.clone())
            }
            Lex::Code(c) => Kind::Class(format!("[{}]", class_member(*c))),
            Lex::Prose(words) => Kind::Opaque(words.clone()),
            Lex::Remark => self.described(),
            Lex::Angled(name) => match self.rules.by_name.get(name) {
                Some(&rule) => Kind::Rule(rule),
                None if name == "empty" || EMPTY_WORDS.contains(&&**name) => {
                    Kind::Sequence(Vec::new())
                }
                None => Kind::Opaque(name.clone()),
            },
            Lex::Word(word) => self.word(word, first)?,
            Lex::Mark(mark) => self.marks(*mark, first.range.clone())?,
        })
    }

    /// What stands for a `!!` remark.
    fn described(&mut self) -> Kind {
        let name = self.name;
        self.usual_meaning(name).unwrap_or_else(|| Kind::Opaque(name.to_owned()))
    }

    /// The SQL standards leave a few sets of characters to their prose, under the same names in each
    /// edition.
    fn usual_meaning(&mut self, name: &str) -> Option<Kind> {
        let class = |pattern: &str| Kind::Class(pattern.to_owned());
        let is_own = name == self.name;
        let kind = match &*name.replace('_', " ") {
            "identifier start" => class(r"[\p{XID_Start}]"),
            "identifier extend" => class(r"[\p{XID_Continue}]"),
            "nonquote character" => class("[^']"),
            "nondoublequote character" => class("[^\"]"),
            // Where such a name is only undefined, it more likely means a token.
            "space" if is_own => Kind::Blank(" "),
            "newline" if is_own => Kind::Blank(r"\r?\n"),
            "white space" if is_own => Kind::Blank(r"\s"),
            _ => return None,
        };
        self.notes.add("left to prose, and given the usual meaning of the name", name);
        Some(kind)
    }

    /// `"a" … "z"`, `'a'..'z'` or `"a" | ... | "z"`, after its first end.
    fn range(&mut self, low: &str, first: &Lexeme) -> Parsed<Option<Kind>> {
        let is_filler = |l: &&Lexeme| matches!(l.lex, Lex::Mark('.' | '…' | '|'));
        let len = self.rest.iter().take_while(is_filler).count();
        let Some(last) = self.rest.get(len) else { return Ok(None) };
        let between = &self.text[self.end..last.range.start];
        let (Lex::Quoted(high) | Lex::Word(high)) = &last.lex else { return Ok(None) };
        let (Ok(low), Ok(high)) = (low.parse::<char>(), high.parse::<char>()) else {
            return Ok(None);
        };
        let is_alike = matches!(first.lex, Lex::Quoted(_)) == matches!(last.lex, Lex::Quoted(_));
        let is_name =
            |l: &Lexeme| matches!(&l.lex, Lex::Word(w) if self.rules.by_name.contains_key(w));
        if !(between.contains("..") || between.contains('…')) || !is_alike || is_name(last) {
            return Ok(None);
        }
        if low > high {
            return error(first.range.start..last.range.end, "this range runs backwards");
        }
        (self.rest, self.end) = (&self.rest[len + 1..], last.range.end);
        Ok(Some(Kind::Class(format!("[{}-{}]", class_member(low), class_member(high)))))
    }

    /// `first` with the words after it that belong to the same name.
    fn name(&mut self, first: &str) -> String {
        let (mut name, mut longest) = (first.to_owned(), (first.to_owned(), 0));
        for (index, lexeme) in self.rest.iter().enumerate().take(LONGEST_NAME) {
            let Lex::Word(word) = &lexeme.lex else { break };
            name = name + " " + word;
            if self.style.commas || !self.style.angled && self.rules.by_name.contains_key(&name) {
                longest = (name.clone(), index + 1);
            }
        }
        let (mut name, more) = longest;
        self.skip(more);
        // The W3C allows dots in a name.
        while self.style.quotes
            && let [dot, Lexeme { lex: Lex::Word(word), range, .. }, ..] = self.rest
            && dot.mark() == Some('.')
            && range.start == self.end + 1
        {
            name = name + "." + word;
            self.skip(2);
        }
        name
    }

    fn word(&mut self, word: &str, first: &Lexeme) -> Parsed<Kind> {
        let name = self.name(word);
        if let Some(&rule) = self.rules.by_name.get(&name) {
            let is_angled = self.rules.list[rule].typed.starts_with(['<', '⟨', '〈']);
            if is_angled && self.style.angled && !self.style.quotes {
                self.notes
                    .add("written without `< >`, so read as a terminal and not as the rule", &name);
                return Ok(Kind::Literal(name));
            }
            if is_angled {
                self.notes.add("written without `< >`, but read as the rule", &name);
            }
            return Ok(Kind::Rule(rule));
        }
        if EMPTY_WORDS.contains(&&*name) {
            return Ok(Kind::Sequence(Vec::new()));
        }
        if let Some(class) = self.range(&name, first)?.or_else(|| self.usual_meaning(&name)) {
            return Ok(class);
        }
        if let Some(letters) = &self.style.letters
            && name.contains(|c| letters.contains(&c))
            && let Some(symbols) = unglue(&name, self.rules).filter(|symbols| symbols.len() > 1)
        {
            self.notes.add("read as one symbol for each letter", &name);
            self.add_written_out(symbols.len(), &first.range)?;
            let item = |symbol: &str| {
                let rule = self.rules.by_name.get(symbol);
                let kind = rule.map_or(Kind::Literal(symbol.to_owned()), |&rule| Kind::Rule(rule));
                Expr { kind, range: first.range.clone() }
            };
            return Ok(Kind::Sequence(symbols.into_iter().map(item).collect()));
        }
        if name.contains(' ') || self.style.quotes && name.starts_with(char::is_uppercase) {
            return Ok(Kind::Opaque(name));
        }
        if self.style.quotes {
            self.notes.add("neither defined nor quoted, so read as keywords", &name);
        } else if self.style.is_dense && name.chars().count() > 1 {
            self.notes.add(
                "read as one terminal each; put spaces between letters that are symbols",
                &name,
            );
        }
        Ok(Kind::Literal(name))
    }

    /// What starts with a mark: a bracket, or a terminal such as `:=`.
    fn marks(&mut self, mark: char, range: Range<usize>) -> Parsed<Kind> {
        if let Some(close) = self.group_end(mark) {
            return self.group(mark, close, range);
        }
        if QUOTES.contains(&mark) {
            let opens_word = self.text[range.end..].starts_with(char::is_alphanumeric);
            if self.style.quotes || opens_word {
                return error(range, "this quote is not closed on its line");
            }
            self.notes
                .add("read as terminals, since the file quotes nothing", &self.text[range.clone()]);
        }
        if matches!(mark, '∈' | '∊') {
            return Ok(Kind::Sequence(Vec::new()));
        }
        if self.style.quotes
            && (self.style.dialect == Dialect::Ebnf || self.style.commas || ")]}".contains(mark))
        {
            return match self.rest.first().filter(|_| matches!(mark, ';' | '.') && self.depth == 0)
            {
                Some(next) => error(
                    next.range.clone(),
                    format!("this follows the `{mark}` that ends the rule"),
                ),
                None => error(range, format!("unexpected `{mark}`; if it is a terminal, quote it")),
            };
        }
        let joins = |c: char| "<>=!:&+-*/.~^%".contains(c);
        while joins(mark) && self.mark(0).is_some_and(joins) && self.rest[0].range.start == self.end
        {
            self.take();
        }
        let terminal = &self.text[range.start..self.end];
        if self.style.quotes {
            self.notes.add("not quoted, but read as terminals", terminal);
        } else if "{[".contains(mark) && !self.style.brackets {
            let remark = "read as terminals, since the file quotes none (an .ebnf file would read \
                          them as repetition or option)";
            self.notes.add(remark, terminal);
        } else if super::heads::SURE_SIGNS.contains(&terminal) {
            self.notes.add("an arrow inside a rule is read as a terminal, in", self.name);
        }
        Ok(Kind::Literal(terminal.to_owned()))
    }

    fn group(&mut self, open: char, close: char, range: Range<usize>) -> Parsed<Kind> {
        self.depth += 1;
        if self.depth > NESTING {
            return error(range, format!("brackets nest more than {NESTING} deep here"));
        }
        let mut alternatives = self.alternatives(Some(close))?;
        self.depth -= 1;
        if !self.eat(close) {
            return error(range, format!("this `{open}` has no `{close}`"));
        }
        let inner = match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Expr { kind: Kind::Choice(alternatives), range: range.start..self.end },
        };
        Ok(match open {
            '[' => Kind::Suffixed(Box::new(inner), '?'),
            '{' if !self.style.ellipses => Kind::Suffixed(Box::new(inner), '*'),
            _ => inner.kind,
        })
    }

    /// The closing bracket, if `open`, which was just taken, is notation.
    fn group_end(&mut self, open: char) -> Option<char> {
        let close = brackets::closer(open)?;
        if self.style.quotes {
            return Some(close);
        }
        let contents = brackets::contents(open, self.rest)?;
        let last = &self.rest[contents.len].range;
        // Parentheses that would group nothing are terminals, as in `F → ( E )`.
        let is_notation = match open {
            '(' => {
                contents.is_choice
                    || self.style.brackets && self.is_suffix(contents.len + 1, last.end)
            }
            _ => self.style.brackets,
        };
        if is_notation && self.style.dialect == Dialect::Bnf && !self.style.ellipses {
            let remark = "since a bar stands inside brackets, they are read as notation, in";
            self.notes.add(remark, self.name);
        } else if !is_notation && self.style.brackets {
            let remark = "parentheses with no `|` inside are read as terminals, around";
            self.notes.add(remark, self.text[self.end..last.start].trim());
        }
        is_notation.then_some(close)
    }

    fn mark(&self, index: usize) -> Option<char> {
        self.rest.get(index)?.mark()
    }

    fn eat_bar(&mut self) -> bool {
        let found = self.rest.first().is_some_and(Lexeme::is_bar);
        self.skip(usize::from(found));
        found
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.mark(0) == Some(mark);
        self.skip(usize::from(found));
        found
    }

    fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.take();
        }
    }

    fn take(&mut self) -> &'a Lexeme {
        let first = &self.rest[0];
        (self.rest, self.end) = (&self.rest[1..], first.range.end);
        first
    }
}
