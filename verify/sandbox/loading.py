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
LOAD_SECONDS = 30
_MODULE = "upmclp_users_file"


def load_named(reference: str, kind: type[T], flag: str, importable: bool = False) -> T:
    """Raises InputError unless the file runs, and has an object of that kind under that name.

    If it is `importable`, the file is run only once, and is what a later `import` of it gets.
    """
    file, _, name = reference.rpartition(":")
    if not file or not name.isidentifier():
        expected = f"expected FILE.py:NAME, as in mine.py:{kind.__name__.upper()}"
        raise InputError(f"{flag} {quoted(reference)}: {expected}")
    names = vars(_imported(file) if importable else run_file(file))
    found = names.get(name)
    if not isinstance(found, kind):
        others = ", ".join(key for key, value in names.items() if isinstance(value, kind))
        raise InputError(
            f"{plain(file)}: {name} is not {with_article(kind)}; the file has {others or 'none'}"
        )
    return found


def _imported(file: str) -> ModuleType:
    name = Path(file).stem
    known = sys.modules.get(name)
    if known is None:
        return run_file(file, name)
    is_that_file = os.path.realpath(getattr(known, "__file__", "")) == os.path.realpath(file)
    return known if is_that_file else run_file(file)  # Another module keeps its name.


def run_file(file: str, name: str = _MODULE, shown_as: str = "") -> ModuleType:
    """Raises InputError, with the line, if it cannot be run to its end."""
    shown = plain(shown_as or file)
    try:
        text = load(file).text
    except InputError as error:
        raise InputError(str(error).replace(plain(file), shown, 1)) from None
    module = ModuleType(name)
    module.__file__ = file
    sys.modules[name] = module  # Dataclasses look their module up there.
    sys.path.append(str(Path(file).resolve().parent))  # The file may import its neighbours.
    try:
        exec(compile(text, file, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == file]
        line = lines[-1] if lines else getattr(error, "lineno", 1)  # A SyntaxError has no frame.
        raise InputError(plain(f"{shown}, line {line}: {type(error).__name__}: {error}")) from None
    return module


def tried_apart(loader: Callable[[], T], what: str) -> T:
    """Load in a process of its own, in case that never ends or eats all memory.

    Gives what the loader gives, which must be plain data. Raises InputError for any trouble.
    """
    return apart(guarded(loader, "loading", LOAD_SECONDS), what, LOAD_SECONDS)


def apart(task: Callable[[], T], what: str, seconds: float) -> T:
    """The same for any task that runs a user's code. What that prints is dropped."""

    def attempt() -> T | InputError:
        with open(os.devnull, "w", errors="replace") as silence, redirect_stdout(silence):
            try:
                return task()
            except InputError as error:
                return error

    try:
        result = isolated(attempt, seconds)
    except Undecided as reason:
        raise InputError(f"{plain(what)}: {reason}") from None
    if isinstance(result, InputError):
        raise result
    return result


def require_loadable(reference: str, loader: Callable[[], object]) -> None:
    tried_apart(lambda: bool(loader()), reference)
