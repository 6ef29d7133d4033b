"""Limits on input. docs/solving/formats.md states them for users."""

from problems.errors import InputError

FILE_BYTES = 128 * 2**20
NODES = 500_000
EDGES = 1_000_000
ITEMS = NODES // 2  # The path gadget has two nodes for each item.
FORMULA = 1_000  # Its SUBSET SUM has a digit for each variable and each clause.
LINES = 4 * EDGES  # Of a table, blank ones included.
COLUMNS = 1_000
JSON_VALUES = 20_000_000
NESTING = 64
DIGITS = 1_000
EXPONENT = 400


class TooLarge(InputError):
    """The input may be well formed, but it is beyond a limit."""


def at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLarge(f"{count:,} {what}; the limit is {limit:,}")


def require_nodes(count: int) -> None:
    """For a gadget that can be far larger than its source, before it is built."""
    if count > NODES:
        raise TooLarge(f"the gadget would have more than {NODES:,} nodes, which is the limit")
