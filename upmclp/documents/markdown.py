"""A document as Markdown."""

import re
from collections.abc import Mapping

from upmclp.documents.blocks import Block, Bullets, Contents, Document, Heading, Picture, Terms
from upmclp.documents.inline import Marked, Text, spans
from upmclp.documents.table import Table

_NO_PICTURES = Marked(
    "This copy has no pictures. An `.html` or `.tex` copy holds them, and "
    "`upmclp report --figures FOLDER` links them from Markdown."
)


def render(document: Document, links: Mapping[str, str] | None = None) -> str:
    """Without links to their files, the pictures are left out."""
    blocks = document.with_title
    if document.pictures and not links:
        blocks = [block for block in blocks if not isinstance(block, Picture)]
        blocks.insert(1, _NO_PICTURES)
    return "\n\n".join(_block(block, links or {}) for block in blocks) + "\n"


def _block(block: Block, links: Mapping[str, str]) -> str:
    match block:
        case Heading():
            return f"{'#' * block.level} {_inline(block.text)}"
        case Contents():
            entries = (f"[{_inline(h.text)}](#{h.anchor})" for h in block.headings)
            return f"Contents: {' · '.join(entries)}"
        case Bullets():
            return "\n".join(f"- {_paragraph(item)}" for item in block.items)
        case Terms():
            entries = (f"- **{_inline(term)}**: {_inline(words)}" for term, words in block.entries)
            return "\n".join(entries)
        case Table():
            return _table(block)
        case Picture():
            image = f"![{_inline(block.description)}]({links[block.name]})"
            return f"{image}\n\n{_paragraph(block.caption)}"
        case _:
            return _paragraph(block)


def table_alone(table: Table) -> str:
    return _table(table) + "\n"


def _table(table: Table) -> str:
    head, rule, *body = table.tabulated("pipe", _inline).split("\n")
    caption = [_paragraph(table.caption), ""] if table.caption else []
    return "\n".join([*caption, head, re.sub("-+", "---", rule), *body])


def _paragraph(text: Text) -> str:
    r"""At the start of a line, some more characters would begin a heading, a quotation or a list.

    >>> print(_paragraph("# 1"), _paragraph("1. a"))
    \# 1 1\. a
    """
    return re.sub(r"^(?=[#>+-])|^\d+(?=[.)] )", r"\g<0>\\", _inline(text).lstrip())


def _inline(text: Text) -> str:
    r"""
    >>> print(_inline(Marked("<b>*x*|`a_b`")))
    \<b>\*x\*\|`a_b`
    """
    parts = []
    for style, words in spans(text):
        if style == "code":
            parts.append(f"`{words}`")
        else:
            escaped = re.sub(r"[\\`*_<\[\]|&$~]", r"\\\g<0>", words)
            parts.append(f"**{escaped}**" if style == "strong" else escaped)
    return "".join(parts)
