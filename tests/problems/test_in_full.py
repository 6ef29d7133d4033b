"""A user's own instance is shown whole."""

from collections import namedtuple
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from problems.formats.one_line import written


class Plain:
    def __init__(self, held):
        self.held = held


class Slotted:
    __slots__ = ("held",)

    def __init__(self, held):
        self.held = held


class Worded:
    def __repr__(self):
        return "its own words"


@dataclass
class Record:
    held: object


ARC = nx.DiGraph([("a", "b", {"weight": 2})], size=1)
ARC_IN_FULL = "DiGraph(nodes: 'a', 'b'; edges: 'a'->'b' [weight=2]; size=1)"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (ARC, ARC_IN_FULL),
        ((ARC, 3), f"({ARC_IN_FULL}, 3)"),
        ({"graph": ARC}, f"{{'graph': {ARC_IN_FULL}}}"),
        (Record(ARC), f"Record(held={ARC_IN_FULL})"),
        (nx.MultiGraph([(0, 1), (0, 1)]), "MultiGraph(nodes: 0, 1; edges: 0-1, 0-1)"),
        (Plain(Slotted({10, 9})), "Plain(held=Slotted(held={9, 10}))"),
        (
            Plain(namedtuple("Pair", "a b")(Fraction(1, 2), Worded())),
            "Plain(held=Pair(a=1/2, b=its own words))",
        ),
        (np.arange(2_000), str(list(range(2_000)))),
        (Plain("\x1b[2J"), r"Plain(held='\x1b[2J')"),
    ],
)
def test_nothing_is_left_out(value, text):
    assert written(value).text == text


def test_an_object_may_hold_itself():
    ring = Plain(None)
    ring.held = [ring]
    assert written(ring).text == "Plain(held=[...])"
