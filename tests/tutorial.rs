//! The tutorial shows what its programs really print. The doctests compile each program as it stands.

use std::fmt::Write;
use std::path::Path;

const TUTORIAL: &str = include_str!("../docs/tutorial.md");

/// Each program in a block that opens with `fence`, and the text in the block after it.
fn programs(fence: &str) -> Vec<(&'static str, &'static str)> {
    let blocks: Vec<_> = TUTORIAL.split("```").skip(1).step_by(2).collect();
    let pairs = blocks.windows(2).filter_map(|pair| {
        let program = pair[0].strip_prefix(fence)?;
        Some((program, pair[1].strip_prefix("text\n").expect("the output follows a program")))
    });
    pairs.collect()
}

/// These shadow the standard macros, so that the output can be compared.
const CAPTURE: &str = r#"
static PRINTED: std::sync::Mutex<String> = std::sync::Mutex::new(String::new());
macro_rules! print { ($($it:tt)*) => { crate::PRINTED.lock().unwrap().push_str(&format!($($it)*)) } }
macro_rules! println { ($($it:tt)*) => { print!("{}\n", format!($($it)*)) } }
"#;

#[test]
fn the_programs_print_what_is_shown() {
    let programs = programs("rust\n");
    assert_eq!(programs.len(), 5);
    let mut modules = String::from(CAPTURE);
    let mut checks = String::new();
    for (step, (program, output)) in programs.iter().enumerate() {
        writeln!(modules, "mod step{step} {{ {program} pub fn run() {{ main() }} }}").unwrap();
        let printed = "std::mem::take(&mut *PRINTED.lock().unwrap())";
        writeln!(checks, "step{step}::run(); assert_eq!({printed}, {output:?});").unwrap();
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial.rs");
    std::fs::write(&path, format!("#![deny(warnings)]{modules} fn main() {{ {checks} }}")).unwrap();
    trybuild::TestCases::new().pass(path);
}

#[test]
fn the_conflict_is_the_one_that_rustc_shows() {
    let [(program, error)] = programs("rust,compile_fail\n")[..] else { panic!("one must fail") };
    assert_eq!(program, include_str!("ui/conflicts/tutorial.rs"));
    let snapshot = include_str!("ui/conflicts/tutorial.stderr");
    assert_eq!(error, snapshot.replace("tests/ui/conflicts/tutorial.rs", "src/main.rs"));
}
