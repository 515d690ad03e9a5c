//! Decides which lines belong to a rule. Published grammars stand among titles, prose and page footers,
//! and few notations mark where a rule ends:
//!
//! ```text
//! <sum> ::= <num>             a head starts a rule
//!     | <sum> +               a bar goes on with it
//!       <num>                 so does an indented line
//!
//! Lexical rules               words that the grammar does not know are prose
//! ```

use super::heads::{Head, Line, SURE_SIGNS};
use super::notes::{self, Notes};
use super::scan::{Lex, Lexeme};
use super::{Section, levels};
use crate::import::ImportError;
use std::collections::HashSet;
use std::ops::Range;

pub struct Definition {
    pub head: Head,
    pub section: Section,
    /// Without the `;` or `.` that ends it.
    pub body: Vec<Lexeme>,
}

#[derive(Default)]
pub struct Layout {
    pub definitions: Vec<Definition>,
    /// The precedence lines.
    pub levels: Vec<Range<usize>>,
}

/// What the line before the current one was.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    Rule,
    Footer,
    Prose,
}

pub fn layout(
    text: &str,
    lines: &[Line],
    notes: &mut Notes,
    errors: &mut Vec<ImportError>,
) -> Layout {
    let mut sorter = Sorter::new(text, lines, errors);
    for line in lines {
        sorter.take(line);
    }
    let Sorter { mut layout, skipped, doubtful, .. } = sorter;
    note_lines(text, "skipped as no part of a rule", &skipped, notes);
    note_lines(text, "read as more of the rule above, though not indented", &doubtful, notes);
    if layout.definitions.is_empty() {
        let range = lines.first().map_or(0..0, |line| line.range.clone());
        let message = "expected a rule, such as `<name> ::= …`, `name = …;` or `A → …`".to_owned();
        *errors = vec![ImportError { range, message }];
    }
    remove_ends(text, &mut layout.definitions);
    layout
}

struct Sorter<'a> {
    text: &'a str,
    /// Whether terminals are quoted, so that brackets and `;` are notation.
    quotes: bool,
    /// Whether most rules end with `;` or `.`.
    has_ends: bool,
    /// The words in the names of rules, and the terminals that are written without quotes.
    known_words: HashSet<&'a str>,
    layout: Layout,
    defined: HashSet<String>,
    section: Section,
    previous: Previous,
    /// That of the latest head.
    indent: usize,
    /// How many brackets are open in the latest rule.
    depth: isize,
    skipped: Vec<Range<usize>>,
    doubtful: Vec<Range<usize>>,
    errors: &'a mut Vec<ImportError>,
}

impl<'a> Sorter<'a> {
    fn new(text: &'a str, lines: &'a [Line], errors: &'a mut Vec<ImportError>) -> Self {
        let is_sure =
            |line: &&Line| line.head.is_some() || line.lexemes.first().is_some_and(Lexeme::is_bar);
        let sure = || lines.iter().filter(is_sure).flat_map(|line| line.lexemes);
        let quotes = sure().any(Lexeme::is_delimited);
        let names = lines.iter().flat_map(|line| &line.head).filter(|head| !head.is_angled);
        let mut known_words: HashSet<_> = names.flat_map(|head| head.name.split(' ')).collect();
        if !quotes {
            known_words.extend(sure().filter_map(word));
        }
        let rules = lines.chunk_by(|_, next| next.head.is_none() && !next.follows_gap);
        let rules: Vec<_> = rules.filter(|lines| lines[0].head.is_some()).collect();
        let is_ended = |lines: &&&[Line]| lines.iter().any(|line| ends_rule(line.lexemes));
        Sorter {
            text,
            quotes,
            has_ends: rules.iter().filter(is_ended).count() * 2
                > rules.len().max(if quotes { 0 } else { 2 }),
            known_words,
            layout: Layout::default(),
            defined: HashSet::new(),
            section: Section::Rules,
            previous: Previous::Prose,
            indent: 0,
            depth: 0,
            skipped: Vec::new(),
            doubtful: Vec::new(),
            errors,
        }
    }

    fn take(&mut self, line: &Line) {
        let text = &self.text[line.range.clone()];
        if let Some(head) = &line.head {
            match self.is_example(head, line) {
                true => self.skip(line, Previous::Prose),
                false => self.define(head.clone(), self.section, line, line.lexemes),
            }
        } else if text.eq_ignore_ascii_case("@terminals") {
            (self.section, self.previous) = (Section::Terminals, Previous::Prose);
        } else if text.starts_with("@pass") && line.lexemes.get(1).and_then(word) == Some("pass") {
            let range = line.range.start..line.lexemes[1].range.end;
            self.define(Head::made_up("@pass", range), Section::Pass, line, &line.lexemes[2..]);
        } else if let Some((head, body)) = self.repeated_sign(line) {
            self.define(head, self.section, line, body);
        } else if levels::is_level(text)
            && (text.starts_with('%')
                || line.indent <= self.indent
                || text.ends_with(';') && self.is_ended())
            && self.lists_terminals(line)
        {
            self.layout.levels.push(line.range.clone());
            self.previous = Previous::Prose;
        } else if self.is_footer(line) {
            self.skip(
                line,
                if self.previous == Previous::Prose { Previous::Prose } else { Previous::Footer },
            );
        } else if self.goes_on(line) {
            self.append(line.lexemes);
        } else {
            self.check_stray(line);
            self.skip(line, Previous::Prose);
        }
    }

