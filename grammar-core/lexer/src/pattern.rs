//! Parses literals and patterns, and refuses what a lexer cannot match.

use grammar_base::diagnostic::Diagnostic;
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::{Grammar, Matcher, MatcherId, Options, Place, Text};
use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Hir, HirKind};

pub(super) enum Pattern<'g> {
    Literal(&'g str),
    Regex(Hir),
}

pub(super) fn parse_all(
    grammar: &Grammar,
) -> Result<IdVec<MatcherId, Pattern<'_>>, Vec<Diagnostic>> {
    let mut patterns = IdVec::new();
    let mut errors = Vec::new();
    let mut room = limits::PATTERN_SIZE;
    // A part is longer than those that it uses, so the first flaw is the cause of any others.
    let mut parts: Vec<_> = grammar.lexicon.parts.iter().collect();
    parts.sort_by_key(|(_, text)| text.len());
    for (place, text) in parts {
        translate(text, &grammar.options).map_err(|flaw| vec![flaw.diagnostic(*place, text)])?;
    }
    let has_soft_line_break = has_soft_line_break(grammar);
    for matcher in grammar.lexicon.matchers.iter() {
        match parse(matcher, &grammar.options) {
            Ok(mut pattern) => {
                if let Pattern::Regex(hir) = &mut pattern
                    && matcher.token.is_none()
                    && has_soft_line_break
                {
                    *hir = with_line_breaks_apart(hir);
                }
                let size = match &pattern {
                    Pattern::Literal(text) => text.len(),
                    Pattern::Regex(hir) => size(hir, grammar.options.bytes),
                };
                if size > room {
                    errors.push(too_long(matcher));
                    break;
                }
                room -= size;
                patterns.push(pattern);
            }
            Err(error) if matcher.inheritance == 0 => errors.push(error),
            Err(_) => {}
        }
    }
    if errors.is_empty() { Ok(patterns) } else { Err(errors) }
}

fn parse<'g>(matcher: &'g Matcher, options: &Options) -> Result<Pattern<'g>, Diagnostic> {
    let text = match &matcher.text {
        Text::Literal(text) => return Ok(Pattern::Literal(text)),
        Text::Pattern(text) => text,
    };
    let hir = translate(text, options).map_err(|flaw| flaw.diagnostic(matcher.place, text))?;
    if can_be_empty(&hir) {
        return Err(matches_empty(matcher, text, options));
    }
    Ok(Pattern::Regex(hir))
}

fn has_soft_line_break(grammar: &Grammar) -> bool {
    grammar.lexicon.matchers.iter().any(|matcher| {
        let (Text::Literal(text) | Text::Pattern(text)) = &matcher.text;
        let is_soft = matcher.token.is_some_and(|token| grammar.tokens[token].soft.is_some());
        is_soft && (text.contains('\n') || text.contains("\\n"))
    })
}

/// Turns a skip such as `\s+` into `[^\S\n]+|\n`. That skips the same text, but does not swallow a
/// soft line break with the blanks around it.
fn with_line_breaks_apart(skip: &Hir) -> Hir {
    let repetition = match skip.kind() {
        HirKind::Alternation(choices) => {
            return Hir::alternation(choices.iter().map(with_line_breaks_apart).collect());
        }
        HirKind::Repetition(repetition) if repetition.min == 1 => repetition,
        _ => return skip.clone(),
    };
    let HirKind::Class(class) = repetition.sub.kind() else { return skip.clone() };
    let mut others = class.clone();
    match &mut others {
        hir::Class::Unicode(it) => {
            it.difference(&hir::ClassUnicode::new([hir::ClassUnicodeRange::new('\n', '\n')]));
        }
        hir::Class::Bytes(it) => {
            it.difference(&hir::ClassBytes::new([hir::ClassBytesRange::new(b'\n', b'\n')]));
        }
    }
    if others == *class {
        return skip.clone();
    }
    Hir::alternation(vec![
        Hir::repetition(repetition.with(Hir::class(others))),
        Hir::literal(*b"\n"),
    ])
}

/// `minimum_len` gives no answer once any part matches nothing at all, even a part that can be left out.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Capture(capture) => can_be_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(choices) => choices.iter().any(can_be_empty),
    }
}

fn translate(text: &str, options: &Options) -> Result<Hir, Flaw> {
    let ast = ast::parse::Parser::new().parse(text).map_err(|error| {
        let help = match error.kind() {
            ast::ErrorKind::UnsupportedLookAround => Some(LOOK_AROUND),
            ast::ErrorKind::UnsupportedBackreference => Some(BACKREFERENCE),
            _ => None,
        };
        Flaw { reason: error.kind().to_string(), span: *error.span(), help }
    })?;
    ast::visit(&ast, Unsupported)?;
    let mut translator = hir::translate::TranslatorBuilder::new();
    translator.case_insensitive(options.ignore_case).unicode(!options.bytes).utf8(!options.bytes);
    translator.build().translate(text, &ast).map_err(|error| {
        let help = match error.kind() {
            hir::ErrorKind::UnicodeNotAllowed if options.bytes => {
                Some("under `#[bytes]` Unicode is off; switch it on for this part with `(?u:…)`")
            }
            hir::ErrorKind::InvalidUtf8 => {
                Some("to parse bytes that are not UTF-8, put `#[bytes]` before `grammar`")
            }
            _ => None,
        };
        Flaw { reason: error.kind().to_string(), span: *error.span(), help }
    })
}

