//! The `main` of the program that `main.rs` writes.

use crate::grammars::{INLINED, Subject, subjects};
use crate::support::earley::Recogniser;
use crate::support::random::Sentences;
use fastrand::Rng;
use grammar_runtime::{Error, ErrorKind, Recovered, Span, Tree};
use std::collections::BTreeSet;
use std::fmt::{Debug, Display};

type Parse = for<'i> fn(&'i str, &mut Vec<String>) -> Result<&'i str, Error>;
type Recover = for<'i> fn(&'i str, &mut Vec<String>) -> Recovered<&'i str>;

pub struct Contestant {
    pub subject: usize,
    pub name: &'static str,
    pub parse: Parse,
    /// With a function that checks the input's tree, and gives its errors and outline.
    pub recover: Option<(Recover, fn(&str) -> (Vec<Failure>, String))>,
}

macro_rules! contestant {
    ($subject:expr, $name:expr, $module:ident, false) => {
        compare::Contestant {
            subject: $subject,
            name: $name,
            parse: |i, l| $module::G::parse_start(i, l),
            recover: None,
        }
    };
    ($subject:expr, $name:expr, $module:ident, true) => {
        compare::Contestant {
            recover: Some((
                |i, l| $module::G::recover_start(i, l),
                |i| compare::check_tree(i, &$module::G::tree_start(i)),
            )),
            ..contestant!($subject, $name, $module, false)
        }
    };
}

pub fn record(log: &mut Vec<String>, id: u16, values: &dyn Debug) -> &'static str {
    log.push(format!("{id}{values:?}").replace(['"', '\\'], ""));
    log[log.len() - 1].clone().leak()
}

pub fn refuse_some(span: Span) -> Result<(), &'static str> {
    if (span.start + span.end) % 7 == 3 { Err("refused") } else { Ok(()) }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    kind: &'static str,
    span: Span,
    expected: Vec<String>,
    is_incomplete: bool,
}

impl Failure {
    fn of<E: Display>(error: &Error<E>) -> Failure {
        let kind = match error.kind() {
            ErrorKind::TooDeep => "too deep",
            ErrorKind::Action(_) => "action",
            _ => "syntax",
        };
        let expected = error.expected().map(String::from).collect();
        Failure { kind, span: error.span(), expected, is_incomplete: error.is_incomplete() }
    }
}

pub fn check_tree<K: Copy>(input: &str, tree: &Tree<K>) -> (Vec<Failure>, String) {
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input, "{tree:?}");
    for node in tree.root().descendants() {
        let mut at = node.span().start;
        for child in node.children() {
            assert_eq!(
                (child.parent(), child.span().start),
                (Some(node), at),
                "{input:?}\n{tree:?}"
            );
            at = child.span().end;
        }
        assert!(node.is_leaf() || at == node.span().end, "{input:?}\n{tree:?}");
        let is_unparsed = node.is_leaf() && ["skipped", "error"].contains(&node.name());
        if node != tree.root() && !is_unparsed {
            assert_eq!(node.text().trim(), node.text(), "{input:?}\n{tree:?}");
        }
    }
    (tree.errors().iter().map(Failure::of).collect(), format!("{tree:?}"))
}

pub fn run(seed: u64, contestants: &[Contestant]) {
    let (rng, mut valid, mut invalid) = (&mut Rng::with_seed(seed), 0, 0);
    for (index, subject) in subjects(seed).iter().enumerate() {
        let rivals: Vec<_> = contestants.iter().filter(|it| it.subject == index).collect();
        assert!(rivals.len() > 1, "too few parsers for {}", subject.cfg.body());
        let (sentences, reference) = (Sentences::new(&subject.cfg), Recogniser::new(&subject.cfg));
        for round in 0..150 {
            let mut sentence = sentences.valid(rng, round % 14);
            for _ in 0..[0, 1, 1, 4][round % 4] {
                sentence = sentences.mutate(rng, &sentence);
            }
            let is_valid = compare(subject, &rivals, &reference, &sentence, round);
            *(if is_valid { &mut valid } else { &mut invalid }) += 1;
        }
    }
    assert!(valid > 500 && invalid > 500, "{valid} valid and {invalid} invalid inputs");
}

