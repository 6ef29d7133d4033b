"""The report as one LaTeX file. Tables need only booktabs and longtable; pictures are TikZ."""

import re
from itertools import compress

from tabulate import tabulate

from problems.pictures.scene import Scene
from upmclp.report.blocks import Block, Bullets, Contents, Curve, Heading, Picture, Table

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{booktabs,longtable,pgfplots}
\pgfplotsset{compat=1.16}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\emergencystretch}{3em}
\begin{document}
"""
_CHARACTERS = {
    **{c: "\\" + c for c in "&%$#_{}"},
    **{c: f"${c}$" for c in "<>|"},
    **{c: f"{{{c}}}" for c in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "≤": r"$\le$",
    "−": "$-$",
    "→": r"$\to$",
    "ℓ": r"$\ell$",
    "δ": r"$\delta$",
    "ε": r"$\varepsilon$",
    **{c: f"$^{power}$" for power, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸")},
}
_CHARACTERS_IN_A_LINE = 100
_WIDEST_UNWRAPPED = 16
_DAMPING = 0.38
"""A column that wraps gets a share in proportion to its longest cell, raised to this power."""


def escape(text: str) -> str:
    r"""
    >>> print(escape("100% of `a_b` ≤ \\x"))
    100\% of \texttt{a\_b} $\le$ \textbackslash{}x
    """
    one_line = " ".join(text.split())
    escaped = "".join(_CHARACTERS.get(character, character) for character in one_line)
    escaped = escaped.replace("--", "-{}-")  # Or TeX would join them into a dash.
    return re.sub(r"`([^`]*)`", _code, escaped)


def _code(match: re.Match[str]) -> str:
    """Typewriter text is never hyphenated, so a claim's id must be told where it may break."""
    return "\\texttt{" + re.sub(r"(?<=\w)-", r"-\\allowbreak{}", match[1]) + "}"


def render(blocks: list[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(rf"\{'sub' * (block.level - 1)}section*{{{escape(block.text)}}}")
        elif isinstance(block, Contents):
            parts.append(escape(f"Contents: {'; '.join(h.text for h in block.headings)}."))
        elif isinstance(block, Bullets):
            items = "".join(f"\\item {escape(item)}\n" for item in block.items)
            parts.append(f"\\begin{{itemize}}\n{items}\\end{{itemize}}")
        elif isinstance(block, Table):
            parts.append(_table(block))
        elif isinstance(block, Picture):
            parts.append(_picture(block))
        else:
            parts.append(escape(block))
    return _PREAMBLE + "\n\n".join(parts) + "\n\\end{document}\n"


def _table(table: Table) -> str:
    """Narrow tables keep their natural width. In wide ones, the long columns wrap."""
    rows = [table.headers, *table.rows]
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    too_wide = sum(widths) > _CHARACTERS_IN_A_LINE
    wraps = [too_wide and width > _WIDEST_UNWRAPPED for width in widths]

    cells = [
        [
            rf"\raggedright {escape(cell)}" if wrap else escape(cell)
            for cell, wrap in zip(row, wraps, strict=True)
        ]
        for row in rows
    ]
    lines = tabulate(cells, tablefmt="latex_raw", disable_numparse=True).splitlines()[2:-2]
    # In a ragged cell, two backslashes would end a line of the cell, and not the row.
    ending = r"\tabularnewline[3pt]" if any(wraps) else r"\tabularnewline"
    head, *body = (re.sub(" {2,}", " ", line).removesuffix("\\\\") + ending for line in lines)
    opening = [rf"{{\small\begin{{longtable}}{{{_columns(widths, wraps)}}}", r"\toprule", head]
    return "\n".join([*opening, r"\midrule\endhead", *body, r"\bottomrule", r"\end{longtable}}"])


def _columns(widths: list[int], wraps: list[bool]) -> str:
    """The columns that wrap share what the others leave. A longer one gets only somewhat more."""
    fixed = sum(widths) - sum(compress(widths, wraps))
    left = 1 - fixed / _CHARACTERS_IN_A_LINE
    all_shares = sum(width**_DAMPING for width in compress(widths, wraps))
    columns = []
    for width, wrap in zip(widths, wraps, strict=True):
        if wrap:
            part = left * width**_DAMPING / all_shares
            columns.append(rf"p{{\dimexpr{part:.3f}\linewidth-2\tabcolsep}}")
        else:
            columns.append("l")
    return "".join(columns)


def _picture(picture: Picture) -> str:
    content = picture.content
    drawing = _scene(content) if isinstance(content, Scene) else "\n".join(map(_curve, content))
    body = f"{drawing}\n\n{escape(picture.caption)}"
    return f"\\begin{{minipage}}{{\\linewidth}}\\centering\n{body}\n\\end{{minipage}}"


def _scene(scene: Scene) -> str:
    across = [dot.at[0] for dot in scene.dots]
    scale = min(3.2, 14 / (max(across) - min(across)))
    lines = [rf"\begin{{tikzpicture}}[x={scale:.2f}cm,y=2cm,font=\small]"]
    for line in scene.lines:
        style = "line width=2.5pt,orange!90!black" if line.upgraded else "gray"
        where = "below" if line.start[1] == line.end[1] else "fill=white,inner sep=1.5pt"
        label = f"node[{where},text=black] {{{escape(line.label)}}}"
        lines.append(rf"\draw[{style}] {_point(line.start)} -- {label} {_point(line.end)};")
    for dot in scene.dots:
        round_style = f"circle,fill={'blue!20' if dot.covered else 'white'}"
        style = "fill=blue!50!black,text=white" if dot.facility else round_style
        weight = f"w = {escape(dot.weight)}" if dot.weight else ""
        label = f"[fill=white,inner sep=1pt,label distance=2pt]above:{{{weight}}}"
        lines.append(
            rf"\node[draw,minimum size=7mm,inner sep=1pt,{style},label={{{label}}}] "
            rf"at {_point(dot.at)} {{{escape(dot.name)}}};"
        )
    return "\n".join([*lines, r"\end{tikzpicture}", "", escape(scene.title) + "."])


def _curve(curve: Curve) -> str:
    ticks = ",".join(str(size) for size, _ in curve.counted)
    lowest, highest = curve.span
    options = [
        r"width=5.2cm,height=4.2cm,font=\scriptsize",
        f"ymin={lowest:.0f},ymax={highest:.0f}",
        "title style={align=center,text width=4.5cm}",
        f"title={{{escape(curve.title)}}}",
        f"xlabel={{{curve.variable}}}",
        f"xtick={{{ticks}}},xticklabels={{{ticks}}}",
    ]
    bound = " ".join(map(_point, curve.bound))
    counted = " ".join(map(_point, curve.counted))
    lines = [
        rf"\begin{{tikzpicture}}[baseline]\begin{{loglogaxis}}[{','.join(options)}]",
        rf"\addplot[dashed,gray] coordinates {{{bound}}};",
        rf"\addplot[only marks,blue] coordinates {{{counted}}};",
        r"\end{loglogaxis}\end{tikzpicture}",
    ]
    return "\n".join(lines)


def _point(point: tuple[float, float]) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"
