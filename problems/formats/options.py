"""What a caller can tell a reader about a file. Each option is also a command-line flag."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from problems.errors import InputError, located, option, quoted
from problems.formats.fields import EDGE, ITEM, NODE, Field
from problems.formats.values import CONVERTERS

_FILLABLE = ("max_upgrade", "cost", "weight", "candidate", "existing")


@dataclass(frozen=True)
class ReadOptions:
    settings: Mapping[str, object] = field(default_factory=dict)
    """Values that override the file's, such as the radius. None means not given."""
    columns: Mapping[str, str] = field(default_factory=dict)
    undirected: bool = False
    decimal: str | None = None
    encoding: str | None = None
    fill: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        put = object.__setattr__
        put(
            self,
            "settings",
            {name: value for name, value in self.settings.items() if value is not None},
        )
        known = sorted({field.name for field in (*EDGE, *NODE, *ITEM)})
        for argument, given, names in (
            ("columns", self.columns, known),
            ("fill", self.fill, _FILLABLE),
        ):
            if not isinstance(given, Mapping):
                raise InputError(f"{option(argument)} takes a dict, not {quoted(given)}")
            for name in given:
                if name not in names:
                    raise InputError(
                        f"{option(argument)}: {quoted(name)} is not one of {', '.join(names)}"
                    )
        put(
            self,
            "columns",
            {name: "" if header is None else str(header) for name, header in self.columns.items()},
        )
        with located(option("fill")):
            put(self, "fill", {name: CONVERTERS[name](value) for name, value in self.fill.items()})
            if self.fill.get("cost") == 0:
                raise InputError("cost 0 is not allowed; it must be more than 0")
        if self.decimal not in (None, "point", "comma"):
            raise InputError(
                f"{option('decimal')}: {quoted(self.decimal)} is neither point nor comma"
            )

    def require_columns_among(self, fields: Sequence[Field], place: str) -> None:
        """A column that is named, but that nothing would look for, is a mistake."""
        for name, header in self.columns.items():
            if header and name not in {field.name for field in fields}:
                why = f"nothing here has a field {name}"
                if EDGE[0] in fields and name in {field.name for field in NODE}:
                    why = f"{name} belongs to nodes; give a table of them with {option('nodes')}"
                raise InputError(
                    f"{place}: {option('columns', {name: header})} cannot take effect: {why}"
                )
