use crate::support::cfg::Item;
use crate::support::random::{self, Shape};
use crate::{import, real_grammar, run, scratch};
use fastrand::Rng;
use grammar_core::model::{ConflictCounts, Grammar, LrClass};
use grammar_core::{analysis, lower, lr};
use std::collections::HashMap;
use std::fs;
use std::process::Command;

fn build(grammar: &Grammar, class: LrClass, canonical: bool) -> Result<lr::Table, lr::Refusal> {
    lr::build(grammar, &lower::for_lr(grammar).unwrap(), class, canonical)
}

#[test]
#[ignore = "needs ../shared"]
fn real_grammars_have_bisons_states_and_conflicts() {
    let expected = fs::read_to_string(real_grammar("expected.tsv")).unwrap();
    let rows: Vec<Vec<_>> = expected.lines().map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows.len(), 15);
    for row in &rows[1..] {
        let cells: HashMap<_, _> = rows[0].iter().copied().zip(row).collect();
        let (name, number) = (row[0], |column| cells[column].parse::<usize>().unwrap());
        let (_, reading) = import(&fs::read_to_string(real_grammar(&format!("{name}.y"))).unwrap());
        assert_eq!(analysis::analyze(&reading).diagnostics, [], "{name}");

        // Bison has one more state, after the end of the input.
        let lalr = build(&reading.grammar, LrClass::Lalr1, false).unwrap();
        assert_eq!(lalr.states.len() + 1, number("lr0_states"), "{name}");
        assert_eq!(lalr.reachable().len() + 1, number("lalr_states"), "{name}");
        let counts =
            |sr, rr| ConflictCounts { shift_reduce: number(sr), reduce_reduce: number(rr) };
        assert_eq!(lalr.counts, counts("lalr_sr", "lalr_rr"), "{name}");

        let lr1 = build(&reading.grammar, LrClass::Lr1, false).unwrap();
        let (ours, bisons) = (lr1.states.len() + 1, number("ielr_states"));
        println!("{name}: {ours} LR(1) states, where Bison's IELR has {bisons}");
        assert!(ours * 10 <= bisons * 11, "{name}");
        assert_eq!(lr1.counts, counts("ielr_sr", "ielr_rr"), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn canonical_lr1_of_postgres_is_refused() {
    let (_, reading) = import(&fs::read_to_string(real_grammar("postgres.y")).unwrap());
    assert_eq!(build(&reading.grammar, LrClass::Lr1, true).err(), Some(lr::Refusal::TooManyStates));
}

/// A grammar with precedence and mid-rule actions.
fn random_yacc(rng: &mut Rng) -> String {
    let mut cfg = random::grammar(rng, Shape { terminals: 3, alternatives: 4, ..Shape::BNF });
    random::add_precedence(rng, &mut cfg);
    let show = |item: &Item| cfg.show_item(item).replace('"', "'") + " ";
    let mut text = "%start r0\n".to_owned();
    for (keyword, terminals) in &cfg.levels {
        let members: String = terminals.iter().map(|&t| show(&Item::Terminal(t))).collect();
        text += &format!("%{keyword} {members}\n");
    }
    text += "%%\n";
    for rule in &cfg.rules {
        for items in &rule.alternatives {
            text += &format!("{}: ", rule.name);
            for item in items {
                text += if rng.u8(..12) == 0 { "{} " } else { "" };
                text += &show(item);
            }
            if let Some((_, terminals)) = rng.choice(&cfg.levels).filter(|_| rng.u8(..4) == 0) {
                text += &format!("%prec {}", show(&Item::Terminal(terminals[0])));
            }
            text += ";\n";
        }
    }
    text
}

/// The states and conflicts in Bison's report.
fn bison_counts(text: &str, lr_type: &str) -> (usize, ConflictCounts) {
    let directory = scratch("bison-counts");
    fs::write(directory.join("random.y"), text).unwrap();
    let arguments = ["-v", "-Wnone", &format!("-Dlr.type={lr_type}"), "random.y"];
    run(Command::new("bison").args(arguments).env("LC_ALL", "C").current_dir(&directory));
    let (mut states, mut counts) = (0, ConflictCounts::default());
    for line in fs::read_to_string(directory.join("random.output")).unwrap().lines() {
        let Some(rest) = line.strip_prefix("State ") else { continue };
        let words: Vec<_> = rest.split([' ', ',']).collect();
        states += usize::from(words.len() == 1);
        for pair in words.windows(2) {
            match pair[1] {
                "shift/reduce" => counts.shift_reduce += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => counts.reduce_reduce += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    (states, counts)
}

#[test]
#[ignore = "needs bison"]
fn random_grammars_have_bisons_states_and_conflicts() {
    for seed in 0..100 {
        let (text, canonical) = (random_yacc(&mut Rng::with_seed(seed)), seed % 3 == 0);
        let (lr_type, class) =
            if canonical { ("canonical-lr", LrClass::Lr1) } else { ("lalr", LrClass::Lalr1) };
        let (_, reading) = import(&format!("%define lr.type {lr_type}\n{text}"));
        assert_eq!(analysis::analyze(&reading).diagnostics, [], "{text}");
        let table = build(&reading.grammar, class, canonical).unwrap();
        let ours = (table.reachable().len() + 1, table.counts);
        assert_eq!(ours, bison_counts(&text, lr_type), "{lr_type}:\n{text}");
    }
}
