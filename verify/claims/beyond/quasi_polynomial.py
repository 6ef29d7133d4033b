"""Our upper bound for trees with uniform weights. Its proof, in docs/quasi-polynomial.md, is only
written. No run can confirm the bound; what is tested here is the one lemma about Up-MCLP itself."""

from functools import partial
from itertools import combinations, product
from random import Random
from typing import Any, NamedTuple

import numpy as np

from verify.claims.result import MapRow, Result, ours
from verify.engine.check import Check
from verify.engine.claim import broken
from verify.engine.effort import Effort
from verify.engine.failure import Failure
from verify.engine.fuzzing import sample
from verify.engine.tally import Cases

_MOVES = ("only the first move helps", "only the second move helps", "only the third move helps")
_PENALTY = 7
"""H. The lemma holds for any; a small one lets the penalties compete with the costs."""
_LEVELS = np.arange(-30, 20)
"""Eight edges of length 3 lead no lower than the first of these."""
_AT_THE_BOUNDARY = np.arange(-1, 8)
_SCOPE = "clusters of 6 to 9 nodes, each at all pairs of boundary levels from -1 to 7"


class _Cluster(NamedTuple):
    """The spine has the nodes 0 to `bottom`. Edge v joins the node v to its parent."""

    bottom: int
    parents: dict[int, int]
    edges: dict[int, tuple[int, int, int]]
    """Each is a length, a max upgrade and a cost."""

    def hangs_at(self, node: int) -> int:
        return node if node <= self.bottom else self.hangs_at(self.parents[node])

    def least_cost(self, served: set[int]) -> Any:
        """For each pair of boundary levels, by trying every level at every inner node."""
        drop = _LEVELS[:, None] - _LEVELS  # From a level at the parent to one at the child.
        inner = served - {0, self.bottom}
        # below[v][l] is the cost of v and of what hangs from it off the spine, at the level l.
        below = [_PENALTY * np.maximum(-_LEVELS, 0) * (v in inner) for v in (0, *self.parents)]
        # spine[b, l] is that of the spine so far, from the level b at its bottom up to the level l.
        spine = np.where(_AT_THE_BOUNDARY[:, None] == _LEVELS, 0, np.inf)
        for v, (length, max_upgrade, cost) in reversed(self.edges.items()):
            edge = cost * np.maximum(length - drop, 0)
            edge += _PENALTY * np.maximum(length - max_upgrade - drop, 0)
            if v > self.bottom:
                below[self.parents[v]] += (edge + below[v]).min(axis=1)
            else:
                spine = (edge + (spine + below[v])[:, None]).min(axis=2)
        costs = (spine + below[0])[:, _AT_THE_BOUNDARY - _LEVELS[0]]
        return costs[np.isfinite(costs)]

    def cut(self, *sets: set[int]) -> list[int]:
        """How often each edge is cut. A node that is served without its parent counts as -1."""
        return [sum((up in s) - (v in s) for s in sets) for v, up in self.parents.items()]


@ours("exchange-lemma", "Of two alternating plans, one of three fixed exchanges costs no more")
def exchange_lemma(effort: Effort) -> list[Check]:
    examples, needs = effort.pick(150, 400, 20_000), dict.fromkeys(_MOVES, 0.01)
    return [sample(_one_move_helps, _alternating, examples, scope=_SCOPE, needs=needs)]


def _alternating(draw: Random, turn: int) -> tuple[_Cluster, set[int], set[int], list[int]]:
    """Two served sets that hold the whole spine, and where three nodes hang that alternate."""
    while True:
        bottom, nodes = (2, 3, 1, 2, 0, 4)[turn % 6], range(1, draw.randint(6, 9))
        ends = {v: draw.choice((draw.randint(0, bottom), v - 1, draw.randrange(v))) for v in nodes}
        parents = {v: v - 1 if v <= bottom else ends[v] for v in nodes}
        lengths = {v: draw.randint(1, 3) for v in nodes}
        edges = {v: (x, draw.randint(0, x), draw.randint(1, 4)) for v, x in lengths.items()}
        cluster, one, other = _Cluster(bottom, parents, edges), {0}, {0}
        for v, served in product(nodes, (one, other)):
            if v <= bottom or (parents[v] in served and draw.randrange(2)):
                served.add(v)
        for p, q, r in combinations(sorted(one ^ other, key=cluster.hangs_at), 3):
            if p in one and q in other and r in one:
                return cluster, one, other, [cluster.hangs_at(p), cluster.hangs_at(r)]


def _one_move_helps(case: tuple[_Cluster, set[int], set[int], list[int]], moves: int = 3) -> Cases:
    cluster, one, other, (first, last) = case

    def hanging(nodes: set[int], top: int, bottom: int) -> set[int]:
        return {v for v in nodes if top <= cluster.hangs_at(v) <= bottom}

    moved = [hanging(one - other, at, at) for at in (first, last)]
    moved.append(hanging(other - one, first, last))
    before, helps = np.add.outer(*map(cluster.least_cost, (one, other))), []
    for nodes in moved[:moves]:
        after = (one ^ nodes, other ^ nodes)
        connected = all(min(cluster.cut(served)) >= 0 for served in after)
        if not nodes or not connected or cluster.cut(*after) != cluster.cut(one, other):
            raise Failure("bad move", f"moving {nodes} does not give two plans", case=case)
        helps.append(np.add.outer(*map(cluster.least_cost, after)) <= before)
    if not np.any(helps, axis=0).all():
        raise Failure("no move helps", "at some boundary levels each costs more", case=case)
    alone = np.sum(helps, axis=0) == 1
    yield {tag for tag, where in zip(_MOVES, helps, strict=False) if (where & alone).any()}


RESULT = Result(
    claims=[
        exchange_lemma,
        broken(
            "exchange-two-moves",
            "Exchange lemma: without the third move",
            sample(partial(_one_move_helps, moves=2), _alternating, 250, scope=_SCOPE),
        ),
    ],
    rows=[
        MapRow(
            network="Tree",
            facilities="p",
            uniform="weights",
            complexity="quasi-polynomial: 2^O(log⁷ n), so not NP-hard unless all of NP is "
            "quasi-polynomial",
            whose="ours",
            lemma=["exchange-lemma"],
        )
    ],
)
