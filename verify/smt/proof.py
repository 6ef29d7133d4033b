"""Prove a KNAPSACK → Up-MCLP reduction for all values, for one number of items at a time.

The reduction's own `build`, `forward` and `backward` are run on Symbols. Each counterexample of
Z3's is replayed on plain numbers, so only the checker and the solvers can call a claim refuted.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from itertools import compress, product
from typing import Any, NoReturn

from problems.knapsack import Knapsack
from problems.network import Instance, Solution
from problems.numbers import Number
from verify.decision_problems import KNAPSACK
from verify.engine.claim import Check, Failure, Tally, Undecided
from verify.properties.reduction import Examiner
from verify.smt.encoding import Encoding, Routes, encode, simple_routes, unknown_solution
from verify.smt.session import Session, all_of, any_of, choice, total, truth
from verify.smt.symbols import Explorer, Refused, Run, Symbol, merged, term

SATISFIABLE = "premises satisfiable"


def proof(examiner: Examiner, most_items: int, split: bool = True) -> Check:
    """A case is one direction of the theorem, for one n and one branch of `build`."""

    def run(_: int, shard: int) -> Tally:
        tally = Tally(rank=most_items - shard)
        try:
            for items in [most_items - shard] if split else range(1, most_items + 1):
                _Proof(examiner, items, tally).run()
        except Failure as failure:
            tally.cases += 1
            tally.counterexample = failure.counterexample
        except Undecided as reason:
            tally.undecided = str(reason)
        except Refused as reason:
            tally.skipped = f"it cannot be run symbolically for n = {items}: {reason}"
        return tally

    scope = (
        "both directions, for all positive integers g, b, K and U, all placements and all real "
        f"upgrades, for each n up to {most_items}"
    )
    return Check(
        "smt", scope, run, most_items if split else 1, {SATISFIABLE: 0.05}, f"n ≤ {most_items}"
    )


class _Proof:
    def __init__(self, examiner: Examiner, items: int, tally: Tally) -> None:
        self.examiner, self.reduction, self.tally = examiner, examiner.reduction, tally
        self.session = Session()
        self.explorer = Explorer(self.session)
        self.weights, self.values, self.packed = ([f"{x}{i}" for i in range(items)] for x in "gbm")
        self.numbers = [*self.weights, *self.values, "K", "U"]
        self.session.declare(self.numbers, "Int")
        self.session.declare(self.packed, "Bool")

    def run(self) -> None:
        with self.session.assuming(*(f"(>= {name} 1)" for name in self.numbers)):
            self.knapsack = self._knapsack([Symbol(n, self.explorer, True) for n in self.numbers])
            gadgets = self._gadgets()
            forward = self._forward_runs([])
            backward: dict[object, list[str] | None] = {}
            for instance, condition in gadgets:
                with self.session.assuming():
                    sites, upgrades = unknown_solution(self.session, instance)
                    layout = tuple(edge.id for edge in instance.edges)
                    if layout not in backward:
                        backward[layout] = self._backward(instance, upgrades)
                    with self.session.assuming(condition):
                        self._require_faithful(instance)
                        routes = simple_routes(instance, self.session.possible)
                        self._yes_stays_yes(instance, routes, forward)
                        self._no_stays_no(instance, routes, sites, upgrades, backward[layout])

    def _knapsack(self, numbers: list[Any]) -> Knapsack:
        count = len(self.weights)
        return Knapsack(zip(numbers[:count], numbers[count:-2], strict=True), *numbers[-2:])

    def _gadgets(self) -> list[tuple[Instance, str]]:
        """Each different instance that `build` returns, and when it does."""
        instances, conditions = {}, defaultdict(list)
        for run in self.explorer.explore(self.reduction.build, self.knapsack):
            if not isinstance(run.result, Instance) or run.result.threshold is None:
                self._refute(all_of(run.conditions), because=run.result)
            key = (_layout(run.result), *map(term, _numbers(run.result)))
            instances[key] = run.result
            conditions[key].append(all_of(run.conditions))
        return [(instances[key], any_of(conditions[key])) for key in instances]

    def _require_faithful(self, instance: Instance) -> None:
        """On one example, the symbolic gadget must be the one that plain numbers give."""
        values = self.session.example("true", [*self.numbers, *map(term, _numbers(instance))])
        assert values is not None
        plain = self.examiner.build(self._knapsack(values[: len(self.numbers)]))
        if _layout(plain) != _layout(instance) or _numbers(plain) != values[len(self.numbers) :]:
            raise Refused("it builds one gadget from symbols and another from numbers")

    def _forward_runs(self, bits: list[bool]) -> list[Run]:
        """`forward` on every subset, as if the membership of each item were a branch."""
        if len(bits) < len(self.packed):
            return self._forward_runs([*bits, True]) + self._forward_runs([*bits, False])
        subset = [i for i, bit in enumerate(bits) if bit]
        runs = self.explorer.explore(self.reduction.forward, self.knapsack, subset)
        return [Run((*zip(self.packed, bits, strict=True), *r.branches), r.result) for r in runs]

    def _packs(self, packed: list[str]) -> str:
        def sum_of(numbers: list[str]) -> str:
            return total(choice(m, x, "0") for m, x in zip(packed, numbers, strict=True))

        return f"(and (<= {sum_of(self.weights)} K) (>= {sum_of(self.values)} U))"

    def _yes_stays_yes(self, instance: Instance, routes: Routes, forward: list[Run]) -> None:
        def read(otherwise: str, part: Callable[..., str], *of: object) -> str:
            return merged(forward, lambda s: part(s, *of) if isinstance(s, Solution) else otherwise)

        names = {
            name: i
            for i, e in enumerate(instance.edges)
            for name in (e.id, (e.target, e.source, *e.id[2:]))
        }

        def well_named(s: Solution) -> str:
            edges, sites = {names.get(name) for name in s.upgrades}, set(s.facilities)
            distinct = len(edges - {None}) == len(s.upgrades) and len(sites) == len(s.facilities)
            return truth(distinct and sites <= instance.weights.keys())

        sites = {
            v: read("false", lambda s, v: truth(v in s.facilities), v) for v in instance.weights
        }
        upgrades = [read("0", lambda s, e: term(s.upgrade(*e.id)), e) for e in instance.edges]
        works = all_of(
            [
                read("false", well_named),
                _solves(instance, encode(instance, routes, sites, upgrades)),
            ]
        )
        refusal = next(
            (run.result for run in forward if isinstance(run.result, BaseException)), None
        )
        self._prove(self._packs(self.packed), works, because=refusal)

    def _backward(self, instance: Instance, upgrades: list[str]) -> list[str] | None:
        """When each item is packed by `backward`; None if that cannot be read off symbolically."""
        amounts = {
            e.id: Symbol(d, self.explorer, False)
            for e, d in zip(instance.edges, upgrades, strict=True)
        }
        solution = Solution([], amounts)
        object.__setattr__(solution, "facilities", Symbol("sites", self.explorer, False))
        try:
            runs = self.explorer.explore(self.reduction.backward, self.knapsack, solution)
        except Refused:
            runs = []
        if runs and all(_is_packing(run.result, len(self.packed)) for run in runs):
            return [merged(runs, partial(_holds, i)) for i in range(len(self.packed))]
        self.tally.remark = "backward could not be run symbolically, so it is not part of the proof"
        return None

    def _no_stays_no(
        self,
        instance: Instance,
        routes: Routes,
        sites: dict[Any, str],
        upgrades: list[str],
        packed: list[str] | None,
    ) -> None:
        if packed:
            some_packing = self._packs(packed)
        else:
            subsets = product(["true", "false"], repeat=len(self.packed))
            some_packing = any_of(self._packs(list(subset)) for subset in subsets)

        def solution(values: list[Number]) -> Solution:
            amounts = zip(instance.edges, values[len(sites) :], strict=True)
            return Solution(compress(sites, values), {edge.id: amount for edge, amount in amounts})

        solved = _solves(instance, encode(instance, routes, sites, upgrades))
        self._prove(solved, some_packing, terms=[*sites.values(), *upgrades], solution=solution)

    def _prove(self, premise: str, conclusion: str, **replay: Any) -> None:
        with self.session.assuming(premise):
            if self.session.possible(f"(not {conclusion})"):
                self._refute(f"(not {conclusion})", **replay)
            self.tally.cases += 1
            self.tally.tags[SATISFIABLE] += self.session.possible()

    def _refute(
        self,
        fact: str,
        because: object = None,
        terms: list[str] | None = None,
        solution: Callable[[list[Number]], Solution] | None = None,
    ) -> NoReturn:
        """Shrink Z3's example, number by number, and replay it without symbols."""
        for name in self.numbers:
            low, high = 1, int((self.session.example(fact, [name]) or [1])[0])
            while low < high:
                middle = (low + high) // 2
                low, high = (
                    (low, middle)
                    if self.session.possible(fact, f"(<= {name} {middle})")
                    else (middle + 1, high)
                )
            fact = f"(and {fact} (= {name} {low}))"
        values = self.session.example(fact, [*self.numbers, *(terms or self.packed)])
        assert values is not None
        knapsack, rest = self._knapsack(values[: len(self.numbers)]), values[len(self.numbers) :]
        packing = [i for i, bit in enumerate(rest) if bit]
        if solution or not KNAPSACK.check(knapsack, packing):
            packing = KNAPSACK.solve(knapsack)
        self.examiner.question(knapsack, packing, also=solution(rest) if solution else None)
        if isinstance(because, BaseException):
            raise Refused(str(because))
        raise Undecided("Z3's counterexample does not fail on plain numbers")


def _solves(instance: Instance, formula: Encoding) -> str:
    assert instance.threshold is not None
    return f"(and {formula.valid} (>= {formula.weight} {term(instance.threshold)}))"


def _holds(item: int, packing: list[int]) -> str:
    return truth(item in packing)


def _is_packing(result: object, items: int) -> bool:
    if type(result) not in (list, tuple, set, frozenset):
        return False
    positions: list[object] = list(result)  # type: ignore[call-overload]
    return all(type(i) is int and 0 <= i < items for i in positions) and len(set(positions)) == len(
        positions
    )


def _layout(instance: Instance) -> tuple[object, ...]:
    return tuple(instance.weights), tuple(e.id for e in instance.edges), instance.facilities


def _numbers(instance: Instance) -> list[Any]:
    on_edges = (x for e in instance.edges for x in (e.length, e.max_upgrade, e.cost))
    return [
        *instance.weights.values(),
        *on_edges,
        instance.radius,
        instance.budget,
        instance.threshold,
    ]
