"""A broken variant of each reduction of the course. Each is a mistake that students make."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from problems.classic.clique import Clique
from problems.classic.formulas import Cnf, Formula
from problems.classic.graphs import Digraph, Graph
from problems.classic.independent_set import IndependentSet
from problems.classic.subset_sum import SubsetSum
from reductions import three_sat_colouring
from reductions.cycle_tsp import CYCLE_TO_TSP
from reductions.directed_undirected_cycle import DIRECTED_TO_UNDIRECTED_CYCLE
from reductions.dominating_set_up_mclp import DOMINATING_SET_TO_UP_MCLP
from reductions.independent_set_clique import INDEPENDENT_SET_TO_CLIQUE
from reductions.literals import occurrences
from reductions.reduction import Reduction
from reductions.sat_three_sat import SAT_TO_THREE_SAT
from reductions.subset_sum_partition import SUBSET_SUM_TO_PARTITION
from reductions.three_sat_colouring import THREE_SAT_TO_COLOURING
from reductions.three_sat_directed_cycle import THREE_SAT_TO_DIRECTED_CYCLE
from reductions.three_sat_exact import THREE_SAT_TO_EXACT
from reductions.three_sat_independent_set import THREE_SAT_TO_INDEPENDENT_SET
from reductions.vertex_cover_dominating_set import VERTEX_COVER_TO_DOMINATING_SET
from verify.claims.result import Result
from verify.engine.claim import Claim, broken
from verify.engine.sweeps import sweep
from verify.reduction.examiner import ANSWERS_ONLY, Examiner
from verify.reduction.variants import altered, shifted


def _broken(mistake: str, examiner: Examiner) -> Claim:
    """It must be caught on an instance that a textbook would set."""
    reduction = examiner.reduction
    source, target = reduction.ends
    instances = examiner.source.small_instances
    assert instances
    check = sweep(examiner.varied_witnesses, instances, scope=f"every small instance of {source}")
    return broken(reduction.name, f"{source} to {target}: {mistake}", check)


def _wrong_build(mistake: str, reduction: Reduction) -> Claim:
    return _broken(mistake, Examiner(reduction, textbook_only=True, judged=ANSWERS_ONLY))


def _wrong_backward(mistake: str, base: Reduction, backward: Callable[[Any, Any], Any]) -> Claim:
    return _broken(mistake, Examiner(replace(base, backward=backward), textbook_only=True))


def _links_never_negated(formula: Cnf, built: Formula) -> list[list[int]]:
    def changed(literal: int) -> int:
        return abs(literal) if abs(literal) > formula.variables else literal

    return [list(map(changed, clause)) for clause in built.clauses]


def _edges_within_clauses(formula: Formula, built: IndependentSet) -> list[tuple[int, int]]:
    clause_of = [clause for clause, _ in occurrences(formula)]
    return [(a, b) for a, b in built.edges if clause_of[a] == clause_of[b]]


def _same_edges(graph: IndependentSet, _: Clique) -> Sequence[tuple[int, int]]:
    return graph.edges


def _colour_one_is_true(formula: Formula, colours: Mapping[int, int]) -> list[int]:
    variables = range(1, formula.variables + 1)
    return [x for x in variables if colours[three_sat_colouring.vertex_of(x)] == 1]


def _detours_both_ways(formula: Formula, built: Digraph) -> list[tuple[int, int]]:
    at_a_clause = [arc for arc in built.arcs if min(arc) < len(formula.clauses)]
    return [*built.arcs, *((b, a) for a, b in at_a_clause)]


def _without_middles(digraph: Digraph) -> Graph:
    n = digraph.vertices
    inner = [(v, n + v) for v in range(n)]
    return Graph(2 * n, inner + [(n + a, b) for a, b in digraph.arcs])


def _old_numbers_of_the_half(problem: SubsetSum, half: Collection[int]) -> list[int]:
    return [i for i in half if i < len(problem.numbers)]


RESULT = Result(
    claims=[
        _wrong_build("no link is negated", altered(SAT_TO_THREE_SAT, clauses=_links_never_negated)),
        _wrong_build(
            "the three new variables get only six clauses",
            altered(THREE_SAT_TO_EXACT, clauses=lambda _, built: built.clauses[:-1]),
        ),
        _wrong_build(
            "a literal is not joined to its negation",
            altered(THREE_SAT_TO_INDEPENDENT_SET, edges=_edges_within_clauses),
        ),
        _wrong_build(
            "the graph is kept as it is", altered(INDEPENDENT_SET_TO_CLIQUE, edges=_same_edges)
        ),
        _wrong_backward(
            "the colour 1 is taken for true", THREE_SAT_TO_COLOURING, _colour_one_is_true
        ),
        _wrong_build(
            "a detour may be taken in either direction",
            altered(THREE_SAT_TO_DIRECTED_CYCLE, arcs=_detours_both_ways),
        ),
        _wrong_build(
            "a vertex gets an entry and an exit, but no middle",
            replace(DIRECTED_TO_UNDIRECTED_CYCLE, build=_without_middles),
        ),
        _wrong_build("the limit is n + 1", shifted(CYCLE_TO_TSP, "limit", 1)),
        _wrong_backward(
            "the half is taken to be the one with 2S",
            SUBSET_SUM_TO_PARTITION,
            _old_numbers_of_the_half,
        ),
        _wrong_build(
            "the size does not grow for isolated vertices",
            altered(VERTEX_COVER_TO_DOMINATING_SET, size=lambda graph, _: graph.size),
        ),
        _wrong_build("R = 2", shifted(DOMINATING_SET_TO_UP_MCLP, "radius", 1)),
    ]
)
