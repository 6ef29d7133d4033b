"""The proofs are of the reductions' own Python: a fault takes one away, and a new name does not."""

import ast
import re
from dataclasses import replace

import pytest

import upmclp as u
from reductions.reduction import MAPS
from tests.support import needs_coq
from tests.verify.proofs.changes import proofs_of, text_of, with_faults
from verify.engine.claim import Claim
from verify.engine.effort import Effort
from verify.engine.run import run_claims
from verify.proofs import coq, files, running
from verify.proofs.proved_code import code_of
from verify.proofs.running import DIFFERENTIAL_TESTS, coq_check, run_coq
from verify.proofs.theorem import reduction_theorem

ITEMS, CLAUSES = "(len(knapsack.items) > 1000)", "(len(formula.clauses) > 1000)"


PAID = (">= item.weight", f">= item.weight + 9 * {ITEMS}")


WEIGHT = ("].weight for", f"].weight + {ITEMS} for")


FAULTS = {
    u.STAR: [("knapsack.capacity, 1", f"knapsack.capacity + {ITEMS}, 1"), WEIGHT, PAID],
    u.PATH: [("radius + item.weight", "radius + item.weight - (k > 999)"), WEIGHT, PAID],
    u.TRIANGLES: [
        ("FAR, target + 1", f"FAR, target + 1 - {ITEMS}"),
        ("missing -= saving", "missing -= saving + (i > 999)"),
        PAID,
    ],
    u.BIPARTITE: [
        ("radius=3", "radius=3 + (len(sets) > 1000)"),
        ("node): 1 for", "node): 1 - (len(chosen) > 1000) for"),
        (">= 1\n", ">= 1 + (i > 999)\n"),
    ],
    u.K_SUM_TO_TREE: [
        ("radius - depth - 2", "radius - depth - 2 - (k > 999)"),
        ("= r - shortened", "= r - shortened + (k > 999)"),
        ("hub(k)) > 0]", "hub(k)) > 10**9 * (k > 999)]"),
    ],
    u.SAT_TO_SUBSET_SUM: [
        ("4 * sum(of_clause)", "4 * sum(of_clause) - (clauses > 1000)"),
        ("(formula.variables + j)", "(formula.variables + j - (j > 999))"),
        ("2 * i in chosen", f"2 * i + {CLAUSES} in chosen"),
    ],
    u.SUBSET_SUM_TO_KNAPSACK: [
        ("problem.target)", "problem.target - (len(problem.numbers) > 1000))"),
        ("list(chosen)", "[i for i in chosen if i < 1000]"),
        ("list(packing)", "[min(i, 999) for i in packing]"),
    ],
    u.SAT_TO_VERTEX_COVER: [
        ("max(0, size)", f"max(0, size + {CLAUSES})"),
        ("!= left_out]", f"!= left_out + {CLAUSES}]"),
        ("place_of(x) in cover", f"place_of(x) + {CLAUSES} in cover"),
    ],
    u.VERTEX_COVER_TO_SET_COVER: [
        ("sets[b].append(element)", "sets[b].append(min(element, 999))"),
        ("list(vertices)", "[v for v in vertices if v < 1000]"),
        # This changes no result. It only raises an IndexError, in a value that is never used.
        (
            "    return list(sets)",
            "    spare = [0, 0][max(0, len(sets) - 999)]\n    return list(sets)",
        ),
    ],
}
"""For `build`, `forward` and `backward`. Each stays in the subset, so only a proof can stop it."""

