"""links.py FOLDER: fails unless the manual is in this built documentation, and all links within it lead somewhere.

rustdoc checks that a link names an item, but not that the page has the heading after the `#`.
"""
import re, sys
from pathlib import Path

root = Path(sys.argv[1]).resolve()
dead = []
for page in [*root.glob("manual/**/index.html"), root / "index.html", root / "macro.grammar.html"]:
    text = page.read_text()
    for file, anchor in re.findall(r'<a href="([^"#]*)#?([^"]*)"', text[text.index('class="docblock"'):]):
        if "://" in file:
            continue
        target = page.parent / file if file else page
        if not target.is_file() or anchor and f'id="{anchor}"' not in target.read_text():
            dead.append(f"{page.relative_to(root)}: {file}#{anchor}")
if "Meet a conflict" not in (root / "manual/tutorial/index.html").read_text():
    dead.append("the tutorial is missing")
sys.exit("\n".join(dead) or None)
