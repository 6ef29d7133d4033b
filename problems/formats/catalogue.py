"""The table of formats. A file is in the first one that recognises it."""

from problems.formats.format import Format
from problems.formats.readers.counted import COUNTED
from problems.formats.readers.graphml import GRAPHML
from problems.formats.readers.json_files import JSON
from problems.formats.readers.matrix import MATRIX
from problems.formats.readers.pisinger import PISINGER
from problems.formats.readers.pmed import PMED
from problems.formats.readers.table import TABLE

FORMATS: tuple[Format, ...] = (
    JSON,
    GRAPHML,
    MATRIX,  # A matrix can look like any of the formats below.
    PISINGER,
    COUNTED,
    PMED,
    TABLE,  # It takes any text, so it stays last.
)
