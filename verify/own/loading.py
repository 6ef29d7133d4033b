"""A reader's own reduction as a claim."""

import os
import sys
import traceback
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType

from problems.errors import InputError, plain, quoted
from problems.formats.disk import load
from reductions import Reduction
from verify.engine.claim import Claim, Undecided
from verify.own.checks import any_reduction
from verify.own.sandbox import guarded, isolated

_LOAD_SECONDS = 30


def claim_of(reduction: Reduction) -> Claim:
    source, target = reduction.ends
    return Claim(
        reduction.name,
        f"{source} reduces to {target}",
        lambda effort: any_reduction(reduction, effort),
    )


def require_loadable(reference: str) -> None:
    """Try the file in a process of its own first, in case it never ends or eats all memory."""

    def attempt() -> str | None:
        with open(os.devnull, "w") as silence, redirect_stdout(silence):
            try:
                guarded(lambda: load_claims(reference), "loading", _LOAD_SECONDS)()
            except InputError as error:
                return str(error)
        return None

    try:
        fault = isolated(attempt, _LOAD_SECONDS)
    except Undecided as reason:
        fault = f"{plain(reference)}: {reason}"
    if fault:
        raise InputError(fault)


def load_claims(reference: str) -> list[Claim]:
    """Run the file that FILE.py:NAME names, and take the Reduction in it."""
    file, _, name = reference.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(
            f"--reduction {quoted(reference)}: expected FILE.py:NAME, as in mine.py:REDUCTION"
        )
    text = load(file).text
    module = sys.modules["upmclp_reader_reduction"] = ModuleType("upmclp_reader_reduction")
    module.__file__ = file
    sys.path.append(str(Path(file).resolve().parent))
    try:
        exec(compile(text, file, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
        line = lines[-1] if lines else getattr(error, "lineno", 1)
        raise InputError(
            f"{plain(file)}, line {line}: {type(error).__name__}: {plain(error)}"
        ) from None
    reduction = getattr(module, name, None)
    if not isinstance(reduction, Reduction):
        found = [key for key, value in vars(module).items() if isinstance(value, Reduction)]
        raise InputError(
            f"{plain(file)}: {name} is not a Reduction; the file has {', '.join(found) or 'none'}"
        )
    return [claim_of(reduction)]
