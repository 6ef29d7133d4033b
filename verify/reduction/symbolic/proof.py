"""Prove a KNAPSACK → Up-MCLP reduction for all values, for one number of items at a time.

The reduction's own `build`, `forward` and `backward` are run on Symbols. Each counterexample of
Z3's is replayed on plain numbers, so only the checker and the solvers can call a claim refuted.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from copy import deepcopy
from functools import partial
from itertools import compress, product
from numbers import Integral
from operator import itemgetter
from typing import Any, NamedTuple, NoReturn

from problems.clock import UNLIMITED, Clock, Stopped
from problems.errors import Undecided
from problems.knapsack import Knapsack
from problems.network import EdgeId, Instance, Node, Solution
from verify.engine.check import Check, Method
from verify.engine.failure import Failure, Skipped
from verify.engine.tally import Reached, Tally
from verify.paper_problems.knapsack import KNAPSACK
from verify.paper_problems.solutions import turned, written_backwards
from verify.paper_problems.up_mclp import numbers_in
from verify.reduction.examiner import Examiner
from verify.reduction.symbolic.explorer import Explorer, Refused, Run, TooManyBranches, merger
from verify.reduction.symbolic.fidelity import Watch
from verify.reduction.symbolic.symbol import Symbol
from verify.smt.encoding import Routes, encode, simple_routes, unknown_solution
from verify.smt.session import Session
from verify.smt.terms import all_of, any_of, choice, term, total, truth

SATISFIABLE = "premises satisfiable"
_BOTH_FORMS = (1, 2)
"""With so many items, each witness is also written backwards. With more, that would take long."""
_BRANCHES: dict[object, list[bool]] = {}
"""Every proof names its unknowns alike, and assumes only that they are positive. So which ways a
branch can go is the same for all sizes and all reductions."""


def proof(
    examiner: Examiner, most_items: int, *, split: bool = True, seconds: float | None = None
) -> Check:
    """A case is one direction of the theorem, for one n and one branch of `build`.

    With `split`, each n is a shard, the largest first. Otherwise they come in order, for as long
    as the `seconds` last.
    """

    def run(_: int, shard: int) -> Tally:
        tally = Tally(rank=most_items - shard)
        clock = UNLIMITED.within(seconds)
        try:
            for items in [most_items - shard] if split else range(1, most_items + 1):
                finished = deepcopy(tally)
                _Proof(examiner, items, tally, clock).run()
        except Failure as failure:
            tally.ended_by(failure)
        except Stopped:
            return _cut_short(finished, items, f"after {seconds:g} s")
        except (Undecided, Skipped) as reason:
            tally.undecided = str(reason)
        except Refused as reason:
            if isinstance(reason, TooManyBranches) and items > 1 and not split:
                return _cut_short(finished, items, "by too many branches")
            tally.skipped = f"it cannot be run symbolically for n = {items}: {reason}"
        return tally

    scope, size = _extent(most_items)
    shards = most_items if split else 1
    return Check(Method.SMT, scope, run, shards=shards, needs={SATISFIABLE: 0.05}, size=size)


def _cut_short(tally: Tally, items: int, why: str) -> Tally:
    """The tally of the sizes below `items` stands."""
    cut = f"the proof was cut short {why}, during n = {items}"
    tally.remark = f"{tally.remark}; {cut}" if tally.remark else cut
    tally.omission = tally.omission or "Z3 was cut short"
    tally.reached = _extent(items - 1)
    if items == 1:
        tally.undecided = cut
    return tally


def _extent(items: int) -> Reached:
    scope = (
        "both directions, for all positive integers g, b, K and U, all placements and all real "
        f"upgrades, for each n up to {items}"
    )
    return Reached(scope, size=f"n ≤ {items}")


class _UnknownSolution(Solution):
    """Any solution of an instance. Its sites are chosen, by branches, when they are looked at."""

    def __init__(self, upgrades: dict[Any, Symbol], sites: Callable[[], tuple[Node, ...]]) -> None:
        vars(self).update(upgrades=upgrades, _sites=sites)

    @property
    def facilities(self) -> tuple[Node, ...]:
        sites: tuple[Node, ...] = vars(self)["_sites"]()
        return sites


class _Image(NamedTuple):
    """The result of `forward` as terms, whichever way it went."""

    well_named: str
    """Whether it names only the gadget's own nodes and edges, each once."""
    sites: dict[Node, str]
    upgrades: list[str]


