"""Every claim, at standard effort. `pytest -k thm5` runs that theorem."""

import pytest

from tests.verify.claims.expected import EXPECTED, summary_of
from verify.claims.catalogue import CLAIMS, SECTIONS
from verify.engine.check import Method
from verify.engine.claim import Section
from verify.proofs import coq

THEOREMS = {claim.id for claim in SECTIONS[Section.PAPER]} - {"example1"}


@pytest.mark.parametrize("name", CLAIMS)
def test_claim(name, outcomes):
    outcome = outcomes[name]
    if not outcome.as_expected:
        pytest.fail(str(outcome), pytrace=False)
    verdict, methods = EXPECTED[name]
    if not coq.installed():
        methods -= {Method.COQ}
    assert summary_of(outcome.data()) == (verdict, methods)
    assert not outcome.lacks_evidence
    assert outcome.proved_for_every_n == (Method.COQ in methods)
    if name in THEOREMS:
        assert outcome.evidence[0].cases >= 500
