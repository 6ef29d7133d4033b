"""Find a rectangular table of distances, with sites on one side and demand points on the other.

A table of edges with unusual names in its header can look just the same. So it takes evidence:
the labels are known nodes, or the corner is blank or says what the sides are.
"""

import re
from itertools import islice
from typing import NamedTuple

from problems import limits
from problems.errors import InputError, located, note, option, quoted
from problems.formats.decimals import is_numeric
from problems.formats.disk import Source
from problems.formats.names import EDGE, ITEM, NODE, SUMMARIES
from problems.formats.parsing.csv_lines import Line, cells_by_line, label, preamble, trimmed
from problems.formats.parsing.readings import MOST_TITLES, is_distance, is_title
from problems.formats.parsing.squares import ZERO_OR_BLANK
from problems.formats.spelling import best_fits, simplified, some_of
from problems.network import Node

_SITES_DOWN = re.compile(
    "site|facilit|depot|warehouse|candidate|origin|from|distance|km$|miles$|minutes$|$"
)
"""How the corner starts if the rows are sites. A blank corner counts too."""
_DEMAND_DOWN = re.compile("demand|customer|client")
"""How it starts if they are demand points."""
_FEWEST_UNMARKED = 3
"""Two columns of numbers after the first are more likely an edge's target and its length."""


class Rectangle(NamedTuple):
    down: list[Node]
    across: list[Node]
    rows: list[Line]
    """The distances alone."""
    sites_are_rows: bool


def find_rectangle(source: Source, delimiter: str, listed: set[Node]) -> Rectangle | None:
    """None unless this delimiter shows one. The `listed` nodes are those of a table of nodes."""
    opening = preamble(source, delimiter)
    titles = next((i for i, (_, cells) in enumerate(opening) if not _may_be_skipped(cells)), 0)
    if titles > MOST_TITLES or len(opening) < titles + 2:
        return None
    header, *first_rows = (trimmed(cells) for _, cells in opening[titles:])
    # Some programs write no cell at all for the corner.
    has_corner = not header[0] or any(len(cells) <= len(header) for cells in first_rows)
    if not has_corner and is_numeric(header[0]):
        return None  # It is a count, or the top of a triangle.
    if not has_corner and not any(is_distance(cells[-1]) for cells in first_rows):
        return None  # It is the last column that has no name.
    corner = simplified(header[0]) if has_corner else ""
    across = header[1:] if has_corner else header
    if not _looks_like_one(corner, across, first_rows, listed):
        return None

    lines = list(islice(cells_by_line(source, delimiter), titles + 1, limits.EDGES))
    with located(source.name):
        limits.at_most(len(lines) * len(across), limits.EDGES, "distances")
    rectangle = Rectangle(
        down=[label(cells[0]) for _, cells in lines],
        across=[label(cell) for cell in across],
        rows=[(number, cells[1:]) for number, cells in lines],
        sites_are_rows=not _DEMAND_DOWN.match(corner),
    )
    down = set(rectangle.down)
    if not down.isdisjoint(rectangle.across):
        if len(set(rectangle.across)) == len(across):
            _require_same_places(source.name, rectangle)
        # This could as well be a square matrix that is cut off, or has columns too many.
        if not down.union(rectangle.across) <= listed:
            return None
        rectangle = rectangle._replace(sites_are_rows=len(lines) < len(across))
    elif listed.isdisjoint(rectangle.across) and not listed.isdisjoint(down):
        rectangle = rectangle._replace(sites_are_rows=False)  # It is demand that gets listed.
    return _only_places(source.name, _whole(source.name, rectangle), listed)


def _may_be_skipped(cells: list[str]) -> bool:
    """A header with a blank corner and two labels is as short as a title."""
    return bool(cells[0]) and is_title(cells)


def _looks_like_one(
    corner: str, across: list[str], rows: list[list[str]], listed: set[Node]
) -> bool:
    cells = [cell for row in rows for cell in row[1:]]
    # A slip in a few cells is pointed out later, in its place.
    holds_distances = 3 * sum(map(is_distance, cells)) > 2 * len(cells)
    # A row such as "Ash,Elm,4" is an edge, and no header.
    are_labels = len(across) > 1 and len({is_numeric(cell) for cell in across}) == 1
    if not (holds_distances and are_labels) or is_numeric(corner):
        return False
    # So is "depot,1,4", though its first word could name the rows.
    could_be_an_edge = bool(corner) and (len(across) == 2 or not _says_what_the_rows_are(corner))
    if is_numeric(across[0]) and could_be_an_edge:
        return False
    if 2 * sum(label(cell) in listed for cell in across) > len(across):
        return True

    # pandas numbers the rows of any table, under a blank corner.
    only_numbered = not corner and rows[0][0] == "0" and not any(map(is_numeric, across))
    return _says_what_the_rows_are(corner) and not (_name_fields(across) or only_numbered)


