"""When the knapsack DP turns from lists of states to a table. No value changes an optimum."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class KnapsackTuning:
    cells_for_a_state: float = 2_000
    """The lists get one state for so many cells of the table: a small part of the table's time."""
    states_for_an_item: int = 800
    """The calls of NumPy for one item take as long as so many states."""
    cached_row: int = 2**22
    """A longer row of the table does not fit in the processor's cache, and is slow to fill."""
    out_of_cache: int = 16
    """For such a row, the lists get so many times more states."""
    end_in_sight: int = 4
    """Lists that would end within so many times their share, at their present length, go on."""
    block: int = 2**18
    """The table is filled in blocks of so many cells, which stay in the processor's cache."""
    paired: int = 17
    """Twice so many items can be packed exactly in a moment, by pairing two lists."""


DEFAULT_KNAPSACK_TUNING = KnapsackTuning()
