"""Z3 on concrete instances: the optimum over real upgrades, and a test of the encoding."""

from functools import cache

from problems.checker import check
from problems.network import Instance, Solution
from problems.numbers import Number, show
from verify.engine.claim import Cases, Failure
from verify.smt.encoding import encode, simple_routes, unknown_solution
from verify.smt.session import Session, numeral, truth


@cache
def _session() -> Session:
    """Starting Z3 costs more than a small question does."""
    return Session()


def confirm_real_optimum(instance: Instance, weight: Number) -> None:
    """Over exact reals, some solution covers this weight, and none covers more."""
    session = _session()
    formula = encode(instance, simple_routes(instance), *unknown_solution(session, instance))
    with session.assuming(formula.valid):
        if session.possible(f"(> {formula.weight} {numeral(weight)})"):
            raise Failure("optima differ", f"Z3 covers more than {show(weight)}", instance=instance)
        if not session.possible(f"(= {formula.weight} {numeral(weight)})"):
            raise Failure("optima differ", f"Z3 cannot cover {show(weight)}", instance=instance)


def encoding_matches_checker(case: tuple[Instance, Solution]) -> Cases:
    instance, solution = case
    sites = {node: truth(node in solution.facilities) for node in instance.weights}
    upgrades = [numeral(solution.upgrade(*edge.id)) for edge in instance.edges]
    routes = simple_routes(instance, _session().possible)
    formula, found = encode(instance, routes, sites, upgrades), check(instance, solution)
    values = _session().example("true", [formula.valid, formula.weight, *formula.covered.values()])
    assert values is not None
    covered = tuple(node for node, value in zip(instance.weights, values[2:], strict=True) if value)
    if values[0] != found.valid or (
        found.valid and (values[1], covered) != (found.covered_weight, found.covered)
    ):
        raise Failure(
            "encoding", "it disagrees with the checker", instance=instance, solution=solution
        )
    yield {"valid" if found.valid else "invalid"} | (
        {"some uncovered"} if found.valid and len(covered) < len(sites) else set()
    )
