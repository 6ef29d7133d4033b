"""Check a solver's optimum: against an oracle, against other solvers, and on what networks."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from random import Random
from typing import Any
from unittest.mock import patch

from problems.checker import check
from problems.network import Edge, Instance, Node, Solution
from problems.numbers import Number, show
from solvers.catalogue import SOLVERS
from solvers.common.answer import Answer
from solvers.common.indexed import Indexed, indexed
from solvers.common.search import Search
from solvers.common.walks import as_built, fully_upgraded, nearest_site_forest, neighbours
from solvers.networks.milp.closing import close_gap
from solvers.networks.milp.compact_model import CompactModel
from solvers.networks.milp.path_model import PathModel
from solvers.networks.routes import list_reach
from solvers.oracles.brute_force import brute_force
from verify import Cases, Check, Claim, Effort, Failure, Property, Undecided, broken, networks
from verify.engine.methods import Needs, chosen, fuzz, sample, sweep
from verify.networks import ANY, INTEGER, RATIONAL, Layout, Magnified, NetworkGrid, magnified

PATHS, COMPACT = "the model of paths", "the compact model"
HELP = "upgrades help"
BINDS = "the budget binds"
EXACT_RADIUS = "a node at exactly R"
EXACT_BUDGET = "spends exactly B"
BEYOND_64_BITS = "numbers beyond 2^63"
SHORT = "short of its bound"
BELOW_TOTAL = "a bound below the total weight"
CHANGED = "the step changes something"


def checked(name: str, instance: Instance, answer: Answer) -> Number:
    """The answer's weight, once the checker has confirmed it."""
    if answer.stopped:
        raise Undecided(f"{name} stopped: {answer.stopped}")
    if (weight := _covered(name, instance, answer)) != answer.bound:
        message = f"{name} claims {show(answer.bound)}, but covers {show(weight)}"
        raise Failure("wrong solution", message, instance=instance, solution=answer.solution)
    return weight


def _covered(name: str, instance: Instance, answer: Answer) -> Number:
    if (found := check(instance, answer.solution)).covered_weight is None:
        message = f"{name}: {found.violations[0]}"
        raise Failure("wrong solution", message, instance=instance, solution=answer.solution)
    return found.covered_weight


def optimum(instance: Instance) -> Number:
    return checked("the oracle", instance, brute_force(instance))


def oracle_up_to_labels(instance: Instance) -> Answer:
    """The oracle's answer, checked. The gadgets of the same items in any order are solved once.

    The nodes are put in an order that their labels do not decide. Edges that stay longer than R are
    left out, as the oracle would never take them.
    """
    weights, radius = instance.weights, instance.radius
    edges = [edge for edge in instance.edges if edge.length - edge.max_upgrade <= radius]
    looks: dict[Node, list[tuple[Number, Number]]] = {node: [] for node in weights}
    for edge in edges:
        looks[edge.source].append((edge.length, weights[edge.target]))
        looks[edge.target].append((edge.length, weights[edge.source]))
    nodes = sorted(weights, key=lambda node: (weights[node], sorted(looks[node])))
    rank = {node: i for i, node in enumerate(nodes)}
    rows = {(rank[e.source], rank[e.target], e.length, e.max_upgrade, e.cost): e for e in edges}
    if instance.restricted or len(rows) < len(edges):
        return agreed_answers(instance, ["brute-force"])[0]
    limits = (radius, instance.budget, instance.facilities)
    sites, amounts, bound = _oracle(tuple(map(weights.get, nodes)), tuple(sorted(rows)), *limits)
    upgrades = {rows[row].id: amount for row, amount in amounts.items() if amount}
    answer = Answer(Solution([nodes[site] for site in sites], upgrades), bound)
    checked("brute-force", instance, answer)
    return answer


@lru_cache(maxsize=10_000)
def _oracle(weights: tuple[Number, ...], rows: tuple[Any, ...], *limits: Any) -> Any:
    edges = [Edge(a, b, length, u, c, key) for key, (a, b, length, u, c) in enumerate(rows)]
    solution, bound, *_ = brute_force(Instance(dict(enumerate(weights)), edges, *limits))
    amounts = {row: solution.upgrade(*edge.id) for row, edge in zip(rows, edges, strict=True)}
    return solution.facilities, amounts, bound


def require_equal(instance: Instance, **optima: Number) -> None:
    if len(set(optima.values())) > 1:
        listed = ", ".join(f"{show(v)} with {name.replace('_', ' ')}" for name, v in optima.items())
        raise Failure("optima differ", listed, instance=instance)


def _model_alone(compact: bool, search: Search) -> None:
    """With real upgrades, and without the stages that lean on Theorem 7 or on the steps."""
    network = indexed(search.instance, integer_upgrades=False)
    sites = sorted(network.hosts)
    if compact:
        close_gap(CompactModel(network, sites, search), search)
    else:
        close_gap(PathModel(network, list_reach(network, sites, search), search), search)


