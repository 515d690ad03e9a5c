//! Reads the right sides of rules, deciding for each mark whether it is notation or a terminal.

use super::heads::Definition;
use super::lexical::class_member;
use super::scan::{Lex, Lexeme};
use super::{Dialect, Expr, Kind, Notes, Rule, Rules, error};
use crate::import::ImportError;
use std::collections::BTreeSet;
use std::ops::Range;

const MAX_NESTING: usize = 24;
/// How many lexemes ahead to look for the partner of an unquoted bracket.
const MAX_GROUP: usize = 1000;
/// The most symbols that ISO's `n * x` may be written out to.
const MAX_COPIES: usize = 256;
const EMPTY_WORDS: [&str; 7] = ["ε", "ϵ", "λ", "Λ", "𝜀", "epsilon", "eps"];

pub fn parse(
    text: &str,
    definitions: &[Definition],
    dialect: Dialect,
    notes: &mut Notes,
) -> Result<Rules, ImportError> {
    let mut rules = Rules::default();
    for Definition { name, range, .. } in definitions {
        rules.by_name.entry(name.clone()).or_insert_with(|| {
            let (name, range) = (name.clone(), range.clone());
            rules.list.push(Rule { name, range, alternatives: Vec::new() });
            rules.list.len() - 1
        });
    }
    let style = Style::of(text, definitions, &rules, dialect);
    for definition in definitions {
        let (rest, end) = (definition.body, definition.sign.end);
        let mut parser = Parser { text, rules: &rules, style: &style, notes, rest, end, depth: 0 };
        // A bar before the first of several lines only lines them up.
        if parser.rest.first().is_some_and(|lexeme| lexeme.starts_line) {
            parser.eat_bar();
        }
        let alternatives = parser.alternatives(None)?;
        rules.list[rules.by_name[&definition.name]].alternatives.extend(alternatives);
    }
    Ok(rules)
}

/// The conventions that a file keeps.
struct Style {
    dialect: Dialect,
    /// Terminals are in quotes, so brackets are notation.
    quotes: bool,
    /// Commas stand between symbols, as ISO has it, so names may have spaces in them.
    commas: bool,
    /// The letters that are terminals, if symbols are written without spaces, as in `aSb`.
    letters: Option<BTreeSet<char>>,
}

impl Style {
    fn of(text: &str, definitions: &[Definition], rules: &Rules, dialect: Dialect) -> Style {
        let all = || definitions.iter().flat_map(|d| d.body).map(|lexeme| &lexeme.lex);
        let quotes = all().any(|lex| matches!(lex, Lex::Quoted(_) | Lex::Class(_) | Lex::Code(_)));
        let is_iso = quotes && text[definitions[0].sign.clone()] == *"=";
        let commas = is_iso
            && (all().any(|lex| *lex == Lex::Mark(','))
                || rules.list.iter().any(|rule| rule.name.contains(' ')));
        let words = || all().filter_map(|lex| if let Lex::Word(w) = lex { Some(w) } else { None });
        let is_glued = |word: &&String| {
            !rules.by_name.contains_key(*word)
                && word.contains(char::is_uppercase)
                && unglue(word, rules).is_some()
        };
        let is_letter = |rule: &Rule| rule.name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        let is_dense = !quotes && rules.list.iter().all(is_letter) && words().any(|w| is_glued(&w));
        let letters = is_dense.then(|| {
            let sure = words().filter(|word| is_glued(word) || word.chars().count() == 1);
            sure.flat_map(|word| word.chars()).collect()
        });
        Style { dialect, quotes, commas, letters }
    }
}

/// `aSb` as its symbols, if each capital in it starts the name of a rule.
fn unglue<'w>(mut word: &'w str, rules: &Rules) -> Option<Vec<&'w str>> {
    let mut symbols = Vec::new();
    while let Some(first) = word.chars().next() {
        let ends = word.char_indices().map(|(at, c)| at + c.len_utf8()).take(4);
        let name = ends.filter(|&end| rules.by_name.contains_key(&word[..end])).last();
        if name.is_none() && (first.is_uppercase() || first == '\'') {
            return None;
        }
        let (symbol, rest) = word.split_at(name.unwrap_or(first.len_utf8()));
        symbols.push(symbol);
        word = rest;
    }
    Some(symbols)
}

