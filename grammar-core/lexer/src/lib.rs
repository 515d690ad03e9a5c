//! Builds the automaton that cuts text into tokens.
//!
//! 1. `pattern` parses each literal and pattern.
//! 2. `nfa` joins them into one nondeterministic automaton (Thompson, 1968).
//! 3. `alphabet` groups the characters that no pattern tells apart into classes. The automata
//!    read classes of whole characters, not UTF-8 bytes, so `\p{XID_Continue}` costs one edge
//!    where it would cost hundreds of states.
//! 4. `dfa` makes the automaton deterministic, and `readings` ranks the matchers that end in
//!    each state.
//! 5. `minimise` merges the states that behave alike.
//! 6. `checks` looks for declarations that can have no effect.

mod alphabet;
mod brackets;
mod checks;
mod dfa;
mod minimise;
mod nfa;
mod pattern;
mod readings;

pub use alphabet::Alphabet;
pub use readings::{Accept, Reading, Split, Tie};

pub use nfa::without_case;

use dfa::Dfa;
use grammar_base::diagnostic::Diagnostic;
use grammar_base::ids::{Id, IdVec};
use grammar_base::limits;
use grammar_base::model::{Grammar, MatcherId, ModeId, Text, TokenId};
use grammar_tables::lexer::{FIRST_CLASS_COLUMN, ROW_UNIT};

grammar_base::define_ids! {
    pub struct StateId;
    /// Characters that every pattern treats alike; bytes under `#[bytes]`.
    pub struct ClassId;
    /// What a match that ends in some state can be read as.
    pub struct AcceptId;
}

/// A minimal deterministic automaton. Every state but the start of an empty mode leads to a match.
#[derive(Clone, Debug)]
pub struct Lexer {
    pub alphabet: Alphabet,
    /// Patterns that only the parser's state can tell apart.
    pub ties: Vec<Tie>,
    pub accepts: IdVec<AcceptId, Accept>,
    /// Under `indent;`: how many more brackets each matcher opens than it closes.
    pub brackets: IdVec<MatcherId, i16>,
    /// Under `indent;`: whether the parser may want a line break while a bracket is open.
    pub has_lines_in_brackets: bool,
    dfa: Dfa,
}

/// Where the characters beyond ASCII lead from a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NonAscii {
    /// All of them to this state, or nowhere.
    Same(Option<StateId>),
    Varies,
}

/// Builds the lexer of `grammar`. There is none if its tokens are `extern`, or after an error that
/// leaves no automaton.
pub fn build(grammar: &Grammar) -> (Option<Lexer>, Vec<Diagnostic>) {
    if grammar.lexicon.external.is_some() {
        return (None, Vec::new());
    }
    let patterns = match pattern::parse_all(grammar) {
        Ok(patterns) => patterns,
        Err(errors) => return (None, errors),
    };
    let Some((nfa, alphabet)) = nfa::build(grammar, &patterns) else {
        return (None, vec![too_large(grammar, None)]);
    };
    let (mut dfa, endings) = match dfa::determinise(&nfa, alphabet.class_count()) {
        Ok(built) => built,
        Err(culprit) => return (None, vec![too_large(grammar, culprit)]),
    };
    let ranking = readings::rank(grammar, &alphabet, &mut dfa, &endings);
    let mut diagnostics = ranking.diagnostics;
    let dfa = minimise::minimise(&dfa);
    let brackets = brackets::of_matchers(grammar, &patterns);
    let has_lines_in_brackets = brackets::can_hold_lines(grammar, &brackets);
    let ties = ranking.ties;
    let accepts = ranking.accepts;
    let lexer = Lexer { alphabet, ties, accepts, brackets, has_lines_in_brackets, dfa };
    if lexer.table_cells() > limits::LEXER_CELLS {
        return (None, vec![too_large(grammar, None)]);
    }
    diagnostics.extend(checks::check(grammar, &lexer));
    (Some(lexer), diagnostics)
}

fn too_large(grammar: &Grammar, culprit: Option<MatcherId>) -> Diagnostic {
    let pattern = culprit
        .map(|matcher| &grammar.lexicon.matchers[matcher])
        .filter(|matcher| matches!(matcher.text, Text::Pattern(_)));
    let (place, message) = match pattern {
        Some(pattern) => (pattern.place, "this pattern makes the lexer too large"),
        None => (grammar.place, "the tokens of this grammar make the lexer too large"),
    };
    Diagnostic::error("lexer-too-large", place, message)
        .note(format!(
            "a lexer may have {} states and {} table cells, and take {} steps to build",
            limits::LEXER_STATES,
            limits::LEXER_CELLS,
            limits::LEXER_STEPS
        ))
        .help("match more loosely, as with `+` for a count, and check the text in an action")
}

