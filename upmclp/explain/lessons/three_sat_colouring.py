"""3-SAT to 3-COLOURING. From the top: the palette, the literals, and two gates for each clause."""

from problems.classic.formulas import Formula
from problems.classic.graphs import Graph
from problems.diagrams.diagram import Frame
from problems.views.formulas import clause_name
from problems.views.layout import Layout, Part, clause_key, edge_key, vertex_key
from reductions.three_sat_colouring import BASE, FALSE, THREE_SAT_TO_COLOURING, TRUE, vertex_of
from upmclp.explain.lesson import Lesson, yes_and_no
from upmclp.explain.lessons.shapes import centred, literal_part

_CONSTRUCTION = """
A triangle has the vertices FALSE, TRUE and BASE. Each variable gets a vertex for each of its
two literals, and those make a triangle with BASE. An or-gate is a triangle too. Two of its
corners are each joined to an input, and the third is its output. Each clause gets two gates.
The first has the clause's first two literals as inputs. The second has that gate's output and
the third literal. FALSE stands in for a missing literal. The last output is joined to FALSE.
"""
_FORWARD = """
Colour each true literal like TRUE, and each false one like FALSE. A gate with an input like
TRUE can be coloured so that its output is like TRUE. Each clause has a true literal, so its
last output can be like TRUE.
"""
_BACKWARD = """
A variable is true if it is coloured like TRUE, whichever colour that is. If both inputs of a
gate are like FALSE, the corners next to them take the other two colours. Its output is then
like FALSE. The last output is not, so some literal of the clause is not. No literal is like
BASE, so that one is like TRUE.
"""

_GATE_CORNERS = (
    ("first gate, left", "", (-80, 300)),
    ("first gate, right", "", (0, 300)),
    ("first gate, output", "or", (-40, 360)),
    ("second gate, left", "", (0, 460)),
    ("second gate, right", "", (80, 460)),
    ("second gate, output", "or", (40, 520)),
)
"""Each with its name, its text, and its place in a clause whose middle is at x = 0."""
_CLAUSE_PITCH = 230
_BELOW_THE_GATES = 575


def _layout(formula: Formula, gadget: Graph) -> Layout:
    clauses = len(formula.clauses)
    left = min(centred(0, formula.variables, 160), centred(0, clauses, _CLAUSE_PITCH) - 60) - 80
    parts = {
        vertex_key(FALSE): Part("FALSE", text="FALSE", at=(left, 0)),
        vertex_key(TRUE): Part("TRUE", text="TRUE", at=(0, 0)),
        vertex_key(BASE): Part("BASE", text="BASE", at=(0, 75)),
    }
    for x in range(1, formula.variables + 1):
        middle = centred(x - 1, formula.variables, 160)
        parts[vertex_key(vertex_of(x))] = literal_part(formula, x, (middle - 38, 185))
        parts[vertex_key(vertex_of(-x))] = literal_part(formula, -x, (middle + 38, 185))

    frames = []
    first = len(parts)
    for position in range(clauses):
        name = clause_name(position)
        middle = centred(position, clauses, _CLAUSE_PITCH)
        keys = [vertex_key(first + corner) for corner in range(len(_GATE_CORNERS))]
        for key, (corner, text, (dx, y)) in zip(keys, _GATE_CORNERS, strict=True):
            parts[key] = Part(
                f"{name}, {corner}", [clause_key(position)], text, at=(middle + dx, y)
            )
        frames += [Frame(f"{name}: gate 1", keys[:3]), Frame(f"{name}: gate 2", keys[3:])]
        first += len(keys)

        # The edge from the last output to FALSE goes round the outside.
        below = _BELOW_THE_GATES + 10 * position
        aside = left - 50 - 10 * position
        via = [(middle + 40, below), (aside, below), (aside, 60)]
        parts[edge_key(gadget.edges.index((first - 1, FALSE)))] = Part(
            stands_for=[clause_key(position)], via=via
        )
    return Layout(parts, frames)


LESSON = Lesson(
    reduction=THREE_SAT_TO_COLOURING,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    cases=yes_and_no(Formula(3, [(1, -2, 3)]), Formula(1, [(1,), (-1,)])),
)