fn compare(
    subject: &Subject,
    rivals: &[&Contestant],
    reference: &Recogniser,
    sentence: &[usize],
    round: usize,
) -> bool {
    let (mut input, mut starts) = (" ".repeat(round % 2), Vec::new());
    for (index, &terminal) in sentence.iter().enumerate() {
        starts.push(input.len());
        input += &subject.cfg.terminals[terminal];
        input += [" ", " ", "\n  "][(round + index) % 3];
    }
    starts.push(input.len());
    let (mut outcomes, mut trees) = (Vec::new(), Vec::new());
    for rival in rivals {
        let context = format!("{} on {input:?}:\n{}", rival.name, subject.notation("", "", false));
        let mut log = Vec::new();
        let outcome =
            (rival.parse)(&input, &mut log).map(|value| (value, log)).map_err(|e| Failure::of(&e));
        if let Some((recover, tree)) = rival.recover {
            let mut log = Vec::new();
            let (Recovered { value, errors }, (tree_errors, tree)) =
                (recover(&input, &mut log), tree(&input));
            let errors: Vec<_> = errors.iter().map(Failure::of).collect();
            let syntax: Vec<_> =
                errors.iter().filter(|error| error.kind != "action").cloned().collect();
            assert_eq!(tree_errors, syntax, "{context}");
            match &outcome {
                Ok(parsed) => assert_eq!(
                    (value.map(|v| (v, log)), errors),
                    (Some(parsed.clone()), vec![]),
                    "{context}"
                ),
                Err(failure) if failure.kind == "action" => {
                    assert!(!errors.is_empty(), "{context}")
                }
                Err(failure) => assert_eq!(syntax.first(), Some(failure), "{context}"),
            }
            trees.extend(tree_errors.is_empty().then_some(tree));
            // Bad characters and cut tokens have no reference, but must give a whole tree too.
            let cut = input.floor_char_boundary(round % (input.len() + 1));
            rival.recover.unwrap().1(&format!("{}?{}", &input[..cut], &input[cut..]));
        }
        outcomes.push((outcome, context));
    }
    assert!(trees.iter().all(|tree| *tree == trees[0]), "{}\n{}", trees.concat(), outcomes[0].1);

    // Depth is noticed at different places, and LL(k) looks at tokens before an action would fail.
    let kinds: Vec<_> =
        outcomes.iter().filter_map(|(outcome, _)| Some(outcome.as_ref().err()?.kind)).collect();
    let looks_far =
        rivals.iter().any(|rival| rival.name.contains("LL(2") || rival.name.contains("LL(4"));
    if kinds.contains(&"too deep")
        || (looks_far && kinds.contains(&"action") && kinds.len() == rivals.len())
    {
        return false;
    }
    for ((outcome, context), rival) in outcomes.iter().zip(rivals).skip(1) {
        let mut pair = [outcome.clone(), outcomes[0].0.clone()];
        let has_inline_operators = subject.cfg.rules.len() > 1 && !subject.cfg.levels.is_empty();
        if rival.name.starts_with(INLINED) || has_inline_operators {
            // With `#[inline]` each action still runs once, but another may be the first to fail.
            if kinds.contains(&"action") {
                assert!(pair.iter().all(Result::is_err), "{context}");
                continue;
            }
            pair.iter_mut().flatten().for_each(|(_, log)| log.sort());
        }
        assert_eq!(pair[0], pair[1], "against {}, {context}", rivals[0].name);
    }
    let (outcome, context) = &outcomes[0];
    match (outcome, reference.recognise(sentence)) {
        (Ok(_), verdict) => assert!(verdict.is_ok(), "{context}"),
        (Err(failure), _) if failure.kind == "action" => {}
        // Precedence and `#[greedy]` can make the language smaller.
        (Err(_), _) if subject.greedy || !subject.cfg.levels.is_empty() => {}
        (Err(failure), Ok(())) => panic!("{failure:?} from {context}"),
        (Err(failure), Err(rejection)) => {
            let name = |t: &Option<usize>| {
                t.map_or("end of input".into(), |t| format!("`{}`", subject.cfg.terminals[t]))
            };
            let expected: BTreeSet<_> = rejection.expected.iter().map(name).collect();
            let found = (failure.span.start, failure.expected.iter().cloned().collect());
            assert_eq!(found, (starts[rejection.position], expected), "{context}");
        }
    }
    outcome.is_ok()
}
