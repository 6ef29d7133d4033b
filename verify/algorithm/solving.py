"""Run a solver by its name, with no help from the heuristic and no other solver behind it."""

from collections.abc import Callable, Sequence

from problems.network import Instance, Solution
from problems.numbers import Number
from solvers.catalogue import SOLVERS
from solvers.common.answer import Answer
from solvers.common.indexed import indexed
from solvers.common.search import Search
from solvers.common.tuning import DEFAULT_TUNING, Tuning
from verify.algorithm.answers import checked, require_equal

PATHS = "the model of paths"
COMPACT = "the compact model"
"""Two names beside those of the catalogue. Each is a MILP model alone, with real upgrades, and
without the stages that lean on Theorem 7 or on the steps."""


class Unlucky(Search):
    """On a small network, a first guess is often optimal. That would hide a wrong bound or cut.

    This search takes no solution from a heuristic, and starts by believing in one just below the
    optimum.
    """

    def __init__(self, instance: Instance, best: Number, tuning: Tuning = DEFAULT_TUNING) -> None:
        super().__init__(instance, tuning=tuning)
        self.weight = max(0, best // self.unit - 1)

    def offer(self, weight: int, solution: Callable[[], Solution], by: str | None = None) -> None:
        if not by:
            super().offer(weight, solution)


def _by_paths(search: Search) -> None:
    from solvers.networks.milp.closing import close_gap
    from solvers.networks.milp.path_model import PathModel
    from solvers.networks.routes import list_reach

    network = indexed(search.instance, integer_upgrades=False)
    reach = list_reach(network, sorted(network.hosts), search)
    close_gap(PathModel(network, reach, search), search)


def _by_the_compact_model(search: Search) -> None:
    from solvers.networks.milp.closing import close_gap
    from solvers.networks.milp.compact_model import CompactModel

    network = indexed(search.instance, integer_upgrades=False)
    close_gap(CompactModel(network, sorted(network.hosts), search), search)


_MODELS = {PATHS: _by_paths, COMPACT: _by_the_compact_model}


def answer_by(solver: str, instance: Instance, tuning: Tuning = DEFAULT_TUNING) -> Answer:
    """It has not been checked yet."""
    run = _MODELS.get(solver) or SOLVERS[solver].run
    return Search(instance, tuning=tuning).run(run).answer()


def agreed_answers(
    instance: Instance, names: Sequence[str], tuning: Tuning = DEFAULT_TUNING
) -> list[Answer]:
    """Run the named solvers. All must give checked answers of one weight."""
    answers = {name: answer_by(name, instance, tuning) for name in names}
    weights = {name: checked(name, instance, answer) for name, answer in answers.items()}
    require_equal(instance, **weights)
    return list(answers.values())
