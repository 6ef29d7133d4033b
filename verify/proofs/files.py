"""Which Coq files a run needs, and how they are put together for Coq to read.

Coq takes longer to start than to check most of our files. So several go to one process as one
text, a library, in which each file is a module that follows those it requires.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from problems.errors import Undecided

Files: TypeAlias = dict[str, str]
"""The texts of Coq files, by name. Those that are `written` for a run are not kept."""

SOURCES = Path(__file__).parent
_REQUIRE = re.compile(r"From (Coq|UpMCLP) Require (Import|Export) ([\w\s]+)\.")


@dataclass(frozen=True)
class Library:
    name: str
    files: Files
    imports: tuple[str, ...] = ()
    """The libraries that hold the other files which these require."""
    script: str = ""
    """Commands that follow the files."""

    def text(self) -> str:
        head = "".join(f"From UpMCLP Require Import {name}. " for name in self.imports)
        modules = [as_module(file, text) for file, text in self.files.items()]
        return "".join([head, *modules, self.script])

    def origin(self, line: int) -> tuple[str, int]:
        """The file that a line of the text came from, and its line there. The script is ""."""
        for file, text in self.files.items():
            length = as_module(file, text).count("\n")
            if line <= length:
                return file, line
            line -= length
        return "", line


def named_in(terms: Iterable[str]) -> list[str]:
    """The files that these terms of Coq name.

    >>> named_in(["ReductionStatements.star StarPython.Timed.build"])
    ['ReductionStatements', 'StarPython']
    """
    return re.findall(r"(?<![\w.])(\w+)\.", " ".join(terms))


def needed(files: Iterable[str], written: Files | None = None) -> Files:
    """Each file after all that it requires. One that is missing is left out: Coq will say so."""
    written = written or {}
    paths = _paths()
    found: Files = {}
    seen: set[str] = set()

    def add(file: str) -> None:
        if file in seen:
            return
        seen.add(file)
        if file in written or file in paths:
            text = written[file] if file in written else paths[file].read_text("utf-8")
            for name in _required(text, "UpMCLP"):
                add(name)
            found[file] = text

    for file in files:
        add(file)
    return found


def _paths() -> dict[str, Path]:
    """A name must have one file, or a proof could stand in for a definition."""
    paths: dict[str, Path] = {}
    for path in sorted(SOURCES.rglob("*.v")):
        if paths.setdefault(path.stem, path) != path:
            raise Undecided(f"two of Coq's files are called {path.name}")
    return paths


def in_lanes(files: Files, count: int) -> tuple[Files, list[Files]]:
    """Some shared files, and up to `count` lanes that need those but not each other.

    A file goes, with all that it requires, to the lane that is then the shortest. The length of
    its text stands for the time that it takes. Whatever gets into two lanes is shared.
    """

    def length(names: set[str]) -> int:
        return sum(len(files[name]) for name in names)

    needs: dict[str, set[str]] = {}
    for file, text in files.items():  # Each comes after those that it requires.
        required = [needs[name] for name in _required(text, "UpMCLP") if name in needs]
        needs[file] = {file}.union(*required)

    lanes: list[set[str]] = [set() for _ in range(count)]
    for group in sorted(needs.values(), key=length, reverse=True):
        if not any(group <= lane for lane in lanes):
            lengths = [length(lane | group) for lane in lanes]
            lanes[lengths.index(min(lengths))] |= group

    shared = {file: files[file] for file in files if sum(file in lane for lane in lanes) > 1}
    own = [{file: files[file] for file in files if file in lane - {*shared}} for lane in lanes]
    return shared, [lane for lane in own if lane]


def as_module(file: str, text: str) -> str:
    """Coq's own library is loaded outside, and imported inside. Every line keeps its number."""
    head = "".join(f"From Coq Require {name}. " for name in _required(text, "Coq"))
    body = _REQUIRE.sub(r"\2 \3.", text)
    return f"{head}Module {file}. {body}\nEnd {file}.\n"


def _required(text: str, library: str) -> list[str]:
    lines = _REQUIRE.findall(text)
    return [name for where, _, names in lines if where == library for name in names.split()]
