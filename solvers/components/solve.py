"""Give each kind of component to the solver that fits it."""

from solvers.common.search import Search
from solvers.components.part import Part
from solvers.components.sharing import Sharing
from solvers.components.split import easy_part
from solvers.cycles.layout import components_of
from solvers.cycles.solve import solve_few_cycles


def solve_components(search: Search) -> None:
    """Any network. The bound rests on floats only if a component needs `milp`.

    >>> from problems.network import example_one
    >>> Search(example_one()).run(solve_components).bound
    7
    """
    components = components_of(search.network, search, search.tuning.most_openings)
    easy = easy_part(search, components)
    others = search.network.around.keys() - easy
    if others:
        first = Part(search, easy, solve_few_cycles)
        second = Part(search, others, solve_components)
        Sharing(search, first, second).solve()
    elif all(component.has_few_cycles for component in components):
        solve_few_cycles(search)
    else:
        from solvers.networks.solve import solve_network  # HiGHS loads only if it is needed.

        solve_network(search)
