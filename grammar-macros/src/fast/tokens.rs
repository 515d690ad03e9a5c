//! How a fast parser looks at the next token, takes it, and skips to the one after.

use super::first_bytes::{FirstBytes, Start, pattern};
use super::scanner::{Scanner, run};
use crate::context::{Context, inline_always, number};
use grammar_core::ids::{Id, IdVec};
use grammar_core::lexer::Lexer;
use grammar_core::model::{ModeId, TokenId, TokenSet};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// With more places that take a token than this, the optimiser decides what to inline there.
const INLINED_SITES: usize = 64;
/// In the table of first bytes: only the lexer's tables can tell.
const ASK: u8 = u8::MAX;

pub struct Tokens<'a> {
    context: &'a Context<'a>,
    lexer: &'a Lexer,
    first: FirstBytes,
    /// How each token that is taken somewhere finds its end.
    ends: IdVec<TokenId, Option<End>>,
    sites: usize,
    needs_table: bool,
}

enum End {
    OneByte,
    Scanned(Scanner),
    ByTable,
}

impl<'a> Tokens<'a> {
    pub fn new(context: &'a Context<'a>, lexer: &'a Lexer) -> Self {
        let first = FirstBytes::new(context.grammar, lexer);
        let ends = context.grammar.tokens.iter().map(|_| None).collect();
        Tokens { context, lexer, first, ends, sites: 0, needs_table: false }
    }

