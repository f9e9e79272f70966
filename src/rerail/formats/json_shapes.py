"""Checks on the shape of parsed JSON, cheap enough for files with many thousands of objects."""

from collections.abc import Set
from typing import Any

from rerail.core import InputError
from rerail.core.errors import suggestion


def as_object(
    value: Any, what: str, required: Set[str], allowed: Set[str] | None = None
) -> dict[str, Any]:
    """With no `allowed`, any further key is ignored."""
    if type(value) is not dict:
        raise InputError(f"{what} is {_shown(value)}", "Give an object: {…}.")
    if allowed is not None and not value.keys() <= allowed:
        key = next(key for key in value if key not in allowed)
        raise InputError(
            f"{what} has the unknown key {_shown(key)}", suggestion(key, sorted(allowed))
        )
    if not value.keys() >= required:
        raise InputError(f"{what} has no {min(required - value.keys())!r}", "Add it.")
    return value


def as_list(value: Any, what: str) -> list[Any]:
    if type(value) is not list:
        raise InputError(f"{what} is {_shown(value)}", "Give a list: […].")
    return value


def as_integer(value: Any, what: str) -> int:
    if type(value) is not int or value.bit_length() > 63:
        raise InputError(f"{what} is {_shown(value)}", "Give a whole number.")
    return value


def as_name(value: Any, what: str) -> str:
    if type(value) not in (str, int):
        raise InputError(f"{what} is {_shown(value)}", "Give a name in quotes.")
    return str(value)


def _shown(value: Any) -> str:
    kinds: dict[type, str] = {dict: "an object", list: "a list", type(None): "null"}
    return kinds.get(type(value)) or repr(value)[:40]
