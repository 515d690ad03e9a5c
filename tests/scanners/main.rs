//! Compiles random lexers, and compares their generated scanners with the runtime's lexer, which
//! reads tables. `GRAMMAR_SEED` picks other lexers.

mod lexers;

use std::fmt::Write;
use std::path::Path;

#[test]
fn generated_scanners_agree_with_the_tables() {
    let seed = std::env::var("GRAMMAR_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let (mut grammars, mut list) = (String::new(), String::new());
    for (index, subject) in lexers::subjects(seed).iter().enumerate() {
        let class = ["LL(1)", "LALR(1)"][index % 2];
        for (name, header) in [("G", "grammar"), ("T", "#[table] grammar")] {
            let class = if name == "G" { class } else { "LL(1)" };
            let notation = subject.notation(&format!("{header} {name}{index}: {class};"));
            writeln!(grammars, "grammar_runtime::grammar! {{ {notation} }}").unwrap();
        }
        let is_bytes = subject.attributes.contains("bytes");
        let convert = if is_bytes { "str::as_bytes" } else { "std::convert::identity" };
        writeln!(list, "contestant!(G{index}, T{index}, {convert}),").unwrap();
    }
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let modules = ["lexer/support", "scanners/lexers", "scanners/compare"].map(|path| {
        let name = path.rsplit('/').next().unwrap();
        format!("#[macro_use] #[path = {:?}] mod {name};\n", tests.join(format!("{path}.rs")))
    });
    let program = format!(
        "#![allow(deprecated, dead_code)]\n{}{grammars}fn main() {{ compare::run({seed}, &[\n{list}]); }}\n",
        modules.concat()
    );
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scanners.rs");
    std::fs::write(&path, program).unwrap();
    trybuild::TestCases::new().pass(path);
}