impl Lexer {
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        self.dfa.accepts.ids()
    }

    /// Whether a byte-order mark at the start of a text is skipped even if a token could match it.
    /// It is, unless some token tells it from the unassigned character before it, and so names it.
    /// In bytes it could be data.
    pub fn skips_byte_order_mark(&self) -> bool {
        let after = |symbol| self.next(self.start(ModeId::MAIN), self.alphabet.class_of(symbol));
        !self.alphabet.is_bytes() && after(0xFEFF) == after(0xFEFE)
    }

    pub fn state_count(&self) -> usize {
        self.dfa.accepts.len()
    }

    /// How many cells a state takes in the runtime's table.
    pub fn row_width(&self) -> usize {
        (FIRST_CLASS_COLUMN + self.alphabet.class_count()).next_multiple_of(ROW_UNIT)
    }

    /// How many cells that table has. Its first row is for the dead state.
    pub fn table_cells(&self) -> usize {
        (self.state_count() + 1) * self.row_width()
    }

    pub fn start(&self, mode: ModeId) -> StateId {
        self.dfa.starts[mode]
    }

    pub fn next(&self, state: StateId, class: ClassId) -> Option<StateId> {
        self.dfa.next(state, class)
    }

    /// The step on an ASCII character, or on any byte under `#[bytes]`.
    pub fn next_on_byte(&self, state: StateId, byte: u8) -> Option<StateId> {
        debug_assert!(byte.is_ascii() || self.alphabet.is_bytes());
        self.next(state, self.alphabet.class_of_byte(byte))
    }

    /// The steps on the characters beyond ASCII, or on the bytes from 0x80 under `#[bytes]`.
    pub fn next_on_non_ascii(&self, state: StateId) -> NonAscii {
        let mut targets = self.alphabet.non_ascii().iter().map(|&class| self.next(state, class));
        let first = targets.next().flatten();
        if targets.all(|target| target == first) { NonAscii::Same(first) } else { NonAscii::Varies }
    }

    pub fn accept(&self, state: StateId) -> Option<AcceptId> {
        self.dfa.accepts[state]
    }

    /// What a match that ends in `state` is read as: the winner, then what to try if the parser
    /// cannot take it. It is empty if no match ends there.
    pub fn readings(&self, state: StateId) -> &[Reading] {
        self.accept(state).map_or(&[], |accept| &self.accepts[accept].readings)
    }

    /// Whether some text has several readings, by `soft`, `split`, a tie between patterns or layout.
    pub fn depends_on_parser(&self) -> bool {
        self.has_lines_in_brackets
            || self.accepts.iter().any(|accept| accept.readings.len() > 1 || accept.split.is_some())
    }

    /// For each state, whether all that it can lead to is a pattern on a `split` line.
    pub fn leads_only_to_split(&self) -> IdVec<StateId, bool> {
        let is_other = |&state: &StateId| {
            self.accept(state).is_some_and(|id| self.accepts[id].split != Some(Split::Pattern))
        };
        let others =
            self.dfa.leads_to(&self.dfa.incoming(), self.states().filter(is_other).collect());
        others.iter().map(|leads_to_other| !leads_to_other).collect()
    }

    /// For each state, whether a token, and not only skipped text, can be reached from it.
    pub fn leads_to_token(&self) -> IdVec<StateId, bool> {
        let is_token = |state| self.readings(state).first().is_some_and(|r| r.token.is_some());
        self.dfa.leads_to(&self.dfa.incoming(), self.states().filter(|&s| is_token(s)).collect())
    }

    /// For each token, a shortest text that is read as it, in letters and digits where there is a
    /// choice. A text that it wins comes before one that the parser's state must give it.
    pub fn shortest_texts(&self, grammar: &Grammar) -> IdVec<TokenId, Option<Vec<u8>>> {
        let paths = self.dfa.shortest_paths();
        let mut texts = IdVec::filled(None, grammar.tokens.len());
        for readings_to_try in [1, usize::MAX] {
            for &state in &paths.nearest_first {
                for reading in self.readings(state).iter().take(readings_to_try) {
                    if let Some(token) = reading.token {
                        texts[token].get_or_insert_with(|| paths.text(state, &self.alphabet));
                    }
                }
            }
        }
        texts
    }

    /// The state after all of `text`, which is not empty, if the automaton gets so far.
    pub fn state_after(&self, mode: ModeId, text: &str) -> Option<StateId> {
        let symbols = alphabet::symbols(text, self.alphabet.is_bytes());
        self.walk(mode, &symbols).nth(symbols.len() - 1)
    }

    /// The states after each character of `text`, for as long as the automaton can go on.
    fn walk(&self, mode: ModeId, text: &[u32]) -> impl Iterator<Item = StateId> {
        text.iter().scan(self.start(mode), |state, &symbol| {
            *state = self.next(*state, self.alphabet.class_of(symbol))?;
            Some(*state)
        })
    }
}

/// How messages name a matcher: by its token, or as a `skip` line.
fn name(grammar: &Grammar, matcher: MatcherId) -> String {
    let matcher = &grammar.lexicon.matchers[matcher];
    match (matcher.token, &matcher.text) {
        (Some(token), _) => format!("`{}`", grammar.tokens[token].name),
        (None, Text::Literal(text)) => format!("`skip {text:?}`"),
        (None, Text::Pattern(text)) if text.contains('"') => format!("`skip r#\"{text}\"#`"),
        (None, Text::Pattern(text)) => format!("`skip r\"{text}\"`"),
    }
}

/// The id that stands for skipping whitespace by default, after those of the declared matchers.
fn whitespace_matcher(grammar: &Grammar) -> MatcherId {
    MatcherId::new(grammar.lexicon.matchers.len())
}
