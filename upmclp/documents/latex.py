"""A document as one LaTeX file. Tables need booktabs and longtable, and pictures pgfplots."""

from upmclp.documents.blocks import Block, Bullets, Contents, Document, Heading, Picture, Terms
from upmclp.documents.latex_text import inline
from upmclp.documents.table import Table
from upmclp.documents.tikz import tikz

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{array,booktabs,longtable,pgfplots}
\pgfplotsset{compat=1.16}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\emergencystretch}{3em}
\setlength{\tabcolsep}{4pt}
\begin{document}
"""
_CHARACTERS_IN_A_LINE = 116
"""Of a table, in its small font."""
_AROUND_A_COLUMN = 4
"""In characters: its two margins, and some slack for wide letters."""


def render(document: Document) -> str:
    return _PREAMBLE + "\n\n".join(map(_block, document.with_title)) + "\n\\end{document}\n"


def table_alone(table: Table) -> str:
    """By tabulate: a plain `tabular` to put into a paper. It needs no package."""
    return table.tabulated("latex_raw", inline) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading():
            return rf"\{'sub' * (block.level - 1)}section*{{{inline(block.text)}}}"
        case Contents():
            return inline(block.without_links)
        case Bullets():
            return _list([inline(item) for item in block.items])
        case Terms():
            entries = [
                rf"\textbf{{{inline(term)}}}: {inline(words)}" for term, words in block.entries
            ]
            return _list(entries)
        case Table():
            return _table(block)
        case Picture():
            body = f"{tikz(block)}\n\n\\small {inline(block.caption)}"
            return f"\\begin{{minipage}}{{\\linewidth}}\\centering\n{body}\n\\end{{minipage}}"
        case _:
            return inline(block)


def _list(items: list[str]) -> str:
    """It is ragged, since an item may be a long row of numbers, which cannot be hyphenated."""
    opening = r"\begin{itemize}\raggedright\setlength{\itemsep}{0pt}"
    return "\n".join([opening, *(rf"\item {item}" for item in items), r"\end{itemize}"])


def _table(table: Table) -> str:
    """A table may go on over several pages. Its caption is a first row, so it stays with it."""
    cells = table.escaped_rows(inline, r"\newline ")
    head, *body = (" & ".join(row) + r" \tabularnewline" for row in cells)
    lines = [rf"{{\footnotesize\begin{{longtable}}[l]{{{_columns(table)}}}"]
    if table.caption:
        # The box takes no width, or a long caption would stretch a narrow table.
        words = rf"\rlap{{\parbox[b]{{\linewidth}}{{\small {inline(table.caption)}}}}}"
        lines.append(rf"\multicolumn{{{len(table.headers)}}}{{@{{}}l}}{{{words}}}\\[4pt]")
    lines += [r"\toprule", head, r"\midrule\endfirsthead"]
    lines += [r"\toprule", head, r"\midrule\endhead"]
    rows = "\n\\addlinespace[3pt]\n".join(body)
    return "\n".join([*lines, rows, r"\bottomrule", r"\end{longtable}}"])


def _columns(table: Table) -> str:
    widths = table.widths(_CHARACTERS_IN_A_LINE - _AROUND_A_COLUMN * len(table.headers))
    columns = []
    for width, numeric in zip(widths, table.numeric, strict=True):
        share = (width + _AROUND_A_COLUMN) / (_CHARACTERS_IN_A_LINE + 1)
        ragged = r"\raggedleft" if numeric else r"\raggedright"
        columns.append(rf">{{{ragged}}}p{{\dimexpr{share:.3f}\linewidth-2\tabcolsep}}")
    return "".join(columns)
