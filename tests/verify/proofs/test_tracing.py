"""Whatever runs under translated code is translated too, or is listed as trusted and unchanged."""

import ast
import inspect
import re
import sys
from collections import defaultdict
from pathlib import Path
from random import Random

import pytest

import upmclp as u
from problems import errors, network
from problems.errors import Undecided
from reductions.catalogue import TEXTBOOK_REDUCTIONS
from reductions.knapsack_path_normalised import NORMALISED_PATH
from tests.verify.proofs.changes import changed
from verify.engine.effort import Effort
from verify.proofs.proved_code import code_of
from verify.proofs.tracing import fingerprint
from verify.proofs.translated import VERIFIER_TEST, arguments_of, run_untranslated, translation_test
from verify.proofs.trusted import TRUSTED
from verify.reduction.chains import CHAINS

GADGETS = [u.STAR, u.PATH, NORMALISED_PATH, u.TRIANGLES, u.BIPARTITE, u.K_SUM_TO_TREE]
REDUCTIONS = [*GADGETS, *TEXTBOOK_REDUCTIONS, *(chain.whole for chain in CHAINS.values())]


@pytest.fixture(scope="module")
def found():
    """By name."""
    started = []
    for reduction in REDUCTIONS:
        for turn in range(2):
            arguments = arguments_of(reduction, Random(turn), 3, turn)
            started += run_untranslated(code_of(reduction), arguments)
    return {one.name: one for one in started}


def test_the_list_is_exactly_what_a_trace_finds(found):
    assert {name: fingerprint(one) for name, one in found.items()} == TRUSTED


def test_nothing_untranslated_runs_under_the_verifier(monkeypatch):
    monkeypatch.setattr("verify.proofs.tracing.TRUSTED", {})
    verdicts = [pair.python() for pair in VERIFIER_TEST.pairs(0, Effort.QUICK)]
    assert {tuple(one["results of verify"]) for one in verdicts} == {(1, 0), (1, 1)}


def test_the_manual_lists_the_same_functions_and_counts_their_lines(found, root):
    names, lines = defaultdict(set), defaultdict(int)
    for one in found.values():
        if not one.made_for():
            file = Path(one.code.co_filename).relative_to(root).as_posix()
            names[file].add(one.code.co_qualname)
            lines[file] += one.syntax().end_lineno - one.code.co_firstlineno + 1
    page = (root / "docs/paper/coq.md").read_text("utf-8")
    rows = re.findall(r"^\| \[\S+\]\(\.\./\.\./(\S+)\) \| (`.*`) \| (\d+) \|$", page, re.M)
    listed = {file: (set(re.findall("`(.*?)`", text)), int(count)) for file, text, count in rows}
    assert listed == {file: (names[file], lines[file]) for file in names}


def run_the_star():
    return translation_test(u.STAR).pair(Random(0), 3, 0).python()


@pytest.fixture
def edit(module, monkeypatch):
    """Change a function as an edit of its file would."""

    def edited(owner, name, *faults):
        home = inspect.getmodule(getattr(owner, name))
        function = getattr(owner, name)
        text = changed(inspect.getsource(home), *faults)
        monkeypatch.setitem(sys.modules, "edited", home)  # A dataclass looks up its module.
        made = module("edited", text)
        for part in function.__qualname__.split("."):
            made = getattr(made, part)
        monkeypatch.setattr(function, "__code__", made.__code__)

    return edited


@pytest.mark.parametrize(
    ("owner", "name", "old", "new"),
    [
        (network.Instance, "__post_init__", '"budget"))', '"budget") + (self.budget == 10**9))'),
        (network.Edge, "__post_init__", "and cost > 0:", "and cost >= 0:"),
        (network, "keyed", "return tuple(edges)", "return tuple(edges[:5000])"),
        (network, "keyed", "    return tuple(edges)", "    2**len(edges)\n    return tuple(edges)"),
        (errors, "as_dict", "return given.copy()", "return given"),
    ],
)
def test_a_change_to_a_trusted_function_loses_the_proof(edit, owner, name, old, new):
    assert run_the_star()
    edit(owner, name, (old, new))
    with pytest.raises(Undecided, match=rf"{name}` runs under .* has changed since it was listed"):
        run_the_star()


def test_new_words_in_a_trusted_function_change_nothing(edit):
    before = run_the_star()
    text = inspect.getsource(network.keyed)
    reworded = text.replace("earlier", "before").replace("is not an Edge", "is no edge")
    edit(network, "keyed", (text, ast.unparse(ast.parse(reworded.replace("Check the", "Test")))))
    assert run_the_star() == before


def test_a_function_in_place_of_a_translated_one_is_found(monkeypatch):
    def non_negative(value, name):
        return value + (name == "budget" and value == 7_654_321)

    monkeypatch.setattr(network, "non_negative", non_negative)
    with pytest.raises(Undecided, match=r"non_negative` runs under .* neither translated nor"):
        run_the_star()


def test_a_property_in_place_of_a_field_is_found(monkeypatch):
    weight = property(lambda item: vars(item)["w"], lambda item, x: vars(item).update(w=x))
    monkeypatch.setattr(u.Item, "weight", weight, raising=False)
    with pytest.raises(Undecided, match=r"<lambda>` runs under"):
        run_the_star()


def test_a_name_that_a_trusted_function_uses_cannot_be_given_to_another_thing(monkeypatch):
    monkeypatch.setattr(network, "hash", id, raising=False)
    with pytest.raises(Undecided, match=r"keyed` runs under .* has changed"):
        run_the_star()


def test_a_new_default_for_a_field_that_coq_leaves_out_is_found(monkeypatch):
    *others, _ = network.Instance.__init__.__defaults__
    monkeypatch.setattr(network.Instance.__init__, "__defaults__", (*others, ()))
    with pytest.raises(Undecided, match=r"Instance.__init__` runs under .* has changed"):
        run_the_star()
