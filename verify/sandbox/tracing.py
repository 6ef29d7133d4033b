"""Follow code line by line, and nothing else with it."""

import gc
import io
import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def tracing(function: Callable[..., Any] | None) -> Iterator[None]:
    """Other code would pass for the traced code's own: the collector's callbacks, and whatever
    shows output on a terminal or in a notebook. So the one is paused, and the other dropped."""
    before = sys.gettrace()
    collecting = gc.isenabled()
    streams = (sys.stdout, sys.stderr)
    logged = logging.root.manager.disable
    gc.disable()
    sys.stdout = sys.stderr = io.StringIO()
    logging.disable()
    sys.settrace(function)
    try:
        yield
    finally:
        sys.settrace(before)
        logging.disable(logged)
        sys.stdout, sys.stderr = streams
        if collecting:
            gc.enable()
