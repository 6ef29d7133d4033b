"""SET COVER reduces to Up-MCLP with no upgrades at all: the sets are the candidate sites."""

from upmclp import SET_COVER, Edge, Instance, Reduction, Solution


def build(family):
    sets = [("set", i) for i in range(len(family.sets) + family.size + 1)]  # Some are spare.
    weights = dict.fromkeys(sets, 0) | dict.fromkeys(range(family.elements), 1)
    edges = [Edge(("set", i), x, 1) for i, members in enumerate(family.sets) for x in members]
    return Instance(
        weights, edges, 1, 0, family.size + 1, family.elements, candidates=sets, existing=sets[-1:]
    )


def forward(family, chosen):
    spare = range(len(family.sets) + len(chosen), len(family.sets) + family.size + 1)
    return Solution(("set", i) for i in [*chosen, *spare])


def backward(family, solution):
    return [i for _, i in solution.facilities if i < len(family.sets)]


REDUCTION = Reduction(build, forward, backward, name="cover-by-distance", source=SET_COVER)
