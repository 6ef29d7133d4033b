"""A gadget built for one knapsack, with decimals scaled to the integers that the paper assumes."""

from dataclasses import dataclass

from problems.checker import check
from problems.errors import InputError, quoted
from problems.knapsack import Knapsack, Packing, packing_fault
from problems.network import Instance, Solution
from problems.numbers import Number, ratio
from reductions.interface import Reduction
from reductions.knapsack_path import PATH
from reductions.knapsack_star import STAR

GADGETS = {"star": STAR, "path": PATH}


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
        assert self._reduction.offset is not None
        return ratio(self._reduction.offset(self._scaled), self.value_scale)

    def forward(self, packing: Packing) -> Solution:
        """The solution that mirrors a packing. Items are counted from 0."""
        if fault := packing_fault(self._scaled.with_target(None), packing):
            raise InputError(f"the packing is not valid: {fault}")
        solution: Solution = self._reduction.forward(self._scaled, packing)
        return solution

    def backward(self, solution: Solution) -> list[int]:
        """A packing that fits, and is worth at least the covered weight less the offset."""
        if violations := check(self.instance, solution).violations:
            raise InputError(f"the solution is not valid: {violations[0]}")
        return list(self._reduction.backward(self._scaled, solution))


def reduce(gadget: str, knapsack: Knapsack) -> Gadget:
    """Build the "star" of Theorem 3 or the "path" of Theorem 5.

    >>> star = reduce("star", Knapsack([(0.5, 3), (2, 4)], capacity=2))
    >>> star.weight_scale, star.instance.budget, star.offset
    (2, 4, 8)
    """
    if gadget not in GADGETS:
        raise InputError(f"gadget {quoted(gadget)} is neither star nor path")
    scaled, by_weight, by_value = knapsack.scaled_to_integers()
    return Gadget(GADGETS[gadget].build(scaled), by_weight, by_value, scaled, GADGETS[gadget])
