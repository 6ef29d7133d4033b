"""What the walkthroughs share: a document that stays short on any input, within a time limit."""

from collections.abc import Iterable, Sequence

from problems.clock import UNLIMITED
from problems.errors import clipped
from problems.network import Instance, Solution
from problems.numbers import show
from problems.views.view import Drawing
from solvers.choose import solve_with
from solvers.result import Result
from upmclp.documents.blocks import Block, Document, Heading, Terms
from upmclp.documents.table import Table

MOST_ROWS = 12
SECONDS_TO_SOLVE = 20


class Prose:
    """Builds a document, block by block. Its words may be a user's, so none of them is markup."""

    def __init__(self, title: str = "", numbered: bool = True) -> None:
        self._title = title
        self._numbered = numbered
        self._blocks: list[Block | Drawing] = []
        self._sections = 0

    def section(self, title: str) -> None:
        self._sections += 1
        self._blocks.append(Heading(f"{self._sections}. {title}" if self._numbered else title))

    def add(self, blocks: Iterable[Block | Drawing]) -> None:
        self._blocks += blocks

    def paragraphs(self, text: str) -> None:
        """A blank line ends each."""
        self.add(" ".join(paragraph.split()) for paragraph in text.split("\n\n"))

    def say(self, text: str) -> None:
        self._blocks.append(text)

    def terms(self, meanings: dict[str, str]) -> None:
        self._blocks.append(Terms(list(meanings.items())))

    def table(
        self,
        headers: Sequence[str],
        rows: Sequence[Sequence[object]],
        most: int = MOST_ROWS,
        widest_cell: int = 40,
    ) -> None:
        """Long tables are cut short, and so are long cells."""
        cells = [[clipped(cell, widest_cell) for cell in row] for row in rows[:most]]
        self._blocks.append(Table(headers, cells))
        if len(rows) > most:
            self.say(f"... and {len(rows) - most:,} more")

    def document(self) -> Document:
        return Document(self._title, self._blocks)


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
