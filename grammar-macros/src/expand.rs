//! Puts the expansion together, and chooses the back end.

use crate::actions::Actions;
use crate::api::{self, Function};
use crate::context::{Context, number};
use crate::fast::{self, FastParser};
use crate::types::Stacks;
use crate::values::Plan;
use crate::{diagnostics, kinds, table_driven};
use grammar_core::analysis::{Parser, analyze};
use grammar_core::bnf::NonterminalId;
use grammar_core::diagnostic::has_errors;
use grammar_core::lexer::Lexer;
use grammar_core::model::{Extension, RuleId};
use grammar_core::{front, pack};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// `runtime` is the path of `grammar-runtime`.
pub fn expand(runtime: TokenStream, input: TokenStream) -> TokenStream {
    let reading = front::read(input);
    let analysis = analyze(&reading);
    let messages = analysis.diagnostics.iter().map(|it| diagnostics::emit(it, &reading.source));
    let messages: TokenStream = messages.collect();
    let Some(header) = &reading.source.header else { return messages };

    let context = Context::new(&reading.grammar, &reading.source, header, runtime);
    let mut actions = Actions::new(&context);
    let kinds = api::has_trees(&context).then(|| kinds::kinds(&context));
    let kind = kinds.as_ref().map(|kinds| &kinds.name);
    let parser = match analysis.parser.as_ref().filter(|_| !has_errors(&analysis.diagnostics)) {
        // The functions still exist, so that the errors do not spread to their callers.
        None => api::functions(&context, kind, &|_| {
            let input = api::input();
            quote!(let _ = #input; __g::never())
        }),
        Some(parser) => {
            actions.add_coercions(&context, parser.bnf());
            let plan = Plan { context: &context, bnf: parser.bnf(), actions: &actions };
            let expansion = Expansion::new(&plan, parser, analysis.lexer.as_ref());
            let table = kinds.as_ref().map(|kinds| &kinds.table);
            let functions = api::functions(&context, kind, &|it| expansion.body(it, table));
            let items = expansion.items(parser, analysis.lexer.as_ref());
            quote!(#items #functions)
        }
    };
    let (runtime, definition) = (&context.runtime, api::definition(&context));
    let (kinds, actions) = (kinds.map(|kinds| kinds.definition), &actions.definitions);
    quote! {
        #messages #definition #kinds
        #[allow(clippy::too_many_arguments)]
        const _: () = {
            use #runtime::__private as __g;
            #actions #parser
        };
    }
}

struct Expansion<'a> {
    plan: &'a Plan<'a>,
    /// For `__build`, if anything calls that.
    stacks: Option<Stacks>,
    fast: Option<FastParser>,
    /// Spares valid input the slower machine that recovers.
    recogniser: Option<TokenStream>,
}

impl<'a> Expansion<'a> {
    fn new(plan: &'a Plan<'a>, parser: &Parser, lexer: Option<&Lexer>) -> Self {
        let entries = plan.context.grammar.rules.iter().flat_map(|rule| &rule.entry);
        let recovers = entries.into_iter().any(|entry| entry.recover);
        let stacks = Stacks::new(plan.context, plan.bnf, recovers);
        let fast = lexer.and_then(|lexer| fast::generate(plan, parser, lexer, &stacks));
        let builds = recovers || fast.as_ref().is_none_or(|fast| fast.needs_builder);
        let is_wanted = api::has_trees(plan.context) || (recovers && !plan.actions.any_can_fail());
        let lexer = lexer.filter(|_| is_wanted && fast.is_some());
        let recogniser = lexer.and_then(|lexer| fast::recogniser(plan, parser, lexer));
        Expansion { plan, stacks: builds.then_some(stacks), fast, recogniser }
    }

    fn items(&self, parser: &Parser, lexer: Option<&Lexer>) -> TokenStream {
        let context = self.plan.context;
        let bytes =
            Literal::byte_string(&pack::parser(context.grammar, parser).unwrap_or_default());
        let family = if matches!(parser, Parser::Lr { .. }) { quote!(lr) } else { quote!(ll) };
        let mut items =
            quote!(static __TABLES: __g::Tables<'static> = __g::Tables::#family(#bytes););
        items.extend(lexer.map(|lexer| lexer_tables(context, lexer)));
        if let Some(stacks) = &self.stacks {
            items.extend([stacks.definition(context), table_driven::builder(self.plan, stacks)]);
        }
        items.extend(self.fast.iter().map(|fast| fast.items.clone()));
        items.extend(self.recogniser.clone());
        items
    }

    fn body(&self, function: Function, kinds: Option<&TokenStream>) -> TokenStream {
        let (input, context) = (api::input(), self.plan.context);
        let packed = context.input(&input);
        match (function, &self.fast) {
            (Function::Parse { entry, .. }, Some(fast)) => {
                let (parse, entry, error) = (&fast.entries[entry], number(entry), &context.error);
                quote! {
                    let __c = &mut __g::Cursor::new(&__TABLES, &__LEXER, #entry, #packed);
                    let __failures = &mut __g::Vec::<#error>::new();
                    match { #parse } {
                        __g::Some(__value) if __c.at == #input.len() => __g::Ok(__value),
                        _ => __g::Err(__c.error(__failures.pop())),
                    }
                }
            }
            (Function::Parse { entry, rule }, None) => {
                let entry = number(entry);
                self.table_driven(quote!(__g::Run::new(&__TABLES, #entry)), rule, quote!(result))
            }
            (Function::Recover { entry, rule }, _) => {
                // An action must not run twice, so the fast parser gets only what cannot fail.
                let is_safe = self.recogniser.is_some() && !self.plan.actions.any_can_fail();
                let parse = is_safe.then(|| self.body(Function::Parse { entry, rule }, kinds));
                let entry = number(entry);
                let shortcut = parse.map(|parse| {
                    quote!(if __recognise(&mut (), #entry, #packed) { return __g::recovered({ #parse }); })
                });
                let run = quote!(__g::Run::recovering(&__TABLES, #entry, __g::Strategy::Full));
                let recover = self.table_driven(run, rule, quote!(recovered));
                quote!(#shortcut #recover)
            }
            (Function::Tree { entry, rule }, _) => {
                let (entry, rule) = (number(entry), number(rule.0));
                let shortcut = match self.recogniser {
                    Some(_) => quote!(|__builder, __input| __recognise(__builder, #entry, __input)),
                    None => quote!(|_, _| false),
                };
                let grammar = quote!((&__TABLES, &__LEXER), (#entry, #rule), #shortcut);
                quote!(__g::tree(#grammar, #kinds, #packed, #input))
            }
            (Function::Tokens, _) => quote!(__g::tokens(&__TABLES, &__LEXER, #packed, #input)),
        }
    }

    /// Builds the value of `rule` from `run`, and gives both to the run's method `finish`.
    fn table_driven(&self, run: TokenStream, rule: RuleId, finish: TokenStream) -> TokenStream {
        let (input, context) = (api::input(), self.plan.context);
        let (source, packed) = match context.extern_type() {
            Some(_) => (context.external_source(&input), quote!(__g::Input::from_text(""))),
            None => {
                let packed = context.input(&input);
                (quote!(let __source = &mut __g::TextSource::new(&__LEXER, #packed);), packed)
            }
        };
        let failures = self.plan.actions.any_can_fail().then(|| quote!(&mut __failures));
        let build = context
            .call(&format_ident!("__build"), quote!(&mut __run, __source, #packed, #failures));
        let ty = self.plan.bnf.nonterminals[NonterminalId(rule.0)].ty.as_ref();
        let (value, error) = (self.stacks.as_ref().map(|stacks| stacks.result(ty)), &context.error);
        quote! {
            #source
            let (mut __run, mut __failures) = (#run, __g::Vec::<#error>::new());
            let mut __values = #build;
            __run.#finish(#value, __failures)
        }
    }
}

/// `__LEXER`, with only the features that the grammar uses.
fn lexer_tables(context: &Context, lexer: &Lexer) -> TokenStream {
    let (lexicon, member) = (&context.grammar.lexicon, context.input_member());
    let bytes = Literal::byte_string(&pack::lexer(context.grammar, lexer));
    let (mut scans, mut is_nested) = (Vec::new(), false);
    for extension in lexicon.matchers.iter().flat_map(|matcher| &matcher.extension) {
        match extension {
            Extension::Nested { .. } => is_nested = true,
            Extension::Scan(path) => {
                let path = context.source.code(*path);
                scans.push(quote!(|__text, __bytes, __start, __end| {
                    let __input = __g::Input { text: __text, bytes: __bytes }.#member;
                    #path(&__input[__start..__end], &__input[__end..])
                }));
            }
        }
    }
    let changes_mode = lexicon.matchers.iter().any(|matcher| matcher.mode_change.is_some());
    let features = [
        (!scans.is_empty()).then(|| quote!(.with_scans(&[#(#scans),*]))),
        is_nested.then(|| quote!(.with_nested())),
        changes_mode.then(|| quote!(.with_modes())),
        lexer.depends_on_parser().then(|| quote!(.with_readings())),
        lexicon.indent.is_some().then(|| quote!(.with_indent())),
    ];
    quote!(static __LEXER: __g::LexerTables<'static> = __g::LexerTables::new(#bytes) #(#features)*;)
}
