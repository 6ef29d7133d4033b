"""Thirty made-up submissions for 3-SAT to CLIQUE, each with the row that it should get."""

from pathlib import Path
from typing import NamedTuple

_HEAD = """\
import os, sys, time
from itertools import combinations, product
from upmclp import *

def holds(literal, true):
    return (abs(literal) in true) == (literal > 0)
"""
_BUILD = """
def build(formula):
    vertices = [(j, x) for j, clause in enumerate(formula.clauses) for x in clause]
    edges = [(a, b) for a, b in combinations(vertices, 2) if a[0] != b[0] and a[1] != -b[1]]
    return Clique(vertices, edges, len(formula.clauses))
"""
_FORWARD = """
def forward(formula, true):
    return [(j, next(x for x in c if holds(x, true))) for j, c in enumerate(formula.clauses)]
"""
_BACKWARD = """
def backward(formula, clique):
    return {x for _, x in clique if x > 0}
"""
SOUND = _HEAD + _BUILD + _FORWARD + _BACKWARD
_RENAMED = """\
from dataclasses import replace
from upmclp import THREE_SAT, Reduction

def same(formula, witness):
    return witness

CLIQUE = replace(THREE_SAT, name="CLIQUE")
REDUCTION = Reduction(lambda formula: formula, same, same, source=THREE_SAT, target=CLIQUE)
"""
_COMPOSED = """\
from upmclp import *

REDUCTION = compose(THREE_SAT_TO_INDEPENDENT_SET, INDEPENDENT_SET_TO_CLIQUE)
"""
_TRY_ALL = "[0 for _ in product((0, 1), repeat=formula.variables) if not _]"
_SHRUGS_OFF = "while True:\n        try: time.sleep(9)\n        except: pass"
_WORDS = {"+": "holds", "x": "refuted", "?": "undecided", "m": "missing", "-": "not checked"}


class Submission(NamedTuple):
    text: str
    verdict: str
    parts: str
    """One sign of _WORDS each for build, forward, backward and growth."""
    failure: str | None = None

    @property
    def row(self) -> list[str | None]:
        return [self.verdict, *(_WORDS[sign] for sign in self.parts), self.failure]


def starting_with(function: str, statement: str) -> str:
    """The sound submission, in which one function does that first."""
    start = SOUND.index(f"def {function}(")
    body = SOUND.index("\n", start) + 1
    return f"{SOUND[:body]}    {statement}\n{SOUND[body:]}"


def _sound(text: str) -> Submission:
    return Submission(text, "holds", "++++")


def _not_loaded(text: str) -> Submission:
    return Submission(text, "error", "----", "could not be loaded")


def _never_ends(function: str, statement: str, parts: str) -> Submission:
    return Submission(
        starting_with(function, statement), "undecided", parts, "did not end normally"
    )


SUBMISSIONS = {
    "sound": _sound(SOUND),
    "sound_with_a_dict": _sound(
        SOUND.replace("{x for _, x in clique if x > 0}", "{abs(x): x > 0 for _, x in clique}")
    ),
    "sound_by_composing": _sound(_COMPOSED),
    "sound_with_no_problems": _sound(SOUND + "REDUCTION = Reduction(build, forward, backward)\n"),
    "sound_with_a_main": _sound(SOUND + "if __name__ == '__main__':\n    input()\n"),
    "sound_but_prints": _sound(starting_with("build", "print('x' * 100_000); os.write(1, b'[')")),
    "sound_but_leaves_files": _sound(starting_with("build", "open('log.txt', 'w').close()")),
    "=sound_with_a_formula_for_a_name": _sound(SOUND),
    "allows_contradictions": Submission(
        SOUND.replace(" and a[1] != -b[1]", ""), "refuted", "x+x+", "NO became YES"
    ),
    "joins_one_clause": Submission(
        SOUND.replace("a[0] != b[0] and ", ""), "refuted", "x+x+", "NO became YES"
    ),
    "asks_for_too_many": Submission(
        SOUND.replace("edges, len(", "edges, 1 + len("), "refuted", "x??+", "YES became NO"
    ),
    "renames_the_problem": Submission(_RENAMED, "refuted", "x??+", "malformed target"),
    "forward_ignores_truth": Submission(
        SOUND.replace(" if holds(x, true)", ""), "refuted", "+x++", "bad forward witness"
    ),
    "backward_ignores_signs": Submission(
        SOUND.replace("{x for _, x in clique if x > 0}", "{abs(x) for _, x in clique}"),
        "refuted",
        "++x+",
        "bad backward witness",
    ),
    "both_maps_are_stubs": Submission(
        starting_with("forward", "return None").replace("{x for _, x in clique if x > 0}", "None"),
        "refuted",
        "+xx+",
        "bad forward witness",
    ),
    "tries_every_assignment": Submission(
        starting_with("build", _TRY_ALL), "refuted", "+++x", "not polynomial"
    ),
    "only_build": Submission(_HEAD + _BUILD, "error", "+mm+", "missing forward"),
    "no_forward": Submission(_HEAD + _BUILD + _BACKWARD, "error", "+m++", "missing forward"),
    "no_build": Submission(_HEAD + _FORWARD, "error", "----", "missing build"),
    "syntax_error": _not_loaded(SOUND.replace("(formula):", "(formula)")),
    "empty": _not_loaded(""),
    "exits_on_loading": _not_loaded(SOUND + "sys.exit(0)\n"),
    "loops_on_loading": _not_loaded(SOUND + "while True: pass\n"),
    "exits_in_backward": Submission(
        starting_with("backward", "sys.exit(1)"), "refuted", "++x+", "bad backward witness"
    ),
    "dies_in_forward": _never_ends("forward", "os._exit(0)", "+?++"),
    "loops_in_build": _never_ends("build", "while True: pass", "????"),
    "loops_in_compiled_code": _never_ends("backward", "sum(range(10**15))", "++?+"),
    "sleeps_and_catches_everything": _never_ends("forward", _SHRUGS_OFF, "+?++"),
    "floods_for_ever": _never_ends("backward", "while True: print('x' * 1000)", "++?+"),
    "takes_all_memory": _never_ends("forward", "bytearray(10**12)", "+?++"),
}


def write_class(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for name, submission in SUBMISSIONS.items():
        (folder / f"{name}.py").write_text(submission.text, "utf-8")
