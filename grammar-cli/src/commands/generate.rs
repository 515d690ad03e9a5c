//! `generate`.

use super::{refuse_operator, runner};
use crate::args::GenerateArgs;
use crate::console::{Console, Stop};
use crate::generate::Generator;
use crate::message::{Message, Severity, count};
use crate::subject::Subject;
use grammar_core::lower;
use grammar_core::model::AlternativeRef;
use serde_json::json;
use std::io::Write;

/// Without `-n`, at least this many sentences.
const USUAL_SENTENCES: usize = 10;
/// With `--json` the sentences are held in memory, each with some bytes beside its text.
const MOST_HELD_BYTES: usize = 200 << 20;
const BYTES_PER_SENTENCE: usize = 200;
const UNCOVERED_SHOWN: usize = 5;

pub fn generate(args: &GenerateArgs, console: &mut Console) -> Result<(), Stop> {
    refuse_operator(&args.data.target, "generate")?;
    let mut subject = Subject::open(&args.data.target, console)?;
    subject.require_sound(console)?;
    let analysis = subject.analyze();
    let (grammar, runner) = (subject.grammar(), runner(&subject, &analysis, console)?);
    let bnf = lower::for_lr(grammar).map_err(|error| subject.message(&error))?;
    let mut generator = Generator::new(&runner, &bnf, args.seed);

    let (mut made, mut sentences, mut has_breaks) = (0, Vec::new(), false);
    let mut held = 0;
    while args.n.map_or(made < USUAL_SENTENCES || generator.has_more_to_cover(), |n| made < n) {
        let Some(sentence) = generator.sentence(args.n.map(|n| n - made)) else {
            let text = "found no sentence that the parser accepts";
            let help =
                "precedence, `#[greedy]`, `#[max_depth]` or overlapping tokens may rule all out";
            return Err(Message::error("no-sentence", text).help(help).into());
        };
        made += 1;
        held += sentence.len() + BYTES_PER_SENTENCE;
        if console.wants_json() && held > MOST_HELD_BYTES {
            let error =
                Message::error("too-large", "so many sentences are too large to give as JSON");
            return Err(error.help("ask for fewer, or leave `--json` out").into());
        }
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
