//! From strong LL(k) to full LL(k).
//!
//! With `s ::= "a" x "a" "a" | "b" x "b" "a"; x ::= "b" | ε;`, the lookahead `b a` means `x ::= "b"` for the
//! first caller and `x ::= ε` for the second. So the grammar is LL(2), but not strong LL(2). Its decision
//! raises the [`Question`] whether `b a` can follow `x`, and `x` gets one copy for each answer.
//!
//! The textbook construction copies each nonterminal for each FIRST_k set of what can follow it.
//! Here, only a few strings matter: those that made a strong decision fail. A context is known by
//! which of them it can start with, so most nonterminals have one context and are not copied. At worst
//! the copies are exponential in the questions, and they are held to [`limits::PRODUCTIONS`].

use super::Refusal;
use super::stacks::{Reach, Stack, Stacks};
use crate::bnf::{Bnf, NonterminalId, ProductionId, Symbol};
use grammar_base::ids::IdVec;
use grammar_base::limits;
use grammar_base::model::TokenId;
use std::collections::{HashMap, HashSet};

/// Can these tokens follow this nonterminal?
pub type Question = (NonterminalId, Vec<TokenId>);

/// What must be asked of the caller to know whether `stack` fits `tokens`. It does if any answer is yes.
/// There is nothing to ask if the stack covers the tokens by itself.
pub fn questions(stacks: &mut Stacks, stack: Stack, tokens: &[TokenId]) -> Vec<Question> {
    match stacks.reach(stack, tokens) {
        Reach::Covers => Vec::new(),
        Reach::Leaves(lengths) => {
            lengths.into_iter().map(|len| (stack.bottom, suffix(tokens, len).to_vec())).collect()
        }
    }
}

fn suffix(tokens: &[TokenId], len: usize) -> &[TokenId] {
    &tokens[tokens.len() - len..]
}

/// Whether both productions fit `lookahead` under one chain of callers. The search goes up the
/// callers with the number of tokens that each production still lacks.
pub fn share(stacks: &mut Stacks, pair: [ProductionId; 2], lookahead: &[TokenId]) -> bool {
    let mut work = vec![pair.map(|production| (stacks.rest_of(production, 0), lookahead.len()))];
    let mut seen = HashSet::new();
    while let Some(sides @ [(Stack { bottom, .. }, _), _]) = work.pop()
        && stacks.spend(2)
    {
        let [firsts, seconds] =
            sides.map(|(rest, lacking)| match stacks.reach(rest, suffix(lookahead, lacking)) {
                Reach::Covers => vec![0],
                Reach::Leaves(lengths) => lengths,
            });
        for &first in &firsts {
            for &second in &seconds {
                if first == 0 && second == 0 {
                    return true;
                }
                if seen.insert((bottom, first, second)) {
                    for rest in stacks.callers(bottom) {
                        stacks.spend(1);
                        work.push([(rest, first), (rest, second)]);
                    }
                }
            }
        }
    }
    false
}

pub struct Copies {
    pub bnf: Bnf,
    pub originals: IdVec<NonterminalId, NonterminalId>,
}

/// Copies nonterminals until each question has the same answer at all uses of a copy.
pub fn copy(stacks: &mut Stacks, questions: Vec<Question>) -> Result<Copies, Refusal> {
    let bnf = stacks.bnf;
    let asked = ask_callers(stacks, questions)?;
    let mut copies = Copies { bnf: bnf.clone(), originals: bnf.nonterminals.ids().collect() };
    let mut in_use = IdVec::filled(false, bnf.nonterminals.len());
    // A context is the list of the strings asked about that can follow.
    let mut by_context: HashMap<(NonterminalId, Vec<&[TokenId]>), NonterminalId> = HashMap::new();
    let mut work: Vec<_> = bnf.starts.iter().map(|&p| (bnf.productions[p].lhs, vec![])).collect();
    while let Some((outer, context)) = work.pop() {
        let original = copies.originals[outer];
        for (nth, &production) in bnf.nonterminals[original].productions.iter().enumerate() {
            for (index, &symbol) in bnf.productions[production].rhs.iter().enumerate() {
                let Symbol::Nonterminal(inner) = symbol else { continue };
                let mut inner_context = Vec::new();
                for tokens in &asked[inner] {
                    let rest = stacks.rest_of(production, index + 1);
                    if can_start_with(stacks, rest, &context, tokens) {
                        inner_context.push(tokens.as_slice());
                    }
                }
                let entry = by_context.entry((inner, inner_context));
                let copy = *entry.or_insert_with_key(|(_, inner_context)| {
                    let taken = std::mem::replace(&mut in_use[inner], true);
                    let copy = if taken { copies.add(bnf, inner) } else { inner };
                    work.push((copy, inner_context.clone()));
                    copy
                });
                if copies.bnf.productions.len() > limits::PRODUCTIONS
                    || !stacks.spend(asked[inner].len())
                {
                    return Err(Refusal::TooLarge { nonterminal: inner });
                }
                let own = copies.bnf.nonterminals[outer].productions[nth];
                copies.bnf.productions[own].rhs[index] = Symbol::Nonterminal(copy);
            }
        }
    }
    Ok(copies)
}

/// For each nonterminal, the strings that it, or something that can stand near its end, asks
/// about. They are sorted.
fn ask_callers(
    stacks: &mut Stacks,
    mut work: Vec<Question>,
) -> Result<IdVec<NonterminalId, Vec<Vec<TokenId>>>, Refusal> {
    let mut asked = IdVec::filled(Vec::new(), stacks.bnf.nonterminals.len());
    while let Some((nonterminal, tokens)) = work.pop() {
        let Err(index) = asked[nonterminal].binary_search(&tokens) else { continue };
        for rest in stacks.callers(nonterminal) {
            stacks.spend(1);
            work.extend(questions(stacks, rest, &tokens));
        }
        asked[nonterminal].insert(index, tokens);
        if !stacks.spend(1) {
            return Err(Refusal::TooLarge { nonterminal });
        }
    }
    Ok(asked)
}

/// Whether `rest`, followed by `context`, can start with `tokens`.
fn can_start_with(
    stacks: &mut Stacks,
    rest: Stack,
    context: &[&[TokenId]],
    tokens: &[TokenId],
) -> bool {
    match stacks.reach(rest, tokens) {
        Reach::Covers => true,
        Reach::Leaves(lengths) => {
            lengths.iter().any(|&len| context.binary_search(&suffix(tokens, len)).is_ok())
        }
    }
}

impl Copies {
    fn add(&mut self, bnf: &Bnf, original: NonterminalId) -> NonterminalId {
        let copy = self.originals.push(original);
        let mut nonterminal = bnf.nonterminals[original].clone();
        for id in &mut nonterminal.productions {
            let mut production = bnf.productions[*id].clone();
            production.lhs = copy;
            *id = self.bnf.productions.push(production);
        }
        self.bnf.nonterminals.push(nonterminal)
    }
}
