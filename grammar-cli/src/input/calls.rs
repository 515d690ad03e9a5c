//! Finds the `grammar!` calls in a Rust file.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub struct Call {
    /// What stands between its delimiters.
    pub tokens: TokenStream,
    /// The inline modules around it, outermost first.
    pub modules: Vec<String>,
}

/// The calls in the order of the file.
pub fn find(file: TokenStream) -> Vec<Call> {
    let mut calls = Vec::new();
    let mut work = vec![(file, Vec::new())];
    while let Some((stream, modules)) = work.pop() {
        let trees: Vec<_> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let TokenTree::Group(group) = tree else { continue };
            let (tokens, mut modules) = (group.stream(), modules.clone());
            match &trees[..index] {
                [.., TokenTree::Ident(name), bang] if name == "grammar" && is_mark(bang, '!') => {
                    calls.push((group.span().byte_range().start, Call { tokens, modules }));
                    continue;
                }
                [.., TokenTree::Ident(keyword), name] if keyword == "mod" => {
                    modules.push(name.to_string())
                }
                _ => {}
            }
            work.push((tokens, modules));
        }
    }
    calls.sort_by_key(|(start, _)| *start);
    calls.into_iter().map(|(_, call)| call).collect()
}

pub fn is_mark(tree: &TokenTree, mark: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub fn is_braced(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}
