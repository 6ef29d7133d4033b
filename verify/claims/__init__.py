"""Every claim. pytest, `upmclp verify` and `upmclp report` all run from this list.

A file here holds one result. Each claim and each row of the complexity map that stands at its top
level is picked up, alone or in a list; so are its `SLIPS` of the pen.
"""

from collections.abc import Iterable
from difflib import get_close_matches
from importlib import import_module
from typing import TypeVar

from problems.errors import InputError, quoted
from verify import Claim, MapRow

T = TypeVar("T")
_IN_ORDER = """
    assumptions star_greedy star_gadget path_algorithm path_solver path_gadget integrality
    tree_algorithm tree_solver piece_table uniform_trees k_sum quasi_polynomial approximation
    triangles bipartite textbook network_solver every_solver search oracles
"""
_FILES = [import_module(f"{__name__}.{name}") for name in _IN_ORDER.split()]
_SECTIONS = "paper ours textbook errata assumptions steps tools broken slack"


def _gathered(kind: type[T]) -> list[T]:
    values = (value for file in _FILES for value in vars(file).values())
    return [x for v in values for x in (v if isinstance(v, list) else [v]) if isinstance(x, kind)]


SECTIONS = {name: [c for c in _gathered(Claim) if c.section == name] for name in _SECTIONS.split()}
CLAIMS = {claim.id: claim for section in SECTIONS.values() for claim in section}
MAP = _gathered(MapRow)
SLIPS = [slip for file in _FILES for slip in getattr(file, "SLIPS", [])]


def select(names: Iterable[str] = ()) -> list[Claim]:
    """The claims with these ids, or in these sections; all of them if there are no names."""
    chosen: dict[str, Claim] = {}
    for name in names:
        if name not in CLAIMS and name not in SECTIONS:
            close = get_close_matches(name, [*CLAIMS, *SECTIONS]) or ["thm1", "example1", *SECTIONS]
            raise InputError(f"there is no claim {quoted(name)}; try {', '.join(close)}")
        chosen |= {claim.id: claim for claim in SECTIONS.get(name) or [CLAIMS[name]]}
    return list((chosen or CLAIMS).values())
