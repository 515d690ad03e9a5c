//! Lifetimes in the types of values. rustc would report a wrong one once for each generated function,
//! and advise declaring it in code that the user cannot see.

use super::Parser;
use crate::cursor::{self, Lexeme};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::model::Code;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

impl Parser<'_> {
    /// The type `written`, with `'input` for each lifetime that is undeclared or left out.
    pub(super) fn value_type(&mut self, written: &[Lexeme]) -> Code {
        let ty = cursor::stream(written);
        let mut is_changed = false;
        let mended = self.mend_lifetimes(ty.clone(), &mut is_changed, 0);
        self.source.codes.push(if is_changed { mended } else { ty })
    }

    fn mend_lifetimes(
        &mut self,
        ty: TokenStream,
        is_changed: &mut bool,
        depth: usize,
    ) -> TokenStream {
        let trees: Vec<_> = ty.clone().into_iter().collect();
        // A function's type and a macro have lifetimes of their own, and a length has none.
        let is_own_scope = |tree: &TokenTree| {
            matches!(
                tree.to_string().as_str(),
                "for" | "fn" | "Fn" | "FnMut" | "FnOnce" | "!" | ";"
            )
        };
        if depth > grammar_base::limits::TYPE_NESTING
            || trees.iter().any(|it| !matches!(it, TokenTree::Group(_)) && is_own_scope(it))
        {
            return ty;
        }
        let is_sign = |index: Option<usize>, sign| matches!(index.and_then(|it| trees.get(it)), Some(TokenTree::Punct(it)) if it.as_char() == sign);
        let mut mended = Vec::new();
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                    let mut inner = Group::new(
                        group.delimiter(),
                        self.mend_lifetimes(group.stream(), is_changed, depth + 1),
                    );
                    inner.set_span(group.span());
                    mended.push(inner.into());
                }
                TokenTree::Ident(name)
                    if is_sign(index.checked_sub(1), '\'') && !self.is_lifetime(name) =>
                {
                    self.report_lifetime(
                        format!("there is no lifetime called `'{name}`"),
                        name.span(),
                    );
                    mended.push(Ident::new("input", name.span()).into());
                    *is_changed = true;
                }
                _ if is_sign(Some(index), '&') && !starts_with_lifetime(trees.get(index + 1)) => {
                    self.report_lifetime("this reference needs a lifetime".to_owned(), tree.span());
                    let lifetime = [
                        Punct::new('\'', Spacing::Joint).into(),
                        Ident::new("input", tree.span()).into(),
                    ];
                    mended.extend([tree.clone()].into_iter().chain(lifetime));
                    *is_changed = true;
                }
                _ => mended.push(tree.clone()),
            }
        }
        mended.into_iter().collect()
    }

    fn is_lifetime(&self, name: &Ident) -> bool {
        let mut declared = self.source.header.iter().flat_map(|header| header.generics.lifetimes());
        name == "input" || name == "static" || declared.any(|it| it.lifetime.ident == *name)
    }

    fn report_lifetime(&mut self, message: String, span: Span) {
        if !self.wrong_lifetimes.contains(&message) {
            let error = Diagnostic::error("undefined-name", self.place(span), &message);
            self.report(
                error.help("the lifetime of the text is called `'input`, as in `&'input str`"),
            );
            self.wrong_lifetimes.push(message);
        }
    }
}

/// A `macro_rules!` fragment could be a lifetime too.
fn starts_with_lifetime(next: Option<&TokenTree>) -> bool {
    match next {
        Some(TokenTree::Punct(sign)) => sign.as_char() == '\'',
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            starts_with_lifetime(group.stream().into_iter().next().as_ref())
        }
        _ => false,
    }
}
