"""The counterexamples to the printed proof of Theorem 7."""

from dataclasses import replace

from upmclp import (
    Solution,
    check,
)
from verify.claims.paper.rounding_errata import COUNTEREXAMPLES


def test_the_second_bullet_of_theorem_7_has_no_choice_of_facility():
    instance, solution, edge, _ = COUNTEREXAMPLES["erratum-single-tree"]
    alone = replace(instance, facilities=1)
    covers = {
        x: check(alone, Solution([x], solution.upgrades)).covered for x in solution.facilities
    }
    assert [x for x in covers if {edge.source, edge.target} <= set(covers[x])] == ["x"]
