"""The five ways in which a reduction can break, tested on one source instance at a time."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial, wraps
from typing import Any, TypeVar, cast

from problems.clock import UNLIMITED
from problems.errors import Undecided, clipped
from problems.judge import NewJudge, Patience
from problems.limits import TooLarge
from problems.problem import Case
from problems.witnesses import Variation
from reductions.reduction import MAPS, WITNESS_MAPS, Reduction
from verify.engine.failure import OUT_OF_TIME, Failure, OutOfTime, Skipped, Symptom
from verify.engine.tally import Cases
from verify.paper_problems.ends import source_of, target_of
from verify.reduction.ends import NO, YES, End
from verify.reduction.plain_judge import inconsistency
from verify.sandbox.copies import equal, own_copy
from verify.sandbox.origin import raised_at

T = TypeVar("T")
PropertyT = TypeVar("PropertyT", bound=Callable[..., Cases])
MALFORMED = "malformed target"
YES_TO_NO = "YES became NO"
NO_TO_YES = "NO became YES"
BAD_FORWARD = "bad forward witness"
BAD_BACKWARD = "bad backward witness"
ANSWERS_ONLY = ("build",)
"""Judge only this, to look for an answer that changes."""
_LONGEST_ERROR = 1_000
_MOST_TIGHTENINGS = 4
"""A planted instance may have slack, so it can take a few stricter versions to reach a NO."""


def _no_promises(_source: Any, _built: Any) -> dict[str, bool]:
    return {}


def _property(method: PropertyT) -> PropertyT:
    """Where `build` is not judged, a case on which it is wrong is skipped."""

    @wraps(method)
    def examine(examiner: "Examiner", given: Any, **options: bool) -> Cases:
        try:
            yield from method(examiner, given, **options)
        except Failure as failure:
            if failure.is_symptom or "build" in examiner.judged:
                raise
            raise Skipped("`build` is wrong on them") from None

    return cast(PropertyT, examine)


@dataclass
class Examiner:
    """Tests one reduction. Its first five methods are the properties that checks are made of.

    Throughout, `source` is an instance of the source problem, and `built` is what `build` made.
    """

    reduction: Reduction
    judge: NewJudge | None = None
    """For the target, in place of that problem's own."""
    promises: Callable[[Any, Any], dict[str, bool]] = _no_promises
    """What the theorem says of a gadget, in words, and whether the one that was built keeps it."""
    patience: Patience = field(default_factory=Patience)
    textbook_only: bool = False
    """Whether to leave out the legal instances that no textbook sets, such as an empty graph."""
    judged: Collection[str] = MAPS
    """The maps whose faults count. A fault of another map is passed over."""

    def __post_init__(self) -> None:
        self.source = End(
            source_of(self.reduction), self.patience, textbook_only=self.textbook_only
        )
        self.target = End(target_of(self.reduction), self.patience, self.judge)
        self._maps_witnesses = any(name in self.judged for name in WITNESS_MAPS)
        self.clock = UNLIMITED
        """Once it runs out, no map is called. One large case can hold many slow calls."""

    @_property
    def same_answer(self, given: Any) -> Cases:
        """Solve both ends, and map the solvers' witnesses alone."""
        for source, witness in self.source.questions(given):
            yield self.question(source, witness, varied=False)
        self._require_offset(given)

    @_property
    def varied_witnesses(self, given: Any) -> Cases:
        """Solve both ends, and also map witnesses that no solver would give."""
        tags = self.source.tags(given)
        for source, witness in self.source.questions(given):
            yield self.question(source, witness) | tags
        self._require_offset(given)

    @_property
    def every_witness(self, given: Any, *, solved_elsewhere: bool = False) -> Cases:
        """Map each right guess of either end to the other. Each is one case.

        The target is solved too, unless another check does that for the same instances.
        """
        if not self._maps_witnesses:
            yield from self.same_answer(given)
            return
        for source, known in self.source.questions(given):
            if not solved_elsewhere or "build" not in self.judged:
                with suppress(Skipped):
                    self.question(source, known, varied=False)
            built = self.build(source)
            try:
                for witness in self.source.judge.all_witnesses(source):
                    if known is None:
                        raise inconsistency(self.source.problem, source)
                    self._both_ways(source, built, witness, found=[], varied=False)
                    yield {YES}
            except Skipped as reason:
                yield reason
            try:
                for witness in self._ask_target(self.target.judge.all_witnesses, source, built):
                    if known is None:
                        raise self._no_became_yes(source, built, witness)
                    self._carry_back(source, built, witness)
                    yield {YES}
            except Skipped as reason:
                yield reason

    @_property
    def up_to_a_no(self, case: Case) -> Cases:
        """Solve both ends. Then ask for more than the witness gives, until the answer is NO."""
        given, witness = case
        if witness is None:
            witness = self.source.witness(given)
        yield self.question(given, witness)
        source = given
        for _ in range(_MOST_TIGHTENINGS):
            source = None if witness is None else self.source.tightened(source, witness)
            if source is None:
                break
            witness = self.source.witness(source)
            yield self.question(source, witness, varied=False)
        self._require_offset(given)

    @_property
    def there_and_back(self, case: Case) -> Cases:
        """Carry a witness forward and back, with no solver for the target.

        Its image is also offered to the target of a stricter source. That target should refuse it;
        if not, `backward` must make a witness of it. This finds a NO that became YES.
        """
        source, witness = case
        if witness is None:
            witness = self.source.witness(source)
        if witness is None:
            return
        built = self.build(source)
        images = self._images(source, built, witness, varied=True)
        if not images:
            yield self.question(source, witness)  # Is there any witness for `forward` to give?
            return
        self._map_back(source, built, found=[], images=images, varied=True)

        stricter = self.source.tightened(source, witness)
        if stricter is not None:
            stricter_built = self.build(stricter)
            # A user's checker may trust that a witness was at least meant for its instance.
            may_ask = self.target.strict or equal(stricter_built, built)
            if may_ask and not self.target.judge.fault(stricter_built, images[0]):
                # To solve the source is slow. It is needed only to tell whose fault this is.
                if set(self.judged) != set(MAPS) and self.source.witness(stricter) is None:
                    raise self._no_became_yes(stricter, stricter_built, images[0])
                self._carry_back(stricter, stricter_built, images[0])
        yield {YES}

    def question(
        self, source: Any, witness: Any, *, varied: bool = True, also: Any = None
    ) -> set[str]:
        """Test a source instance, given its witness or None for NO. `also` is mapped back too."""
        built = self.build(source)
        try:
            found = self._ask_target(self.target.judge.some_witnesses, source, built)
        except Skipped:
            # The maps can be tested even so, unless `build` may be wrong here.
            if witness is not None and self._maps_witnesses and "build" in self.judged:
                self._both_ways(source, built, witness, found=[], varied=varied)
            raise
        if also is not None and not self.target.judge.fault(built, also):
            found.append(also)

        if witness is None:
            if found:
                raise self._no_became_yes(source, built, found[0])
            return {NO}
        if not found:
            message = "the source has a witness, but the target has none"
            raise self._failure(YES_TO_NO, message, source, built, source_witness=witness)
        if not self._maps_witnesses:
            return {YES}
        return self._both_ways(source, built, witness, found=found, varied=varied)

    def _both_ways(
        self, source: Any, built: Any, witness: Any, *, found: list[Any], varied: bool
    ) -> set[str]:
        """Map the source's witness forward, and the target's witnesses that were `found` back."""
        images = self._images(source, built, witness, varied=varied)
        return self._map_back(source, built, found=found, images=images, varied=varied)

    def _images(self, source: Any, built: Any, witness: Any, *, varied: bool) -> list[Any]:
        """What `forward` makes of the witness, and perhaps of its variations. Each is checked.

        Even if `forward` is not judged, a right image helps to judge the others.
        """
        if "forward" not in self.judged:
            with suppress(Symptom):
                return [self._carry_forward(source, built, witness)]
            return []
        images = [self._carry_forward(source, built, witness)]
        if varied:
            for other in self.source.varied(source, witness, small=True):
                images.append(self._carry_forward(source, built, other.witness))
        return images

    def _map_back(
        self, source: Any, built: Any, *, found: list[Any], images: list[Any], varied: bool
    ) -> set[str]:
        """Map the target's witnesses back, and give their tags."""
        known = found or images
        if not known or "backward" not in self.judged:
            return {YES}
        variations: list[Variation] = []
        if varied:
            # A target that its solver could answer is small enough to guess at.
            vary = partial(self.target.varied, witness=known[0], small=bool(found))
            variations = self._ask_target(vary, source, built)

        to_map_back = [*found, *(variation.witness for variation in variations)]
        if varied or not found:
            to_map_back += images
        for target_witness in to_map_back:
            self._carry_back(source, built, target_witness)
        return {YES, *(variation.tag for variation in variations if variation.tag)}

    def build(self, source: Any) -> Any:
        """The target, once it is known to be well formed."""
        built = self.call_build(source)
        fault = self._ask_target(self.target.malformed, source, built)
        if fault:
            message = f"`build` gave no instance of {self.target.name}: {fault}"
            raise Failure(MALFORMED, message + self._assumed("target"), source=source, target=built)
        for words, kept in self.promises(source, built).items():
            if not kept:
                raise Failure(
                    MALFORMED, f"the theorem promises {words}", source=source, target=built
                )
        return built

    # Each map gets copies of its own, and an error in it is a failure of the reduction.

    def call_build(self, source: Any) -> Any:
        self._require_time()
        try:
            return self.reduction.build(own_copy(source))
        except Exception as error:
            message = error_in_words(error)
            if isinstance(error, AttributeError | TypeError):  # It may expect another problem.
                message += self._assumed("source")
            raise Failure(MALFORMED, message, source=source) from None

    def call_forward(self, source: Any, built: Any, witness: Any) -> Any:
        self._require_time()
        usual = self.source.problem.witness_kind.usual_form(own_copy(witness))
        try:
            return self.reduction.forward(own_copy(source), usual)
        except Exception as error:
            why = error_in_words(error)
            raise self._failure(BAD_FORWARD, why, source, built, source_witness=witness) from None

    def call_backward(self, source: Any, built: Any, witness: Any) -> Any:
        self._require_time()
        try:
            usual = self.target.problem.witness_kind.usual_form(own_copy(witness))
            return self.reduction.backward(own_copy(source), usual)
        except Exception as error:
            why = error_in_words(error)
            raise self._failure(BAD_BACKWARD, why, source, built, target_witness=witness) from None

    def _require_time(self) -> None:
        if self.clock.left() < 0:
            raise OutOfTime(OUT_OF_TIME)

    def _carry_forward(self, source: Any, built: Any, witness: Any) -> Any:
        image = self.call_forward(source, built, witness)
        fault = fault_of(self.target, built, image)
        if fault:
            raise self._failure(
                BAD_FORWARD, fault, source, built, source_witness=witness, target_witness=image
            )
        return image

    def _carry_back(self, source: Any, built: Any, witness: Any) -> None:
        if "backward" not in self.judged:
            return
        image = self.call_backward(source, built, witness)
        fault = fault_of(self.source, source, image)
        if fault:
            raise self._failure(
                BAD_BACKWARD, fault, source, built, target_witness=witness, source_witness=image
            )

    def _no_became_yes(self, source: Any, built: Any, witness: Any) -> Failure:
        message = "the source has no witness, but the target has one"
        return self._failure(NO_TO_YES, message, source, built, target_witness=witness)

    def _failure(
        self, kind: str, message: str, source: Any, built: Any, **witnesses: Any
    ) -> Failure:
        """If `build` is wrong, no witness map can be right. So a map's failure is a symptom."""
        raised = Symptom if kind in (BAD_FORWARD, BAD_BACKWARD) else Failure
        failure = raised(kind, message, source=source, target=built, **witnesses)
        ends = {"source_witness": (self.source, source), "target_witness": (self.target, built)}
        for name, witness in witnesses.items():
            end, instance = ends[name]
            in_words = end.problem.witness_kind.in_words
            if in_words and (words := in_words(instance, witness)):
                failure.reword(name, words)
        return failure

    def _assumed(self, end: str) -> str:
        """A hint for a user who may have forgotten to name the "source" or the "target"."""
        if getattr(self.reduction, end) is not None:
            return ""
        return f"; no `{end}` was given, so {getattr(self, end).name} was assumed"

    def _ask_target(self, ask: Callable[[Any], T], source: Any, built: Any) -> T:
        """If a user's problem trips over the target, that is no instance of it."""
        try:
            return ask(built)
        except Exception as error:
            if self.target.strict or isinstance(error, Skipped):
                raise
            raise Failure(MALFORMED, error_in_words(error), source=source, target=built) from None

    def _require_offset(self, source: Any) -> None:
        if self.reduction.offset:
            self.target.judge.require_offset(source, self.reduction.offset)


def fault_of(end: End, instance: Any, witness: Any) -> str | None:
    """A checker that trips over a witness has rejected it."""
    try:
        return end.judge.fault(instance, witness)
    except Exception as error:
        return error_in_words(error)


def error_in_words(error: Exception) -> str:
    """A limit is no fault of the reduction's, and so is raised again."""
    if isinstance(error, Undecided):
        raise error
    if isinstance(error, TooLarge):
        raise Skipped("the target is beyond the limits on size")
    return f"{raised_at(error)}it raised {type(error).__name__}: {clipped(error, _LONGEST_ERROR)}"
