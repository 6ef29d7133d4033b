"""The listings of all small instances."""

from problems.generators.grids import NetworkGrid, graphs
from problems.generators.knapsacks import KnapsackGrid


def test_grids_have_the_sizes_that_they_state():
    assert len(list(KnapsackGrid(items=2, weight=2, value=1)())) == (1 + 2) + (2 + 3 + 3 + 4)
    assert len(list(NetworkGrid("tree", 4)())) == 9 * (1 + 4 + 4**2 + 2 * 4**3)
    assert [len(graphs("network", n)) for n in range(1, 6)] == [1, 1, 2, 6, 21]
