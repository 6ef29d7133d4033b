"""Help for frozen dataclasses that tidy their own fields."""


class Immutable:
    """Marks a class whose objects hold nothing that can change, and so need never be copied."""


def set_fields(instance: object, **values: object) -> None:
    """For `__init__` and `__post_init__` alone, where plain assignment is refused."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)
