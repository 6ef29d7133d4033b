"""What the instances of all the textbook problems have in common."""

from typing import Any

from problems.showing import ShortRepr


class Question(ShortRepr):
    """An instance that belongs to one problem, and so can judge a witness itself."""

    def fault(self, witness: Any) -> str | None:
        """Why this is no witness, or None if it is one. It may be anything at all."""
        raise NotImplementedError

    def accepts(self, witness: Any) -> bool:
        return self.fault(witness) is None
