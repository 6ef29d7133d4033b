"""The paper's theorems, and the evidence for each."""

from upmclp.documents.blocks import Block, Heading, Terms
from upmclp.documents.inline import Marked
from upmclp.report.evidence import Outcomes, evidence_table, in_section
from upmclp.report.np_completeness import NP_CLAIMS
from verify.engine.claim import Section
from verify.engine.outcome import Outcome
from verify.proofs import coq

_KINDS_OF_EVIDENCE = {
    "Random cases": "Instances that were drawn at random, and solved in two independent ways.",
    "All small cases": "The same for every instance up to the size shown, whose numbers come from "
    "a short list.",
    "Z3": "This solver for arithmetic formulas proves a gadget right for all numbers, up to the "
    "n shown. Its formulas come from running our Python on unknown numbers.",
}


def theorems(outcomes: Outcomes) -> list[Outcome]:
    """With the corollary."""
    others = ("example1", *NP_CLAIMS)
    return [outcome for outcome in in_section(outcomes, Section.PAPER) if outcome.id not in others]


def section(outcomes: Outcomes) -> list[Block]:
    results = theorems(outcomes)
    kinds = dict(_KINDS_OF_EVIDENCE)
    if any(outcome.proved_for_every_n for outcome in results):
        kinds["Coq"] = f"Coq {coq.version()} accepted a proof for every n in this run."
        basis = Marked(
            "A proof in Coq rests on Coq itself, on its standard axioms for the reals and for "
            "classical logic, and on the definitions and statements in `verify/proofs`, which a "
            "reader must compare with the paper. A gadget's Python is translated into Coq in each "
            "run, so that translator must be trusted too, and a few listed functions that it does "
            "not read. Like the paper, `thm3` and `thm5` take it as known that KNAPSACK is NP-hard."
        )
    else:
        basis = Marked(f"{coq.NOT_INSTALLED}.")
    caption = (
        "The paper's results. Each case compares an algorithm with an independent exact solver "
        "(Theorems 1, 2, 4 and 8), a knapsack with its gadget (3 and 5), or the best integer "
        "upgrades with the best real ones (6, 7 and the corollary). Appendix A measures the "
        "algorithms' running times, and Appendix D lists every check."
    )
    return [
        Heading("The paper's theorems"),
        Marked(
            "Each result is a claim with an id, so `upmclp verify --claim thm3` or "
            "`pytest -k thm3` checks Theorem 3 again. These are the kinds of evidence, the "
            "weakest first."
        ),
        Terms(list(kinds.items())),
        evidence_table(results, name="theorems", caption=caption),
        basis,
    ]
