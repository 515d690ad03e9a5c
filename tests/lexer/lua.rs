//! The `lua` example, on its own and against Lua's compiler.

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;

use fastrand::Rng;
use grammar::Lua;
use std::collections::BTreeSet;
use std::io::Write;
use std::ops::Range;
use std::process::{Command, Stdio};

/// Corners of the syntax, with whether Lua takes them.
const CORNERS: [(&[u8], bool); 26] = [
    (b"", true),
    (b"#!/usr/bin/lua\r\nreturn;", true),
    (b"\xef\xbb\xbfx = '\xff' -- \xfe", true),
    (b"x = 0xe+1, 0x.8p-1, 3., .5E3, 0XA.", true),
    (b"x = 1 .. 2", true),
    (b"x = [==[ ]] ]=] ]==] --[=[ ]] \n ]=] --[ \n --[==\n --", true),
    (b"x = 'a\\z\n  b\\\r\n\\x41\\u{20AC}\\065'", true),
    (b"local a <const>, b <close> = nil ::top:: goto top", true),
    (b"function a.b:c(d, ...) return ... end", true),
    (b"f'a'{1; x = 2, [3] = 4,}[[b]]:m().y, (g)[1] = - - 1 ^ -2", true),
    (b"x = 3x = 1", false),
    (b"x = 1..2", false),
    (b"x = 1e+5y = 1", false),
    (b"x = 0x", false),
    (b"x = 'a\nb'", false),
    (b"x = '\\q'", false),
    (b"x = [=[ ]]", false),
    (b"--[[ x = 1", false),
    (b"x = \xc3\xa9", false),
    (b"f() = 1", false),
    (b"(a) = 1", false),
    (b"a.b", false),
    (b"a = f (g).x = 1", false),
    (b"return 1 x = 2", false),
    (b"x = {,}", false),
    (b"function f(..., a) end", false),
];

#[test]
fn corners_of_the_syntax() {
    for (source, is_valid) in CORNERS {
        assert_eq!(Lua::parse_chunk(source).is_ok(), is_valid, "{}", source.escape_ascii());
    }
}

fn bracketed(expr: &ast::Expr) -> String {
    match expr {
        ast::Expr::Binary(a, op, b) => format!("({} {op:?} {})", bracketed(a), bracketed(b)),
        ast::Expr::Unary(op, a) => format!("({op:?} {})", bracketed(a)),
        ast::Expr::Number(text) => text.escape_ascii().to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    let source = b"return -1 ^ -2 ^ 3, 1 .. 2 .. 3 - 4 - 5, 1 or 2 and not 3 < 4 | 5 ~ 6 & 7 << 8";
    let values = Lua::parse_chunk(source).unwrap().returns.unwrap();
    assert_eq!(
        values.iter().map(bracketed).collect::<Vec<_>>(),
        [
            "(Negate (1 Power (Negate (2 Power 3))))",
            "(1 Concat (2 Concat ((3 Subtract 4) Subtract 5)))",
            "(1 Or (2 And ((Not 3) Less (4 BitOr (5 BitXor (6 BitAnd (7 ShiftLeft 8)))))))",
        ]
    );
}

#[test]
fn long_chains_are_parsed_and_dropped() {
    for link in [" + a", " .. a", ".b", "()"] {
        let source = format!("x = a{}", link.repeat(50_000));
        assert_eq!(Lua::parse_chunk(source.as_bytes()).unwrap().statements.len(), 1);
    }
}

/// Whether `luac` takes `source`; `None` if it stops at a check that is not syntax.
fn luac(source: &[u8]) -> Option<bool> {
    let mut luac = Command::new("luac5.4");
    luac.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = luac.spawn().expect("luac5.4 is installed");
    // It stops reading at its first error.
    let _ = child.stdin.take().unwrap().write_all(source);
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let not_syntax = [
        "no visible label",
        "already defined on line",
        "jumps into the scope",
        "break outside loop",
        "outside a vararg function",
        "unknown attribute",
        "assign to const variable",
    ];
    (!not_syntax.iter().any(|check| message.contains(check))).then_some(output.status.success())
}

/// The path and the text of each Lua file in four of Debian's packages.
fn corpus() -> Vec<(String, Vec<u8>)> {
    let packages = ["lua-penlight", "lua-ldoc", "lua-busted", "lua-luassert"];
    let listing = Command::new("dpkg").arg("-L").args(packages).output().unwrap();
    assert!(listing.status.success(), "install {packages:?}");
    let listing = String::from_utf8(listing.stdout).unwrap();
    let paths = listing.lines().filter(|path| path.ends_with(".lua"));
    let files: BTreeSet<_> = paths.filter_map(|path| std::fs::canonicalize(path).ok()).collect();
    assert!(files.len() > 100, "only {} files", files.len());
    files.iter().map(|path| (path.display().to_string(), std::fs::read(path).unwrap())).collect()
}

#[test]
#[ignore = "needs luac5.4 and Debian's Lua libraries"]
fn agrees_with_luac_on_real_files() {
    for (source, is_valid) in CORNERS {
        assert_eq!(luac(source), Some(is_valid), "{}", source.escape_ascii());
    }
    for (path, source) in corpus() {
        assert_eq!(Some(Lua::parse_chunk(&source).is_ok()), luac(&source), "{path}");
    }
}

const REPLACEMENTS: &str = "and break do else elseif end false for function goto if in local nil not \
    or repeat return then true until while + - * / // % ^ # & ~ | << >> == ~= <= >= < > = ( ) { } [ \
    ] :: ; : , . .. ... x 1 0x 1e 'a' ' \" [[ ]] [=[ -- --[[ \\ @";

/// `source` with the token at `span` deleted, doubled, replaced, or preceded by another.
fn mutate(rng: &mut Rng, source: &[u8], span: Range<usize>) -> Vec<u8> {
    let token = &source[span.clone()];
    let other = rng.choice(REPLACEMENTS.split(' ').collect::<Vec<_>>()).unwrap().as_bytes();
    let gap: &[u8] = if rng.u8(..4) == 0 { b"" } else { b" " };
    let pieces =
        rng.choice([[&[][..], &[]], [token, token], [other, &[]], [other, token]]).unwrap();
    [&source[..span.start], pieces[0], pieces[1], &source[span.end..]].join(gap)
}

#[test]
#[ignore = "needs luac5.4 and Debian's Lua libraries"]
fn agrees_with_luac_on_mutations() {
    let rounds = std::env::var("LUA_MUTATIONS").map_or(8, |rounds| rounds.parse().unwrap());
    let (rng, mut verdicts) = (&mut Rng::with_seed(0), [0; 2]);
    for (path, source) in corpus() {
        let spans: Vec<_> = Lua::tokens(&source).map(|t| t.span()).collect();
        for _ in 0..rounds {
            let Some(span) = rng.choice(&spans) else { break };
            let mutant = mutate(rng, &source, span.range());
            // Lua skips any first line that starts with `#`; the example only one with `#!`.
            let Some(expected) = luac(&mutant).filter(|_| !mutant.starts_with(b"#")) else {
                continue;
            };
            let result = Lua::parse_chunk(&mutant).map(drop);
            let near = &mutant[span.start.saturating_sub(30)..mutant.len().min(span.end + 30)];
            assert_eq!(result.is_ok(), expected, "{path}: {result:?} near {}", near.escape_ascii());
            verdicts[usize::from(expected)] += 1;
        }
    }
    println!("agreed on {} bad and {} good mutants", verdicts[0], verdicts[1]);
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}
