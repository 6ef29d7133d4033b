"""What the report says, in order. Every verdict and count comes from the outcomes of one run."""

import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version

from problems.errors import clipped
from solvers.paper.rounding import CASE_1, CASE_2_DOWN, CASE_2_UP, UNUSED
from upmclp.report import worked
from upmclp.report.blocks import Block, Bullets, Contents, Curve, Heading, Picture, Table
from verify.algorithm.rounding import FRACTIONAL
from verify.algorithm.running_time import TOLERANCE, exponent
from verify.algorithm.tags import BINDS, HELP
from verify.claims.catalogue import CLAIMS, MAP, SECTIONS, SLIPS
from verify.claims.paper.integrality import BY_MILP, BY_MILP_AND_Z3, BY_ORACLE, ROUNDING
from verify.claims.paper.rounding_errata import COUNTEREXAMPLES
from verify.claims.result import MapRow
from verify.engine.check import Method
from verify.engine.claim import Section
from verify.engine.effort import Effort
from verify.engine.evidence import Evidence
from verify.engine.failure import Counterexample
from verify.engine.outcome import Outcome
from verify.proofs import coq
from verify.reduction.ends import NO, YES
from verify.reduction.paper_gadgets import AGREEMENT

_Outcomes = Mapping[str, Outcome]
_WRITTEN = "a written proof, neither machine-checked nor peer reviewed"
_LIBRARIES = "upmclp hypothesis z3-solver pulp highspy numpy scipy networkx matplotlib tabulate"


def report_blocks(results: list[Outcome], effort: Effort, seed: int) -> list[Block]:
    outcomes = {outcome.id: outcome for outcome in results}
    body: list[Block] = [
        *_verdicts(outcomes),
        *_complexity_map(outcomes),
        *_errata(outcomes),
        *worked.gadget_section("star", 3),
        *worked.gadget_section("path", 5),
        *worked.triangles(),
        *worked.k_sum(),
        *_agreement(outcomes),
        *_integrality(outcomes),
        *worked.papers_example(),
        Heading("From 3-SAT"),
        "These textbook reductions show why KNAPSACK and SET COVER are hard in the first place. "
        "Each chain joins three reductions, from a formula to a gadget.",
        _summary(_section(outcomes, Section.TEXTBOOK)),
        *_assumptions(outcomes),
        *_broken(outcomes),
        *_running_times(outcomes),
        Heading("This project's solvers and tools"),
        _summary(_section(outcomes, Section.TOOLS)),
        *_scopes(outcomes),
        Heading("Seed and versions"),
        f"Made by `upmclp report --effort {effort} --seed {seed}` with Python "
        f"{platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in _LIBRARIES.split())
        + ". The same seed and versions give the same bytes.",
    ]
    headings = [block for block in body if isinstance(block, Heading) and block.level == 2]
    title = Heading("Up-MCLP verification report", 1)
    return [title, _opening(outcomes), Contents(headings), *body]


def _section(outcomes: _Outcomes, *sections: Section) -> list[Outcome]:
    return [outcomes[claim.id] for section in sections for claim in SECTIONS[section]]


def _shown(found: Counterexample | None) -> str:
    if not found:
        return "none found"
    # For a reduction the source says it all: the gadget can be rebuilt from it.
    names = ["source"] if "source" in found.shown else ["instance", "knapsack", "before", "case"]
    parts = [found.shown[name].text for name in names if name in found.shown]
    detail = found.kind if "source" in found.shown else found.message
    return f"{clipped('; '.join(parts), 260)}: {detail}" if parts else detail


def _summary(outcomes: list[Outcome]) -> Table:
    rows = [[f"`{o.id}`", o.statement, o.verdict, o.strength] for o in outcomes]
    return Table(["Claim", "In plain words", "Verdict", "Evidence"], rows)


