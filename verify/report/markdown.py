"""The report as Markdown."""

import re
from collections.abc import Mapping

from tabulate import tabulate

from verify.report.blocks import Block, Bullets, Contents, Heading, Picture, Table

_NO_PICTURES = (
    "This copy has no pictures. `upmclp report -o report.html` includes them, and "
    "`--figures FOLDER` links them from Markdown."
)


def escape(text: str) -> str:
    r"""Keep text from becoming markup, outside code.

    >>> print(escape("<b>*x*|`a_b`"))
    \<b>\*x\*\|`a_b`
    """
    parts = re.split(r"(`[^`|]*`)", " ".join(text.split()))
    return "".join(
        p if i % 2 else re.sub(r"([\\`*_<\[\]|&$])", r"\\\1", p) for i, p in enumerate(parts)
    )


def render(blocks: list[Block], links: Mapping[str, str] | None = None) -> str:
    """Without links to their files, the pictures are left out."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {escape(block.text)}")
        elif isinstance(block, Contents):
            parts.append(
                "Contents: "
                + " · ".join(f"[{escape(h.text)}](#{h.anchor})" for h in block.headings)
            )
            parts += [] if links else [_NO_PICTURES]
        elif isinstance(block, Bullets):
            parts.append("\n".join(f"- {escape(item)}" for item in block.items))
        elif isinstance(block, Table):
            rows = [[escape(cell) for cell in row] for row in [block.headers, *block.rows]]
            table = tabulate(rows, "firstrow", "github", disable_numparse=True)
            parts.append(
                re.sub(r"-{4,}", "---", re.sub(r" {2,}", " ", table))
            )  # Padding bloats diffs.
        elif isinstance(block, Picture):
            if links:
                parts += [f"![{block.name}]({links[block.name]})", escape(block.caption)]
        else:
            parts.append(escape(block))
    return "\n\n".join(parts) + "\n"
