"""A second solver that takes turns with the first, so that neither holds up the other."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from solvers.common.paused import reports_of
from solvers.common.search import Search, Turns
from solvers.common.subsearch import Subsearch

_GROWTH = 1 / 8
"""A turn comes each time the first solver's work has grown by this share, so neither is ever far
ahead."""
_EQUAL_TIME = 3 / 4
"""The rival gets this much work for each unit of the first solver's, since HiGHS's take longer."""
_SLICE = 2_000
"""The rival pauses after this much work. To pause more often would cost time."""


class Rival:
    """It has a search of its own, since what it prunes in floats must not touch exact bounds."""

    def __init__(self, search: Search, name: str, method: Callable[[Search], None]) -> None:
        self.name = name
        self.settled_it = False
        self._search = search
        self._method = method
        self._own: Subsearch | None = None
        self._slices = reports_of(self._run)

    @contextmanager
    def joining_after(self, work: float) -> Iterator[None]:
        """Once the block has done that much work, the rival gets about as much time."""
        due = self._search.work + work
        turns = Turns(self._take_a_turn, due, share=_EQUAL_TIME * _GROWTH, growth=1 + _GROWTH)
        with closing(self._slices), self._search.with_turns(turns):
            yield

    def _run(self, report: Callable[[float], None]) -> None:
        """In the rival's thread."""
        unreported = 0.0

        def count(work: float) -> None:
            nonlocal unreported
            unreported += work
            if unreported >= _SLICE or own.left() < 0:
                report(unreported)
                unreported = 0

        own = self._own = Subsearch(self._search, self._search.instance)
        own.network = self._search.network
        own.target = self._search.target
        own.count_outside = count
        own.want_more_than(self._search.weight)
        own.run(self._method)

    def _take_a_turn(self) -> None:
        for (work,) in self._slices:
            self._share_findings()
            self._search.check(work)
        self._share_findings()

    def _share_findings(self) -> None:
        search = self._search
        own = self._own
        if own is None or search.settled:
            return
        search.offer(own.weight, own.best_solution, by=own.finder or self.name)
        search.offer_bound(own.bound, own.floating_point)
        own.want_more_than(search.weight)
        self.settled_it = search.settled
