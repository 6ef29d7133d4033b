"""3-SAT reduces to 3-COLOURING.

A triangle, the *palette*, gives the three colours the names FALSE, TRUE and BASE. Each variable
gets two joined vertices, one for each of its literals, and both are joined to BASE. So one of them
has the colour of TRUE, and the other that of FALSE.

An *or-gate* is a triangle. Two of its corners are joined to an input each, and the third is its
output. If both inputs have the colour of FALSE, those two corners take the other two colours, and
the output must have the colour of FALSE. If an input has the colour of TRUE, so can the output.

Each clause gets two gates, which compute (a or b) or c. A short clause has the vertex FALSE for
its missing inputs. The last output is joined to FALSE, so the clause needs a true literal.

>>> graph = build(Formula(2, [(1, -2)]))
>>> graph.vertices, len(graph.edges)
(13, 20)
"""

from collections.abc import Collection, Mapping, Sequence

from problems.classic.formulas import Formula
from problems.classic.graphs import Graph
from problems.classic.three_colouring import THREE_COLOURING
from problems.classic.three_sat import THREE_SAT
from reductions.literals import holds, place_of
from reductions.reduction import Reduction, with_input_handling

# The vertices of the palette. `forward` gives each its own number as its colour.
FALSE = 0
TRUE = 1
BASE = 2


def vertex_of(literal: int) -> int:
    return 3 + place_of(literal)


def input_vertex(clause: Sequence[int], place: int) -> int:
    return vertex_of(clause[place]) if place < len(clause) else FALSE


def triangle(a: int, b: int, c: int) -> list[tuple[int, int]]:
    return [(a, b), (b, c), (c, a)]


def gate(one_input: int, other_input: int, first: int) -> list[tuple[int, int]]:
    """Its corners are `first` and the two vertices after that. The last is the output."""
    return [(one_input, first), (other_input, first + 1), *triangle(first, first + 1, first + 2)]


def build(formula: Formula) -> Graph:
    edges = [*triangle(FALSE, TRUE, BASE)]
    for x in range(1, formula.variables + 1):
        edges += triangle(vertex_of(x), vertex_of(-x), BASE)
    first_corner = 3 + 2 * formula.variables
    for position, clause in enumerate(formula.clauses):
        first = first_corner + 6 * position
        edges += gate(input_vertex(clause, 0), input_vertex(clause, 1), first)
        edges += gate(first + 2, input_vertex(clause, 2), first + 3)
        edges.append((first + 5, FALSE))
    return Graph(first_corner + 6 * len(formula.clauses), edges)


def input_is_true(clause: Sequence[int], place: int, true: Collection[int]) -> bool:
    return holds(clause[place], true) if place < len(clause) else False


def gate_colours(one_is_true: bool, other_is_true: bool) -> list[int]:
    """Of its three corners. The output is TRUE if an input is, and else FALSE."""
    if one_is_true:
        return [FALSE, BASE, TRUE]
    if other_is_true:
        return [BASE, FALSE, TRUE]
    return [TRUE, BASE, FALSE]


def forward(formula: Formula, true: Collection[int]) -> dict[int, int]:
    """The colours are listed in the order of the vertices."""
    colours = [FALSE, TRUE, BASE]
    for x in range(1, formula.variables + 1):
        colours += [TRUE, FALSE] if x in true else [FALSE, TRUE]
    for clause in formula.clauses:
        a = input_is_true(clause, 0, true)
        b = input_is_true(clause, 1, true)
        c = input_is_true(clause, 2, true)
        colours += [*gate_colours(a, b), *gate_colours(a or b, c)]
    return dict(enumerate(colours))


def backward(formula: Formula, colours: Mapping[int, int]) -> list[int]:
    """The vertex TRUE may have any of the three colours, so compare with that."""
    return [x for x in range(1, formula.variables + 1) if colours[vertex_of(x)] == colours[TRUE]]


THREE_SAT_TO_COLOURING = with_input_handling(
    Formula,
    Reduction(
        build,
        forward,
        backward,
        name="three-sat-colouring",
        source=THREE_SAT,
        target=THREE_COLOURING,
    ),
)
