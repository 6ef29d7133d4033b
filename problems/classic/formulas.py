"""Formulas, and what SAT, 3-SAT and EXACT 3-SAT share. A witness lists the true variables."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from numbers import Integral
from random import Random
from typing import Any, TypeAlias, TypeVar

from problems.choices import assignment_fault
from problems.classic.question import Question
from problems.classic.validation import at_least
from problems.classic.z3_search import at_least_one, search
from problems.clock import Clock
from problems.errors import InputError, listed, quoted
from problems.frozen import Immutable, set_fields
from problems.generators.shrinking import parts
from problems.problem import Size
from problems.views.formulas import literal_in_words
from problems.witnesses import subsets, true_variables

Clauses: TypeAlias = list[Sequence[int]]


@dataclass(frozen=True, repr=False)
class Cnf(Question, Immutable):
    """SAT: can every clause get a true literal? The literal 2 is x2, and -2 is "not x2".

    A witness lists the true variables, or is a dict from variables to True or False.

    >>> Cnf(4, [(1, 2, 3, 4), (-1,)]).fault({1: True, 2: False})
    'it leaves clause 2, (not x1), false'
    """

    variables: int
    clauses: Sequence[Sequence[int]]

    def __post_init__(self) -> None:
        set_fields(self, variables=at_least(self.variables, 1, "variables"))
        clauses: Clauses = []
        for clause in listed(self.clauses, "clauses"):
            try:
                clauses.append(self.checked_clause(clause, self.variables))
            except InputError as error:
                raise InputError(f"clause {len(clauses) + 1}: {error}") from None
        set_fields(self, clauses=tuple(clauses))

    @staticmethod
    def checked_clause(clause: Iterable[int], variables: int) -> tuple[int, ...]:
        """A clause without its repetitions."""
        given = listed(clause, "a clause")
        for literal in given:
            is_whole = type(literal) is int or isinstance(literal, Integral)
            if not is_whole or not 1 <= abs(int(literal)) <= variables:
                raise InputError(
                    f"literal {quoted(literal)} names none of the {variables} variables"
                )
        return tuple(dict.fromkeys(map(int, given)))

    def in_words(self) -> str:
        clauses = " and ".join(f"({clause_in_words(clause)})" for clause in self.clauses)
        return f"variables: {self.variables}; clauses: {clauses or 'none'}"

    def fault(self, witness: Any) -> str | None:
        if fault := assignment_fault(witness, range(1, self.variables + 1)):
            return fault
        true = set(true_variables(witness))
        for number, clause in enumerate(self.clauses, 1):
            if not any((abs(literal) in true) == (literal > 0) for literal in clause):
                return f"it leaves clause {number}, ({clause_in_words(clause)}), false"
        return None


@dataclass(frozen=True, repr=False)
class Formula(Cnf, Immutable):
    """3-SAT: a `Cnf` in which a clause has at most three different literals.

    >>> Formula(2, [(1, 2), (-1,)]).accepts([2])
    True
    """

    @staticmethod
    def checked_clause(clause: Iterable[int], variables: int) -> tuple[int, ...]:
        different = Cnf.checked_clause(clause, variables)
        if len(different) > 3:
            raise InputError(f"it has {len(different)} different literals, and 3-SAT allows three")
        return different


CnfT = TypeVar("CnfT", bound=Cnf)


def is_true(literal: int, true: Collection[int]) -> bool:
    return (abs(literal) in true) == (literal > 0)


def clause_in_words(clause: Sequence[int]) -> str:
    return " or ".join(map(literal_in_words, clause)) or "empty, so never true"


def solve_with_z3(formula: Cnf, clock: Clock) -> Collection[int] | None:
    with search(formula.variables, clock) as values:
        values.require(map(at_least_one, formula.clauses))
        true = values.true_switches()
    return None if true is None else sorted(true)


def every_assignment(formula: Cnf) -> Iterator[list[int]]:
    return subsets(range(1, formula.variables + 1))


def size_of(formula: Cnf) -> Size:
    counts = {"variables": formula.variables, "clauses": len(formula.clauses)}
    return Size(counts, formula.variables)


def has_nothing_empty(formula: Cnf) -> bool:
    """Whether it has a clause, and each clause has a literal."""
    return bool(formula.clauses) and all(formula.clauses)


def parities(size: int) -> Iterator[tuple[Clauses, Collection[int] | None]]:
    """The clauses of a YES with its witness, and then those of a NO.

    The variables are dealt into triples, again and again, and the parity of each triple is fixed.
    Branching learns little from a parity. Every deal gives the parity of all the variables, so to
    change one triple's makes a NO. That is hardest with two deals, and a YES with three.
    """
    draw = Random(size)
    variables = range(1, size + 1)
    true = [x for x in variables if draw.random() < 0.5]
    deals = [draw.sample(variables, size) for _ in range(3)]

    def clauses_of(used: list[list[int]], spoilt: bool) -> Clauses:
        triples = [deal[i : i + 3] for deal in used for i in range(0, size, 3)]
        wanted = [sum(x in true for x in triple) for triple in triples]
        if spoilt:
            wanted[0] += 1
        clauses: Clauses = []
        for triple, parity in zip(triples, wanted, strict=True):
            # A clause forbids the one assignment that makes just its negated variables true.
            signed = product(*((x, -x) for x in triple))
            clauses += [clause for clause in signed if (sum(x < 0 for x in clause) + parity) % 2]
        return clauses

    yield clauses_of(deals, spoilt=False), true
    yield clauses_of(deals[:2], spoilt=True), None


def contradiction(variables: int, width: int, choose: Callable[[list[int]], int]) -> Clauses:
    """Clauses of that width, of which every assignment makes exactly one false.

    That is so of the empty clause alone. It stays so when a clause is split in two, by a variable
    that it lacks. `choose` picks that variable.

    >>> contradiction(2, width=2, choose=min)
    [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    """
    clauses: Clauses = [[]]
    for _ in range(width):
        split: Clauses = []
        for clause in clauses:
            x = choose([x for x in range(1, variables + 1) if x not in map(abs, clause)])
            split += [[*clause, x], [*clause, -x]]
        clauses = split
    return clauses


def contradictions(kind: type[CnfT], widths: Sequence[int]) -> Iterator[CnfT]:
    """NOs with no clause of one literal. Some gadgets fail only if each clause has a choice."""
    for seed, width in enumerate(widths):
        draw = Random(seed)
        variables = width + seed % 3
        clauses = contradiction(variables, width, draw.choice)
        yield kind(variables, draw.sample(clauses, len(clauses)))


def planted_clauses(
    draw: Random, size: int, count: int, widths: Sequence[int]
) -> tuple[Clauses, Collection[int]]:
    """Random clauses of up to those widths, and an assignment that satisfies them."""
    true = [x for x in range(1, size + 1) if draw.random() < 0.5]
    clauses: Clauses = []
    for number in range(count):
        width = draw.choice(widths)
        first, *others = (draw.randint(1, size) for _ in range(width))
        if number == 0:
            first = size  # Faults gather at the last variable.
        satisfied = first if first in true else -first
        clause = [satisfied, *(draw.choice((x, -x)) for x in others)]
        clauses.append(draw.sample(clause, len(clause)))
    return clauses, true


def with_a_literal_denied(formula: CnfT, true: Collection[int]) -> CnfT:
    """A further clause denies a true literal of the first clause."""
    literal = next(x for x in formula.clauses[0] if is_true(x, true))
    return type(formula)(formula.variables, [*formula.clauses, [-literal]])


def smaller_formulas(
    formula: CnfT, true: Collection[int]
) -> Iterator[tuple[CnfT, Collection[int]]]:
    kind = type(formula)
    variables = formula.variables
    clauses = formula.clauses

    # Fewer clauses. The fault may need their count, so the others are also just made simple.
    simplest = [1 if 1 in true else -1]
    for kept in parts(range(len(clauses))):
        yield kind(variables, [clauses[i] for i in kept]), true
        simplified = [clause if i in kept else simplest for i, clause in enumerate(clauses)]
        yield kind(variables, simplified), true

    # Fewer variables.
    for kept in parts(range(1, variables + 1)):
        renamed = {sign * x: sign * i for i, x in enumerate(kept, 1) for sign in (1, -1)}
        shortened = ([renamed[x] for x in clause if x in renamed] for clause in clauses)
        left = [clause for clause in shortened if clause]
        if left:
            yield kind(len(kept), left), [renamed[x] for x in true if x in renamed]

    # One shorter clause, or fewer true variables.
    for i, clause in enumerate(clauses):
        for shorter in parts(clause):
            yield kind(variables, [*clauses[:i], shorter, *clauses[i + 1 :]]), true
    for fewer in parts(list(true)):
        yield formula, fewer
