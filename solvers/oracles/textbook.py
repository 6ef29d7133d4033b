"""Exact solvers for the textbook problems. Each gives a witness, or None for NO."""

from collections.abc import Sequence

from problems.textbook import Formula, SetCover, SubsetSum, VertexCover
from solvers.common.clock import UNLIMITED, Clock, require_memory


def satisfy(formula: Formula, clock: Clock = UNLIMITED) -> list[int] | None:
    """Try both values for a literal of the shortest clause that is not yet true."""
    pending: list[tuple[list[int], Sequence[Sequence[int]]]] = [([], formula.clauses)]
    while pending:
        clock.check()
        true, clauses = pending.pop()
        if not clauses:
            return sorted(literal for literal in true if literal > 0)
        if shortest := min(clauses, key=len):
            for literal in (-shortest[0], shortest[0]):
                rest = [
                    [x for x in clause if x != -literal]
                    for clause in clauses
                    if literal not in clause
                ]
                pending.append(([*true, literal], rest))
    return None


def subset_with_sum(problem: SubsetSum, clock: Clock = UNLIMITED) -> list[int] | None:
    """List the sums of each half of the numbers, and look for two that make the target."""

    def sums(positions: range) -> dict[int, tuple[int, ...]]:
        found: dict[int, tuple[int, ...]] = {0: ()}
        for i in positions:
            clock.check()
            require_memory(2_000 * len(found))
            more = {total + problem.numbers[i]: (*chosen, i) for total, chosen in found.items()}
            found = {
                total: chosen for total, chosen in more.items() if total <= problem.target
            } | found
        return found

    count = len(problem.numbers)
    first, second = sums(range(count // 2)), sums(range(count // 2, count))
    matches = (total for total in first if problem.target - total in second)
    return next(([*first[total], *second[problem.target - total]] for total in matches), None)


def cover_edges(problem: VertexCover, clock: Clock = UNLIMITED) -> list[int] | None:
    """A cover holds the busiest vertex, or else all of its neighbours."""
    pending: list[set[int]] = [set()]
    while pending:
        clock.check()
        chosen = pending.pop()
        edges = [edge for edge in problem.edges if chosen.isdisjoint(edge)]
        matched: set[int] = set()  # Edges that share no end each need a vertex of their own.
        for edge in edges:
            if matched.isdisjoint(edge):
                matched.update(edge)
        if len(chosen) + len(matched) // 2 > problem.size:
            continue
        if not edges:
            return sorted(chosen)
        ends = [end for edge in edges for end in edge]
        busiest = max(ends, key=ends.count)
        neighbours = {end for edge in edges if busiest in edge for end in edge} - {busiest}
        pending += [chosen | neighbours, chosen | {busiest}]
    return None


def cover_elements(problem: SetCover, clock: Clock = UNLIMITED) -> list[int] | None:
    """Try each set that holds the rarest uncovered element. A set that was tried is then barred."""
    holders = [
        {i for i, members in enumerate(problem.sets) if element in members}
        for element in range(problem.elements)
    ]
    pending: list[tuple[set[int], set[int]]] = [(set(), set())]
    while pending:
        clock.check()
        chosen, barred = pending.pop()
        options = sorted((sets - barred for sets in holders if chosen.isdisjoint(sets)), key=len)
        if not options:
            return sorted(chosen)
        needed, claimed = 0, set[int]()  # Elements that share no set each need one of their own.
        for sets in options:
            if claimed.isdisjoint(sets):
                needed, claimed = needed + 1, claimed | sets
        if len(chosen) + needed <= problem.size:
            rarest = sorted(options[0])
            pending += [(chosen | {i}, barred | set(rarest[:n])) for n, i in enumerate(rarest)]
    return None
