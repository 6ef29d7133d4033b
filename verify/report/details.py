"""The back of the report: how each verdict was reached."""

from solvers.paper.rounding import CASE_1, CASE_2_DOWN, CASE_2_UP, UNUSED
from verify.claims.steps import FAMILIES, TOLERANCE, exponent
from verify.engine.outcome import Evidence, Outcome
from verify.properties.integrality import FRACTIONAL
from verify.properties.optimality import BINDS, HELP
from verify.properties.reduction import NO, YES
from verify.registry import CLAIMS
from verify.report.blocks import Block, Curve, Heading, Picture, Table
from verify.report.outcomes import Outcomes, section, shown, summary


def agreement(outcomes: Outcomes) -> list[Block]:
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


def integrality(outcomes: Outcomes) -> list[Block]:
    optima, rounding = [], []
    cases = [FRACTIONAL, UNUSED, CASE_1, CASE_2_UP, CASE_2_DOWN]
    for claim in ("thm6", "cor1", "thm7"):
        fuzzed, swept, *others = outcomes[claim].evidence
        rounded = [e for e in others if FRACTIONAL in e.tags]
        larger = [e for e in others if HELP in e.tags]
        for e in (fuzzed, swept, *larger):
            real = "MILP and Z3" if e is fuzzed and rounded else "exact LP oracle"
            real = "MILP, up to 40 nodes" if e in larger else real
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


def assumptions(outcomes: Outcomes) -> list[Block]:
    rows = [
        [
            f"`{o.id}`",
            o.statement,
            o.verdict,
            shown(o.counterexample)
            if o.counterexample
            else f"None found: {o.strength}. {CLAIMS[o.id].remark}",
        ]
        for o in section(outcomes, "assumptions")
    ]
    return [
        Heading("Which assumptions matter"),
        "Each counterexample is the first in a grid that is searched from the fewest nodes up.",
        Table(["Claim", "In plain words", "Verdict", "Counterexample"], rows),
    ]


def broken(outcomes: Outcomes) -> list[Block]:
    def caught(outcome: Outcome, method: str) -> str:
        evidence = next((e for e in outcome.evidence if e.method == method), None)
        return "-" if not evidence else "yes" if evidence.counterexample else "no"

    rows = [
        [
            f"`{o.id}`: {o.statement}",
            o.verdict,
            *(caught(o, m) for m in ("fuzz", "exhaustive", "smt")),
            shown(o.counterexample),
        ]
        for o in section(outcomes, "broken")
    ]
    return [
        Heading("The suite can fail"),
        "Each variant is broken on purpose, and the middle columns say which method catches it; "
        "a dash means that the method was not used. Items are written (weight, value).",
        Table(["Variant", "Verdict", "Fuzz", "Sweep", "Z3", "Counterexample"], rows),
        "These changes survive because they are sound. They show slack in the paper's constants:",
        summary(section(outcomes, "slack")),
    ]


def running_times(outcomes: Outcomes) -> list[Block]:
    rows, curves = [], []
    for claim, family in FAMILIES.items():
        counted = outcomes[claim].evidence[0].series
        scale = counted[-1][1] / family.growth(counted[-1][0])
        bound = [(size, scale * family.growth(size)) for size in family.sizes]
        curves.append(
            Curve(f"{family.algorithm}: O({family.bound})", family.variable, counted, bound)
        )
        sizes = f"{family.variable} = {family.sizes[0]} to {family.sizes[-1]}"
        fits = [f"{family.stated_exponent:.2f}", f"{exponent(counted):z.2f}"]
        rows.append(
            [f"`{claim}`", family.algorithm, sizes, family.bound, *fits, outcomes[claim].verdict]
        )
    return [
        Heading("Running times"),
        "The paper's algorithms run on numbers that count each sum, product and comparison. For "
        "ours, the lines executed and the array cells computed are counted. The exponent is the "
        f"slope on logarithmic axes, and may lie at most {TOLERANCE} above the bound's own. The "
        "families for the paper's algorithms, and for the interval table in n, are worst cases, "
        "and must also come within 0.5 of the bound. The others only show that it is not passed.",
        Table(["Claim", "Algorithm", "Range", "Bound", "Its slope", "Fitted", "Verdict"], rows),
        Picture(
            "running-times",
            "Counted steps (dots), and the stated bound drawn through the last count (dashes).",
            curves,
        ),
    ]


def scopes(outcomes: Outcomes) -> list[Block]:
    listed = [
        o
        for name in ("paper", "ours", "textbook", "assumptions", "tools")
        for o in section(outcomes, name)
        if o.expected == "holds"
    ]
    rows = [[f"`{o.id}`", e.method, f"{e.cases:,}", e.scope] for o in listed for e in o.evidence]
    return [
        Heading("What was run"),
        "A Z3 case is one direction of a theorem, for one n and one choice of the heaviest item.",
        Table(["Claim", "Method", "Cases", "Scope"], rows),
    ]
