//! The names that rules use: which are needed, and which are wrong.

use super::{Meaning, Resolver, Soundness};
use crate::syntax::{Alternative, HeadState, Item, ItemKind, Mention, Rule};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::Text;

/// The name or string that `item` starts with, unless that is a parameter of `rule`.
fn mention(rule: &Rule, item: &Item) -> Option<Mention> {
    let mention = match item.kind {
        ItemKind::Atom(atom) => Mention { atom, place: item.place },
        ItemKind::Call(name, _) => name,
        _ => return None,
    };
    let Some(parameters) = &rule.parameters else { return Some(mention) };
    parameters.iter().all(|parameter| parameter.atom != mention.atom).then_some(mention)
}

impl Resolver<'_> {
    pub(super) fn find_first_uses(&mut self) {
        let rules = &self.file.rules;
        let mut pending: Vec<_> =
            rules.iter().rev().filter(|rule| rule.parameters.is_none()).collect();
        while let Some(rule) = pending.pop() {
            for alternative in &rule.alternatives {
                alternative.walk(&mut |item| {
                    if let Some(Mention { atom, place }) = mention(rule, item)
                        && self.first_uses[atom].is_none()
                    {
                        self.first_uses[atom] = Some(place);
                        if let Meaning::Template(index) = self.meanings[atom] {
                            pending.push(&rules[index]);
                        }
                    }
                });
            }
        }
    }

    pub(super) fn warn_of_unused_templates(&mut self) {
        for rule in self.file.rules.iter().filter(|rule| rule.parameters.is_some()) {
            let name = self.shown(rule.name.atom);
            if self.first_uses[rule.name.atom].is_none() && !name.starts_with('_') {
                let message = format!("the template `{name}` is never used");
                let warning = Diagnostic::warning("unused-template", rule.name.place, message);
                self.report(warning.help(format!("remove it, or call it `_{name}` to keep it")));
            }
        }
    }

    pub(super) fn check_uses(&mut self) {
        for rule in &self.file.rules {
            let sound = rule.alternatives.iter().map(|a| self.check_alternative(rule, a)).collect();
            self.sound.push(sound);
        }
    }

    fn check_alternative(&mut self, rule: &Rule, alternative: &Alternative) -> Soundness {
        if self.check_missing_arrow(rule, alternative) {
            return Soundness::Lost;
        }
        let is_read = !alternative.broken && rule.state == HeadState::Whole;
        let is_read = self.check_variant(rule, alternative) && is_read;
        let mut sound = true;
        self.check_prec(alternative);
        alternative.walk(&mut |item| match &item.kind {
            ItemKind::Group(inner) | ItemKind::Braces(inner) => {
                for a in inner {
                    self.check_prec(a);
                }
            }
            ItemKind::Atom(_) | ItemKind::Call(..) => sound &= self.check_use(rule, item),
            _ => {}
        });
        let has_code = alternative.action.is_some() || rule.declares.is_some();
        match (is_read, sound) {
            (true, true) => Soundness::Whole,
            (true, false) if has_code && rule.parameters.is_none() => Soundness::Partial,
            _ => Soundness::Lost,
        }
    }

    /// Whether `alternative` names no variant, or stands in a rule that declares an enum.
    fn check_variant(&mut self, rule: &Rule, alternative: &Alternative) -> bool {
        let Some(place) = alternative.variant else { return true };
        let is_enum = rule.declares.as_ref().is_some_and(|declared| declared.is_enum);
        if !is_enum && rule.state == HeadState::Whole {
            let error = Diagnostic::error("syntax", place, "an action is a block in braces")
                .help("write `=> { … }`, even around a single expression")
                .help("to declare a variant, give the rule the type `enum Name`");
            self.report(error);
        }
        is_enum
    }

    /// Whether all the names in `item` are known, and used as what they are.
    pub(super) fn is_understood(&self, item: &Item) -> bool {
        let mut is_understood = true;
        item.walk(&mut |item| {
            let (atom, given) = match &item.kind {
                ItemKind::Atom(atom) => (*atom, None),
                ItemKind::Call(name, arguments) => (name.atom, Some(arguments.len())),
                _ => return,
            };
            let head = self.definitions[atom].map(|index| &self.file.rules[index]);
            let wanted = head.and_then(|head| head.parameters.as_ref()).map(Vec::len);
            is_understood &= wanted == given
                && head.is_none_or(|head| head.state == HeadState::Whole)
                && !matches!(
                    self.meanings[atom],
                    Meaning::Undefined | Meaning::Broken | Meaning::Ambiguous(..)
                );
        });
        is_understood
    }

    /// Reports `a:x b:y { a + b }`, which reads as a repetition of the undefined `a+ b`.
    fn check_missing_arrow(&mut self, rule: &Rule, alternative: &Alternative) -> bool {
        let (None, Some(last @ Item { kind: ItemKind::Braces(_), binding: None, .. })) =
            (&alternative.action, alternative.items.last())
        else {
            return false;
        };
        let bindings: Vec<_> =
            alternative.items.iter().filter_map(|item| item.binding.as_ref()).collect();
        let mut uses_binding = false;
        last.walk(&mut |item| {
            uses_binding |= mention(rule, item).is_some_and(|name| {
                matches!(self.meanings[name.atom], Meaning::Undefined | Meaning::Broken)
                    && bindings.iter().any(|binding| binding.name == self.shown(name.atom))
            });
        });
        if uses_binding {
            let error = Diagnostic::error("syntax", last.place, "missing `=>` before this action");
            self.report(error.help("write `=> { … }`: on its own, `{ … }` is a repetition"));
        }
        uses_binding
    }

    fn check_prec(&mut self, alternative: &Alternative) {
        let Some(crate::syntax::Prec::Name(Mention { atom, place })) = alternative.prec else {
            return;
        };
        if self.levels[atom].is_none() && !self.file.unread.contains(&atom) {
            let name = self.shown(atom);
            let help =
                self.suggestion(atom, &|other| self.levels[other].is_some()).unwrap_or_else(|| {
                    format!("put it on a line such as `right {name};`: later lines bind tighter")
                });
            let message = format!("`{name}` is on no precedence line");
            self.report(Diagnostic::error("undefined-name", place, message).help(help));
        }
    }

    /// Whether the name or string of `item` is known, with its type, and used as what it is.
    fn check_use(&mut self, rule: &Rule, item: &Item) -> bool {
        let call = match &item.kind {
            ItemKind::Call(name, arguments) => Some((*name, arguments.len())),
            _ => None,
        };
        let Some(used) = mention(rule, item) else {
            return call.is_none_or(|(name, _)| self.report_not_a_template(name));
        };
        let definition = self.definitions[used.atom].map(|index| &self.file.rules[index]);
        if definition.is_some_and(|rule| rule.state != HeadState::Whole) {
            return false;
        }
        match (self.meanings[used.atom], call) {
            (Meaning::Template(index), _) => {
                self.check_arguments(index, item, call.map(|call| call.1))
            }
            (Meaning::Token(_) | Meaning::Rule(_) | Meaning::Empty, None) => true,
            (Meaning::Token(_) | Meaning::Rule(_) | Meaning::Empty, Some(_)) => {
                self.report_not_a_template(used)
            }
            (meaning, _) => {
                // A string in a template that nothing uses is no token, and no mistake.
                let is_idle = meaning == Meaning::Undefined
                    && self.file.atoms[used.atom].text.is_some()
                    && self.file.external.is_none();
                if !is_idle {
                    self.report_unknown(used);
                }
                false
            }
        }
    }

    fn report_not_a_template(&mut self, name: Mention) -> bool {
        let shown = self.shown(name.atom);
        let message = format!("`{shown}` is not a template, so it takes no arguments");
        let help = format!("write `{shown}` alone");
        self.report(Diagnostic::error("template-arguments", name.place, message).help(help));
        false
    }

    fn check_arguments(&mut self, template: usize, item: &Item, given: Option<usize>) -> bool {
        let template = &self.file.rules[template];
        let parameters = template.parameters.as_deref().unwrap_or_default();
        if given == Some(parameters.len()) {
            return true;
        }
        let name = self.shown(template.name.atom);
        let wanted = parameters.len();
        let plural = if wanted == 1 { "" } else { "s" };
        let given =
            given.filter(|&count| count > 0).map_or("none".to_owned(), |count| count.to_string());
        let message =
            format!("the template `{name}` takes {wanted} argument{plural}, but is given {given}");
        let names: Vec<_> = parameters.iter().map(|parameter| self.shown(parameter.atom)).collect();
        let line = self.source.on_line(template.name.place);
        let help = format!("it is defined{line} as `{name}!({})`", names.join(", "));
        self.report(Diagnostic::error("template-arguments", item.place, message).help(help));
        false
    }

    /// Reports a name or string that stands for no one thing, the first time it is met.
    pub(super) fn report_unknown(&mut self, Mention { atom, place }: Mention) {
        let shown = self.shown(atom);
        let text = &self.file.atoms[atom].text;
        let undefined = |message| Diagnostic::error("undefined-name", place, message);
        let error = match (self.meanings[atom], text) {
            (Meaning::Broken, _) => return,
            (Meaning::Undefined, None) if self.file.unread.contains(&atom) => {
                self.meanings[atom] = Meaning::Broken;
                return;
            }
            (Meaning::Ambiguous(first, second), _) => {
                let first = self.shown(first);
                let second = self.shown(second);
                let message = format!("`{shown}` could be the token `{first}` or `{second}`");
                Diagnostic::error("ambiguous-token", place, message)
                    .help("write the name of the one you mean")
            }
            (_, Some(Text::Pattern(_))) => Diagnostic::error(
                "needs-lexer",
                place,
                "a pattern cannot be used with `extern` tokens",
            )
            .help("match it in your lexer, and give it a name in the `extern` block"),
            (_, Some(Text::Literal(_))) => {
                undefined(format!("`{shown}` is not in the `extern` block"))
                    .help(format!("add an arm for it: `{shown} => …,`"))
            }
            (_, None) => {
                let is_defined = |other| {
                    self.file.atoms[other].text.is_none()
                        && !matches!(self.meanings[other], Meaning::Undefined | Meaning::Broken)
                };
                let help =
                    self.suggestion(atom, &is_defined).unwrap_or_else(|| self.how_to_define(shown));
                undefined(format!("there is no rule or token called `{shown}`")).help(help)
            }
        };
        self.meanings[atom] = Meaning::Broken;
        self.report(error);
    }

    fn how_to_define(&self, name: &str) -> String {
        let is_external = self.file.external.is_some();
        match name {
            "EOI" => "write `EOF`, or leave it out: a parser always reads to the end of its input".to_owned(),
            "SOI" => "leave it out: a parser always starts at the start of its input".to_owned(),
            "_" => "there is no alternative for all other input: whatever fits none is a syntax error, \
                and blanks between tokens are skipped"
                .to_owned(),
            "ANY" | "ASCII_DIGIT" | "ASCII_ALPHA" | "ASCII_ALPHANUMERIC" if !is_external => {
                "characters are matched by patterns, such as `r\"[0-9]+\"`".to_owned()
            }
            "empty" | "epsilon" => "to match nothing, write `()`".to_owned(),
            "NEWLINE" | "INDENT" | "DEDENT" if !is_external => {
                format!(
                    "`indent;` supplies it from the layout, or declare `token {name} = r\"…\";`"
                )
            }
            _ if name != name.to_uppercase() => {
                format!("define it with `{name} ::= …;`, or write `\"{name}\"` to match that word")
            }
            _ if is_external => format!("add an arm to the `extern` block: `{name} => …,`"),
            _ => format!("declare it with `token {name} = r\"…\";`"),
        }
    }
}
