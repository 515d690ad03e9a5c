//! Which names are types at the place that the parser has come to.

use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Type,
    /// A variable, function or constant. It hides a type of an outer scope.
    Object,
}

type Names<'a> = HashMap<&'a str, Kind>;

pub struct Declarator<'a> {
    pub name: &'a str,
    /// Those of the list nearest to the name, which a function's body sees.
    parameters: Option<Names<'a>>,
}

impl<'a> Declarator<'a> {
    pub fn new(name: &'a str) -> Self {
        Declarator { name, parameters: None }
    }

    pub fn with_parameters(self, parameters: Names<'a>) -> Self {
        Declarator { parameters: self.parameters.or(Some(parameters)), ..self }
    }
}

struct Scope<'a> {
    names: Names<'a>,
    has_braces: bool,
}

#[derive(Default)]
pub struct Scopes<'a> {
    file: Names<'a>,
    inner: Vec<Scope<'a>>,
    /// In `for (int T;;) if (a) b; T c;` the parser must see the second `T` to know that no `else`
    /// comes, and only then closes the loop's scope. But a name right after a statement always
    /// belongs to the braces around it, so scopes without braces are passed over there.
    is_after_statement: bool,
    /// Every name that was declared, in order, apart from tags, members and labels.
    pub declared: Vec<(&'a str, Kind)>,
}

impl<'a> Scopes<'a> {
    pub fn is_type(&self, name: &str) -> bool {
        let inner =
            self.inner.iter().rev().skip_while(|it| self.is_after_statement && !it.has_braces);
        let mut visible = inner.map(|scope| &scope.names).chain([&self.file]);
        visible.find_map(|names| names.get(name)) == Some(&Kind::Type)
    }

    pub fn declare(&mut self, name: &'a str, kind: Kind) {
        self.inner.last_mut().map_or(&mut self.file, |scope| &mut scope.names).insert(name, kind);
        self.declared.push((name, kind));
    }

    pub fn open(&mut self) {
        self.inner.push(Scope { names: Names::new(), has_braces: false });
        self.is_after_statement = false;
    }

    pub fn open_block(&mut self) {
        self.inner.push(Scope { names: Names::new(), has_braces: true });
    }

    pub fn open_function(&mut self, declarator: Declarator<'a>) {
        self.declare(declarator.name, Kind::Object);
        self.inner
            .push(Scope { names: declarator.parameters.unwrap_or_default(), has_braces: true });
    }

    pub fn close(&mut self) -> Names<'a> {
        self.inner.pop().map(|scope| scope.names).unwrap_or_default()
    }

    pub fn end_statement(&mut self) {
        self.is_after_statement = true;
    }
}
