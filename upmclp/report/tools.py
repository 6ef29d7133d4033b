"""The solvers and tools on which the other claims rely."""

from upmclp.documents.blocks import Block, Heading, Terms
from upmclp.documents.inline import Marked
from upmclp.report.evidence import Outcomes, evidence_table, in_section
from verify.engine.claim import Section

_WORDS = {
    "The checker": "It recomputes a solution's spend and covered weight from the definition, in "
    "exact arithmetic. Every solver's answer passes through it.",
    "The oracle": "It tries every choice of sites and of covered nodes, and so serves only for a "
    "few nodes. Its name as a solver is `brute-force`.",
    "The plain DP": "A short dynamic program over every distance and every spend. It judges "
    "forests, which are sets of trees, of up to 200 nodes.",
    "`path`, `tree` and `milp`": "Our fast solvers, for paths, for forests and for any network. "
    "`docs/solving/algorithms.md` describes them.",
    "`cheapest`": "The option of `solve` that finds the least spend for a covered weight.",
    "The exported model": "The whole problem as a mixed-integer linear program, in a file for any "
    "solver. LP and MPS are two formats of such files, and HiGHS is one such solver.",
    "The heuristic": "It finds good solutions quickly, but need not find the best.",
    "Lagrangian bound": "An upper bound on the optimum, which puts a charge on spending in place "
    "of the budget's limit.",
}


def section(outcomes: Outcomes) -> list[Block]:
    return [
        Heading("Appendix B: Our solvers and tools"),
        "The comparisons above rely on these programs, so they are claims too.",
        Terms([(Marked(term), Marked(meaning)) for term, meaning in _WORDS.items()]),
        evidence_table(
            in_section(outcomes, Section.TOOLS),
            name="tools",
            caption="Each solver, bound or tool against the oracle, the plain DP or another "
            "independent method. Appendix D says which.",
        ),
    ]
