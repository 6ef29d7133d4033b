"""Names for the nodes of a gadget."""

from decimal import Decimal


def label(letters: str, number: int) -> str:
    """The letters, and then the number.

    An f-string would do the same, but it raises an error for a number of thousands of digits.
    The proofs in Coq are for numbers of any size, so the reductions name their nodes with this.

    >>> label("v", 7)
    'v7'
    """
    try:
        return f"{letters}{number}"
    except ValueError:
        return f"{letters}{Decimal(number)}"