    fn define(&mut self, head: Head, section: Section, line: &Line, body: &[Lexeme]) {
        self.defined.insert(head.name.clone());
        self.layout.definitions.push(Definition { head, section, body: Vec::new() });
        (self.indent, self.depth) = (line.indent, 0);
        self.append(body);
    }

    fn append(&mut self, lexemes: &[Lexeme]) {
        for mark in lexemes.iter().filter_map(Lexeme::mark) {
            self.depth += isize::from("([{".contains(mark)) - isize::from(")]}".contains(mark));
        }
        if let Some(definition) = self.layout.definitions.last_mut() {
            definition.body.extend_from_slice(lexemes);
        }
        self.previous = Previous::Rule;
    }

    fn skip(&mut self, line: &Line, kind: Previous) {
        match self.skipped.last_mut().filter(|last| {
            self.previous != Previous::Rule
                && self.layout.levels.last().is_none_or(|it| it.start < last.start)
        }) {
            Some(last) => last.end = line.range.end,
            None => self.skipped.push(line.range.clone()),
        }
        self.previous = kind;
    }

    /// A line that starts with the sign of the rule above is another alternative of it.
    fn repeated_sign<'l>(&self, line: &Line<'l>) -> Option<(Head, &'l [Lexeme])> {
        let mut head = self.layout.definitions.last()?.head.clone();
        let sign = &self.text[head.sign.clone()];
        let rest = self.text[line.range.clone()].strip_prefix(sign)?;
        head.sign = line.range.start..line.range.start + sign.len();
        let body = line.lexemes.get(sign.chars().count()..)?;
        (!rest.starts_with("==") && self.previous == Previous::Rule).then_some((head, body))
    }

    /// Whether what looks like a rule is an assignment in a sample of the language.
    fn is_example(&self, head: &Head, line: &Line) -> bool {
        let is_inside_prose = self.previous == Previous::Prose
            && !line.follows_gap
            && line.indent > self.indent
            && !self.defined.is_empty();
        self.text[head.sign.clone()] == *"="
            && !self.has_ends
            && ends_rule(line.lexemes)
            && (is_inside_prose || self.quotes && self.defined.contains(&head.name))
    }

    /// Tells `left "+" "-"` from "left recursion is allowed", and from the rest of a rule.
    fn lists_terminals(&self, line: &Line) -> bool {
        let text = &self.text[line.range.clone()];
        let is_terminal =
            |lexeme: &Lexeme| word(lexeme).is_none_or(|it| self.known_words.contains(it));
        let keyword = line.lexemes.first().and_then(word).unwrap_or_default();
        text.starts_with('%')
            || text.ends_with(';') && (self.is_ended() || !self.has_ends)
            || !self.known_words.contains(keyword) && line.lexemes[1..].iter().all(is_terminal)
    }

    /// Page numbers, underlines, fences and other markup.
    fn is_footer(&self, line: &Line) -> bool {
        let text = &self.text[line.range.clone()];
        let is_underline = text.len() >= 3
            && ["=", "-", "_", "*", "~", "`"]
                .iter()
                .any(|it| text.trim_start_matches(it).is_empty());
        let is_markup = text.starts_with("```")
            || text.starts_with("--") && !text.starts_with("-->") && line.indent <= self.indent;
        let is_number = |word: &str| word.chars().all(|c| c.is_ascii_digit());
        let words: Vec<_> =
            text.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
        let names_page = words.windows(2).any(|it| {
            it[0].eq_ignore_ascii_case("page")
                && is_number(it[1])
                && !self.known_words.contains(it[0])
        });
        let is_bare_number = matches!(words[..], [only] if is_number(only) && (line.follows_gap || self.quotes))
            && line
                .lexemes
                .iter()
                .all(|it| word(it).is_some() || matches!(it.mark(), Some('-' | '–' | '—')));
        is_underline || is_markup || names_page || is_bare_number
    }

    fn is_ended(&self) -> bool {
        let Some(definition) = self.layout.definitions.last() else { return true };
        (self.quotes || self.has_ends) && ends_rule(&definition.body)
    }

    /// Whether `line` is more of the latest rule.
    fn goes_on(&mut self, line: &Line) -> bool {
        let Some(definition) = self.layout.definitions.last() else { return false };
        if line.lexemes.first().is_some_and(Lexeme::is_bar) {
            return !(self.quotes && self.is_ended());
        }
        if self.is_ended() {
            return false;
        }
        let is_indented = line.indent > self.indent;
        let is_adjacent = self.previous == Previous::Rule && !line.follows_gap;
        let is_unknown =
            |lexeme: &&Lexeme| word(lexeme).is_some_and(|it| !self.known_words.contains(it));
        let unknown = line.lexemes.iter().filter(is_unknown).count();
        let symbols = line.lexemes.iter().filter(|it| it.mark().is_none()).count();
        let wants_more = self.has_ends
            || self.quotes && self.depth > 0
            || definition
                .body
                .last()
                .is_none_or(|it| it.is_bar() || self.quotes && it.mark() == Some(','));
        if is_adjacent && (is_indented || self.has_ends) {
            return true;
        }
        // A lone `}` after prose ends a sample of the language.
        let is_doubtful = unknown > 0 || symbols == 0 && !wants_more;
        if unknown * 2 > symbols || self.previous == Previous::Prose && is_doubtful {
            return false;
        }
        if wants_more || is_indented {
            return true;
        }
        if is_adjacent {
            self.doubtful.push(line.range.clone());
        }
        is_adjacent
    }

    /// Reports a line that is too like grammar to be dropped.
    fn check_stray(&mut self, line: &Line) {
        let first = &line.lexemes[0];
        let is_sign = |it: &Lexeme| {
            SURE_SIGNS.iter().any(|sign| self.text[it.range.start..].starts_with(sign))
        };
        let sign_in_use = |it: &Lexeme| {
            self.layout.definitions.last().is_none_or(|last| {
                self.text[it.range.start..].starts_with(&self.text[last.head.sign.clone()])
            })
        };
        let longest_head = if word(first).is_some() { 4 } else { 8 };
        let has_sign =
            line.lexemes.iter().take(longest_head).any(|it| is_sign(it) && sign_in_use(it));
        let is_notation = first.is_bar()
            || first.is_delimited()
            || first.mark().is_some_and(|it| ";,)]}".contains(it));
        let message = if has_sign && (!self.defined.is_empty() || word(first).is_none()) {
            "this looks like a rule, but does not start with one name"
        } else if is_notation && self.quotes && self.has_ends && self.previous == Previous::Rule {
            "this line is part of no rule: the one above has ended"
        } else {
            return;
        };
        self.errors.push(ImportError { range: line.range.clone(), message: message.to_owned() });
    }
}

