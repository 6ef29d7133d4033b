"""What a caller adds to a file: settings, names of columns, and values for its gaps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from problems.errors import InputError, as_dict, located, option, quoted, require_among
from problems.formats.names import EDGE, ITEM, NODE, SOURCE, Field
from problems.formats.records import Records

_FIELD_NAMES = sorted({field.name for field in (*EDGE, *NODE, *ITEM)})
_FILLABLE = {
    field.name: field.read
    for field in (*EDGE, *NODE)
    if field.read is not None and field.default is not None
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    settings: Mapping[str, object]
    """Such as the radius or the capacity. They override the file's own."""
    columns: Mapping[str, str]
    """For a field, the file's own name or position. An empty name means that there is none."""
    fill: Mapping[str, Any]
    """For a field, the value of a record that has none."""
    decimal: str | None
    """The decimal mark, "point" or "comma". Without it, the mark is learnt from the file."""
    nodes: Records | None = None
    """The table of nodes that goes with a table of edges or a matrix."""
    wants_a_network: bool = False
    """Or else a knapsack. Some texts could be either."""

    @classmethod
    def checked(
        cls,
        settings: Mapping[str, object],
        *,
        columns: object,
        fill: object = None,
        decimal: str | None = None,
    ) -> "ReadOptions":
        """The options that a caller's arguments stand for. A setting of None is not given."""
        own_names = as_dict(columns, option("columns"))
        fill_values = as_dict(fill, option("fill"))
        for name in own_names:
            require_among(name, _FIELD_NAMES, f"{option('columns')}:")
        for name in fill_values:
            require_among(name, list(_FILLABLE), f"{option('fill')}:")

        with located(option("fill")):
            exact_fill = {name: _FILLABLE[name](value, name) for name, value in fill_values.items()}
            if exact_fill.get("cost") == 0:
                raise InputError("cost 0 is not allowed; it must be more than 0")
        if decimal is not None and str(decimal) not in ("point", "comma"):
            raise InputError(f"{option('decimal')}: {quoted(decimal)} is neither point nor comma")

        return cls(
            settings={name: value for name, value in settings.items() if value is not None},
            columns={name: "" if own is None else str(own) for name, own in own_names.items()},
            fill=exact_fill,
            decimal=decimal,
        )

    def require_columns_among(self, fields: Sequence[Field], place: str) -> None:
        """A column that is named, but that nothing would look for, is a mistake."""
        looked_for = {field.name for field in fields}
        for name, header in self.columns.items():
            if not header or name in looked_for:
                continue
            if SOURCE in fields and any(field.name == name for field in NODE):
                why = f"{name} belongs to nodes; give a table of them with {option('nodes')}"
            else:
                why = f"nothing here has a field {name}"
            given = option("columns", {name: header})
            raise InputError(f"{place}: {given} cannot take effect: {why}")
