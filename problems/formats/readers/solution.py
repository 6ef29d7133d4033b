"""A solution in JSON, as `upmclp solve --json` writes it."""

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
_PARTS = tuple(Field(name) for name in ("facilities", "upgrades", *_FIGURES, "covered"))


@dataclass(frozen=True)
class SolutionFile:
    """A solution, and what its file says about it."""

    solution: Solution
    figures: dict[str, Number]
    """Its `covered_weight` and `spent`, if it gives them."""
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
    return SolutionFile(Solution(sites, upgrades), figures, covered)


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
