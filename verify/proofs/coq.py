"""Run Coq. Each file is compiled once in a run, in that run's folder, by whoever first needs it."""

import hashlib
import json
import os
import re
import shutil
import subprocess
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from filelock import FileLock

from verify import Undecided
from verify.engine import once, run_folder

NOT_INSTALLED = (
    "Coq was not found, so its proofs were not checked; to install it, run `apt install coq` or "
    "`brew install coq`, or use the Coq Platform on Windows"
)
SOURCES = Path(__file__).parent
_MOST_SECONDS = 900
_QUICK_START = {
    "OCAMLRUNPARAM": "s=256k,h=32M,a=0,o=1000",
    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1",
}
"""Setting up memory takes Coq longer than checking a short file. One large heap is the quickest."""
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
    _compile(_sources(), *statements.values())


def run(script: str, subject: str) -> str:
    """What Coq prints for a script that may use any of the project's files."""
    return _compile(_sources() | {"Script": script}, "Script", subject=subject)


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


def _compile(sources: dict[str, str], *files: str, subject: str = "") -> str:
    """Compile these files and those that they need, and give what the last one prints.

    Rather than wait for a file that another process is compiling, take the next that is ready.
    """
    needs: dict[str, list[str]] = {}
    folders: dict[str, str] = {}

    def visit(file: str) -> list[str]:
        if file not in needs:
            text = sources.setdefault(file, f"Require {file}.")  # Coq says that it is missing.
            named = [name for line in _REQUIRE.findall(text) for name in line.split()]
            needs[file] = sorted({x for name in named if name in sources for x in visit(name)})
            # The folder's name covers all that went into it, so a result is never out of date.
            folders[file] = f"{file}-{_digest((text, [folders[x] for x in needs[file]]))}"
        return [*needs[file], file]

    waiting = dict.fromkeys(x for file in files for x in visit(file))
    with run_folder() as scratch:
        while ready := [file for file in waiting if waiting.keys().isdisjoint(needs[file])]:
            for file in ready:
                path, below = (
                    scratch / folders[file] / f"{file}.v",
                    [folders[x] for x in needs[file]],
                )
                with suppress(TimeoutError):
                    accepted, printed = once(
                        folders[file], partial(_coqc, path, sources[file], below), file == ready[-1]
                    )
                    if not accepted:
                        what = subject if file == "Script" else path.name
                        raise Undecided(f"Coq {version()} rejects {what}: {printed}")
                    del waiting[file]
                    break
    return printed


def _coqc(file: Path, text: str, libraries: list[str]) -> tuple[bool, str]:
    """Whether the file was accepted; and its output, or else the error in one line."""
    file.parent.mkdir(exist_ok=True)
    file.write_text(text, "utf-8")
    paths = [word for f in (*libraries, file.parent.name) for word in ("-Q", f"../{f}", "UpMCLP")]
    try:
        ran = subprocess.run(
            [_program() or "coqc", "-q", "-noglob", *paths, file.name],
            cwd=file.parent,
            env={**_QUICK_START, **os.environ},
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