def _answer(solver: str, instance: Instance) -> Answer:
    run = SOLVERS[solver].run if solver in SOLVERS else partial(_model_alone, solver == COMPACT)
    return Search(instance).run(run).answer()


def agreed_answers(instance: Instance, names: Sequence[str]) -> list[Answer]:
    """Run the named solvers. All must give checked answers of one weight."""
    answers = {name: _answer(name, instance) for name in names}
    require_equal(instance, **{name: checked(name, instance, a) for name, a in answers.items()})
    return list(answers.values())


def solvers_agree(*names: str) -> Property:
    def holds(instance: Instance) -> Cases:
        yield tags_of(instance, agreed_answers(instance, names)[0].solution)

    return holds


def require_optimal(name: str, instance: Instance, answer: Answer, best: Number) -> set[str]:
    """The answer must be right, and reach what an oracle found. Gives its tags."""
    require_equal(instance, **{name: checked(name, instance, answer)}, the_oracle=best)
    return tags_of(instance, answer.solution)


def finds_the_optimum(solver: str) -> Property:
    def holds(case: Magnified) -> Cases:
        yield require_optimal(solver, case.instance, _answer(solver, case.instance), case.optimum)

    return holds


def matches_oracle(run: Callable[[Instance], Answer]) -> Property:
    """For an algorithm that is not in the catalogue, such as a broken one."""

    def holds(instance: Instance) -> Cases:
        yield require_optimal("the algorithm", instance, run(instance), optimum(instance))

    return holds


def require_bracket(name: str, instance: Instance, answer: Answer, optimum: Number) -> Number:
    """The solution must be valid, and the bound at least the optimum. Gives the covered weight."""
    if not (weight := _covered(name, instance, answer)) <= optimum <= answer.bound:
        message = f"{name} covers {show(weight)} and bounds {show(answer.bound)}"
        raise Failure("wrong bound", f"{message}, but the optimum is {optimum}", instance=instance)
    return weight


def require_bound(name: str, network: Indexed, bound: int, best: Number) -> set[str]:
    """A solver's bound, in its own units, must be at least the optimum."""
    if bound * network.weight_unit < best:
        message = f"{name} is {bound * network.weight_unit}, but {best} can be covered"
        raise Failure("wrong bound", message, instance=network.instance)
    return {BELOW_TOTAL} if bound < network.total else set()


def tags_of(instance: Instance, solution: Solution) -> set[str]:
    """In what ways an optimal solution put a solver to the test."""
    around, radius = neighbours(instance), instance.radius
    none, bought, every = (
        nearest_site_forest(around, solution.facilities, length, radius)[1]
        for length in (as_built, lambda e: e.length - solution.upgrade(*e.id), fully_upgraded)
    )
    spent = sum(edge.cost * solution.upgrade(*edge.id) for edge in instance.edges)
    facts = {
        HELP: any(instance.weights[v] for v in bought if v not in none),
        BINDS: any(instance.weights[v] for v in every if v not in bought),
        EXACT_RADIUS: radius in bought.values(),
        EXACT_BUDGET: 0 < spent == instance.budget,
        BEYOND_64_BITS: max(radius, instance.budget) > 2**63,
        "a node out of reach": len(every) < len(around),
        "a zero weight": 0 in instance.weights.values(),
        "one node": len(around) == 1,
        "p = n": instance.facilities == len(around),
        "fractional B": instance.budget.denominator > 1,
    }
    return {tag for tag, true in facts.items() if true}


def fuzz_networks(
    holds: Property,
    examples: int,
    shape: Layout,
    numbers: tuple[str, ...] = INTEGER,
    against: str = "the oracle",
    uniform: bool = False,
    several: bool = False,
) -> Check:
    data = ", ".join(numbers[:-1]) + " or " * (len(numbers) > 1) + numbers[-1]
    kind = f"{shape}s of up to 6 nodes with {data} data, {'uniform weights, ' * uniform}"
    kind += "any p" if several else "p = 1"
    needs = {HELP: 0.1, BINDS: 0.05, EXACT_RADIUS: 0.1, EXACT_BUDGET: 0.02}
    strategy = chosen(networks.small_network, shape, numbers, uniform, several)
    return fuzz(holds, strategy, examples, f"{kind}; against {against}", needs, kind=kind)


def sweep_networks(holds: Property, grid: NetworkGrid) -> Check:
    shards = 1 if grid.nodes <= 4 else 8
    return sweep(holds, grid, "", {HELP: 0.1, BINDS: 0.02}, shards, f"n ≤ {grid.nodes}")


