"""`upmclp export`."""

from typing import Annotated

from upmclp.cli import flags
from upmclp.cli.flags import flag_of
from upmclp.research import exporting


def export(
    network: flags.NetworkFile,
    reading: flags.NetworkFlags,
    to: Annotated[str, flag_of("FILE", "The model, as .lp or .mps.", "--output", "-o")],
) -> None:
    """Write an instance as a model for any MILP solver. Flags override the file.

    The model's maximum is the covered weight. A solver works in floating point, so its tolerances
    can let it overspend, or stop short of the optimum. Set its gap to 0, and check its solution.
    """
    exporting.model_format(to)  # A wrong name is refused before a large file is read.
    exporting.export(reading.read(network), to)
