"""The five ways in which a reduction can break, tested on one source instance at a time."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from problems.clock import UNLIMITED
from problems.knapsack import Knapsack
from problems.limits import TooLarge
from reductions import Reduction
from solvers.knapsack.solve import knapsack_dp
from verify import OUT_OF_TIME, Cases, Failure, Skipped, Undecided
from verify.decision import KNAPSACK, UP_MCLP
from verify.engine.tracing import raised_at
from verify.reduction.ends import NO, YES, Case, Patience, equal, own_copy
from verify.reduction.ready import Networks, end_of

MALFORMED = "malformed target"
YES_TO_NO = "YES became NO"
NO_TO_YES = "NO became YES"
HEAVY_ITEM = "an item heavier than K"
_MOST_TIGHTENINGS = 4


@dataclass
class Examiner:
    """Tests one reduction. The `solvers` get an Up-MCLP gadget as an ordinary instance."""

    reduction: Reduction
    solvers: Sequence[str] = ("brute-force",)
    """With none, `solve` picks one."""
    promises: Callable[[Any, Any], dict[str, bool]] = lambda _, __: {}
    """What the theorem says of a gadget, in words, and whether the one that was built keeps it."""
    patience: Patience = field(default_factory=Patience)

    def __post_init__(self) -> None:
        self.source = end_of(self.reduction.source or KNAPSACK, self.patience, self.solvers)
        self.target = end_of(self.reduction.target or UP_MCLP, self.patience, self.solvers)
        self.clock = UNLIMITED
        """Once it runs out, no map is called. One large case can hold many slow calls."""

    def same_answer(self, given: Any) -> Cases:
        """Solve both ends, and map the solvers' witnesses alone."""
        for source, witness in self.source.questions(given):
            yield self.question(source, witness, varied=False)
        self._require_offset(given)

    def varied_witnesses(self, given: Any) -> Cases:
        """Solve both ends, and also map witnesses that no solver would give."""
        items = given.items if type(given) is Knapsack else ()
        heavy = {HEAVY_ITEM for item in items if item.weight > given.capacity}
        for source, witness in self.source.questions(given):
            yield self.question(source, witness) | heavy
        self._require_offset(given)

    def every_witness(self, given: Any) -> Cases:
        """Map each right guess of either end to the other. Each is one case."""
        for source, known in self.source.questions(given):
            with suppress(Skipped):
                self.question(source, known, varied=False)
            built = self.build(source)
            try:
                for witness in self.source.every(source):
                    if known is None:
                        raise self.source.inconsistency(source)
                    self._both_ways(source, built, witness, [], varied=False)
                    yield {YES}
            except Skipped as reason:
                yield reason
            try:
                for witness in self._ask(self.target.every, source, built):
                    if known is None:
                        raise _no_became_yes(source, built, witness)
                    self._carry("backward", source, built, witness)
                    yield {YES}
            except Skipped as reason:
                yield reason

    def up_to_a_no(self, case: Case) -> Cases:
        """Solve both ends. Then ask for more than the witness gives, until the answer is NO."""
        source, witness = case
        witness = self.source.witness(source) if witness is None else witness
        yield self.question(source, witness)
        for _ in range(_MOST_TIGHTENINGS):
            if witness is None or (source := self.source.tightened(source, witness)) is None:
                break
            witness = self.source.witness(source)
            yield self.question(source, witness, varied=False)
        self._require_offset(case[0])

    def there_and_back(self, case: Case) -> Cases:
        """Carry a witness forward and back, with no solver for the target.

        Its image is also offered to the target of a stricter source. That target should refuse it;
        if not, `backward` must make a witness of it. This finds a NO that became YES.
        """
        source, witness = case
        if witness is None and (witness := self.source.witness(source)) is None:
            return
        built = self.build(source)
        image = self._both_ways(source, built, witness, [], varied=True)[0]
        if (stricter := self.source.tightened(source, witness)) is not None:
            other = self.build(stricter)
            if (self.target.strict or equal(other, built)) and not self.target.fault(other, image):
                self._carry("backward", stricter, other, image)
        yield {YES}

    def question(
        self, source: Any, witness: Any, *, varied: bool = True, also: Any = None
    ) -> set[str]:
        """Test a source instance, given its witness or None for NO. `also` is mapped back too."""
        built = self.build(source)
        try:
            found = self._ask(self.target.solved, source, built)
        except Skipped:
            if witness is not None:
                self._both_ways(source, built, witness, [], varied)
            raise
        if also is not None and not self.target.fault(built, also):
            found.append(also)
        if witness is None and found:
            raise _no_became_yes(source, built, found[0])
        if witness is None:
            return {NO}
        if not found:
            message = "the source has a witness, but the target has none"
            raise Failure(YES_TO_NO, message, source=source, target=built, source_witness=witness)
        return self._both_ways(source, built, witness, found, varied)[1]

    def _both_ways(
        self, source: Any, built: Any, witness: Any, found: list[Any], varied: bool
    ) -> tuple[Any, set[str]]:
        """The image of the witness, and the tags of all that was mapped back."""
        images = [self._carry("forward", source, built, witness)]
        others = []
        if varied:
            for _, other in self.source.varied(source, [witness], True):
                images.append(self._carry("forward", source, built, other))
            others = self._ask(self.target.varied, source, built, found or images, bool(found))
        own = images if varied or not found else []
        for each in [*found, *(other for _, other in others), *own]:
            self._carry("backward", source, built, each)
        return images[0], {YES, *(tag for tag, _ in others)}

    def build(self, source: Any) -> Any:
        built = self.call("build", source)
        if fault := self.target.malformed(built):
            raise Failure(MALFORMED, fault, source=source, target=built)
        for words, kept in self.promises(source, built).items():
            if not kept:
                message = f"the theorem promises {words}"
                raise Failure(MALFORMED, message, source=source, target=built)
        return built

    def call(self, way: str, source: Any, *witness: Any, built: Any = None) -> Any:
        """One of the three maps, on copies of its own."""
        if self.clock.left() < 0:
            raise Skipped(OUT_OF_TIME)
        try:
            return getattr(self.reduction, way)(own_copy(source), *map(own_copy, witness))
        except Exception as error:
            if way == "build":
                raise Failure(MALFORMED, _raised(error), source=source) from None
            raise _bad_witness(way, _raised(error), source, built, *witness) from None

    def _ask(
        self, method: Callable[..., list[Any]], source: Any, built: Any, *more: Any
    ) -> list[Any]:
        """If a reader's problem trips over the target, that is no instance of it."""
        try:
            return method(built, *more)
        except Exception as error:
            if self.target.strict or isinstance(error, Skipped):
                raise
            raise Failure(MALFORMED, _raised(error), source=source, target=built) from None

    def _carry(self, way: str, source: Any, built: Any, witness: Any) -> Any:
        """The witness mapped "forward" or "backward". It must be a witness at the other end."""
        end, instance = (self.target, built) if way == "forward" else (self.source, source)
        mapped = self.call(way, source, witness, built=built)
        try:
            fault = end.fault(instance, mapped)
        except Exception as error:
            fault = _raised(error)
        if fault:
            raise _bad_witness(way, fault, source, built, witness, mapped)
        return mapped

    def _require_offset(self, source: Any) -> None:
        offset, target = self.reduction.offset, self.target
        if offset and type(source) is Knapsack and isinstance(target, Networks):
            solved, best = target.recent[0], knapsack_dp(source).value
            if solved.optimal and (found := solved.optimal[0].bound) != offset(source) + best:
                message = f"the gadget's optimum is {found}, not {offset(source)} + {best}"
                raise Failure("wrong offset", message, source=source, target=solved.asked)


def _no_became_yes(source: Any, built: Any, witness: Any) -> Failure:
    message = "the source has no witness, but the target has one"
    return Failure(NO_TO_YES, message, source=source, target=built, target_witness=witness)


def _bad_witness(way: str, why: str, source: Any, built: Any, *given_and_mapped: Any) -> Failure:
    names = ("source_witness", "target_witness")[:: 1 if way == "forward" else -1]
    shown = dict(zip(names, given_and_mapped, strict=False))
    return Failure(f"bad {way} witness", why, source=source, target=built, **shown)


def _raised(error: Exception) -> str:
    """A limit is no fault of the reduction's, so it goes on its way."""
    if isinstance(error, Undecided):
        raise error
    if isinstance(error, TooLarge):
        raise Skipped("the target is beyond the limits on size")
    return f"{raised_at(error)}it raised {type(error).__name__}: {error}"
