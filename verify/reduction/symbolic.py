"""Prove a KNAPSACK → Up-MCLP reduction for all values, for one number of items at a time.

The reduction's own `build`, `forward` and `backward` are run on Symbols. Each counterexample of
Z3's is replayed on plain numbers, so only the checker and the solvers can call a claim refuted.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from copy import deepcopy
from itertools import compress, product
from numbers import Integral
from operator import itemgetter
from typing import Any, NoReturn

from problems.clock import UNLIMITED, Clock, Stopped
from problems.knapsack import Knapsack
from problems.network import EdgeId, Instance, Node, Solution
from verify import Check, Failure, Skipped, Tally, Undecided
from verify.decision import KNAPSACK
from verify.decision.up_mclp import numbers_in, turned, written_backwards
from verify.reduction.examiner import Examiner
from verify.smt import Session, all_of, any_of, choice, total, truth
from verify.smt.encoding import Routes, encode, simple_routes, unknown_solution
from verify.smt.fidelity import Watch
from verify.smt.symbols import Explorer, Refused, Run, Symbol, TooManyBranches, merger, term

SATISFIABLE = "premises satisfiable"
_BOTH_FORMS = (1, 2)
_BRANCHES: dict[object, list[bool]] = {}
"""Every proof names its unknowns alike, and assumes only that they are positive. So which ways a
branch can go is the same for all sizes and all reductions."""


def proof(
    examiner: Examiner, most_items: int, split: bool = True, seconds: float | None = None
) -> Check:
    """A case is one direction of the theorem, for one n and one branch of `build`.

    With `split`, each n is a shard. Otherwise they come in order, for as long as `seconds` last.
    """

    def run(_: int, shard: int) -> Tally:
        tally, clock = Tally(rank=most_items - shard), UNLIMITED.within(seconds)
        try:
            for items in [most_items - shard] if split else range(1, most_items + 1):
                finished = deepcopy(tally)
                _Proof(examiner, items, tally, clock).run()
        except Failure as failure:
            tally.ended_by(failure)
        except Stopped:
            tally = _cut_short(finished, items, f"after {seconds:g} s")
        except (Undecided, Skipped) as reason:
            tally.undecided = str(reason)
        except Refused as reason:
            if isinstance(reason, TooManyBranches) and items > 1 and not split:
                return _cut_short(finished, items, "by too many branches")
            tally.skipped = f"it cannot be run symbolically for n = {items}: {reason}"
        return tally

    scope, size = _extent(most_items)
    return Check("smt", scope, run, most_items if split else 1, {SATISFIABLE: 0.05}, size)


def _cut_short(tally: Tally, items: int, why: str) -> Tally:
    cut = f"the proof was cut short {why}, during n = {items}"
    tally.remark = f"{tally.remark}; {cut}" if tally.remark else cut
    tally.gap = tally.gap or "Z3 was cut short"
    tally.reached, tally.undecided = _extent(items - 1), cut if items == 1 else None
    return tally


def _extent(items: int) -> tuple[str, str]:
    scope = (
        "both directions, for all positive integers g, b, K and U, all placements and all real "
        f"upgrades, for each n up to {items}"
    )
    return scope, f"n ≤ {items}"


class _Unknown(Solution):
    """Any solution of an instance. Its sites are chosen, by branches, when they are looked at."""

    def __init__(self, upgrades: dict[Any, Symbol], sites: Callable[[], tuple[Node, ...]]) -> None:
        vars(self).update(upgrades=upgrades, _sites=sites)

    @property
    def facilities(self) -> tuple[Node, ...]:
        sites: tuple[Node, ...] = vars(self)["_sites"]()
        return sites


class _Proof:
    def __init__(self, examiner: Examiner, items: int, tally: Tally, clock: Clock) -> None:
        self.examiner, self.reduction, self.tally = examiner, examiner.reduction, tally
        self.session = Session(clock)
        self.explorer = Explorer(self.session, _BRANCHES)
        self.weights, self.values, self.packed = ([f"{x}{i}" for i in range(items)] for x in "gbm")
        self.numbers = [*self.weights, *self.values, "K", "U"]
        self.session.declare(self.numbers, "Int")
        self.session.declare(self.packed, "Bool")
        # Whether each witness is also written backwards: the other order, the other ends first.
        self.forms = (False, True) if items in _BOTH_FORMS else (False,)

    def run(self) -> None:
        with self.session.assuming(*(f"(>= {name} 1)" for name in self.numbers)):
            self.knapsack = self._knapsack([Symbol(n, self.explorer, True) for n in self.numbers])
            maps = (self.reduction.build, self.reduction.forward, self.reduction.backward)
            self.watch = Watch([*maps, self.knapsack], line_by_line=len(self.packed) == 1)
            gadgets = self._gadgets()
            forward = [self._forward_runs([], form) for form in self.forms]
            backward: dict[object, list[list[Run]]] = {}
            terms = {}  # Gadgets that differ only in their numbers share these too.
            for instance, condition in gadgets:
                if (layout := _layout(instance)) not in backward:
                    backward[layout] = [self._backward_runs(instance, form) for form in self.forms]
                    terms[layout] = [self._forward_terms(instance, runs) for runs in forward]
                with self.session.assuming(condition):
                    self._require_faithful(instance)
                    routes = simple_routes(instance, self.session.possible)
                    for runs, read in zip(forward, terms[layout], strict=True):
                        self._yes_stays_yes(instance, routes, runs, read)
                    for runs in backward[layout]:
                        self._no_stays_no(instance, routes, runs)

    def _knapsack(self, numbers: list[Any]) -> Knapsack:
        count = len(self.weights)
        return Knapsack(zip(numbers[:count], numbers[count:-2], strict=True), *numbers[-2:])

    def _gadgets(self) -> list[tuple[Instance, str]]:
        """Each different instance that `build` returns, and when it does."""
        instances, conditions = {}, defaultdict(list)
        runs = self.explorer.explore(lambda: self.reduction.build(self.knapsack), self.watch)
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
        plain = self.examiner.build(self._knapsack(values[: len(self.numbers)]))
        if _layout(plain) != _layout(instance) or numbers_in(plain) != values[len(self.numbers) :]:
            raise Refused("it builds one gadget from symbols and another from numbers")

    def _forward_runs(self, bits: list[bool], backwards: bool) -> list[Run]:
        """`forward` on every subset, as if the membership of each item were a branch."""
        if len(bits) < len(self.packed):
            return [r for bit in (True, False) for r in self._forward_runs([*bits, bit], backwards)]
        subset = sorted((i for i, bit in enumerate(bits) if bit), reverse=backwards)
        runs = self.explorer.explore(
            lambda: self.reduction.forward(self.knapsack, list(subset)), self.watch
        )
        return [Run((*zip(self.packed, bits, strict=True), *r.branches), r.result) for r in runs]

    def _packs(self, packed: list[str]) -> str:
        def sum_of(numbers: list[str]) -> str:
            return total(choice(m, x, "0") for m, x in zip(packed, numbers, strict=True))

        return f"(and (<= {sum_of(self.weights)} K) (>= {sum_of(self.values)} U))"

    def _forward_terms(self, instance: Instance, runs: list[Run]) -> tuple[str, Any, list[str]]:
        """Whether `forward` names its sites and edges well; and its sites, and its upgrades."""
        merged, nodes = merger(runs), instance.weights

        def read(otherwise: str, part: Callable[..., str], *of: object) -> str:
            return merged(lambda s: part(s, *of) if isinstance(s, Solution) else otherwise)

        names = _names(instance)

        def upgrade(s: Solution, position: int) -> str:
            return total(term(by) for name, by in s.upgrades.items() if names.get(name) == position)

        def well_named(s: Solution) -> str:
            edges, sites = {names.get(name) for name in s.upgrades}, set(s.facilities)
            distinct = len(edges - {None}) == len(s.upgrades) and len(sites) == len(s.facilities)
            return truth(distinct and sites <= nodes.keys())

        sites = {v: read("false", lambda s, v: truth(v in s.facilities), v) for v in nodes}
        upgrades = [read("0", upgrade, position) for position in range(len(instance.edges))]
        return read("false", well_named), sites, upgrades

    def _yes_stays_yes(self, gadget: Instance, routes: Routes, runs: list[Run], terms: Any) -> None:
        (well_named, *solution), packs = terms, self._packs(self.packed)
        self._follow_errors(runs, packs)
        refusal = next((run.result for run in runs if isinstance(run.result, Refused)), None)
        solved = _solves(gadget, routes, *solution)
        self._prove(packs, all_of([well_named, solved]), because=refusal)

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
            return self.reduction.backward(self.knapsack, _Unknown(written, the_sites))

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
            self.tally.gap = "no Z3 proof of backward"
            subsets = product(["true", "false"], repeat=len(self.packed))
            conclusion = any_of(self._packs(list(subset)) for subset in subsets)
        else:
            count = len(self.packed)
            merged = merger([Run(run.branches, _packed(count, run.result)) for run in backward])
            conclusion = self._packs([merged(itemgetter(i)) for i in range(count)])
        self._prove(solved, conclusion, gadget=instance)

    def _follow_errors(self, runs: list[Run], premise: str, **replay: Any) -> None:
        """An error on a branch that a real witness can take is a lead."""
        for run in runs:
            facts = [premise, *run.conditions] if isinstance(run.result, Exception) else []
            if facts and self.session.possible(*facts):
                self._refute(all_of(facts), because=run.result, **replay)

    def _prove(self, premise: str, conclusion: str, **replay: Any) -> None:
        with self.session.assuming(premise):
            if self.session.possible(f"(not {conclusion})"):
                self._refute(f"(not {conclusion})", **replay)
            self.tally.cases += 1
            self.tally.tags[SATISFIABLE] += self.session.possible()

    def _refute(self, fact: str, because: Any = None, gadget: Instance | None = None) -> NoReturn:
        """Shrink Z3's example, number by number, and replay it without symbols.

        The example holds a solution of the `gadget` if there is one, and otherwise a packing.
        """
        for name in self.numbers:
            low, high = 1, int((self.session.example(fact, [name]) or [1])[0])
            while low < high:
                middle = (low + high) // 2
                fits = self.session.possible(fact, f"(<= {name} {middle})")
                low, high = (low, middle) if fits else (middle + 1, high)
            fact = f"(and {fact} (= {name} {low}))"
        sites, upgrades = unknown_solution(self.session, gadget) if gadget else ({}, self.packed)
        values = self.session.example(fact, [*self.numbers, *sites.values(), *upgrades])
        assert values is not None
        knapsack, rest = self._knapsack(values[: len(self.numbers)]), values[len(self.numbers) :]
        packing, solution = [i for i, bit in enumerate(rest) if bit], None
        if gadget:
            amounts = zip(gadget.edges, rest[len(sites) :], strict=True)
            solution = Solution(compress(sites, rest), {edge.id: by for edge, by in amounts})
        if gadget or not KNAPSACK.check(knapsack, packing):
            packing = KNAPSACK.solve(knapsack)
        self.examiner.question(knapsack, packing, also=solution)
        if isinstance(because, Refused):
            raise Refused(str(because))
        if isinstance(because, BaseException):
            raise Refused(f"only symbols raise {type(because).__name__}: {because}")
        raise Undecided("Z3's counterexample does not fail on plain numbers")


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
    sites = (instance.facilities, instance.candidates, instance.existing)
    return tuple(instance.weights), tuple(e.id for e in instance.edges), *sites
