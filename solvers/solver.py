"""What a solver of Up-MCLP is: a method that works on a `Search`, and what it needs."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

from problems.clock import Clock
from problems.network import Instance
from problems.shape import Shape
from solvers.common.answer import Answer
from solvers.common.search import Search
from solvers.needs import Need


@dataclass(frozen=True)
class Solver:
    name: str
    run: Callable[[Search], None]
    _: KW_ONLY
    needs: tuple[Need, ...] = ()
    exact: bool = True
    """Whether it finds the optimum, unless it meets a limit."""
    has_heuristic: bool = False
    """Whether it finds good solutions early by itself. Any other gets help under a limit."""
    makes_tables: bool = False
    """Whether its time grows with the numbers, so that `milp` may turn out to be quicker."""

    def unmet(self, instance: Instance, shape: Shape) -> list[str]:
        """The needs that this instance does not meet, in words."""
        return [need.words for need in self.needs if not need.met_by(instance, shape)]


def plain_algorithm(algorithm: Callable[[Instance, Clock], Answer]) -> Callable[[Search], None]:
    """A `run` for an algorithm that returns its optimum and no more, as the paper's do."""

    def run(search: Search) -> None:
        answer = algorithm(search.instance, search)
        optimum = answer.bound // search.unit
        search.offer(optimum, lambda: answer.solution)
        search.offer_bound(optimum)

    return run
