"""Read a formula in the DIMACS CNF form: "p cnf VARIABLES CLAUSES", then clauses that end in 0."""

import re

from problems import limits
from problems.errors import InputError, located, note, quoted
from problems.formats.source import FilePath, load
from problems.textbook import Formula, literals


def read_cnf(path: FilePath, encoding: str | None = None) -> Formula:
    source = load(path, encoding)
    header: tuple[int, int] | None = None
    clauses: list[tuple[int, ...]] = []
    clause: list[int] = []
    for number, line in enumerate(source.text.replace("\u2212", "-").split("\n"), 1):
        words = line.split()
        if words[:1] == ["%"]:  # SATLIB's files end so.
            break
        if not words or words[0][0] in "cC#":
            continue
        with located(f"{source.name}, line {number}"):
            if header is None:
                header = _header(words)
                continue
            for word in words:
                if not re.fullmatch(r"[+-]?[0-9]{1,9}", word):
                    raise InputError(f"{quoted(word)} is not a literal, such as 2 or -2")
                if int(word):
                    clause = list(literals([*clause, int(word)], header[0]))
                else:
                    clauses.append(tuple(clause))
                    clause = []
    if header is None:
        raise InputError(f"{source.name}: the line 'p cnf VARIABLES CLAUSES' is missing")
    if clause:
        note(f"{source.name}: the last clause does not end in 0, and is taken as it stands")
        clauses.append(tuple(clause))
    with located(source.name):
        if len(clauses) != header[1]:
            raise InputError(f"the header says {header[1]} clauses, but {len(clauses)} follow")
        return Formula(header[0], clauses)


def _header(words: list[str]) -> tuple[int, int]:
    found = re.fullmatch(r"p cnf ([0-9]{1,9}) ([0-9]{1,9})", " ".join(words).lower())
    if not found:
        raise InputError(f"expected 'p cnf VARIABLES CLAUSES', found {quoted(' '.join(words))}")
    variables, clauses = int(found[1]), int(found[2])
    limits.at_most(variables + clauses, limits.FORMULA, "variables and clauses together")
    return variables, clauses
