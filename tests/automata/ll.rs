use crate::naive_ll::{self, NaiveLl};
use crate::support::earley::Recogniser;
use crate::support::random::{self, Sentences, Shape};
use crate::support::textbook;
use crate::{for_ll, read, seeds};
use fastrand::Rng;
use grammar_core::bnf::{Bnf, ProductionId, Symbol};
use grammar_core::ll::{self, Decision, Refusal, Table};
use grammar_core::lower;
use grammar_core::model::TokenId;

fn accepts(bnf: &Bnf, k: u8) -> bool {
    ll::build(bnf, k).is_ok_and(|table| table.conflicts.is_empty())
}

/// The production that `decision` picks, and how many of `tokens` it looks at.
fn choose(decision: &Decision, tokens: &[TokenId]) -> Option<(ProductionId, usize)> {
    match decision {
        Decision::Choose(production) => Some((*production, 0)),
        Decision::Look(branches) => {
            let (_, branch) = branches.iter().find(|(on, _)| on.contains(tokens[0]))?;
            choose(branch, &tokens[1..]).map(|(production, depth)| (production, depth + 1))
        }
    }
}

fn depth(decision: &Decision) -> usize {
    let Decision::Look(branches) = decision else { return 0 };
    1 + branches.iter().map(|(_, branch)| depth(branch)).max().unwrap_or(0)
}

/// `input` ends with the end of the input.
fn parses(table: &Table, mut input: &[TokenId]) -> bool {
    let mut stack = table.bnf.productions[table.bnf.starts[0]].rhs.clone();
    while let Some(symbol) = stack.pop() {
        match symbol {
            Symbol::Token(token) if token == input[0] => input = &input[1..],
            Symbol::Token(_) => return false,
            Symbol::Nonterminal(inner) => {
                let Some((chosen, _)) = choose(&table.decisions[inner], input) else {
                    return false;
                };
                stack.extend(table.bnf.productions[chosen].rhs.iter().rev());
            }
        }
    }
    input == [TokenId::END]
}

#[test]
fn textbook_least_k() {
    for row in textbook::all() {
        let bnf = for_ll(&row.cfg.body());
        assert_eq!((1..=4).find(|&k| accepts(&bnf, k)), row.ll, "{}", row.name);
        let strong = (1..=4).find(|&k| ll::is_strong(&bnf, k) == Ok(true));
        assert_eq!(strong, row.strong_ll, "{}", row.name);
    }
}

/// Checks the verdict and the conflicts, or else every decision on every lookahead.
fn compare(bnf: &Bnf, k: u8, table: &Table, case: &str) {
    let naive = NaiveLl::new(bnf, k);
    let expected = naive.conflicts();
    let pairs: Vec<_> = table.conflicts.iter().map(|conflict| &conflict.productions).collect();
    assert_eq!(pairs, Vec::from_iter(expected.keys()), "{case}");
    for (conflict, shared) in table.conflicts.iter().zip(expected.values()) {
        assert!(shared.contains(&conflict.lookahead), "{case}");
        assert_eq!(conflict.tokens, shared.iter().map(|tokens| tokens[0]).collect(), "{case}");
    }
    assert_eq!(ll::is_strong(bnf, k), Ok(naive.is_strong()), "{case}");
    if !expected.is_empty() {
        return;
    }
    assert_eq!(table.bnf.productions.len() == bnf.productions.len(), naive.is_strong(), "{case}");
    let copied = NaiveLl::new(&table.bnf, k);
    for (nonterminal, follow) in &copied.contexts {
        for &production in &table.bnf.nonterminals[*nonterminal].productions {
            for lookahead in copied.lookaheads(production, follow) {
                let chosen = choose(&table.decisions[*nonterminal], &lookahead);
                assert_eq!(chosen.map(|(chosen, _)| chosen), Some(production), "{case}");
            }
        }
    }
}

#[test]
fn verdicts_follow_the_definition() {
    let mut accepted = [0; 3];
    for mut rng in seeds(700) {
        let body = random::grammar(&mut rng, Shape { terminals: 3, ..Shape::BNF }).body();
        let bnf = for_ll(&body);
        for k in 1..=3 {
            let Ok(table) = ll::build(&bnf, k) else { break };
            compare(&bnf, k, &table, &format!("LL({k}):\n{body}"));
            accepted[usize::from(k) - 1] += usize::from(table.conflicts.is_empty());
        }
    }
    assert!(accepted[0] > 20 && accepted[2] > accepted[0] + 20, "too few cases: {accepted:?}");
}

