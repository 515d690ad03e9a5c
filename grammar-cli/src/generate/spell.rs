//! Text for a row of tokens, by random walks through the lexer's automaton.

use crate::run::word_for;
use fastrand::Rng;
use grammar_core::ids::IdVec;
use grammar_core::lexer::{Lexer, StateId};
use grammar_core::model::*;
use std::collections::VecDeque;

/// The most characters that a token gains by chance, before it takes the shortest way to its end.
const MAX_WANDER: usize = 4;

pub struct Speller<'a> {
    grammar: &'a Grammar,
    /// `None` for `extern` tokens, which are spelled as their names.
    lexer: Option<&'a Lexer>,
    spellings: IdVec<TokenId, Vec<(&'a Matcher, Spelling)>>,
    /// For each mode, some text that it skips, or else nothing.
    gaps: IdVec<ModeId, Vec<u8>>,
}

enum Spelling {
    Literal(Vec<u8>),
    /// For each state, the cost of the cheapest way on to a match.
    Pattern(IdVec<StateId, usize>),
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &'a Grammar, lexer: Option<&'a Lexer>) -> Self {
        let spellings = grammar.tokens.ids().map(|_| Vec::new()).collect();
        let mut speller = Speller { grammar, lexer, spellings, gaps: IdVec::new() };
        let Some(lexer) = lexer else { return speller };
        let incoming = incoming(lexer);
        for (id, matcher) in grammar.lexicon.matchers.entries() {
            // How far a `scan` function reads is known only to the user's Rust.
            let Some(token) = matcher.token.filter(|_| matcher.extension.is_none()) else {
                continue;
            };
            let spelling = match &matcher.text {
                Text::Literal(text) => Some(Spelling::Literal(text.clone().into_bytes())),
                // Text that it wins outright is better than text that the parser must give it.
                Text::Pattern(_) => [1, usize::MAX].into_iter().find_map(|readings| {
                    let ends = |&state: &StateId| {
                        lexer.readings(state).iter().take(readings).any(|r| r.matcher == Some(id))
                    };
                    let costs = costs(&incoming, lexer.states().filter(ends));
                    (costs[lexer.start(matcher.mode)] != FAR).then_some(Spelling::Pattern(costs))
                }),
            };
            speller.spellings[token].extend(spelling.map(|spelling| (matcher, spelling)));
        }
        let skips = |&state: &StateId| {
            lexer.readings(state).first().is_some_and(|reading| {
                let matcher = reading.matcher.map(|id| &grammar.lexicon.matchers[id]);
                reading.token.is_none()
                    && matcher.is_none_or(|m| m.extension.is_none() && m.mode_change.is_none())
            })
        };
        let gap = |mode| {
            let after = |&byte: &u8| lexer.next_on_byte(lexer.start(mode), byte);
            Vec::from_iter(
                b" \t\n".iter().copied().find(|byte| after(byte).is_some_and(|s| skips(&s))),
            )
        };
        speller.gaps = grammar.lexicon.modes.ids().map(gap).collect();
        speller
    }

    pub fn can_spell(&self, token: TokenId) -> bool {
        let layout = self.grammar.lexicon.indent.as_ref();
        let is_layout = layout.is_some_and(|l| [l.newline, l.indent, l.dedent].contains(&token));
        token != TokenId::ERROR
            && (self.lexer.is_none() || is_layout || !self.spellings[token].is_empty())
    }

    /// `None` if some token has no text in the mode where it stands.
    pub fn spell(&self, rng: &mut Rng, tokens: &[TokenId]) -> Option<Vec<u8>> {
        let Some(lexer) = self.lexer else {
            let words: Vec<_> = tokens.iter().map(|&token| word_for(self.grammar, token)).collect();
            return Some(words.join(" ").into_bytes());
        };
        let (mut text, mut modes, mut level) = (Vec::new(), vec![ModeId::MAIN], 0_usize);
        let mut starts_line = true;
        for &token in tokens {
            match &self.grammar.lexicon.indent {
                Some(layout) if token == layout.newline => {
                    text.push(b'\n');
                    starts_line = true;
                }
                Some(layout) if token == layout.indent => level += 1,
                Some(layout) if token == layout.dedent => level = level.checked_sub(1)?,
                _ => {
                    let mode = *modes.last()?;
                    match std::mem::take(&mut starts_line) {
                        true => text.extend(b"  ".repeat(level)),
                        false => text.extend(&self.gaps[mode]),
                    }
                    let here =
                        self.spellings[token].iter().filter(|(matcher, _)| matcher.mode == mode);
                    let (matcher, spelling) = rng.choice(here.collect::<Vec<_>>())?;
                    match spelling {
                        Spelling::Literal(literal) => text.extend(literal),
                        Spelling::Pattern(costs) => {
                            walk(lexer, rng, lexer.start(mode), costs, &mut text)
                        }
                    }
                    match matcher.mode_change {
                        Some(ModeChange::Push(mode)) => modes.push(mode),
                        Some(ModeChange::Pop) if modes.len() > 1 => drop(modes.pop()),
                        _ => {}
                    }
                }
            }
        }
        Some(text)
    }
}

