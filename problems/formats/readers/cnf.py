"""A formula in DIMACS CNF: "p cnf VARIABLES CLAUSES", then clauses that each end in 0."""

import re
from typing import NamedTuple, TypeAlias

from problems import limits
from problems.classic.formulas import Formula
from problems.errors import InputError, located, note, quoted
from problems.formats.disk import Source

_Line: TypeAlias = tuple[int, list[str]]
"""A line's number in the file, and its words."""


class _Clause(NamedTuple):
    literals: tuple[int, ...]
    first_line: int
    last_line: int


def cnf_formula(source: Source) -> Formula:
    lines = _lines(source.text)
    if not lines:
        raise InputError(f"{source.name}: the line 'p cnf VARIABLES CLAUSES' is missing")
    (header_line, header), *body = lines
    header_place = f"{source.name}, line {header_line}"
    with located(header_place):
        variables, stated = _counts(header)

    clauses = _clauses(source.name, body, variables)
    with located(header_place):
        if len(clauses) != stated:
            cause = _why_miscounted(clauses, variables, stated)
            raise InputError(
                f"the header says {stated} clauses, but {len(clauses)} follow; {cause}"
            )
        return Formula(variables, [clause.literals for clause in clauses])


def _lines(text: str) -> list[_Line]:
    """The lines that are neither blank nor comments."""
    text = text.replace("\u2212", "-")  # A typeset minus sign.
    text = re.split(r"(?m)^\s*%", text)[0]  # SATLIB's files end with a line "%", and a stray 0.
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if words and not words[0].startswith(("c", "C", "#")):
            lines.append((number, words))
    return lines


def _counts(header: list[str]) -> tuple[int, int]:
    """The numbers of variables and of clauses."""
    text = " ".join(header)
    found = re.fullmatch(r"p cnf ([0-9]{1,9}) ([0-9]{1,9})", text.lower())
    if not found:
        raise InputError(f"expected 'p cnf VARIABLES CLAUSES', found {quoted(text)}")
    variables = int(found[1])
    clauses = int(found[2])
    limits.at_most(variables + clauses, limits.FORMULA, "variables and clauses together")
    return variables, clauses


def _clauses(name: str, lines: list[_Line], variables: int) -> list[_Clause]:
    """A clause may run over several lines, and a line may hold several clauses."""
    clauses = []
    unfinished: tuple[int, ...] = ()
    first_line = 0
    for number, words in lines:
        place = f"{name}, line {number}"
        for word in words:
            if not re.fullmatch(r"[+-]?[0-9]{1,9}", word):
                raise InputError(f"{place}: {quoted(word)} is not a literal, such as 2 or -2")
            literal = int(word)
            if not unfinished:
                first_line = number
            if literal == 0:
                clauses.append(_Clause(unfinished, first_line, last_line=number))
                unfinished = ()
                continue
            try:
                unfinished = Formula.checked_clause([*unfinished, literal], variables)
            except InputError as error:
                if abs(literal) > variables:
                    cause = "the header may count too few"
                else:
                    cause = f"line {first_line} may lack a closing 0"
                raise InputError(f"{place}: {error}; {cause}") from None
    if unfinished:
        note(f"{name}: the last clause does not end in 0, and is taken as it stands")
        clauses.append(_Clause(unfinished, first_line, last_line=lines[-1][0]))
    return clauses


def _why_miscounted(clauses: list[_Clause], variables: int, stated: int) -> str:
    """The likeliest reason why the header's count of clauses is wrong."""
    if len(clauses) > stated:
        for clause in clauses:
            if not clause.literals:
                return f"the lone 0 on line {clause.first_line} counts as an empty clause"
        cause = f"the first one too many is on line {clauses[stated].first_line}"
    else:
        for clause in clauses:
            if clause.first_line < clause.last_line:
                return f"line {clause.first_line} may lack a closing 0"
        cause = "the file may be cut off"
        if clauses:
            cause += f" after line {clauses[-1].last_line}"
    if len(clauses) == variables:
        cause += ", or the header's two counts are swapped"
    return cause
