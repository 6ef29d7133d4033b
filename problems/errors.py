"""What the library raises and warns, and how a message names its place."""

import shlex
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from decimal import Decimal
from inspect import signature
from typing import Any

ON_COMMAND_LINE = ContextVar("on the command line", default=False)


class InputError(ValueError):
    """Bad input. The message names the place, the value and the rule that it breaks."""


class InputNote(UserWarning):
    """The input was accepted, but something in it was dropped, merged or assumed."""


class Undecided(Exception):
    """A solver met a limit, so the case is evidence for nothing."""


def note(message: str) -> None:
    warnings.warn(message, InputNote, stacklevel=2)


def require(value: object, kind: Any, name: str, expected: str = "") -> None:
    """Refuse an argument of the wrong type.

    >>> require(3, dict, "weights")
    Traceback (most recent call last):
    problems.errors.InputError: weights: expected a dict, not 3
    """
    if not isinstance(value, kind):
        raise unexpected(value, name, expected or with_article(kind))


def with_article(kind: type) -> str:
    """Such as "an Instance", or "a Knapsack"."""
    article = "an" if kind.__name__[0] in "AEIOUaeiou" else "a"
    return f"{article} {kind.__name__}"


def unexpected(value: object, name: str, expected: str) -> InputError:
    return InputError(f"{name}: expected {expected}, not {quoted(value)}")


def require_among(value: object, known: Iterable[str], name: str) -> None:
    if not isinstance(value, str) or value not in list(known):
        raise InputError(f"{name} {quoted(value)} is not one of {', '.join(known)}")


def listed(given: Any, name: str, expected: str = "a list") -> list[Any]:
    """The members of any collection. Text is none."""
    if type(given) in (list, tuple):
        return list(given)
    if isinstance(given, str) or not hasattr(given, "__iter__") or getattr(given, "ndim", 1) == 0:
        raise unexpected(given, name, expected)
    return list(given)


def as_dict(given: Any, name: str, expected: str = "a dict") -> dict[Any, Any]:
    """The pairs of any mapping, such as a pandas Series. Nothing, or an empty list, has none."""
    if type(given) is dict:
        return given.copy()
    if callable(getattr(given, "items", None)):
        return dict(given.items())
    if given is None or (isinstance(given, Sized) and not listed(given, name, expected)):
        return {}
    raise unexpected(given, name, expected)


def explained(function: Callable[..., Any], kind: type, /, *given: Any, **named: Any) -> Any:
    """Call a plain function of an instance, or of an instance and a witness. If it trips over
    one of them, say which."""
    try:
        return function(*given, **named)
    except InputError:
        raise
    except (AttributeError, LookupError, StopIteration, TypeError, ValueError) as error:
        arguments = signature(function).bind(*given, **named).arguments
        (name, instance), *others = arguments.items()
        require(instance, kind, name.strip("_") or "instance")
        for name, witness in others:
            raise unexpected(witness, name, "a witness for this instance") from error
        raise


def option(name: str, value: str | bool | Mapping[str, object] | None = None) -> str:
    """How the user would write an option: as a flag on the command line, or as an argument.

    >>> option("columns", {"length": "km"}), option("undirected", True), option("radius")
    ("columns={'length': 'km'}", 'undirected=True', 'radius=')
    """
    if not ON_COMMAND_LINE.get():
        return f"{name}={'' if value is None else repr(value)}"
    flag = "--column" if name == "columns" else "--" + name.replace("_", "-")
    if isinstance(value, Mapping):
        return " ".join(f"{flag} {shlex.quote(f'{k}={x}')}" for k, x in value.items())
    return f"{flag} {value}" if isinstance(value, str) else flag


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


@contextmanager
def on_trial() -> Iterator[None]:
    """For reading only to learn what a file is. It drops notes, and ends at an InputError."""
    with suppress(InputError), warnings.catch_warnings(action="ignore", category=InputNote):
        yield


def plain(value: object) -> str:
    r"""Text in which no character can act on a terminal.

    >>> print(plain("Cádiz\x1b[2J"))
    Cádiz\x1b[2J
    """
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(value))


def in_digits(number: int) -> str:
    """`str` raises an error for a number of thousands of digits, and this does not."""
    return str(Decimal(number))


def clipped(value: object, width: int = 40) -> str:
    whole = in_digits(value) if type(value) is int else str(value)
    text = plain(whole[: width + 1])
    return text if len(text) <= width else text[: width - 3] + "..."


def quoted(value: object) -> str:
    """A value from a user's file, short and safe enough for a message."""
    return f"'{clipped(value)}'" if isinstance(value, str) else clipped(value)
