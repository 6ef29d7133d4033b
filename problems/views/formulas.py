"""A formula as clauses, under a switch for each variable."""

from collections.abc import Sequence
from typing import Any

from problems.choices import assignment_fault
from problems.diagrams.diagram import (
    FAULT,
    MET,
    SMALL_FONT_SIZE,
    TICK,
    Box,
    Diagram,
    Mark,
    Marks,
    text_width,
)
from problems.views.layout import Layout, clause_key, literal_key, variable_key
from problems.views.view import Listing, Pick, Press, SubsetView
from problems.witnesses import true_variables

_MOST_VARIABLES = 40
_MOST_CLAUSES = 40
_MOST_LITERALS = 12
"""A picture of a larger formula shows its beginning."""
_VARIABLES_IN_A_ROW = 4
_ROW_HEIGHT = 46
_ROOM_FOR_OR = 40


def literal_sign(literal: int) -> str:
    """For a picture."""
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


def literal_in_words(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"not x{-literal}"


def clause_name(position: int) -> str:
    return f"c{position + 1}"


class FormulaView(SubsetView):
    how_to_pick = "Press a variable to make it true or false."

    def __init__(self, formula: Any, layout: Layout, _: Sequence[Any] = ()) -> None:
        self.instance = formula
        self._layout = layout
        self.members = range(1, formula.variables + 1)
        self.controls = [
            [
                {variable_key(x): Mark(text=f"x{x} = false")},
                {variable_key(x): Mark("chosen", TICK, f"x{x} = true")},
            ]
            for x in self.members
        ]
        self.presses = {variable_key(x): Press(x - 1) for x in self.members}
        self.facts = "Every clause needs a true literal."
        longest = max(map(len, formula.clauses), default=0)
        too_many = formula.variables > _MOST_VARIABLES or len(formula.clauses) > _MOST_CLAUSES
        if too_many or longest > _MOST_LITERALS:
            self.facts += (
                f" This is only the beginning of {formula.variables:,} variables and "
                f"{len(formula.clauses):,} clauses."
            )

        boxes = self._variable_boxes()
        top = boxes[-1].at[1] + 1.5 * _ROW_HEIGHT
        for position, clause in enumerate(formula.clauses[:_MOST_CLAUSES]):
            boxes += self._clause_boxes(position, clause, y=top + position * _ROW_HEIGHT)
        self.diagram = Diagram(boxes=boxes)

    def _variable_boxes(self) -> list[Box]:
        shown = self.members[:_MOST_VARIABLES]
        notes = [self._layout[variable_key(x)].note for x in shown]
        width = text_width(f"x{shown[-1]} = false") + 12
        pitch = max(width, *(text_width(note, SMALL_FONT_SIZE) for note in notes)) + 18
        row_height = _ROW_HEIGHT + (22 if any(notes) else 0)
        boxes = []
        for x, note in zip(shown, notes, strict=True):
            row, column = divmod(x - 1, _VARIABLES_IN_A_ROW)
            box = Box(
                key=variable_key(x),
                at=(width / 2 + column * pitch, row * row_height),
                text=f"x{x}",
                name=self._layout[variable_key(x)].name or f"the variable x{x}",
                least_width=width,
                note=note,
            )
            boxes.append(box)
        return boxes

    def _clause_boxes(self, position: int, clause: Sequence[int], y: float) -> list[Box]:
        """Its name, its literals with "or" between them, and its note."""
        name = clause_name(position)
        part = self._layout[clause_key(position)]
        words = part.name or f"the clause {name}"
        boxes = [Box(key=clause_key(position), at=(22, y), text=name, name=words, shape="square")]
        width = text_width(literal_sign(-self.instance.variables)) + 16
        left = 64.0
        for place, literal in enumerate(clause[:_MOST_LITERALS]):
            if place > 0:
                between = (left - _ROOM_FOR_OR / 2, y)
                boxes.append(Box(key=f"or{position}:{place}", at=between, text="or", shape="bare"))
            box = Box(
                key=literal_key(position, literal),
                at=(left + width / 2, y),
                text=literal_sign(literal),
                name=f"{literal_in_words(literal)} in {name}",
                least_width=width,
            )
            boxes.append(box)
            left += width + _ROOM_FOR_OR
        note = part.note or ("" if clause else "(empty)")
        if note:
            at = (left - 20 + text_width(note) / 2, y)
            boxes.append(Box(key=f"note{position}", at=at, text=note, shape="bare"))
        return boxes

    def listing(self) -> Listing:
        rows = [
            [
                clause_name(position),
                " or ".join(map(literal_in_words, clause)) or "(empty)",
                self._layout[clause_key(position)].note,
            ]
            for position, clause in enumerate(self.instance.clauses)
        ]
        if any(note for *_, note in rows):
            return Listing(["clause", "literals", "it is"], rows)
        return Listing(["clause", "literals"], [row[:2] for row in rows])

    def pick_of(self, witness: Any) -> Pick | None:
        if assignment_fault(witness, range(1, self.instance.variables + 1)):
            return None
        return super().pick_of(true_variables(witness))

    def in_words(self, pick: Pick) -> str:
        return ", ".join(f"x{x} = {'true' if on else 'false'}" for x, on in enumerate(pick, 1))

    def effects(self, pick: Pick) -> Marks:
        marks = {}
        for position, clause in enumerate(self.instance.clauses[:_MOST_CLAUSES]):
            true = [literal for literal in clause if pick[abs(literal) - 1] == (literal > 0)]
            marks[clause_key(position)] = MET if true else FAULT
            marks |= {literal_key(position, literal): MET for literal in true}
        return marks
