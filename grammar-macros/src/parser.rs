//! Chooses how a grammar is parsed, and writes the bodies of its public functions.
//!
//! `parse_…` runs the grammar's [`Method`]. `tree_…` and `recover_…` first run `__recognise`, which
//! is the same parser with no values, and start again with the runtime's recovery if that fails.
//! For a tree, it tells the tree's builder what it reads. For `recover_…` it runs no action, since a
//! repair could still go back over any of them. Once the input is known to be valid, code parses it
//! a second time. Tables are slower, so their steps are recorded and then played to the actions.

use crate::actions::Actions;
use crate::api::{self, Function};
use crate::builder::{Builder, Use};
use crate::descent::Descent;
use crate::names::number;
use crate::scanner::Scanners;
use crate::shift_reduce::ShiftReduceWriter;
use crate::stacks::Stacks;
use crate::values::Plan;
use grammar_core::bnf::{Bnf, NonterminalId};
use grammar_core::lexer::Lexer;
use grammar_core::model::RuleId;
use grammar_core::parser::Parser;
use grammar_core::{ll, lr, pack};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

#[derive(Clone, Copy)]
enum Method<'p> {
    Descent(&'p ll::Table),
    CodedLr(&'p lr::Table),
    /// The runtime's loop over the tables.
    Tables,
}

impl<'p> Method<'p> {
    fn of(plan: &Plan, parser: &'p Parser) -> Self {
        let options = &plan.context.grammar.options;
        match parser {
            _ if options.table || options.trace => Method::Tables,
            Parser::Ll { table, .. } if Descent::takes(plan.bnf) => Method::Descent(table),
            Parser::Lr { table, .. } if ShiftReduceWriter::takes(plan, table) => {
                Method::CodedLr(table)
            }
            _ => Method::Tables,
        }
    }
}

pub struct GeneratedParser<'a> {
    plan: &'a Plan<'a>,
    method: Method<'a>,
    builder: Builder<'a>,
    /// The runtime's function that parses by the tables.
    by_tables: TokenStream,
    /// For each public rule, statements that parse `__source` with `__failures`. They end in a
    /// `Result` of the value or a report. The value is `None` if parsing went on without it.
    entries: Vec<TokenStream>,
    pub items: TokenStream,
}

