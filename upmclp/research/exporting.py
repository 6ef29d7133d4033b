"""The whole problem as a model for any MILP solver: in PuLP, or as an LP or MPS file."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from problems.errors import InputError, note, plain
from problems.formats.disk import FilePath, require_writable, write_whole
from problems.formats.reading import as_network
from problems.network import Instance
from problems.numbers import common_unit
from solvers.least_spend import unit_of_spend

if TYPE_CHECKING:
    import networkx as nx

_FINEST = 10**5
"""Solvers take a value within about 10^-6 of a whole number for that number, and allow a row to
fail by about as much. A difference that is under one part in this many is near those errors."""


def to_pulp(instance: Instance | nx.Graph[Any]) -> Any:
    """The instance as a `pulp.LpProblem`, whose maximum is the most weight that can be covered.

    Its variables and rows are named after the nodes; see docs/research/model.md. The threshold is
    no part of it. Warns InputNote if the numbers are too fine for a solver's usual tolerances.
    """
    from solvers.networks.milp.whole_model import whole_model

    network = as_network(instance)
    model = whole_model(network)
    too_fine = _too_fine(network)
    if too_fine:
        note(
            f"the {' and the '.join(too_fine)} need more than five digits, so a solver's "
            "tolerances can change the optimum; check its solution exactly, with `check`"
        )
    return model


def export(instance: Instance | nx.Graph[Any], path: FilePath) -> None:
    """Write the model of `to_pulp` as a .lp or .mps file. It appears whole or not at all."""
    from solvers.networks.milp.whole_model import model_text

    kind = model_format(path)
    write_whole(path, model_text(to_pulp(instance), kind))


def model_format(path: FilePath) -> str:
    require_writable(path)
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("lp", "mps"):
        raise InputError(f"{plain(path)}: a model's name must end in .lp or .mps")
    return kind


def _too_fine(instance: Instance) -> list[str]:
    """The kinds of number in which the least difference that can matter is too small to see."""
    edges = instance.edges
    lengths = [instance.radius, *(x for edge in edges for x in (edge.length, edge.max_upgrade))]
    length_unit = common_unit(lengths)
    spend_unit = unit_of_spend(instance)
    least_overspend = spend_unit - instance.budget % spend_unit
    dearest = max((edge.cost for edge in edges if edge.max_upgrade), default=0)
    weights = instance.weights.values()
    # Each kind has its largest error, as a multiple of the tolerance, and its least difference.
    kinds = {
        "lengths": (instance.radius, length_unit),
        "spends": (instance.radius * dearest, least_overspend),
        "weights": (max(weights), common_unit(weights)),
    }
    return [kind for kind, (error, unit) in kinds.items() if max(error, 1) > _FINEST * unit]
