"""Whose code is running: ours, a library's or the user's.

Ours is known by the folder that its file lies in, so a module can be renamed or moved within its
package. The standard library is known by its names, which do not change.
"""

import os
import sys
import sysconfig
import traceback
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

import problems
import reductions
import solvers
import verify
from verify import engine


def folder_of(package: ModuleType) -> str:
    """Every file of the package has a path that starts with this."""
    return os.path.join(package.__path__[0], "")


_TRUSTED_FOLDERS = (folder_of(problems), folder_of(verify))
_TRUSTED_MODULES = {
    *("_collections_abc", "_frozen_importlib", "abc", "collections", "contextlib", "copy"),
    *("dataclasses", "enum", "fractions", "functools", "heapq", "logging", "reprlib", "typing"),
}
"""Both treat a symbol as they do a number, or else do something to it that it refuses."""
_ENGINE = folder_of(engine)
_REDUCTIONS = folder_of(reductions)
# The package `upmclp` lies above this one, and so is found beside the others, not imported.
_PUBLIC_API = os.path.join(os.path.dirname(verify.__path__[0]), "upmclp", "")
_NOT_UNDER_TEST = (*_TRUSTED_FOLDERS, folder_of(solvers), _PUBLIC_API)
_INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def module_file(frame: FrameType) -> str:
    """The file of the frame's module. Generated code, as a dataclass's is, has none of its own."""
    return str(frame.f_globals.get("__file__"))


def is_watched(frame: FrameType) -> bool:
    """Whether a symbolic run must watch this code, because it may see through a symbol."""
    package, _, _ = str(frame.f_globals.get("__name__")).partition(".")
    if package in _TRUSTED_MODULES or module_file(frame).startswith(_TRUSTED_FOLDERS):
        return False
    return not frame.f_code.co_qualname.startswith("__create_fn__")  # A dataclass's methods.


def is_under_test(module_globals: Mapping[str, Any]) -> bool:
    """Whether the module is a user's, or one of our reductions, however those were installed."""
    return _is_under_test(str(module_globals.get("__name__")), str(module_globals.get("__file__")))


@cache
def _is_under_test(name: str, file: str) -> bool:
    if file.startswith(_REDUCTIONS):
        return True
    package, _, _ = name.partition(".")
    if package in sys.stdlib_module_names:
        return False
    return not file.startswith((*_INSTALLED, *_NOT_UNDER_TEST))


def place(frame: FrameType | None) -> str:
    """Such as "mine.py, line 7: ", for the innermost line of the user's; or nothing."""
    return _innermost(traceback.walk_stack(frame)) if frame else ""


def raised_at(error: BaseException) -> str:
    """The same, for where an error was raised."""
    return _innermost(reversed(list(traceback.walk_tb(error.__traceback__))))


def _innermost(frames: Iterable[tuple[FrameType, int]]) -> str:
    for frame, line in frames:
        if module_file(frame).startswith(_ENGINE):
            break  # What lies further out called us, and is not under test.
        file = frame.f_code.co_filename
        if is_watched(frame) and not file.startswith((*_INSTALLED, *_NOT_UNDER_TEST, "<frozen")):
            return f"{Path(file).name}, line {line}: "
    return ""
