//! Writes the rules as a `grammar!` call.

use super::levels::Level;
use super::tokens::Tokens;
use super::{Expr, Kind, Notes, RuleIndex, Rules, Section};
use crate::import::{Imported, Origin, Spelling};
use grammar_core::limits;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

pub struct Written {
    pub imported: Imported,
    /// Where in the text the inside of the call is.
    pub inside: Range<usize>,
    /// The rules that were declared as tokens, by their identifiers.
    pub tokens: BTreeMap<String, RuleIndex>,
}

pub fn write(
    name: &str,
    rules: &Rules,
    start: RuleIndex,
    tokens: &Tokens,
    levels: &[Level],
    notes: Notes,
) -> Written {
    let mut writer = Writer {
        rules,
        tokens,
        notes,
        taken: BTreeMap::from([("error".to_owned(), 1)]),
        names: Vec::new(),
        opaque: BTreeMap::new(),
        used: BTreeSet::new(),
        depth: 0,
        has_lone_quote: false,
        out: Imported::default(),
    };
    writer.names = rules.list.iter().map(|rule| writer.identifier(&rule.name)).collect();
    writer.out.text = "use grammar_runtime::grammar;\n\ngrammar! {\n".to_owned();
    let opening = writer.out.text.len();
    writer.out.text += &format!("    pub grammar {name}: LALR(1);\n\n");
    writer.levels(levels);

    let is_rule = |rule: RuleIndex| tokens.pattern(rule).is_none() && !writer.is_described(rule);
    let is_root = |&rule: &RuleIndex| !tokens.is_part[rule] && !rules.list[rule].is_dropped;
    let roots = (0..rules.list.len()).filter(is_root).chain([start]);
    let is_reached = rules.reached(roots.collect(), is_rule);
    let written: Vec<_> =
        (0..rules.list.len()).filter(|&it| is_reached[it] && is_rule(it)).collect();
    if !is_rule(start) {
        writer.start_at_token(start);
    }
    for index in written {
        writer.rule(index, index == start);
    }
    let declared = writer.tokens();
    let inside = opening..writer.out.text.len();
    writer.out.text += "}\n";
    let spelling = |(converted, rule): (String, &super::Rule)| Spelling {
        converted,
        original: rule.typed.clone(),
    };
    let spellings = writer.names.into_iter().zip(&rules.list).map(spelling);
    let spellings = spellings.filter(|it| it.converted != it.original).collect();
    Written {
        imported: Imported {
            notes: writer.notes.lines(),
            start: rules.list[start].name.clone(),
            spellings,
            ..writer.out
        },
        inside,
        tokens: declared,
    }
}

struct Writer<'a> {
    rules: &'a Rules,
    tokens: &'a Tokens,
    notes: Notes,
    /// How often each identifier has been asked for.
    taken: BTreeMap<String, usize>,
    /// The identifier of each rule.
    names: Vec<String>,
    /// The identifier and first use of each terminal that has no definition.
    opaque: BTreeMap<String, (String, Range<usize>)>,
    /// The rules that became tokens, and that some other rule needs.
    used: BTreeSet<RuleIndex>,
    /// How many options and repetitions are around the current item.
    depth: usize,
    /// Whether a quote is a terminal of its own.
    has_lone_quote: bool,
    out: Imported,
}

