use crate::naive_lr::NaiveLr;
use crate::support::cfg::Cfg;
use crate::support::random::{self, Shape};
use crate::support::textbook;
use crate::{for_lr, literal, seeds};
use fastrand::Rng;
use grammar_core::bnf::{Bnf, Greedy, NonterminalId, ProductionId, Symbol};
use grammar_core::lr::{self, Action, Prefixes, Refusal, StateId, Table};
use grammar_core::model::{ConflictCounts, Grammar, LrClass, TokenId};
use std::collections::BTreeSet;

fn build(body: &str, class: LrClass) -> Table {
    let (grammar, bnf) = for_lr(body);
    lr::build(&grammar, &bnf, class, false).unwrap()
}

fn action(table: &Table, state: StateId, token: TokenId) -> Option<Action> {
    table.actions[state].iter().find(|(on, _)| *on == token).map(|&(_, action)| action)
}

fn target(table: &Table, state: StateId, symbol: Symbol) -> StateId {
    table.states[state].transitions.iter().find(|(on, _)| *on == symbol).unwrap().1
}

fn counts(shift_reduce: usize, reduce_reduce: usize) -> ConflictCounts {
    ConflictCounts { shift_reduce, reduce_reduce }
}

/// A grammar in plain BNF; one in four has a second entry.
fn random_grammar(rng: &mut Rng, precedence: bool) -> (String, Grammar, Bnf) {
    let shape = Shape { rules: 5, terminals: rng.usize(2..5), ..Shape::BNF };
    let mut cfg: Cfg = random::grammar(rng, shape);
    if precedence {
        random::add_precedence(rng, &mut cfg);
    }
    let mut body = cfg.body();
    if rng.u8(..4) == 0 {
        body = body.replace("r0 ::=", "pub r0 ::=").replace("r1 ::=", "pub r1 ::=");
    }
    let (grammar, bnf) = for_lr(&body);
    (body, grammar, bnf)
}

#[test]
fn textbook_classes_and_state_counts() {
    for row in textbook::all() {
        let (grammar, bnf) = for_lr(&row.cfg.body());
        let expected = [
            (LrClass::Lr0, false, row.lr0, Some(row.lr0_states)),
            (LrClass::Slr1, false, row.slr1, Some(row.lr0_states)),
            (LrClass::Lalr1, false, row.lalr1, Some(row.lr0_states)),
            (LrClass::Lr1, false, row.lr1, row.lalr1.then_some(row.lr0_states)),
            (LrClass::Lr1, true, row.lr1, Some(row.canonical_states)),
        ];
        for (class, canonical, accepted, states) in expected {
            let table = lr::build(&grammar, &bnf, class, canonical).unwrap();
            assert_eq!(table.conflicts.is_empty(), accepted, "{} in {class:?}", row.name);
            assert!(states.is_none_or(|n| n == table.states.len()), "{} in {class:?}", row.name);
        }
    }
}

/// Checks that `table` has the transitions of `naive`, and in each state the expected reductions.
fn compare(
    table: &Table,
    naive: &NaiveLr,
    expected: &dyn Fn(usize) -> BTreeSet<(ProductionId, TokenId)>,
    body: &str,
) {
    let mut images = table.starts.clone();
    for (state, transitions) in naive.transitions.iter().enumerate() {
        let ours = &table.states[images[state]];
        assert!(ours.transitions.iter().map(|(on, _)| on).eq(transitions.keys()), "{body}");
        for (&(_, image), &next) in ours.transitions.iter().zip(transitions.values()) {
            images.extend((next == images.len()).then_some(image));
            assert_eq!(images[next], image, "{body}");
        }
        let reductions = ours.reductions.iter().flat_map(|(p, on)| on.iter().map(|t| (*p, t)));
        assert_eq!(reductions.collect::<BTreeSet<_>>(), expected(state), "{body}");
    }
}

#[test]
fn lookaheads_follow_the_definitions() {
    for mut rng in seeds(250) {
        let (body, grammar, bnf) = random_grammar(&mut rng, false);
        let naive = NaiveLr::new(&bnf);
        let build = |class, canonical| lr::build(&grammar, &bnf, class, canonical).unwrap();
        let states = 0..naive.states.len();
        let cores: Vec<_> = states.clone().map(|state| naive.core(state)).collect();
        let reductions: Vec<_> = states.clone().map(|state| naive.reductions(state)).collect();

        let canonical = build(LrClass::Lr1, true);
        assert_eq!(canonical.states.len(), naive.states.len(), "{body}");
        compare(&canonical, &naive, &|state| reductions[state].clone(), &body);

        let lalr = build(LrClass::Lalr1, false);
        assert_eq!(lalr.states.len(), BTreeSet::from_iter(&cores).len(), "{body}");
        let merged = |state: usize| {
            let twins = states.clone().filter(|&other| cores[other] == cores[state]);
            twins.flat_map(|twin| reductions[twin].clone()).collect()
        };
        compare(&lalr, &naive, &merged, &body);

        // FOLLOW is every lookahead that a nonterminal has anywhere.
        let lhs = |production: ProductionId| bnf.productions[production].lhs;
        let follow: BTreeSet<_> = reductions.iter().flatten().map(|&(p, t)| (lhs(p), t)).collect();
        let on_follow = |state: usize| {
            let tokens = |p| follow.iter().filter(move |f| f.0 == lhs(p)).map(move |f| (p, f.1));
            reductions[state].iter().flat_map(|&(production, _)| tokens(production)).collect()
        };
        compare(&build(LrClass::Slr1, false), &naive, &on_follow, &body);
    }
}

