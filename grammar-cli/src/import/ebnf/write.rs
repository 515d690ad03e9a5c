//! Writes the rules as a `grammar!` call.

use super::lexical::Patterns;
use super::{Expr, Kind, Notes, Rules};
use crate::import::{Imported, Origin};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

pub fn write(name: &str, rules: &Rules, notes: Notes) -> Imported {
    let patterns = Patterns::of(rules);
    let mut writer = Writer {
        rules,
        patterns: &patterns,
        notes,
        taken: BTreeSet::from(["error".to_owned()]),
        names: Vec::new(),
        opaque: BTreeMap::new(),
        used: BTreeSet::new(),
        out: Imported::default(),
    };
    writer.names = rules.list.iter().map(|rule| writer.identifier(&rule.name)).collect();
    let start = start_rule(rules);
    if start != 0 {
        writer.notes.add(
            "the start is not the first rule, but one that reaches more",
            &rules.list[start].name,
        );
    }
    writer.out.text = format!(
        "use grammar_runtime::grammar;\n\ngrammar! {{\n    pub grammar {name}: LALR(1);\n\n"
    );
    for index in 0..rules.list.len() {
        writer.rule(index, index == start);
    }
    writer.tokens();
    writer.out.text += "}\n";
    Imported { notes: writer.notes.lines(), ..writer.out }
}

/// The first rule, unless one that nothing refers to reaches more: ISO grammars often end with it.
fn start_rule(rules: &Rules) -> usize {
    let mut refers = vec![BTreeSet::new(); rules.list.len()];
    for (index, rule) in rules.list.iter().enumerate() {
        for alternative in &rule.alternatives {
            alternative.walk(&mut |expr| match expr.kind {
                Kind::Rule(other) if other != index => drop(refers[index].insert(other)),
                _ => {}
            });
        }
    }
    let reach = |root: usize| {
        let (mut seen, mut work) = (BTreeSet::from([root]), vec![root]);
        while let Some(rule) = work.pop() {
            work.extend(refers[rule].iter().filter(|&&other| seen.insert(other)));
        }
        seen.len()
    };
    let referred: BTreeSet<_> = refers.iter().flatten().copied().collect();
    let roots = (0..rules.list.len()).filter(|rule| *rule == 0 || !referred.contains(rule));
    roots.rev().max_by_key(|&root| reach(root)).unwrap_or(0)
}

struct Writer<'a> {
    rules: &'a Rules,
    patterns: &'a Patterns,
    notes: Notes,
    taken: BTreeSet<String>,
    /// The identifier of each rule.
    names: Vec<String>,
    /// The identifier and first use of each terminal that has no definition.
    opaque: BTreeMap<String, (String, Range<usize>)>,
    /// The rules that became tokens, and that some other rule needs.
    used: BTreeSet<usize>,
    out: Imported,
}

impl Writer<'_> {
    fn rule(&mut self, index: usize, is_start: bool) {
        let rule = &self.rules.list[index];
        let is_token = self.patterns.token(index).is_some();
        if is_token && !is_start {
            return;
        }
        let name = if is_token { self.identifier("start") } else { self.names[index].clone() };
        let visibility = if is_start { "pub " } else { "" };
        self.out.text += &format!("    {visibility}");
        self.traced(&rule.range, |writer| writer.out.text += &name);
        self.out.text += " ::= ";
        if is_token {
            self.item(&Expr { kind: Kind::Rule(index), range: rule.range.clone() });
        } else {
            let width = 4 + visibility.len() + name.chars().count() + 3;
            let is_short = rule.alternatives.iter().map(|a| a.range.len() + 5).sum::<usize>() < 60;
            let bar = if is_short { " | ".to_owned() } else { format!("\n{:width$}| ", "") };
            self.joined(&rule.alternatives, &bar);
        }
        self.out.text += ";\n";
    }

    fn tokens(&mut self) {
        if !self.used.is_empty() || !self.opaque.is_empty() {
            self.out.text += "\n";
        }
        for index in std::mem::take(&mut self.used) {
            let (rule, name) = (&self.rules.list[index], self.names[index].clone());
            let Some(pattern) = self.patterns.token(index) else { continue };
            self.notes.add("rules about characters became tokens", &rule.name);
            self.declare(&format!("token {name} = {};", raw(&pattern.solid)), &rule.range);
        }
        for (text, (name, range)) in std::mem::take(&mut self.opaque) {
            self.notes.add("not defined, so each became a token that matches its own name", &text);
            self.declare(&format!("token {name};"), &range);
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
            Kind::Literal(text) => writer.out.text += &format!("{text:?}"),
            Kind::Class(class) => writer.out.text += &raw(class),
            Kind::Rule(rule) => {
                writer.out.text += &writer.names[*rule];
                if let Some(pattern) = writer.patterns.token(*rule) {
                    writer.used.insert(*rule);
                    writer.out.text += if pattern.nullable { "?" } else { "" };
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
            Kind::Except(kept, _) => match writer.patterns.of_expr(expr) {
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

    fn suffixed(&mut self, mut inner: &Expr, mut suffix: char) {
        while let Kind::Sequence(items) = &inner.kind
            && let [only] = items.as_slice()
        {
            inner = only;
        }
        match inner.kind {
            // A token that stands for a nullable rule is optional already.
            Kind::Rule(rule) if self.patterns.token(rule).is_some_and(|p| p.nullable) => {
                self.used.insert(rule);
                self.out.text += &self.names[rule];
                suffix = if suffix == '?' { '?' } else { '*' };
            }
            Kind::Suffixed(..) | Kind::Except(..) => self.group(std::slice::from_ref(inner), ""),
            _ => self.item(inner),
        }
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
        while !is_free(&plain) || !self.taken.insert(plain.clone()) {
            plain.push('_');
        }
        plain
    }
}

fn raw(pattern: &str) -> String {
    // `#` is always escaped in a pattern, so `"#` cannot occur in it.
    let fence = if pattern.contains('"') { "#" } else { "" };
    format!("r{fence}\"{pattern}\"{fence}")
}
