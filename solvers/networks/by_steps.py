"""With uniform costs the steps hold an optimum. These are two ways to find it, and to prove it."""

import math
from functools import partial

import numpy as np

from solvers.common.search import Search
from solvers.common.subsearch import Branch
from solvers.networks.milp.closing import close_gap
from solvers.networks.milp.step_model import StepModel
from solvers.networks.pair_relaxation import PairRelaxation
from solvers.networks.step_relaxation import StepRelaxation

_GROWTH = 3
"""Each model of steps is so many times the size of the last."""
_PACE_IN_A_BRANCH = 1 / 4
"""A branch starts from its parent's multipliers, which are nearly right."""


def solve_by_models(relaxation: StepRelaxation, search: Search) -> None:
    """Give HiGHS more and more of the most promising steps, until the others cannot win."""
    distances = relaxation.distances
    scale = distances.scale
    # No step's bound exceeds its parent's, so the steps above any threshold form trees.
    step_bounds = relaxation.option_bounds()
    ranked = np.sort(step_bounds)[::-1]

    bound_outside = search.bound  # The most that can be covered with a step that is left out.
    model_size = search.tuning.first_steps
    while bound_outside > search.cutoff():
        needed_to_win = math.ceil((search.prune() + 1) * scale)
        contenders = np.count_nonzero(step_bounds >= needed_to_win)
        # A model with half of the contenders may as well have them all.
        threshold = ranked[model_size] if 2 * model_size < contenders else needed_to_win
        included = step_bounds >= threshold

        bound_outside = int(step_bounds[~included].max(initial=0)) // scale
        steps = relaxation.steps.take(np.flatnonzero(included))
        close_gap(StepModel(distances, steps, search), search, bound_outside)
        model_size = _GROWTH * int(included.sum())


def branch_on_sites(relaxation: PairRelaxation, search: Search) -> None:
    """Branch and bound: the most promising site either has a facility, or has none.

    HiGHS would branch on single steps too, and neighbouring sites offer so many steps alike that
    its bound then hardly moves. So it gets a model only once few sites or few steps are left.
    """
    while not _is_small(relaxation, search):
        site = relaxation.likeliest_site()
        with_it = Branch(search)
        with_it.offer_bound(search.bound, search.floating_point)
        with_it.finish(partial(_with_a_facility_on, site, relaxation))

        # No solution with that site beats the cutoff, so the search may overlook them all.
        search.prune(with_it.floating_point)
        relaxation.close(site)
        relaxation.tighten(pace=_PACE_IN_A_BRANCH)
        relaxation.option_bounds()
    solve_by_models(relaxation, search)


def _with_a_facility_on(site: int, parent: PairRelaxation, branch: Search) -> None:
    relaxation = PairRelaxation(parent, branch)
    relaxation.open(site)
    relaxation.tighten(pace=_PACE_IN_A_BRANCH)
    relaxation.option_bounds()
    branch_on_sites(relaxation, branch)


def _is_small(relaxation: StepRelaxation, search: Search) -> bool:
    no_choice_of_sites = len(relaxation.sites) <= search.instance.facilities
    return no_choice_of_sites or len(relaxation.steps.parent) <= search.tuning.first_steps
