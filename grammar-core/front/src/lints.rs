//! `#[allow(…)]` and the other lint attributes, on the header and on rules.

use grammar_base::diagnostic::{Diagnostic, Severity};
use grammar_base::model::Place;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use std::ops::Range;

pub const LEVELS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

/// One attribute.
#[derive(Clone)]
pub struct Lint {
    /// Generated code repeats an attribute on several items, and not all of those could fulfil an
    /// expectation. So this is `allow` for `expect`.
    pub level: Ident,
    /// The parentheses with the names of the lints.
    pub list: Group,
}

impl Lint {
    pub fn allows(&self) -> bool {
        self.level == "allow"
    }

    /// What stands in the attribute's brackets.
    pub fn tokens(&self) -> TokenStream {
        [TokenTree::from(self.level.clone()), self.list.clone().into()].into_iter().collect()
    }

    /// All of our warnings are `deprecated` to rustc. Those about unused things have rustc's names too.
    fn covers(&self, warning: &Diagnostic) -> bool {
        self.list.stream().into_iter().any(|name| match name.to_string().as_str() {
            "deprecated" | "warnings" => true,
            "unused" | "dead_code" => warning.code.starts_with("unused-"),
            _ => false,
        })
    }
}

#[derive(Default)]
pub struct Lints {
    pub header: Vec<Lint>,
    /// The attributes on rules, each with the range of places that its rule covers.
    pub(super) rules: Vec<(Range<Place>, Lint)>,
    /// The places that came with each `use`. A grammar need not use all that it imports.
    pub(super) imported: Vec<Range<Place>>,
}

impl Lints {
    /// The attributes that apply at `place`. A later one overrides an earlier one.
    pub fn at(&self, place: Place) -> Vec<&Lint> {
        let of_rule = self.rules.iter().filter(|(places, _)| places.contains(&place));
        self.header.iter().chain(of_rule.map(|(_, lint)| lint)).collect()
    }

    pub(super) fn is_imported(&self, place: Place) -> bool {
        self.imported.iter().any(|places| places.contains(&place))
    }

    /// Removes the warnings that are allowed, and makes errors of those that are denied.
    pub fn apply(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|found| {
            if found.code.starts_with("unused-") && self.is_imported(found.place) {
                return false;
            }
            let last = self.at(found.place).into_iter().rfind(|lint| lint.covers(found));
            let (Severity::Warning, Some(lint)) = (found.severity, last) else { return true };
            if lint.level == "deny" || lint.level == "forbid" {
                found.severity = Severity::Error;
            }
            !lint.allows()
        });
    }
}
