"""DOMINATING SET reduces to Up-MCLP with no upgrades, which is plain maximal covering.

The graph becomes the network. Every weight and every length is 1, and so is the radius. The budget
and all bounds are 0. A facility then covers exactly the nodes that its vertex dominates. The
threshold asks for every node.

Up-MCLP places exactly p facilities, and at least one, where a dominating set may have fewer
vertices than its size, or none. So the network has one further node, with no edge, and one further
facility, which that node needs for itself. A small set is filled up with any other vertices.

>>> from problems.checker import check
>>> path = DominatingSet(3, [(0, 1), (1, 2)], size=1)
>>> check(build(path), forward(path, [1])).meets_threshold
True
"""

from collections.abc import Collection

from problems.classic.dominating_set import DOMINATING_SET, DominatingSet
from problems.labels import label
from problems.network import Edge, Instance, Node, Solution
from reductions.numbering import neighbours
from reductions.reduction import Reduction, with_input_handling


def node(vertex: int) -> str:
    """The further node has the first number that is no vertex."""
    return label("v", vertex)


def build(graph: DominatingSet) -> Instance:
    nodes: list[Node] = [node(v) for v in range(graph.vertices + 1)]
    edges = []
    for b in range(graph.vertices):  # An edge that the graph lists twice is made only once.
        joined = neighbours(graph.edges, b)
        edges += [Edge(node(a), node(b), 1) for a in range(b) if a in joined]
    weights = dict.fromkeys(nodes, 1)
    facilities = min(graph.size, graph.vertices) + 1
    return Instance(weights, edges, radius=1, budget=0, facilities=facilities, threshold=len(nodes))


def forward(graph: DominatingSet, chosen: Collection[int]) -> Solution:
    lacking = min(graph.size, graph.vertices) - len(chosen)
    others = [v for v in range(graph.vertices) if v not in chosen]
    filling = [others[i] for i in range(lacking)]
    return Solution([node(v) for v in [graph.vertices, *chosen, *filling]], {})


def backward(graph: DominatingSet, solution: Solution) -> list[int]:
    return [v for v in range(graph.vertices) if node(v) in solution.facilities]


DOMINATING_SET_TO_UP_MCLP = with_input_handling(
    DominatingSet,
    Reduction(build, forward, backward, name="dominating-set-up-mclp", source=DOMINATING_SET),
)
