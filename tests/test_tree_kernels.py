"""The NumPy kernels and the bounds of the tree solver, against plain Python."""

import random

import numpy as np
import pytest

from problems.generators import random_network
from solvers.common.clock import UNLIMITED
from solvers.common.indexed import indexed
from solvers.common.walks import hang
from solvers.paper.algorithm_two import TreeTable
from solvers.trees import site_bounds
from solvers.trees.pareto import Outcomes, sums


def steps(entries):
    """The outcomes that none on their level beats or equals on all three counts."""
    kept = []
    for level, used, spend, weight in sorted(entries, key=lambda e: (*e[:3], -e[3])):
        if not any(k[0] == level and k[2] <= spend and k[3] >= weight for k in kept):
            kept.append((level, used, spend, weight))
    return kept


@pytest.mark.parametrize("size", [8, 300])
@pytest.mark.parametrize(
    ("spends", "weights"), [(30, 10**9), (10**9, 30), (10**17, 10**17), (2**70, 2**70)]
)
def test_sums_by_budget_by_weight_and_by_sorting(size, spends, weights):
    draw = random.Random(size)
    sides = [
        sorted(
            (draw.randrange(3), draw.randrange(3), draw.randrange(spends), draw.randrange(weights))
            for _ in range(size)
        )
        for _ in range(2)
    ]
    kinds = [np.int64, np.int64, *[object if spends > 2**63 else np.int64] * 2]
    a, b = (Outcomes(*map(np.array, zip(*side, strict=True), kinds)) for side in sides)
    found = sums(a, b, 3, spends, UNLIMITED)
    pairs = [
        (x[0], x[1] + y[1], x[2] + y[2], x[3] + y[3])
        for x in sides[0]
        for y in sides[1]
        if x[0] == y[0]
    ]
    expected = steps(e for e in pairs if e[1] <= 3 and e[2] <= spends)
    assert steps(zip(*(column.tolist() for column in found), strict=True)) == expected


@pytest.mark.parametrize("cells", [10**7, 2_000], ids=["every level", "coarse levels"])
@pytest.mark.parametrize("seed", range(5))
def test_no_site_beats_its_bound(seed, cells, monkeypatch):
    monkeypatch.setattr(site_bounds, "_CELLS", cells)
    tree = random_network("tree", 14, radius=13, budget=6, seed=seed)
    network = indexed(tree, integer_upgrades=True)
    forest = {}
    for node in network.around:
        forest |= {} if node in forest else hang(network.around, node)
    bounds = site_bounds.site_bounds(network, forest, UNLIMITED)
    assert min(bounds.values()) < sum(network.weights)
    for site, bound in bounds.items():
        assert TreeTable(tree, site).f(site, 0, 6) <= bound * network.weight_unit