impl Writer<'_> {
    /// Whether all that the file says of `rule` is a remark.
    fn is_described(&self, rule: RuleIndex) -> bool {
        let rule = &self.rules.list[rule];
        let [Expr { kind: Kind::Sequence(items), .. }] = &rule.alternatives[..] else {
            return false;
        };
        matches!(&items[..], [Expr { kind: Kind::Opaque(name), .. }] if *name == rule.name)
    }

    /// Whether `expr` is whitespace, or a rule that is nothing else.
    fn is_blank(&self, expr: &Expr) -> bool {
        let is_whitespace = |expr: &Expr| matches!(expr.inner().kind, Kind::Blank(_));
        match expr.inner().kind {
            Kind::Rule(rule) => self.rules.list[rule].alternatives.iter().all(is_whitespace),
            _ => is_whitespace(expr),
        }
    }

    fn levels(&mut self, levels: &[Level]) {
        for Level { keyword, members, range } in levels {
            self.out.text += "    ";
            self.traced(range, |writer| {
                writer.out.text += &format!("{keyword} ");
                writer.joined(members, " ");
                writer.out.text += ";";
            });
            self.out.text += "\n";
        }
        self.out.text += if levels.is_empty() { "" } else { "\n" };
    }

    fn start_at_token(&mut self, index: RuleIndex) {
        let (name, range) = (self.identifier("start"), self.rules.list[index].range.clone());
        self.out.text += &format!("    pub {name} ::= ");
        self.item(&Expr { kind: Kind::Rule(index), range });
        self.out.text += ";\n";
    }

    fn rule(&mut self, index: RuleIndex, is_start: bool) {
        let (rule, name) = (&self.rules.list[index], self.names[index].clone());
        let visibility = if is_start { "pub " } else { "" };
        self.out.text += &format!("    {visibility}");
        self.traced(&rule.range, |writer| writer.out.text += &name);
        self.out.text += " ::= ";
        let width = (4 + visibility.len() + name.chars().count() + 3).min(60);
        let is_short = rule.alternatives.iter().map(|a| a.range.len() + 5).sum::<usize>() < 60;
        let bar = if is_short { " | ".to_owned() } else { format!("\n{:width$}| ", "") };
        // Whitespace is skipped, so such an alternative would match nothing, and could not be repeated.
        let mut alternatives = rule.alternatives.clone();
        if alternatives.iter().any(|it| self.is_blank(it))
            && !alternatives.iter().all(|it| self.is_blank(it))
        {
            self.notes
                .add("whitespace is skipped, so it is no longer an alternative of", &rule.name);
            alternatives.retain(|it| !self.is_blank(it));
        }
        self.joined(&alternatives, &bar);
        self.out.text += ";\n";
    }

    /// Declares the tokens that the rules have used, and gives those with patterns.
    fn tokens(&mut self) -> BTreeMap<String, RuleIndex> {
        let (rules, tokens, mut declared) = (self.rules, self.tokens, BTreeMap::new());
        if !self.used.is_empty() || !self.opaque.is_empty() {
            self.out.text += "\n";
        }
        for index in std::mem::take(&mut self.used) {
            let (rule, name) = (&rules.list[index], self.names[index].clone());
            let Some(pattern) = tokens.pattern(index) else {
                self.opaque.insert(rule.name.clone(), (name, rule.range.clone()));
                continue;
            };
            if rule.section == Section::Rules {
                self.notes.add("rules about characters became tokens", &rule.name);
            }
            let priority = self.priority(index);
            if priority > 0 {
                let remark =
                    "where two tokens match the same text, the narrower wins and stands for both";
                self.notes.add(remark, &rule.name);
                self.out.text += &format!("    #[priority = {priority}]\n");
            }
            self.declare(&format!("token {name} = {};", raw(&pattern.solid)), &rule.range);
            if pattern.is_narrowed {
                self.notes.add("read as ending at the first closing quote", &rule.name);
            }
            // A string must give way where the rules want its quote alone.
            let is_string = pattern.holds_text || pattern.is_narrowed;
            if priority > 0 || is_string && self.has_lone_quote {
                self.declare(&format!("split {name};"), &rule.range);
            }
            declared.insert(name, index);
        }
        for (text, (name, range)) in std::mem::take(&mut self.opaque) {
            self.notes.add("not defined, so each became a token that matches its own name", &text);
            self.declare(&format!("token {name};"), &range);
        }
        for (index, rule) in rules.list.iter().enumerate() {
            if let (Section::Pass, Some(pattern)) = (rule.section, tokens.pattern(index)) {
                self.declare(&format!("skip {};", raw(&pattern.solid)), &rule.range);
            }
        }
        declared
    }

    /// How many tokens include `token`, directly or not.
    fn priority(&self, token: RuleIndex) -> usize {
        let (mut wider, mut next) = (vec![token], 0);
        while let Some(&narrow) = wider.get(next) {
            for inclusion in self.tokens.inclusions.iter().filter(|it| it.narrow == narrow) {
                if !wider.contains(&inclusion.wide) {
                    wider.push(inclusion.wide);
                }
            }
            next += 1;
        }
        wider.len() - 1
    }

    /// The name of a rule. For a token, it is any of those that it includes as well.
    fn mention(&mut self, rule: RuleIndex) {
        if self.tokens.pattern(rule).is_some() || self.is_described(rule) {
            self.used.insert(rule);
        }
        let inclusions = self.tokens.inclusions.iter().filter(|it| it.wide == rule);
        let narrower: String =
            inclusions.map(|it| format!(" | {}", self.names[it.narrow])).collect();
        match narrower.is_empty() {
            true => self.out.text += &self.names[rule],
            false => self.out.text += &format!("({}{narrower})", self.names[rule]),
        }
    }

    fn declare(&mut self, declaration: &str, original: &Range<usize>) {
        self.out.text += "    ";
        self.traced(original, |writer| writer.out.text += declaration);
        self.out.text += "\n";
    }

    fn joined(&mut self, parts: &[Expr], separator: &str) {
        for (index, part) in parts.iter().enumerate() {
            self.out.text += if index > 0 { separator } else { "" };
            match &part.kind {
                Kind::Sequence(items) if !items.is_empty() => {
                    self.traced(&part.range, |writer| writer.joined(items, " "));
                }
                _ => self.item(part),
            }
        }
    }

    fn item(&mut self, expr: &Expr) {
        self.traced(&expr.range, |writer| match &expr.kind {
            Kind::Literal(text) => {
                if text.trim().is_empty() {
                    let remark = "whitespace that is a terminal is not skipped between tokens";
                    writer.notes.add(remark, &format!("{text:?}"));
                }
                writer.has_lone_quote |= matches!(&**text, "'" | "\"");
                writer.out.text += &format!("{text:?}");
            }
            Kind::Class(class) => writer.out.text += &raw(class),
            Kind::Blank(_) => writer.out.text += "()",
            Kind::Suffixed(inner, _) if writer.is_blank(inner) => writer.item(inner),
            Kind::Rule(rule) => {
                writer.mention(*rule);
                if writer.tokens.pattern(*rule).is_some_and(|pattern| pattern.nullable) {
                    writer.out.text += "?";
                }
            }
            Kind::Opaque(text) => {
                if !writer.opaque.contains_key(text) {
                    let name = writer.identifier(text);
                    writer.opaque.insert(text.clone(), (name, expr.range.clone()));
                }
                writer.out.text += &writer.opaque[text].0;
            }
            Kind::Sequence(items) => writer.group(items, " "),
            Kind::Choice(alternatives) => writer.group(alternatives, " | "),
            Kind::Suffixed(inner, suffix) => writer.suffixed(inner, *suffix),
            Kind::Except(kept, _) => match writer.tokens.patterns.of_expr(expr) {
                Some(pattern) => writer.out.text += &raw(&pattern.solid),
                None => {
                    let start = writer.out.text.len();
                    writer.item(kept);
                    let remark = "only characters can be excepted, so the grammar takes all of";
                    writer.notes.add(remark, &writer.out.text[start..]);
                }
            },
        });
    }

    fn suffixed(&mut self, inner: &Expr, mut suffix: char) {
        let inner = inner.inner();
        self.depth += 1;
        match inner.kind {
            // A token that stands for a nullable rule is optional already.
            Kind::Rule(rule) if self.tokens.pattern(rule).is_some_and(|p| p.nullable) => {
                self.mention(rule);
                suffix = if suffix == '?' { '?' } else { '*' };
            }
            // Parentheses and a suffix count as two levels of nesting, and brackets as one.
            _ if suffix != '+' && self.depth + height(inner) > limits::NESTING / 2 => {
                let (open, close) = if suffix == '?' { ("[", "]") } else { ("{", "}") };
                self.out.text += open;
                self.joined(std::slice::from_ref(inner), "");
                self.out.text += close;
                self.depth -= 1;
                return;
            }
            Kind::Suffixed(..) | Kind::Except(..) => self.group(std::slice::from_ref(inner), ""),
            _ => self.item(inner),
        }
        self.depth -= 1;
        self.out.text.push(suffix);
    }

    fn group(&mut self, parts: &[Expr], separator: &str) {
        self.out.text += "(";
        self.joined(parts, separator);
        self.out.text += ")";
    }

    fn traced(&mut self, original: &Range<usize>, write: impl FnOnce(&mut Self)) {
        let start = self.out.text.len();
        write(self);
        let converted = start..self.out.text.len();
        self.out.origins.push(Origin { converted, original: original.clone() });
    }

    /// A Rust identifier for `name` that nothing else has: `E'` is `E_prime`.
    fn identifier(&mut self, name: &str) -> String {
        let mut plain = String::new();
        for c in name.chars() {
            match c {
                '\'' => plain += "_prime",
                '₀'..='₉' => plain.extend(char::from_digit(c as u32 - '₀' as u32, 10)),
                _ if unicode_ident::is_xid_continue(c) => plain.push(c),
                _ if !plain.ends_with('_') => plain.push('_'),
                _ => {}
            }
        }
        if !plain.starts_with(unicode_ident::is_xid_start) {
            plain.insert(0, 'n');
        }
        let is_free = |name: &str| syn::parse_str::<syn::Ident>(name).is_ok() && name != "gen";
        let stem = plain.clone();
        while !is_free(&plain) || self.taken.contains_key(&plain) {
            let count = self.taken.entry(stem.clone()).or_default();
            *count += 1;
            plain = if *count <= 2 { format!("{stem}_") } else { format!("{stem}_{count}") };
        }
        self.taken.insert(plain.clone(), 1);
        plain
    }
}

/// How deep the options and repetitions in `expr` nest.
fn height(expr: &Expr) -> usize {
    let inner = expr.parts().into_iter().map(height).max().unwrap_or(0);
    inner + usize::from(matches!(expr.kind, Kind::Suffixed(..)))
}

pub fn raw(pattern: &str) -> String {
    // `#` is always escaped in a pattern, so `"#` cannot occur in it.
    let fence = if pattern.contains('"') { "#" } else { "" };
    format!("r{fence}\"{pattern}\"{fence}")
}
