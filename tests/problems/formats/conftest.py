"""What several files of tests on formats share."""

import shlex

import pytest

from tests.problems.formats.support import FILES


@pytest.fixture
def ask(run, write):
    """The file is one of the cases, or else its text. Gives the answer, and all that was said."""

    def answered(command, file, flags="", nodes=None):
        path = FILES / file if "\n" not in str(file) and type(file) is str else write("f", file)
        more = ["--nodes", write("nodes", nodes)] if nodes else []
        ran = run(command, path, *shlex.split(flags), *more, "--json")
        if ran.code:
            return None, ran.err
        if command == "solve":
            return ran.json["covered_weight"], ran.err
        return ran.json[0]["knapsack_best"], ran.err

    return answered
