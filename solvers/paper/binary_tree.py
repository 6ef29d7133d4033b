"""Section 5: turn a rooted tree into one where every inner node has exactly two children."""

from dataclasses import dataclass
from itertools import count

from problems.network import Edge, Instance, Node
from problems.numbers import Number
from solvers.common.walks import hang, neighbours


@dataclass(frozen=True)
class Added:
    """A node that the conversion adds. It weighs nothing and cannot clash with a user's label."""

    number: int

    def __str__(self) -> str:
        return f"a{self.number}"


@dataclass(frozen=True)
class BinaryTree:
    root: Node
    weights: dict[Node, Number]
    children: dict[Node, list[tuple[Node, Edge]]]
    """No children or two, with the edges to them. Parents come first. A moved edge is the
    original object, so its upgrade needs no translating back."""


def binary_tree(instance: Instance, root: Node) -> BinaryTree:
    """Pad a lone child with a new leaf, and hang three or more on a chain of length 0.

    The result has at most 2n − 1 nodes.

    >>> star = Instance(dict.fromkeys("abcd", 1), [Edge("a", v, 1) for v in "bcd"], radius=1)
    >>> [str(child) for child, _ in binary_tree(star, "a").children["a"]]
    ['b', 'a1']
    """
    around = neighbours(instance)
    weights = dict(instance.weights)
    children = {}
    numbers = count(1)

    def add_below(parent: Node) -> tuple[Node, Edge]:
        node = Added(next(numbers))
        weights[node] = 0
        return node, Edge(parent, node, length=0, max_upgrade=0, cost=1)

    for node, above in hang(around, root).items():
        below = [(child, edge) for child, edge in around[node] if not above or child != above[0]]
        if len(below) == 1:
            leaf = add_below(node)
            children[node] = [below[0], leaf]
            children[leaf[0]] = []
            continue
        holder = node
        for child in below[:-2]:
            link = add_below(holder)
            children[holder] = [child, link]
            holder = link[0]
        children[holder] = below[-2:]
    return BinaryTree(root, weights, children)