/// Rules with short alternatives, used between random tokens, so that the caller often matters.
fn grammar_with_contexts(rng: &mut Rng) -> String {
    let tokens = |rng: &mut Rng, most: usize| -> String {
        (0..rng.usize(..=most)).map(|_| format!("{} ", rng.char('a'..='b'))).collect()
    };
    let mut sequence = |template: &str| {
        let part = |word| if word == "_" { tokens(rng, 2) } else { format!("{word} ") };
        let text: String = template.split(' ').map(part).collect();
        if text.is_empty() { "ε".to_owned() } else { text.trim().to_owned() }
    };
    let [s1, s2, s3, a1, a2, b1, b2] =
        ["x A _ _", "y A _", "z B _", "B _", "w A _", "_", "_"].map(&mut sequence);
    format!("S = {s1} | {s2} | {s3} ; A = {a1} | {a2} ; B = {b1} | {b2}")
}

#[test]
fn copies_tell_callers_apart_and_keep_the_language() {
    let mut with_copies = 0;
    for mut rng in seeds(600) {
        let cfg = textbook::parse(&grammar_with_contexts(&mut rng));
        let grammar = read(&cfg.body());
        let bnf = lower::for_ll(&grammar).unwrap();
        let k = (1..4).find(|&k| accepts(&bnf, k)).unwrap_or(4);
        let (table, case) = (ll::build(&bnf, k).unwrap(), format!("LL({k}):\n{}", cfg.body()));
        compare(&bnf, k, &table, &case);
        if table.bnf.productions.len() == bnf.productions.len() {
            continue;
        }
        with_copies += 1;
        let (sentences, recogniser) = (Sentences::new(&cfg), Recogniser::new(&cfg));
        for _ in 0..20 {
            let valid = sentences.valid(&mut rng, 6);
            for sentence in [sentences.mutate(&mut rng, &valid), valid] {
                let tokens = sentence.iter().map(|&t| crate::literal(&grammar, &cfg.terminals[t]));
                let input: Vec<_> = tokens.chain([TokenId::END]).collect();
                assert_eq!(
                    parses(&table, &input),
                    recogniser.recognise(&sentence).is_ok(),
                    "{case}"
                );
            }
        }
    }
    assert!(with_copies > 30, "too few cases: {with_copies}");
}

#[test]
fn not_before_is_honoured_at_every_depth() {
    let mut settled = 0;
    for mut rng in seeds(300) {
        let body = match rng.bool() {
            true => random::grammar(&mut rng, Shape { terminals: 3, ..Shape::BNF }).body(),
            false => textbook::parse(&grammar_with_contexts(&mut rng)).body(),
        };
        let (mut bnf, k) = (for_ll(&body), rng.u8(1..=3));
        let Ok(before) = ll::build(&bnf, k) else { continue };
        let token_count = bnf.token_count as u32;
        for production in bnf.productions.iter_mut() {
            if production.alternative.is_some() && (production.rhs.is_empty() || rng.u8(..4) == 0) {
                production.not_before.insert(TokenId(rng.u32(2..token_count)));
            }
        }
        let table = ll::build(&bnf, k).unwrap();
        let banned: Vec<_> = bnf.productions.iter().map(|p| &p.not_before).collect();
        compare(&bnf, k, &table, &format!("LL({k}), not before {banned:?}:\n{body}"));
        settled += usize::from(table.conflicts.len() < before.conflicts.len());
    }
    assert!(settled > 10, "too few cases: {settled}");
}

