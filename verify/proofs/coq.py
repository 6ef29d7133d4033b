"""Run Coq. Each file is compiled once in a run, in that run's folder, by whoever first needs it."""

import hashlib
import json
import re
import shutil
import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

from filelock import FileLock

from verify.engine.claim import Undecided
from verify.engine.scratch import run_folder

SOURCES = Path(__file__).parent
_MOST_SECONDS = 900
_REQUIRE = re.compile(r"From UpMCLP Require ([\w\s]+)\.")

AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
        "Classical_Prop.classic",
    }
)
"""The three on which the standard library builds the reals, and the excluded middle."""


def installed() -> bool:
    return shutil.which("coqc") is not None


def version() -> str:
    return _version(shutil.which("coqc") or "coqc")


@cache
def _version(program: str) -> str:
    try:
        said = subprocess.run([program, "--version"], capture_output=True, text=True, timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        return "(version unknown)"
    found = re.search(r"version (\S+)", said.stdout)
    return found[1] if found else "(version unknown)"


def require_proved(statements: dict[str, str]) -> None:
    """Each statement, such as `Statements.theorem_3`, must be proved in the file named beside it.

    Raises Undecided if Coq rejects a proof, or if one rests on anything but `AXIOMS`.
    """
    # An audit is slow, so the claims that share a file try first to share one of all its theorems.
    together = {
        statement: file
        for file in sorted(set(statements.values()))
        for path in SOURCES.rglob(f"{file}.v")
        for statement in re.findall(r"^Theorem \w+ : (\w+\.\w+)\.", path.read_text("utf-8"), re.M)
    }
    with suppress(Undecided):
        return _audit(together | statements)
    return _audit(statements)


def _audit(statements: dict[str, str]) -> None:
    modules = sorted({*statements.values(), *(name.partition(".")[0] for name in statements)})
    proofs = "I"
    for name, module in statements.items():
        proofs = f"(conj ({module}.{name.partition('.')[2]} : {name}) {proofs})"
    printed = run(
        f"From UpMCLP Require {' '.join(modules)}.\n"
        f"Definition audited := {proofs}.\nPrint Assumptions audited.\n",
        f"the proofs of {', '.join(statements)}",
    )
    # Each assumption starts a line; what continues it is indented.
    heading, *assumed = re.findall(r"^\S+", printed, re.M) or [""]
    others = [name for name in assumed if name not in AXIOMS]
    if heading != "Axioms:" or others:
        raise Undecided(
            f"Coq {version()} finds that the proof assumes {', '.join(others) or repr(printed)}, "
            "which is admitted, or is not one of the standard axioms"
        )


def run(script: str, subject: str) -> str:
    """What Coq prints for a script that may use any of the project's files."""
    sources = {path.stem: path.read_text("utf-8") for path in SOURCES.rglob("*.v")}
    with run_folder() as scratch:

        @cache
        def module(name: str) -> frozenset[Path]:
            return build(name, sources[name], f"{name}.v")[1]

        def build(name: str, text: str, subject: str) -> tuple[str, frozenset[Path]]:
            """The output, and the folders that hold this file and all that it needs."""
            needed = [n for line in _REQUIRE.findall(text) for n in line.split() if n in sources]
            below = sorted({folder for other in needed for folder in module(other)})
            # The folder's name covers all that went into it, so a result is never out of date.
            digest = hashlib.sha256(repr((text, [f.name for f in below])).encode()).hexdigest()
            folder = scratch / f"{name}-{digest[:12]}"
            accepted, printed = _once(folder / f"{name}.v", text, below)
            if not accepted:
                raise Undecided(f"Coq {version()} rejects {subject}: {printed}")
            return printed, frozenset([*below, folder])

        return build("Script", script, subject)[0]


def _once(file: Path, text: str, libraries: list[Path]) -> tuple[bool, str]:
    file.parent.mkdir(exist_ok=True)
    record = file.with_suffix(".json")
    with FileLock(file.with_suffix(".lock")):
        if not record.exists():
            file.write_text(text, "utf-8")
            record.write_text(json.dumps(_coqc(file, libraries)))
        accepted, printed = json.loads(record.read_text())
    return accepted, printed


def _coqc(file: Path, libraries: list[Path]) -> tuple[bool, str]:
    """Whether the file was accepted; and its output, or else the error in one line."""
    paths = [word for f in (*libraries, file.parent) for word in ("-Q", f"../{f.name}", "UpMCLP")]
    try:
        ran = subprocess.run(
            ["coqc", "-q", "-noglob", *paths, file.name],
            cwd=file.parent,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_MOST_SECONDS,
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
