"""Our packages have plain names, which a user's own file can hide. If one does, say which.

The test runs when this module is imported, since that must come before any other import of ours.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

_HOME = Path(__file__).resolve().parents[1]


def _require_ours(package: str) -> None:
    if package in sys.modules:
        origin = getattr(sys.modules[package], "__file__", None)
    else:
        origin = getattr(find_spec(package), "origin", None)
    if not origin or Path(origin).resolve().parent == _HOME / package:
        return

    theirs = Path(origin).parent if Path(origin).stem == "__init__" else origin
    message = f"{theirs} is in the way of upmclp's own package '{package}'; rename it"
    run_as_command = sys.argv[:1] == ["-m"] and "upmclp" in sys.orig_argv
    if run_as_command:
        print(f"error: {message}", file=sys.stderr)
        sys.exit(2)
    raise ImportError(message, name=package)


for _package in ("problems", "reductions", "solvers", "verify"):
    _require_ours(_package)
