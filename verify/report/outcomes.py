"""Outcomes as the report shows them."""

from collections.abc import Mapping

from problems.errors import clipped
from verify.engine.claim import Counterexample
from verify.engine.outcome import Outcome
from verify.registry import SECTIONS
from verify.report.blocks import Table

Outcomes = Mapping[str, Outcome]


def section(outcomes: Outcomes, name: str) -> list[Outcome]:
    return [outcomes[claim.id] for claim in SECTIONS[name]]


def shown(found: Counterexample | None) -> str:
    if not found:
        return "none found"
    # For a reduction the source says it all: the gadget can be rebuilt from it.
    names = ["source"] if "source" in found.exhibits else ["instance", "knapsack", "before", "case"]
    parts = [found.exhibits[name].text for name in names if name in found.exhibits]
    detail = found.kind if "source" in found.exhibits else found.message
    return f"{clipped('; '.join(parts), 260)}: {detail}" if parts else detail


def summary(outcomes: list[Outcome]) -> Table:
    rows = [[f"`{o.id}`", o.statement, o.verdict, o.strength] for o in outcomes]
    return Table(["Claim", "In plain words", "Verdict", "Evidence"], rows)
