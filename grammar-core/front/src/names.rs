//! Where rules, templates and tokens are defined and mentioned, for an editor.

use super::Source;
use super::syntax::{File, Mention, TokenDeclaration};
use grammar_base::ids::IdVec;
use grammar_base::model::{Code, Place};
use proc_macro2::Ident;

/// A name that is written as one word.
pub struct Name {
    pub word: Ident,
    /// `None` for a mention.
    pub definition: Option<Definition>,
}

pub struct Definition {
    pub docs: Vec<String>,
    /// The name in its rule's head or its declaration.
    pub place: Place,
    pub kind: Defined,
}

pub enum Defined {
    Token,
    Rule,
    Template { parameters: Vec<String>, ty: Option<Code> },
}

/// Sorts the `words` of `file` into definitions and mentions. A second definition is a mention.
pub(super) fn sort(file: &File, words: Vec<(Mention, Ident)>, source: &mut Source) {
    let mut definitions = IdVec::from_iter(file.atoms.iter().map(|_| None));
    for rule in &file.rules {
        let kind = rule.parameters.as_ref().map_or(Defined::Rule, |parameters| Defined::Template {
            parameters: parameters.iter().map(|it| file.atoms[it.atom].shown.clone()).collect(),
            ty: rule.ty.filter(|_| rule.declares.is_none()),
        });
        definitions[rule.name.atom].get_or_insert(Definition {
            docs: rule.docs.clone(),
            place: rule.name.place,
            kind,
        });
    }
    for TokenDeclaration { key, docs, .. } in file.declarations() {
        definitions[key.atom].get_or_insert(Definition {
            docs: docs.clone(),
            place: key.place,
            kind: Defined::Token,
        });
    }
    for (Mention { atom, place }, word) in words {
        let definition = definitions[atom].take_if(|it| it.place == place);
        source.names.push(Name { word, definition });
    }
}
