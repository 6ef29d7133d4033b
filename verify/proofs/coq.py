"""Find Coq, and run it afresh each time, in a folder that is not kept."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from problems.errors import Undecided
from solvers.common.processes import end_with
from verify.proofs.files import Files, Library, needed

NOT_INSTALLED = (
    "Coq was not found, so its proofs were not checked; to install it, run `apt install coq` or "
    "`brew install coq`, or use the Coq Platform on Windows"
)
_MOST_SECONDS = 900
_HEAP = "s=4M,o=2000"  # With fewer collections than its default, Coq is about a quarter quicker.


class Rejected(Undecided):
    """There is no proof. If a `file` is to blame, `accepted` is its text up to the fault.

    Where the fault is in a script, and in no file, `line` is its place there.
    """

    def __init__(self, message: str, file: str = "", accepted: str = "", line: int = 0) -> None:
        super().__init__(message)
        self.file = file
        self.accepted = accepted
        self.line = line


def _command() -> list[str]:
    """Since version 9, Coq is called Rocq, and may come without `coqc`."""
    for program, *arguments in (["coqc"], ["rocq", "compile"]):
        found = shutil.which(program, path=os.environ.get("COQBIN") or None)
        if found:
            return [os.path.abspath(found), *arguments]  # It is run in another folder.
    return []


def installed() -> bool:
    return bool(_command())


def version() -> str:
    with suppress(OSError, subprocess.SubprocessError):
        command = [*(_command() or ["coqc"]), "--version"]
        said = subprocess.check_output(command, text=True, timeout=60)
        found = re.search(r"version (\S+)", said)
        if found:
            return found[1]
    return "(version unknown)"


def run(files: Iterable[str], script: str, subject: str, written: Files | None = None) -> str:
    """What Coq prints for a script that follows these files. Raises Rejected if it objects."""
    with new_folder() as folder:
        [printed] = compiled(
            [Library("Run", needed(files, written), script=script)], folder, subject
        )
    return printed


@contextmanager
def new_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="upmclp-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def compiled(libraries: list[Library], folder: Path, subject: str) -> list[str]:
    """What Coq prints for each library. They are checked at once, each by a process of its own.

    Later libraries in the same folder can import them. Raises Rejected if Coq objects to one.
    """
    with ExitStack() as running:
        try:
            processes = [running.enter_context(_started(one, folder)) for one in libraries]
            for library, process in zip(libraries, processes, strict=True):
                if process.wait(_MOST_SECONDS):
                    said = _output(folder / f"{library.name}.errors")
                    raise _rejection(
                        library, said or f"it ended with code {process.returncode}", subject
                    )
        except subprocess.TimeoutExpired:
            raise Rejected(
                f"Coq {version()} did not finish {subject} in {_MOST_SECONDS} s"
            ) from None
        except OSError as error:
            raise Rejected(f"Coq could not be started: {error.strerror}") from None
    return [_output(folder / f"{library.name}.printed") for library in libraries]


@contextmanager
def _started(library: Library, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    """It writes to files, for a full pipe would hold it up while we wait for another."""
    source = folder / f"{library.name}.v"
    source.write_text(library.text(), "utf-8")
    with (
        source.with_suffix(".printed").open("wb") as printed,
        source.with_suffix(".errors").open("wb") as errors,
        subprocess.Popen(
            [*(_command() or ["coqc"]), "-q", "-noglob", "-Q", ".", "UpMCLP", source.name],
            cwd=folder,
            env={"OCAMLRUNPARAM": _HEAP, **os.environ},
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=errors,
            preexec_fn=partial(end_with, os.getpid()) if sys.platform == "linux" else None,
        ) as process,
    ):
        try:
            yield process
        finally:
            process.kill()


def _output(path: Path) -> str:
    return path.read_text("utf-8", errors="replace")


def _rejection(library: Library, said: str, subject: str) -> Rejected:
    """Coq counts lines in the whole library. Name the file that the line came from."""
    error = said[max(0, said.rfind('File "')) :]  # Warnings may come before it.
    message = " ".join(error.split())
    if len(message) > 500:
        message = f"{message[:150]} ... {message[-345:]}"
    place = re.match(r'File "[^"]*", line (\d+)', message)
    if not place:
        return Rejected(f"Coq {version()} rejects {subject}: {message}")
    file, line = library.origin(int(place[1]))
    if not file:
        return Rejected(f"Coq {version()} rejects {subject}: {message}", line=line)
    message = f'File "{file}.v", line {line}{message[place.end() :]}'
    accepted = "\n".join(library.files[file].split("\n")[:line])
    return Rejected(f"Coq {version()} rejects {file}.v: {message}", file, accepted)
