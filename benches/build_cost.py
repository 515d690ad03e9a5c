#!/usr/bin/env python3
"""build_cost.py [PEER...]: build time, dependency count and binary size of each JSON parser.

Works on a temporary copy of the repository, with a small binary that calls one peer. The row `lua`
is the Lua example. Every JSON parser must first print the same value for a sample.
"""
import os, shutil, statistics, subprocess, sys, tempfile, time
from pathlib import Path

CLEAN_RUNS = int(os.environ.get("CLEAN_RUNS", 3))
EDIT_RUNS = 7
RELEASE_RUNS = 3
PEERS = ["grammar-ll", "grammar-lalr", "lua", "peg", "lalrpop"]
MAIN = """fn main() {
    let src = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{:?}", PARSE(&src));
}
"""
STUB = "(|s| std::hint::black_box(Ok::<_, String>(common::Json::Str(s))))"
LUA = """#[allow(dead_code)]
#[path = "../../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../../examples/lua/grammar.rs"]
mod grammar;
fn parse(src: &str) -> Result<usize, String> {
    grammar::Lua::parse_chunk(src.as_bytes()).map(|block| block.statements.len()).map_err(|e| e.to_string())
}
"""
SAMPLE = '{"a": [1.5, true, null], "b": "c"}'
VALUE = r'Ok(Object([("\"a\"", Array([Num("1.5"), Bool(true), Null])), ("\"b\"", Str("\"c\""))]))'
# Cargo compiles path dependencies incrementally, which costs more. With these flags it compiles ours as
# it would from a registry or git, which is how the peers come.
OUR_CRATES = ["tables", "base", "lexer", "front", "automata", "explain", "core", "macros", "runtime"]
AS_FROM_REGISTRY = [f"--config=profile.dev.package.grammar-{name}.incremental=false" for name in OUR_CRATES]


def cargo(root, *args):
    env = dict(os.environ, CARGO_TARGET_DIR=str(root / "target"), CARGO_PROFILE_RELEASE_STRIP="true")
    start = time.perf_counter()
    done = subprocess.run(["cargo", *args], cwd=root, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start, done.stdout


def select(root, peer):
    """Points the probe binary at `peer`, or at no parser."""
    probe = root / "crates/probe"
    (probe / "src").mkdir(parents=True, exist_ok=True)
    if peer == "lua":
        dependency, main = "grammar-runtime.workspace = true", LUA + MAIN.replace("PARSE", "parse")
    elif peer:
        dependency = f'peer = {{ package = "peer-{peer}", path = "../{peer}" }}'
        main = MAIN.replace("PARSE", "peer::json::parse")
    else:
        dependency, main = "", MAIN.replace("PARSE", STUB)
    head = '[package]\nname = "probe"\nedition = "2024"\n[dependencies]\ncommon.workspace = true\n'
    (probe / "Cargo.toml").write_text(head + dependency)
    (probe / "src/main.rs").write_text(main)
    cargo(root, "fetch")


def debug_build(root, *flags):
    return cargo(root, "build", "--offline", "-p", "probe", *flags)[0]


def clean_builds(root, *flags):
    """The median and the range of the times."""
    times = []
    for _ in range(CLEAN_RUNS):
        shutil.rmtree(root / "target/debug", ignore_errors=True)
        times.append(debug_build(root, *flags))
    return f"{statistics.median(times):.1f} ({min(times):.1f}-{max(times):.1f})"


def release_build(root):
    return cargo(root, "build", "--offline", "--release", "-p", "probe")[0]


def edited_build(root, n, build):
    """Renames a keyword in every grammar, so that the generated code really changes."""
    files = [*root.glob("crates/*/src/json.*"), root / "common/tokens/json.rs", root / "../examples/lua/grammar.rs"]
    for file in files:
        text = file.read_text()
        for keyword in ["null", "nil"]:
            text = text.replace(f'"{keyword}{n - 1 or ""}"', f'"{keyword}{n}"')
        file.write_text(text)
    return build(root)


def size(root):
    release_build(root)
    return (root / "target/release/probe").stat().st_size


def check_value(root, peer):
    printed = subprocess.run([root / "target/release/probe"], input=SAMPLE, capture_output=True, text=True).stdout
    if peer != "lua" and printed.strip() != VALUE:
        sys.exit(f"{peer} gives {printed}")


def main():
    repository = Path(__file__).resolve().parent.parent
    with tempfile.TemporaryDirectory() as tmp:
        root = Path(tmp) / "benches"
        restore = lambda: shutil.copytree(repository, tmp, dirs_exist_ok=True, copy_function=shutil.copy,
                                          ignore=shutil.ignore_patterns("target", ".git"))
        restore()
        select(root, None)
        empty = size(root)
        print("| parser | clean debug, s (range) | the same by path | debug edit, s | release edit, s | crates | added KiB |\n|---|--:|--:|--:|--:|--:|--:|")
        for peer in sys.argv[1:] or PEERS:
            restore()
            select(root, peer)
            tree = cargo(root, "tree", "-p", "probe", "-e", "normal,build", "--prefix", "none")[1]
            names = {tuple(line.split()[:2]) for line in tree.splitlines()}
            crates = sum(name not in ("probe", "common", f"peer-{peer}") for name, _ in names)
            added = (size(root) - empty) / 1024
            check_value(root, peer)
            clean = clean_builds(root, *AS_FROM_REGISTRY)
            by_path = "" if peer in ("peg", "lalrpop") else clean_builds(root)
            edit = statistics.median(edited_build(root, n + 1, debug_build) for n in range(EDIT_RUNS))
            release = statistics.median(edited_build(root, EDIT_RUNS + n + 1, release_build) for n in range(RELEASE_RUNS))
            print(f"| {peer} | {clean} | {by_path} "
                  f"| {edit:.2f} | {release:.1f} | {crates} | {added:.0f} |", flush=True)


main()
