"""What the report says. Every verdict and count comes from the outcomes of one run."""

import platform
from collections.abc import Mapping
from importlib.metadata import version

from solvers.paper.rounding import CASE_1, CASE_2_DOWN, CASE_2_UP, UNUSED
from verify.claims.errata import SLIPS_OF_THE_PEN
from verify.claims.steps import FAMILIES, TOLERANCE, exponent
from verify.engine.claim import Counterexample, Effort
from verify.engine.outcome import Evidence, Outcome
from verify.proofs import NOT_INSTALLED, coq
from verify.properties.integrality import FRACTIONAL
from verify.properties.optimality import BINDS, HELP
from verify.properties.reduction import NO, YES
from verify.registry import CLAIMS, SECTIONS
from verify.report.blocks import Block, Bullets, Curve, Heading, Picture, Table
from verify.report.worked import worked_example_one, worked_gadget

Outcomes = Mapping[str, Outcome]
_LIBRARIES = (
    "upmclp",
    "hypothesis",
    "z3-solver",
    "pulp",
    "highspy",
    "numpy",
    "networkx",
    "matplotlib",
    "tabulate",
)


def report_blocks(results: list[Outcome], effort: Effort, seed: int) -> list[Block]:
    outcomes = {outcome.id: outcome for outcome in results}
    return [
        *_opening(outcomes),
        *_complexity(outcomes),
        *worked_gadget("star", 3),
        *worked_gadget("path", 5),
        *_agreement(outcomes),
        *_integrality(outcomes),
        *worked_example_one(),
        *_errata(outcomes),
        *_assumptions(outcomes),
        *_broken(outcomes),
        *_running_times(outcomes),
        Heading("This project's solvers and tools"),
        _summary(_section(outcomes, "tools")),
        *_scopes(outcomes),
        Heading("Seed and versions"),
        f"Made by `upmclp report --effort {effort} --seed {seed}` with Python "
        f"{platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
        + ". The same seed and versions give the same bytes.",
    ]


def _section(outcomes: Outcomes, name: str) -> list[Outcome]:
    return [outcomes[claim.id] for claim in SECTIONS[name]]


def _shown(found: Counterexample | None) -> str:
    if not found:
        return "none found"
    # For a reduction the source says it all: the gadget can be rebuilt from it.
    names = ["source"] if "source" in found.exhibits else ["instance", "knapsack", "before", "case"]
    parts = [found.exhibits[name].text for name in names if name in found.exhibits]
    detail = found.kind if "source" in found.exhibits else found.message
    return f"{'; '.join(parts)}: {detail}" if parts else detail


def _summary(outcomes: list[Outcome]) -> Table:
    rows = [[f"`{o.id}`", o.statement, o.verdict, o.strength] for o in outcomes]
    return Table(["Claim", "In plain words", "Verdict", "Evidence"], rows)


