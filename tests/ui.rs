//! Every error and warning as a user sees it. `TRYBUILD=overwrite` rewrites the `.stderr` files, and
//! `cargo test --test ui -- ui trybuild=NAME` runs only the files whose path contains `NAME`.

#[test]
fn ui() {
    trybuild::TestCases::new().compile_fail("tests/ui/**/*.rs");
}
