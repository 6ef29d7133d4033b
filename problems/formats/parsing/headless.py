"""A table with no header: which column is which, or else what it seems to be."""

from collections.abc import Mapping, Sequence

from problems.errors import InputError, note, option
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.names import EDGE, ITEM, Field
from problems.formats.parsing.csv_lines import PREAMBLE, Line, label

_LABEL_IT = (
    "needs a first row with the demand points' names after a blank corner, and each site's name "
    "at the start of its row"
)
_LINES_ACROSS = 3
"""Items that run across take so many lines at most: their names, weights and values."""


def unnamed_columns(
    source: Source, lines: list[Line], fields: Sequence[Field], chosen: Mapping[str, str]
) -> Mapping[str, str]:
    """A column for each required field. `chosen` has the positions that the caller gave."""
    required = [field.name for field in fields if field.required]
    in_order = {name: str(position) for position, name in enumerate(required, 1)}
    doubt = _doubt_about_first_row(lines)
    if all(name in chosen for name in required):
        if doubt:
            note(f"{source.name}: {doubt}")
        return chosen
    if fields is EDGE:
        _refuse_without_edges(source, [cells for _, cells in lines[:PREAMBLE]])
    if fields is EDGE and all(_is_plainly_an_edge(cells) for _, cells in lines):
        note(f"{source.name}: no header, so the columns are read as source, target, length")
        return {**chosen, **in_order}

    if not doubt:
        remedy = f"add a header, or give their positions, as in {option('columns', in_order)}"
    elif fields is ITEM:
        usual = "'value,weight' if, as in benchmark files, the value comes first"
        remedy = f"{doubt}. Then add a header: 'weight,value', or {usual}"
    else:
        remedy = f"{doubt}. Then add a header"
    if fields is ITEM and len(lines) <= _LINES_ACROSS < len(lines[0][1]):
        turn_it = "give each a row of its own, under the header 'weight,value'"
        remedy = f"if the items run across, {turn_it}; if each row is an item, {remedy}"
    if fields is EDGE:
        remedy = f"a rectangular table of distances {_LABEL_IT}; if each row is an edge, {remedy}"
    unclear = "weight and value could be either way round" if fields is ITEM else "they are unnamed"
    raise InputError(f"{source.name}: no header names the columns, so {unclear}; {remedy}")


def _refuse_without_edges(source: Source, rows: list[list[str]]) -> None:
    """An edge starts with two nodes, and a number with decimals is no node."""
    if any(len(cells) < 3 for cells in rows):
        return
    firsts = [cells[0] for cells in rows]
    seconds = [cells[1] for cells in rows]
    if _are_measurements(firsts) and all(is_numeric(cell) for row in rows for cell in row if cell):
        raise InputError(
            f"{source.name}: its rows hold only numbers, and do not start with two nodes. If this "
            f"is a rectangular table from sites to demand points, it {_LABEL_IT}"
        )
    each_once = len(set(firsts)) == len(firsts)
    if each_once and _are_measurements(seconds) and all(is_numeric(cells[2]) for cells in rows):
        raise InputError(
            f"{source.name}: each row has one name and then numbers, as in a list of places with "
            f"no edges. Give a table of edges or of distances, and the places with "
            f"{option('nodes')}. If these are distances from sites, a rectangular table {_LABEL_IT}"
        )


def _are_measurements(cells: list[str]) -> bool:
    """Whether all are numbers, and most have decimals."""
    with_decimals = sum(not isinstance(label(cell), int) and not cell.isdigit() for cell in cells)
    return all(map(is_numeric, cells)) and 2 * with_decimals > len(cells)


def _doubt_about_first_row(lines: list[Line]) -> str | None:
    number, first = lines[0]
    others = len(lines) - 1
    if others > 1 and str(others) in first and all(is_numeric(cell) for cell in first):
        return f"row {number} may only be a count of the {others} others; if so, remove it"
    return None


def _is_plainly_an_edge(cells: list[str]) -> bool:
    """Such as "Ash,Elm,4". Three numbers could be in any order."""
    return len(cells) == 3 and cells[0][:1].isalpha() and is_numeric(cells[2])
