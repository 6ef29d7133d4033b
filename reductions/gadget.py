"""A gadget built for one knapsack, with decimals scaled to the integers that the paper assumes."""

from dataclasses import dataclass

from problems.checker import check
from problems.errors import InputError, require, require_among
from problems.knapsack import Knapsack, Packing, packing_fault
from problems.network import HoldsSolution, Instance, Solution, as_solution
from problems.numbers import Number, ratio
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR
from reductions.knapsack_triangles import TRIANGLES
from reductions.reduction import Reduction

GADGETS = {"star": STAR, "path": PATH, "triangles": TRIANGLES}


@dataclass(frozen=True)
class Gadget:
    """`instance` counts in scaled units: lengths in 1/weight_scale, weights in 1/value_scale."""

    instance: Instance
    weight_scale: int
    value_scale: int
    _scaled: Knapsack
    _reduction: Reduction

    @property
    def offset(self) -> Number:
        """W or pW, in the knapsack's own units of value."""
        if self._reduction.offset is None:
            raise InputError("the triangles mirror one target, not the optimum, and have no offset")
        return ratio(self._reduction.offset(self._scaled), self.value_scale)

    def forward(self, packing: Packing) -> Solution:
        """The solution that mirrors a packing. Items are counted from 0."""
        fault = packing_fault(self._scaled.with_target(None), packing)
        if fault:
            raise InputError(f"the packing is not valid: {fault}")
        solution: Solution = self._reduction.forward(self._scaled, packing)
        return solution

    def backward(self, solution: Solution | HoldsSolution) -> list[int]:
        """A packing that fits, and is worth at least the covered weight less the offset.

        For the triangles the solution must meet the threshold, and the packing meets the target.
        """
        found = check(self.instance, solution)
        if found.violations:
            raise InputError(f"the solution is not valid: {found.violations[0]}")
        if self._reduction.offset is None and not found.meets_threshold:
            raise InputError("the solution misses the threshold, so no packing mirrors it")
        solution = as_solution(solution).without_merged_keys(self.instance)
        return list(self._reduction.backward(self._scaled, solution))


def reduce(gadget: str, knapsack: Knapsack) -> Gadget:
    """Build the "star" of Theorem 3, the "path" of Theorem 5, or the "triangles".

    >>> star = reduce("star", Knapsack([(0.5, 3), (2, 4)], capacity=2))
    >>> star.weight_scale, star.instance.budget, star.offset
    (2, 4, 8)
    """
    require_among(gadget, GADGETS, "gadget")
    require(knapsack, Knapsack, "knapsack")
    scaled, by_weight, by_value = knapsack.scaled_to_integers()
    reduction = GADGETS[gadget]
    return Gadget(
        instance=reduction.build(scaled),
        weight_scale=by_weight,
        value_scale=by_value,
        _scaled=scaled,
        _reduction=reduction,
    )
