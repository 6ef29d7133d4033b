"""What a file format is: how to recognise it, and how to read it into records."""

from collections.abc import Callable
from dataclasses import dataclass

from problems.formats.disk import Source
from problems.formats.options import ReadOptions
from problems.formats.records import Document


@dataclass(frozen=True, kw_only=True)
class Format:
    """A format holds a network, knapsacks, or either. It has a reader for each that it holds.

    A reader leaves the numbers as text, and the columns under the file's own names.
    """

    recognises: Callable[[Source, ReadOptions], bool]
    """Whether a file looks like this format. A damaged one should, so that its reader can say
    what is wrong with it."""
    network: Callable[[Source, ReadOptions], Document | None] | None = None
    """It gives None if the file turns out to be in another format. The next one is then tried."""
    knapsacks: Callable[[Source, ReadOptions], list[Document]] | None = None
    takes_nodes: bool = False
    """Whether the nodes may come from a table of their own, in `ReadOptions.nodes`."""
