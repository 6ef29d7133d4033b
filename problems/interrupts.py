"""Signals that arrive while a compiled library is at work."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_INTERRUPTS: list[int] = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, name)
]


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold back the handlers of Ctrl-C, alarms and the like until the block ends.

    What a handler raises inside Z3's Python code, as in a `__del__`, is lost or turned into
    another error.
    """
    if threading.current_thread() is not threading.main_thread():
        yield  # Handlers run only there.
        return
    usual = {number: signal.getsignal(number) for number in _INTERRUPTS}
    handlers = {number: handler for number, handler in usual.items() if callable(handler)}
    arrived: dict[int, FrameType | None] = {}
    for number in handlers:
        signal.signal(number, arrived.__setitem__)
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in arrived.items():
            handlers[number](number, frame)
