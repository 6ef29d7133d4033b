"""How our objects show themselves at a prompt and in a notebook."""

from collections.abc import Callable, Sized
from dataclasses import fields
from typing import Any, ClassVar

from problems.errors import clipped

_LONGEST_REPR = 200


class ShowsItself:
    """A notebook shows a picture of it.

    Pictures are made in the packages above this one. So `upmclp` puts in the `painter`, which
    turns one of these objects into HTML.
    """

    painter: ClassVar[Callable[[Any], str | None] | None] = None

    def _repr_html_(self) -> str | None:
        return ShowsItself.painter(self) if ShowsItself.painter else None


class ShortRepr(ShowsItself):
    """For an instance: a dataclass with `repr=False`. Its `str` is always whole.

    Its `repr` is the same if that is short. Otherwise it only counts what the fields hold.
    """

    def _fields(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def __str__(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in self._fields().items())
        return f"{type(self).__name__}({settings})"

    def __repr__(self) -> str:
        values = self._fields()
        members = sum(len(value) for value in values.values() if isinstance(value, Sized))
        try:
            if members < _LONGEST_REPR and len(whole := str(self)) <= _LONGEST_REPR:
                return whole
        except ValueError:  # Python refuses to write a number of thousands of digits.
            pass
        parts = [_summary(name, value) for name, value in values.items()]
        return f"<{type(self).__name__}: {', '.join(filter(None, parts))}>"


def _summary(name: str, value: Any) -> str:
    """Empty for a field that is not set."""
    if value is None or (isinstance(value, Sized) and len(value) == 0):
        return ""
    if isinstance(value, Sized) and not isinstance(value, str):
        return f"{len(value):,} {name}"
    return f"{name}={clipped(value, 20)}"
