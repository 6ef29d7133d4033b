"""What the walkthroughs share: plain text for an 80-column terminal, within a time limit."""

import textwrap
from collections.abc import Iterable, Sequence

from problems.clock import UNLIMITED
from problems.errors import clipped, plain
from problems.network import Instance, Solution
from problems.numbers import show
from solvers.choose import solve_with
from solvers.result import Result
from upmclp.terminal import table

WIDTH = 79
MOST_ROWS = 12
SECONDS_TO_SOLVE = 20


class Prose:
    def __init__(self, title: str) -> None:
        self._parts = [f"{title}\n{'=' * len(title)}"]
        self._sections = 0

    def section(self, title: str) -> None:
        self._sections += 1
        self._parts.append(f"{self._sections}. {title}\n{'-' * (len(title) + 3)}")

    def say(self, text: str) -> None:
        glued = plain(text).replace(" = ", "\0=\0")  # So that "K = 9" stays on one line.
        self._parts.append(textwrap.fill(glued, WIDTH, break_on_hyphens=False).replace("\0", " "))

    def terms(self, meanings: dict[str, str]) -> None:
        """Each term on a line of its own, with its meaning indented beside or below it."""
        wrapper = textwrap.TextWrapper(WIDTH, initial_indent="  ", subsequent_indent=" " * 17)
        entries = [plain(f"{term:13}  {meaning}") for term, meaning in meanings.items()]
        self._parts.append("\n".join(wrapper.fill(entry) for entry in entries))

    def table(
        self, headers: Sequence[str], rows: Sequence[Sequence[object]], most: int = MOST_ROWS
    ) -> None:
        """Long tables are cut short, and long cells are clipped until the table fits."""
        for width in range(40, 3, -1):
            cells = [[clipped(cell, width) for cell in row] for row in rows[:most]]
            lines = table(headers, cells).split("\n")
            if max(map(len, lines)) <= WIDTH - 2:
                break
        if len(rows) > most:
            lines.append(f"... and {len(rows) - most:,} more")
        self._parts.append("\n".join(f"  {line}".rstrip() for line in lines))

    def __str__(self) -> str:
        return "\n\n".join(self._parts) + "\n"


def listing(names: Iterable[object], width: int = 24) -> str:
    """
    >>> listing("abc"), listing([])
    ('a, b and c', 'nothing')
    """
    words = [clipped(name, width) for name in names]
    if len(words) > MOST_ROWS:
        words[MOST_ROWS - 2 :] = [f"{len(words) - MOST_ROWS + 2:,} more"]
    if len(words) > 1:
        return f"{', '.join(words[:-1])} and {words[-1]}"
    return "".join(words) or "nothing"


def solution_words(solution: Solution) -> str:
    what = "the facility" if len(solution.facilities) == 1 else "facilities"
    return f"put {what} on {listing(solution.facilities)}, and shorten {upgrade_words(solution)}"


def upgrade_words(solution: Solution) -> str:
    return listing(f"{edge[0]}-{edge[1]} by {show(by)}" for edge, by in solution.upgrades.items())


def solved(instance: Instance, seconds: float = SECONDS_TO_SOLVE, decide: bool = False) -> Result:
    return solve_with(instance, None, UNLIMITED.within(seconds), decide=decide)
