"""The report as Markdown or as one self-contained HTML page, with its pictures as SVG."""

import base64
import html
import re
from collections.abc import Mapping

from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, NullLocator
from tabulate import tabulate

from problems.pictures import Scene
from problems.pictures.drawing import BLUE, GREY, draw, figure_bytes
from upmclp.report.blocks import Block, Bullets, Contents, Curve, Heading, Picture, Table

_NO_PICTURES = (
    "This copy has no pictures. `upmclp report -o report.html` includes them, and "
    "`--figures FOLDER` links them from Markdown."
)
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


def markdown(blocks: list[Block], links: Mapping[str, str] | None = None) -> str:
    """Without links to their files, the pictures are left out."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {_markdown_text(block.text)}")
        elif isinstance(block, Contents):
            entries = (f"[{_markdown_text(h.text)}](#{h.anchor})" for h in block.headings)
            parts.append(f"Contents: {' · '.join(entries)}")
            if not links:
                parts.append(_NO_PICTURES)
        elif isinstance(block, Bullets):
            parts.append("\n".join(f"- {_markdown_text(item)}" for item in block.items))
        elif isinstance(block, Table):
            rows = [[_markdown_text(cell) for cell in row] for row in [block.headers, *block.rows]]
            table = tabulate(rows, "firstrow", "github", disable_numparse=True)
            # Padding bloats diffs.
            parts.append(re.sub(r"-{4,}", "---", re.sub(r" {2,}", " ", table)))
        elif isinstance(block, Picture):
            if links:
                parts += [f"![{block.name}]({links[block.name]})", _markdown_text(block.caption)]
        else:
            parts.append(_markdown_text(block))
    return "\n\n".join(parts) + "\n"


def _markdown_text(text: str) -> str:
    r"""Keep text from becoming markup, outside code.

    >>> print(_markdown_text("<b>*x*|`a_b`"))
    \<b>\*x\*\|`a_b`
    """
    code_or_mark = r"(`[^`|]*`)|[\\`*_<\[\]|&$]"
    return re.sub(code_or_mark, lambda found: found[1] or "\\" + found[0], " ".join(text.split()))


def webpage(blocks: list[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            tag = f"h{block.level}"
            parts.append(f'<{tag} id="{block.anchor}">{_html_text(block.text)}</{tag}>')
        elif isinstance(block, Contents):
            links = (f'<a href="#{h.anchor}">{_html_text(h.text)}</a>' for h in block.headings)
            parts.append(f"<nav>Contents: {' · '.join(links)}</nav>")
        elif isinstance(block, Bullets):
            parts.append(f"<ul>{''.join(f'<li>{_html_text(x)}</li>' for x in block.items)}</ul>")
        elif isinstance(block, Table):
            rows = [[_html_text(cell) for cell in row] for row in [block.headers, *block.rows]]
            table = tabulate(rows, "firstrow", "unsafehtml", disable_numparse=True)
            parts.append(f'<div class="table" tabindex="0">{re.sub(" {2,}", " ", table)}</div>')
        elif isinstance(block, Picture):
            address = "data:image/svg+xml;base64," + base64.b64encode(svg(block)).decode()
            image = f'<img alt="{html.escape(block.name)}" src="{address}">'
            caption = f"<figcaption>{_html_text(block.caption)}</figcaption>"
            parts.append(f"<figure>{image}{caption}</figure>")
        else:
            parts.append(f"<p>{_html_text(block)}</p>")
    return _HEAD + "\n".join(parts) + "\n</html>\n"


def _html_text(text: str) -> str:
    return re.sub(r"`([^`]*)`", r"<code>\1</code>", html.escape(text))


def svg(picture: Picture) -> bytes:
    content = picture.content
    return figure_bytes(draw(content) if isinstance(content, Scene) else _growth(content), "svg")


def _growth(curves: list[Curve]) -> Figure:
    rows = len(curves) // 4 + 1
    figure = Figure(figsize=(11, 2.4 * rows))
    figure.subplots_adjust(left=0.05, right=0.98, bottom=0.06, top=0.96, wspace=0.25, hspace=0.5)
    for i, curve in enumerate(curves, 1):
        axes = figure.add_subplot(rows, 4, i)
        sizes, steps = zip(*curve.counted, strict=True)
        axes.loglog(*zip(*curve.bound, strict=True), "--", color=GREY, label="slope of the bound")
        axes.loglog(sizes, steps, "o", color=BLUE, label="counted steps")
        axes.set_title(curve.title, fontsize=9)
        axes.set_ylim(*curve.span)
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_xlabel(curve.variable)
        axes.set_xticks(sizes, map(str, sizes))
        axes.xaxis.set_minor_locator(NullLocator())
    corner = (0.75, 0.5 / rows)
    figure.legend(handles=axes.lines, loc="center", bbox_to_anchor=corner, frameon=False)
    return figure
