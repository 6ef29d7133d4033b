"""What the report says, in order. Every verdict and count comes from the outcomes of one run."""

import platform
from importlib.metadata import version

from verify.engine.claim import Effort
from verify.engine.outcome import Outcome
from verify.report import details, front
from verify.report.blocks import Block, Contents, Heading
from verify.report.outcomes import section, summary
from verify.report.worked import worked_example_one, worked_gadget, worked_triangles

_LIBRARIES = "upmclp hypothesis z3-solver pulp highspy numpy scipy networkx matplotlib tabulate"


def report_blocks(results: list[Outcome], effort: Effort, seed: int) -> list[Block]:
    outcomes = {outcome.id: outcome for outcome in results}
    body: list[Block] = [
        *front.verdicts(outcomes),
        *front.complexity_map(outcomes),
        *front.errata(outcomes),
        *worked_gadget("star", 3),
        *worked_gadget("path", 5),
        *worked_triangles(),
        *details.agreement(outcomes),
        *details.integrality(outcomes),
        *worked_example_one(),
        Heading("From 3-SAT"),
        "These textbook reductions show why KNAPSACK and SET COVER are hard in the first place.",
        summary(section(outcomes, "textbook")),
        *details.assumptions(outcomes),
        *details.broken(outcomes),
        *details.running_times(outcomes),
        Heading("This project's solvers and tools"),
        summary(section(outcomes, "tools")),
        *details.scopes(outcomes),
        Heading("Seed and versions"),
        f"Made by `upmclp report --effort {effort} --seed {seed}` with Python "
        f"{platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in _LIBRARIES.split())
        + ". The same seed and versions give the same bytes.",
    ]
    headings = [block for block in body if isinstance(block, Heading) and block.level == 2]
    return [
        Heading("Up-MCLP verification report", 1),
        front.opening(outcomes),
        Contents(headings),
        *body,
    ]
