"""The report's summary, and the words that the rest of it uses."""

from upmclp.documents.blocks import Block, Bullets, Heading, Terms
from upmclp.documents.inline import Marked
from upmclp.report.evidence import Outcomes, in_section
from upmclp.report.integrality import tree_rows
from upmclp.report.np_completeness import NP_CLAIMS
from upmclp.report.theorems import theorems
from verify.claims.catalogue import CLAIMS
from verify.claims.paper.integrality import TREE_SIZES
from verify.engine.claim import Section
from verify.reduction.agreement import AGREEMENT


def summary(outcomes: Outcomes) -> list[Block]:
    points = [
        _on_the_theorems(outcomes),
        _on_the_gadgets(outcomes),
        _on_integrality(outcomes),
        _on_the_errata(outcomes),
        _on_the_open_question(outcomes),
        _on_the_broken_variants(outcomes),
    ]
    return [
        Heading("Summary"),
        "This report checks a paper by Baldomero-Naranjo, Kalcsics and Rodríguez-Chía: On the "
        "complexity of the upgrading version of the Maximal Covering Location Problem "
        "(arXiv:2409.11900). Its problem, Up-MCLP, is to place facilities on a network and to "
        "spend a budget on shortening edges, so that the most demand lies within a radius of some "
        "facility.",
        Bullets([Marked(point) for point in points]),
    ]


def _on_the_theorems(outcomes: Outcomes) -> str:
    results = [*theorems(outcomes), *(outcomes[name] for name in NP_CLAIMS)]
    failing = [f"`{outcome.id}`" for outcome in results if outcome.verdict != "holds"]
    if failing:
        return f"**Not every result was confirmed:** see {', '.join(failing)}."
    if not all(outcome.proved_for_every_n for outcome in results):
        return (
            "**All eight theorems and the corollary hold on every case that was tried.** Coq, a "
            "program that checks proofs, is not installed, so all evidence here is up to a size."
        )
    return (
        "**All eight theorems and the corollary hold.** Coq, a program that checks proofs, proves "
        "them for networks of every size. If all numbers are integers, it also proves that the "
        "problem is NP-complete on stars and on paths, given Cook's theorem and our way of "
        "counting steps. Of the algorithms it proves its own copies, which tests compare with our "
        "Python, and not their running times."
    )


def _on_the_gadgets(outcomes: Outcomes) -> str:
    checks = [*outcomes["thm3"].named(AGREEMENT), *outcomes["thm5"].named(AGREEMENT)]
    rows = [row for evidence in checks for row in evidence.rows]
    sizes = [row.items for row in rows]
    return (
        "**The two hardness proofs turn a knapsack into a network.** We solved the knapsack "
        f"and the network independently, for {min(sizes)} to {max(sizes):,} items. They agree in "
        f"{sum(row.agrees for row in rows)} of {len(rows)} comparisons."
    )


def _on_integrality(outcomes: Outcomes) -> str:
    rows = tree_rows(outcomes["thm6"])
    return (
        "**With integer data, it is enough to shorten edges by whole units.** That covered as "
        f"much as real amounts on {sum(row.equal for row in rows):,} of "
        f"{sum(row.trees for row in rows):,} random trees, of up to {TREE_SIZES[-1][-1]} nodes."
    )


def _on_the_errata(outcomes: Outcomes) -> str:
    found = [one for one in in_section(outcomes, Section.ERRATA) if one.verdict == "refuted"]
    major = sum(CLAIMS[outcome.id].major for outcome in found)
    return (
        f"**We found {major} errors in the paper's text,** and {len(found) - major} minor points. "
        "One error is in Algorithm 1, and two are in the proof of Theorem 7. Each is easy to "
        "correct, and every theorem still holds."
    )


def _on_the_open_question(outcomes: Outcomes) -> str:
    backing = "is proved in Coq" if outcomes["k-sum"].proved_for_every_n else "was tested"
    return (
        "**The paper leaves open whether equal demands make paths and trees polynomial or "
        "NP-hard.** Paths are polynomial, by a written proof whose algorithm we tested. Trees in "
        "general are neither, under a standard assumption of complexity theory. That they are not "
        f"polynomial follows from a construction that {backing}. The other half, that they are "
        "not NP-hard, is only a written proof. None of this has been peer reviewed."
    )


def _on_the_broken_variants(outcomes: Outcomes) -> str:
    variants = in_section(outcomes, Section.BROKEN)
    caught = sum(outcome.verdict == "refuted" for outcome in variants)
    return (
        f"**The checks can fail.** We broke the code on purpose in {len(variants)} ways, and they "
        f"caught {caught}."
    )


def words_and_symbols() -> list[Block]:
    meanings = {
        "Network": "It has n nodes. Each node has a weight w, which is its demand, and each edge "
        "has a length ℓ. A star is a network of one centre and its neighbours, the satellites.",
        "Upgrade": "An edge can be shortened by any real amount up to its bound u, at the cost c "
        "for each unit.",
        "Solution": "It puts facilities on p nodes, their sites, and spends at most the budget B "
        "on upgrades. A node is covered if it then lies within the radius R of a facility. The "
        "optimum is the most weight that a solution covers. As a question: can the threshold T be "
        "covered?",
        "Uniform; integer data": "Weights, costs or bounds are uniform if they are all equal. The "
        "data are integer if the lengths, bounds, costs and R are.",
        "KNAPSACK": "Here n counts items, each with a weight g and a value b. A packing is a set "
        "of items that weighs at most the capacity K. Is some packing worth the target U? That "
        "question is NP-hard. The knapsack DP answers it by dynamic programming.",
        "Reduction; gadget": "A reduction turns each question of one problem into a question of "
        "another, with the same answer, in polynomial time. If the first problem is NP-hard, so "
        "is the second. The network that a reduction builds is its gadget. Its forward map turns a "
        "packing into a solution, and its backward map does the reverse.",
    }
    return [Heading("Words and symbols"), Terms(list(meanings.items()))]
