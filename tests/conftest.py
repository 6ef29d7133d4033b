import gc
import json
import os
import pickle
import sys
from functools import partial
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import NamedTuple

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from verify.engine.effort import Effort
from verify.proofs import coq
from verify.proofs.coq import NOT_INSTALLED

settings.register_profile(
    "seeded",
    max_examples=50,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(100_000)


def pytest_sessionstart():
    if os.environ.get("UPMCLP_REQUIRE_COQ") and not coq.installed():
        raise pytest.UsageError(f"UPMCLP_REQUIRE_COQ is set, but {NOT_INSTALLED}")


@pytest.hookimpl(tryfirst=True)  # Before -m selects by marks.
def pytest_collection_modifyitems(items):
    for item in items:
        if "outcomes" in item.fixturenames:
            item.add_marker(pytest.mark.medium)


def pytest_collection_finish():
    gc.freeze()  # What was imported stays, so no collection need search it again.


def pytest_terminal_summary(terminalreporter):
    """End with the claims that ran. Each test of a claim has sent its line along."""
    from upmclp.report.overview import Line, overview
    from upmclp.terminal import terminal_width
    from verify.claims.catalogue import CLAIMS

    reports = [*terminalreporter.getreports("passed"), *terminalreporter.getreports("failed")]
    sent = (value for one in reports for key, value in one.user_properties if key == "claim")
    lines = {fields["id"]: Line(**fields) for fields in sent}
    if lines:
        terminalreporter.section("the claims that ran")
        in_order = [lines[name] for name in CLAIMS if name in lines]
        terminalreporter.write(overview(in_order, terminal_width()))
    if not coq.installed():
        terminalreporter.write_line(f"{NOT_INSTALLED}.")


@pytest.fixture(scope="session")
def outcomes(request, tmp_path_factory):
    """The outcomes of the selected claims, at standard effort. They are one run, on all cores,
    since they share much of their work; under xdist, the first worker to ask makes it."""
    from tests.verify.claims.selection import claims_with, methods_asked_for
    from verify.engine.run import run_claims

    asking = [item for item in request.session.items if "outcomes" in item.fixturenames]
    load = partial(claims_with, methods_asked_for(asking))
    own = tmp_path_factory.getbasetemp()
    kept = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "outcomes"
    with FileLock(kept.with_suffix(".lock")):
        if not kept.exists():
            kept.write_bytes(pickle.dumps(run_claims(load, Effort.STANDARD, jobs=0)))
    return {outcome.id: outcome for outcome in pickle.loads(kept.read_bytes())}


@pytest.fixture
def cases(monkeypatch):
    """All that the files of reductions in tests/cases define."""
    monkeypatch.syspath_prepend(Path(__file__).parent / "cases")
    files = (
        *("hard_to_mark", "course", "more_course"),
        *("own_reductions", "more_reductions", "homework", "coursework"),
    )
    return {name: x for file in files for name, x in vars(import_module(file)).items()}


@pytest.fixture
def outcome(cases, monkeypatch):
    """Check a reduction, or the case of that name, at quick effort.

    Any further arguments choose the checks, by their method or their name. Those then get enough
    time for the slowest machine.
    """
    from verify.engine.outcome import Outcome
    from verify.reduction.users import claim_of

    def run(reduction, *chosen):
        if chosen:
            monkeypatch.setattr("verify.reduction.users._CHECK_SECONDS", (15, 15, 15))
        claim = claim_of(cases[reduction] if type(reduction) is str else reduction)
        found = []
        for check in claim.checks(Effort.QUICK):
            if not chosen or check.method in chosen or check.name in chosen:
                tallies = [check.run(0, shard) for shard in range(check.shards)]
                found.append((check, tallies))
                if tallies[0].counterexample:  # Nothing more is learnt after that.
                    break
        return Outcome.gather(claim, found, "")

    return run


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command line in this process, in an empty folder."""
    from upmclp.cli.app import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")  # Or the tables would follow the terminal of the tests.
    digits = sys.get_int_max_str_digits()

    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Ran(stop.value.code or 0, *capsys.readouterr())

    yield command
    sys.set_int_max_str_digits(digits)


@pytest.fixture
def write(tmp_path):
    def file(name, content):
        path = tmp_path / name
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    return file


@pytest.fixture
def module(write):
    """Write Python source to a file, and import it."""

    def imported(name, text):
        spec = spec_from_file_location(name, write(f"{name}.py", text))
        made = module_from_spec(spec)
        spec.loader.exec_module(made)
        return made

    return imported


@pytest.fixture
def data():
    if not os.environ.get("UPMCLP_DATA"):
        pytest.skip("UPMCLP_DATA does not name the folder of public data files")
    return Path(os.environ["UPMCLP_DATA"])
