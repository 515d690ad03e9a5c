//! `parse` and `generate`.

use super::refuse_operator;
use crate::args::{GenerateArgs, ParseArgs, Show};
use crate::console::{Console, Stop, usage};
use crate::generate::Generator;
use crate::input;
use crate::message::{Document, Message, Severity, count};
use crate::run::{self, Runner, Step, Tokenizer, trace::Trace, tree::Tree};
use crate::subject::Subject;
use crate::view::Names;
use grammar_core::analysis::{Analysis, Parser};
use grammar_core::bnf::AlternativeRef;
use grammar_core::model::Grammar;
use grammar_core::{lexer, lower};
use serde_json::json;
use std::io::Write;
use std::rc::Rc;

/// Without `-n`, at least this many sentences.
const USUAL_SENTENCES: usize = 10;
const UNCOVERED_SHOWN: usize = 5;

pub fn parse(args: &ParseArgs, console: &mut Console) -> Result<(), Stop> {
    console.set(json!({ "accepted": false }));
    if args.data.target.file == *"-" && args.input.as_ref().is_none_or(|path| path == "-") {
        return Err(usage(
            "the grammar and the input are both standard input",
            "name a file for one",
        ));
    }
    let mut subject = Subject::open(&args.data.target, console)?;
    subject.require_sound(console)?;
    let entry = subject.entry(args.rule.as_deref())?;
    if subject.is_operator() {
        return parse_by_relations(&subject, entry, args, console);
    }
    let analysis = subject.analyze();
    let runner = runner(&subject, &analysis, console)?;
    let (grammar, bnf) = (subject.grammar(), runner.parser.bnf());
    let (bytes, shown) = read_input(grammar, args)?;

    let outcome = runner.run(entry, &bytes, args.recover);
    console.set(json!({ "accepted": outcome.errors.is_empty() }));
    let errors: Vec<_> = match run::needs_scan(&shown).filter(|_| !outcome.errors.is_empty()) {
        Some(error) => return Err(error.into()),
        None => outcome.errors.iter().map(|error| run::syntax_error(error, &shown)).collect(),
    };
    let printed = if args.show == Show::Trace {
        let outcome = if args.recover { runner.run(entry, &bytes, false) } else { outcome };
        let mut trace = Trace::new(Names::new(grammar, bnf), &shown.text);
        match runner.parser {
            Parser::Lr { table, .. } => trace.lr(table, entry, &outcome),
            Parser::Ll { table, .. } => trace.ll(table, entry, &outcome),
            Parser::LeftRecursive { .. } => {}
        }
        print_trace(trace, console)
    } else if outcome.finished {
        print_tree(&Tree::new(grammar, bnf, &shown.text, outcome.steps), args.show, console)
    } else {
        Ok(())
    };
    errors.into_iter().for_each(|error| console.report(error));
    printed
}

fn parse_by_relations(
    subject: &Subject,
    entry: usize,
    args: &ParseArgs,
    console: &mut Console,
) -> Result<(), Stop> {
    if args.recover {
        return Err(usage("`--class operator` cannot `--recover`", "use an LL or LR class"));
    }
    let (grammar, table) = (subject.grammar(), subject.operator_table(console)?);
    let (lexer, mut diagnostics) = lexer::build(grammar);
    // There is no parser state to choose between two patterns.
    diagnostics.extend(lexer.iter().flat_map(|lexer| &lexer.ties).map(|tie| tie.error(grammar)));
    subject.require_no_errors(&[diagnostics, table.conflicts.clone()].concat(), console)?;
    let (bytes, shown) = read_input(grammar, args)?;
    let tokens = Tokenizer::new(grammar, lexer.as_ref()).tokens(&bytes, &shown)?;
    let kinds: Vec<_> = tokens.iter().map(|(kind, _)| *kind).collect();

    let parse = table.parse(grammar, table.bnf.starts[entry], &kinds);
    console.set(json!({ "accepted": parse.outcome.is_ok() }));
    let printed = match &parse.outcome {
        _ if args.show == Show::Trace => {
            let mut trace = Trace::new(Names::new(grammar, &table.bnf), &shown.text);
            trace.operator(&parse, &tokens);
            print_trace(trace, console)
        }
        Ok(postfix) => {
            let mut tokens = tokens.iter().cloned();
            let steps = postfix.iter().filter_map(|production| match *production {
                Some(id) => Some(Step::Reduce(table.bnf.productions[id].reductions.first()?.1)),
                None => tokens.next().map(|(kind, range)| Step::Token(kind, Some(range))),
            });
            print_tree(
                &Tree::new(grammar, &table.bnf, &shown.text, steps.collect()),
                args.show,
                console,
            )
        }
        Err(_) => Ok(()),
    };
    if let Err(failure) = parse.outcome {
        let end = tokens.last().map_or(0, |(_, range)| range.end);
        let range = tokens.get(failure.token).map_or(end..end, |(_, range)| range.clone());
        let error = Message::error("operator-syntax", failure.message).at(&shown, range);
        console.report(Message { details: json!({ "incomplete": failure.incomplete }), ..error });
    }
    printed
}

