"""All that reaches into the private parts of Hypothesis and of `random`.

If a release of Hypothesis renames what is patched here, the checks still run, but a seed may then
draw other cases. A test fails in that event.
"""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from pathlib import Path
from random import Random
from typing import Any
from unittest.mock import patch

from hypothesis import configuration

_PROVIDERS = "hypothesis.internal.conjecture.providers"
_CONSTANTS = "hypothesis.internal.constants_ast"


class ScriptedRandom(Random):
    """A `Random` whose choices were made in advance, one byte for each.

    To shrink the bytes is to take earlier options and smaller numbers.
    """

    def __init__(self, choices: bytes) -> None:
        self._choices = iter(choices)

    def _randbelow(self, options: int) -> int:
        """`randint`, `choice` and `sample` all come down to this."""
        choice = next(self._choices, None)
        if choice is None or options > 256:
            # Going on would quietly leave some cases out of reach.
            raise ValueError("this generator needs more or larger choices; give it to `sample`")
        return choice % options

    def random(self) -> float:
        return self._randbelow(256) / 256


def favouring(numbers: tuple[int, ...], draw: Random) -> AbstractContextManager[object]:
    """Half of the integers that Hypothesis draws are among these, where they are allowed."""
    provider: Any = getattr(sys.modules.get(_PROVIDERS), "HypothesisProvider", None)
    usual = getattr(provider, "draw_integer", None)
    if not numbers or not usual:
        return nullcontext()

    def integer(self: Any, min_value: Any = None, max_value: Any = None, **options: Any) -> Any:
        x = draw.choice(numbers)
        allowed = (min_value is None or min_value <= x) and (max_value is None or x <= max_value)
        if allowed and draw.random() < 0.5:
            return x
        return usual(self, min_value, max_value, **options)

    return patch.object(provider, "draw_integer", integer)


@contextmanager
def self_contained() -> Iterator[None]:
    """Make a run depend on its seed alone, and leave no files behind.

    Hypothesis also draws constants from whichever local modules happen to be imported, which
    differs between processes and installations. It has no public switch for that.
    """
    providers = sys.modules.get(_PROVIDERS)
    no_constants = getattr(sys.modules.get(_CONSTANTS), "Constants", None)
    cached = getattr(getattr(providers, "CONSTANTS_CACHE", None), "cache", None)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(patch.dict(vars(configuration), __hypothesis_home_directory=folder))
        if no_constants and hasattr(providers, "_get_local_constants") and isinstance(cached, dict):
            stack.enter_context(patch.object(providers, "_get_local_constants", no_constants))
            stack.enter_context(patch.dict(cached, clear=True))
        yield
