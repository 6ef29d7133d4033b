"""Run a user's file, as FILE.py:NAME names it, and take one object from it."""

import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from problems.errors import InputError, Undecided, plain, quoted, with_article
from problems.formats.disk import load
from verify.sandbox.guard import guarded, isolated

T = TypeVar("T")
_MODULE = "upmclp_users_file"
_LOAD_SECONDS = 30


def load_named(reference: str, kind: type[T], flag: str) -> T:
    """Raises InputError unless the file runs, and has an object of that kind under that name."""
    file, _, name = reference.rpartition(":")
    if not file or not name.isidentifier():
        expected = f"expected FILE.py:NAME, as in mine.py:{kind.__name__.upper()}"
        raise InputError(f"{flag} {quoted(reference)}: {expected}")
    names = vars(_run_file(file))
    found = names.get(name)
    if not isinstance(found, kind):
        others = ", ".join(key for key, value in names.items() if isinstance(value, kind))
        raise InputError(
            f"{plain(file)}: {name} is not {with_article(kind)}; the file has {others or 'none'}"
        )
    return found


def _run_file(file: str) -> ModuleType:
    text = load(file).text
    module = ModuleType(_MODULE)
    module.__file__ = file
    sys.modules[_MODULE] = module  # Dataclasses look their module up there.
    sys.path.append(str(Path(file).resolve().parent))  # The file may import its neighbours.
    try:
        exec(compile(text, file, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == file]
        line = lines[-1] if lines else getattr(error, "lineno", 1)  # A SyntaxError has no frame.
        raise InputError(plain(f"{file}, line {line}: {type(error).__name__}: {error}")) from None
    return module


def require_loadable(reference: str, loader: Callable[[str], object]) -> None:
    """Try the file in a process of its own first, in case it never ends or eats all memory."""

    def attempt() -> str | None:
        with open(os.devnull, "w") as silence, redirect_stdout(silence):
            try:
                guarded(lambda: loader(reference), "loading", _LOAD_SECONDS)()
            except InputError as error:
                return str(error)
        return None

    try:
        fault = isolated(attempt, _LOAD_SECONDS)
    except Undecided as reason:
        fault = f"{plain(reference)}: {reason}"
    if fault:
        raise InputError(fault)
