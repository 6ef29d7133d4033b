"""Every built-in problem but k-SUM is reached from SAT, and a witness travels there and back."""

from dataclasses import replace
from itertools import product

import pytest

import upmclp as u
from problems.classic.catalogue import CLASSIC_PROBLEMS
from reductions.catalogue import REDUCTIONS
from verify.paper_problems.ends import target_of


def chains_from(name):
    for step in REDUCTIONS:
        start, end = step.ends
        if start == name:
            yield [step]
            yield from ([step, *rest] for rest in chains_from(end))


CHAINS = list(chains_from("SAT"))
each_chain = pytest.mark.parametrize("steps", CHAINS, ids=lambda steps: steps[-1].name)
FORMULA = u.Cnf(4, [(1, 2, 3, 4), (-1, -2), (-3,), (-4, 1)])


def test_every_problem_but_k_sum_is_reached():
    reached = {"SAT", *(steps[-1].ends[1] for steps in CHAINS)}
    built_in = {problem.name for problem in [*CLASSIC_PROBLEMS, u.KNAPSACK, u.UP_MCLP]}
    assert built_in - reached == {"k-SUM"}


@pytest.mark.medium
@each_chain
def test_each_witness_is_carried_down_and_back(steps):
    chain = u.compose(*steps)
    built = chain.build(FORMULA)
    witnesses = [true for true in u.SAT.guesses(FORMULA) if FORMULA.accepts(true)]
    assert len(witnesses) == 3
    for true in witnesses:
        image = chain.forward(FORMULA, true)
        assert target_of(chain).check(built, image)
        assert FORMULA.accepts(chain.backward(FORMULA, image))


@pytest.mark.medium
@pytest.mark.parametrize(
    "steps",
    [steps for steps in CHAINS if target_of(steps[-1]) in CLASSIC_PROBLEMS],
    ids=lambda steps: steps[-1].name,
)
def test_each_solver_copes_with_the_gadget_of_a_whole_chain(steps):
    chain = u.compose(*steps)
    eight = list(product((1, -1), (2, -2), (3, -3)))
    assert chain.target.solve(chain.build(u.Cnf(3, eight))) is None
    seven = u.Cnf(3, eight[:-1])
    assert sorted(chain.backward(seven, chain.target.solve(chain.build(seven)))) == [1, 2, 3]


def test_a_shipped_map_reads_a_dict_as_an_assignment():
    formula = u.Formula(2, [(-1,), (2,)])
    for reduction in REDUCTIONS:
        if reduction.ends[0] in ("SAT", "3-SAT"):
            as_list = reduction.forward(formula, [2])
            assert reduction.forward(formula, true={1: False, 2: True}) == as_list
    assert u.SAT_TO_THREE_SAT.backward(formula, {1: False, 2: True}) == [2]


def test_a_shipped_reduction_takes_a_graph_with_labels():
    graph = u.VertexCover(["left", "hub", ("far", 1)], [("left", "hub"), ("hub", ("far", 1))], 1)
    for reduction in (u.VERTEX_COVER_TO_SET_COVER, u.VERTEX_COVER_TO_DOMINATING_SET):
        image = reduction.forward(graph, {"hub"})
        assert reduction.target.check(reduction.build(graph), image)
        assert reduction.backward(graph, image) == ["hub"]
        with pytest.raises(u.InputError, match="expected a witness for this instance"):
            reduction.forward(graph, ["nowhere"])


def test_a_users_step_gets_the_usual_forms_from_the_step_before(cases):
    def named(graph):
        return u.Graph(
            [f"v{v}" for v in graph.labels], [(f"v{a}", f"v{b}") for a, b in graph.edges]
        )

    naming = u.Reduction(
        named,
        lambda _, colours: {f"v{v}": colour for v, colour in colours.items()},
        lambda _, colours: {int(v[1:]): colour for v, colour in colours.items()},
        source=u.THREE_COLOURING,
        target=u.THREE_COLOURING,
    )
    copying = replace(naming, build=lambda x: x, source=u.SAT, target=u.SAT)
    copying = replace(copying, forward=lambda _, true: list(true), backward=lambda _, true: true)
    chain = u.compose(naming, cases["COLOURS_AS_VARIABLES"], copying)
    graph = u.Graph(2, [(0, 1)])
    assert chain.forward(graph, {0: 2, 1: 0}) == [3, 4]
    assert chain.backward(graph, [3, 4]) == {0: 2, 1: 0}
