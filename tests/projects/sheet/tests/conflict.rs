//! A conflict between the rules of two crates.

#[test]
fn is_underlined_where_the_text_stands() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
