"""Find the submitted files, and take the three maps from one."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from problems.errors import InputError, note, plain
from reductions.reduction import MAPS
from verify.sandbox.loading import run_file

_MADE_BY_TOOLS = (".", "__pycache__", "__MACOSX", "__init__.py")
"""Files and folders whose names start so are nobody's work."""


def submitted_files(paths: Sequence[str], but: Sequence[str]) -> list[str]:
    """Each file that is named, and each Python file at any depth of a folder, once."""
    seen = {os.path.realpath(file) for file in but}
    files = []
    for path in paths:
        if not os.path.lexists(path):
            raise InputError(f"{plain(path)}: there is no such file or folder")
        for file in _python_files(path) if os.path.isdir(path) else [path]:
            # A link is resolved only as far as its folder: two students may link to one file.
            place = os.path.join(os.path.realpath(Path(file).parent), Path(file).name)
            if place not in seen:
                seen.add(place)
                files.append(file)
    if not files:
        raise InputError(f"{', '.join(map(plain, paths))}: there is no .py file to grade")
    return files


def _python_files(top: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{plain(error.filename)}: cannot read the folder: {error.strerror}")

    for folder, folders, names in os.walk(top, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith(_MADE_BY_TOOLS))
        for name in sorted(name for name in names if not name.startswith(_MADE_BY_TOOLS)):
            file = os.path.join(folder, name)
            if name.lower().endswith(".py"):
                yield file
            else:
                note(f"{plain(file)} is not a .py file, and was not graded")


def maps_in(file: str, shown_as: str) -> dict[str, Callable[..., Any]]:
    """Run the file. Take the maps of its REDUCTION if it has one, and else its own functions.

    Nothing else is taken, so a submission cannot choose its problems.
    """
    module = run_file(file, shown_as=shown_as)
    holder = getattr(module, "REDUCTION", None)
    if not hasattr(holder, "build"):
        holder = module
    found = {name: getattr(holder, name, None) for name in MAPS}
    return {name: function for name, function in found.items() if callable(function)}
