"""The kinds of witness, and how each is varied.

A solver returns one witness, in one form. A reduction must cope with every witness, however it is
written. So the checks also map variations, each of which has passed the problem's checker.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, permutations
from random import Random
from typing import Any, NamedTuple, TypeAlias

from problems.choices import assignment_fault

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


def _as_it_is(witness: Any) -> Any:
    return witness


@dataclass(frozen=True, kw_only=True)
class WitnessKind:
    name: str
    variations: Callable[[Any, Any, Accepts], Iterable[Variation]]
    """Takes an instance and one of its witnesses, and gives other witnesses."""
    also_guess: bool = False
    """Whether those stay so near to the first that early guesses should be tried as well."""
    usual_form: Callable[[Any], Any] = _as_it_is
    """Turns a witness into the form that a map may count on."""
    in_words: Callable[[Any, Any], str | None] | None = None
    """Takes an instance and what may be a witness, and shows that as a textbook would."""


def subsets(positions: Sequence[Any], most: int | None = None) -> Iterator[list[Any]]:
    """The guesses for a witness that is a subset, smallest first."""
    largest = len(positions) if most is None else min(most, len(positions))
    for count in range(largest + 1):
        yield from map(list, combinations(positions, count))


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


def _other_palettes(_: Any, witness: Any, accepts: Accepts) -> Iterator[Variation]:
    """The three colours are renamed in each of the five other ways. Every other time, the vertices
    come in the opposite order."""
    for turn, renamed in enumerate(islice(permutations(range(3)), 1, None)):
        vertices = list(witness)[::-1] if turn % 2 else list(witness)
        other = {vertex: renamed[witness[vertex]] for vertex in vertices}
        if accepts(other):
            yield Variation(other)


def _other_orders(_: Any, witness: Any, accepts: Accepts) -> Iterator[Variation]:
    """From other starts, and backwards, as a cycle can be.

    A start at the second, third or last place cuts through a gadget of three vertices in each way.
    """
    order = list(witness)
    length = len(order)
    starts = sorted({1, 2, length // 2, length - 1} & set(range(1, length)))
    rotated = [order[start:] + order[:start] for start in starts]
    backwards = [one[::-1] for one in [order, *rotated[:2]] if length > 1]
    for other in rotated + backwards:
        if accepts(other):
            yield Variation(other)


def _any_rearrangement(instance: Any, witness: Any, accepts: Accepts) -> Iterator[Variation]:
    if type(witness) in (list, tuple) and len(witness) > 1 and accepts(witness[::-1]):
        yield Variation(witness[::-1])
    yield from _exchanged_values(instance, witness, accepts)


def true_variables(assignment: Any) -> Any:
    """An assignment may be a dict from variables to truth values. This lists the true ones.

    >>> true_variables({1: False, 2: True}), true_variables([2])
    ([2], [2])
    """
    if not isinstance(assignment, Mapping):
        return assignment
    # `dict.fromkeys` makes a set that keeps its order. Its values are None, and say nothing.
    return [variable for variable, value in assignment.items() if value or value is None]


def _truth_in_words(formula: Any, assignment: Any) -> str | None:
    variables = range(1, formula.variables + 1)
    if assignment_fault(assignment, variables):
        return None
    true = set(true_variables(assignment))
    return ", ".join(f"x{x} = {'true' if x in true else 'false'}" for x in variables)


SUBSET = WitnessKind(name="subset", variations=_other_subsets)
"""A collection of different integers, in any order."""
TRUE_VARIABLES = WitnessKind(
    name="true variables",
    variations=_other_subsets,
    usual_form=true_variables,
    in_words=_truth_in_words,
)
"""A subset of a formula's variables, or a dict that says of each whether it is true."""
PALETTE = WitnessKind(name="colouring", variations=_other_palettes, also_guess=True)
"""A dict from each vertex to 0, 1 or 2."""
ASSIGNMENT = WitnessKind(name="assignment", variations=_exchanged_values, also_guess=True)
"""A value for each of some places, as a list or a dict."""
ORDER = WitnessKind(name="order", variations=_other_orders, also_guess=True, usual_form=list)
"""A list in which the order is what counts."""
UNKNOWN = WitnessKind(name="unknown", variations=_any_rearrangement, also_guess=True)
"""For a problem that does not say."""