def _opening(outcomes: Outcomes) -> list[Block]:
    paper, errata, broken = (_section(outcomes, name) for name in ("paper", "errata", "broken"))
    swept = sum(e.cases for o in paper for e in o.evidence if e.method == "exhaustive")
    return [
        Heading("Up-MCLP verification report", 1),
        "Under test: Baldomero-Naranjo, Kalcsics and Rodríguez-Chía, On the complexity of the "
        "upgrading version of the Maximal Covering Location Problem (arXiv:2409.11900). "
        f"{sum(o.verdict == 'holds' for o in paper)} of its {len(paper)} results held. "
        f"{sum(o.verdict == 'refuted' for o in errata)} printed statements need mending, chiefly "
        "steps 6 and 7 of Algorithm 1 and two steps in the proof of Theorem 7; see Errata.",
        _summary(paper),
        _basis(paper),
        "Fuzzed means random cases. Exhausted means every case of a stated grid up to that size "
        f"({swept:,} in all). Proved for n up to a size means for all values, by Z3, on the "
        "Python code itself. The same checks caught "
        f"{sum(o.verdict == 'refuted' for o in broken)} of {len(broken)} deliberately broken "
        "variants.",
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


def _complexity(outcomes: Outcomes) -> list[Block]:
    def row(graph: str, p: str, data: str, complexity: str, source: str, claim: str) -> list[str]:
        return [graph, p, data, complexity, source, outcomes[claim].verdict]

    return [
        Heading("Complexity"),
        Table(
            ["Graph", "Facilities", "Data", "Complexity", "Result", "Here"],
            [
                row("Star", "p", "uniform weights", "O(n log n)", "Theorems 1 and 2", "thm2"),
                row("Path", "1", "any", "O(n³)", "Theorem 4", "thm4"),
                row("Star", "1", "uniform c and u, integer", "NP-hard", "Theorem 3", "thm3"),
                row("Path", "p", "uniform c and u, integer", "NP-hard", "Theorem 5", "thm5"),
                row("Tree", "1", "integer", "O(n² R B³)", "Theorem 8", "thm8"),
                row(
                    "Path",
                    "p",
                    "uniform weights",
                    "O(p n³)",
                    "this project's result",
                    "solver-path",
                ),
                ["Tree", "p", "uniform weights", "still open", "none", "no claim"],
            ],
        ),
        "The paper leaves the last two rows open. The project's `docs/path-theorem.md` proves "
        "the one on paths.",
    ]


def _agreement(outcomes: Outcomes) -> list[Block]:
    rows = []
    for claim in ("thm3", "thm5"):
        methods = ("fuzzed", "exhausted", "every witness mapped back")
        for method, evidence in zip(methods, outcomes[claim].evidence, strict=False):
            counts = [
                f"{evidence.tags[tag]:,}" if tag in evidence.tags else "-" for tag in (YES, NO)
            ]
            rows.append([f"`{claim}`", method, *counts, _failures(evidence)])
    return [
        Heading("YES and NO agreement"),
        Table(["Claim", "Method", "Both YES", "Both NO", "Failures"], rows),
    ]


def _failures(evidence: Evidence) -> str:
    return "at least 1" if evidence.counterexample else "0"


def _integrality(outcomes: Outcomes) -> list[Block]:
    optima, rounding = [], []
    cases = [FRACTIONAL, UNUSED, CASE_1, CASE_2_UP, CASE_2_DOWN]
    for claim in ("thm6", "cor1", "thm7"):
        fuzzed, swept, *others = outcomes[claim].evidence
        rounded = [e for e in others if FRACTIONAL in e.tags]
        for e in (fuzzed, swept):
            real = "MILP and Z3" if e is fuzzed and rounded else "exact LP oracle"
            counts = [f"{n:,}" for n in (e.cases, e.tags.get(HELP, 0), e.tags.get(BINDS, 0))]
            optima.append([f"`{claim}`", e.method, real, *counts, _failures(e)])
        rounding += [
            [f"`{claim}`", *(f"{e.tags.get(tag, 0):,}" for tag in cases), _failures(e)]
            for e in rounded
        ]
    return [
        Heading("Integrality"),
        "The best integer solution, found by enumeration, against the best real one:",
        Table(
            ["Claim", "Method", "Real side", "Cases", "Upgrades help", "Budget binds", "Failures"],
            optima,
        ),
        "The proof's rounding procedure must keep the coverage, spend no more and leave fewer "
        "fractional edges at each step. The columns count the runs that met each case of the "
        "proof:",
        Table(
            [
                "Claim",
                "Fractional starts",
                "Unused edge",
                "Case 1",
                "Case 2, up",
                "Case 2, down",
                "Failures",
            ],
            rounding,
        ),
    ]


def _errata(outcomes: Outcomes) -> list[Block]:
    rows = [
        [f"`{o.id}`", o.statement, o.verdict, _shown(o.counterexample), CLAIMS[o.id].remark]
        for o in _section(outcomes, "errata")
    ]
    return [
        Heading("Errata"),
        "These remarks concern the arXiv text; a journal version may differ. They are offered "
        "in the hope of being useful, and each mend is a local one. Edges are written (length, "
        "max upgrade, cost).",
        Table(["Claim", "As printed", "Verdict", "Smallest counterexample", "Mend"], rows),
        "Slips of the pen:",
        Bullets(SLIPS_OF_THE_PEN),
    ]


def _assumptions(outcomes: Outcomes) -> list[Block]:
    rows = [
        [
            f"`{o.id}`",
            o.statement,
            o.verdict,
            _shown(o.counterexample)
            if o.counterexample
            else f"None found: {o.strength}. {CLAIMS[o.id].remark}",
        ]
        for o in _section(outcomes, "assumptions")
    ]
    return [
        Heading("Which assumptions matter"),
        "Each counterexample is the first in a grid that is searched from the fewest nodes up.",
        Table(["Claim", "In plain words", "Verdict", "Counterexample"], rows),
    ]


def _broken(outcomes: Outcomes) -> list[Block]:
    def caught(outcome: Outcome, method: str) -> str:
        evidence = next((e for e in outcome.evidence if e.method == method), None)
        return "-" if not evidence else "yes" if evidence.counterexample else "no"

    rows = [
        [
            f"`{o.id}`: {o.statement}",
            o.verdict,
            *(caught(o, m) for m in ("fuzz", "exhaustive", "smt")),
            _shown(o.counterexample),
        ]
        for o in _section(outcomes, "broken")
    ]
    return [
        Heading("The suite can fail"),
        "Each variant is broken on purpose, and the middle columns say which method catches it; "
        "a dash means that the method does not apply. Items are written (weight, value). A "
        "backward map that looks at the facilities cannot be run symbolically, so Z3 does not "
        "see its faults.",
        Table(["Variant", "Verdict", "Fuzz", "Sweep", "Z3", "Shrunk counterexample"], rows),
        "These changes survive because they are sound. They show slack in the paper's constants:",
        _summary(_section(outcomes, "slack")),
    ]


def _running_times(outcomes: Outcomes) -> list[Block]:
    rows, curves = [], []
    for claim, family in FAMILIES.items():
        counted = outcomes[claim].evidence[0].series
        scale = counted[-1][1] / family.growth(counted[-1][0])
        bound = [(size, scale * family.growth(size)) for size in family.sizes]
        curves.append(
            Curve(f"{family.algorithm}: O({family.bound})", family.variable, counted, bound)
        )
        sizes = f"{family.variable} = {family.sizes[0]} to {family.sizes[-1]}"
        fits = [f"{family.stated_exponent:.2f}", f"{exponent(counted):.2f}"]
        rows.append(
            [f"`{claim}`", family.algorithm, sizes, family.bound, *fits, outcomes[claim].verdict]
        )
    return [
        Heading("Running times"),
        "The algorithms run on numbers that count each sum, product and comparison, over "
        "worst-case families. The exponent is the slope on logarithmic axes; it may lie up to "
        f"{TOLERANCE} above the bound's own, or 0.5 below.",
        Table(["Claim", "Algorithm", "Range", "Bound", "Its slope", "Fitted", "Verdict"], rows),
        Picture(
            "running-times",
            "Counted steps (dots), and the stated bound drawn through the last count (dashes).",
            curves,
        ),
    ]


def _scopes(outcomes: Outcomes) -> list[Block]:
    shown = [
        o
        for name in ("paper", "assumptions", "tools")
        for o in _section(outcomes, name)
        if o.expected == "holds"
    ]
    rows = [[f"`{o.id}`", e.method, f"{e.cases:,}", e.scope] for o in shown for e in o.evidence]
    return [
        Heading("What was run"),
        "A Z3 case is one direction of a theorem, for one n and one choice of the heaviest item.",
        Table(["Claim", "Method", "Cases", "Scope"], rows),
    ]