/// Runs both tables side by side over all prefixes that the canonical one takes, and returns
/// whether the other acts as it does wherever it acts at all.
fn decides_alike(canonical: &Table, other: &Table) -> bool {
    let mut work: Vec<_> = canonical.starts.iter().copied().zip(other.starts.clone()).collect();
    let mut seen = BTreeSet::new();
    while let Some((theirs, ours)) = work.pop() {
        if !seen.insert((theirs, ours)) {
            continue;
        }
        for &(token, expected) in &canonical.actions[theirs] {
            match (expected, action(other, ours, token)) {
                (Action::Shift(a), Some(Action::Shift(b))) => work.push((a, b)),
                (_, found) if found == Some(expected) => {}
                _ => return false,
            }
        }
        for &(symbol, next) in &canonical.states[theirs].transitions {
            if let Symbol::Nonterminal(_) = symbol {
                work.push((next, target(other, ours, symbol)));
            }
        }
    }
    true
}

#[test]
fn lr1_decides_as_canonical_lr1_does() {
    let (mut split, mut mended) = (0, 0);
    for mut rng in seeds(1500) {
        let precedence = rng.u8(..4) > 0;
        let (body, grammar, mut bnf) = random_grammar(&mut rng, precedence);
        for production in bnf.productions.iter_mut() {
            if rng.u8(..16) == 0 {
                let over = NonterminalId(rng.u32(..grammar.rules.len() as u32));
                production.greedy = Some(Greedy { over, place: production.place });
            }
            if rng.u8(..4) == 0 {
                production.level = rng.choice(Vec::from_iter(grammar.levels.ids()));
            }
        }
        for start in bnf.starts.clone() {
            (bnf.productions[start].greedy, bnf.productions[start].level) = (None, None);
        }
        let [lalr, lr1, canonical] =
            [(LrClass::Lalr1, false), (LrClass::Lr1, false), (LrClass::Lr1, true)]
                .map(|(class, canonical)| lr::build(&grammar, &bnf, class, canonical).unwrap());
        assert!(decides_alike(&canonical, &lr1), "{body}");
        assert_eq!(lr1.conflicts.is_empty(), canonical.conflicts.is_empty(), "{body}");
        assert!(lr1.states.len() <= canonical.states.len(), "{body}");
        if lalr.conflicts.is_empty() && decides_alike(&canonical, &lalr) {
            assert_eq!(lr1.states.len(), lalr.states.len(), "{body}");
        }
        split += usize::from(lr1.states.len() > lalr.states.len());
        mended += usize::from(lr1.conflicts.is_empty() && !decides_alike(&canonical, &lalr));
    }
    assert!(split > 50 && mended > 5, "too few hard cases: {split} split, {mended} mended");
}

#[test]
fn pairs_of_next_tokens_are_those_of_canonical_states() {
    let mut lalr_is_wrong = 0;
    for mut rng in seeds(200) {
        let (body, grammar, bnf) = random_grammar(&mut rng, false);
        let (naive, prefixes) = (NaiveLr::new(&bnf), Prefixes::new(&bnf).unwrap());
        let lalr = lr::build(&grammar, &bnf, LrClass::Lalr1, false).unwrap();
        for a in grammar.tokens.ids() {
            for b in grammar.tokens.ids().filter(|&b| a < b) {
                let both = (0..naive.states.len()).any(|s| naive.takes(s, a) && naive.takes(s, b));
                assert_eq!(prefixes.can_take_both(a, b), both, "{a:?} and {b:?} in\n{body}");
                let takes = |state| action(&lalr, state, a).and(action(&lalr, state, b)).is_some();
                lalr_is_wrong += usize::from(lalr.states.ids().any(takes) != both);
            }
        }
    }
    assert!(lalr_is_wrong > 10, "too few hard cases: {lalr_is_wrong}");
}

