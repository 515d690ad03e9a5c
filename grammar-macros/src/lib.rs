//! The `grammar!` macro.
#[proc_macro]
pub fn grammar_in(t: proc_macro::TokenStream) -> proc_macro::TokenStream {
    t
}
