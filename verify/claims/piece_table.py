"""Our table of pieces, which solves trees whose levels are too many to list."""

from fractions import Fraction
from functools import partial
from random import Random

from problems.network import Edge, Instance
from solvers.common.search import Search
from solvers.pareto.tables import Tables
from solvers.trees import levels
from solvers.trees.by_pieces import PieceTable
from solvers.trees.many_facilities import tree_outcomes
from solvers.trees.solve import solve_forest
from verify import Cases, Check, Effort, Failure, Property, optima, tool
from verify.engine.methods import sample
from verify.networks import ANY, Layout, Magnified, pairs
from verify.optima import SHORT, finds_the_optimum, require_bracket, sample_mid_size, solvers_agree

_LAYOUTS: tuple[Layout, ...] = ("deep", "tree", "forest", "bushy", "path")


@tool("solver-pieces", "The table of pieces, which lists no levels, is optimal on any forest")
def pieces(effort: Effort) -> list[Check]:
    small = _in_pieces(solvers_agree("tree", "brute-force"))
    large, rough = _in_pieces(finds_the_optimum("tree")), _in_pieces(_brackets)
    some, many = effort.pick(6, 14, 400), effort.pick(20, 60, 1_000)
    spends = "deep trees of 16 nodes; each least spend, against the table that lists every level"
    mid_size = partial(sample_mid_size, plain=True)
    return [
        optima.fuzz_networks(small, effort.pick(60, 120, 3_000), "forest", ANY, several=True),
        sample_mid_size(large, some, _LAYOUTS, (20, 30), (2, 1, 3, 6), uniform="w", hops=4),
        mid_size(large, many, _LAYOUTS[:2], (12,), (2, 3, 1), "some sites fixed", sites=True),
        mid_size(rough, some, _LAYOUTS, (20,), (1, 2), "at a gap of 20%", {SHORT: 0.1}),
        sample(_spends_the_least, _crowded_tree, effort.pick(6, 24, 1_000), spends),
    ]


def _in_pieces(holds: Property) -> Property:
    """The property, while the tree solver finds any levels too many."""

    def refuse(*_: object) -> None:
        raise levels.TooManyLevels

    return optima.with_fault(holds, levels, "_windows", refuse)


def _brackets(case: Magnified) -> Cases:
    answer = Search(case.instance, gap=Fraction(1, 5)).run(solve_forest).answer()
    weight = require_bracket("the table of pieces", case.instance, answer, case.optimum)
    yield {SHORT} if weight < answer.bound else set()


def _crowded_tree(draw: Random, turn: int) -> Instance:
    """Few levels and many slopes, so that lines often cross at a level that counts. Some costs
    are just within what 64 bits allow, and some beyond."""
    dear, edges = (1, 2**46, 1, 2**58)[turn % 4], []
    for ends in pairs(draw, "deep", 16):
        length, cost = draw.randint(2, 12), draw.randint(1, 9) * dear + draw.randrange(2)
        edges.append(Edge(*ends, length, draw.randint(length // 2, length), cost))
    return Instance(dict.fromkeys(range(16), 1), edges, draw.randint(8, 24), 400 * dear, 2)


def _spends_the_least(instance: Instance) -> Cases:
    """An optimum hides most wrong entries. So compare what every count of nodes costs."""
    network = (search := Search(instance)).network
    root, fronts = next(filter(network.is_hub, network.around)), []
    for table in (
        PieceTable(network, network.hosts, Tables(network, search)).outcomes,
        tree_outcomes(network, root, Tables(network, search)),
    ):
        fronts.append({table.entry(i) for i in (table.outcomes.used == 1).nonzero()[0]})
    if differing := fronts[0] ^ fronts[1]:
        raise Failure("wrong spend", f"only one table has {min(differing)}", instance=instance)
    yield set()
