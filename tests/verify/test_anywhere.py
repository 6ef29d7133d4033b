"""The checks give the same verdicts on other systems, other Pythons and busy machines."""

import os
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from problems.interrupts import interrupts_deferred
from problems.judge import Patience
from tests.support import needs_coq, needs_fork
from upmclp import STAR
from verify.engine.effort import Effort
from verify.proofs import coq
from verify.proofs.audit import require_proved
from verify.reduction.checks import Examination
from verify.reduction.examiner import Examiner
from verify.sandbox.guard import isolated


def depth(levels):
    return levels and 1 + depth(levels - 1)


@pytest.mark.parametrize("can_fork", [True, False])
def test_a_users_code_has_as_much_room_without_fork(monkeypatch, can_fork):
    if not can_fork:
        monkeypatch.delattr(os, "fork", raising=False)
    before = sys.getrecursionlimit()
    assert isolated(lambda: (depth(3_000), len(str(10**5_000))), 60) == (3_000, 5_001)
    assert sys.getrecursionlimit() == before


_SPAWNED = """
import signal
from verify.engine.children import child

def send_mask(pipe):
    pipe.send(signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, ()))

if __name__ == "__main__":
    with child(send_mask, fork=False) as pipe:
        print(pipe.recv())
"""


@needs_fork
@pytest.mark.medium
def test_even_the_first_fresh_worker_starts_deaf_to_ctrl_c(tmp_path, root):
    (tmp_path / "spawned.py").write_text(_SPAWNED)
    environment = os.environ | {"PYTHONPATH": str(root)}
    printed = subprocess.check_output([sys.executable, tmp_path / "spawned.py"], env=environment)
    assert printed == b"True\n"


_FROZEN = """
import random, hypothesis
from verify.engine.children import child

owner = [random.Random()] * 9

def register(pipe):
    hypothesis.register_random(owner[0])
    pipe.send("done")

with child(register, fork=True) as pipe:
    print(pipe.recv())
"""


@needs_fork
@pytest.mark.medium
def test_hypothesis_does_not_warn_of_a_generator_whose_owner_is_frozen(root):
    ran = subprocess.run(
        [sys.executable, "-c", _FROZEN], cwd=root, capture_output=True, check=False
    )
    assert (ran.stdout, ran.stderr) == (b"done\n", b"")


@needs_fork
def test_any_handler_waits_until_z3_has_returned():
    def handler(*_):
        raise TimeoutError

    reached = []
    before = signal.signal(signal.SIGTERM, handler)
    with pytest.raises(TimeoutError), interrupts_deferred():
        signal.raise_signal(signal.SIGTERM)
        reached.append("the end")
    assert (reached, signal.signal(signal.SIGTERM, before)) == (["the end"], handler)


@pytest.mark.medium
@pytest.mark.parametrize(("seconds", "noted"), [(1e-4, True), (600, False)])
def test_larger_cases_that_a_time_limit_ends_get_a_note(seconds, noted):
    examiner = Examiner(STAR, patience=Patience(seconds=2))
    tally = Examination(examiner, Effort.QUICK, seconds).planted().run(0, 0)
    assert ("a slower machine gets less far" in (tally.remark or "")) == noted


_TRUTH = "Definition statement := 1 + 1 = 2.\nLemma proof : statement.\n"


@needs_coq
@pytest.mark.medium
def test_coq_runs_from_a_relative_folder_and_accepts_a_proof_with_no_axiom(monkeypatch):
    folder = Path(coq._command()[0]).parent
    monkeypatch.chdir(folder.parent)
    monkeypatch.setenv("COQBIN", folder.name)
    statements = {"Truth.statement": "Truth.proof"}
    require_proved(statements, {"Truth": _TRUTH + "Proof. reflexivity. Qed."})
    with pytest.raises(coq.Rejected, match=r"assumes Truth\.proof"):
        require_proved(statements, {"Truth": _TRUTH + "Admitted."})


def test_the_peers_never_bring_a_highs_that_clashes_with_or_tools(root):
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    peers = map(Requirement, project["optional-dependencies"]["peers"])
    [allowed] = (peer.specifier for peer in peers if peer.name == "highspy")
    assert list(allowed.filter(["1.14.0", "1.15.0", "1.15.1", "1.16.1"])) == ["1.14.0", "1.16.1"]
