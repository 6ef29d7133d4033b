"""The tree for k-SUM, at the points where its proof is delicate."""

from dataclasses import replace

import pytest

from upmclp import (
    K_SUM,
    K_SUM_TO_TREE,
    InputError,
    KSum,
    check,
)


def test_each_choice_overspends_by_the_square_of_its_miss():
    problem = KSum([[7, 0, 7], [4], [9, 2]], 12)
    tree = K_SUM_TO_TREE.build(problem)
    for positions in K_SUM.guesses(problem):
        total = sum(entries[i] for entries, i in zip(problem.lists, positions, strict=True))
        found = check(replace(tree, budget=10**9), K_SUM_TO_TREE.forward(problem, positions))
        assert (found.spent - tree.budget, found.meets_threshold) == ((total - 12) ** 2, True)


def test_a_long_spine_of_equal_entries_stays_within_the_radius():
    """With R = 2B alone, which is 42 here, the far end of the spine would be out of reach."""
    problem = KSum([[0] * 100], 0)
    tree = K_SUM_TO_TREE.build(problem)
    assert check(tree, K_SUM_TO_TREE.forward(problem, [99])).meets_threshold


@pytest.mark.parametrize(
    ("lists", "target", "message"),
    [
        ([], 0, "the count of lists 0 is too small"),
        ([[1], []], 1, "list 2: the count of entries 0 is too small"),
        ([[1, -1]], 1, "list 1: entry"),
        ([[1]], -1, "target"),
        ([[1]] * 18, 1, "more than 500,000 nodes"),
        ([[1]] * 200, 1, "more than 500,000 nodes"),
    ],
)
def test_a_bad_or_huge_k_sum_is_refused_at_once(lists, target, message):
    with pytest.raises(InputError, match=message):
        K_SUM_TO_TREE.build(KSum(lists, target))
