"""Claims for a worker that starts afresh. They need few imports."""

from verify import Claim
from verify.engine.methods import sample


def load():
    check = sample(lambda face: iter([{str(face)}]), lambda draw, _: draw.randint(1, 6), 300, "")
    return [Claim(name, "", lambda _: [check]) for name in ("one", "two")]