struct Parser<'a> {
    text: &'a str,
    rules: &'a Rules,
    style: &'a Style,
    notes: &'a mut Notes,
    rest: &'a [Lexeme],
    /// Where the last lexeme that was taken ends.
    end: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn alternatives(&mut self, close: Option<char>) -> Result<Vec<Expr>, ImportError> {
        let mut alternatives = vec![self.sequence(close)?];
        while self.eat_bar() {
            alternatives.push(self.sequence(close)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, close: Option<char>) -> Result<Expr, ImportError> {
        let (mut items, before) = (Vec::new(), self.end);
        let start = self.rest.first().map_or(before, |lexeme| lexeme.range.start);
        while !self.rest.is_empty() && !self.at_bar() && (close.is_none() || self.mark(0) != close)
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

    /// A factor, or the difference of two.
    fn term(&mut self) -> Result<Expr, ImportError> {
        let factor = self.factor()?;
        let has_differences = self.style.quotes && self.style.dialect == Dialect::Ebnf
            || self.style.commas
            || matches!(self.rest.get(1), Some(Lexeme { lex: Lex::Class(_), .. }));
        if !has_differences || !(self.eat('-') || self.eat('−')) {
            return Ok(factor);
        }
        let start = factor.range.start;
        let at_end = self.rest.is_empty() || self.mark(0).is_some_and(|c| ",|)]}".contains(c));
        let kind = match factor.kind {
            // ISO's `{ x }-` is a repetition without the empty string.
            Kind::Suffixed(inner, '*') if at_end => Kind::Suffixed(inner, '+'),
            _ if at_end => return error(self.end - 1..self.end, "expected a symbol after `-`"),
            _ => Kind::Except(Box::new(factor), Box::new(self.factor()?)),
        };
        Ok(Expr { kind, range: start..self.end })
    }

    fn factor(&mut self) -> Result<Expr, ImportError> {
        if let Some(copies) = self.copies()? {
            return Ok(copies);
        }
        let start = self.rest[0].range.start;
        let primary = Expr { kind: self.primary()?, range: start..self.end };
        let Some(suffix) = self.mark(0).filter(|_| self.is_suffix(0, self.end)) else {
            return Ok(primary);
        };
        self.take();
        Ok(Expr { kind: Kind::Suffixed(Box::new(primary), suffix), range: start..self.end })
    }

    /// ISO's `3 * x`.
    fn copies(&mut self) -> Result<Option<Expr>, ImportError> {
        let [Lexeme { lex: Lex::Word(digits), range, .. }, _, _, ..] = self.rest else {
            return Ok(None);
        };
        let count = digits.parse::<usize>().ok();
        let Some(count) = count.filter(|_| self.style.quotes && self.mark(1) == Some('*')) else {
            return Ok(None);
        };
        self.take();
        self.take();
        let start = self.rest[0].range.start;
        let item = Expr { kind: self.primary()?, range: start..self.end };
        let (range, mut size) = (range.start..self.end, 0);
        item.walk(&mut |_| size += 1);
        if count.saturating_mul(size) > MAX_COPIES {
            return error(range, format!("this repeats to more than {MAX_COPIES} symbols"));
        }
        Ok(Some(Expr { kind: Kind::Sequence(vec![item; count]), range }))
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
            (false, Dialect::Ebnf) => leans_left && stands_free,
            (false, Dialect::Bnf) => leans_left && stands_free && self.text[..end].ends_with('>'),
        }
    }

    fn primary(&mut self) -> Result<Kind, ImportError> {
        let first = self.take();
        Ok(match &first.lex {
            Lex::Quoted(text) if text.is_empty() => Kind::Sequence(Vec::new()),
            Lex::Quoted(text) => self.range(text, first)?.unwrap_or(Kind::Literal(text.clone())),
            Lex::Class(class) => Kind::Class(class.clone()),
            Lex::Code(c) => Kind::Class(format!("[{}]", class_member(*c))),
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

    /// `"a" … "z"`, `'a'..'z'` or `"a" | ... | "z"`, after its first end.
    fn range(&mut self, low: &str, first: &Lexeme) -> Result<Option<Kind>, ImportError> {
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

    fn word(&mut self, word: &str, first: &Lexeme) -> Result<Kind, ImportError> {
        let mut name = word.to_owned();
        while self.style.commas
            && let Some(Lexeme { lex: Lex::Word(next), .. }) = self.rest.first()
        {
            name = name + " " + next;
            self.take();
        }
        if let Some(&rule) = self.rules.by_name.get(&name) {
            return Ok(Kind::Rule(rule));
        }
        if EMPTY_WORDS.contains(&&*name) {
            return Ok(Kind::Sequence(Vec::new()));
        }
        if let Some(class) = self.range(&name, first)? {
            return Ok(class);
        }
        if let Some(letters) = &self.style.letters
            && name.contains(|c| letters.contains(&c))
            && let Some(symbols) = unglue(&name, self.rules).filter(|symbols| symbols.len() > 1)
        {
            self.notes.add("read as one symbol for each letter", &name);
            let item = |symbol: &str| {
                let rule = self.rules.by_name.get(symbol);
                let kind = rule.map_or(Kind::Literal(symbol.to_owned()), |&rule| Kind::Rule(rule));
                Expr { kind, range: first.range.clone() }
            };
            return Ok(Kind::Sequence(symbols.into_iter().map(item).collect()));
        }
        if name.contains(' ') || (self.style.quotes && name.starts_with(char::is_uppercase)) {
            return Ok(Kind::Opaque(name));
        }
        if self.style.quotes {
            self.notes.add("neither defined nor quoted, so read as keywords", &name);
        }
        Ok(Kind::Literal(name))
    }

    /// What starts with a mark: a bracket, ISO's `? prose ?`, or a terminal such as `:=`.
    fn marks(&mut self, mark: char, range: Range<usize>) -> Result<Kind, ImportError> {
        if let Some(close) = self.group_end(mark) {
            self.depth += 1;
            if self.depth > MAX_NESTING {
                return error(range, format!("brackets nest more than {MAX_NESTING} deep here"));
            }
            let mut alternatives = self.alternatives(Some(close))?;
            self.depth -= 1;
            if !self.eat(close) {
                return error(range, format!("this `{mark}` has no `{close}`"));
            }
            let inner = match alternatives.len() {
                1 => alternatives.remove(0),
                _ => Expr { kind: Kind::Choice(alternatives), range: range.start..self.end },
            };
            return Ok(match mark {
                '[' => Kind::Suffixed(Box::new(inner), '?'),
                '{' => Kind::Suffixed(Box::new(inner), '*'),
                _ => inner.kind,
            });
        }
        if self.style.quotes {
            let prose = self.rest.iter().position(|lexeme| lexeme.lex == Lex::Mark('?'));
            if let Some(len) = prose.filter(|_| mark == '?') {
                (self.end, self.rest) = (self.rest[len].range.end, &self.rest[len + 1..]);
                return Ok(Kind::Opaque(self.text[range.end..self.end - 1].trim().to_owned()));
            }
            if self.style.dialect == Dialect::Ebnf || self.style.commas || ")]}".contains(mark) {
                return error(range, format!("unexpected `{mark}`; if it is a terminal, quote it"));
            }
        }
        if matches!(mark, '∈' | '∊') {
            return Ok(Kind::Sequence(Vec::new()));
        }
        let joins = |c: char| "<>=!:&+-*/.~^%".contains(c);
        while joins(mark) && self.mark(0).is_some_and(joins) && self.rest[0].range.start == self.end
        {
            self.take();
        }
        let terminal = &self.text[range.start..self.end];
        if "{[".contains(mark) && self.style.dialect == Dialect::Bnf {
            let remark = "read as terminals, since the file quotes none (an .ebnf file would read \
                          them as repetition or option)";
            self.notes.add(remark, terminal);
        }
        Ok(Kind::Literal(terminal.to_owned()))
    }

    /// The closing bracket, if `open`, which was just taken, is notation.
    fn group_end(&mut self, open: char) -> Option<char> {
        let close = [')', ']', '}'].get("([{".find(open)?).copied();
        if self.style.quotes {
            return close;
        }
        if self.style.dialect == Dialect::Bnf {
            return None;
        }
        let (mut depth, mut has_choice) = (0, false);
        for (index, lexeme) in self.rest.iter().enumerate().take(MAX_GROUP) {
            match self.mark(index) {
                Some('|') if depth == 0 => has_choice = true,
                Some('(' | '[' | '{') => depth += 1,
                Some(')' | ']' | '}') if depth > 0 => depth -= 1,
                mark @ Some(')' | ']' | '}') => {
                    // Parentheses that would group nothing are terminals, as in `F → ( E )`.
                    let groups =
                        open != '(' || has_choice || self.is_suffix(index + 1, lexeme.range.end);
                    if !groups {
                        let remark = "parentheses with no `|` inside are read as terminals, around";
                        self.notes.add(remark, self.text[self.end..lexeme.range.start].trim());
                    }
                    return close.filter(|_| mark == close && groups && index > 0);
                }
                _ => {}
            }
        }
        None
    }

    fn mark(&self, index: usize) -> Option<char> {
        if let Lex::Mark(mark) = self.rest.get(index)?.lex { Some(mark) } else { None }
    }

    fn at_bar(&self) -> bool {
        matches!(self.mark(0), Some('|' | '∣' | '│' | '¦'))
    }

    fn eat_bar(&mut self) -> bool {
        self.at_bar() && self.mark(0).is_some_and(|bar| self.eat(bar))
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.mark(0) == Some(mark);
        if found {
            self.take();
        }
        found
    }

    fn take(&mut self) -> &'a Lexeme {
        let first = &self.rest[0];
        (self.rest, self.end) = (&self.rest[1..], first.range.end);
        first
    }
}
