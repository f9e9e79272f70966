"""Says in plain words why a document does not fit the classes that it is to be read into."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any, get_args

from rerail.core import InputError
from rerail.core.errors import suggestion


def by_type(union: Any) -> dict[Any, Any]:
    """The classes of a union, by the value of their `type` key."""
    return {next(f.default for f in fields(it) if f.name == "type"): it for it in get_args(union)}


def explained(
    errors: Sequence[Mapping[str, Any]], document: Any, root: type, kinds: Mapping[Any, Any]
) -> InputError:
    """`kinds` has the class of the objects under each key, to suggest the key that was meant."""
    # A misspelt key also makes one go missing, and is the better thing to say.
    first = next((it for it in errors if it["type"].startswith("unexpected")), errors[0])
    return _translated(first, root, kinds).at(path=_path_in(document, first["loc"]))


def spelled_path(path: Sequence[str | int]) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path).lstrip(".")


def _translated(error: Mapping[str, Any], root: type, known_kinds: Mapping[Any, Any]) -> InputError:
    kind, place, context = error["type"], error["loc"], error.get("ctx", {})
    key = next((str(part) for part in reversed(place) if isinstance(part, str)), "it")
    if isinstance(context.get("error"), InputError):
        return context["error"]  # type: ignore[no-any-return]
    if kind.startswith("unexpected"):
        owner = next(
            (known_kinds[part] for part in reversed(place[:-1]) if part in known_kinds), root
        )
        return InputError(
            f"there is no key {key[:40]}", suggestion(key, [f.name for f in fields(owner)])
        )
    if kind == "missing":
        return InputError(
            f"{key} is missing" if isinstance(place[-1], str) else f"{key} is too short", "Add it."
        )
    if kind.startswith("union_tag"):
        stated = str(context.get("tag", ""))
        cause = f"there is no type {stated[:40]}" if stated else "type is missing"
        types = re.findall(r"\w+", context.get("expected_tags", ""))
        return InputError(cause, suggestion(stated, types) or "Add it, to say what this is.")
    kinds: dict[type, str] = {dict: "a mapping", list: "a list"}
    shown = kinds.get(type(error["input"])) or repr(error["input"])[:40]
    if "expected" in context:
        known = [word.strip("'") for word in context["expected"].replace(" or ", ", ").split(", ")]
        return InputError(f"{key} is {shown}", suggestion(str(error["input"]), known))
    wanted = {
        "dataclass": "keys with values",
        "model": "keys with values",
        "float": "a number, with a point for decimals",
    }
    wanted |= {
        "int": "a whole number",
        "bool": "true or false",
        "string": "text",
        "dict": "keys with values",
    }
    return InputError(f"{key} is {shown}", f"Give {wanted.get(kind.split('_')[0], 'a list')}.")


def _path_in(document: Any, place: Sequence[str | int]) -> tuple[str | int, ...]:
    """Leaves out the names that pydantic gives to the branches of a union."""
    path = []
    for key in place:
        if key in (document if isinstance(document, dict) else ()) or (
            isinstance(document, list) and isinstance(key, int) and key < len(document)
        ):
            path.append(key)
            document = document[key]
    return tuple(path)
