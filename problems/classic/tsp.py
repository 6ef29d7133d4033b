"""TSP, the travelling salesperson's problem. A witness lists the cities in order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations, product
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from problems.choices import order_fault
from problems.classic.cycles import one_directed_cycle, steps_of
from problems.classic.question import Question
from problems.classic.validation import at_least, integer
from problems.classic.z3_search import search, total_at_most
from problems.clock import Clock
from problems.errors import InputError, in_digits, listed, located
from problems.frozen import Immutable, set_fields
from problems.generators.draws import numbers_near
from problems.generators.shrinking import lowered, parts, renumbered
from problems.problem import Family, Generators, Problem, Size
from problems.views.orders import TourView
from problems.views.view import Presentation
from problems.witnesses import ORDER

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_Extras: TypeAlias = dict[tuple[int, int], int]
"""The steps that a short enough tour could take, each with what it costs beyond the least."""
_MOST_CITIES_IN_A_TABLE = 12
"""The table then has 11 * 2^10 entries at most. Z3 is slower on so few cities."""


@dataclass(frozen=True, repr=False)
class Tsp(Question, Immutable):
    """TSP: is there a tour of the cities 0, 1, ... whose length is at most `limit`?

    `distances[a][b]` is the length of the step from a to b. A tour visits each city once, and
    returns to its start.

    >>> Tsp([[0, 1, 5], [1, 0, 2], [5, 2, 0]], limit=7).fault([2, 0, 1])
    'the tour has length 8, more than the limit 7'
    """

    distances: Sequence[Sequence[int]]
    limit: int

    def __post_init__(self) -> None:
        rows = listed(self.distances, "distances", "a list of rows")
        at_least(len(rows), 1, "the count of cities")
        for city, row in enumerate(rows):
            with located(f"the distances from city {city}"):
                rows[city] = _checked_row(row, len(rows))
        set_fields(self, distances=tuple(rows), limit=integer(self.limit, "limit"))

    def in_words(self) -> str:
        rows = ", ".join(f"[{', '.join(map(str, row))}]" for row in self.distances)
        return f"distances {rows}; limit {self.limit}"

    def length_of(self, tour: Sequence[int]) -> int:
        return sum(self.distances[a][b] for a, b in steps_of(tour))

    def fault(self, witness: Any) -> str | None:
        if fault := order_fault(witness, range(len(self.distances)), "cities"):
            return fault
        length = self.length_of(list(witness))
        if length > self.limit:
            limit = in_digits(self.limit)
            return f"the tour has length {in_digits(length)}, more than the limit {limit}"
        return None


def _checked_row(row: Any, cities: int) -> tuple[int, ...]:
    entries = listed(row, "the row")
    if len(entries) != cities:
        raise InputError(f"there are {len(entries)}, but the table has {cities} rows")
    return tuple([x if type(x) is int else integer(x, "the distance") for x in entries])


_Solved: TypeAlias = tuple[Tsp, list[int]]


def _solve(problem: Tsp, clock: Clock) -> list[int] | None:
    cities = len(problem.distances)
    if cities == 1:
        return [0] if problem.distances[0][0] <= problem.limit else None
    extras, slack = _beyond_the_least(problem)
    if slack < 0:
        return None
    if cities <= _MOST_CITIES_IN_A_TABLE:
        return _by_table(cities, extras, slack, clock)
    # A gadget usually leaves no slack, and then only the steps with no extra cost are left.
    costs = {switch: extra for switch, extra in enumerate(extras.values(), 1) if extra}
    with search(len(extras), clock, sums=bool(costs)) as values:
        if costs:
            values.require([total_at_most(costs, slack)])
        return one_directed_cycle(values, cities, list(extras))


def _beyond_the_least(problem: Tsp) -> tuple[_Extras, int]:
    """Every tour leaves each city once, and so pays the least cost of leaving it. Take that from
    the table and from the limit. Do the same for entering. What is left of the limit is *slack*."""
    cities = range(len(problem.distances))
    table = problem.distances
    leaving = [min(table[a][b] for b in cities if b != a) for a in cities]
    entering = [min(table[a][b] - leaving[a] for a in cities if a != b) for b in cities]
    slack = problem.limit - sum(leaving) - sum(entering)
    extras = {(a, b): table[a][b] - leaving[a] - entering[b] for a, b in permutations(cities, 2)}
    return {step: extra for step, extra in extras.items() if extra <= slack}, slack


def _by_table(cities: int, extras: _Extras, slack: int, clock: Clock) -> list[int] | None:
    """Grow paths from city 0. Of those with the same cities and the same end, keep the cheapest."""
    onward: list[list[tuple[int, int]]] = [[] for _ in range(cities)]
    for (a, b), extra in extras.items():
        onward[a].append((b, extra))
    paths = [(0, [0])]
    for _ in range(cities - 1):
        clock.check()
        cheapest: dict[tuple[frozenset[int], int], tuple[int, list[int]]] = {}
        for cost, path in paths:
            visited = frozenset(path)
            for city, extra in onward[path[-1]]:
                if city not in visited and cost + extra <= slack:
                    longer = (cost + extra, [*path, city])
                    cheapest[visited, city] = min(longer, cheapest.get((visited, city), longer))
        paths = list(cheapest.values())
    tours = [(cost + extras[path[-1], 0], path) for cost, path in paths if (path[-1], 0) in extras]
    if not tours or min(tours)[0] > slack:
        return None
    return min(tours)[1]


def _guesses(problem: Tsp) -> Iterator[list[int]]:
    return map(list, permutations(range(len(problem.distances))))


def _size_of(problem: Tsp) -> Size:
    largest = max(problem.limit, *map(max, problem.distances))
    return Size({"cities": len(problem.distances)}, largest)


def _table(cities: int, lengths: Sequence[int]) -> list[list[int]]:
    """A symmetric table, with a length for each pair of cities in turn."""
    table = [[0] * cities for _ in range(cities)]
    for (a, b), length in zip(combinations(range(cities), 2), lengths, strict=True):
        table[a][b] = table[b][a] = length
    return table


def _just_met_by(table: Sequence[Sequence[int]], tour: list[int]) -> _Solved:
    return Tsp(table, sum(table[a][b] for a, b in steps_of(tour))), tour


def _on_the_border(table: Sequence[Sequence[int]]) -> tuple[Tsp, Tsp]:
    """The least limit that gives a YES, and the limit below it. For a few cities only."""
    unlimited = Tsp(table, 0)
    best = min(unlimited.length_of([0, *rest]) for rest in permutations(range(1, len(table))))
    return Tsp(table, best), Tsp(table, best - 1)


@cache
def _strategy() -> SearchStrategy[Tsp]:
    """The limit is the length of the shortest tour, or near it."""
    from hypothesis import strategies as st

    @st.composite
    def instances(draw: st.DrawFn) -> Tsp:
        cities = draw(st.integers(3, 6))
        length = st.integers(1, draw(st.sampled_from([9, 2, 60, 2**64])))
        table = _table(cities, [draw(length) for _ in combinations(range(cities), 2)])
        yes, _ = _on_the_border(table)
        return Tsp(table, yes.limit + draw(st.sampled_from([0, -1, 2, -1])))

    return instances()


def _small() -> Iterator[Tsp]:
    """Three or four cities with the distances 1 and 2, on each side of the border of YES and NO."""
    for cities, pairs in ((3, 3), (4, 6)):
        for lengths in product((1, 2), repeat=pairs):
            yield from _on_the_border(_table(cities, lengths))


def _is_offered(problem: Tsp) -> bool:
    return len(problem.distances) >= 3


def _hard_tables(size: int) -> Iterator[tuple[Tsp, list[int] | None]]:
    """In the YES, a hidden tour has the distance 1 on each step, and so have a few other pairs.

    In the NO, the distance is 1 only between an even city and an odd one. There is one even city
    more, so some step of a tour is longer, but a search learns that only by trying nearly all.
    """
    draw = Random(size)
    cities = 2 * size
    tour = draw.sample(range(cities), cities)
    lengths = [
        1 if draw.random() < 3 / cities else draw.randint(2, 9)
        for _ in combinations(range(cities), 2)
    ]
    table = _table(cities, lengths)
    for a, b in steps_of(tour):
        table[a][b] = table[b][a] = 1
    yield Tsp(table, cities), tour
    pairs = combinations(range(cities + 1), 2)
    yield Tsp(_table(cities + 1, [1 if (a + b) % 2 else 2 for a, b in pairs]), cities + 1), None


def _made_of(number: int) -> Iterator[Tsp]:
    for lengths in ([number, 1, 1], [number] * 3, [number, number + 1, 1, 2, number, number]):
        yield from _on_the_border(_table(3 if len(lengths) == 3 else 4, lengths))


def _planted(draw: Random, size: int, _: int, number: int) -> _Solved:
    """No step is shorter than those of the witness, in half of the instances."""
    cities = max(3, size)
    lengths = numbers_near(draw, cities * (cities - 1) // 2, number)
    table = _table(cities, lengths)
    tour = draw.sample(range(cities), cities)
    if draw.random() < 0.5:
        least = min(lengths)
        for a, b in steps_of(tour):
            table[a][b] = table[b][a] = least
    return _just_met_by(table, tour)


def _tightened(problem: Tsp, tour: list[int]) -> Tsp:
    return Tsp(problem.distances, problem.length_of(tour) - 1)


def _smaller(problem: Tsp, tour: list[int]) -> Iterator[_Solved]:
    table = problem.distances
    cities = range(len(table))
    for kept in parts(cities):
        yield _just_met_by([[table[a][b] for b in kept] for a in kept], renumbered(tour, kept))
    for lengths in lowered([table[a][b] for a, b in combinations(cities, 2)]):
        yield _just_met_by(_table(len(table), lengths), tour)


def _examples() -> tuple[Tsp, Tsp]:
    distances = [[0, 1, 5, 4], [1, 0, 2, 6], [5, 2, 0, 3], [4, 6, 3, 0]]
    return Tsp(distances, limit=10), Tsp(distances, limit=9)


TSP = Problem.define(
    name="TSP",
    instance_type=Tsp,
    witness_kind=ORDER,
    check=Tsp.accepts,
    why_rejected=Tsp.fault,
    solve=_solve,
    guesses=_guesses,
    size_of=_size_of,
    presentation=Presentation(
        asks=(
            "A tour visits each of some cities once, and returns to its start. Is there one whose "
            "length is within a limit?"
        ),
        witness="the order of its cities",
        view=TourView,
        examples=_examples,
    ),
    generators=Generators(
        strategy=_strategy,
        small=_small,
        offered=_is_offered,
        families=(Family(_hard_tables),),
        planted=_planted,
        tightened=_tightened,
        smaller=_smaller,
        made_of=_made_of,
    ),
)
