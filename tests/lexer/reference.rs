//! Random lexers against a naive longest match, which asks the `regex` crate about every substring.

use crate::support::{Packed, build, lex_at, lexer_of, tiles};
use fastrand::Rng;
use grammar_core::diagnostic::has_errors;
use grammar_core::lexer::Lexer;
use grammar_core::model::Text;
use grammar_runtime::__private::Lexeme;
use regex::bytes::{Regex, RegexBuilder};
use std::collections::BTreeSet;
use std::fmt::Write;

const CHARACTERS: [&str; 10] = ["a", "a", "a", "b", "b", "c", "B", "é", "変", "🦀"];
const ATOMS: [&str; 12] =
    ["a", "a", "b", "b", "c", "é", "[ab]", "[^a]", ".", "(?u:[b-変])", "(?u:[^é])", "(?-i:B)"];

fn pattern(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 || rng.u8(..5) == 0 {
        return rng.choice(ATOMS).unwrap().to_owned();
    }
    let first = pattern(rng, depth - 1);
    match rng.u8(..6) {
        0 => format!("({first}|{})", pattern(rng, depth - 1)),
        1 | 2 => format!(
            "({first}){}",
            rng.choice(["*", "+", "+", "?", "{2}", "{1,3}", "{2,}"]).unwrap()
        ),
        _ => first + &pattern(rng, depth - 1),
    }
}

/// Runs of one character are likely, because they make the automaton overshoot.
fn text(rng: &mut Rng, runs: usize) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(1..=runs) {
        text += &rng.choice(CHARACTERS).unwrap().repeat(rng.choice([1, 1, 1, 2, 9]).unwrap());
    }
    text
}

fn declarations(rng: &mut Rng) -> String {
    let (mut body, splits) = (String::from("skip;"), rng.u8(..3) == 0);
    for index in 0..rng.usize(1..5) {
        let (priority, pattern) = (rng.u8(..2), pattern(rng, 3));
        if splits && rng.bool() {
            write!(body, "split P{index};").unwrap();
        }
        write!(body, "#[priority = {priority}] token P{index} = r\"{pattern}\";").unwrap();
    }
    let literals = ["a", "b", "ab", "aaa", "c変"].into_iter().filter(|_| !splits && rng.bool());
    for (index, literal) in literals.enumerate() {
        write!(body, "token L{index} = \"{literal}\";").unwrap();
    }
    body
}

struct Reference {
    /// For each matcher: what matches the whole of its text, its rank and its kind.
    matchers: Vec<(Regex, i32, u16)>,
    bytes: bool,
    split: Vec<u16>,
}

impl Reference {
    fn new(packed: &Packed) -> Self {
        let options = &packed.grammar.options;
        let matchers = packed.grammar.lexicon.matchers.iter().map(|matcher| {
            let (pattern, rank) = match &matcher.text {
                Text::Literal(text) => (text, i32::MAX),
                Text::Pattern(pattern) => (pattern, matcher.priority),
            };
            let mut regex = RegexBuilder::new(&format!("^(?:{pattern})$"));
            regex.unicode(!options.bytes).case_insensitive(options.ignore_case);
            (regex.build().unwrap(), rank, matcher.token.unwrap().0 as u16)
        });
        let split = packed.grammar.tokens.entries().filter(|(_, token)| token.split.is_some());
        let split = split.map(|(id, _)| id.0 as u16).collect();
        Reference { matchers: matchers.collect(), bytes: options.bytes, split }
    }

    /// The readings of the longest match at `start`, best first. If that is on a `split` line, the
    /// longest match of each other token follows.
    fn readings(&self, input: &str, start: usize) -> Vec<Lexeme> {
        let ends =
            (start + 1..=input.len()).filter(|&end| self.bytes || input.is_char_boundary(end));
        let mut readings: Vec<Lexeme> = Vec::new();
        for end in ends.rev() {
            let ranks = self.ranks(&input.as_bytes()[start..end]);
            let is_longest = readings.is_empty() && !ranks.is_empty();
            for &kind in ranks.iter().flatten() {
                if readings.iter().all(|longer| longer.kind != kind) {
                    readings.push(Lexeme { kind, start, end });
                }
            }
            if is_longest && !ranks[0].iter().any(|kind| self.split.contains(kind)) {
                break;
            }
        }
        readings
    }

    /// The kinds that `text` can be read as, by rank. Only those on a `split` line give way.
    fn ranks(&self, text: &[u8]) -> Vec<Vec<u16>> {
        let mut found: Vec<_> = self.matchers.iter().filter(|m| m.0.is_match(text)).collect();
        found.sort_by_key(|m| std::cmp::Reverse(m.1));
        let mut ranks = Vec::new();
        for rank in found.chunk_by(|a, b| a.1 == b.1) {
            ranks.push(rank.iter().map(|m| m.2).collect());
            if !rank.iter().all(|m| self.split.contains(&m.2)) {
                break;
            }
        }
        ranks
    }
}