impl<'a> GeneratedParser<'a> {
    pub fn new(plan: &'a Plan<'a>, parser: &'a Parser, lexer: Option<&Lexer>) -> Self {
        let context = plan.context;
        let recovers =
            context.grammar.rules.iter().flat_map(|rule| &rule.entry).any(|entry| entry.recover);
        let is_lr = matches!(parser, Parser::Lr { .. });
        let mut this = GeneratedParser {
            plan,
            method: Method::of(plan, parser),
            builder: Builder::new(plan, Stacks::new(context, plan.bnf, "__Values", recovers)),
            by_tables: if is_lr { quote!(__g::parse_lr) } else { quote!(__g::parse_ll) },
            entries: Vec::new(),
            items: context.tokens.definitions(),
        };
        let bytes =
            Literal::byte_string(&pack::parser(context.grammar, parser).unwrap_or_default());
        let family = if is_lr { quote!(lr) } else { quote!(ll) };
        this.items
            .extend(quote!(static __TABLES: __g::Tables<'static> = __g::Tables::#family(#bytes);));
        this.items.extend(lexer.map(|lexer| context.lexer_tables(lexer)));

        let mut scanners = lexer.map(|lexer| Scanners::new(context, lexer));
        let checks_first = recovers && this.can_check_first();
        let is_partial = checks_first && plan.actions.any_can_fail();
        let uses_builder = match this.method {
            Method::Descent(table) => this.add_descent(table, scanners.as_mut(), is_partial),
            Method::CodedLr(table) => this.add_coded_lr(table, scanners.as_mut(), is_partial),
            Method::Tables => this.add_table_parser(),
        };
        if uses_builder || recovers {
            this.items.extend(this.builder.items());
        }
        if recovers {
            this.items.extend(this.recover_function());
        }
        let has_prefix =
            context.grammar.rules.iter().flat_map(|rule| &rule.entry).any(|entry| entry.prefix);
        if checks_first || has_prefix || api::has_trees(context) {
            if let Some(scanners) = &mut scanners {
                scanners.start_parser();
            }
            this.items.extend(this.recogniser(scanners.as_mut()));
        }
        this.items.extend(scanners.map(|scanners| scanners.items()));
        this
    }

    /// `extern` tokens can be read only once, a trace shows one parse, and guards need the actions.
    fn can_check_first(&self) -> bool {
        let context = self.plan.context;
        context.extern_type().is_none() && !context.grammar.options.trace && !context.has_guards()
    }

    /// Adds the parser and its entries. Like the next two functions, it returns whether that parser needs
    /// the functions of the builder.
    fn add_descent(
        &mut self,
        table: &ll::Table,
        scanners: Option<&mut Scanners>,
        is_partial: bool,
    ) -> bool {
        let mut descent = Descent::new(self.plan, table, scanners, is_partial);
        self.items.extend(descent.items(Some(&self.builder)));
        for entry in 0..self.plan.bnf.starts.len() {
            let parse = descent.entry(entry);
            self.entries
                .push(quote!(let __p = &mut __g::Descent::new(&__TABLES, __source); #parse));
        }
        descent.hands_over
    }

    fn add_coded_lr(
        &mut self,
        table: &lr::Table,
        scanners: Option<&mut Scanners>,
        is_partial: bool,
    ) -> bool {
        let plan = self.plan;
        let context = self.plan.context;
        let stacks = Stacks::new(context, plan.bnf, "__Stacks", is_partial);
        let name = format_ident!("__shift_reduce");
        let body = ShiftReduceWriter::new(plan, table, scanners, &stacks).body();
        let source = context.source_type();
        let arguments = &context.generic_arguments;
        let error = &context.error;
        let empty = stacks.empty(plan, &quote!(0));
        let parameters = quote! {
            __p: &mut __g::ShiftReduce<'static, #source>, __values: &mut __Stacks #arguments,
            __failures: &mut __g::Failures<#error>, mut __state: __g::u32
        };
        self.items.extend([
            stacks.definition(plan),
            context.function(&name, parameters, quote!(__g::Option<()>), quote!(#body)),
        ]);
        for (rule, start) in context.grammar.entries().zip(&table.starts) {
            let start = number(start.0);
            let value = self.result(&stacks, rule);
            let call = context.call(&name, quote!(&mut __p, &mut __values, __failures, #start));
            self.entries.push(quote! {
                let (mut __p, mut __values) = (__g::ShiftReduce::new(&__TABLES, __source), #empty);
                match #call { __g::Some(()) => __g::Ok(#value), __g::None => __g::Err(__p.report()) }
            });
        }
        false
    }

    fn add_table_parser(&mut self) -> bool {
        let context = self.plan.context;
        let name = format_ident!("__parse");
        let listener = self.builder.listener(Use::Hot, &quote!(0));
        let traced = self.traced(quote!(&mut __builder));
        let by_tables = &self.by_tables;
        let arguments = &context.generic_arguments;
        let body = quote! {
            let mut __builder = #listener;
            #by_tables(&__TABLES, __entry, __source, #traced)?;
            __g::Ok(__builder.values)
        };
        let result = quote!(__g::Result<__Values #arguments, __g::Box<__g::Report>>);
        self.items.extend(context.function(&name, self.entry_parameters(), result, body));
        for (entry, rule) in context.grammar.entries().enumerate() {
            let entry = number(entry);
            let value = self.result(&self.builder.stacks, rule);
            let call = context.call(&name, quote!(#entry, __source, __failures));
            self.entries.push(quote!(#call.map(|mut __values| #value)));
        }
        true
    }

    fn entry_parameters(&self) -> TokenStream {
        let source = self.plan.context.source_type();
        let error = &self.plan.context.error;
        quote!(__entry: __g::usize, mut __source: #source, __failures: &mut __g::Failures<#error>)
    }

    /// The value of `rule` in `__values`, as an `Option`.
    fn result(&self, stacks: &Stacks, rule: RuleId) -> TokenStream {
        stacks.result(self.plan.bnf.nonterminals[NonterminalId(rule.0)].ty.as_ref())
    }

    /// `listener`, which under `#[trace]` also prints what it hears.
    fn traced(&self, listener: TokenStream) -> TokenStream {
        if !self.plan.context.grammar.options.trace {
            return listener;
        }
        quote!(&mut __g::Traced::new(#listener, &__TABLES, |__line| {
            extern crate std as __std;
            __std::eprintln!("{}", __line);
        }))
    }

    /// Defines `__recognise(listener, entry, source)`, which gives the source back if it is valid.
    fn recogniser(&self, scanners: Option<&mut Scanners>) -> TokenStream {
        let context = self.plan.context.for_listener();
        let bnf = without_values(self.plan.bnf);
        let actions = Actions::default();
        let plan = Plan::new(&context, &bnf, &actions);
        let numbers = (0..bnf.starts.len()).map(number);
        let body = match self.method {
            Method::Descent(table) => {
                let mut descent = Descent::new(&plan, table, scanners, false);
                let items = descent.items(None);
                let entries = (0..bnf.starts.len()).map(|entry| descent.entry(entry));
                quote! {
                    #items
                    let mut __parser = __g::Descent::new(&__TABLES, __source);
                    let __p = &mut __parser;
                    match __entry { #(#numbers => { #entries })* _ => __g::never() }?;
                    __g::Ok(__parser.source)
                }
            }
            Method::CodedLr(table) => {
                let stacks = Stacks::new(&context, &bnf, "__Stacks", false);
                let body = ShiftReduceWriter::new(&plan, table, scanners, &stacks).body();
                let starts = table.starts.iter().map(|it| number(it.0));
                quote! {
                    let mut __p = __g::ShiftReduce::new(&__TABLES, __source);
                    let mut __state: __g::u32 = [#(#starts),*][__entry];
                    if (|| { #body })().is_some() { __g::Ok(__p.source) } else { __g::Err(__p.report()) }
                }
            }
            Method::Tables => {
                let by_tables = &self.by_tables;
                quote!(#by_tables(&__TABLES, __entry, __source, __listener))
            }
        };
        let source = context.source_type();
        let parameters = quote!(__entry: __g::usize, __source: #source);
        context.function(
            &format_ident!("__recognise"),
            parameters,
            quote!(__g::Result<#source, __g::Box<__g::Report>>),
            body,
        )
    }

    /// Defines `__recover`, which gives the stacks if the parse comes to its end.
    fn recover_function(&self) -> TokenStream {
        let context = self.plan.context;
        let if_valid = (self.can_check_first() && matches!(self.method, Method::Tables)).then(|| {
            let recording = self.builder.recording();
            quote! {
                let mut __recording = #recording;
                if __recognise(&mut __recording, __entry, ::core::clone::Clone::clone(&__source)).is_ok() {
                    let __is_finished = __recording.play(&__TABLES, &mut __source, &mut __builder);
                    return __is_finished.then_some(__builder.values);
                }
            }
        });
        let listener = self.builder.listener(Use::Cold, &quote!(0));
        let traced = self.traced(quote!(&mut __builder));
        let strategy = if context.has_guards() { quote!(InStep) } else { quote!(Full) };
        let body = quote! {
            let mut __builder = #listener;
            #if_valid
            let __is_finished = __g::recover(&__TABLES, __entry, &mut __source, #traced, __g::Strategy::#strategy);
            __is_finished.then_some(__builder.values)
        };
        let arguments = &context.generic_arguments;
        let result = quote!(__g::Option<__Values #arguments>);
        context.function(&format_ident!("__recover"), self.entry_parameters(), result, body)
    }

    /// `kinds` is the runtime's `Kinds`, for a grammar that has trees.
    pub fn body(&self, function: Function, kinds: Option<&TokenStream>) -> TokenStream {
        let input = api::input();
        let packed = self.plan.context.input(&input);
        match function {
            Function::Parse { entry } => self.parse_body(entry),
            Function::Recover { entry, rule } => self.recover_body(entry, rule),
            Function::PrefixEnd { entry } => {
                let entry = number(entry);
                let source = self.plan.context.new_source(&input);
                quote!(__g::end_of_prefix(#source, |__last, __source| __recognise(__last, #entry, __source)))
            }
            Function::Tree { entry, rule } => {
                let entry = number(entry);
                let rule = number(rule.0);
                let parse = quote! { |__builder, __entry, __source| __recognise(__builder, __entry, __source).ok() };
                let start = quote!(__g::TreeRule { tables: &__TABLES, lexer: &__LEXER, entry: #entry, rule: #rule, parse: #parse });
                quote!(__g::tree(&#start, #kinds, #packed, #input))
            }
            Function::Tokens => {
                quote!(__g::tokens::<__Scanner, _>(&__TABLES.names, &__LEXER, #packed, #input))
            }
        }
    }

    /// Statements that define `__source`, and `__failures` by the runtime's `constructor`.
    fn set_up(&self, constructor: TokenStream) -> TokenStream {
        let context = self.plan.context;
        let input = api::input();
        let guards = context.guards(&input);
        let source = context.new_source(&input);
        let error = &context.error;
        let mut failures = quote!(__g::Failures::<#error>::#constructor());
        if self.plan.actions.any_can_fail() {
            failures.extend(quote!(.with_source(|__error| __g::Causes::of(__error).source())));
        }
        quote!(#guards let (__source, __failures) = (#source, &mut #failures);)
    }

    fn parse_body(&self, entry: usize) -> TokenStream {
        let set_up = self.set_up(quote!(stopping));
        let parse = &self.entries[entry];
        quote! {
            #set_up
            match { #parse } {
                __g::Ok(__value) => __g::Ok(__value.unwrap_or_else(__g::never)),
                __g::Err(__report) => __g::Err(__failures.error(__report)),
            }
        }
    }

    fn recover_body(&self, entry: usize, rule: RuleId) -> TokenStream {
        let context = self.plan.context;
        let parse = &self.entries[entry];
        let entry = number(entry);
        let text = if context.extern_type().is_some() {
            quote!(__g::None)
        } else {
            let packed = context.input(&api::input());
            quote!(__g::Some(#packed.bytes))
        };
        let mut code = self.set_up(quote!(going_on));
        if self.can_check_first() && !matches!(self.method, Method::Tables) {
            code.extend(quote! {
                if __recognise(&mut (), #entry, ::core::clone::Clone::clone(&__source)).is_ok() {
                    let __value = { #parse }.ok().flatten();
                    return __failures.recovered(__value, #text);
                }
            });
        }
        let call = context.call(&format_ident!("__recover"), quote!(#entry, __source, __failures));
        let value = self.result(&self.builder.stacks, rule);
        quote! {
            #code
            let __value = #call.and_then(|mut __values| #value);
            __failures.recovered(__value, #text)
        }
    }
}

fn without_values(bnf: &Bnf) -> Bnf {
    let mut bnf = bnf.clone();
    for nonterminal in bnf.nonterminals.iter_mut() {
        nonterminal.ty = None;
    }
    for reduction in bnf.reductions.iter_mut() {
        reduction.inputs.fill(None);
        reduction.inlined.clear();
        reduction.value = None;
        reduction.output = None;
    }
    bnf.valued_tokens = Default::default();
    bnf
}
