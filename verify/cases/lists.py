"""Inputs for the kernels, with numbers on both sides of each guard and each switch of method."""

from random import Random

from problems.knapsack import Knapsack
from solvers.trees.tables import Entry

_TOTALS = (60, 2**31, 2**32, 10**4, 2**33, 2**62, 2**63, 2**64, 2**66)
_RANGES = (
    (30, 10**9),
    (10**9, 30),
    (40, 40),
    (10**6, 10**6),
    (2**58, 20),
    (20, 2**58),
    (2**58, 2**58),
    (2**60, 2**62),
)


def edge_knapsack(draw: Random, turn: int) -> Knapsack:
    """The best packing's weight or value lies just below a machine type's limit, or just above."""
    count = 40 if turn % 23 == 5 else (3, 8, 12, 5, 16)[turn % 5]

    def column(total: int) -> list[int]:
        mean = max(4, int(total * draw.choice((0.45, 0.9, 1.1, 1.9, 2.5))) // count)
        return [draw.randint(mean // 2, mean + mean // 2) for _ in range(count)]

    weights = column(_TOTALS[turn // 9 % len(_TOTALS)] if turn % 2 else 200)
    rows = zip(weights, column(_TOTALS[turn % len(_TOTALS)]), strict=True)
    return Knapsack(rows, sum(weights) * draw.randint(3, 9) // 10)


def two_lists(draw: Random, turn: int) -> tuple[list[Entry], list[Entry], int, int]:
    """Narrow spends or narrow weights make a dense table; many pairs come in batches."""
    spends, weights = _RANGES[turn % len(_RANGES)]
    levels, size = draw.choice((1, 2, 9)), (6, 40, 240)[turn % 3]
    if turn % 24 == 23:  # Numbers beyond 64 bits, and enough pairs for two batches.
        levels, size = 1, 330

    def entries(count: int) -> list[Entry]:
        first, lightest, fewest = (
            draw.randrange(spends // 4),
            draw.randrange(weights // 4),
            draw.randrange(2),
        )
        shares = [draw.random() for _ in range(count)]
        return [
            (
                draw.randrange(levels),
                fewest + draw.randrange(3),
                first + int(share * 0.7 * spends),
                lightest + int((share + draw.random() / 8) * 0.6 * weights) + draw.randrange(2),
            )
            for share in shares
        ]

    return (
        entries(size),
        entries(size * draw.choice((2, 3, 4)) // 4),
        draw.randint(2, 5),
        spends * draw.randint(2, 6) // 4,
    )


def many_groups(draw: Random, turn: int) -> tuple[list[list[Entry]], int, int]:
    """More groups than are simply added up. Prices fit them badly, so the bound has a gap."""
    spends, weights = _RANGES[turn % len(_RANGES)]
    groups = []
    for _ in range(draw.randint(13, 18)):
        options: list[Entry] = [(0, 0, 0, 0)]
        for _ in range(draw.randint(1, 3)):
            spend, used = draw.randrange(spends), draw.randint(0, 2) if turn % 3 else 0
            fair = weights * (used * spends + spend) // spends
            options.append((0, used, spend, fair + draw.randrange(weights // draw.choice((2, 10)))))
        groups.append(options)
    return groups, draw.randint(2, 6) if turn % 3 else 1, spends * draw.randint(4, 9) // 4
