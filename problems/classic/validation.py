"""Checks on the fields of an instance, with messages that name the place."""

from typing import Any

from problems.errors import InputError, listed, located
from problems.numbers import exact, show, whole


def at_least(value: object, least: int, name: str) -> int:
    number = whole(value, name)
    if number < least:
        raise InputError(f"{name} {number} is too small; it must be at least {least}")
    return number


def integer(value: object, name: str) -> int:
    """It may be negative."""
    number = exact(value, name)
    if type(number) is not int:
        raise InputError(f"{name} {show(number)} is not an integer")
    return number


def groups_of(given: Any, name: str, count: int, members: str) -> tuple[tuple[int, ...], ...]:
    """Sets, each called a `name`. Each holds some of so many `members`, once each."""
    groups = []
    for number, listing in enumerate(listed(given, f"{name}s"), 1):
        with located(f"{name} {number}"):
            group = tuple(dict.fromkeys(whole(x, "member") for x in listed(listing, "members")))
            beyond = [x for x in group if x >= count]
            if beyond:
                raise InputError(f"{beyond[0]} is none of the {count} {members}, counted from 0")
        groups.append(group)
    return tuple(groups)