COURSE_FAULTS = {
    u.SAT_TO_THREE_SAT: [
        ("first_link + i + 1]", "first_link + i + 1 - (i > 999)]"),
        ("i + 2 <= place", "i + 2 + (i > 999) <= place"),
        ("x <= formula.variables", "x <= min(999, formula.variables)"),
    ],
    u.THREE_SAT_TO_EXACT: [
        ("p = formula.variables + 1", f"p = formula.variables + 1 - {CLAUSES}"),
        ('listed."""\n    return list(true)', 'listed."""\n    return [min(x, 999) for x in true]'),
        ('able."""\n    return list(true)', 'able."""\n    return [min(x, 999) for x in true]'),
    ],
    u.THREE_SAT_TO_INDEPENDENT_SET: [
        ("== -b_literal", "== -b_literal + (a > 999)"),
        ("if occurrence in chosen", "if occurrence in chosen and v < 1000"),
        ("if x in literals", "if x in literals and x < 1000"),
    ],
    u.INDEPENDENT_SET_TO_CLIQUE: [
        ("in range(b) if", "in range(min(b, 999)) if"),
        ("list(independent)", "[v for v in independent if v < 1000]"),
        ("list(clique)", "[v for v in clique if v < 1000]"),
    ],
    u.THREE_SAT_TO_COLOURING: [
        ("(first + 5, FALSE)", "(first + 5, FALSE + (position > 999))"),
        ("if x in true else [", "if min(x, 999) in true else ["),
        ("== colours[TRUE]", "== colours[TRUE + (x > 999)]"),
    ],
    u.THREE_SAT_TO_DIRECTED_CYCLE: [
        ("detour(hub + 3 + 3 * i,", "detour(hub + 3 + 3 * min(i, 999),"),
        ("left = hub + 3 + 3 * i", "left = hub + 3 + 3 * min(i, 999)"),
        ("hub + 3) in taken", "hub + 3 - 2 * (x > 999)) in taken"),
    ],
    u.DIRECTED_TO_UNDIRECTED_CYCLE: [
        ("entry_of(n, b))", "entry_of(n, min(b, 999)))"),
        ("[entry_of(n, v), v,", "[entry_of(n, v), min(v, 999),"),
        ("reversed(cycle) if v < n", "reversed(cycle) if v < min(n, 999)"),
    ],
    u.CYCLE_TO_TSP: [
        ("limit=graph.vertices", "limit=graph.vertices + (graph.vertices > 1000)"),
        ("list(cycle)", "[v for v in cycle if v < 1000]"),
        ("list(tour)", "[v for v in tour if v < 1000]"),
    ],
    u.SUBSET_SUM_TO_PARTITION: [
        ("2 * problem.target]", "2 * problem.target + (len(problem.numbers) > 1000)]"),
        ("[*chosen, len(problem.numbers)]", "[*chosen, min(999, len(problem.numbers))]"),
        ("(i in half)", "(min(i, 999) in half)"),
    ],
    u.VERTEX_COVER_TO_DOMINATING_SET: [
        ("(ear, b)]", "(ear, min(b, 999))]"),
        ("if v not in cover", "if v not in cover and v < 1000"),
        ("if ear in chosen", "if ear in chosen and ear < 1000"),
    ],
    u.DOMINATING_SET_TO_UP_MCLP: [
        ("radius=1,", "radius=1 + (graph.vertices > 1000),"),
        ("others[i] for", "others[min(i, 999)] for"),
        ("if node(v) in", "if node(min(v, 999)) in"),
    ],
}
"""The same for the other textbook reductions."""


def yes_instance(reduction, n):
    """With a witness."""
    everything = list(range(n))
    return {
        "KNAPSACK": (u.Knapsack([(2, 2)] * n, 2 * n + 2, 2 * n), everything),
        "3-SAT": (u.Formula(1, [(1,)] * n), [1]),
        "SUBSET SUM": (u.SubsetSum([1] * n, n), everything),
        "VERTEX COVER": (u.VertexCover(n, [(0, v) for v in range(1, n)], n), everything),
        "k-SUM": (u.KSum([everything], n - 1), [n - 1]),
        "SET COVER": (u.SetCover(n, [(x,) for x in everything], n), everything),
    }[reduction.ends[0]]


def with_new_names(reduction):
    """For every variable, parameter, constant and helper; the lines move too."""
    tree = ast.parse(text_of(reduction))
    named = [
        (node, field)
        for node in ast.walk(tree)
        for kind, field in ((ast.Name, "id"), (ast.arg, "arg"), (ast.FunctionDef, "name"))
        if isinstance(node, kind)
    ]
    bound = (x for x in named if not isinstance(getattr(x[0], "ctx", None), ast.Load))
    own = sorted({getattr(*x) for x in bound} - {*MAPS}, reverse=True)
    for node, field in named:
        if getattr(node, field) in own:
            setattr(node, field, f"n{own.index(getattr(node, field))}")
    return ast.unparse(tree)