class _Proof:
    """For one number of items. Z3 knows item i by its weight g_i, its value b_i, and whether it is
    packed, m_i."""

    def __init__(self, examiner: Examiner, items: int, tally: Tally, clock: Clock) -> None:
        self.examiner = examiner
        self.reduction = reduction = examiner.reduction
        self.tally = tally
        self.items = items
        self.session = Session(clock)
        self.explorer = Explorer(self.session, _BRANCHES)

        self.weights = [f"g{i}" for i in range(items)]
        self.values = [f"b{i}" for i in range(items)]
        self.packed = [f"m{i}" for i in range(items)]
        self.numbers = [*self.weights, *self.values, "K", "U"]
        self.session.declare(self.numbers, "Int")
        self.session.declare(self.packed, "Bool")
        self.forms = (False, True) if items in _BOTH_FORMS else (False,)
        """Whether a witness is written backwards: the other order, the other ends first."""

        with self._all_positive():
            self.knapsack = self._knapsack([Symbol(n, self.explorer, True) for n in self.numbers])
        roots = [reduction.build, reduction.forward, reduction.backward, self.knapsack]
        self.watch = Watch(roots, line_by_line=items == 1)

    def _all_positive(self) -> AbstractContextManager[None]:
        return self.session.assuming(*(f"(>= {name} 1)" for name in self.numbers))

    def run(self) -> None:
        with self._all_positive():
            gadgets = self._gadgets()
            forward = [self._forward_runs([], form) for form in self.forms]
            # Gadgets that differ only in their numbers share these.
            backward: dict[object, list[list[Run]]] = {}
            images: dict[object, list[_Image]] = {}
            for instance, condition in gadgets:
                layout = _layout(instance)
                if layout not in backward:
                    backward[layout] = [self._backward_runs(instance, form) for form in self.forms]
                    images[layout] = [_image(instance, runs) for runs in forward]
                with self.session.assuming(condition):
                    self._require_faithful(instance)
                    routes = simple_routes(instance, self.session.possible)
                    for runs, image in zip(forward, images[layout], strict=True):
                        self._yes_stays_yes(instance, routes, runs, image)
                    for runs in backward[layout]:
                        self._no_stays_no(instance, routes, runs)

    def _knapsack(self, numbers: list[Any]) -> Knapsack:
        """From numbers in the order of `self.numbers`."""
        weights = numbers[: self.items]
        *values, capacity, target = numbers[self.items :]
        return Knapsack(zip(weights, values, strict=True), capacity, target)

    def _gadgets(self) -> list[tuple[Instance, str]]:
        """Each different instance that `build` returns, and when it does."""
        instances = {}
        conditions = defaultdict(list)
        runs = self.explorer.explore(lambda: self.reduction.build(self.knapsack), self.watch)
        # Errors come first, since they may refute the claim where a refusal only ends the proof.
        for run in sorted(runs, key=lambda run: not isinstance(run.result, Exception)):
            if not isinstance(run.result, Instance) or run.result.threshold is None:
                self._refute(all_of(run.conditions), because=run.result)
            key = (_layout(run.result), *map(term, numbers_in(run.result)))
            instances[key] = run.result
            conditions[key].append(all_of(run.conditions))
        return [(instances[key], any_of(conditions[key])) for key in instances]

    def _require_faithful(self, instance: Instance) -> None:
        """On one example, the symbolic gadget must be the one that plain numbers give."""
        values = self.session.example("true", [*self.numbers, *map(term, numbers_in(instance))])
        assert values is not None
        of_knapsack = values[: len(self.numbers)]
        of_gadget = values[len(self.numbers) :]
        plain = self.examiner.build(self._knapsack(of_knapsack))
        if _layout(plain) != _layout(instance) or numbers_in(plain) != of_gadget:
            raise Refused("it builds one gadget from symbols and another from numbers")

    def _forward_runs(self, bits: list[bool], backwards: bool) -> list[Run]:
        """`forward` on every subset that starts with those bits, as if the membership of each item
        were a branch."""
        if len(bits) < self.items:
            with_next = self._forward_runs([*bits, True], backwards)
            return with_next + self._forward_runs([*bits, False], backwards)
        subset = sorted((i for i, bit in enumerate(bits) if bit), reverse=backwards)
        runs = self.explorer.explore(
            lambda: self.reduction.forward(self.knapsack, list(subset)), self.watch
        )
        membership = tuple(zip(self.packed, bits, strict=True))
        return [Run(membership + run.branches, run.result) for run in runs]

    def _packs(self, packed: list[str]) -> str:
        """That the items for which those terms are true fit in K, and reach U."""

        def sum_of(numbers: list[str]) -> str:
            return total(choice(m, x, "0") for m, x in zip(packed, numbers, strict=True))

        return f"(and (<= {sum_of(self.weights)} K) (>= {sum_of(self.values)} U))"

    def _yes_stays_yes(
        self, gadget: Instance, routes: Routes, runs: list[Run], image: _Image
    ) -> None:
        packs = self._packs(self.packed)
        self._follow_errors(runs, packs)
        refusal = next((run.result for run in runs if isinstance(run.result, Refused)), None)
        solved = _solves(gadget, routes, image.sites, image.upgrades)
        self._prove(packs, all_of([image.well_named, solved]), because=refusal)

    def _backward_runs(self, instance: Instance, backwards: bool) -> list[Run]:
        sites, upgrades = unknown_solution(self.session, instance)

        def the_sites() -> tuple[Node, ...]:
            if instance.facilities > 1:
                self.explorer.refuse("it looks at several facilities, which can come in any order")
            *others, last = sites
            return (next((v for v in others if self.explorer.decide(sites[v])), last),)

        def call() -> object:
            pairs = zip(instance.edges, upgrades, strict=True)
            amounts = {edge.id: Symbol(name, self.explorer, False) for edge, name in pairs}
            written = written_backwards(amounts) if backwards else amounts
            return self.reduction.backward(self.knapsack, _UnknownSolution(written, the_sites))

        try:
            return self.explorer.explore(call, self.watch)
        except Refused as refusal:
            return [Run((), refusal)]

    def _no_stays_no(self, instance: Instance, routes: Routes, backward: list[Run]) -> None:
        solved = _solves(instance, routes, *unknown_solution(self.session, instance))
        try:
            self._follow_errors(backward, solved, gadget=instance)
            for run in backward:
                if isinstance(run.result, Refused):
                    raise run.result
        except Refused as reason:
            self.tally.remark = f"backward is not part of the proof: {reason}"
            self.tally.omission = "no Z3 proof of backward"
            subsets = product(["true", "false"], repeat=self.items)  # Some packing must do.
            conclusion = any_of(self._packs(list(subset)) for subset in subsets)
        else:
            packings = [Run(run.branches, _packed(self.items, run.result)) for run in backward]
            merged = merger(packings)
            conclusion = self._packs([merged(itemgetter(i)) for i in range(self.items)])
        self._prove(solved, conclusion, gadget=instance)

    def _follow_errors(self, runs: list[Run], premise: str, **replay: Any) -> None:
        """An error on a branch that a real witness can take is a lead."""
        for run in runs:
            if isinstance(run.result, Exception) and self.session.possible(
                premise, *run.conditions
            ):
                self._refute(all_of([premise, *run.conditions]), because=run.result, **replay)

    def _prove(self, premise: str, conclusion: str, **replay: Any) -> None:
        with self.session.assuming(premise):
            if self.session.possible(f"(not {conclusion})"):
                self._refute(f"(not {conclusion})", **replay)
            self.tally.cases += 1
            if self.session.possible():  # Or else the proof was empty.
                self.tally.tags[SATISFIABLE] += 1

    def _refute(self, fact: str, because: Any = None, gadget: Instance | None = None) -> NoReturn:
        """Replay the smallest example of the fact without symbols, which should raise Failure.

        The example holds a solution of the `gadget` if there is one, and otherwise a packing.
        """
        fact = self._with_least_numbers(fact)
        sites, unknowns = unknown_solution(self.session, gadget) if gadget else ({}, self.packed)
        values = self.session.example(fact, [*self.numbers, *sites.values(), *unknowns])
        assert values is not None
        knapsack = self._knapsack(values[: len(self.numbers)])
        witness = values[len(self.numbers) :]
        if gadget:
            amounts = zip(gadget.edges, witness[len(sites) :], strict=True)
            solution = Solution(compress(sites, witness), {edge.id: by for edge, by in amounts})
            self.examiner.question(knapsack, KNAPSACK.solve(knapsack), also=solution)
        else:
            packing = [i for i, bit in enumerate(witness) if bit]
            if not KNAPSACK.check(knapsack, packing):
                packing = KNAPSACK.solve(knapsack)
            self.examiner.question(knapsack, packing)

        # The plain run passed, so it was the symbols that made the difference.
        if isinstance(because, Refused):
            raise Refused(str(because))
        if isinstance(because, BaseException):
            raise Refused(f"only symbols raise {type(because).__name__}: {because}")
        raise Undecided("Z3's counterexample does not fail on plain numbers")

    def _with_least_numbers(self, fact: str) -> str:
        """Fix each number in turn at the least value that keeps the fact possible, by bisection."""
        for name in self.numbers:
            [some_value] = self.session.example(fact, [name]) or [1]
            low, high = 1, int(some_value)
            while low < high:
                middle = (low + high) // 2
                if self.session.possible(fact, f"(<= {name} {middle})"):
                    high = middle
                else:
                    low = middle + 1
            fact = f"(and {fact} (= {name} {low}))"
        return fact


