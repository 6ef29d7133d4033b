"""The list in expected.txt, and a comparison of `upmclp verify --json` with it.

As a program it takes a file of that JSON, and ends with an error if any claim differs.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple


class Summary(NamedTuple):
    verdict: str
    methods: frozenset[str]


def _read():
    lines = Path(__file__).with_suffix(".txt").read_text("utf-8").splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    return {name: Summary(verdict, frozenset(methods)) for name, verdict, *methods in rows}


EXPECTED = _read()


def summary_of(claim):
    """Of one claim's JSON."""
    return Summary(claim["verdict"], frozenset(e["method"] for e in claim["evidence"]))


def differences(run):
    found = {claim["id"]: summary_of(claim) for claim in run["claims"]}
    return [
        f"{name}: expected {EXPECTED.get(name)}, found {found.get(name)}"
        for name in EXPECTED | found
        if EXPECTED.get(name) != found.get(name)
    ]


if __name__ == "__main__":
    sys.exit("\n".join(differences(json.loads(Path(sys.argv[1]).read_text("utf-8")))) or 0)
