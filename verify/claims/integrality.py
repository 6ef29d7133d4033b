"""Theorems 6 and 7 and Corollary 1: integer upgrades suffice, and the proof's rounding is safe."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from problems.checker import check
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number, ratio, show
from solvers.common.answer import solution_of
from solvers.common.walks import nearest_site_forest, neighbours, route_to_root
from solvers.oracles.forest_table import forest_optimum
from solvers.oracles.integer_oracle import best_integer_solution
from solvers.paper import rounding
from solvers.paper.rounding import is_fractional, rounding_steps
from verify import (
    Cases,
    Check,
    Claim,
    Effort,
    Failure,
    Property,
    broken,
    claim,
    erratum,
    needed,
    optima,
    paper,
)
from verify.engine.methods import chosen, example, fuzz, sample, smallest, sweep
from verify.networks import HALF, Layout, NetworkGrid, fractional_start, network, with_edges
from verify.optima import BINDS, HELP, agreed_answers, checked, optimum, require_equal, tags_of
from verify.proofs import Theorem
from verify.smt import numeral, shared_session
from verify.smt.encoding import encode, simple_routes, unknown_solution

BY_MILP_AND_Z3, BY_ORACLE, BY_MILP = "MILP and Z3", "exact LP oracle", "MILP, up to 40 nodes"
"""The names of the checks that compare integer upgrades with real ones."""
ROUNDING = "rounding"
FRACTIONAL = "a fractional start"
SUM_DECIDES = "only the sum of the costs below decides"
_COVERS = "under A1 and A2, for real weights and budget, by another argument than the paper's"
Steps = Callable[[Instance, Solution], Iterable[Step]]


@paper("thm6", "Integer upgrades suffice for one facility on an integer tree")
def theorem_6(effort: Effort) -> list[Check]:
    grid = NetworkGrid("tree", effort.pick(3, 4, 6), budgets=(1, 1 + HALF, 3))
    scope = (
        "integer trees of 10 to 40 nodes; a table of integer upgrades against real ones in the MILP"
    )
    examples, needs = effort.pick(8, 24, 600), {HELP: 0.5, BINDS: 0.3}
    return [
        *_integers_and_rounding(effort, grid, several=False),
        sample(_table_matches_milp, _integer_tree, examples, scope, needs).named(BY_MILP),
        Theorem.of_the_paper("theorem_6", "Integrality", 6, _COVERS).check(effort),
    ]


@paper("cor1", "There, integer spending on each edge suffices too")
def corollary_1(effort: Effort) -> list[Check]:
    grid = NetworkGrid("tree", effort.pick(3, 4, 6), radii=(1, 3), budgets=(1 + HALF, 3))
    examples = effort.pick(100, 500, 5_000)
    return [
        optima.fuzz_networks(_spending_suffices, examples, "tree").named(BY_ORACLE),
        optima.sweep_networks(_spending_suffices, grid).named(BY_ORACLE),
        Theorem.of_the_paper("corollary_1", "Integrality", 6, _COVERS).check(effort),
    ]


@paper("thm7", "Integer upgrades suffice on any integer network, for any p")
def theorem_7(effort: Effort) -> list[Check]:
    edges, budgets = ((2, 1, 1), (3, 2, 2), (1, 0, 1))[: effort.pick(2, 2, 3)], (1 + HALF, 3 + HALF)
    grid = NetworkGrid("network", effort.pick(3, 4, 4), edges, (1, 2), budgets, (1, 2))
    in_coq = Theorem.of_the_paper("theorem_7", "Integrality", 7, _COVERS)
    return [*_integers_and_rounding(effort, grid, several=True), in_coq.check(effort)]


def _integers_and_rounding(effort: Effort, grid: NetworkGrid, several: bool) -> list[Check]:
    def larger(draw: Random, turn: int) -> tuple[Instance, Solution]:
        layout = shape if several else "bushy" if turn % 3 else "tree"
        return fractional_start(draw, layout, 9 + turn % 32)

    shape, safe, examples = grid.shape, _rounds_safely(rounding_steps), effort.pick(80, 500, 5_000)
    needs = {FRACTIONAL: 0.8, rounding.CASE_1: 0.2, rounding.CASE_2_UP: 0.05}
    needs |= {rounding.CASE_2_DOWN: 0.02, rounding.UNUSED: 0.2 * several}
    against = "real upgrades in the MILP and in Z3"
    small = (
        f"the proof's rounding, step by step, from fractional solutions on {shape}s of 3 to 8 nodes"
    )
    large = f"the same on {'networks' if several else 'bushy trees'} of 9 to 40 nodes"
    starts = chosen(lambda draw: fractional_start(draw, shape, draw.randint(3, 8)))
    drawn = optima.fuzz_networks(
        _match_milp_and_z3, examples, shape, against=against, several=several
    )
    return [
        drawn.named(BY_MILP_AND_Z3),
        optima.sweep_networks(_integers_suffice, grid).named(BY_ORACLE),
        fuzz(safe, starts, effort.pick(100, 250, 5_000), small, needs).named(ROUNDING),
        sample(safe, larger, effort.pick(10, 32, 1_000), large, {SUM_DECIDES: 0.1}).named(ROUNDING),
    ]


def _integers_suffice(instance: Instance, spending: bool = False) -> Cases:
    """Against the oracle, whose linear programs have real variables."""
    floored = replace(instance, budget=math.floor(instance.budget)) if spending else instance
    answer = best_integer_solution(floored, spending=spending)
    what = "spending" if spending else "upgrades"
    whole = checked("enumeration", instance, answer)
    require_equal(instance, **{f"integer {what}": whole, f"real {what}": optimum(instance)})
    yield tags_of(instance, answer.solution)


_spending_suffices = partial(_integers_suffice, spending=True)


def _match_milp_and_z3(instance: Instance) -> Cases:
    """Over exact reals, Z3 must find a solution that covers as much, and none that covers more."""
    answer, session = best_integer_solution(instance), shared_session()
    whole, [milp] = (
        checked("enumeration", instance, answer),
        agreed_answers(instance, [optima.PATHS]),
    )
    require_equal(instance, integer_upgrades=whole, milp=milp.bound)
    formula = encode(instance, simple_routes(instance), *unknown_solution(session, instance))
    with session.assuming(formula.valid):
        if session.possible(f"(> {formula.weight} {numeral(whole)})"):
            raise Failure("optima differ", f"Z3 covers more than {show(whole)}", instance=instance)
        if not session.possible(f"(= {formula.weight} {numeral(whole)})"):
            raise Failure("optima differ", f"Z3 cannot cover {show(whole)}", instance=instance)
    yield tags_of(instance, answer.solution)


def _table_matches_milp(instance: Instance) -> Cases:
    """Theorem 6 on larger trees: the table has integer upgrades, and the MILP real ones."""
    answer = agreed_answers(instance, [optima.PATHS])[0]
    require_equal(instance, integer_upgrades=forest_optimum(instance), real_upgrades=answer.bound)
    yield tags_of(instance, answer.solution)


def _integer_tree(draw: Random, turn: int) -> Instance:
    layouts: tuple[Layout, ...] = ("deep", "bushy", "tree")
    nodes = (10, 16, 24, 40)[turn % 4]
    tree = network(draw, layouts[turn % 3], nodes, hops=draw.randint(1, 3), most_budget=20)
    return replace(tree, budget=tree.budget + draw.choice((0, HALF, Fraction(9, 10))))


def _rounds_safely(steps: Steps) -> Property:
    def holds(case: tuple[Instance, Solution]) -> Cases:
        instance, current = case
        tags = {FRACTIONAL} if _fractional_edges(current) else set()
        for step in steps(instance, current):
            _require_progress(instance, current, step.solution)
            current = step.solution
            tags.add(step.case)
            costs = [edge.cost for edge in step.below]
            if costs and max(costs) < step.edge.cost <= sum(costs):
                tags.add(SUM_DECIDES)
        if _fractional_edges(current):
            raise Failure("bad rounding", "it ends fractional", instance=instance, after=current)
        yield tags

    return holds


def _require_progress(instance: Instance, before: Solution, after: Solution) -> None:
    """One step must stay valid, keep the coverage, spend no more and leave fewer fractions."""
    old, new = check(instance, before), check(instance, after)
    if not old.valid:
        raise ValueError(f"the starting solution is invalid: {old.violations[0]}")
    if not new.valid:
        fault = new.violations[0]
    elif lost := [node for node in old.covered if node not in new.covered]:
        fault = f"node {lost[0]} is no longer covered"
    elif new.spent > old.spent:
        fault = f"the spend rises from {show(old.spent)} to {show(new.spent)}"
    elif _fractional_edges(after) >= _fractional_edges(before):
        fault = "no fewer edges are fractional"
    else:
        return
    raise Failure("bad rounding", fault, instance=instance, before=before, after=after)


def _fractional_edges(solution: Solution) -> int:
    return sum(map(is_fractional, solution.upgrades.values()))


def _without(name: str, words: str, grid: NetworkGrid) -> Claim:
    check = smallest(_integers_suffice, grid)
    return needed(f"integer-{name}", f"Theorem 6 holds with {words}", check)


def _halves(length: Number, max_upgrade: Number, cost: Number, radius: Number = 1) -> NetworkGrid:
    return NetworkGrid("tree", 3, [(length, max_upgrade, cost)], (radius,), (HALF, 1))


_HALF_BOUNDS = NetworkGrid("tree", 4, ((1, HALF, 1), (2, 1 + HALF, 1)), (1, 2), (HALF, 1, 2))
ASSUMPTIONS = [
    _without("lengths", "fractional lengths", _halves(1 + HALF, 1, 1)),
    _without("bounds", "fractional bounds", _HALF_BOUNDS),
    _without("radius", "a fractional radius", _halves(2, 1, 1, radius=1 + HALF)),
]


@claim("assumptions", "without-integer-costs", "Theorem 6 holds with fractional costs")
def fractional_costs(effort: Effort) -> list[Check]:
    edges = ((1, 0, 1), (2, 1, HALF), (2, 1, 1 + HALF), (3, 2, ratio(2, 3)))
    grid = NetworkGrid("tree", effort.pick(3, 4, 5), edges, (1, 3), (HALF, 1 + HALF))
    return [optima.sweep_networks(_integers_suffice, grid)]


_HALF_COSTS = smallest(_spending_suffices, _halves(2, 1, HALF))
SPENDING = needed("integer-costs-spending", "Corollary 1 holds with fractional costs", _HALF_COSTS)


def _each_edge(rounded: Callable[[Number], int]) -> Steps:
    def steps(instance: Instance, solution: Solution) -> Iterator[Step]:
        upgrades = {edge: solution.upgrade(*edge.id) for edge in instance.edges}
        for edge in filter(lambda e: is_fractional(upgrades[e]), instance.edges):
            upgrades[edge] = rounded(upgrades[edge])
            yield Step("naive", edge, [], solution_of(instance, solution.facilities, upgrades))

    return steps


def _towards_the_dearer(instance: Instance, solution: Solution) -> Iterator[Step]:
    inverted = with_edges(instance, lambda e: replace(e, cost=ratio(1, e.cost)))
    return rounding_steps(inverted, solution)


def _starts_on_a_path() -> Iterator[tuple[Instance, Solution]]:
    amounts: tuple[Number, ...] = (0, HALF, 1)
    for a, b, x, y, radius in product((1, 2), (1, 2), amounts, amounts, (1, 2, 3)):
        edges = [Edge(0, 1, 2, 1, a), Edge(1, 2, 2, 1, b)]
        path = Instance(dict.fromkeys(range(3), 1), edges, radius, a * x + b * y)
        yield path, Solution([0], {(0, 1): x, (1, 2): y})


_SMALL_STARTS = chosen(lambda draw: fractional_start(draw, "tree", draw.randint(3, 4)))


def _broken(name: str, statement: str, steps: Steps) -> Claim:
    holds, listed = _rounds_safely(steps), "every half-integer start on a path of 3 nodes"
    drawn = fuzz(holds, _SMALL_STARTS, 250, "trees of 3 or 4 nodes", shrink=False)
    swept = sweep(holds, _starts_on_a_path, listed)
    return broken(f"round-{name}", f"Rounding: {statement}", drawn, swept)


BROKEN = [
    _broken("down", "take every floor", _each_edge(math.floor)),
    _broken("up", "take every ceiling", _each_edge(math.ceil)),
    _broken("dearer", "shift towards the dearer side", _towards_the_dearer),
]


def as_printed(instance: Instance, solution: Solution, edge: Edge, facility: Node) -> Solution:
    """The two bullets of Theorem 7, for a fractional edge whose ends one facility covers."""
    upgrades = {e: solution.upgrade(*e.id) for e in instance.edges}
    tree, _ = nearest_site_forest(
        neighbours(instance), [facility], lambda e: e.length - upgrades[e], instance.radius
    )
    if edge.source not in tree or edge.target not in tree:
        raise ValueError("the bullets apply only if the facility covers both ends")
    far_end = next((node for node, link in tree.items() if link and link[1] == edge), None)
    if far_end is None:
        upgrades[edge] = math.floor(upgrades[edge])
    elif any(upgrades[e] % 1 for _, e in route_to_root(tree, far_end) if e != edge):
        raise ValueError("Theorem 6's step needs integer edges above the one it rounds")
    else:
        below = rounding.first_fractional_below(tree, far_end, upgrades)
        rounding.round_once(upgrades, edge, below)
    return solution_of(instance, solution.facilities, upgrades)


def _printed_step(case: tuple[Instance, Solution, Edge]) -> Cases:
    instance, solution, edge = case
    if check(instance, solution).covered_weight != optimum(instance):
        raise ValueError("the proof starts from an optimal solution")
    _require_progress(instance, solution, as_printed(instance, solution, edge, "x"))
    yield set()


def _two_sites(
    radius: int, spots: dict[Node, tuple[float, float]], *edges: Edge
) -> tuple[Instance, Solution, Edge]:
    """Sites x and y, with half a unit on each edge that allows it. The step looks at the first."""
    upgrades = {edge.id: HALF for edge in edges if edge.max_upgrade}
    budget = sum(upgrades.values())
    instance = Instance(dict.fromkeys(spots, 1), edges, radius, budget, 2, positions=spots)
    return instance, Solution("xy", upgrades), edges[0]


_TRIANGLE = Edge("y", "k", 3, 1), Edge("k", "z", 2, 1), Edge("x", "y", 4), Edge("x", "k", 4)
_FORK = Edge("x", "m", 4, 1), Edge("m", "k", 2, 1), Edge("k", "z", 2, 1), Edge("y", "m", 2)
_SPOTS: dict[Node, tuple[float, float]] = {"x": (0, 1), "y": (0, 0)}
COUNTEREXAMPLES = {
    "erratum-unused-edge": _two_sites(4, _SPOTS | {"k": (1, 0.5), "z": (2, 0.5)}, *_TRIANGLE),
    "erratum-single-tree": _two_sites(
        5, _SPOTS | {node: (i, 0.5) for i, node in enumerate("mkz", 1)}, *_FORK
    ),
}


def _bullet(name: str, printed: str, mend: str) -> Claim:
    check = example(_printed_step, COUNTEREXAMPLES[f"erratum-{name}"], "two sites, x and y")
    return erratum(name, f"Theorem 7, {printed}", check, f"{mend} Theorem 7 survives.", major=True)


ERRATA = [
    _bullet(
        "unused-edge",
        "first bullet: an edge that one facility does not use can be rounded down",
        "Another facility may need it, and the proof does not say which to take for x. Argue in "
        "one forest of shortest paths to the nearest facility.",
    ),
    _bullet(
        "single-tree",
        "second bullet: Theorem 6's step can be applied in one facility's tree",
        "The step changes edges further out, over which a nearer facility may reach further; that "
        "happens even where only one facility can be x. The same forest mends it.",
    ),
]
SLIPS = [
    "Theorem 6, Case 2: a step removes at least one fractional edge, and may remove several.",
    "Theorem 7 says that edge lengths are integers where it means upgrades, and its proof passes "
    "over edges with an uncovered end (they can be rounded down).",
]
