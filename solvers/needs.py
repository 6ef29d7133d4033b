"""What a solver can need of an instance, each with the words that a refusal uses."""

from collections.abc import Callable
from dataclasses import dataclass

from problems.network import Instance
from problems.shape import Shape


@dataclass(frozen=True)
class Need:
    words: str
    met_by: Callable[[Instance, Shape], bool]


def _has_integer_data(instance: Instance, _: Shape) -> bool:
    on_edges = (x for edge in instance.edges for x in (edge.length, edge.max_upgrade, edge.cost))
    return all(number.denominator == 1 for number in (instance.radius, *on_edges))


A_STAR = Need("a star", lambda _, shape: shape.star)
A_PATH = Need("a path", lambda _, shape: shape.path)
A_TREE = Need("a tree", lambda _, shape: shape.tree)
A_FOREST = Need("a network without cycles or parallel edges", lambda _, shape: shape.forest)
ONE_FACILITY = Need("exactly one facility", lambda instance, _: instance.facilities == 1)
UNIFORM_WEIGHTS = Need(
    "uniform node weights", lambda instance, _: len(set(instance.weights.values())) == 1
)
FREE_SITES = Need(
    "no existing facilities and no list of candidates", lambda instance, _: not instance.restricted
)
FEW_NODES = Need("at most 20 nodes", lambda instance, _: len(instance.weights) <= 20)
INTEGER_DATA = Need("integer lengths, max upgrades, costs and radius", _has_integer_data)
