"""A user's time limit and gap, as the solvers take them."""

import sys
from numbers import Real
from typing import Any

from problems.errors import InputError, option, quoted
from problems.numbers import Number, non_negative, ratio


def seconds(time_limit: Any) -> float | None:
    """A time limit as the solvers take it. None means that there is none."""
    if time_limit is None:
        return None
    is_number = isinstance(time_limit, Real) and not isinstance(time_limit, bool)
    if not (is_number and time_limit > 0):
        name = option("time_limit").rstrip("=")
        raise InputError(f"{name} {quoted(time_limit)} is not a positive number of seconds")
    return float(time_limit) if time_limit < sys.float_info.max else None


def gap_share(gap: object) -> Number:
    """A gap such as 0.01 or "1%", as an exact share."""
    if gap is None or gap is False or (isinstance(gap, str) and not gap):
        return 0
    name = option("gap").rstrip("=")
    if isinstance(gap, str) and gap.endswith("%"):
        share = ratio(non_negative(gap[:-1], name), 100)
    else:
        share = non_negative(gap, name)
    if share >= 1:
        raise InputError(f"{name} {quoted(gap)} is not below 1; write 1% as 0.01")
    return share
