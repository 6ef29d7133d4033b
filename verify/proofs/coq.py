"""Run Coq. Each file is compiled once in a run, in that run's folder, by whoever first needs it."""

import hashlib
import json
import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

from filelock import FileLock

from verify.engine.claim import Undecided
from verify.engine.scratch import run_folder

SOURCES = Path(__file__).parent
_MOST_SECONDS = 900
_SMALL_HEAP = "s=8M,o=1000"  # Coq's usual heap takes longer to set up than a short file to check.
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


def _program() -> str | None:
    return shutil.which("coqc", path=os.environ.get("COQBIN") or None)


def installed() -> bool:
    return _program() is not None


def version() -> str:
    return _version(_program() or "coqc")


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
    compile_proofs(statements)
    # An audit takes as long as a proof. So one that passes serves every theorem that it covered.
    with run_folder() as scratch, FileLock(scratch / "audit.lock"):
        sources = _sources()
        record = scratch / f"audit-{_digest(sorted(sources.items()))}.json"
        audited = json.loads(record.read_text()) if record.exists() else {}
        if statements.items() <= audited.items():
            return
        together = statements | {
            statement: file
            for file, text in sources.items()
            if any(scratch.glob(f"{file}-*/{file}.vo"))
            for statement in re.findall(r"^Theorem \w+ : (\w+\.\w+)\.", text, re.M)
            if statement not in audited
        }
        try:
            _audit(together)
        except Undecided:
            _audit(together := statements)
        record.write_text(json.dumps(audited | together))


def compile_proofs(statements: dict[str, str]) -> None:
    for file in statements.values():
        _build(file, None, f"{file}.v")


def _sources() -> dict[str, str]:
    return {path.stem: path.read_text("utf-8") for path in SOURCES.rglob("*.v")}


def _digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:12]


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
    return _build("Script", script, subject)


def _build(file: str, script: str | None, subject: str) -> str:
    sources = _sources()
    with run_folder() as scratch:

        @cache
        def module(name: str) -> frozenset[Path]:
            return build(name, sources[name], f"{name}.v")[1]

        def build(name: str, text: str, subject: str) -> tuple[str, frozenset[Path]]:
            """The output, and the folders that hold this file and all that it needs."""
            needed = [n for line in _REQUIRE.findall(text) for n in line.split() if n in sources]
            below = sorted({folder for other in needed for folder in module(other)})
            # The folder's name covers all that went into it, so a result is never out of date.
            folder = scratch / f"{name}-{_digest((text, [other.name for other in below]))}"
            accepted, printed = _once(folder / f"{name}.v", text, below)
            if not accepted:
                raise Undecided(f"Coq {version()} rejects {subject}: {printed}")
            return printed, frozenset([*below, folder])

        return build(file, script or sources.get(file, f"Require {file}."), subject)[0]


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
            [_program() or "coqc", "-q", "-noglob", *paths, file.name],
            cwd=file.parent,
            env={"OCAMLRUNPARAM": _SMALL_HEAP, **os.environ},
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
