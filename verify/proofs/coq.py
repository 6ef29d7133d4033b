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

from solvers.common.processes import end_with
from verify import Undecided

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


def _program() -> str | None:
    return shutil.which("coqc", path=os.environ.get("COQBIN") or None)


def installed() -> bool:
    return _program() is not None


def version() -> str:
    with suppress(OSError, subprocess.SubprocessError):
        said = subprocess.check_output([_program() or "coqc", "--version"], text=True, timeout=60)
        if found := re.search(r"version (\S+)", said):
            return found[1]
    return "(version unknown)"


def require_proved(statements: dict[str, str]) -> None:
    """Each statement, such as `Statements.theorem_3`, must be proved in the file named beside it.

    Raises Undecided if Coq rejects a proof, or if one rests on anything but `AXIOMS`.
    """
    proofs = "I"
    for name, file in statements.items():
        proofs = f"(conj ({file}.{name.partition('.')[2]} : {name}) {proofs})"
    files = [*(name.partition(".")[0] for name in statements), *statements.values()]
    audit = f"Definition audited := {proofs}.\nPrint Assumptions audited.\n"
    printed = run(files, audit, f"the proofs of {', '.join(statements)}")
    # Each assumption starts a line; what continues it is indented.
    heading, *assumed = re.findall(r"^\S+", printed, re.M) or [""]
    others = [name for name in assumed if name not in AXIOMS]
    if heading != "Axioms:" or others:
        raise Undecided(
            f"Coq {version()} finds that the proof assumes {', '.join(others) or repr(printed)}, "
            "which is admitted, or is not one of the standard axioms"
        )


def run(files: list[str], script: str, subject: str) -> str:
    """What Coq prints for a script that follows these files. Raises Undecided if it objects."""
    modules = _modules(files)
    accepted, printed = _coqc("".join([*modules.values(), script]))
    if accepted:
        return printed
    if place := re.match(r'File "[^"]*", line (\d+)', printed):
        line = int(place[1])
        for file, text in modules.items():
            if 0 < line <= text.count("\n"):
                subject = f"{file}.v"
                printed = f'File "{subject}", line {line}{printed[place.end() :]}'
            line -= text.count("\n")
    raise Undecided(f"Coq {version()} rejects {subject}: {printed}")


def _modules(files: list[str]) -> dict[str, str]:
    """Each file and all that it requires, in order. Every line keeps its number."""
    paths, modules = {path.stem: path for path in SOURCES.rglob("*.v")}, {}

    def add(file: str) -> None:
        if file in paths:  # If it is missing, Coq will say so.
            text = paths.pop(file).read_text("utf-8")
            head = ""  # Coq's own library is loaded outside the module, and imported inside.
            for library, _, names in _REQUIRE.findall(text):
                for name in names.split():
                    head += f"From Coq Require {name}. " * (library == "Coq")
                    add(name)
            body = _REQUIRE.sub(r"\2 \3.", text)
            modules[file] = f"{head}Module {file}. {body}\nEnd {file}.\n"

    for file in files:
        add(file)
    return modules


def _coqc(text: str) -> tuple[bool, str]:
    """Whether the text was accepted; and its output, or else the error in one line."""
    with tempfile.TemporaryDirectory(prefix="upmclp-", ignore_cleanup_errors=True) as folder:
        Path(folder, "UpMCLP.v").write_text(text, "utf-8")
        try:
            ran = subprocess.run(
                [_program() or "coqc", "-q", "-noglob", "UpMCLP.v"],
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
    message = message if len(message) <= 500 else f"{message[:150]} ... {message[-345:]}"
    return False, message or f"it ended with code {ran.returncode}"
