"""KNAPSACK: pack the most value within a capacity, or decide whether a target can be met."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, TypeAlias

from problems import limits
from problems.choices import NO_DICT_OF_CHOICES, says_no_to_some
from problems.errors import InputError, listed, located, quoted, unexpected
from problems.frozen import Immutable, set_fields
from problems.numbers import Number, non_negative, show
from problems.showing import ShortRepr

Packing: TypeAlias = Collection[int]
"""The positions of the packed items in `Knapsack.items`, counted from 0."""


@dataclass(frozen=True)
class Item:
    weight: Number
    value: Number
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "weight", non_negative(self.weight, "weight"))
        object.__setattr__(self, "value", non_negative(self.value, "value"))


@dataclass(frozen=True, init=False, repr=False)
class Knapsack(ShortRepr, Immutable):
    """Items, given as `Item`s or (weight, value) pairs. A target asks the decision question.

    >>> Knapsack([(4, 5), (0.5, 2)], capacity=4).weight_of([0, 1])
    Fraction(9, 2)
    """

    items: tuple[Item, ...]
    capacity: Number
    target: Number | None
    name: str = field(compare=False)

    def __init__(
        self,
        items: Iterable[Item | tuple[Any, Any]],
        capacity: object,
        target: object = None,
        name: str = "",
    ) -> None:
        set_fields(
            self,
            items=tuple(map(_as_item, listed(items, "items"), count(1))),
            capacity=non_negative(capacity, "capacity"),
            target=None if target is None else non_negative(target, "target"),
            name=name,
        )
        if not self.items:
            raise InputError("a knapsack needs at least one item")
        limits.at_most(len(self.items), limits.ITEMS, "items")

    def weight_of(self, packing: Packing) -> Number:
        return sum(item.weight for item in self._packed(packing))

    def value_of(self, packing: Packing) -> Number:
        return sum(item.value for item in self._packed(packing))

    def _packed(self, packing: Packing) -> list[Item]:
        try:
            return [self.items[i] for i in packing]
        except (IndexError, TypeError):
            raise unexpected(packing, "packing", "item positions, counted from 0") from None

    def with_target(self, target: object) -> "Knapsack":
        other = object.__new__(Knapsack)  # The items have been checked already.
        target = None if target is None else non_negative(target, "target")
        vars(other).update(vars(self), target=target)
        return other

    def scaled_to_integers(self) -> tuple["Knapsack", int, int]:
        """The same question in whole numbers, and the factors on its weights and its values."""
        by_weight = math.lcm(self.capacity.denominator, *(i.weight.denominator for i in self.items))
        by_value = math.lcm(*(item.value.denominator for item in self.items))
        items = [Item(i.weight * by_weight, i.value * by_value, i.name) for i in self.items]
        # Packed values are whole now, so rounding the target up changes no answer.
        target = None if self.target is None else math.ceil(self.target * by_value)
        return Knapsack(items, self.capacity * by_weight, target, self.name), by_weight, by_value


def _as_item(item: Item | tuple[Any, Any], number: int) -> Item:
    if isinstance(item, Item):
        return item
    with located(f"item {number}"):
        try:
            weight, value = item
        except (TypeError, ValueError):
            raise InputError(f"{quoted(item)} is not a (weight, value) pair") from None
        return Item(weight, value)


def item_name(knapsack: Knapsack, position: int) -> str:
    return knapsack.items[position].name or f"item {position + 1}"


def packing_fault(knapsack: Knapsack, packing: Packing) -> str | None:
    """Why the packing does not fit or misses the target, or None if it is a witness."""
    if not isinstance(packing, Collection) or getattr(packing, "ndim", 1) != 1:
        return f"{quoted(packing)} is not a set of item positions, counted from 0"
    if type(packing) is not list and says_no_to_some(packing):
        return NO_DICT_OF_CHOICES
    in_range = all(hasattr(i, "__index__") and 0 <= i < len(knapsack.items) for i in packing)
    if not in_range or len(set(packing)) < len(packing):
        return f"{list(packing)} is not a set of item positions, counted from 0"
    weight = knapsack.weight_of(packing)
    value = knapsack.value_of(packing)
    if weight > knapsack.capacity:
        return f"it weighs {show(weight)}, more than the capacity {show(knapsack.capacity)}"
    if knapsack.target is not None and value < knapsack.target:
        return f"it is worth {show(value)}, less than the target {show(knapsack.target)}"
    return None


def picnic() -> Knapsack:
    """A knapsack small enough to solve by eye, on which taking the best ratio first fails."""
    items = [Item(2, 3, "bread"), Item(3, 4, "cheese"), Item(4, 5, "melon"), Item(5, 8, "cake")]
    return Knapsack(items, capacity=9, target=13, name="picnic")
