"""Checks on the shape of parsed JSON, cheap enough for files with many thousands of objects."""

from collections.abc import Set
from typing import Any, TypeVar

import msgspec

from rerail.core import InputError
from rerail.core.errors import suggestion

_Typed = TypeVar("_Typed")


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


def as_number(value: Any, what: str) -> float:
    if type(value) not in (int, float) or not abs(value) < 2**63:
        raise InputError(f"{what} is {_shown(value)}", "Give a number.")
    return float(value)


def as_typed(
    value: Any, kind: type[_Typed], place: str, remedy: str, *, strict: bool = True
) -> _Typed:
    """Unless `strict`, numbers and truth values may come as text."""
    try:
        return msgspec.convert(value, kind, strict=strict)
    except msgspec.ValidationError as error:
        cause, _, inner = str(error).partition(" - at ")
        raise InputError(
            cause[:200], remedy, place=(place + inner.strip("`$")).lstrip(".")
        ) from None


def check_version(document: Any, name: str, version: int) -> None:
    """Of one of rerail's own formats."""
    fields = as_object(document, "the file", set())
    if fields.get("format") != name or fields.get("version") is None:
        cause = f"it does not say that it is a {name}, and of which version"
        raise InputError(cause, f"Start it with 'format: {name}' and 'version: {version}'.")
    if str(fields["version"]) != str(version):
        cause = (
            f"its version is {_shown(fields['version'])}, and this rerail reads version {version}"
        )
        raise InputError(cause, "Upgrade rerail.", path=("version",))


def as_name(value: Any, what: str) -> str:
    if type(value) not in (str, int):
        raise InputError(f"{what} is {_shown(value)}", "Give a name in quotes.")
    return str(value)


def _shown(value: Any) -> str:
    kinds: dict[type, str] = {dict: "an object", list: "a list", type(None): "null"}
    return kinds.get(type(value)) or repr(value)[:40]
