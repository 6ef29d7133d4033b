"""The table that `upmclp verify` prints, and that a run of pytest ends with."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from upmclp.documents.blocks import Block, Heading
from upmclp.documents.inline import Marked, unmarked
from upmclp.documents.table import Cell, Table
from upmclp.documents.text import BULLET, render_blocks
from upmclp.report.agreement import agreement_table
from verify.engine.claim import Section
from verify.engine.outcome import Outcome
from verify.reduction.agreement import AGREEMENT

_HEADINGS = {
    Section.SLACK: "Changed gadgets that are still right",
    Section.BROKEN: "Broken on purpose, so each must be refuted",
    Section.TOOLS: "Our solvers and tools",
    Section.STEPS: "Running times",
    Section.ASSUMPTIONS: "Which assumptions matter",
    Section.ERRATA: "Errata: the text as it is printed, so each must be refuted",
    Section.TEXTBOOK: "Textbook reductions",
    Section.OURS: "Our own results",
    Section.PAPER: "The paper's results",
    None: "Your own claims",
}
"""A terminal shows the end of a long output, so what matters most comes last."""
_IN_ASCII = str.maketrans(
    {"≤": "<=", "−": "-", "ℓ": "l", "ε": "eps", "²": "^2", "³": "^3", "⁴": "^4", "⁸": "^8"}
)
"""Many consoles lack these symbols."""


class Line(NamedTuple):
    """One claim. It holds only plain values, so that pytest's workers can send it."""

    section: str | None
    id: str
    statement: str
    verdict: str
    findings: list[str]
    coq: str
    as_expected: bool


def line_of(outcome: Outcome) -> Line:
    # Our statements mark their code. A user's claim has no section, and its words are not markup.
    statement = Marked(outcome.statement) if outcome.section else outcome.statement
    return Line(
        section=outcome.section and outcome.section.value,
        id=outcome.id,
        statement=unmarked(statement),
        verdict=outcome.verdict_in_words,
        findings=outcome.findings,
        coq="yes" if outcome.proved_for_every_n else "no",
        as_expected=outcome.as_expected,
    )


def overview(lines: Sequence[Line], width: int) -> str:
    """A table for each section, and a last sentence on them all."""
    blocks: list[Block] = []
    for section, heading in _HEADINGS.items():
        rows = [_cells(line) for line in lines if line.section == section]
        if rows:
            blocks += [Heading(heading), Table(["Claim", "Verdict", "Evidence", "Coq"], rows)]
    blocks.append(_conclusion(lines))
    return render_blocks(blocks, width)


def _cells(line: Line) -> list[Cell]:
    return [
        [line.id, line.statement.translate(_IN_ASCII)],
        line.verdict.translate(_IN_ASCII),
        [BULLET + finding.translate(_IN_ASCII) for finding in line.findings],
        line.coq,
    ]


def _conclusion(lines: Sequence[Line]) -> str:
    surprises = [line.id for line in lines if not line.as_expected]
    if surprises:
        return f"NOT AS EXPECTED: {', '.join(surprises)} ({len(surprises)} of {len(lines)})."
    counts = Counter(map(_standing, lines))
    parts = ", ".join(f"{count} {standing}" for standing, count in counts.items())
    subject = "The claim is" if len(lines) == 1 else f"All {len(lines)} claims are"
    return f"{subject} as expected: {parts}."


def _standing(line: Line) -> str:
    if not line.verdict.startswith("holds"):
        return "refuted"
    return "with a proof in Coq" if line.coq == "yes" else "with evidence up to a size"


def details(outcome: Outcome, width: int) -> str:
    """Its agreement table if it has one; and its counterexample and notes, if there are any."""
    parts = []
    for evidence in outcome.named(AGREEMENT):
        caption = f"{outcome.id}: the knapsack DP against a solver of the gadget."
        parts.append(render_blocks([agreement_table(evidence, caption=caption)], width))
    if outcome.counterexample or outcome.worst or outcome.own_notes or not outcome.as_expected:
        parts.append(str(outcome))
    return "\n".join(parts)
