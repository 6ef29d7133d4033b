"""What Theorems 3 and 5 promise of a gadget."""

from dataclasses import replace

import pytest

from problems.knapsack import picnic
from reductions.gadget import reduce
from verify.reduction.paper_gadgets import paper_promises


@pytest.mark.parametrize(
    ("change", "promise"),
    [
        (lambda g: {"edges": g.edges[1:]}, "a star"),
        (lambda g: {"facilities": 2}, "number of facilities"),
        (lambda g: {"edges": (replace(g.edges[0], cost=2), *g.edges[1:])}, "uniform"),
        (lambda g: {"edges": [replace(e, max_upgrade=8) for e in g.edges]}, "below the lengths"),
        (lambda g: {"radius": 6.5}, "integer"),
        (lambda g: {"budget": 2**20}, "bits"),
    ],
)
def test_each_promise_of_a_gadget_can_be_broken(change, promise):
    gadget = reduce("star", picnic()).instance
    assert all(paper_promises("star", picnic(), gadget).values())
    promises = paper_promises("star", picnic(), replace(gadget, **change(gadget)))
    assert promise in next(words for words, kept in promises.items() if not kept)
