"""Membership in NP, and what Theorems 3 and 5 conclude from it."""

from upmclp.documents.blocks import Block, Heading
from upmclp.report.evidence import Outcomes, evidence_table

NP_CLAIMS = ("np-membership", "np-complete-star", "np-complete-path")


def section(outcomes: Outcomes) -> list[Block]:
    results = [outcomes[name] for name in NP_CLAIMS]
    meaning = (
        "Theorems 3 and 5 conclude that the question is NP-complete: it is NP-hard, and also in "
        "NP. To be in NP, each YES must have a short certificate, which a program can verify in "
        "polynomial time. Our certificate gives the sites, whole upgrades, and each covered "
        "node's distance. Theorem 7 is why whole upgrades are enough. Here all numbers are "
        "integers, the weights and the budget too."
    )
    caption = (
        "The conclusions of Theorems 3 and 5. A case gives true and false certificates to our "
        "verifier, which must agree with the checker of solutions, or with an exact solver. An "
        "example takes a formula of 3-SAT to a gadget and back."
    )
    blocks: list[Block] = [
        Heading("NP-completeness (Theorems 3 and 5 in full)"),
        meaning,
        evidence_table(results, name="np-completeness", caption=caption),
    ]
    if not all(outcome.proved_for_every_n for outcome in results):
        return blocks
    left_to_trust = (
        "Coq proves that the verifier is right, and that 3-SAT, the standard hard problem, reduces "
        "to ours. The verifier and the reduction take polynomial time. Two more things are left to "
        "trust. One is Cook's theorem, that every problem in NP reduces to 3-SAT. The other is the "
        "way in which steps are counted: each expression that Python evaluates costs the square of "
        "its value's size in bits. With a bit for the sign, 5 and 6 take 4 bits each, and 30 takes "
        "6. So 5 × 6 costs 4² + 4² + 6² steps. A loop that counts up to a number of the input, or "
        "squares a number again and again, costs exponentially many steps."
    )
    return [*blocks, left_to_trust]