#[test]
fn precedence_settles_each_way() {
    let (grammar, bnf) = for_lr(
        r#"nonassoc "<"; left "+"; right "^"; precedence "!"; left "n";
        e ::= e "<" e | e "+" e | e "^" e | e "!" e | "n";"#,
    );
    let table = lr::build(&grammar, &bnf, LrClass::Lalr1, false).unwrap();
    let after = |operator, next| {
        let e = Symbol::Nonterminal(NonterminalId(0));
        let path = [e, Symbol::Token(literal(&grammar, operator)), e];
        let state = path.into_iter().fold(table.starts[0], |state, on| target(&table, state, on));
        action(&table, state, literal(&grammar, next)).unwrap()
    };
    assert_eq!(after("<", "<"), Action::Error);
    assert!(matches!(after("+", "+"), Action::Reduce(_)));
    assert!(matches!(after("+", "<"), Action::Reduce(_)));
    assert!(matches!(after("+", "^"), Action::Shift(_)));
    assert!(matches!(after("^", "^"), Action::Shift(_)));
    assert_eq!(table.counts, counts(1, 0));
    assert_eq!(table.conflicts[0].token, literal(&grammar, "!"));
    assert_eq!(table.used_levels, Vec::from_iter(grammar.levels.ids().take(4)));
}

#[test]
fn conflicts_are_counted_as_bison_counts_them() {
    let three_ways = r#"s ::= a "x" | b "x" | c "x" | "k" "x"; a ::= "k"; b ::= "k"; c ::= "k";"#;
    assert_eq!(build(three_ways, LrClass::Lalr1).counts, counts(1, 2));
    let against_accepting = r#"s ::= s | "x";"#;
    assert_eq!(build(against_accepting, LrClass::Lalr1).counts, counts(1, 0));
    let behind_a_removed_shift = r#"left "k" "x";
        s ::= a "x" | "k" "x" b | "k" "x" c; a ::= "k"; b ::= (); c ::= ();"#;
    let table = build(behind_a_removed_shift, LrClass::Lalr1);
    assert_eq!(table.counts, counts(0, 0));
    assert_eq!(table.states.len() - table.reachable().len(), 3);
}

#[test]
fn greedy_comes_before_precedence() {
    let body = r#"left "else"; left "if"; s ::= "if" s #[greedy] ("else" s)? | "x";"#;
    for class in [LrClass::Lr0, LrClass::Slr1, LrClass::Lalr1, LrClass::Lr1] {
        let table = build(body, class);
        assert_eq!(table.counts, counts(0, 0), "{class:?}");
        assert_eq!((table.used_greedy.len(), table.used_levels.len()), (1, 0), "{class:?}");
    }
}

#[test]
fn a_greedy_alternative_beats_ending_another_rule() {
    let body = r#"p ::= s*; s ::= "do" e | "(" ")"; e ::= "x" | #[greedy] e "(" ")";"#;
    assert_eq!(build(body, LrClass::Lalr1).counts, counts(0, 0));
    assert_eq!(build(&body.replace("#[greedy]", ""), LrClass::Lalr1).counts, counts(1, 0));
}

#[test]
fn many_operators_stay_within_the_steps_of_lr1() {
    let levels: String = (0..200).map(|n| format!("left \"op{n}\";")).collect();
    let infix: String = (0..200).map(|n| format!("| e \"op{n}\" e ")).collect();
    let table = build(&format!(r#"{levels} e ::= "x" | "(" e ")" {infix};"#), LrClass::Lr1);
    assert_eq!((table.states.len(), table.counts), (406, counts(0, 0)));
}

#[test]
fn an_exponential_automaton_is_refused() {
    // A state must remember which of the 16 letters it has not seen yet.
    let others = |i| (0..16).filter(move |&j| j != i).map(move |j| format!("\"t{j}\" a{i} | "));
    let rule = |i| format!("a{i} ::= {} \"t{i}\";", others(i).collect::<String>());
    let start: Vec<_> = (0..16).map(|i| format!("a{i}")).collect();
    let rules: String = (0..16).map(rule).collect();
    let (grammar, bnf) = for_lr(&format!("s ::= {}; {rules}", start.join(" | ")));
    let refusal = lr::build(&grammar, &bnf, LrClass::Lalr1, false).unwrap_err();
    assert_eq!(refusal, Refusal::TooManyStates);
}

#[test]
fn an_automaton_with_huge_states_is_refused() {
    let level = |n| format!("e{n} ::= e{n} \"op{n}\" e{0} | e{0};", n + 1);
    let levels: String = (0..2000).map(level).collect();
    let (grammar, bnf) = for_lr(&format!(r#"{levels} e2000 ::= "x";"#));
    assert_eq!(
        lr::build(&grammar, &bnf, LrClass::Lalr1, false).err(),
        Some(Refusal::TooManyEntries)
    );
}