def sample_mid_size(
    holds: Property,
    examples: int,
    layouts: Sequence[Layout],
    sizes: Sequence[int],
    facilities: Sequence[int] = (1,),
    words: str = "",
    needs: Needs = None,
    **options: Any,
) -> Check:
    """Layouts, sizes, facilities and magnitudes come in turn, in cycles of different lengths."""

    def make(draw: Random, turn: int) -> Magnified:
        layout, nodes = layouts[turn % len(layouts)], sizes[turn // 2 % len(sizes)]
        p = facilities[(turn + turn // len(layouts)) % len(facilities)]
        hops = 1 if layout == "star" else draw.choice((1, 2, 2, 3))
        return magnified(draw, turn, layout, nodes, **{"hops": hops, "facilities": p, **options})

    numbers = "moderate numbers" if options.get("plain") else "numbers from 1 to beyond 2^64"
    span = " to ".join(map(str, sorted({min(sizes), max(sizes)})))
    scope = (
        f"{', '.join(dict.fromkeys(layouts))} layouts of {span} nodes; "
        f"p up to {max(facilities)}; {words}{'; ' * bool(words)}{numbers}; against a table over "
        "every distance"
    )
    return sample(holds, make, examples, scope, needs or {HELP: 0.3, BINDS: 0.2})


def papers_algorithm(
    solver: str, effort: Effort, grid: NetworkGrid, numbers: tuple[str, ...] = RATIONAL
) -> list[Check]:
    """Small networks like those of the grid, at random and in full, against the oracle."""
    holds, examples = solvers_agree(solver, "brute-force"), effort.pick(100, 500, 5_000)
    kind: dict[str, Any] = {"uniform": grid.uniform, "several": max(grid.facilities) > 1}
    drawn = fuzz_networks(holds, examples, grid.shape, numbers, **kind)
    return [drawn, sweep_networks(holds, grid)]


def our_solver(solver: str, shape: Layout, effort: Effort, *larger: Check) -> list[Check]:
    """Small paths or forests; then the `larger` checks; then numbers at the limit of 64 bits."""

    def near_64_bits(draw: Random, turn: int) -> Magnified:
        """The budget or the total weight climbs past 2^63, bit by bit; the other stays small."""
        power = 2 ** (54 + turn // 2 % 10)
        layout: Layout = "path" if shape == "path" else "deep"
        factors = (power, 1, 1) if turn % 2 else (1, 1, power)
        return magnified(draw, turn, layout, 9, factors=factors, facilities=draw.randint(1, 3))

    holds, examples = solvers_agree(solver, "brute-force", PATHS), effort.pick(60, 120, 3_000)
    edges = ((1, 0, 1), (2, 1, 1), (3, 2, 2))
    listed: Layout = "path" if shape == "path" else "tree"
    grid = NetworkGrid(listed, effort.pick(3, 4, 5), edges, (1, 3), (1, 4), (1, 2))
    scope = "9 nodes, with the budget or the total weight at each bit from about 2^57 to 2^66"
    return [
        fuzz_networks(holds, examples, shape, ANY, "the oracle and the MILP", several=True),
        sweep_networks(solvers_agree(solver, "brute-force"), grid),
        *larger,
        sample(finds_the_optimum(solver), near_64_bits, effort.pick(20, 40, 1_000), scope),
    ]


def lossless(step: Callable[[Instance], Instance], shape: Layout, effort: Effort) -> Check:
    """A step that the paper takes "without loss of generality" must keep the optimum."""

    def holds(instance: Instance) -> Cases:
        changed = step(instance)
        require_equal(instance, the_original=optimum(instance), the_change=optimum(changed))
        before, after = (sorted(e.max_upgrade for e in i.edges) for i in (instance, changed))
        yield {CHANGED} if before != after else set()

    return fuzz_a_step(holds, shape, effort)


def fuzz_a_step(holds: Property, shape: Layout, effort: Effort) -> Check:
    strategy = chosen(networks.small_network, shape, RATIONAL, False, shape == "network")
    scope = f"{shape}s of up to 6 nodes with integer or rational data"
    return fuzz(holds, strategy, effort.pick(60, 120, 2_000), scope, {CHANGED: 0.05})


def broken_algorithm(
    name: str, statement: str, run: Callable[[Instance], Solution], shape: Layout, p: int = 1
) -> Claim:
    """A variant with the checks that must catch it. It is honest about what its solution covers."""

    def honestly(instance: Instance) -> Answer:
        solution = run(instance)
        return Answer(solution, check(instance, solution).covered_weight or 0)

    holds, uniform = matches_oracle(honestly), shape == "star"
    strategy = chosen(networks.small_network, shape, INTEGER, uniform, p > 1)
    drawn = fuzz(holds, strategy, 250, f"{shape}s of up to 6 nodes", shrink=False)
    grid = NetworkGrid(shape, 4, facilities=(p,), uniform=uniform)
    return broken(name, statement, drawn, sweep(holds, grid))


def with_fault(holds: Property, owner: object, name: str, fault: object) -> Property:
    """The property, while one part of a solver is replaced."""

    def faulty(case: object) -> Cases:
        with patch.object(owner, name, fault):
            found = list(holds(case))
        yield from found

    return faulty