    /// A `match` on the next token. In an arm, the text may still turn out to be no token.
    pub fn choose(
        &mut self,
        arms: &[(TokenSet, TokenStream)],
        otherwise: TokenStream,
    ) -> TokenStream {
        let (next, patterns) = self.look(&arms.iter().map(|arm| &arm.0).collect::<Vec<_>>());
        if patterns.iter().all(TokenStream::is_empty) {
            // As for `error`. With another branch, rustc does not call what follows unreachable.
            return quote!(if true { #otherwise } else { __g::never() });
        }
        let arms = patterns.iter().zip(arms).filter(|(pattern, _)| !pattern.is_empty());
        let arms = arms.map(|(pattern, (_, then))| quote!(#pattern => { #then }));
        quote!(match #next { #(#arms)* _ => { #otherwise } })
    }

    /// The cheapest number that tells `sets` apart, and a pattern for each. One that no input can
    /// match is empty.
    pub fn look(&mut self, sets: &[&TokenSet]) -> (TokenStream, Vec<TokenStream>) {
        if sets.iter().flat_map(|set| set.iter()).all(|token| self.first.distinct.contains(token)) {
            let (input, patterns) =
                (self.input(), sets.iter().map(|set| pattern(&self.bytes_of(set))));
            return (quote!(__g::byte_at(#input, __c.at)), patterns.collect());
        }
        self.needs_table = true;
        (quote!(__c.kind(__FIRST)), sets.iter().map(|set| kinds(set)).collect())
    }

    /// Statements that take `token`, or return `None`. If it `is_chosen`, [`Self::choose`] has
    /// just seen it.
    pub fn take(&mut self, token: TokenId, is_chosen: bool) -> TokenStream {
        self.sites += 1;
        if self.ends[token].is_none() {
            let bytes = self.bytes_of(&TokenSet::from_iter([token]));
            let is_distinct = self.first.distinct.contains(token) && !bytes.is_empty();
            let scanner =
                is_distinct.then(|| Scanner::new(self.context.grammar, self.lexer, &bytes));
            self.ends[token] = Some(match scanner.flatten() {
                Some(scanner) if scanner.is_one_byte() => End::OneByte,
                Some(scanner) => End::Scanned(scanner),
                None => End::ByTable,
            });
        }
        let take = match self.ends[token] {
            Some(End::OneByte) => quote!(__advance(__c, __c.at + 1);),
            Some(End::ByTable) | None => quote!(if !__take(__c) {
                return __g::None;
            }),
            Some(End::Scanned(_)) => {
                let name = format_ident!("__take{}", token.0);
                quote!(if !#name(__c) { return __g::None; })
            }
        };
        let kind = number(token.0);
        let take = match self.context.tell(quote!(token(#kind, __start, __c.end))) {
            Some(tell) => quote!(let __start = __c.at; #take #tell),
            None => take,
        };
        if is_chosen {
            return take;
        }
        let check =
            self.choose(&[(TokenSet::from_iter([token]), quote!())], quote!(return __g::None));
        quote!(#check #take)
    }

    /// The input's bytes. Taken from the text, they show the optimiser that slicing it is safe.
    fn input(&self) -> TokenStream {
        match self.context.grammar.options.bytes {
            true => quote!(__c.input.bytes),
            false => quote!(__c.input.text.as_bytes()),
        }
    }

    fn bytes_of(&self, tokens: &TokenSet) -> Vec<usize> {
        self.first.matching(|start| matches!(start, Start::Token(token) if tokens.contains(token)))
    }

    /// What the code from [`Self::choose`] and [`Self::take`] calls, and `__skip`.
    pub fn items(&self) -> TokenStream {
        let inline = if self.sites <= INLINED_SITES { inline_always() } else { quote!(#[inline]) };
        let input = self.input();
        let (cursor, skip) = (quote!(__c: &mut __g::Cursor<'_>), self.skip());
        let mut items = quote! {
            #inline
            fn __skip(#cursor, mut __i: __g::usize) -> __g::usize { #skip }
            #inline
            fn __advance(#cursor, __end: __g::usize) {
                __c.end = __end;
                __c.at = __skip(__c, __end);
            }
        };
        if self.ends.iter().any(|end| matches!(end, Some(End::ByTable))) {
            items.extend(quote! {
                #inline
                fn __take(#cursor) -> __g::bool {
                    let __end = __c.token_end();
                    __end != 0 && { __advance(__c, __end); true }
                }
            });
        }
        for (token, end) in self.ends.entries() {
            let Some(End::Scanned(scanner)) = end else { continue };
            let (name, scan) = (format_ident!("__take{}", token.0), scan_function(scanner));
            items.extend(quote! {
                #inline
                fn #name(#cursor) -> __g::bool {
                    #scan
                    let mut __end = __scan(#input, __c.at);
                    if __end == 0 {
                        __end = __c.rare_token_end();
                        if __end == 0 { return false; }
                    }
                    __advance(__c, __end);
                    true
                }
            });
        }
        if self.needs_table {
            let kind = |start: &Start| match start {
                Start::Token(token) => u8::try_from(token.0).unwrap_or(ASK),
                _ => ASK,
            };
            let table =
                Literal::byte_string(&self.first.starts.iter().map(kind).collect::<Vec<_>>());
            items.extend(quote!(const __FIRST: &[__g::u8; 257] = #table;));
        }
        items
    }

    /// The body of `__skip`.
    fn skip(&self) -> TokenStream {
        let input = self.input();
        let single = if self.context.grammar.options.bytes { 256 } else { 128 };
        let mut direct = self.first.matching(|start| start == Start::Skipped);
        direct.retain(|&byte| byte < single);
        let mut all = self.first.matching(|start| matches!(start, Start::Skipped | Start::Either));
        if all.is_empty() {
            return quote!(__i);
        }
        // Blanks come first and are the common case, so they get a scanner to themselves.
        let start = self.lexer.start(ModeId::MAIN);
        let second = |byte: usize| self.lexer.next_on_byte(start, byte as u8);
        let blanks: Vec<_> =
            direct.iter().copied().filter(|&b| second(b) == second(direct[0])).collect();
        let scanner =
            Scanner::new(self.context.grammar, self.lexer, &blanks).filter(|_| !blanks.is_empty());
        let Some(scanner) = scanner else { return skip_loop(&input, &all, quote!()) };
        // A character beyond ASCII that lengthens the run must start another just as well.
        let restarts = |run| {
            let goes_on = |&class| {
                self.lexer.next(run, class).map(|next| (next, self.lexer.next(start, class)))
            };
            self.lexer
                .alphabet
                .non_ascii()
                .iter()
                .flat_map(goes_on)
                .all(|it| it == (run, Some(run)))
        };
        if let Some(bytes) = scanner.as_run().filter(|_| second(blanks[0]).is_some_and(restarts)) {
            all.retain(|byte| !bytes.contains(byte));
            let (blanks, rest) = (self.skip_blanks(bytes), pattern(&all));
            if all.is_empty() {
                return quote!(let __b = #input; #blanks __i);
            }
            return quote! {
                let __b = #input;
                loop {
                    #blanks
                    let (#rest) = __g::byte_at(__b, __i) else { return __i };
                    let __end = __c.skip_by_table(__i);
                    if __end == __i { return __i; }
                    __i = __end;
                }
            };
        }
        let (scan, blanks) = (scan_function(&scanner), pattern(&blanks));
        skip_loop(
            &input,
            &all,
            quote! {
                #scan
                if let #blanks = __byte {
                    let __end = __scan(#input, __i);
                    if __end != 0 { __i = __end; continue; }
                }
            },
        )
    }

    /// Moves `__i` over a run of `blanks`, which is mostly empty or one space.
    fn skip_blanks(&self, blanks: &[usize]) -> TokenStream {
        let (highest, run) = (number(blanks[blanks.len() - 1]), run(blanks));
        let (byte, after) = (quote!(__g::byte_at(__b, __i)), quote!(__g::byte_at(__b, __i + 1)));
        if !blanks.contains(&usize::from(b' ')) {
            quote!(if #byte <= #highest { #run })
        } else if self.context.grammar.levels.is_empty() {
            // Data is spaced regularly, so a branch is guessed right and costs nothing.
            quote!(if #byte <= #highest { if #byte == 32 && #after > #highest { __i += 1; } else { #run } })
        } else {
            // Around operators people space as they please, so arithmetic beats a wrong guess.
            quote!(__i += (#byte == 32) as __g::usize; if #byte <= #highest { #run })
        }
    }
}

/// A pattern for the kinds of `tokens`.
pub fn kinds(tokens: &TokenSet) -> TokenStream {
    pattern(&tokens.iter().map(Id::index).collect::<Vec<_>>())
}

/// Skips while the next byte is one of `first`: by `shortcut` if that can, or else by the tables.
fn skip_loop(input: &TokenStream, first: &[usize], shortcut: TokenStream) -> TokenStream {
    let first = pattern(first);
    quote! {
        while let __byte @ (#first) = __g::byte_at(#input, __i) {
            #shortcut
            let __end = __c.skip_by_table(__i);
            if __end == __i { break; }
            __i = __end;
        }
        __i
    }
}

fn scan_function(scanner: &Scanner) -> TokenStream {
    let (inline, body) = (inline_always(), scanner.body());
    quote!(#inline fn __scan(__b: &[__g::u8], mut __i: __g::usize) -> __g::usize { #body })
}