def _opening(outcomes: _Outcomes) -> str:
    example = outcomes["example1"]
    theorems = [outcome for outcome in _section(outcomes, Section.PAPER) if outcome is not example]
    held = sum(outcome.verdict == "holds" for outcome in theorems)
    proved = sum(outcome.proved_for_every_n for outcome in theorems)
    major = sum(outcomes[c.id].verdict == "refuted" for c in SECTIONS[Section.ERRATA] if c.major)
    sentences = [
        "Under test: Baldomero-Naranjo, Kalcsics and Rodríguez-Chía, On the complexity of the "
        "upgrading version of the Maximal Covering Location Problem (arXiv:2409.11900). Of its "
        f"eight theorems and one corollary, {held} held."
    ]
    if proved:
        sentences.append(
            f"For {proved} of them, Coq proved for every n that the reduction is correct, that the "
            "algorithm's answer is optimal, or that integers suffice. Coq does not cover the "
            "running times in Theorems 1, 2, 4 and 8, which are counted, or the membership in NP "
            "that goes with Theorems 3 and 5. For Theorem 8 it covers the site and the value, but "
            "not the upgrades."
        )
    sentences.append(
        f"The paper's example {'is' if example.verdict == 'holds' else 'is not'} right. {major} "
        "printed steps need correcting, one in Algorithm 1 and two in the proof of Theorem 7, and "
        "no result falls with them."
    )
    return " ".join(sentences)


def _verdicts(outcomes: _Outcomes) -> list[Block]:
    paper = _section(outcomes, Section.PAPER)
    broken = _section(outcomes, Section.BROKEN)
    swept = sum(e.cases for o in paper for e in o.evidence if e.method is Method.EXHAUSTIVE)
    return [
        Heading("The paper's results"),
        _summary(paper),
        _basis(paper),
        "Fuzzed means random cases; beside it stands the largest size that was solved, or had a "
        "witness carried over and back. Exhausted means every case of a grid up to that size "
        f"({swept:,} in all). Proved for n up to a size means for all values, by the solver Z3, "
        "from running the Python code itself on unknown numbers. The same checks caught "
        f"{sum(o.verdict == 'refuted' for o in broken)} of {len(broken)} deliberately broken "
        "variants.",
        Heading("Beyond the paper"),
        "These results are this project's own. They have not been peer reviewed, and we claim no "
        "priority. The manual has a written proof of each.",
        _summary(_section(outcomes, Section.OURS)),
    ]


def _basis(paper: list[Outcome]) -> str:
    """What the strongest evidence of this run rests on."""
    if not any(outcome.proved_for_every_n for outcome in paper):
        return f"All evidence in this run is up to a size. {coq.NOT_INSTALLED}."
    return (
        f"Proved for every n means that Coq {coq.version()} accepted the proof in this run. That "
        "rests on Coq's kernel, on its standard axioms for the reals and for classical logic, and "
        "on the definitions and statements in `verify/proofs`, which a reader must compare with "
        "the paper. For a reduction, the proof is of the Python itself, which was translated into "
        "Coq in this run; so the translator must be trusted too. For the three algorithms and the "
        "checker, Coq proves its own copies; a test, not a proof, shows that the Python gives the "
        "same results. See What was run for the scope of each proof."
    )


