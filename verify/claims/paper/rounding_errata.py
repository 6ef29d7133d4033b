"""The two printed steps of Theorem 7's proof that can lose a node, with their counterexamples."""

import math
from typing import NamedTuple

from problems.checker import check
from problems.generators.small_networks import HALF
from problems.network import Edge, Instance, Node, Solution
from solvers.common.answer import solution_of
from solvers.common.walks import nearest_site_forest, neighbours, route_to_root
from solvers.paper import rounding
from verify.algorithm.answers import optimum
from verify.algorithm.rounding import require_progress
from verify.claims.result import Result
from verify.engine.claim import Claim, erratum
from verify.engine.sweeps import example
from verify.engine.tally import Cases


class LostNode(NamedTuple):
    """An optimal solution with the sites x and y, on which the printed step from x goes wrong."""

    instance: Instance
    solution: Solution
    edge: Edge
    """The one that the step looks at. The caption calls it e."""
    what_happens: str
    """For the caption. The words "to reach", and the node that is lost, come after it."""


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


def _printed_step(case: LostNode) -> Cases:
    instance, solution, edge, _ = case
    if check(instance, solution).covered_weight != optimum(instance):
        raise ValueError("the proof starts from an optimal solution")
    require_progress(instance, solution, as_printed(instance, solution, edge, "x"))
    yield set()


def _with_half_units(
    *, radius: int, positions: dict[Node, tuple[float, float]], edges: list[Edge], what_happens: str
) -> LostNode:
    """Half a unit is spent on each edge that allows it. The step looks at the first."""
    upgrades = {edge.id: HALF for edge in edges if edge.max_upgrade}
    budget = sum(upgrades.values())
    weights = dict.fromkeys(positions, 1)
    instance = Instance(weights, edges, radius, budget, facilities=2, positions=positions)
    return LostNode(instance, Solution(["x", "y"], upgrades), edges[0], what_happens)


COUNTEREXAMPLES = {
    "erratum-unused-edge": _with_half_units(
        radius=4,
        positions={"x": (0, 1), "y": (0, 0), "k": (1, 0.5), "z": (2, 0.5)},
        edges=[
            Edge("y", "k", length=3, max_upgrade=1),
            Edge("k", "z", length=2, max_upgrade=1),
            Edge("x", "y", length=4),
            Edge("x", "k", length=4),
        ],
        what_happens="No shortest path from x uses e, so e is rounded down. But y needed e",
    ),
    "erratum-single-tree": _with_half_units(
        radius=5,
        positions={"x": (0, 1), "y": (0, 0), "m": (1, 0.5), "k": (2, 0.5), "z": (3, 0.5)},
        edges=[
            Edge("x", "m", length=4, max_upgrade=1),
            Edge("m", "k", length=2, max_upgrade=1),
            Edge("k", "z", length=2, max_upgrade=1),
            Edge("y", "m", length=2),
        ],
        what_happens="Only x covers both ends of e. Its tree ends at k, so the step moves the half "
        "unit from m-k to e. But y needed m-k",
    ),
}


def _bullet(name: str, *, printed: str, correction: str) -> Claim:
    check = example(_printed_step, COUNTEREXAMPLES[f"erratum-{name}"], scope="two sites, x and y")
    correction += " Theorem 7 survives."
    return erratum(name, f"Theorem 7, {printed}", check, correction=correction, major=True)


RESULT = Result(
    claims=[
        _bullet(
            "unused-edge",
            printed="first bullet: an edge that one facility does not use can be rounded down",
            correction="Another facility may need it, and the proof does not say which to take for "
            "x. Argue in one forest of shortest paths to the nearest facility.",
        ),
        _bullet(
            "single-tree",
            printed="second bullet: Theorem 6's step can be applied in one facility's tree",
            correction="The step changes edges further out, over which a nearer facility may reach "
            "further; that happens even where only one facility can be x. The same forest "
            "corrects it.",
        ),
    ],
    slips=[
        "Theorem 6, Case 2: a step removes at least one fractional edge, and may remove several.",
        "Theorem 7 says that edge lengths are integers where it means upgrades, and its proof "
        "passes over edges with an uncovered end (they can be rounded down).",
    ],
)
