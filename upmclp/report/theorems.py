"""The paper's theorems, and the evidence for each."""

from upmclp.documents.blocks import Block, Heading, Terms
from upmclp.documents.inline import Marked
from upmclp.report.evidence import Outcomes, evidence_table, in_section
from verify.engine.claim import Section
from verify.engine.outcome import Outcome
from verify.proofs import coq

NP_CLAIMS = ("np-membership", "np-complete-star", "np-complete-path")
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
        *_np_completeness(outcomes),
    ]


def _np_completeness(outcomes: Outcomes) -> list[Block]:
    results = [outcomes[name] for name in NP_CLAIMS]
    meaning = (
        "**NP-complete.** Theorems 3 and 5 conclude more than hardness: the question is also in "
        "NP. That means that each YES has a short certificate, which a program can verify in "
        "polynomial time. Our certificate gives the sites, whole upgrades, and each covered "
        "node's distance. Theorem 7 is why whole upgrades are enough."
    )
    caption = (
        "The conclusions of Theorems 3 and 5. A case gives true and false certificates to our "
        "verifier, which must agree with the checker of solutions, or with an exact solver. An "
        "example takes a formula of 3-SAT to a gadget and back."
    )
    blocks: list[Block] = [
        Marked(meaning),
        evidence_table(results, name="np-completeness", caption=caption),
    ]
    if not all(outcome.proved_for_every_n for outcome in results):
        return blocks
    left_to_trust = (
        "Coq proves that the verifier is right, and so is the reduction from 3-SAT, the standard "
        "hard problem. It also proves that both take polynomial time. Two more things are left to "
        "trust. One is Cook's theorem, that every problem in NP reduces to 3-SAT. The other is the "
        "way in which steps are counted: each expression that Python evaluates costs the square of "
        "its value's size in bits. With a bit for the sign, 5 and 6 take 4 bits each, and 30 takes "
        "6. So 5 × 6 costs 4² + 4² + 6² steps. A loop that counts up to a number of the input, or "
        "squares a number again and again, costs exponentially many steps."
    )
    return [*blocks, left_to_trust]