def _complexity_map(outcomes: _Outcomes) -> list[Block]:
    def backing(subject: str, names: Sequence[str], tested: str = "tested") -> str:
        if not names:
            return ""
        found = [outcomes[name] for name in names]
        if not all(outcome.verdict == "holds" for outcome in found):
            how = "not confirmed"
        elif all(outcome.proved_for_every_n for outcome in found):
            how = "proved in Coq"
        else:
            how = tested
        return f"{subject} {how} ({', '.join(f'`{name}`' for name in names)})"

    def evidence(row: MapRow) -> str:
        steps = [name for name in row.claims if CLAIMS[name].section is Section.STEPS]
        parts = [
            backing("reduction", row.reduction),
            backing("answer", [name for name in row.claims if name not in steps]),
            backing(f"{_WRITTEN}; one lemma", row.lemma),
            backing("time", steps, tested="counted"),
        ]
        return "; ".join(filter(None, parts))

    headers = ["Network", "Facilities", "Uniform", "Complexity", "Result of"]
    rows = [
        [row.network, row.facilities, row.uniform, row.complexity, row.whose, evidence(row)]
        for row in MAP
    ]
    return [
        Heading("The complexity map"),
        Table([*headers, "Evidence in this run"], rows),
        "Lengths are free in every row. Pseudo-polynomial means polynomial in the numbers "
        "themselves, and not in their digits; a hard problem with such an algorithm is weakly "
        "NP-hard. Strongly NP-hard means hard even with small numbers. An approximation scheme "
        "comes within any share ε of the optimum, in time polynomial in n and 1/ε. The last column "
        "tells three things apart: that a reduction is correct, that an algorithm's answer is "
        "right, and its running time. No running time is proved in Coq, and where none is counted, "
        "it is only argued in writing.",
        "The two rows for trees with only uniform weights answer the paper's open question: if "
        "the exponential time hypothesis holds, that case is neither polynomial nor NP-hard. The "
        "step from the k-SUM reduction to the lower bound is argued in writing. It also rules out "
        "an approximation scheme for that case. Two finer points remain, as no result "
        "here decides them: where between log² n and log⁷ n the true exponent lies, and whether "
        "the chain of triangles is also strongly NP-hard.",
    ]


def _errata(outcomes: _Outcomes) -> list[Block]:
    def table(major: bool) -> Table:
        rows = [
            [f"`{o.id}`", o.statement, o.verdict, _shown(o.counterexample), CLAIMS[o.id].remark]
            for o in _section(outcomes, Section.ERRATA)
            if CLAIMS[o.id].major == major
        ]
        return Table(
            ["Claim", "The text, paraphrased", "Verdict", "Counterexample", "Correction"], rows
        )

    return [
        Heading("Errata"),
        "Three steps matter: one gives a wrong answer, and two leave a gap in a proof. Each has a "
        "local fix. These remarks concern the arXiv text, and a journal version may differ. Edges "
        "are written (length, max upgrade, cost).",
        table(major=True),
        *map(worked.theorem_seven, COUNTEREXAMPLES),
        Heading("Minor points", 3),
        table(major=False),
        "Slips of the pen:",
        Bullets(SLIPS),
    ]


def _agreement(outcomes: _Outcomes) -> list[Block]:
    rows = []
    for outcome in _section(outcomes, Section.PAPER):
        for e in outcome.named(*AGREEMENT):
            counts = [f"{e.tags[tag]:,}" if tag in e.tags else "-" for tag in (YES, NO)]
            rows.append([f"`{outcome.id}`", e.name, *counts, _failures(e)])
    headers = ["Claim", "Method", "Both YES", "Both NO", "Failures"]
    return [Heading("YES and NO agreement"), Table(headers, rows)]


def _failures(evidence: Evidence) -> str:
    return "at least 1" if evidence.counterexample else "0"


def _integrality(outcomes: _Outcomes) -> list[Block]:
    optima = []
    rounded = []
    cases = {
        "Fractional starts": FRACTIONAL,
        "Unused edge": UNUSED,
        "Case 1": CASE_1,
        "Case 2, up": CASE_2_UP,
        "Case 2, down": CASE_2_DOWN,
    }
    for outcome in _section(outcomes, Section.PAPER):
        for e in outcome.named(BY_MILP_AND_Z3, BY_ORACLE, BY_MILP):
            counts = [f"{n:,}" for n in (e.cases, e.tags.get(HELP, 0), e.tags.get(BINDS, 0))]
            optima.append([f"`{outcome.id}`", e.method, e.name, *counts, _failures(e)])
        for e in outcome.named(ROUNDING):
            counts = [f"{e.tags.get(tag, 0):,}" for tag in cases.values()]
            rounded.append([f"`{outcome.id}`", *counts, _failures(e)])
    headers = ["Claim", "Method", "Real side", "Cases", "Upgrades help", "Budget binds", "Failures"]
    return [
        Heading("Integrality"),
        "The best integer solution, found by enumeration, against the best real one:",
        Table(headers, optima),
        "The proof's rounding procedure must keep the coverage, spend no more and leave fewer "
        "fractional edges at each step. The columns count the runs that met each case of the "
        "proof:",
        Table(["Claim", *cases, "Failures"], rounded),
    ]


