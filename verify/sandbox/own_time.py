"""The time that a process has taken, without the time that it has waited for a free processor.

A limit on this time means the same on an idle machine and on a busy one. It is the processor time,
plus the time spent asleep, since code that sleeps for ever must meet a limit too, plus the
own time of the children that it has waited for.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

TICK_SECONDS = 0.25
_BUSY_SHARE = 0.05
"""A process that works for less of a tick was either asleep, or was kept waiting."""


class OwnTime:
    """Call `tick` every TICK_SECONDS, by the clock on the wall."""

    def __init__(self) -> None:
        self._start = time.process_time()
        self._asleep = 0.0
        self._in_children = 0.0
        self._awaits_a_child = False
        self._worked_by_last_tick = self._start
        self._naps_by_last_tick = _naps()

    def now(self) -> float:
        return time.process_time() - self._start + self._asleep + self._in_children

    @contextmanager
    def awaiting_a_child(self) -> Iterator[None]:
        """That is no sleep, as the child may be kept waiting. Its own time comes by `charge`."""
        self._awaits_a_child = True
        try:
            yield
        finally:
            self._awaits_a_child = False

    def charge(self, seconds: float) -> None:
        self._in_children += seconds

    def tick(self) -> None:
        worked = time.process_time()
        naps = _naps()
        was_idle = worked - self._worked_by_last_tick < _BUSY_SHARE * TICK_SECONDS
        # A process that is kept waiting is idle too, but it never gave up the processor itself.
        if was_idle and naps > self._naps_by_last_tick and not self._awaits_a_child:
            self._asleep += TICK_SECONDS
        self._worked_by_last_tick = worked
        self._naps_by_last_tick = naps


def is_asleep(process_id: int) -> bool:
    """Only Linux tells."""
    with suppress(OSError):
        _, _, after_the_name = Path(f"/proc/{process_id}/stat").read_bytes().rpartition(b") ")
        return after_the_name.startswith(b"S")
    return False


def _naps() -> int:
    """How often this process has given up the processor of its own accord."""
    import resource  # Windows lacks it.

    return resource.getrusage(resource.RUSAGE_SELF).ru_nvcsw
