"""What `solve_knapsack` returns."""

from dataclasses import dataclass
from typing import Literal

from problems.numbers import Number


@dataclass(frozen=True)
class KnapsackResult:
    """A checked packing, as positions counted from 0. It is optimal unless a limit was met."""

    items: tuple[int, ...]
    value: Number
    upper_bound: Number

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.value == self.upper_bound else "feasible"
