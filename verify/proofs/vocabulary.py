"""The things from outside a function that the translator knows, and how it recognises them.

A thing is known by what it is. Its name shows nothing, and nor does `==`, to which an object can
answer as it likes.
"""

import builtins
import re
from types import BuiltinFunctionType

from problems.classic.clique import Clique
from problems.classic.dominating_set import DominatingSet
from problems.classic.formulas import Cnf, Formula
from problems.classic.graphs import Digraph, Graph
from problems.classic.independent_set import IndependentSet
from problems.classic.k_sum import KSum
from problems.classic.partition import Partition
from problems.classic.set_cover import SetCover
from problems.classic.subset_sum import SubsetSum
from problems.classic.tsp import Tsp
from problems.classic.vertex_cover import VertexCover
from problems.knapsack import Item, Knapsack
from problems.network import Edge, Instance, Solution

FIELDS: dict[type, tuple[str, ...]] = {
    Item: ("weight", "value"),
    Knapsack: ("items", "capacity", "target"),
    Cnf: ("variables", "clauses"),
    Formula: ("variables", "clauses"),
    SubsetSum: ("numbers", "target"),
    KSum: ("lists", "target"),
    VertexCover: ("vertices", "edges", "size"),
    IndependentSet: ("vertices", "edges", "size"),
    Clique: ("vertices", "edges", "size"),
    DominatingSet: ("vertices", "edges", "size"),
    Graph: ("vertices", "edges"),
    Digraph: ("vertices", "arcs"),
    Tsp: ("distances", "limit"),
    Partition: ("numbers",),
    SetCover: ("elements", "sets", "size"),
    Edge: ("source", "target", "length", "max_upgrade", "cost"),
    Instance: ("weights", "edges", "radius", "budget", "facilities", "threshold"),
    Solution: ("facilities", "upgrades"),
}
"""The classes of Classes.v, each with the fields that it has there, in order."""

TYPES = {
    "int": "Z",
    "str": "label",
    "Packing": "list Z",
    "Collection[int]": "list Z",
    "Sequence[int]": "list Z",
    "Mapping[int, int]": "dict Z Z",
    "Sequence[tuple[int, int]]": "list (Z * Z)",
    "list[tuple[int, int]]": "list (Z * Z)",
    "list[Node]": "list label",
    "Arrival": "label * Z",
    "list[Arrival]": "list (label * Z)",
    "list[Link]": "list (label * label * Z)",
    "Certificate": "list label * list Z * list (label * Z)",
    **{kind.__name__: kind.__name__ for kind in FIELDS},
}
"""Coq's type for each annotation. Any other is left for Coq to infer."""

LETTERS = re.compile("[A-Za-z]+")
LABEL = re.compile(r"([A-Za-z]+)(0|-?[1-9][0-9]*)?")
"""The only strings. No two of them have the same letters and the same number."""

_WRITTEN_IN_C = 1 << 8
"""The flag of a class that cannot be changed. No class that is written in Python has it."""


def label_term(label: str) -> str:
    letters, number = LABEL.findall(label)[0]
    return f'(Label "{letters}" (Some ({number})))' if number else f'(Label "{letters}" None)'


def is_modelled(thing: object) -> bool:
    """Whether it is one of the classes of Classes.v."""
    return any(thing is kind for kind in FIELDS)


def standard_name(thing: object) -> str | None:
    """The name that Python itself gave it, if it is one of Python's own functions or classes.

    Even `builtins.len` can be assigned to, so the thing is asked, and not the module.

    >>> import itertools
    >>> standard_name(len), standard_name(itertools.combinations), standard_name(standard_name)
    ('len', 'itertools.combinations', None)
    """
    if type(thing) is BuiltinFunctionType and thing.__self__ is builtins:
        return thing.__name__
    if type(thing) is type and thing.__flags__ & _WRITTEN_IN_C:
        return f"{thing.__module__}.{thing.__name__}".removeprefix("builtins.")
    return None
