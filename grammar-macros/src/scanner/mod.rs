//! The lexer as code.
//!
//! A scanner skips blanks, picks a *group* of lexemes by the next byte, and runs that group's code.
//! It reads only plain tokens, and only on their common paths. Anything else it leaves `UNREAD`,
//! having changed nothing, and the runtime's lexer reads that one token by its tables. So a soft
//! keyword, a change of mode or a character beyond ASCII costs something only where it stands.

mod automaton;
mod graph;
mod mode;
mod steps;
mod words;

use crate::context::{Context, inline_always};
use crate::names::{identifier_part, number};
use automaton::{Automaton, Outcome};
use grammar_core::ids::IdVec;
use grammar_core::lexer::Lexer;
use grammar_core::model::{ModeId, TokenSet};
use mode::{Group, Mode, Reader, STARTS_WORD};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use steps::{byte_pattern, run};

/// A scanner for the tokens that are likely at one place pays off up to so many groups.
const MAX_LIKELY_GROUPS: usize = 12;
/// Once there are this many such scanners, further places use the general one.
const MAX_LIKELY_SCANNERS: usize = 200;
/// The scanner is always inlined at this many places of a parser. At the others, the optimiser decides.
const INLINED_PLACES: usize = 96;
/// With at least this many one-byte tokens, a table tells them apart. That saves a branch that is hard to
/// guess, where the parser may treat several of them alike.
const MIN_IN_TABLE: usize = 4;

pub struct Scanners<'a> {
    context: &'a Context<'a>,
    automaton: Automaton<'a>,
    modes: IdVec<ModeId, Mode>,
    likely: Vec<Likely>,
    /// How many places of the parser that is being written have asked for a scanner.
    places: usize,
}

/// A scanner for the tokens that are likely at some places.
#[derive(PartialEq)]
struct Likely {
    /// Its groups in `main`.
    groups: Vec<usize>,
    is_inlined: bool,
}