const FAR: usize = usize::MAX;
/// The cost of a character that is not printable ASCII. A line break costs twice that.
const ODD: usize = 1000;

/// Each step from `state`, with its text and its cost.
fn steps(lexer: &Lexer, state: StateId) -> impl Iterator<Item = (Vec<u8>, usize, StateId)> {
    lexer.alphabet.classes().filter_map(move |class| {
        let (next, mut sample) = (lexer.next(state, class)?, Vec::new());
        lexer.alphabet.write_sample(class, &mut sample);
        let cost = match sample[0] {
            b' '..=b'~' => 1,
            b'\n' | b'\r' => 2 * ODD,
            _ => ODD,
        };
        Some((sample, cost, next))
    })
}

type Incoming = IdVec<StateId, Vec<(StateId, usize)>>;

fn incoming(lexer: &Lexer) -> Incoming {
    let mut incoming = IdVec::filled(Vec::new(), lexer.state_count());
    for state in lexer.states() {
        steps(lexer, state).for_each(|(_, cost, next)| incoming[next].push((state, cost)));
    }
    incoming
}

fn costs(incoming: &Incoming, goals: impl Iterator<Item = StateId>) -> IdVec<StateId, usize> {
    let mut costs = IdVec::filled(FAR, incoming.len());
    let mut work: VecDeque<_> = goals.collect();
    work.iter().for_each(|&goal| costs[goal] = 0);
    while let Some(state) = work.pop_front() {
        for &(source, cost) in &incoming[state] {
            if costs[state] + cost < costs[source] {
                costs[source] = costs[state] + cost;
                work.push_back(source);
            }
        }
    }
    costs
}

fn walk(
    lexer: &Lexer,
    rng: &mut Rng,
    mut state: StateId,
    costs: &IdVec<StateId, usize>,
    text: &mut Vec<u8>,
) {
    for _ in 0..rng.usize(1..=MAX_WANDER) {
        let is_plain: fn(&u8) -> bool = match rng.u8(..8) {
            0 => u8::is_ascii_graphic,
            _ => |byte| byte.is_ascii_lowercase() || byte.is_ascii_digit(),
        };
        let step = |byte| Some((byte, lexer.next_on_byte(state, byte)?));
        let choices = (b'!'..=b'~').filter_map(step).filter(|&(_, next)| costs[next] < ODD);
        let (plain, other): (Vec<_>, Vec<_>) = choices.partition(|(byte, _)| is_plain(byte));
        let choices = if plain.is_empty() && costs[state] > 0 { other } else { plain };
        let Some((byte, next)) = rng.choice(choices) else { break };
        text.push(byte);
        state = next;
    }
    while costs[state] > 0 {
        let is_cheapest =
            |(_, cost, next): &_| costs[*next].checked_add(*cost) == Some(costs[state]);
        let (sample, _, next) = steps(lexer, state).find(is_cheapest).expect("a cost has a way");
        text.extend(sample);
        state = next;
    }
}