fn compare(packed: &Packed, reference: &Reference, input: &str, rng: &mut Rng, context: &str) {
    let tables = packed.tables();
    let mut lexer = lexer_of(&tables, input.as_bytes());
    let mut seen = Vec::new();
    for lexeme in tiles(&tables, input.as_bytes()) {
        assert_eq!(lexer.next(), lexeme);
        let readings = std::iter::successors(Some(lexeme), |&last| lexer.reread(last));
        let readings: Vec<_> = readings.filter(|l| l.kind != Lexeme::INVALID).collect();
        assert_eq!(readings, reference.readings(input, lexeme.start), "{context} on {input}");
        assert!(reference.bytes || input.is_char_boundary(lexeme.end));
        seen.push(lexeme);
    }
    rng.shuffle(&mut seen);
    for lexeme in seen {
        assert_eq!(lex_at(&mut lexer, lexeme.start), lexeme, "{context} on {input}, out of order");
    }
}

/// Moore's refinement, which tells apart all the states of an automaton only if it is minimal.
fn is_minimal(lexer: &Lexer) -> bool {
    let mut blocks: Vec<_> =
        lexer.states().map(|s| lexer.accept(s).map(|a| a.0 as usize)).collect();
    let mut count = 0;
    loop {
        let signature = |state: grammar_core::lexer::StateId| {
            let next = |class| lexer.next(state, class).map(|next| blocks[next.0 as usize]);
            (blocks[state.0 as usize], lexer.alphabet.classes().map(next).collect::<Vec<_>>())
        };
        let signatures: Vec<_> = lexer.states().map(signature).collect();
        let distinct: Vec<_> = signatures.iter().collect::<BTreeSet<_>>().into_iter().collect();
        if distinct.len() == count {
            return count == lexer.state_count();
        }
        count = distinct.len();
        blocks = signatures.iter().map(|s| distinct.binary_search(&s).ok()).collect();
    }
}

#[test]
fn random_lexers_are_minimal_and_agree_with_a_naive_longest_match() {
    let seeds = std::env::var("LEXER_SEEDS").map_or(250, |seeds| seeds.parse().unwrap());
    let mut compared = 0;
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let attributes = rng.choice(["", "", "#[bytes]", "#[ignore_case]"]).unwrap();
        let body = declarations(rng);
        let (grammar, lexer, diagnostics) = build(attributes, &body);
        let context = format!("seed {seed}: {attributes} {body}");
        if has_errors(&diagnostics) {
            assert!(diagnostics.iter().all(|d| d.code == "empty-token"), "{context}");
            continue;
        }
        let lexer = lexer.unwrap();
        assert!(is_minimal(&lexer), "{context}");
        let packed = Packed { bytes: grammar_core::pack::lexer(&grammar, &lexer), grammar };
        let reference = Reference::new(&packed);
        for _ in 0..6 {
            compare(&packed, &reference, &text(rng, 8), rng, &context);
        }
        compared += 1;
    }
    assert!(compared > seeds / 2, "only {compared} lexers were valid");
}

#[test]
fn remembered_overshoots_hide_no_match() {
    let rng = &mut Rng::with_seed(0);
    for patterns in ["(aa)+b | (aaa)+c", "a+b | a[ab]+c", "(aé)+b | é(aé)*c", "a[^c]*cb | b+c"] {
        let (first, second) = patterns.split_once(" | ").unwrap();
        let packed = Packed::new(&format!(
            r#"skip; token A = r"{first}"; token B = r"{second}"; #[priority = -1] token C = r".";"#
        ));
        let reference = Reference::new(&packed);
        for _ in 0..25 {
            let mut piece = || rng.choice(["a", "aé", "b", "c"]).unwrap().repeat(rng.usize(1..14));
            let input = piece() + &piece() + &piece() + &piece();
            compare(&packed, &reference, &input, rng, patterns);
        }
    }
}

#[test]
fn remembered_long_runs_hide_no_reading() {
    let rng = &mut Rng::with_seed(0);
    for long in ["[^c]+", "a[^c]*c", "(aa|b|é)+", "[ab]+é?"] {
        let packed = Packed::new(&format!(
            r#"skip; split LONG; token LONG = r"{long}"; token PAIR = r"a[ab]"; token ANY = r".";"#
        ));
        let (reference, tables) = (Reference::new(&packed), packed.tables());
        for _ in 0..8 {
            let mut piece = || rng.choice(["a", "ab", "é", "c"]).unwrap().repeat(rng.usize(1..30));
            let input = piece() + &piece() + &piece() + &piece();
            let mut lexer = lexer_of(&tables, input.as_bytes());
            for (start, _) in input.char_indices() {
                let first = lex_at(&mut lexer, start);
                let readings: Vec<_> =
                    std::iter::successors(Some(first), |&last| lexer.reread(last)).collect();
                assert_eq!(readings, reference.readings(&input, start), "{long} on {input}");
            }
        }
    }
}
