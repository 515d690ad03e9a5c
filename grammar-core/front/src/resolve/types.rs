//! The types that rules declare with `struct` and `enum`, and the alternatives that build them.

use super::Resolver;
use crate::syntax;
use grammar_base::diagnostic::{Diagnostic, has_errors};
use grammar_base::model::{
    Action, ActionForm, Alternative, DeclaredType, Grammar, ItemKind, RuleId, TypeId,
};

impl Resolver<'_> {
    /// The type that `head` declares, if it does.
    pub(super) fn declare_type(&mut self, head: &syntax::Rule) -> Option<TypeId> {
        let new = head.declares.as_ref().filter(|_| head.parameters.is_none())?;
        let types = &mut self.grammar.types;
        let Some(id) = types.ids().find(|&id| types[id].name == new.name) else {
            return Some(types.push(DeclaredType { docs: head.docs.clone(), ..new.clone() }));
        };
        let old = &mut types[id];
        old.derives.extend(&new.derives);
        if old.docs.is_empty() {
            old.docs.clone_from(&head.docs);
        }
        if old.is_enum != new.is_enum {
            let message = format!("`{}` is declared both as a struct and as an enum", new.name);
            let error = self.source.duplicate(old.place, new.place, message);
            self.report(error.help("give the two types different names"));
        }
        Some(id)
    }

    /// Lets an alternative of a struct's rule build that struct, unless it has one already.
    pub(super) fn build_struct(&self, rule: RuleId, alternative: &mut Alternative) {
        let Some(id) = self.grammar.rules[rule].declares else { return };
        let declared = &self.grammar.types[id];
        let counted: Vec<_> = alternative.items.iter().filter(|it| alternative.uses(it)).collect();
        let passes_on = matches!(counted[..], [only] if only.binding.is_none()
            && matches!(only.kind, ItemKind::Rule(inner) if self.grammar.rules[inner].declares == Some(id)));
        if alternative.action.is_none() && !declared.is_enum && !passes_on {
            let form = ActionForm::Struct;
            alternative.action = Some(Action { form, code: declared.word, span: None, text: None });
        }
    }

    pub(super) fn check_types(&mut self) {
        for id in self.grammar.types.ids() {
            let is_whole = !has_errors(self.diagnostics);
            let errors = mistakes(&self.grammar, self.source, id, is_whole);
            self.diagnostics.extend(errors);
        }
    }
}

/// The fields of `alternative` as a pattern would show them: `{ a, b }`, `(_, _)` or nothing.
fn shape(alternative: &Alternative) -> String {
    let fields = alternative.fields();
    let mut names: Vec<_> =
        fields.iter().filter_map(|item| Some(&*item.binding.as_ref()?.name)).collect();
    names.sort_unstable();
    match (names.len(), fields.len()) {
        (_, 0) => "no fields".to_owned(),
        (0, count) => format!("the fields `({})`", vec!["_"; count].join(", ")),
        _ => format!("the fields `{{ {} }}`", names.join(", ")),
    }
}

fn mistakes(
    grammar: &Grammar,
    source: &super::Source,
    id: TypeId,
    is_whole: bool,
) -> Vec<Diagnostic> {
    let declared = &grammar.types[id];
    let mut errors = Vec::new();
    let constructors = grammar.constructors(id);
    for (index, &(name, alternative)) in constructors.iter().enumerate() {
        let patterns = alternative
            .items
            .iter()
            .filter(|item| item.binding.as_ref().is_some_and(|it| it.name.is_empty()));
        for item in patterns {
            let error = Diagnostic::error(
                "declared-type",
                item.place,
                "a field has one name, so it cannot be bound with a pattern",
            );
            errors.push(
                error.help("bind the whole item, or give its parts a rule that declares a struct"),
            );
        }
        if let Some(&(_, first)) = constructors[..index].iter().find(|(other, _)| *other == name)
            && shape(first) != shape(alternative)
        {
            let message = format!("here `{name}` has {}", shape(alternative));
            let note =
                format!("the first `{name}`{} has {}", source.on_line(first.place), shape(first));
            let error = Diagnostic::error("declared-type", alternative.place, message).note(note);
            errors.push(error.help("give both the same fields, or build this one with an action"));
        }
    }
    if constructors.is_empty() && is_whole {
        let (missing, help) = if declared.is_enum {
            ("variants", "end an alternative with `=> Variant`")
        } else {
            (
                "fields",
                "leave the action off an alternative, so that its bindings become the fields",
            )
        };
        let message = format!("no alternative says which {missing} `{}` has", declared.name);
        errors.push(Diagnostic::error("declared-type", declared.place, message).help(help));
    }
    errors
}
