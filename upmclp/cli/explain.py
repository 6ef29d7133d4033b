"""`upmclp explain`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from problems.errors import InputError, quoted
from problems.formats.disk import load, require_writable, write_whole
from problems.formats.readers.cnf import cnf_formula
from problems.formats.reading import read_solution
from problems.knapsack import picnic
from problems.network import example_one
from upmclp.cli import flags
from upmclp.cli.claims import UsersClaim
from upmclp.cli.flags import flag_of
from upmclp.cli.output import say
from verify.engine.effort import Effort

if TYPE_CHECKING:
    from upmclp.documents.blocks import Document
    from upmclp.explain.lesson import Lesson
    from verify.engine.outcome import Outcome

_OTHER_TOPICS = ("chain", "rounding", "tree")
_SECONDS_FOR_A_USERS = 120


def explain(
    knapsacks: flags.KnapsackFlags,
    networks: flags.NetworkFlags,
    topic: Annotated[
        str | None,
        Argument(
            metavar="NAME",
            help="A reduction, such as star, path or sat-vertex-cover; or chain, rounding or tree. "
            "Leave it out to have them all listed.",
        ),
    ] = None,
    file: Annotated[
        str | None,
        Argument(
            metavar="FILE",
            help="A knapsack or a DIMACS CNF formula to reduce, or a network for rounding or tree.",
        ),
    ] = None,
    reduction: Annotated[
        str | None, flag_of("FILE.py:NAME", "Walk through a reduction of your own.")
    ] = None,
    output: Annotated[
        str | None,
        flag_of(
            "FILE",
            "Save it as .md, .html, .tex, or else text. For a reduction, the .html page is one "
            "to play with.",
            "--output",
            "-o",
        ),
    ] = None,
    which: flags.Which = None,
    solution: Annotated[
        str | None, flag_of("FILE", "For rounding: the solution to start from.")
    ] = None,
    effort: Annotated[
        Effort, flag_of("quick|standard|deep", "For checking your own.")
    ] = Effort.QUICK,
) -> None:
    """Walk through a reduction or a proof, on a built-in example or on your own file."""
    from upmclp.documents import saving, text
    from upmclp.explain.given import on_a_formula, on_a_knapsack

    lesson = _chosen_lesson(topic, reduction)
    source = lesson.reduction.ends[0] if lesson else None
    gadget = source == "KNAPSACK"
    network = topic in ("rounding", "tree")
    settings = networks.radius or networks.budget or networks.facilities
    applicable = {
        "a file": (file, lesson is None or source in ("KNAPSACK", "3-SAT")),
        "--target": (knapsacks.target, gadget),
        "--capacity": (knapsacks.capacity, gadget and file),
        "--solution": (solution, topic == "rounding" and file),
        "--radius, --budget or --facilities": (settings, network and file),
        "--fill or --threshold": (networks.fill or networks.threshold, network and file),
        "--column": (networks.column, (gadget or network) and file),
    }
    for flag, (given, applies) in applicable.items():
        if given and not applies:
            command = f"'explain {topic or '--reduction'}'{'' if file else ' without a file'}"
            raise InputError(f"{flag} does not go with {command}")
    if output:
        require_writable(output)

    render = saving.RENDERERS.get(saving.suffix_of(output or ""), text.render)
    if reduction is not None:
        content = _of_a_users(reduction, effort, render)
    elif lesson:
        if gadget and file:
            lesson = on_a_knapsack(lesson, knapsacks.read_one(file, which))
        elif knapsacks.target:
            lesson = on_a_knapsack(lesson, picnic().with_target(knapsacks.target))
        elif file:
            lesson = on_a_formula(lesson, cnf_formula(load(file, networks.encoding)))
        content = _written(lesson, render)
    elif network:
        from upmclp.explain import rounding, tree

        instance = networks.read(file) if file else None
        if topic == "tree":
            content = render(tree.walkthrough(instance or example_one()))
        else:
            start = read_solution(solution) if solution else None
            content = render(rounding.walkthrough(instance, start))
    else:
        from upmclp.explain import chain

        formula = cnf_formula(load(file, networks.encoding)) if file else None
        content = render(chain.walkthrough(formula))
    if output and output != "-":
        write_whole(output, content)
    else:
        say(content)


def _chosen_lesson(topic: str | None, reduction: str | None) -> Lesson | None:
    """None for a user's reduction, and for the other topics."""
    from upmclp.explain.lessons.catalogue import LESSONS, lesson_named
    from verify.reduction.chains import CHAINS

    if topic is not None and reduction is not None:
        raise InputError("give either a NAME or --reduction, and not both")
    if topic in [chain.whole.name for chain in CHAINS.values()]:  # The topic chain has them all.
        return None
    lesson = lesson_named(topic or "")
    if lesson or reduction is not None or topic in _OTHER_TOPICS:
        return lesson
    known = ", ".join([*(one.reduction.name for one in LESSONS), *_OTHER_TOPICS])
    wrong = "" if topic is None else f"there is no topic {quoted(topic)}; "
    raise InputError(f"{wrong}give --reduction FILE.py:NAME, or one of {known}")


def _written(
    lesson: Lesson,
    render: Callable[[Document], str],
    outcome: Outcome | None = None,
    python: str = "",
) -> str:
    from upmclp.documents import webpage
    from upmclp.explain.walkthrough import walkthrough
    from upmclp.pages.page import page

    if render is webpage.render:
        return page(lesson, outcome, python)
    return render(walkthrough(lesson, outcome))


def _of_a_users(reference: str, effort: Effort, render: Callable[[Document], str]) -> str:
    """It is checked as by `verify`. Then its examples run, in a process of their own."""
    from reductions.reduction import Reduction
    from upmclp.explain.own import own_lesson
    from verify.sandbox.loading import apart, load_named, require_loadable

    claim = UsersClaim("--reduction", reference)
    require_loadable(reference, claim.load)
    outcome = claim.run(effort, seed=0, jobs=0)
    python = load(reference.rpartition(":")[0]).text
    write = partial(_written, render=render, outcome=outcome, python=python)

    def on_examples() -> str:
        return write(own_lesson(load_named(reference, Reduction, "--reduction")))

    return apart(on_examples, reference, _SECONDS_FOR_A_USERS)