fn runner<'a>(
    subject: &'a Subject,
    analysis: &'a Analysis,
    console: &mut Console,
) -> Result<Runner<'a>, Stop> {
    subject.require_no_errors(&analysis.diagnostics, console)?;
    let runner = |parser| Runner::new(subject.grammar(), analysis.lexer.as_ref(), parser);
    Ok(analysis.parser.as_ref().and_then(runner).expect("a grammar without errors has tables"))
}

/// The bytes for the lexer, and text to show that has the same offsets.
fn read_input(grammar: &Grammar, args: &ParseArgs) -> Result<(Vec<u8>, Rc<Document>), Message> {
    let (name, bytes) = input::read_input(args.input.as_deref())?;
    if grammar.options.bytes {
        let shown = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
        let text =
            String::from_utf8(bytes.clone()).unwrap_or_else(|_| bytes.iter().map(shown).collect());
        return Ok((bytes, Rc::new(Document { name, text })));
    }
    let text = input::decode(bytes).map_err(|cause| input::undecodable(&name, &cause))?;
    Ok((text.clone().into_bytes(), Rc::new(Document { name, text })))
}

fn print_trace(trace: Trace, console: &mut Console) -> Result<(), Stop> {
    if console.wants_json() {
        console.set(json!({ "trace": trace.json() }));
        return Ok(());
    }
    Ok(trace.grid().write(&mut console.out)?)
}

fn print_tree(tree: &Tree, show: Show, console: &mut Console) -> Result<(), Stop> {
    let forms = tree.derivation(show == Show::Leftmost);
    match (show, console.wants_json()) {
        (Show::Tree, true) => console.set(json!({ "tree": tree.json() })),
        (Show::Tree, false) => tree.write(&mut console.out)?,
        (_, true) => {
            // A derivation grows with the square of the input, and JSON is held in memory.
            const MAX_SYMBOLS: usize = 2_000_000;
            let mut symbols = 0;
            let forms: Vec<_> = forms
                .take_while(|form| {
                    symbols += form.len() + 1;
                    symbols <= MAX_SYMBOLS
                })
                .collect();
            if symbols > MAX_SYMBOLS {
                let text = format!("the derivation has more than {MAX_SYMBOLS} symbols");
                return Err(Message::error("too-large", text).help("use `--show tree`").into());
            }
            console.set(json!({ "derivation": forms }));
        }
        (_, false) => {
            for (index, form) in forms.enumerate() {
                let form = if form.is_empty() { "ε".to_owned() } else { form.join(" ") };
                writeln!(console.out, "{} {form}", if index == 0 { "  " } else { "=>" })?;
            }
        }
    }
    Ok(())
}

pub fn generate(args: &GenerateArgs, console: &mut Console) -> Result<(), Stop> {
    refuse_operator(&args.data.target, "generate")?;
    let mut subject = Subject::open(&args.data.target, console)?;
    subject.require_sound(console)?;
    let entry = subject.entry(args.rule.as_deref())?;
    let analysis = subject.analyze();
    let (grammar, runner) = (subject.grammar(), runner(&subject, &analysis, console)?);
    let bnf = lower::for_lr(grammar).map_err(|error| subject.message(&error))?;
    let mut generator = Generator::new(&runner, &bnf, entry, args.seed);

    let (mut made, mut sentences, mut has_breaks) = (0, Vec::new(), false);
    while args.n.map_or(made < USUAL_SENTENCES || generator.has_more_to_cover(), |n| made < n) {
        let Some(sentence) = generator.sentence(args.n.map(|n| n - made)) else {
            let text = "found no sentence that the parser accepts";
            let help =
                "precedence, `#[greedy]`, `#[max_depth]` or overlapping tokens may rule all out";
            return Err(Message::error("no-sentence", text).help(help).into());
        };
        made += 1;
        if !console.wants_json() {
            has_breaks |= sentence.contains(&b'\n');
            let lines: Vec<_> = sentence.split(|&byte| byte == b'\n').collect();
            console.out.write_all(&lines.join(&b"\\n"[..]))?;
            writeln!(console.out)?;
        } else if grammar.options.bytes {
            sentences.push(sentence.into_iter().map(char::from).collect());
        } else {
            sentences.push(String::from_utf8_lossy(&sentence).into_owned());
        }
    }
    if has_breaks {
        let text =
            "line breaks inside sentences are printed as `\\n`; `--json` gives the exact text";
        console.report(Message::new(Severity::Note, "line-breaks", text));
    }

    let show = |AlternativeRef { rule, index }: AlternativeRef| {
        let rule = &grammar.rules[rule];
        format!("{} ::= {}", rule.name, grammar.show_alternative(&rule.alternatives[index]))
    };
    let uncovered: Vec<_> = generator.uncovered().into_iter().map(show).collect();
    if !uncovered.is_empty() {
        let shown: String =
            uncovered.iter().take(UNCOVERED_SHOWN).map(|u| format!("\n    {u}")).collect();
        let more = if uncovered.len() > UNCOVERED_SHOWN { "\n    …" } else { "" };
        let advice = match generator.has_more_to_cover() {
            true => "ask for more sentences, or leave `-n` out",
            false => "they may need a `scan` function, or be ruled out by precedence or the lexer",
        };
        let text = format!("no sentence uses {}", count(uncovered.len(), "alternative"));
        console.report(Message::warning("uncovered", text).help(format!("{advice}:{shown}{more}")));
    }
    console.set(json!({ "sentences": sentences, "uncovered": uncovered }));
    Ok(())
}
