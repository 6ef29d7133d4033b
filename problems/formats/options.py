"""What a caller can tell a reader about a file. Each option is also a command-line flag."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from problems.errors import InputError, quoted
from problems.formats.fields import EDGE, ITEM, NODE


@dataclass(frozen=True)
class ReadOptions:
    settings: Mapping[str, object] = field(default_factory=dict)
    """Values that override the file's, such as the radius. None means not given."""
    columns: Mapping[str, str] = field(default_factory=dict)
    undirected: bool = False
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        given = {name: value for name, value in self.settings.items() if value is not None}
        object.__setattr__(self, "settings", given)
        known = sorted({field.name for field in (*EDGE, *NODE, *ITEM)})
        for name in self.columns:
            if name not in known:
                raise InputError(f"--column: {quoted(name)} is not one of {', '.join(known)}")
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"--decimal: {quoted(self.decimal)} is neither point nor comma")
