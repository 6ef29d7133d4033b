"""The front of the report: the verdicts, the complexity map and the errata."""

from verify.claims.errata import MAJOR, SLIPS_OF_THE_PEN, THEOREM_SEVEN
from verify.engine.outcome import Outcome
from verify.proofs import NOT_INSTALLED, coq
from verify.registry import CLAIMS
from verify.report.blocks import Block, Bullets, Heading, Table
from verify.report.outcomes import Outcomes, section, shown, summary
from verify.report.worked import theorem_seven_picture

_PAPER, _OURS = "the paper", "ours"
_MAP = [
    ("Star", "p", "weights", "polynomial: O(n log n)", f"{_PAPER}, Theorems 1 and 2", "thm2"),
    ("Star", "1", "costs, bounds", "weakly NP-hard", f"{_PAPER}, Theorem 3", "thm3"),
    ("Path", "1", "nothing", "polynomial: O(n³)", f"{_PAPER}, Theorem 4", "thm4"),
    ("Path", "p", "weights", "polynomial: O(p n³)", _OURS, "solver-path steps-intervals-n"),
    ("Path", "p", "costs, bounds", "weakly NP-hard", f"{_PAPER}, Theorem 5", "thm5"),
    (
        "Tree",
        "1",
        "nothing",
        "weakly NP-hard: O(n² R B³) on integers",
        f"{_PAPER}, Theorem 8",
        "thm8",
    ),
    ("Tree", "p", "nothing", "weakly NP-hard: pseudo-polynomial", _OURS, "solver-tree"),
    (
        "Tree",
        "p",
        "weights, costs",
        "polynomial: O(p n⁴)",
        _OURS,
        "uniform-costs steps-uniform-costs-n",
    ),
    (
        "Tree",
        "p",
        "weights, bounds",
        "polynomial: O(p n⁸)",
        _OURS,
        "uniform-bounds steps-uniform-bounds-n",
    ),
    ("Tree", "1 or p", "weights only", "open", "", ""),
    (
        "Star or path",
        "p",
        "nothing",
        "an approximation scheme",
        _OURS,
        "approximation steps-scheme-n",
    ),
    ("Tree", "p", "costs, or bounds", "an approximation scheme", _OURS, "approximation"),
    (
        "Chain of triangles",
        "1",
        "weights, costs",
        "NP-hard, by a weak reduction",
        _OURS,
        "triangles",
    ),
    ("Bipartite", "1", "everything", "strongly NP-hard", _OURS, "bipartite"),
]


def opening(outcomes: Outcomes) -> str:
    *theorems, example = section(outcomes, "paper")
    held = sum(outcome.verdict == "holds" for outcome in theorems)
    proved = sum(outcome.proved_for_every_n for outcome in theorems)
    major = sum(outcomes[name].verdict == "refuted" for name in MAJOR)
    return (
        "Under test: Baldomero-Naranjo, Kalcsics and Rodríguez-Chía, On the complexity of the "
        "upgrading version of the Maximal Covering Location Problem (arXiv:2409.11900). Of its "
        f"eight theorems and one corollary, {held} held"
        + f", and {proved} were proved for every n"
        * bool(proved)
        + f". Its example {'is' if example.verdict == 'holds' else 'is not'} right. {major} "
        "printed steps need mending, one in Algorithm 1 and two in the proof of Theorem 7, and no "
        "result falls with them."
    )


def verdicts(outcomes: Outcomes) -> list[Block]:
    paper, broken = section(outcomes, "paper"), section(outcomes, "broken")
    swept = sum(e.cases for o in paper for e in o.evidence if e.method == "exhaustive")
    return [
        Heading("The paper's results"),
        summary(paper),
        _basis(paper),
        "Fuzzed means random cases. Exhausted means every case of a stated grid up to that size "
        f"({swept:,} in all). Proved for n up to a size means for all values, by the solver Z3, "
        "from running the Python code itself on unknown numbers. The same checks caught "
        f"{sum(o.verdict == 'refuted' for o in broken)} of {len(broken)} deliberately broken "
        "variants.",
        Heading("Beyond the paper"),
        "These results are this project's own. They have not been peer reviewed, and we claim no "
        "priority. The manual has a written proof of each.",
        summary(section(outcomes, "ours")),
    ]


def _basis(paper: list[Outcome]) -> str:
    """What the strongest evidence of this run rests on."""
    if not any(outcome.proved_for_every_n for outcome in paper):
        return f"All evidence in this run is up to a size. {NOT_INSTALLED}."
    return (
        f"Proved for every n means that Coq {coq.version()} accepted the proof in this run. That "
        "rests on Coq's kernel, on its standard axioms for the reals and for classical logic, and "
        "on the definitions and statements in `verify/proofs`, which a reader must compare with "
        "the paper. Coq proves its own copies of the gadgets, the algorithms and the checker; a "
        "test, not a proof, shows that the Python gives the same results. Running times are "
        "measured, not proved. See What was run for the scope of each proof."
    )


def complexity_map(outcomes: Outcomes) -> list[Block]:
    def evidence(names: str) -> str:
        found = [outcomes[name] for name in names.split()]
        if not found:
            return "none"
        listed = ", ".join(f"`{outcome.id}`" for outcome in found)
        if any(outcome.verdict != "holds" for outcome in found):
            return f"{listed}: not confirmed"
        return f"{listed}: {'proved in Coq' if found[0].proved_for_every_n else 'tested'}"

    return [
        Heading("The complexity map"),
        Table(
            ["Network", "Facilities", "Uniform", "Complexity", "Result of", "Evidence in this run"],
            [[*row[:-1], evidence(row[-1])] for row in _MAP],
        ),
        "Weakly NP-hard means hard, but solvable in time polynomial in the numbers themselves. "
        "Strongly NP-hard means hard even with small numbers. An approximation scheme comes within "
        "any share ε of the optimum, in time polynomial in n and 1/ε. The evidence is of the "
        "reduction or of the algorithm's answer; running times are counted. Trees with uniform "
        "weights, but with both costs and bounds free, stay open.",
    ]


def errata(outcomes: Outcomes) -> list[Block]:
    def table(chosen: list[Outcome]) -> Table:
        rows = [
            [f"`{o.id}`", o.statement, o.verdict, shown(o.counterexample), CLAIMS[o.id].remark]
            for o in chosen
        ]
        return Table(["Claim", "The text, paraphrased", "Verdict", "Counterexample", "Mend"], rows)

    return [
        Heading("Errata"),
        "Three steps matter: one gives a wrong answer, and two leave a gap in a proof. Each has a "
        "local mend. These remarks concern the arXiv text, and a journal version may differ. Edges "
        "are written (length, max upgrade, cost).",
        table([outcomes[name] for name in MAJOR]),
        *map(theorem_seven_picture, THEOREM_SEVEN),
        Heading("Minor points", 3),
        table([o for o in section(outcomes, "errata") if o.id not in MAJOR]),
        "Slips of the pen:",
        Bullets(SLIPS_OF_THE_PEN),
    ]