/// A closure that scans for the next token where it is likely one of `tokens`, if there is a better
/// way than the source's own. Without `scanners`, the tokens are `extern`.
pub fn scan_likely(scanners: Option<&mut Scanners>, tokens: &TokenSet) -> Option<TokenStream> {
    let inline = inline_always();
    let Some(scanners) = scanners else {
        return Some(quote!(#inline |__source, __at| __g::Source::scan(__source, __at)));
    };
    let function = scanners.for_likely(tokens)?;
    Some(quote!(#inline |__source, __at| {
        let __token = #function(&mut __source.lexer, __at);
        __source.classify(__token)
    }))
}

impl<'a> Scanners<'a> {
    pub fn new(context: &'a Context<'a>, lexer: &'a Lexer) -> Self {
        let automaton = Automaton::new(context.grammar, lexer);
        let modes =
            context.grammar.lexicon.modes.ids().map(|id| Mode::new(&automaton, id)).collect();
        Scanners { context, automaton, modes, likely: Vec::new(), places: 0 }
    }

    /// The places from now on are those of another parser for the grammar.
    pub fn start_parser(&mut self) {
        self.places = 0;
    }

    /// A function of the lexer and an offset that reads just `tokens`, if that is worth having.
    fn for_likely(&mut self, tokens: &TokenSet) -> Option<Ident> {
        let guards =
            self.context.grammar.lexicon.guards.iter().filter(|it| tokens.contains(it.token));
        let tokens: TokenSet = tokens.iter().chain(guards.map(|guard| guard.base)).collect();
        let is_likely =
            |outcome: &Outcome| matches!(outcome, Outcome::Token(it) if tokens.contains(*it));
        let groups = self.modes[ModeId::MAIN].groups.iter().enumerate();
        let groups = groups.filter(|(_, group)| group.outcomes.iter().any(is_likely));
        let groups: Vec<_> = groups.map(|(index, _)| index).collect();
        let likely = Likely { groups, is_inlined: self.places < INLINED_PLACES };
        let index = self.likely.iter().position(|it| *it == likely).unwrap_or(self.likely.len());
        if !(1..=MAX_LIKELY_GROUPS).contains(&likely.groups.len()) || index == MAX_LIKELY_SCANNERS {
            return None;
        }
        if index == self.likely.len() {
            self.likely.push(likely);
        }
        self.places += 1;
        Some(self.likely_name(index))
    }

    fn likely_name(&self, index: usize) -> Ident {
        let groups = self.likely[index].groups.iter().take(3);
        let words: Vec<_> =
            groups.map(|&group| self.word(&self.modes[ModeId::MAIN].groups[group])).collect();
        format_ident!("__look{index}_{}", words.join("_"))
    }

    /// What a group is called: by its last token, which for words is the name.
    fn word(&self, group: &Group) -> &str {
        let word = |outcome: &Outcome| match outcome {
            Outcome::Token(token) => Some(self.context.tokens.word(*token)),
            _ => None,
        };
        group.outcomes.iter().rev().find_map(word).unwrap_or("skipped")
    }

    fn group_name(&self, mode: ModeId, index: usize) -> Ident {
        format_ident!("__scan{}_{index}_{}", mode.0, self.word(&self.modes[mode].groups[index]))
    }

    /// The type `__Scanner`, and all functions.
    pub fn items(&self) -> TokenStream {
        let inline = inline_always();
        let mut items = TokenStream::new();
        let mut arms = TokenStream::new();
        for (id, mode) in self.modes.entries() {
            let table = format_ident!("__ONE_BYTE{}", id.0);
            let kinds = Literal::byte_string(&mode.one_byte_kinds());
            items.extend(quote!(const #table: &[__g::u8; 256] = #kinds;));
            for (index, group) in mode.groups.iter().enumerate() {
                let body = match &group.reader {
                    Reader::OneByte(_) => continue,
                    Reader::Words(words) => words.body(&self.automaton),
                    Reader::Graph(graph) => graph.body(&|outcome| self.kind(mode, outcome)),
                };
                let name = self.group_name(id, index);
                items.extend(quote! {
                    #inline fn #name(__b: &[__g::u8], mut __i: __g::usize) -> (__g::u16, __g::usize) { #body }
                });
            }
            let name = format_ident!(
                "__scan{}_{}",
                id.0,
                identifier_part(&self.context.grammar.lexicon.modes[id].name)
            );
            let body = self.body(id, &(0..mode.groups.len()).collect::<Vec<_>>());
            let inline = (id == ModeId::MAIN).then_some(&inline);
            items.extend(quote! {
                #inline fn #name(__lexer: &mut __g::Lexer<'_>, mut __at: __g::usize) -> __g::Lexeme { #body }
            });
            let pattern = if id == ModeId::MAIN {
                quote!(_)
            } else {
                let id = number(id.0);
                quote!(#id)
            };
            arms = quote!(#pattern => #name(__lexer, __at), #arms);
        }
        let can_reread = self.automaton.lexer.depends_on_parser();
        let mode = if self.modes.len() > 1 { quote!(__lexer.mode()) } else { quote!(()) };
        items.extend(quote! {
            #[derive(::core::clone::Clone, ::core::default::Default)]
            struct __Scanner;
            impl __g::Scanner for __Scanner {
                const CAN_REREAD: __g::bool = #can_reread;
                #inline
                fn scan(__lexer: &mut __g::Lexer<'_>, __at: __g::usize) -> __g::Lexeme { match #mode { #arms } }
            }
        });
        items.extend(self.likely_scanners());
        items
    }

    fn likely_scanners(&self) -> TokenStream {
        let other_modes = (self.modes.len() > 1).then(|| {
            quote!(if __lexer.mode() != 0 {
                return __g::Lexeme::empty(__g::Lexeme::UNREAD, __at);
            })
        });
        let mut items = TokenStream::new();
        for (index, Likely { groups, is_inlined }) in self.likely.iter().enumerate() {
            let inline = if *is_inlined { inline_always() } else { quote!(#[inline]) };
            let name = self.likely_name(index);
            let body = self.body(ModeId::MAIN, groups);
            items.extend(quote! {
                #inline
                fn #name(__lexer: &mut __g::Lexer<'_>, mut __at: __g::usize) -> __g::Lexeme {
                    #other_modes #body
                }
            });
        }
        items
    }

    fn kind(&self, mode: &Mode, outcome: Outcome) -> TokenStream {
        match outcome {
            Outcome::Token(token) => {
                let kind = self.context.tokens.kind(token);
                quote!(#kind)
            }
            Outcome::Skipped if !mode.has_layout => quote!(__g::Lexeme::SKIPPED),
            Outcome::Skipped | Outcome::Unread => quote!(__g::Lexeme::UNREAD),
        }
    }

    /// Code that reads a token of `groups` after `__at`.
    fn body(&self, id: ModeId, groups: &[usize]) -> TokenStream {
        let mode = &self.modes[id];
        let unread = quote!(return __g::Lexeme::empty(__g::Lexeme::UNREAD, __at));
        let blanks = self.skip_blanks(mode);
        let brackets = self.count_brackets(mode);
        let lexeme = self.dispatch(id, groups);
        let mut code = quote! {
            let mut __i = __at;
            #blanks
            let (__kind, __end) = #lexeme;
            if __kind == __g::Lexeme::UNREAD { #unread; }
        };
        let token = quote!(#brackets return __g::Lexeme { kind: __kind, start: __i, end: __end };);
        if groups.iter().any(|&index| mode.groups[index].outcomes.contains(&Outcome::Skipped)) {
            code = quote!(loop {
                #code
                if __kind != __g::Lexeme::SKIPPED { #token }
                __lexer.cut_around(__i, __end);
                __at = __end;
            });
        } else {
            code.extend(token);
        }
        // Taken from the text, the bytes show the optimiser that slicing the text is in bounds.
        let bytes = if self.context.grammar.options.bytes {
            quote!(input)
        } else {
            quote!(text.as_bytes())
        };
        let layout = self
            .context
            .grammar
            .lexicon
            .indent
            .as_ref()
            .map(|_| quote!(if !__lexer.is_in_line() { #unread; }));
        quote!(#layout let __b = __lexer.#bytes; #code)
    }

    /// An expression for the kind and the end of the lexeme at `__i`, if it is in one of `groups`.
    fn dispatch(&self, id: ModeId, groups: &[usize]) -> TokenStream {
        let mode = &self.modes[id];
        let in_table = |index: &&usize| mode.groups[**index].one_byte_token().is_some();
        let uses_table = groups.iter().filter(in_table).count() >= MIN_IN_TABLE;
        let words = mode.words().filter(|index| uses_table && groups.contains(index));
        let mut arms = TokenStream::new();
        for &index in
            groups.iter().filter(|it| !(uses_table && in_table(it)) && words != Some(**it))
        {
            let bytes = byte_pattern(&mode.groups[index].first_bytes);
            arms.extend(if let Reader::OneByte(outcome) = mode.groups[index].reader {
                let kind = self.kind(mode, outcome);
                quote!(#bytes => (#kind, __i + 1),)
            } else {
                let name = self.group_name(id, index);
                quote!(#bytes => #name(__b, __i),)
            });
        }
        let by_group =
            quote!(match __g::byte_at(__b, __i) { #arms _ => (__g::Lexeme::UNREAD, __i) });
        if !uses_table {
            return by_group;
        }
        let table = format_ident!("__ONE_BYTE{}", id.0);
        let mark = number(STARTS_WORD);
        let words = words.map(|index| {
            let name = self.group_name(id, index);
            quote!(#mark => #name(__b, __i),)
        });
        // A place that expects no word must not take the mark for a kind.
        quote!(match __g::one_byte_kind(#table, __b, __i) { #words ..=#mark => #by_group, __kind => (__kind, __i + 1) })
    }

    /// Moves `__i` over a run of blanks, which is mostly empty or one space.
    fn skip_blanks(&self, mode: &Mode) -> Option<TokenStream> {
        let line_break = mode.has_layout.then_some(usize::from(b'\r'));
        let highest = Literal::byte_character(mode.blanks.last().copied().max(line_break)? as u8);
        let mut skip = (!mode.blanks.is_empty()).then(|| run(&mode.blanks));
        if mode.has_layout {
            let lines = (!self.automaton.lexer.has_lines_in_brackets)
                .then(|| run(&b"\t\n\r ".map(usize::from)));
            skip = Some(quote! {
                if !__g::is_at(__b, __i, b"\n") { #skip }
                if (__g::is_at(__b, __i, b"\n") || __g::is_at(__b, __i, b"\r\n")) && __lexer.is_enclosed() { #lines }
            });
        }
        let byte = quote!(__g::byte_at(__b, __i));
        let after = quote!(__g::byte_at(__b, __i + 1));
        let may_be_blank = quote!(__g::Some(..=#highest));
        Some(if !mode.blanks.contains(&usize::from(b' ')) {
            quote!(if let #may_be_blank = #byte { #skip })
        } else if self.context.grammar.levels.is_empty() {
            // Data is spaced regularly, so a branch is guessed right and costs nothing.
            quote!(if let #may_be_blank = #byte {
                match (#byte, #after) {
                    (__g::Some(b' '), __g::Some(__after)) if __after > #highest => __i += 1,
                    _ => { #skip }
                }
            })
        } else {
            // Around operators people space as they please, so arithmetic beats a wrong guess.
            quote! {
                __i += (#byte == __g::Some(b' ')) as __g::usize;
                if let #may_be_blank = #byte { #skip }
            }
        })
    }

    /// Tells layout of the brackets that a token of `__kind` opens or closes.
    fn count_brackets(&self, mode: &Mode) -> Option<TokenStream> {
        let grammar = self.context.grammar;
        let mut arms = TokenStream::new();
        for (matcher, &opened) in
            grammar.lexicon.matchers.iter().zip(self.automaton.lexer.brackets.iter())
        {
            if let Some(token) = matcher.token.filter(|_| opened != 0) {
                let kind = self.context.tokens.kind(token);
                arms.extend(quote!(#kind => __lexer.count_brackets(#opened),));
            }
        }
        mode.has_layout.then(|| quote!(match __kind { #arms _ => {} }))
    }
}
