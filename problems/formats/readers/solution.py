"""A solution in JSON, as `upmclp solve --json` writes it."""

from contextlib import suppress
from dataclasses import dataclass

from problems import limits
from problems.errors import InputError, located
from problems.formats.disk import Source
from problems.formats.fields import one_record, read_fields
from problems.formats.names import UPGRADE, Field
from problems.formats.parsing.json_records import json_label, json_list, json_object, json_records
from problems.formats.records import Records
from problems.network import EdgeId, Node, Solution, edge_name
from problems.numbers import Number, exact

_FIGURES = ("covered_weight", "spent")
_OF_THE_SEARCH = ("upper_bound", "gap")
_WORDS = ("status", "decision")
_PARTS = (
    *(Field(name) for name in ("facilities", "upgrades", *_FIGURES, "covered")),
    # Another program's file may use these names in its own way, so nothing in them is refused.
    *(Field(name, cosmetic=True) for name in (*_OF_THE_SEARCH, *_WORDS)),
)


@dataclass(frozen=True)
class SolutionFile:
    """A solution, and what its file says about it."""

    solution: Solution
    figures: dict[str, Number]
    """Its `covered_weight`, `spent`, `upper_bound` and `gap`, if it gives them."""
    words: dict[str, str]
    """Its `status` and `decision` likewise, in lower case."""
    covered: list[Node] | None


def solution_file(source: Source) -> SolutionFile:
    place = source.name
    parts = one_record(place, json_object(source), _PARTS)
    if "facilities" not in parts:
        raise InputError(f"{place}: facilities is missing, so this is not a solution")
    upgrades = _upgrades(json_records(parts, "upgrades", limits.EDGES, place))
    with located(place):
        figures = {name: exact(parts[name], name) for name in _FIGURES if name in parts}
        sites = [json_label(site) for site in json_list(parts, "facilities")]
        covered = None
        if "covered" in parts:
            covered = [json_label(node) for node in json_list(parts, "covered")]
    for name in _OF_THE_SEARCH:
        with suppress(KeyError, InputError):
            figures[name] = exact(parts[name], name)
    words = {name: str(parts[name]).lower() for name in _WORDS if name in parts}
    return SolutionFile(Solution(sites, upgrades), figures, words, covered)


def _upgrades(records: Records) -> dict[EdgeId, Number]:
    fields = read_fields(records, UPGRADE, {})
    upgrades = {}
    for position in range(fields.count):
        row = fields.row(position)
        edge = tuple(row[part] for part in ("source", "target", "key") if part in row)
        with located(fields.where(position)):
            if edge in upgrades:
                raise InputError(f"edge {edge_name(edge)} is listed twice")
            upgrades[edge] = exact(row["amount"], "amount")
    return upgrades
