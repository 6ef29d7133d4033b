"""What is read from running code."""

import pytest

from verify.sandbox.reachable import numbers_in_code
from verify.sandbox.reading import mentions


@pytest.mark.parametrize(
    ("body", "has_is"),
    [
        ("any(y > 1 for y in x) and all(y for y in x) and tuple(y for y in x)", False),
        ("x is None or x is not True", False),
        ("x is x[0]", True),
        ("x is (x[0] if x else None)", True),
    ],
)
def test_code_reads_alike_with_and_without_its_text(module, body, has_is):
    text, typed = f"def f(x):\n    return {body}, x + 77, x * 2**7\n", {}
    exec(text, typed)
    for function in (module("saved", text).f, typed["f"]):
        assert any(mention.kind == "is" for mention in mentions(function.__code__)) == has_is
        assert {77, 128} <= set(numbers_in_code([function]))
