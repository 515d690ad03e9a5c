//! Turns the pages of the manual into modules of the runtime's API documentation.
//!
//! The pages link to each other as files, which is how a repository shows them. Here
//! `[guards](tokens.md#guards)` becomes `[guards](crate::manual::tokens#guards)`, which rustdoc checks. A
//! link to any other file of the repository keeps only its text.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// A module for each name in `pages`, from the file of that name in the calling crate's `docs` folder.
pub fn modules(pages: TokenStream) -> TokenStream {
    let folder = std::env::var("CARGO_MANIFEST_DIR").unwrap_or_default();
    let mut modules = TokenStream::new();
    for page in pages {
        let module = format_ident!("{page}");
        let path = format!("{folder}/docs/{}.md", page.to_string().replace('_', "-"));
        // The folder is a symbolic link, which a checkout on Windows may lack.
        modules.extend(match std::fs::read_to_string(&path) {
            Ok(text) => {
                let text = with_rustdoc_links(&text);
                // Including the file tells Cargo to build the documentation again when it changes.
                quote!(#[doc = #text] pub mod #module { const _: &str = include_str!(#path); })
            }
            Err(_) => quote!(#[doc = "This page is in the repository's `docs` folder."] pub mod #module {}),
        });
    }
    modules
}

fn with_rustdoc_links(page: &str) -> String {
    let mut converted = String::new();
    let mut rest = page;
    while let Some((before, after)) = rest.split_once("](") {
        let target = after.split(')').next().unwrap_or_default();
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        if file.starts_with("../") || file.ends_with(".png") {
            let (outside, text) = before.rsplit_once('[').unwrap_or((before, ""));
            converted += outside.trim_end_matches('!');
            converted += text;
            rest = &after[target.len() + 1..];
        } else if let Some(name) = file.strip_suffix(".md") {
            converted += &format!("{before}](crate::manual::{}{anchor}", name.replace('-', "_"));
            rest = &after[target.len()..];
        } else {
            converted += &format!("{before}](");
            rest = after;
        }
    }
    converted + rest
}

#[test]
fn links_lead_to_modules_and_patterns_stay() {
    let page =
        "[a](other-tools.md#b), [`c`](../examples/c.rs), [d](#e), ![f](f.png), r\"[0-9](_?x)\"";
    let converted = "[a](crate::manual::other_tools#b), `c`, [d](#e), f, r\"[0-9](_?x)\"";
    assert_eq!(with_rustdoc_links(page), converted);
}
