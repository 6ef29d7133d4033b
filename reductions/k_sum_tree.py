"""k-SUM reduces to one facility on a tree with uniform weights.

A spine passes every entry of every list, and each entry has a branch that ends in a hub with
leaves. The counts of leaves force a solution to reach one hub of each list, and reaching entries
with the sum s costs B + (s - t)². The tree doubles with each further list, so this is polynomial
only for a fixed number of them. docs/paper/k-sum.md has the proof. This result is our own.

>>> from problems.checker import check
>>> problem = KSum([[3, 1], [2, 5]], target=6)
>>> check(build(problem), forward(problem, [1, 1])).meets_threshold
True
"""

from collections.abc import Collection

from problems.classic.k_sum import K_SUM, KSum
from problems.labels import label
from problems.limits import require_nodes
from problems.network import Edge, Instance, Node, Solution
from reductions.reduction import Reduction, with_input_handling


def joint(k: int) -> str:
    """The spine's node for entry k. The one before the first is the root."""
    return label("s", k + 1)


def fork(k: int) -> str:
    return label("f", k + 1)


def hub(k: int) -> str:
    return label("h", k + 1)


def far_end(edge: Edge) -> Node:
    return edge.target


def spine_of(problem: KSum) -> list[tuple[int, int]]:
    """The pairs (b, a) of a list and an entry: list by list, and each in increasing order."""
    spine = []
    for b, entries in enumerate(problem.lists):
        spine += [(b, a) for a in sorted(entries)]
    return spine


def step(spine: list[tuple[int, int]], k: int) -> int:
    """By how much entry k exceeds the one before it in its list, or else 0."""
    b, a = spine[k]
    if k == 0:
        return a
    list_before, entry_before = spine[k - 1]
    return a - entry_before if list_before == b else a


def reach(problem: KSum) -> int:
    """r: no sum of entries is larger, and nor is the target."""
    return max([1, problem.target, sum(max(entries) for entries in problem.lists)])


def toll(problem: KSum, r: int, b: int) -> int:
    """M(b): the least that a hub of list b costs. It dwarfs all that the entries change."""
    lists, unit = len(problem.lists), 2 * r + 1
    leaves: int = 2**b
    return lists * unit * unit * (lists * leaves + 1)


def hub_bound(problem: KSum, r: int, b: int, a: int) -> int:
    """z: the toll, and what completes the square."""
    return toll(problem, r, b) + a * (4 * r - 2 * problem.target - a)


def build(problem: KSum) -> Instance:
    spine, r = spine_of(problem), reach(problem)
    lists, unit = len(problem.lists), 2 * r + 1
    others = 1 + sum(3 + 2**b for b, _ in spine)  # All the nodes but the anchors.
    require_nodes(2 * others)
    tolls = sum(toll(problem, r, b) for b in range(lists))
    budget = tolls + lists * unit * r - problem.target * problem.target
    radius = 2 * budget + len(spine)

    edges = []
    depth = 0
    for k, (b, a) in enumerate(spine):
        u, z = step(spine, k), hub_bound(problem, r, b, a)
        depth += u + 1
        edges.append(Edge(joint(k - 1), joint(k), u + 1, u, cost=(lists - 1 - b) * unit + 1))
        edges.append(Edge(joint(k), fork(k), r + 1, r, cost=unit - 2 * a))
        edges.append(Edge(fork(k), hub(k), z + 1, z, cost=1))
        # A leaf lies r + z beyond the radius.
        leaves = [label("x", k * 2**lists + j) for j in range(2**b)]
        edges += [Edge(hub(k), leaf, radius - depth - 2) for leaf in leaves]
    edges += [Edge(joint(-1), label("a", i), radius) for i in range(others)]

    weights = dict.fromkeys([joint(-1), *map(far_end, edges)], 1)
    threshold = others + 1 + 3 * len(spine) + 2**lists - 1
    return Instance(weights, edges, radius, budget, facilities=1, threshold=threshold)


def forward(problem: KSum, positions: Collection[int]) -> Solution:
    """Put the facility on the root. In each list, shorten the spine as far as the chosen entry,
    and then that entry's branch by what its leaves still lack."""
    spine, r = spine_of(problem), reach(problem)
    entries = [each[i] for each, i in zip(problem.lists, positions, strict=True)]
    chosen = [next(k for k, x in enumerate(spine) if x == pair) for pair in enumerate(entries)]
    upgrades = {}
    shortened = 0
    for k, (b, a) in enumerate(spine):
        if k <= chosen[b]:
            upgrades[joint(k - 1), joint(k)] = step(spine, k)
            shortened += step(spine, k)
        if k == chosen[b]:
            upgrades[joint(k), fork(k)] = r - shortened
            upgrades[fork(k), hub(k)] = hub_bound(problem, r, b, a)
    return Solution([joint(-1)], upgrades)


def backward(problem: KSum, solution: Solution) -> list[int]:
    """Choose each entry whose hub's edge was shortened.

    One hub of each list is reached. That takes the whole budget, and is within it only if their
    entries add up to the target. So nothing is left to spend on another hub.
    """
    spine = spine_of(problem)
    paid = [pair for k, pair in enumerate(spine) if solution.upgrade(fork(k), hub(k)) > 0]
    return [
        next(i for i, a in enumerate(entries) if (b, a) in paid)
        for b, entries in enumerate(problem.lists)
    ]


K_SUM_TO_TREE = with_input_handling(
    KSum, Reduction(build, forward, backward, name="k-sum", source=K_SUM)
)
