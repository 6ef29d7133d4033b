"""Run Coq, afresh each time, on the files that some statements need and on no others.

Coq takes longer to load its library than to check most of our files. So they go to one process as
one text, in which each file is a module that follows those it requires.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeAlias

from problems.errors import Undecided
from solvers.common.processes import end_with

Files: TypeAlias = dict[str, str]
"""The texts of Coq files, by name. Those that are `written` for a run are not kept."""

NOT_INSTALLED = (
    "Coq was not found, so its proofs were not checked; to install it, run `apt install coq` or "
    "`brew install coq`, or use the Coq Platform on Windows"
)
SOURCES = Path(__file__).parent
_MOST_SECONDS = 900
_REQUIRE = re.compile(r"From (Coq|UpMCLP) Require (Import|Export) ([\w\s]+)\.")
_HEAP = "s=4M,o=2000"  # With fewer collections than its default, Coq is about a quarter quicker.

AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
)
"""The three on which the standard library builds the reals, and the excluded middle."""


class Rejected(Undecided):
    """There is no proof. If a `file` is to blame, `accepted` is its text up to the fault."""

    def __init__(self, message: str, file: str = "", accepted: str = "") -> None:
        super().__init__(message)
        self.file = file
        self.accepted = accepted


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


def files_in(statements: dict[str, str]) -> list[str]:
    return re.findall(r"(\w+)\.", " ".join([*statements, *statements.values()]))


def require_proved(statements: dict[str, str], written: Files | None = None) -> None:
    """Each statement, such as `Statements.theorem_1`, must have the proof named beside it.

    Raises Rejected if Coq rejects a proof, or if one rests on anything but `AXIOMS`.
    """
    proofs = "I"
    for statement, proof in statements.items():
        proofs = f"(conj ({proof} : {statement}) {proofs})"
    audit = f"Definition audited := {proofs}.\nPrint Assumptions audited.\n"
    printed = run(files_in(statements), audit, f"the proofs of {', '.join(statements)}", written)
    if printed.strip() == "Closed under the global context":
        return  # It needs no axiom at all.
    # Each assumption starts a line; what continues it is indented.
    heading, *assumed = re.findall(r"^\S+", printed, re.M) or [""]
    others = [name for name in assumed if name not in AXIOMS]
    if heading != "Axioms:" or others:
        raise Rejected(
            f"Coq {version()} finds that the proof assumes {', '.join(others) or repr(printed)}, "
            "which is admitted, or is not one of the standard axioms"
        )


def run(files: list[str], script: str, subject: str, written: Files | None = None) -> str:
    """What Coq prints for a script that follows these files. Raises Rejected if it objects."""
    modules = {file: _module(file, text) for file, text in needed(files, written).items() if text}
    accepted, printed = _coqc("".join([*modules.values(), script]))
    if accepted:
        return printed
    # Coq counts lines in the whole text. Find the file that this line came from.
    place = re.match(r'File "[^"]*", line (\d+)', printed)
    if place:
        line = int(place[1])
        for file, text in modules.items():
            if 0 < line <= text.count("\n"):
                said = f'File "{file}.v", line {line}{printed[place.end() :]}'
                before = "\n".join(text.split("\n")[:line])
                raise Rejected(f"Coq {version()} rejects {file}.v: {said}", file, before)
            line -= text.count("\n")
    raise Rejected(f"Coq {version()} rejects {subject}: {printed}")


def needed(files: list[str], written: Files | None = None) -> Files:
    """Each file after all that it requires. One that is missing is empty, and Coq will say so."""
    paths = {path.stem: path for path in SOURCES.rglob("*.v")}
    found: Files = {}

    def add(file: str) -> None:
        if file not in found:
            kept = paths[file].read_text("utf-8") if file in paths else ""
            text = (written or {}).get(file, kept)
            for name in _required(text, "UpMCLP"):
                add(name)
            found[file] = text

    for file in files:
        add(file)
    return found


def _required(text: str, library: str) -> list[str]:
    lines = _REQUIRE.findall(text)
    return [name for where, _, names in lines if where == library for name in names.split()]


def _module(file: str, text: str) -> str:
    """Coq's own library is loaded outside, and imported inside. Every line keeps its number."""
    head = "".join(f"From Coq Require {name}. " for name in _required(text, "Coq"))
    body = _REQUIRE.sub(r"\2 \3.", text)
    return f"{head}Module {file}. {body}\nEnd {file}.\n"


def _coqc(text: str) -> tuple[bool, str]:
    """Whether the text was accepted; and its output, or else the error in one line."""
    with tempfile.TemporaryDirectory(prefix="upmclp-", ignore_cleanup_errors=True) as folder:
        Path(folder, "UpMCLP.v").write_text(text, "utf-8")
        try:
            ran = subprocess.run(
                [*(_command() or ["coqc"]), "-q", "-noglob", "UpMCLP.v"],
                cwd=folder,
                env={"OCAMLRUNPARAM": _HEAP, **os.environ},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=_MOST_SECONDS,
                preexec_fn=partial(end_with, os.getpid()) if sys.platform == "linux" else None,
            )
        except subprocess.TimeoutExpired:
            return False, f"it did not finish in {_MOST_SECONDS} s"
        except OSError as error:
            return False, f"it could not be started: {error.strerror}"
    if ran.returncode == 0:
        return True, ran.stdout
    message = " ".join(ran.stderr[max(0, ran.stderr.rfind('File "')) :].split())
    if len(message) > 500:
        message = f"{message[:150]} ... {message[-345:]}"
    return False, message or f"it ended with code {ran.returncode}"
