"""Claims for a worker that starts afresh. They need few imports."""

from verify.engine.claim import Claim
from verify.engine.fuzzing import sample


def load():
    check = sample(
        lambda face: iter([{str(face)}]), lambda draw, _: draw.randint(1, 6), 300, scope=""
    )
    return [Claim(name, "", lambda _: [check]) for name in ("one", "two")]
