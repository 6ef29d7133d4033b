"""Every claim. pytest, `upmclp verify` and `upmclp report` all run from this list."""

from collections.abc import Iterable
from difflib import get_close_matches

from problems.errors import InputError, quoted
from verify.claims import (
    assumptions,
    broken_gadgets,
    broken_ours,
    broken_solvers,
    errata,
    ours,
    paper,
    steps,
    textbook,
    tools,
)
from verify.engine.claim import Claim

SECTIONS = {
    "paper": paper.CLAIMS,
    "ours": ours.CLAIMS,
    "textbook": textbook.CLAIMS,
    "errata": errata.CLAIMS,
    "assumptions": assumptions.CLAIMS,
    "steps": steps.CLAIMS,
    "tools": tools.CLAIMS,
    "broken": broken_gadgets.CLAIMS + broken_solvers.CLAIMS + broken_ours.CLAIMS,
    "slack": broken_gadgets.SLACK,
}
CLAIMS = {claim.id: claim for section in SECTIONS.values() for claim in section}


def select(names: Iterable[str] = ()) -> list[Claim]:
    """The claims with these ids, or in these sections; all of them if there are no names."""
    chosen: dict[str, Claim] = {}
    for name in names:
        if name not in CLAIMS and name not in SECTIONS:
            close = get_close_matches(name, [*CLAIMS, *SECTIONS]) or ["thm1", "example1", *SECTIONS]
            raise InputError(f"there is no claim {quoted(name)}; try {', '.join(close)}")
        chosen |= {claim.id: claim for claim in SECTIONS.get(name) or [CLAIMS[name]]}
    return list((chosen or CLAIMS).values())
