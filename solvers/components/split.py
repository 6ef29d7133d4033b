"""Which components of a network are solved apart from the others."""

from solvers.common.search import Search
from solvers.cycles.layout import Component


def easy_part(search: Search, components: list[Component]) -> set[int]:
    """The nodes of the largest component, and of all that the same solver takes as quickly.

    If the largest has many cycles, only `milp` fits it, and that takes all the nodes.
    """
    around = search.network.around

    def is_a_line(component: Component) -> bool:
        return all(len(around[node]) <= 2 for node in component.nodes)

    largest = max(components, key=lambda component: len(component.nodes))
    is_long = len(largest.nodes) >= search.tuning.long_path
    if not largest.has_few_cycles:
        alike = components
    elif is_long and is_a_line(largest) and not search.instance.restricted:
        alike = [component for component in components if is_a_line(component)]
    else:
        alike = [component for component in components if component.has_few_cycles]
    return {node for component in alike for node in component.nodes}
