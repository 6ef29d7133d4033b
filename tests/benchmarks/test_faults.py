"""The faults that `python -m benchmarks.faults` plants must keep up with the source."""

import pytest

from benchmarks import faults
from verify.claims.catalogue import select


@pytest.mark.parametrize("file", dict.fromkeys(fault.file for fault in faults.FAULTS))
def test_each_snippet_occurs_once_and_its_fault_is_valid_python(file):
    for fault in faults.FAULTS:
        if fault.file == file:
            compile(faults.with_fault(fault), file, "exec")
    assert select(faults.claims_for(file))
