#!/usr/bin/env python3
"""What a large grammar costs, beside Bison in the same run.

On postgres.y: a debug rebuild of a crate that holds it, and `grammar check` in release. On awk.y
without its `#[conflicts]`: explaining the conflicts, beside `bison -Wcounterexamples`.
Needs cargo, bison and Linux. Each time is the best of several runs.
"""

import argparse
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "target"
PROJECT = TARGET / "large-grammar"
GRAMMAR = TARGET / "release" / "grammar"
BUILD = ["cargo", "build", "--offline", "--quiet", "--target-dir", "target"]

MANIFEST = f"""
[package]
name = "large-grammar"
edition = "2024"
[workspace]
[dependencies]
grammar-runtime.path = '{ROOT / "grammar-runtime"}'
"""


class Cost(NamedTuple):
    seconds: float
    cpu: float
    mebibytes: float
    stopped: bool


def measure(command, fails_with=None, limit=600):
    """Runs a command in the project. It must succeed, or else print `fails_with`."""
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        child = subprocess.Popen(command, cwd=PROJECT, stdout=log, stderr=log, process_group=0)
        timer = threading.Timer(limit, os.killpg, [child.pid, signal.SIGKILL])
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        except KeyboardInterrupt:
            os.killpg(child.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    stopped = seconds >= limit
    as_expected = status == 0 if fails_with is None else status != 0 and fails_with in output
    if not (stopped or as_expected):
        sys.exit(f"unexpected result from {command}:\n{output}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, stopped)


def imported(source):
    return subprocess.run(
        [GRAMMAR, "import", source], check=True, capture_output=True, text=True
    ).stdout


def rebuild(text, run, fails_with=None):
    """Builds a program that calls the parser. A new alternative for each run changes the tables,
    so that incremental compilation cannot reuse them."""
    name = re.search(r"pub grammar (\w+)", text)[1]
    start = re.search(r"pub (\w+)\s+::=", text)
    edited = f'{text[:start.end()]} {" ".join(["EDIT"] * (run + 1))} |{text[start.end():]}'
    edited = edited.replace("LALR(1);", "LALR(1); token EDIT;", 1)
    call = f"{name}::parse_{start[1]}(&std::env::args().collect::<String>())"
    main = f'fn main() {{ println!("{{}}", {call}.is_ok()); }}\n'
    (PROJECT / "src" / "main.rs").write_text(edited + main)
    return measure(BUILD, fails_with)


def show(label, cost, peer=None):
    line = f"  {label:30}{cost.seconds:6.2f} s{cost.cpu:7.2f} s CPU{cost.mebibytes:5.0f} MiB"
    if cost.stopped:
        line += "  stopped"
    if peer:
        bound = "under " if peer.stopped else ""
        line += f"  {bound}{cost.seconds / peer.seconds:.3f} of Bison's time"
    print(line, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grammars", type=Path, default=ROOT / "../shared/data/grammars")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--patience", type=int, default=60, help="seconds for Bison's examples")
    options = parser.parse_args()
    postgres, awk = (options.grammars.resolve() / name for name in ["postgres.y", "awk.y"])
    if not (postgres.exists() and awk.exists() and shutil.which("bison")):
        sys.exit(f"this needs bison, and postgres.y and awk.y in {options.grammars}")

    def best(run):
        return min(run(number) for number in range(options.runs))

    release = ["cargo", "build", "--release", "-p", "grammar-cli", "--target-dir", TARGET]
    subprocess.run(release, cwd=ROOT, check=True)
    (PROJECT / "src").mkdir(parents=True, exist_ok=True)
    (PROJECT / "Cargo.toml").write_text(MANIFEST)
    shutil.copy(ROOT / "Cargo.lock", PROJECT)
    text = imported(postgres)
    rebuild(text, options.runs)  # Builds the dependencies.

    print("postgres.y")
    bison = best(lambda _: measure(["bison", "-o", "parser.c", postgres]))
    show("bison", bison)
    show("debug rebuild", best(lambda run: rebuild(text, run)), bison)
    show("grammar check, with importing", best(lambda _: measure([GRAMMAR, "check", postgres])), bison)

    print("awk.y without #[conflicts]")
    bison = measure(["bison", "-Wcounterexamples", "-o", "parser.c", awk], limit=options.patience)
    show("bison -Wcounterexamples", bison)
    text = re.sub(r"#\[conflicts\(.*\)\]", "", imported(awk))
    show("debug build, up to its errors", best(lambda run: rebuild(text, run, "conflict")), bison)


if __name__ == "__main__":
    main()
