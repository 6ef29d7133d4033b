"""The table of the reductions."""

import inspect
import pickle
from importlib import import_module
from pathlib import Path
from random import Random

import pytest

import reductions
import upmclp
from reductions.catalogue import REDUCTIONS
from verify.paper_problems.ends import source_of, target_of

EXPORTED = [x for x in vars(upmclp).values() if isinstance(x, upmclp.Reduction)]


def test_each_file_with_a_build_ends_in_a_reduction_of_the_table():
    files = (path.stem for path in Path(reductions.__file__).parent.glob("*.py"))
    modules = [import_module(f"reductions.{file}") for file in files]
    builds = [module.build for module in modules if hasattr(module, "build")]
    assert {inspect.unwrap(reduction.build) for reduction in REDUCTIONS} == set(builds)
    assert len({reduction.name for reduction in REDUCTIONS}) == len(builds)


@pytest.mark.parametrize("reduction", dict.fromkeys([*REDUCTIONS, *EXPORTED]), ids=lambda x: x.name)
def test_a_reduction_can_be_pickled(reduction):
    copy = pickle.loads(pickle.dumps(reduction))
    source, witness = source_of(copy).generators.planted(Random(0), 4, 4, 60)
    assert (source_of(copy), target_of(copy)) == (source_of(reduction), target_of(reduction))
    assert copy.build(source) == reduction.build(source)
    assert target_of(copy).check(copy.build(source), copy.forward(source, witness))


def test_the_exported_reduction_to_knapsack_ends_at_the_exported_problem():
    assert upmclp.SUBSET_SUM_TO_KNAPSACK.target is upmclp.KNAPSACK