def _assumptions(outcomes: _Outcomes) -> list[Block]:
    rows = []
    for o in _section(outcomes, Section.ASSUMPTIONS):
        none = f"None found: {o.strength}. {CLAIMS[o.id].remark}"
        found = _shown(o.counterexample) if o.counterexample else none
        rows.append([f"`{o.id}`", o.statement, o.verdict, found])
    return [
        Heading("Which assumptions matter"),
        "Each counterexample is the first in a grid that is searched from the fewest nodes up.",
        Table(["Claim", "In plain words", "Verdict", "Counterexample"], rows),
    ]


def _broken(outcomes: _Outcomes) -> list[Block]:
    rows = []
    for o in _section(outcomes, Section.BROKEN):
        caught = []
        for method in (Method.FUZZ, Method.EXHAUSTIVE, Method.SMT):
            used = o.by_method(method)
            if not used:
                caught.append("-")
            else:
                caught.append("yes" if any(e.counterexample for e in used) else "no")
        rows.append([f"`{o.id}`: {o.statement}", o.verdict, *caught, _shown(o.counterexample)])
    return [
        Heading("The suite can fail"),
        "Each variant is broken on purpose, and the middle columns say which method catches it; "
        "a dash means that the method was not used. Items are written (weight, value).",
        Table(["Variant", "Verdict", "Fuzz", "Sweep", "Z3", "Counterexample"], rows),
        "These changes survive because they are sound. They show slack in the paper's constants:",
        _summary(_section(outcomes, Section.SLACK)),
    ]


def _running_times(outcomes: _Outcomes) -> list[Block]:
    rows = []
    curves = []
    for outcome in _section(outcomes, Section.STEPS):
        for steps in filter(None, (e.steps for e in outcome.evidence)):
            algorithm, variable, bound, counted, stated = steps
            factor = counted[-1][1] / stated[-1][1]  # So that the two meet at the largest size.
            line = [(size, factor * value) for size, value in stated]
            curves.append(Curve(f"{algorithm}: O({bound})", variable, counted, line))
            sizes = f"{variable} = {counted[0][0]} to {counted[-1][0]}"
            fits = [f"{exponent(stated):.2f}", f"{exponent(counted):z.2f}"]
            rows.append([f"`{outcome.id}`", algorithm, sizes, bound, *fits, outcome.verdict])
    caption = "Counted steps (dots), and the stated bound drawn through the last count (dashes)."
    return [
        Heading("Running times"),
        "The paper's algorithms run on numbers that count each sum, product and comparison. For "
        "ours, the lines executed and the array cells computed are counted. The exponent is the "
        f"slope on logarithmic axes, and may lie at most {TOLERANCE} above the bound's own. The "
        "families for the paper's algorithms, and for the interval table in n, are worst cases, "
        "and must also come within 0.5 of the bound. The others only show that it is not passed.",
        Table(["Claim", "Algorithm", "Range", "Bound", "Its slope", "Fitted", "Verdict"], rows),
        Picture("running-times", caption, curves),
    ]


def _scopes(outcomes: _Outcomes) -> list[Block]:
    listed = _section(
        outcomes, Section.PAPER, Section.OURS, Section.TEXTBOOK, Section.ASSUMPTIONS, Section.TOOLS
    )
    listed = [outcome for outcome in listed if outcome.expected == "holds"]
    rows = [[f"`{o.id}`", e.method, f"{e.cases:,}", e.scope] for o in listed for e in o.evidence]
    return [
        Heading("What was run"),
        "A Z3 case is one direction of a theorem, for one n and one choice of the heaviest item.",
        Table(["Claim", "Method", "Cases", "Scope"], rows),
    ]
