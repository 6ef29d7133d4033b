"""The report as Markdown."""

import re
from collections.abc import Mapping

from tabulate import tabulate

from upmclp.report.blocks import Block, Bullets, Contents, Heading, Picture, Table

_NO_PICTURES = (
    "This copy has no pictures. `upmclp report -o report.html` includes them, and "
    "`--figures FOLDER` links them from Markdown."
)


def render(blocks: list[Block], links: Mapping[str, str] | None = None) -> str:
    """Without links to their files, the pictures are left out."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {escape(block.text)}")
        elif isinstance(block, Contents):
            entries = (f"[{escape(h.text)}](#{h.anchor})" for h in block.headings)
            parts.append(f"Contents: {' · '.join(entries)}")
            if not links:
                parts.append(_NO_PICTURES)
        elif isinstance(block, Bullets):
            parts.append("\n".join(f"- {escape(item)}" for item in block.items))
        elif isinstance(block, Table):
            rows = [[escape(cell) for cell in row] for row in [block.headers, *block.rows]]
            table = tabulate(rows, "firstrow", "github", disable_numparse=True)
            # Padding bloats diffs.
            parts.append(re.sub(r"-{4,}", "---", re.sub(r" {2,}", " ", table)))
        elif isinstance(block, Picture):
            if links:
                parts += [f"![{block.name}]({links[block.name]})", escape(block.caption)]
        else:
            parts.append(escape(block))
    return "\n\n".join(parts) + "\n"


def escape(text: str) -> str:
    r"""Keep text from becoming markup, outside code.

    >>> print(escape("<b>*x*|`a_b`"))
    \<b>\*x\*\|`a_b`
    """
    code_or_mark = r"(`[^`|]*`)|[\\`*_<\[\]|&$]"
    return re.sub(code_or_mark, lambda found: found[1] or "\\" + found[0], " ".join(text.split()))