fn word(lexeme: &Lexeme) -> Option<&str> {
    if let Lex::Word(word) = &lexeme.lex { Some(word) } else { None }
}

fn ends_rule(lexemes: &[Lexeme]) -> bool {
    let mut marks = lexemes.iter().rev().map(Lexeme::mark);
    matches!(
        (marks.next().flatten(), marks.next().flatten()),
        (Some(';'), _)
            | (Some('.'), None | Some(')' | ']' | '}' | '=' | '|' | '-' | '?' | '*' | '+' | ';'))
    )
}

/// Takes away the marks that end rules. Without quotes a final `;` may be a terminal, unless every rule
/// has one.
fn remove_ends(text: &str, definitions: &mut [Definition]) {
    let Some(first) = definitions.first() else { return };
    let quotes = definitions.iter().flat_map(|it| &it.body).any(Lexeme::is_delimited);
    let is_arrow = SURE_SIGNS.contains(&&text[first.head.sign.clone()]);
    for end in [';', '.', ','] {
        let has_end = |it: &Definition| {
            it.body.last().and_then(Lexeme::mark) == Some(end)
                && (end != '.' || !text[..it.body[it.body.len() - 1].range.start].ends_with('.'))
        };
        let is_separator = !is_arrow || end == ',';
        let required = if is_separator { definitions.len() - 1 } else { definitions.len().max(2) };
        let is_everywhere = definitions.iter().take_while(|it| has_end(it)).count()
            >= required.max(usize::from(end == ','));
        for index in 0..definitions.len() {
            let Some(last) = definitions[index].body.last() else { continue };
            // Between two rules on one line, it can only be a separator.
            let next = definitions
                .get(index + 1)
                .map(|next| next.head.range.start)
                .filter(|&it| it >= last.range.end);
            let shares_line = next.is_some_and(|next| !text[last.range.end..next].contains('\n'));
            if has_end(&definitions[index]) && (quotes || is_everywhere || shares_line) {
                definitions[index].body.pop();
            }
        }
    }
}

/// `ranges` are in order.
fn note_lines(text: &str, remark: &'static str, ranges: &[Range<usize>], notes: &mut Notes) {
    let (mut line, mut counted) = (1, 0);
    for range in ranges {
        line += text[counted..range.start].matches('\n').count();
        counted = range.start;
        let (text, lines) = (&text[range.clone()], text[range.clone()].matches('\n').count());
        let place = if lines == 0 {
            format!("line {line}")
        } else {
            format!("lines {line} to {}", line + lines)
        };
        notes.add_plain(remark, format!("{place} ({})", notes::quoted(text)));
    }
}
