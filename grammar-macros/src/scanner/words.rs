//! Finds names and their keywords in the automaton, so that a scanner can read them by a hash.
//!
//! With `NAME = r"[a-z]+"` and `"if"`, the automaton has one state that loops on all letters. The
//! states for `i` and `if` take just the same letters, and soon lead to that one. So every such
//! token is a whole run of letters, and all but finitely many of them are names.

use super::automaton::{Automaton, Outcome};
use super::steps::{Step, byte_pattern, bytes_with, run, steps};
use crate::names::number;
use grammar_core::lexer::StateId;
use grammar_tables::keywords::{KeywordsBuf, LONGEST};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// How many words that begin with one byte are looked at before the search gives up.
const MAX_WORDS: usize = 2_000;
const CASE_BIT: usize = 0x20;

#[derive(Clone)]
pub struct Words {
    /// The state that loops.
    pub name: StateId,
    letters: Vec<usize>,
    /// The bytes after a word that could go on with it in some other way.
    rare: [bool; 256],
    keywords: Vec<(Vec<u8>, Outcome)>,
    has_long_keywords: bool,
    /// This is set in each byte before words are compared, so that case is ignored. Otherwise it is 0.
    case_bit: usize,
}

impl Words {
    /// With no keywords yet.
    pub fn new(automaton: &Automaton, name: StateId) -> Option<Words> {
        let steps = steps(automaton.lexer, name);
        let letters = bytes_with(&steps, Step::To(name));
        let rare =
            std::array::from_fn(|byte| steps[byte] != Step::Stop && steps[byte] != Step::To(name));
        let case_bit = if automaton.grammar.options.ignore_case { CASE_BIT } else { 0 };
        // Keys are padded with zeros.
        let fits = matches!(automaton.outcome(name), Outcome::Token(_))
            && letters.first().is_some_and(|&it| it > 0);
        fits.then_some(Words {
            name,
            letters,
            rare,
            keywords: Vec::new(),
            has_long_keywords: false,
            case_bit,
        })
    }

    pub fn has_keywords(&self) -> bool {
        !self.keywords.is_empty()
    }

    /// Adds the words that start with `first`, which leads to `state`. After `false`, some are no
    /// whole runs of letters, and nothing has changed.
    pub fn add(&mut self, automaton: &Automaton, first: u8, state: StateId) -> bool {
        let mut search = Search {
            automaton,
            words: self.clone(),
            word: vec![first],
            path: Vec::new(),
            steps: 0,
        };
        let is_added = search.visit(state);
        if is_added {
            *self = search.words;
        }
        is_added
    }

    /// The byte that stands for `byte` in a key.
    pub fn folded(&self, byte: usize) -> usize {
        byte | self.case_bit
    }

    pub fn outcomes(&self, automaton: &Automaton) -> Vec<Outcome> {
        self.keywords.iter().map(|it| it.1).chain([automaton.outcome(self.name)]).collect()
    }

    /// The body of a function of `__b` and `mut __i`, which returns a kind and the word's end.
    pub fn body(&self, automaton: &Automaton) -> TokenStream {
        let keywords: Vec<_> =
            self.keywords.iter().map(|(text, it)| (&text[..], it.kind())).collect();
        let mut table = Vec::new();
        KeywordsBuf::new(&keywords, automaton.outcome(self.name).kind(), self.case_bit as u8)
            .write(&mut table);
        let table = Literal::byte_string(&table);
        let run = run(&self.letters);
        let mut checks = TokenStream::new();
        let rare: Vec<_> = (0..256).filter(|&byte| self.rare[byte]).collect();
        if !rare.is_empty() {
            let rare = byte_pattern(&rare);
            checks.extend(quote!(if let #rare = __g::byte_at(__b, __i) { return (__g::Lexeme::UNREAD, __i); }));
        }
        if self.has_long_keywords {
            let longest = number(LONGEST);
            checks
                .extend(quote!(if __i - __start > #longest { return (__g::Lexeme::UNREAD, __i); }));
        }
        quote! {
            static __KEYWORDS: __g::Keywords<'static> = __g::Keywords::new(#table);
            let __start = __i;
            __i += 1;
            #run #checks
            (__KEYWORDS.kind(__b, __start, __i), __i)
        }
    }
}

struct Search<'s> {
    automaton: &'s Automaton<'s>,
    words: Words,
    word: Vec<u8>,
    /// The states before the last byte of `word`.
    path: Vec<StateId>,
    steps: usize,
}

impl Search<'_> {
    fn visit(&mut self, state: StateId) -> bool {
        if self.word.len() > LONGEST {
            self.words.has_long_keywords = true;
            return true;
        }
        self.steps += 1;
        if self.steps > MAX_WORDS || self.path.contains(&state) {
            return false;
        }
        if state == self.words.name {
            return true;
        }
        let steps = steps(self.automaton.lexer, state);
        self.record(state, &steps);
        self.path.push(state);
        for index in 0..self.words.letters.len() {
            let letter = self.words.letters[index];
            let Step::To(next) = steps[letter] else { return false };
            let folded = self.words.folded(letter);
            if folded != letter && self.words.letters.contains(&folded) {
                if steps[folded] != steps[letter] {
                    return false;
                }
            } else if next != self.words.name {
                self.word.push(letter as u8);
                if !self.visit(next) {
                    return false;
                }
                self.word.pop();
            }
        }
        self.path.pop();
        true
    }

    /// Makes the present word a keyword, unless it is read as a name.
    fn record(&mut self, state: StateId, steps: &[Step]) {
        let Words { letters, rare, .. } = &self.words;
        let is_exit = |byte: usize| {
            steps[byte] != Step::Stop && !rare[byte] && letters.binary_search(&byte).is_err()
        };
        let outcome = match self.automaton.outcome(state) {
            // The `r` of `r"…"` is more than a word.
            _ if (0..256).any(is_exit) => Outcome::Unread,
            Outcome::Skipped => Outcome::Unread,
            outcome => outcome,
        };
        if outcome != self.automaton.outcome(self.words.name) {
            self.words.keywords.push((self.word.clone(), outcome));
        }
    }
}