#[test]
fn left_recursion_comes_with_shortest_cycles() {
    for mut rng in seeds(400) {
        let body = random::grammar(&mut rng, Shape { rules: 6, ..Shape::BNF }).body();
        let bnf = for_ll(&body);
        let lengths = naive_ll::left_cycle_lengths(&bnf);
        let cycles = match ll::build(&bnf, 1) {
            Err(Refusal::LeftRecursion(cycles)) => cycles,
            _ => Vec::new(),
        };
        let shortest = cycles.iter().map(Vec::len).min();
        assert_eq!(shortest, lengths.iter().flatten().copied().min(), "{body}");
        for cycle in &cycles {
            assert_eq!(lengths[bnf.productions[cycle[0]].lhs], Some(cycle.len()), "{body}");
            for (index, &production) in cycle.iter().enumerate() {
                let next = bnf.productions[cycle[(index + 1) % cycle.len()]].lhs;
                assert!(naive_ll::left_corners(&bnf, production).contains(&next), "{body}");
            }
        }
    }
}

#[test]
fn each_left_recursive_group_has_one_cycle() {
    let cfg = textbook::parse("S = A C ; A = B x | y ; B = A z | E B w ; C = C c | c ; E = e | ε");
    let bnf = for_ll(&cfg.body());
    let Err(Refusal::LeftRecursion(cycles)) = ll::build(&bnf, 1) else { panic!("accepted") };
    let name = |&p: &ProductionId| bnf.nonterminals[bnf.productions[p].lhs].name.as_str();
    let names: Vec<Vec<_>> = cycles.iter().map(|cycle| cycle.iter().map(name).collect()).collect();
    assert_eq!(names, [["B"], ["C"]]);
}

#[test]
fn only_what_needs_its_caller_is_copied() {
    let cfg = textbook::parse("S = A a b D | c A b c D ; A = a | b | ε ; D = d | e D");
    let bnf = for_ll(&cfg.body());
    let table = ll::build(&bnf, 2).unwrap();
    let copies = &(*table.bnf.nonterminals)[bnf.nonterminals.len()..];
    assert_eq!(Vec::from_iter(copies.iter().map(|copy| copy.name.as_str())), ["A"]);
}

/// Any of 40 tokens.
fn any_token() -> String {
    Vec::from_iter((0..40).map(|n| format!("\"t{n}\""))).join(" | ")
}

#[test]
fn cost_follows_the_lookahead_that_is_needed() {
    // FIRST_8 of `any*` alone has 40^8 strings.
    let rules = format!("any ::= {};", any_token());
    let shallow = for_ll(&format!(r#"s ::= "k" "=" any* | "k" "(" any*; {rules}"#));
    let table = ll::build(&shallow, 8).unwrap();
    assert!(table.conflicts.is_empty());
    assert_eq!(table.decisions.iter().map(depth).max(), Some(2));

    let seven = "any ".repeat(7);
    let deep = for_ll(&format!(r#"s ::= {seven} "x" | {seven} "y"; {rules}"#));
    assert!(accepts(&deep, 8) && !accepts(&deep, 7));

    let never = for_ll(&format!(r#"s ::= any* "x" | any* "y"; {rules}"#));
    assert!(ll::build(&never, 8).unwrap().conflicts.iter().any(|c| c.tokens.len() == 40));
}

#[test]
fn levels_that_start_alike_do_not_multiply() {
    let level = |n| format!("e{n} ::= e{0} \"op{n}\" e{n} | e{0};", n + 1);
    let levels: String = (0..40).map(level).collect();
    let table = ll::build(&for_ll(&format!(r#"{levels} e40 ::= "x" | "(" e0 ")";"#)), 3).unwrap();
    assert_eq!(table.conflicts.len(), 40);
}

#[test]
fn a_decision_that_outgrows_the_limit_is_refused() {
    // The eighth token decides, but each of the first seven must be closed by its own later on.
    let level = |depth| {
        let inner = if depth == 6 { "end".to_owned() } else { format!("n{}", depth + 1) };
        let choices = (0..12).map(|n| format!("\"t{n}\" {inner} \"u{n}\""));
        format!("n{depth} ::= {};", Vec::from_iter(choices).join(" | "))
    };
    let nest: String = (0..7).map(level).collect();
    let twin = nest.replace("end", "\"y\"").replace('n', "m");
    let bnf = for_ll(&format!("s ::= n0 | m0; {} {twin}", nest.replace("end", "\"x\"")));
    let Err(Refusal::TooLarge { nonterminal }) = ll::build(&bnf, 8) else { panic!("not refused") };
    assert_eq!(bnf.nonterminals[nonterminal].name, "s");
}
