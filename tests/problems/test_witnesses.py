"""Each kind of witness is varied in its own way, and only into other witnesses."""

import pytest

from problems.witnesses import ASSIGNMENT, ORDER, PALETTE, SUBSET, UNKNOWN


def variations(kind, witness, accepts=lambda _: True):
    return [variation.witness for variation in kind.variations(None, witness, accepts)]


def test_a_subset_is_reordered_and_changed_as_far_as_the_checker_agrees():
    def holds_four(chosen):
        return 4 in chosen and len(set(chosen)) == len(chosen)

    others = variations(SUBSET, [4, 5, 6], holds_four)
    assert others[:2] == [[6, 5, 4], [5, 6, 4]]
    assert all(map(holds_four, others))
    assert any(set(other) != {4, 5, 6} for other in others)


@pytest.mark.parametrize(
    ("witness", "expected"),
    [([0, 1, 0], [[1, 0, 1]]), ({"a": 0, "b": 1}, [{"a": 1, "b": 0}]), ({0, 1}, [])],
)
def test_an_assignment_has_its_values_exchanged(witness, expected):
    assert variations(ASSIGNMENT, witness) == expected


def test_an_order_is_reversed_and_started_elsewhere():
    others = variations(ORDER, (1, 2, 3))
    assert sorted(others) == [[1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]


def test_a_colouring_gets_every_other_palette_even_if_it_uses_two_colours():
    others = variations(PALETTE, {"a": 0, "b": 1})
    assert {(x["a"], x["b"]) for x in others} == {(0, 2), (1, 0), (1, 2), (2, 0), (2, 1)}


@pytest.mark.parametrize("kind", [ASSIGNMENT, ORDER, UNKNOWN], ids=lambda kind: kind.name)
def test_what_the_checker_rejects_is_no_variation(kind):
    assert variations(kind, [0, 1, 2], lambda _: False) == []
