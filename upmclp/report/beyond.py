"""The map of what is easy and what is hard, and this project's own results."""

from collections.abc import Sequence

from upmclp.documents.blocks import Block, Heading, Terms
from upmclp.documents.inline import Marked, Text
from upmclp.documents.table import Cell, Table
from upmclp.report import worked
from upmclp.report.evidence import Outcomes, evidence_table, in_section
from verify.claims.catalogue import CLAIMS, MAP
from verify.claims.result import MapRow
from verify.engine.claim import Section

_WRITTEN = "a written proof, neither machine-checked nor peer reviewed"
_COMPLEXITY = {
    "Pseudo-polynomial": "The time is polynomial in the numbers themselves, and not in their "
    "digits.",
    "Weakly and strongly NP-hard": "A problem is weakly NP-hard if the proof needs large numbers, "
    "and strongly NP-hard if it stays hard with small ones.",
    "Quasi-polynomial": "The time is 2 to the power of a polynomial in log n. That is more than "
    "polynomial, and far less than exponential.",
    "Exponential time hypothesis": "The unproved but standard assumption that 3-SAT, the question "
    "whether a Boolean formula with three literals in a clause can be satisfied, takes time "
    "exponential in its number of variables.",
    "Fully polynomial approximation scheme": "An algorithm that comes within any share ε of the "
    "optimum, in time polynomial in the input and in 1/ε.",
    "Chain of triangles; bipartite": "In the first, each triangle shares one node with the next. "
    "In the second, the nodes form two sides, and every edge joins the two.",
}


def complexity_map(outcomes: Outcomes) -> list[Block]:
    headers = [
        "Network",
        "Facilities",
        "Uniform",
        "Complexity",
        "Result of",
        "Evidence in this run",
    ]
    rows: list[list[Cell]] = [
        [
            row.network,
            row.facilities,
            row.uniform,
            row.complexity,
            row.whose,
            _backing(outcomes, row),
        ]
        for row in MAP
    ]
    caption = (
        "Each case of Up-MCLP, with its complexity against the evidence for it. Lengths are free "
        "in every row. The last column tells three things apart: that a reduction is correct, that "
        "an algorithm's answer is right, and its running time. Where no time is counted, it is "
        "only argued in writing."
    )
    return [
        Heading("The complexity map"),
        "The map puts the paper's results and ours side by side. It needs a few more words.",
        Terms(list(_COMPLEXITY.items())),
        Table(headers, rows, caption=caption, name="complexity-map"),
        "The two rows for trees with only uniform weights answer the paper's open question. If the "
        "exponential time hypothesis holds, that case is neither polynomial nor NP-hard. The first "
        "row rests on a reduction, and the step from there to the bound on the time is argued in "
        "writing. That step also rules out a fully polynomial approximation scheme for such trees.",
        "No result here decides two finer points. One is where the true exponent lies, between "
        "log² n and log⁷ n. The other is whether the chain of triangles is also strongly NP-hard.",
    ]


def _backing(outcomes: Outcomes, row: MapRow) -> list[Text]:
    def part(subject: str, names: Sequence[str], tested: str = "tested") -> list[Text]:
        if not names:
            return []
        found = [outcomes[name] for name in names]
        if not all(outcome.verdict == "holds" for outcome in found):
            how = "not confirmed"
        elif all(outcome.proved_for_every_n for outcome in found):
            how = "proved in Coq"
        else:
            how = tested
        return [Marked(f"{subject} {how} ({', '.join(f'`{name}`' for name in names)})")]

    steps = [name for name in row.claims if CLAIMS[name].section is Section.STEPS]
    return [
        *part("reduction", row.reduction),
        *part("answer", [name for name in row.claims if name not in steps]),
        *part(f"{_WRITTEN}; one lemma", row.lemma),
        *part("time", steps, tested="counted"),
    ]


def our_results(outcomes: Outcomes) -> list[Block]:
    ours = evidence_table(
        in_section(outcomes, Section.OURS),
        name="our-results",
        caption="Our own results, with the kinds of evidence of Table 1. A case compares a "
        "problem's answer with its gadget's, a solver with an independent one, or the two sides "
        "of the lemma.",
    )
    textbook = evidence_table(
        in_section(outcomes, Section.TEXTBOOK),
        name="textbook",
        caption="The textbook reductions. A case compares the answers at a reduction's two ends. "
        "In the last row, it compares a solver with a plain search for every witness.",
    )
    return [
        Heading("Our own results"),
        Marked(
            "These have not been peer reviewed, and we claim no priority. The folder `docs/paper` "
            "has a written proof of each. Two more problems serve as sources of hardness. "
            "**k-SUM** asks whether one entry from each of some lists of integers adds up to a "
            "target. **SET COVER** asks whether a given number of some sets hold all their "
            "elements between them."
        ),
        ours,
        *worked.triangles(),
        *worked.k_sum(),
        Heading("Textbook reductions", 3),
        Marked(
            "These are the reductions of a first course. They start from **SAT**, which asks "
            "whether a formula can be made true, and show why KNAPSACK and SET COVER are hard in "
            "the first place. One of them shows that covering is hard even with no upgrades. "
            "`docs/learning/problems.md` defines each problem, and `docs/learning/reductions.md` "
            "has each construction."
        ),
        textbook,
    ]
