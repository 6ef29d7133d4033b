"""Say so if a table of distances does not hold the shortest ones.

Each entry becomes an edge, and a route may take several edges. So where a way through other places
is shorter than the table's own entry, that way counts.
"""

from problems.errors import note, quoted
from problems.network import Edge, Instance
from problems.numbers import Number, brief, common_unit

_WORTH_A_NOTE = 0.98
"""A way that is a larger share of the entry may be shorter only because the entries are rounded."""
_FLOAT_NOISE = 1 - 1e-9
_SAMPLE = 1_000
"""So many entries show to which digit the table is rounded."""
_MOST_WORK = 2 * 10**8
"""Origins times edges. Of a larger table, only the first origins are looked at."""


def note_detours(instance: Instance, place: str) -> None:
    if len(instance.edges) < 3:
        return
    found = _worst_detour(instance)
    if found:
        edge, count = found
        note(
            f"{place}: the table does not hold shortest distances: {quoted(edge.source)} is "
            f"{brief(edge.length)} from {quoted(edge.target)}, but nearer by way of other places "
            f"({count:,} in all); such routes count, so a facility may cover more than the table "
            "says"
        )


def _worst_detour(instance: Instance) -> tuple[Edge, int] | None:
    """The entry that is furthest above its shortest way, and how many entries are clearly above."""
    import numpy as np
    from scipy import sparse
    from scipy.sparse.csgraph import dijkstra

    # Of two entries for one pair, the shorter counts.
    index = {node: i for i, node in enumerate(instance.weights)}
    entries: dict[frozenset[object], Edge] = {}
    for edge in instance.edges:
        pair = frozenset((edge.source, edge.target))
        if pair not in entries or edge.length < entries[pair].length:
            entries[pair] = edge
    edges = list(entries.values())
    longest = max(1, instance.radius, *(edge.length for edge in edges))

    def share(length: Number) -> float:
        """Of the longest, so that it fits in a float."""
        return length.numerator * longest.denominator / (length.denominator * longest.numerator)

    a = np.array([index[edge.source] for edge in edges], np.int32)
    b = np.array([index[edge.target] for edge in edges], np.int32)
    listed = np.array([share(edge.length) for edge in edges])
    graph = sparse.csr_array((listed, (a, b)), (len(index), len(index)))

    origins = np.unique(a)[: 1 + _MOST_WORK // (len(edges) + 100 * len(index))]
    looked_at = np.flatnonzero(np.isin(a, origins))
    from_origins = dijkstra(graph, directed=False, indices=origins)
    shortest = from_origins[origins.searchsorted(a[looked_at]), b[looked_at]]
    listed = listed[looked_at]

    last_digit = share(common_unit([1, *(edge.length for edge in edges[:_SAMPLE])]))
    radius = share(instance.radius)
    beyond_rounding = shortest < _FLOAT_NOISE * (listed - last_digit)
    clearly = beyond_rounding & (shortest < _WORTH_A_NOTE * listed)
    comes_within_r = (_FLOAT_NOISE * shortest <= radius) & (radius < _FLOAT_NOISE * listed)
    saving = np.where(clearly | comes_within_r, listed - shortest, 0)
    if not saving.any():
        return None
    return edges[looked_at[saving.argmax()]], int(np.count_nonzero(saving))
