"""A document as one HTML page, which holds its own pictures."""

import base64
import html
from collections.abc import Iterable

from problems.diagrams.svg import svg_file
from problems.errors import plain
from problems.views.view import Drawing
from upmclp.documents.blocks import Block, Bullets, Contents, Document, Heading, Picture, Terms
from upmclp.documents.inline import Text, spans, tied
from upmclp.documents.svg import svg
from upmclp.documents.table import Table

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 66rem; margin: auto; padding: 1rem; }
p, li, dd, figcaption { max-width: 48rem; overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; }
li, dd { margin-bottom: 0.3rem; }
dt { font-weight: bold; }
figure { margin: 1.5rem 0; }
figcaption { font-size: 0.9rem; }
img { max-width: 100%; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9rem; margin: 0.5rem 0; }
th, td { border-bottom: 1px solid #ccc; padding: 0.3rem 0.6rem; }
th, td { text-align: left; vertical-align: top; }
th { border-bottom: 2px solid #444; vertical-align: bottom; }
td code { white-space: nowrap; }
</style>
"""


def render(document: Document) -> str:
    title = f"<title>{_inline(document.title)}</title>"
    blocks = map(_block, [Heading(document.title, 1), *document.blocks])
    return _HEAD + "\n".join([title, *blocks]) + "\n</html>\n"


def fragment(blocks: Iterable[Block | Drawing]) -> str:
    """To go inside another page. Its headings have no ids, since that page may have the same."""
    return "\n".join(_block(block, with_id=False) for block in blocks)


def _block(block: Block | Drawing, with_id: bool = True) -> str:
    match block:
        case Heading():
            tag = f"h{block.level}"
            anchor = f' id="{block.anchor}"' if with_id else ""
            return f"<{tag}{anchor}>{_inline(block.text)}</{tag}>"
        case Contents():
            links = (f'<a href="#{h.anchor}">{_inline(h.text)}</a>' for h in block.headings)
            return f"<nav>Contents: {' · '.join(links)}</nav>"
        case Bullets():
            items = "".join(f"<li>{_inline(item)}</li>" for item in block.items)
            return f"<ul>{items}</ul>"
        case Terms():
            entries = "".join(
                f"<dt>{_inline(term)}</dt><dd>{_inline(meaning)}</dd>"
                for term, meaning in block.entries
            )
            return f"<dl>{entries}</dl>"
        case Table():
            return _table(block)
        case Picture():
            return _figure(svg(block), block.description, block.caption)
        case Drawing():
            drawn = svg_file(block.diagram, block.marks, block.caption).encode()
            return _figure(drawn, block.caption or "A diagram", block.caption)
        case _:
            return f"<p>{_inline(block)}</p>"


def _figure(drawn: bytes, description: str, caption: Text) -> str:
    address = "data:image/svg+xml;base64," + base64.b64encode(drawn).decode()
    image = f'<img alt="{html.escape(plain(description))}" src="{address}">'
    return f"<figure>{image}{_caption(caption)}</figure>"


def _table(table: Table) -> str:
    """A wide table scrolls, also by keyboard, while its caption stays."""
    grid = table.tabulated("unsafehtml", _inline)
    return f'<figure>{_caption(table.caption)}<div class="table" tabindex="0">{grid}</div></figure>'


def _caption(caption: Text) -> str:
    return f"<figcaption>{_inline(caption)}</figcaption>" if caption else ""


def _inline(text: Text) -> str:
    parts = []
    for style, words in spans(text):
        escaped = html.escape(tied(words, "\N{NO-BREAK SPACE}"))
        parts.append(escaped if style == "plain" else f"<{style}>{escaped}</{style}>")
    return "".join(parts)
