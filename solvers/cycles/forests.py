"""The forest that is left once every cycle is opened, and the solver for it."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from problems.network import Instance
from solvers.common.indexed import Indexed, position_of
from solvers.common.search import Search
from solvers.cycles.openings import Opening
from solvers.paths.estimates import estimated_seconds, is_made_of_paths
from solvers.paths.solve import solve_path
from solvers.trees.solve import solve_forest


def forest_of(network: Indexed, openings: Iterable[Opening]) -> Instance:
    """The instance with only the edges that those openings keep."""
    unused = {position for opening in openings for position in opening.unused}
    useful = (position_of(edge) for edge in network.edges)
    kept = [network.instance.edges[position] for position in useful if position not in unused]
    return replace(network.instance, edges=kept)


def quickest_method(forest: Instance) -> Callable[[Search], None]:
    """The path solver if it fits and is likely to be quicker; otherwise the tree solver."""
    if not is_made_of_paths(forest):
        return solve_forest
    seconds = estimated_seconds(forest)
    return solve_path if seconds["path"] < seconds["tree"] else solve_forest
