//! Finds the `grammar!` calls in a Rust file.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What stands between the delimiters of each call, in the order of the file.
pub fn find(file: TokenStream) -> Vec<TokenStream> {
    let mut calls = Vec::new();
    let mut work = vec![file];
    while let Some(stream) = work.pop() {
        let trees: Vec<_> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let TokenTree::Group(group) = tree else { continue };
            match &trees[..index] {
                [.., TokenTree::Ident(name), bang] if name == "grammar" && is_mark(bang, '!') => {
                    calls.push((group.span().byte_range().start, group.stream()));
                }
                _ => work.push(group.stream()),
            }
        }
    }
    calls.sort_by_key(|(start, _)| *start);
    calls.into_iter().map(|(_, tokens)| tokens).collect()
}

pub fn is_mark(tree: &TokenTree, mark: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub fn is_braced(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}