def _image(instance: Instance, runs: list[Run]) -> _Image:
    merged = merger(runs)
    position_of = _names(instance)

    def read(part: Callable[[Solution], str], otherwise: str) -> str:
        return merged(lambda result: part(result) if isinstance(result, Solution) else otherwise)

    def well_named(solution: Solution) -> str:
        edges = {position_of[name] for name in solution.upgrades if name in position_of}
        sites = {site for site in solution.facilities if site in instance.weights}
        return truth(
            len(edges) == len(solution.upgrades) and len(sites) == len(solution.facilities)
        )

    def is_site(node: Node, solution: Solution) -> str:
        return truth(node in solution.facilities)

    def upgrade(position: int, solution: Solution) -> str:
        named = solution.upgrades.items()
        return total(term(by) for name, by in named if position_of.get(name) == position)

    return _Image(
        well_named=read(well_named, "false"),
        sites={node: read(partial(is_site, node), "false") for node in instance.weights},
        upgrades=[read(partial(upgrade, i), "0") for i in range(len(instance.edges))],
    )


def _solves(instance: Instance, routes: Routes, sites: dict[Node, str], upgrades: list[str]) -> str:
    assert instance.threshold is not None
    formula = encode(instance, routes, sites, upgrades)
    return f"(and {formula.valid} (>= {formula.weight} {term(instance.threshold)}))"


def _names(instance: Instance) -> dict[EdgeId, int]:
    """The position of the edge that each name stands for. Without parallels, it needs no key."""
    between = Counter(frozenset(edge.id[:2]) for edge in instance.edges)
    names = {edge.id: i for i, edge in enumerate(instance.edges)}
    names |= {name[:2]: i for name, i in names.items() if between[frozenset(name[:2])] == 1}
    return names | {turned(name): i for name, i in names.items()}


def _packed(items: int, result: Any) -> list[str]:
    """Whether `backward` packed each item. What is no packing holds none, and so misses U."""
    positions = list(result) if isinstance(result, Collection) else []
    well_formed = all(
        type(i) is not Symbol and isinstance(i, Integral) and 0 <= int(i) < items for i in positions
    )
    well_formed = well_formed and len(set(positions)) == len(positions)
    return [truth(well_formed and item in positions) for item in range(items)]


def _layout(instance: Instance) -> tuple[object, ...]:
    """All of an instance but its numbers."""
    sites = (instance.facilities, instance.candidates, instance.existing)
    return tuple(instance.weights), tuple(e.id for e in instance.edges), *sites
