"""The report as one HTML page, which holds its own pictures."""

import base64
import html
import re

from tabulate import tabulate

from upmclp.report.blocks import Block, Bullets, Contents, Heading, Picture, Table
from upmclp.report.svg import svg

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Up-MCLP verification report</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 70rem; margin: auto; padding: 1rem; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9rem; margin: 0.5rem 0; }
th, td { border-bottom: 1px solid #ccc; padding: 0.3rem 0.6rem; }
th, td { text-align: left; vertical-align: top; }
th { border-bottom: 2px solid #444; }
td code { white-space: nowrap; }
figure { margin: 1rem 0; }
img { max-width: 100%; }
</style>
"""


def render(blocks: list[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            tag = f"h{block.level}"
            parts.append(f'<{tag} id="{block.anchor}">{escape(block.text)}</{tag}>')
        elif isinstance(block, Contents):
            links = (f'<a href="#{h.anchor}">{escape(h.text)}</a>' for h in block.headings)
            parts.append(f"<nav>Contents: {' · '.join(links)}</nav>")
        elif isinstance(block, Bullets):
            parts.append(f"<ul>{''.join(f'<li>{escape(x)}</li>' for x in block.items)}</ul>")
        elif isinstance(block, Table):
            rows = [[escape(cell) for cell in row] for row in [block.headers, *block.rows]]
            table = tabulate(rows, "firstrow", "unsafehtml", disable_numparse=True)
            parts.append(f'<div class="table" tabindex="0">{re.sub(" {2,}", " ", table)}</div>')
        elif isinstance(block, Picture):
            address = "data:image/svg+xml;base64," + base64.b64encode(svg(block)).decode()
            image = f'<img alt="{html.escape(block.name)}" src="{address}">'
            caption = f"<figcaption>{escape(block.caption)}</figcaption>"
            parts.append(f"<figure>{image}{caption}</figure>")
        else:
            parts.append(f"<p>{escape(block)}</p>")
    return _HEAD + "\n".join(parts) + "\n</html>\n"


def escape(text: str) -> str:
    return re.sub(r"`([^`]*)`", r"<code>\1</code>", html.escape(text))
