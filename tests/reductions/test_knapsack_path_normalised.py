"""How the normalised path differs from the paper's."""

from reductions.knapsack_path_normalised import NORMALISED_PATH
from upmclp import (
    PATH,
    Knapsack,
)


def test_only_the_normalised_path_keeps_section_2():
    knapsack = Knapsack([(2, 3), (3, 4)], 3, 4)
    paths = [reduction.build(knapsack) for reduction in (PATH, NORMALISED_PATH)]
    assert [max(e.length - e.max_upgrade for e in x.edges) - x.radius for x in paths] == [1, 0]