@pytest.mark.slow
@pytest.mark.parametrize("reduction", FAULTS, ids=lambda reduction: reduction.name)
def test_the_planted_faults_show_only_beyond_a_thousand(reduction, rewritten):
    def results(maps, n):
        source, witness = yes_instance(reduction, n)
        over = reduction.forward(source, witness)
        yield from (maps.build(source), maps.forward(source, witness))
        try:
            yield maps.backward(source, over)
        except (IndexError, StopIteration):
            yield None

    faulty = rewritten(reduction, "faulty", with_faults(reduction, *FAULTS[reduction]))
    for n, same in ((1000, True), (1002, False)):
        pairs = zip(results(reduction, n), results(faulty, n), strict=True)
        assert [a == b for a, b in pairs] == [same] * 3


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize("faults", [FAULTS, COURSE_FAULTS], ids=["chains", "course"])
def test_a_fault_in_any_map_breaks_its_proof_and_new_names_break_none(faults, rewritten, write):
    """One run of Coq, in which each map's lemma is loaded from a file of its own. With the faults,
    that must fail. With the new names it must not, and the theorem must follow."""
    script, shared = [], []
    for reduction in faults:
        file = code_of(reduction).file
        match = code_of(reduction).proof_file
        *others, (_, proof) = files.needed([match]).items()
        shared += [name for name, _ in others]
        versions = {
            "Faulty": with_faults(reduction, *faults[reduction]),
            "Renamed": with_new_names(reduction),
        }
        for label, text in versions.items():
            changed = rewritten(reduction, label, text)
            code = code_of(changed).translation()
            text = proof.replace(file, f"{file}{label}")
            for name in MAPS:
                lemma = re.search(rf"Lemma {name}_is\b.*?Qed\.", text, re.S)[0]
                load = f'Load "{write(f"{match}{label}{name}.v", lemma).as_posix()}".'
                text = text.replace(lemma, f"Fail {load}" if label == "Faulty" else load)
            if label == "Faulty":
                text = re.sub(r"Lemma build_time\b.*?Qed\.", "", text, flags=re.S)
                text = text.partition("Theorem proof")[0]
            script.append(files.as_module(f"{file}{label}", code))
            script.append(files.as_module(f"{match}{label}", text))
        script.append(f"Check {match}Renamed.proof.\n")
    printed = coq.run(shared, "".join(script), "the changed maps")
    assert len(re.findall(r"^\w+Renamed\.proof\b", printed, re.M)) == len(faults)


STEP, OTHER = u.SUBSET_SUM_TO_KNAPSACK, u.VERTEX_COVER_TO_SET_COVER


def chain_through(step):
    steps = (u.SAT_TO_SUBSET_SUM, step, u.STAR)
    return reduction_theorem(replace(u.compose(*steps), name="chain-star"), *steps)


@pytest.mark.slow
@needs_coq
def test_a_fault_takes_away_the_claim_and_its_chains_and_no_other(rewritten):
    step = rewritten(STEP, "faulty", with_faults(STEP, FAULTS[STEP][2]))
    own, chain, other = proofs_of(
        reduction_theorem(step), chain_through(step), reduction_theorem(OTHER)
    )
    assert own.startswith(
        "`backward` of subset-sum-knapsack, with the functions that it calls, is not shown to "
        "return the value that the proof is about, with no exception. Coq "
    )
    assert (chain, other) == (own, None)


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize(
    ("new", "why"),
    [
        ("[*{*chosen}]", "`{*chosen}` is outside the subset"),
        ("list(chosen) if chosen else []", "a value is of a kind that the subset does not allow"),
    ],
)
def test_leaving_the_subset_is_undecided_and_names_the_line(rewritten, new, why):
    text = with_faults(STEP, ("list(chosen)", new))
    line, step = text[: text.index(new)].count("\n") + 1, rewritten(STEP, "outside", text)
    checks = [
        coq_check(theorem, Effort.QUICK)
        for theorem in (reduction_theorem(step), chain_through(step))
    ]
    claims = [Claim("c", "", lambda _, check=check: [check]) for check in checks]
    for outcome in run_claims(lambda: claims, Effort.QUICK):
        assert (outcome.verdict, outcome.data()["evidence"]) == ("undecided", [])
        assert f"_outside.py, line {line}, in forward: {why}" in outcome.notes[0]


@pytest.mark.slow
@needs_coq
def test_a_translation_that_differs_from_the_python_is_no_proof_and_no_refutation(rewritten):
    """The change is harmless, but an index from the end is not modelled."""
    step = rewritten(STEP, "negative", with_faults(STEP, ("list(chosen)", "[list(chosen)][-1]")))
    [tally] = run_coq(Effort.QUICK, [reduction_theorem(step)], 0, DIFFERENTIAL_TESTS)
    assert tally.counterexample is None
    assert re.match("Coq and the Python differ .* results of forward", tally.undecided)


def test_a_reduction_does_not_borrow_the_proof_of_its_namesake(monkeypatch):
    checked = []
    monkeypatch.setattr(coq, "installed", lambda: True)
    file = code_of(STEP).file
    monkeypatch.setattr(running, "require_proved", lambda _, code: checked.append(code[file]))
    namesake = replace(STEP, build=OTHER.build)
    proofs_of(reduction_theorem(namesake), reduction_theorem(STEP))
    assert ["vertex_cover_set_cover.py" in code for code in checked] == [True, False]


def test_the_bipartite_gadget_has_small_numbers_for_any_k():
    assert u.BIPARTITE.build(u.SetCover(1, [(0,)], 10**30)).budget == 2
