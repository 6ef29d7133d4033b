"""Tell a reader's own code from ours and from libraries, to name the line in a message."""

import sysconfig
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import FrameType

TRUSTED = {"problems", "verify", "_collections_abc", "_frozen_importlib", "abc", "collections"}
TRUSTED |= {
    "contextlib",
    "copy",
    "dataclasses",
    "enum",
    "fractions",
    "functools",
    "heapq",
    "typing",
}
"""These treat a symbol as they do a number, or else do something to it that it refuses."""
LIBRARY = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def is_watched(frame: FrameType) -> bool:
    generated = frame.f_code.co_qualname.startswith("__create_fn__")  # A dataclass's methods.
    return not (generated or str(frame.f_globals.get("__name__")).partition(".")[0] in TRUSTED)


def place(frame: FrameType | None) -> str:
    """Such as "mine.py, line 7: ", for the innermost line of the reader's; or nothing."""
    return _innermost(traceback.walk_stack(frame)) if frame else ""


def raised_at(error: BaseException) -> str:
    return _innermost(reversed(list(traceback.walk_tb(error.__traceback__))))


def _innermost(frames: Iterable[tuple[FrameType, int]]) -> str:
    for frame, line in frames:
        file = frame.f_code.co_filename
        if frame.f_globals.get("__name__") == "verify.engine.runner":
            break  # What lies further out called us, and is not under test.
        if is_watched(frame) and not file.startswith((*LIBRARY, "<frozen")):
            return f"{Path(file).name}, line {line}: "
    return ""
