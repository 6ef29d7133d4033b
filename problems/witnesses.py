"""The kinds of witness, and how each is varied.

A solver returns one witness, in one form. A reduction must cope with every witness, however it is
written. So the checks also map variations, each of which has passed the problem's checker.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from numbers import Integral
from random import Random
from typing import Any, NamedTuple, TypeAlias

Accepts: TypeAlias = Callable[[Any], bool]
"""Whether something is a witness of the instance at hand."""
_MOVES = 12
"""The length of the walk that varies a subset."""
_REACH = 3
"""A move adds a position that is so near to a chosen one: a gadget numbers its alternatives side
by side."""


class Variation(NamedTuple):
    witness: Any
    tag: str | None = None
    """Is counted, if a claim must show that it met this sort of witness."""


@dataclass(frozen=True, kw_only=True)
class WitnessKind:
    name: str
    variations: Callable[[Any, Any, Accepts], Iterable[Variation]]
    """Takes an instance and one of its witnesses, and gives other witnesses."""
    also_guess: bool = False
    """Whether those stay so near to the first that early guesses should be tried as well."""


def subsets(positions: range, most: int | None = None) -> Iterator[list[int]]:
    """The guesses for a witness that is a subset, smallest first."""
    largest = len(positions) if most is None else min(most, len(positions))
    for count in range(largest + 1):
        yield from map(list, combinations(positions, count))


def is_subset_of(witness: Any, allowed: range) -> bool:
    """Whether it is a collection of different integers from that range."""
    return are_integers(witness) and len({x for x in witness if x in allowed}) == len(witness)


def are_integers(witness: Any) -> bool:
    """Whether it is a flat collection of integers. True and False do not count as such."""
    if isinstance(witness, str) or not isinstance(witness, Collection):
        return False
    if getattr(witness, "ndim", 1) != 1:
        return False
    kinds = set(map(type, witness))
    return all(kind is not bool and issubclass(kind, Integral) for kind in kinds)


def _other_subsets(_: Any, witness: Any, accepts: Accepts) -> list[Variation]:
    """The same positions in other orders, and the first and last stops of a random walk that
    drops one, adds one or swaps one, as long as the checker agrees."""
    chosen = [int(position) for position in witness]
    others = []
    if len(chosen) > 1:
        others.append(chosen[::-1])
    if len(chosen) > 2:
        others.append(chosen[1:] + chosen[:1])

    draw = Random(sum(chosen))
    current = chosen
    stops = []
    for move in range(_MOVES):
        old = draw.choice(current or [0])
        new = old + draw.randint(-_REACH, _REACH)
        dropped = [x for x in current if x != old]
        added = [*current, new]
        swapped = [new, *dropped]
        moved = (dropped, added, swapped)[move % 3]
        if new != old and accepts(moved):
            stops.append(moved)
            current = moved
    others += stops if len(stops) < 2 else [stops[0], stops[-1]]
    return [Variation(other) for other in others]


def _exchanged_values(_: Any, witness: Any, accepts: Accepts) -> Iterator[Variation]:
    """With two values exchanged throughout, as two colours can be."""
    kind = type(witness)
    if kind not in (dict, list, tuple):
        return
    values = list(witness.values() if kind is dict else witness)
    for a, b in combinations(list(dict.fromkeys(values))[:3], 2):
        exchanged = [{a: b, b: a}.get(value, value) for value in values]
        other = kind(zip(witness, exchanged, strict=True) if kind is dict else exchanged)
        if accepts(other):
            yield Variation(other)


def _other_orders(_: Any, witness: Any, accepts: Accepts) -> Iterator[Variation]:
    """Backwards, and from another start, as a tour can be."""
    if type(witness) in (list, tuple) and len(witness) > 1:
        for other in (witness[::-1], witness[1:] + witness[:1]):
            if accepts(other):
                yield Variation(other)


def _any_rearrangement(instance: Any, witness: Any, accepts: Accepts) -> Iterator[Variation]:
    if type(witness) in (list, tuple) and len(witness) > 1 and accepts(witness[::-1]):
        yield Variation(witness[::-1])
    yield from _exchanged_values(instance, witness, accepts)


SUBSET = WitnessKind(name="subset", variations=_other_subsets)
"""A collection of different integers, in any order."""
ASSIGNMENT = WitnessKind(name="assignment", variations=_exchanged_values, also_guess=True)
"""A value for each of some places, as a list or a dict."""
ORDER = WitnessKind(name="order", variations=_other_orders, also_guess=True)
"""A list in which the order is what counts."""
UNKNOWN = WitnessKind(name="unknown", variations=_any_rearrangement, also_guess=True)
"""For a problem that does not say."""
