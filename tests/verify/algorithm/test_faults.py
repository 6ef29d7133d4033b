"""A claim may replace only a public function of a solver, and learns whether it was called."""

import pytest

from solvers.trees import levels
from verify.algorithm.faults import replaced


def test_a_private_name_cannot_be_replaced():
    with pytest.raises(ValueError, match="is private"), replaced(levels, "_windows", print):
        pass


def test_a_stand_in_is_counted_and_then_taken_away():
    usual = levels.crossings
    with replaced(levels, "crossings", lambda *_: "stand-in") as calls:
        assert levels.crossings(1, 2) == "stand-in"
    assert (calls, levels.crossings) == ([(1, 2)], usual)


def test_no_claim_patches_by_other_means(root):
    paths = [*(root / "verify/claims").rglob("*.py"), *(root / "verify/algorithm").glob("*.py")]
    patching = [path.name for path in paths if "unittest" in path.read_text("utf-8")]
    assert patching == ["faults.py"]
