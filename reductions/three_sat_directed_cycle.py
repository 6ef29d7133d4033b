"""3-SAT reduces to DIRECTED HAMILTONIAN CYCLE.

Each clause gets one vertex. Each variable gets a *row* of vertices, with arcs both ways between
neighbours. The row has a *pair* for each occurrence of the variable, and a *spacer* on both sides
of each pair:

    end - spacer - pair - spacer - pair - spacer - end

A *hub* leads to both ends of the row, and both ends lead to the next hub. After the last row comes
a last hub, which leads to the first. To cross a row from left to right makes its variable true.

Each pair has a detour through its clause's vertex. It runs from left to right if the literal is
the variable itself, and from right to left if it is the negation. So a satisfying assignment gives
a cycle: cross each row in its direction, and take one detour for each clause.

Conversely, a cycle must cross each spacer, as that has only two neighbours. Suppose that it crossed
the two spacers of a pair in opposite directions. Then both vertices of the pair would have to go
to the clause's vertex, or both come from it, and that cannot be. So each row has one direction.
Each clause's vertex is entered from some pair, and only if that pair's literal is true.

>>> build(Formula(1, [(1,)])).arcs[-2:]
((4, 0), (0, 5))
"""

from collections.abc import Collection, Sequence

from problems.classic.directed_hamiltonian_cycle import DIRECTED_HAMILTONIAN_CYCLE
from problems.classic.formulas import Formula
from problems.classic.graphs import Digraph
from problems.classic.three_sat import THREE_SAT
from reductions.literals import occurrences, true_occurrences
from reductions.numbering import starts, steps
from reductions.reduction import Reduction, with_input_handling


def rows_of(formula: Formula) -> list[list[tuple[int, int]]]:
    """For each variable, the occurrences that get a pair in its row. Each is a clause's position,
    which is also that clause's vertex, and a literal."""
    every = occurrences(formula)
    return [
        [(clause, literal) for clause, literal in every if abs(literal) == x]
        for x in range(1, formula.variables + 1)
    ]


def length(row: list[tuple[int, int]]) -> int:
    """Its hub, its left end, its first spacer, three vertices for each pair, and its right end.
    They are numbered in that order."""
    return 4 + 3 * len(row)


def with_hubs(formula: Formula) -> list[tuple[int, list[tuple[int, int]]]]:
    """Each row with its hub. The clauses' vertices come before them all."""
    rows = rows_of(formula)
    hubs = starts(len(formula.clauses), [length(row) for row in rows])
    return list(zip(hubs, rows, strict=True))


def detour(left: int, clause: int, literal: int) -> list[tuple[int, int]]:
    """For the pair whose left vertex is `left`."""
    if literal > 0:
        return [(left, clause), (clause, left + 1)]
    return [(left + 1, clause), (clause, left)]


def arcs_of(hub: int, row: list[tuple[int, int]]) -> list[tuple[int, int]]:
    next_hub = hub + length(row)
    left_end = hub + 1
    right_end = next_hub - 1
    arcs = [(hub, left_end), (hub, right_end), (left_end, next_hub), (right_end, next_hub)]
    for i in range(length(row) - 2):
        arcs += [(left_end + i, left_end + i + 1), (left_end + i + 1, left_end + i)]
    for i, (clause, literal) in enumerate(row):
        arcs += detour(hub + 3 + 3 * i, clause, literal)
    return arcs


def build(formula: Formula) -> Digraph:
    first_hub = len(formula.clauses)
    last_hub = first_hub + sum(length(row) for row in rows_of(formula))
    arcs = [(last_hub, first_hub)]
    for hub, row in with_hubs(formula):
        arcs += arcs_of(hub, row)
    return Digraph(last_hub + 1, arcs)


def left_to_right(hub: int, row: list[tuple[int, int]], taken: list[tuple[int, int]]) -> list[int]:
    """The row's vertices, with the detours that are `taken`."""
    path = [hub + 1, hub + 2]
    for i, (clause, literal) in enumerate(row):
        left = hub + 3 + 3 * i
        visit = [clause] if (clause, literal) in taken else []
        path += [left, *visit, left + 1, left + 2]
    return [*path, hub + length(row) - 1]


def forward(formula: Formula, true: Collection[int]) -> list[int]:
    """Each clause is visited from its first true literal."""
    taken = true_occurrences(formula, true)
    cycle = []
    for x, (hub, row) in enumerate(with_hubs(formula), 1):
        path = left_to_right(hub, row, taken)
        cycle += [hub, *path] if x in true else [hub, *reversed(path)]
    last_hub = len(formula.clauses) + sum(length(row) for row in rows_of(formula))
    return [*cycle, last_hub]


def backward(formula: Formula, cycle: Sequence[int]) -> list[int]:
    """A variable is true if the cycle leaves its first spacer to the right."""
    taken = steps(cycle)
    return [x for x, (hub, _) in enumerate(with_hubs(formula), 1) if (hub + 2, hub + 3) in taken]


THREE_SAT_TO_DIRECTED_CYCLE = with_input_handling(
    Formula,
    Reduction(
        build,
        forward,
        backward,
        name="three-sat-directed-cycle",
        source=THREE_SAT,
        target=DIRECTED_HAMILTONIAN_CYCLE,
    ),
)