def _name_fields(labels: list[str]) -> bool:
    """Whether they are the header of another kind of table."""
    long_names = [cell for cell in labels if len(cell) > 1]  # A site may well be called B or X.
    are_coordinates = set(map(simplified, labels)) & set("wxyz") == {"x", "y"}
    return are_coordinates or any(best_fits(long_names, field) for field in (*EDGE, *NODE, *ITEM))


def refuse_unmarked_rectangle(source: Source, delimiter: str) -> None:
    """For a table whose header names no ends of edges, and could as well name demand points."""
    opening = [trimmed(cells) for _, cells in preamble(source, delimiter)]
    if len(opening) < 2:
        return
    header, *rows = opening
    corner, *across = header
    are_labels = len(across) >= _FEWEST_UNMARKED and not any(map(is_numeric, header))
    holds_distances = all(len(row) == len(header) and all(map(is_numeric, row[1:])) for row in rows)
    if not (are_labels and holds_distances) or _name_fields(across):
        return
    if is_numeric(rows[0][0]):
        mark_it = "give it a first column of the sites' names, under the word 'site'"
    else:
        mark_it = f"write 'site' in its corner, in the place of {quoted(corner)}"
    raise InputError(
        f"{source.name}: no source among {some_of(header)}; if this is a rectangular table from "
        f"sites to demand points, {mark_it}; if each row is an edge, name its source with "
        f"{option('columns', {'source': 'NAME'})}"
    )


def _says_what_the_rows_are(corner: str) -> bool:
    return bool(_SITES_DOWN.match(corner) or _DEMAND_DOWN.match(corner))


def _require_same_places(name: str, rectangle: Rectangle) -> None:
    """A label on both sides is one place, so it must be at no distance from itself."""
    column_of = {node: column for column, node in enumerate(rectangle.across)}
    for node, (number, cells) in zip(rectangle.down, rectangle.rows, strict=True):
        own = cells[column_of[node]] if column_of.get(node, len(cells)) < len(cells) else ""
        if is_numeric(own) and not ZERO_OR_BLANK.fullmatch(own):
            raise InputError(
                f"{name}, row {number}: {quoted(node)} labels a row and a column, but is {own} "
                "from itself; if they are different things, give them different labels, such as "
                "s1 and d1"
            )


def _whole(name: str, rectangle: Rectangle) -> Rectangle:
    """Each label must stand once on its side, and each row must have a cell for each column."""
    for side, labels in (("row", rectangle.down), ("column", rectangle.across)):
        seen: set[Node] = {""}
        for node in labels:
            if node in seen:
                fault = f"two are called {quoted(node)}" if node != "" else "one has none"
                raise InputError(f"{name}: each {side} of distances needs its own label; {fault}")
            seen.add(node)
    width = len(rectangle.across)
    for number, cells in rectangle.rows:
        if len(cells) < width or any(cells[width:]):
            raise InputError(f"{name}, row {number}: {len(cells)} distances under {width} labels")
    return rectangle._replace(rows=[(number, cells[:width]) for number, cells in rectangle.rows])


def _only_places(name: str, table: Rectangle, listed: set[Node]) -> Rectangle:
    """Without totals and the like, and without any column that holds only words."""

    def sums_up(node: Node) -> bool:
        return simplified(node) in SUMMARIES and node not in listed

    columns = [
        column
        for column, node in enumerate(table.across)
        if not sums_up(node) and any(is_distance(cells[column]) for _, cells in table.rows)
    ]
    across = [table.across[column] for column in columns]
    rows = {
        node: (number, [cells[column] for column in columns])
        for node, (number, cells) in zip(table.down, table.rows, strict=True)
        if not sums_up(node)
    }
    kept = {*across, *rows}
    unused = [node for node in (*table.across, *table.down) if node not in kept]
    if unused:
        note(f"{name}: these seem to be no places, and are not used: {some_of(unused)}")
    return table._replace(down=list(rows), across=across, rows=list(rows.values()))
