"""How the tests change a reduction's text, and ask what becomes of its proof."""

import inspect
from pathlib import Path

from verify.engine.effort import Effort
from verify.proofs.running import PROOFS, run_coq


def text_of(reduction):
    return Path(inspect.unwrap(reduction.build).__code__.co_filename).read_text("utf-8")


def changed(text, *faults):
    for old, new in faults:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return text


def with_faults(reduction, *faults):
    return changed(text_of(reduction), *faults)


def proofs_of(*theorems):
    """For each, why it is not proved; or None."""
    return [t.undecided for t in run_coq(Effort.QUICK, list(theorems), 0, PROOFS)]
