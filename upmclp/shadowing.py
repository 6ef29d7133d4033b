"""Our packages have plain names, which a reader's own file can hide. If one does, say which."""

import sys
from importlib.util import find_spec
from pathlib import Path

for _name in ("problems", "reductions", "solvers", "verify"):
    if _name in sys.modules:
        _origin = getattr(sys.modules[_name], "__file__", None)
    else:
        _origin = getattr(find_spec(_name), "origin", None)
    if _origin and Path(_origin).resolve().parent != Path(__file__).resolve().parents[1] / _name:
        _theirs = Path(_origin).parent if Path(_origin).stem == "__init__" else _origin
        _message = f"{_theirs} is in the way of upmclp's own package '{_name}'; rename it"
        if sys.argv[:1] == ["-m"] and "upmclp" in sys.orig_argv:
            print(f"error: {_message}", file=sys.stderr)
            sys.exit(2)
        raise ImportError(_message, name=_name)
