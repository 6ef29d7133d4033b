"""Theorem 8: one facility on a tree with integer data, by Algorithm 2, in O(n² R B³)."""

import math

from problems.clock import UNLIMITED, Clock, require_memory
from problems.network import Edge, Instance, Node
from problems.numbers import Number
from solvers.common.answer import Answer, solution_of
from solvers.paper.binary_tree import binary_tree


class TreeTable:
    """The paper's function f for a facility at `root`, filled from the leaves up.

    f(v, d, b) is the most weight covered in v's subtree, if v lies at distance d from the
    facility and b is spent below v. B may be fractional: Corollary 1 allows its floor.
    """

    def __init__(self, instance: Instance, root: Node, clock: Clock = UNLIMITED) -> None:
        self.tree = binary_tree(instance, root)
        self.radius = instance.radius
        self.budget = math.floor(instance.budget)
        self._clock = clock
        self._f: dict[tuple[Node, int, int], Number] = {}

        # No upgrade takes a node further away, so d need only run up to its depth, or to R.
        self.depth = depth = {root: 0}
        for node, children in self.tree.children.items():
            for child, edge in children:
                depth[child] = min(depth[node] + int(edge.length), int(self.radius))
        require_memory(200 * (self.budget + 1) * sum(d + 1 for d in depth.values()))

        for node, children in reversed(self.tree.children.items()):
            for d in range(depth[node] + 1):
                for b in range(self.budget + 1):
                    clock.check()
                    below = self._best_split(node, d, b)[0] if children else 0  # Steps 5 and 8.
                    self._f[node, d, b] = self.tree.weights[node] + below

    def f(self, node: Node, d: int, b: int) -> Number:
        return self._f[node, d, b] if d <= self.radius else 0

    def _best_split(self, node: Node, d: int, b: int) -> tuple[Number, int]:
        """The most that both branches cover with b between them, and the left one's share."""
        left, right = self.tree.children[node]
        splits = []
        for share in range(b + 1):
            on_the_left, _ = self._best_branch(*left, d, share)
            on_the_right, _ = self._best_branch(*right, d, b - share)
            splits.append((on_the_left + on_the_right, share))
        return max(splits)

    def _best_branch(self, child: Node, edge: Edge, d: int, b: int) -> tuple[Number, int]:
        """The most covered through one edge, with b for it and its subtree; and its upgrade."""
        self._clock.check()
        length = int(edge.length)
        cost = int(edge.cost)
        best = self.f(child, d + length, b)
        chosen = 0
        for upgrade in range(1, min(int(edge.max_upgrade), b // cost) + 1):
            weight = self.f(child, d + length - upgrade, b - cost * upgrade)
            if weight > best:
                best = weight
                chosen = upgrade
        return best, chosen

    def upgrades(self) -> dict[Edge, Number]:
        """Upgrades that achieve f(root, 0, B), by repeating the choices from the root down."""
        upgrades: dict[Edge, Number] = {}
        pending = [(self.tree.root, 0, self.budget)]
        for node, d, b in pending:
            if d <= self.radius and self.tree.children[node]:
                _, left = self._best_split(node, d, b)
                shares = (left, b - left)
                for (child, edge), share in zip(self.tree.children[node], shares, strict=True):
                    _, upgrade = self._best_branch(child, edge, d, share)
                    upgrades[edge] = upgrade
                    distance = d + int(edge.length) - upgrade
                    unspent = share - int(edge.cost) * upgrade
                    pending.append((child, distance, unspent))
        return upgrades


def algorithm_two(instance: Instance, clock: Clock = UNLIMITED) -> Answer:
    """Fill the table for each site in turn, and keep the best.

    >>> from problems.network import example_one
    >>> algorithm_two(example_one()).bound
    7
    """
    best: Number = -1
    for site in instance.weights:
        table = TreeTable(instance, site, clock)
        if table.f(site, 0, table.budget) > best:
            best = table.f(site, 0, table.budget)
            solution = solution_of(instance, [site], table.upgrades())
    return Answer(solution, best)
