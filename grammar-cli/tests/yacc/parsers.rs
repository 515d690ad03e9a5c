use crate::support::cfg::{Cfg, Item, Rule};
use crate::support::random::Sentences;
use crate::{import, real_grammar, run, scratch, workspace};
use fastrand::Rng;
use grammar_core::front;
use grammar_core::model::{Alternative, Grammar, ItemKind, TokenId};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const GRAMMARS: [&str; 3] = ["c11", "php", "postgres"];
const SENTENCES: usize = 1500;

/// Does what `driver.c` does, with the parser that its argument names.
const MAIN: &str = r#"
fn main() {
    let name = std::env::args().nth(1).unwrap();
    for line in std::io::stdin().lines().map(Result::unwrap) {
        match parse(&name, &line) {
            Ok(()) => println!("ok"),
            Err(error) => println!("{}", line[..error.span().start].split_whitespace().count()),
        }
    }
}
"#;

/// A grammar in plain BNF, without its `error` alternatives, and with a new first rule.
fn to_cfg(grammar: &Grammar) -> Cfg {
    let symbols = |alternative: &Alternative| {
        let symbols = alternative.items.iter().map(|item| match item.kind {
            ItemKind::Token(token) if token != TokenId::ERROR => Some(Item::Terminal(token.0 as _)),
            ItemKind::Rule(rule) => Some(Item::Rule(rule.0 as usize + 1)),
            _ => None,
        });
        symbols.collect::<Option<Vec<_>>>()
    };
    let start = Item::Rule(grammar.entries().next().unwrap().0 as usize + 1);
    let mut rules = vec![Rule { name: String::new(), alternatives: vec![vec![start]] }];
    rules.extend(grammar.rules.iter().map(|rule| Rule {
        name: rule.name.clone(),
        alternatives: rule.alternatives.iter().filter_map(symbols).collect(),
    }));
    let terminals = grammar.tokens.iter().map(|t| t.literal.as_ref().unwrap_or(&t.name).clone());
    Cfg { terminals: terminals.collect(), rules, levels: Vec::new() }
}

/// Sentences, each followed by two mutations. Precedence rules out some of the sentences too.
fn inputs(grammar: &Grammar) -> Vec<String> {
    let (cfg, mut rng, mut lines) = (to_cfg(grammar), Rng::with_seed(0), Vec::new());
    let sentences = Sentences::new(&cfg);
    while lines.len() < 3 * SENTENCES {
        let choices = rng.usize(5..150);
        let valid = sentences.valid(&mut rng, choices);
        if valid.len() > 2 {
            lines.push(cfg.text(&valid));
            lines.extend((0..2).map(|_| cfg.text(&sentences.mutate(&mut rng, &valid))));
        }
    }
    lines
}

/// Builds one program with all of the imported grammars, and returns them.
fn build_ours(project: &Path) -> Vec<Grammar> {
    let runtime = workspace().join("grammar-runtime");
    let manifest = format!(
        "[package]\nname = 'imported'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\ngrammar-runtime.path = {runtime:?}\n"
    );
    fs::create_dir_all(project.join("src")).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(workspace().join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let (mut modules, mut arms, mut grammars) = (String::new(), String::new(), Vec::new());
    for name in GRAMMARS {
        let (file, reading) =
            import(&fs::read_to_string(real_grammar(&format!("{name}.y"))).unwrap());
        fs::write(project.join(format!("src/{name}.rs")), file).unwrap();
        let start = &reading.grammar.rules[reading.grammar.entries().next().unwrap()].name;
        modules += &format!("pub mod {name};\n");
        arms += &format!("{name:?} => {name}::G::parse_{}(line),\n", front::snake_case(start));
        grammars.push(reading.grammar);
    }
    let main = format!(
        "#![deny(warnings)]\n{modules}{MAIN}\n\
         fn parse(name: &str, line: &str) -> Result<(), grammar_runtime::Error> {{\n\
         match name {{\n{arms}_ => unreachable!() }} }}\n"
    );
    fs::write(project.join("src/main.rs"), main).unwrap();
    let arguments = ["build", "--offline", "--target-dir", "target"];
    run(Command::new(env!("CARGO")).args(arguments).current_dir(project));
    grammars
}

fn build_bisons(project: &Path, name: &str) {
    fs::write(project.join("driver.c"), include_str!("driver.c")).unwrap();
    let (arguments, source) = (["--token-table", "-o", "parser.c"], format!("{name}.y"));
    run(Command::new("bison").args(arguments).arg(real_grammar(&source)).current_dir(project));
    run(Command::new("gcc").args(["driver.c", "-o", name]).current_dir(project));
}

#[test]
#[ignore = "needs ../shared, bison and gcc"]
fn imported_parsers_agree_with_bisons() {
    let project = scratch("imported");
    for (name, grammar) in GRAMMARS.into_iter().zip(build_ours(&project)) {
        build_bisons(&project, name);
        let (inputs, input_file) = (inputs(&grammar), project.join(format!("{name}.txt")));
        fs::write(&input_file, inputs.join("\n") + "\n").unwrap();
        let [ours, bisons] = ["target/debug/imported", name].map(|program| {
            run(Command::new(project.join(program))
                .arg(name)
                .stdin(File::open(&input_file).unwrap()))
        });
        assert_eq!([ours.lines().count(), bisons.lines().count()], [inputs.len(); 2], "{name}");
        for ((ours, bisons), input) in ours.lines().zip(bisons.lines()).zip(&inputs) {
            assert_eq!(ours, bisons, "{name}: {input}");
        }
        let accepted = bisons.lines().filter(|&line| line == "ok").count();
        println!("{name}: {accepted} of {} inputs accepted", inputs.len());
        assert!((SENTENCES / 2..2 * SENTENCES).contains(&accepted), "{name}: {accepted}");
    }
}
