"""What the textbook problems accept as an instance, and as a witness."""

import pytest

import upmclp
from upmclp import (
    K_SUM,
    InputError,
    Knapsack,
    KSum,
    SetCover,
    Solution,
    SubsetSum,
    VertexCover,
)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: SubsetSum([0], 1), "number 0 is too small"),
        (lambda: VertexCover(2, [(0, 0)], 1), "edge 1: it needs two different ends"),
        (lambda: SetCover(2, [(0, 2)], 1), "set 1: 2 is none of the 2 elements"),
        (
            lambda: upmclp.compose(upmclp.STAR, upmclp.BIPARTITE),
            "star ends at Up-MCLP, but bipartite",
        ),
        (lambda: upmclp.reduce("triangles", Knapsack([(1, 1)], 1)), "give one with target="),
        (
            lambda: upmclp.reduce("triangles", Knapsack([(1, 1)], 1, 1)).backward(Solution(["a"])),
            "misses",
        ),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize("witness", [[0, 0], [5], [True], None, "0"])
def test_a_checker_rejects_what_is_no_set_of_positions(witness):
    assert SubsetSum([1, 1], 1).accepts([0])
    assert not any(SubsetSum([1, 1], target).accepts(witness) for target in (1, 2))


@pytest.mark.parametrize(
    "witness", [[0], [0, 1, 0], [0, -1], [0, 2], [0, True], {0, 1}, "01", None]
)
def test_a_witness_of_k_sum_is_one_position_in_each_list_in_order(witness):
    problem = KSum([[3, 1], [0, 0]], 3)
    assert K_SUM.check(problem, (0, 1))
    assert not K_SUM.check(problem, witness)
