"""The grades of a class as a table."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from upmclp.documents.blocks import Block, Bullets
from upmclp.documents.table import Table
from upmclp.documents.text import render_blocks
from verify.grading.grades import PARTS, Grade

_VERDICTS = ("holds", "refuted", "undecided", "error")


def full_table(grades: Sequence[Grade]) -> Table:
    """For a spreadsheet."""
    rows = [
        [*_verdicts(grade), grade.decisive.failure or "", grade.decisive.message]
        for grade in grades
    ]
    return Table(["file", "verdict", *PARTS, "failure", "message"], rows)


def short_names(grades: Sequence[Grade]) -> list[Path]:
    """Each file's path from the folder that holds them all."""
    paths = [Path(os.path.abspath(grade.file)) for grade in grades]
    top = os.path.commonpath([path.parent for path in paths])
    return [path.relative_to(top) for path in paths]


def for_a_terminal(grades: Sequence[Grade], width: int) -> str:
    """The reasons would not fit beside the verdicts, so they follow the table."""
    rows = []
    reasons = []
    for grade, name in zip(grades, short_names(grades), strict=True):
        _, *verdicts = _verdicts(grade)
        rows.append([str(name), *(None if one == "not checked" else one for one in verdicts)])
        if grade.decisive.message:
            reasons.append(f"{name}: {reason_of(grade)}")
    blocks: list[Block] = [Table(["file", "verdict", *PARTS], rows)]
    if reasons:
        blocks.append(Bullets(reasons))
    counts = Counter[str](grade.verdict for grade in grades)
    totals = ", ".join(f"{verdict} {counts[verdict]}" for verdict in _VERDICTS)
    blocks.append(f"Graded {len(grades)}: {totals}.")
    return render_blocks(blocks, width)


def reason_of(grade: Grade) -> str:
    return ": ".join(filter(None, [grade.decisive.failure, grade.decisive.message]))


def _verdicts(grade: Grade) -> list[str]:
    return [grade.file, grade.verdict, *(grade.marks[part].verdict for part in PARTS)]