const LOOK_AROUND: &str = "the longest match wins, which is often all that a look-ahead is for; \
    otherwise let a rule say what follows, or take the text with `=> scan(function)`";
const BACKREFERENCE: &str =
    "match the opening alone, and find the text that closes it with `=> scan(function)`";
const ANCHOR: &str = "remove it: a token starts where the last one ended; for the character \
    itself write `\\^` or `\\$`, and for the rest of a line `[^\\n]*`";
const WORD_BOUNDARY: &str =
    "remove it: the longest match wins, so a keyword never matches the start of a longer name";
const LAZY: &str = "a token is always the longest match, so say what cannot be inside it: \
    `\"[^\"]*\"` for `\".*?\"`, and `/\\*([^*]|\\*+[^*/])*\\*+/` for `/\\*.*?\\*/`";

/// Something wrong at a place in a pattern.
struct Flaw {
    reason: String,
    span: ast::Span,
    help: Option<&'static str>,
}

impl Flaw {
    /// Nothing can point inside a string literal, so a note repeats the line with a caret.
    fn diagnostic(self, place: Place, pattern: &str) -> Diagnostic {
        let ast::Span { start, end } = self.span;
        let line = pattern.lines().nth(start.line - 1).unwrap_or("").replace('\t', " ");
        let width =
            if end.line == start.line { end.column.saturating_sub(start.column) } else { 1 };
        let carets = " ".repeat(start.column - 1) + &"^".repeat(width.max(1));
        let message = format!("invalid pattern: {}", self.reason);
        let error = Diagnostic::error("bad-pattern", place, message)
            .note(format!("in this part of it:\n    {line}\n    {carets}"));
        match self.help {
            Some(help) => error.help(help),
            None => error,
        }
    }
}

/// Finds what the `regex` crate takes and a longest-match automaton cannot.
struct Unsupported;

impl ast::Visitor for Unsupported {
    type Output = ();
    type Err = Flaw;

    fn finish(self) -> Result<(), Flaw> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Flaw> {
        let is_lazy = |flags: &ast::Flags| flags.flag_state(ast::Flag::SwapGreed) == Some(true);
        let (what, span, help) = match ast {
            Ast::Assertion(assertion) => match assertion.kind {
                AssertionKind::StartLine
                | AssertionKind::EndLine
                | AssertionKind::StartText
                | AssertionKind::EndText => ("an anchor", assertion.span, ANCHOR),
                _ => ("a word boundary", assertion.span, WORD_BOUNDARY),
            },
            Ast::Repetition(repeat) if !repeat.greedy => ("lazy repetition", repeat.op.span, LAZY),
            Ast::Flags(set) if is_lazy(&set.flags) => ("lazy repetition", set.span, LAZY),
            Ast::Group(group) if group.flags().is_some_and(is_lazy) => {
                ("lazy repetition", group.span, LAZY)
            }
            _ => return Ok(()),
        };
        Err(Flaw { reason: format!("a token cannot have {what}"), span, help: Some(help) })
    }
}

fn matches_empty(matcher: &Matcher, text: &str, options: &Options) -> Diagnostic {
    let is_mended = |fixed: &String| translate(fixed, options).is_ok_and(|hir| !can_be_empty(&hir));
    let mut help = match text.strip_suffix('*').map(|rest| format!("{rest}+")).filter(is_mended) {
        Some(fixed) => format!("write `+` for `*`: `{fixed}`"),
        None => "make it take at least one character, as with `+` for `*`".to_owned(),
    };
    if matcher.token.is_some() {
        help += "; where the token may be absent, put `?` after it in the rule";
    }
    Diagnostic::error("empty-token", matcher.place, "this pattern matches the empty string")
        .note("the lexer would find it everywhere, and never move on")
        .help(help)
}

fn too_long(matcher: &Matcher) -> Diagnostic {
    Diagnostic::error("lexer-too-large", matcher.place, "this token makes the lexer too large")
        .note(format!(
            "with counted repetition written out, all tokens together may have {} characters \
             and operators",
            limits::PATTERN_SIZE
        ))
        .help("match more loosely, as with `+` for a count, and check the text in an action")
}

/// About how many nodes the automaton of `hir` has. The parser bounds the depth of recursion.
fn size(hir: &Hir, bytes: bool) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 1,
        HirKind::Literal(literal) => literal.0.len(),
        // Each range becomes a few sequences of UTF-8 bytes.
        HirKind::Class(hir::Class::Unicode(class)) if bytes => 6 * class.ranges().len(),
        HirKind::Class(_) => 1,
        HirKind::Capture(capture) => size(&capture.sub, bytes),
        HirKind::Repetition(repeat) => {
            let copies = repeat.max.unwrap_or(repeat.min).max(1) as usize;
            size(&repeat.sub, bytes).saturating_add(1).saturating_mul(copies)
        }
        HirKind::Concat(parts) | HirKind::Alternation(parts) => {
            parts.iter().fold(0, |sum: usize, part| sum.saturating_add(size(part, bytes)))
        }
    }
}
