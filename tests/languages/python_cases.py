"""Prints Python texts with the verdict of `ast.parse`, as one JSON array on each line.

`library` gives each file of the standard library. `mistakes COUNT` gives statements of those files
in which one token is left out, doubled, replaced or added.
"""

import ast
import io
import json
import pathlib
import random
import sys
import sysconfig
import tokenize
import warnings


def library():
    root = pathlib.Path(sysconfig.get_path("stdlib"))
    return sorted(path for path in root.rglob("*.py") if "site-packages" not in path.parts)


def read(path):
    try:
        with tokenize.open(path) as file:
            return file.read()
    except (SyntaxError, UnicodeError):
        return None


def complaint(text):
    try:
        ast.parse(text)
    except (SyntaxError, ValueError) as error:
        return str(error)
    return None


def mistakes(text, rng):
    lines = text.split("\n")
    statements = [node for node in ast.parse(text).body if node.end_lineno - node.lineno < 150]
    for node in rng.sample(statements, min(10, len(statements))):
        part = "\n".join(lines[node.lineno - 1 : node.end_lineno]) + "\n"
        if complaint(part):
            continue
        tokens = tokenize.generate_tokens(io.StringIO(part).readline)
        tokens = [token for token in tokens if token.string.strip() and token.type != tokenize.COMMENT]
        token, other = rng.choice(tokens), rng.choice(tokens).string
        start, end = (sum(len(line) + 1 for line in part.split("\n")[: row - 1]) + column
                      for row, column in (token.start, token.end))
        new = rng.choice(["", f"{token.string} {token.string} ", f"{other} ", f"{other} {token.string}"])
        yield part[:start] + new + part[end:]


warnings.simplefilter("ignore")
paths, rng = library(), random.Random(1)
if sys.argv[1] == "library":
    for path in paths:
        if (text := read(path)) is not None:
            print(json.dumps([str(path), text, complaint(text)]))
else:
    wanted = int(sys.argv[2])
    while wanted > 0:
        path = rng.choice(paths)
        text = read(path)
        for mistake in mistakes(text, rng) if text and not complaint(text) else []:
            print(json.dumps([str(path), mistake, complaint(mistake)]))
            wanted -= 1
