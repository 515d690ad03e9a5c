//! Properties of the expansion as a whole.

use crate::expand::expand;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use std::path::Path;

/// The text of each `grammar!` call in the examples.
fn examples() -> Vec<TokenStream> {
    let files = ["json", "calc", "template", "outline", "logos", "lua/grammar", "toml/grammar"];
    let read = |file| {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../examples/{file}.rs"));
        let tokens: Vec<_> = std::fs::read_to_string(path)
            .unwrap()
            .parse::<TokenStream>()
            .unwrap()
            .into_iter()
            .collect();
        let call = tokens.windows(3).find_map(|window| match window {
            [name, bang, TokenTree::Group(body)] if format!("{name}{bang}") == "grammar!" => {
                Some(body.stream())
            }
            _ => None,
        });
        call.unwrap()
    };
    files.map(read).into()
}

fn expanded(tokens: TokenStream) -> TokenStream {
    expand(quote!(runtime), tokens)
}

/// `tokens` cut short before each token, and with each token left out, inside brackets too.
fn damaged(tokens: &TokenStream) -> Vec<(TokenStream, TokenStream)> {
    let (tokens, mut all): (Vec<_>, _) = (tokens.clone().into_iter().collect(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        let after = &tokens[index + 1..];
        all.push((quote!(#(#before)*), quote!(#(#before)* #(#after)*)));
        // Actions are opaque to the macro.
        let is_action = before.last().is_some_and(|last| last.to_string() == ">");
        if let TokenTree::Group(group) = token
            && !is_action
        {
            for (cut, holed) in damaged(&group.stream()) {
                let [cut, holed] = [cut, holed].map(|inner| Group::new(group.delimiter(), inner));
                all.push((quote!(#(#before)* #cut), quote!(#(#before)* #holed #(#after)*)));
            }
        }
    }
    all
}

fn survives_damage(example: &TokenStream) {
    for tokens in damaged(example).into_iter().flat_map(|(cut, holed)| [cut, holed]) {
        assert!(!expanded(tokens.clone()).is_empty(), "{tokens}");
    }
}

#[test]
fn small_examples_expand_when_damaged() {
    examples()[..5].iter().for_each(survives_damage);
}

#[test]
#[ignore = "slow: thousands of conflicting grammars to explain"]
fn large_examples_expand_when_damaged() {
    std::thread::scope(|scope| {
        for index in 5..7 {
            scope.spawn(move || survives_damage(&examples()[index]));
        }
    });
}

#[test]
fn the_same_grammar_expands_to_the_same_safe_code() {
    for example in examples() {
        let code = expanded(example.clone()).to_string();
        assert_eq!(code, expanded(example).to_string());
        assert!(!code.contains("unsafe") && !code.contains("compile_error"));
    }
}

#[test]
fn entries_share_one_automaton_and_each_action_stands_once() {
    for class in [quote!(LL), quote!(LALR)] {
        let code = expanded(quote! {
            grammar G: #class(1);
            #[recover] pub a -> u8 ::= "a"? b:b "c"? => { in_the_action(b) };
            pub b -> u8 ::= "(" a ")" | "b" => { 0 };
        });
        let code = code.to_string();
        assert_eq!(
            (code.matches("in_the_action").count(), code.matches("static __TABLES").count()),
            (1, 1)
        );
    }
}

#[test]
fn functions_are_documented_with_their_rules() {
    let code = expanded(quote! {
        grammar G;
        /// A list of names.
        pub names ::= r"[a-z]+" ** ",";
    });
    let code = code.to_string();
    assert!(
        code.contains("A list of names.") && code.contains(r#"names ::= r\"[a-z]+\" ** \",\";"#),
        "{code}"
    );
}

/// The tests of the back ends count on this, to reach the LR tables with small grammars.
#[test]
fn a_long_rule_puts_an_lr_parser_on_its_tables() {
    let uses_tables = |length| {
        let symbols = std::iter::repeat_n(quote!(nothing), length);
        let code = expanded(quote!(grammar G: LALR(1); pub s ::= #(#symbols)*; nothing ::= ();));
        code.to_string().contains("parse_lr")
    };
    assert_eq!([2, 2_048].map(uses_tables), [false, true]);
}
