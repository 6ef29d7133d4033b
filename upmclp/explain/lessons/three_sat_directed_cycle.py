"""3-SAT to DIRECTED HAMILTONIAN CYCLE. Each variable is a diamond, with the clauses between."""

import math
from dataclasses import replace

from problems.classic.formulas import Formula
from problems.classic.graphs import Digraph
from problems.views.formulas import clause_name, literal_in_words
from problems.views.layout import (
    Layout,
    Part,
    clause_key,
    edge_key,
    literal_key,
    variable_key,
    vertex_key,
)
from reductions.three_sat_directed_cycle import THREE_SAT_TO_DIRECTED_CYCLE, length, with_hubs
from upmclp.explain.lesson import A_NO, A_YES, Case, Lesson
from upmclp.explain.lessons.shapes import centred

_CONSTRUCTION = """
Each clause gets one vertex. Each variable gets a row of vertices, with arcs both ways between
neighbours. A row has a pair of vertices for each occurrence of its variable, a spacer on both
sides of each pair, and two ends. A hub leads to both ends, and both ends lead to the next hub.
The last hub leads to the first. Each pair has a detour of two arcs through its clause's vertex.
It runs from left to right for the variable itself, and from right to left for its negation.
"""
_FORWARD = """
Cross the row of a true variable from left to right, and that of a false one from right to left.
Each clause has a true literal, whose detour runs in the direction of its row. Take that detour.
"""
_BACKWARD = """
A spacer has only two neighbours, so the cycle crosses it from one to the other. Suppose that it
crosses the two spacers of a pair in opposite directions. Then both vertices of the pair must go
on to the clause's vertex, or both must come from it. That cannot be, so each row has one
direction. Call its variable true if that is from left to right. Each clause's vertex is entered
from some pair, in that pair's direction. So that pair's literal is true.
"""

_PITCH = 58
"""Between two neighbours in a row."""
_DIAMOND_HEIGHT = 230
_CLEAR_OF_THE_HUB = 90


def _layout(formula: Formula, gadget: Digraph) -> Layout:
    rows = with_hubs(formula)
    half_width = _PITCH * (max(length(row) for _, row in rows) - 2) / 2
    bottom = len(rows) * _DIAMOND_HEIGHT
    parts: dict[str, Part] = {}
    for x, (hub, row) in enumerate(rows, 1):
        parts |= _diamond(x, hub, row, top=(x - 1) * _DIAMOND_HEIGHT)
    last_hub = gadget.vertices - 1
    parts[vertex_key(last_hub)] = Part("last hub", text="last hub", at=(0, bottom))

    # The clauses stand level with a middle hub, half of them on each side.
    level = max(1, len(rows) // 2) * _DIAMOND_HEIGHT
    on_the_left = len(formula.clauses) // 2
    for position in range(len(formula.clauses)):
        name = f"clause {clause_name(position)}"
        place = position - on_the_left + 0.5
        across = math.copysign(_CLEAR_OF_THE_HUB, place) + 100 * place
        parts[vertex_key(position)] = Part(name, [clause_key(position)], name, at=(across, level))

    # The first arc leads from the last hub to the first, round the outside.
    aside = -max(half_width, _CLEAR_OF_THE_HUB + 100 * on_the_left) - 36
    below = bottom + 42
    parts[edge_key(0)] = Part(via=[(0, below), (aside, below), (aside, -48), (0, -48)])
    return Layout(parts)


def _diamond(x: int, hub: int, row: list[tuple[int, int]], top: float) -> dict[str, Part]:
    variable = [variable_key(x)]
    in_the_row = [Part(f"x{x}, left end", variable, "L"), Part(f"x{x}, spacer 1", variable, "s")]
    for count, (position, literal) in enumerate(row, 2):
        name = f"{literal_in_words(literal)} in {clause_name(position)}"
        origin = [*variable, clause_key(position), literal_key(position, literal)]
        in_the_row += [
            Part(f"{name}, left", origin, clause_name(position)),
            Part(f"{name}, right", origin, clause_name(position)),
            Part(f"x{x}, spacer {count}", variable, "s"),
        ]
    in_the_row.append(Part(f"x{x}, right end", variable, "R"))

    parts = {vertex_key(hub): Part(f"hub of x{x}", variable, f"hub of x{x}", at=(0, top))}
    for place, part in enumerate(in_the_row):
        at = (centred(place, len(in_the_row), _PITCH), top + _DIAMOND_HEIGHT / 2)
        parts[vertex_key(hub + 1 + place)] = replace(part, at=at)
    return parts


_KEY = "In the picture, L and R are ends, s is a spacer, and a pair bears its clause's name."
_CASES = [
    Case(A_YES, Formula(2, [(1, 2), (-1, -2)]), _KEY),
    Case(A_NO, Formula(1, [(1,), (-1,)]), _KEY),
]


LESSON = Lesson(
    reduction=THREE_SAT_TO_DIRECTED_CYCLE,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    cases=_CASES,
)
