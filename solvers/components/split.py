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
    lines = [component for component in components if is_a_line(component)]
    on_lines = sum(len(component.nodes) for component in lines)
    is_mostly_paths = (
        is_a_line(largest)
        and len(largest.nodes) >= search.tuning.long_path
        and on_lines >= search.tuning.share_of_paths * len(around)
        and not search.instance.restricted
    )
    if not largest.has_few_cycles:
        alike = components
    elif is_mostly_paths:
        alike = lines
    else:
        alike = [component for component in components if component.has_few_cycles]
    return {node for component in alike for node in component.nodes}
