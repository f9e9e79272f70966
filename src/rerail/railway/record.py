"""What the railway's records share: how a file spells their fields, and checks on their values."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from typing import Annotated, Any, ClassVar, Protocol, TypeVar

from rerail.core import InputError
from rerail.railway.clock import format_duration, format_time, parse_duration, parse_time

# Ten thousand hours less a second: the most that a clock time can spell.
MAX_SECONDS = 10_000 * 3600 - 1
# JSON can spell half a character, which nothing can store or show.
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class _Spelling:
    """Tells pydantic how to read and write seconds, without importing it before it is needed."""

    parse: Callable[[str], int]
    format: Callable[[int], str | int]
    json_schema: tuple[tuple[str, Any], ...]

    def __get_pydantic_core_schema__(self, _source: Any, _handler: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(
            lambda value: self.parse(str(value)),
            serialization=core_schema.plain_serializer_function_ser_schema(self.format),
        )

    def __get_pydantic_json_schema__(self, _schema: Any, _handler: Any) -> Any:
        return dict(self.json_schema)


def _plain_duration(seconds: int) -> str:
    return format_duration(seconds).replace(",", "")


Time = Annotated[
    int,
    _Spelling(parse_time, format_time, (("type", "string"), ("examples", ("07:05", "25:10:30")))),
]
Duration = Annotated[
    int,
    _Spelling(
        parse_duration,
        _plain_duration,
        (("type", ("string", "number")), ("examples", (90, "5 min"))),
    ),
]


def _clock_or_seconds(text: str) -> int:
    return int(text) if re.fullmatch(r"[0-9]{1,7}", text) else parse_time(text)


# Programs send these, and get them back, as whole seconds.
Moment = Annotated[
    int,
    _Spelling(
        _clock_or_seconds, int, (("type", ("string", "integer")), ("examples", ("07:05", 25500)))
    ),
]
Seconds = Annotated[
    int,
    _Spelling(parse_duration, int, (("type", ("string", "number")), ("examples", (300, "5 min")))),
]


class Record:
    __slots__ = ()
    __pydantic_config__: ClassVar[Any] = {"extra": "forbid", "coerce_numbers_to_str": True}

    def __getstate__(self: Any) -> dict[str, Any]:
        """A pickle leaves out all that is cached."""
        return {it.name: getattr(self, it.name) for it in fields(self)}

    def _freeze(self, *names: str) -> None:
        for name in names:
            object.__setattr__(self, name, tuple(getattr(self, name)))

    def _check_seconds(self, *names: str) -> None:
        for name in names:
            check_whole(getattr(self, name), name, MAX_SECONDS, "Give whole seconds")


def check_whole(value: object, name: str, most: int, advice: str = "Give a whole number") -> None:
    if value is not None and not (type(value) is int and 0 <= value <= most):
        raise InputError(f"{name} is {value!r}", f"{advice}, from 0 to {most:,}.", path=(name,))


def check_range(value: object, owner: str, name: str, least: float, most: float) -> None:
    if value is not None and not (isinstance(value, int | float) and least <= value <= most):
        shown = f"{value:g}" if isinstance(value, float) else repr(value)
        remedy = f"Give a number from {least:g} to {most:,.0f}."
        raise InputError(f"{owner} has {name} {shown}", remedy, path=(name,))


def check_name(name: object, kind: str) -> None:
    is_text = type(name) is str and not _SURROGATE.search(name)
    if not (is_text and 0 < len(str(name).strip()) <= len(str(name)) <= 200):
        cause = f"{'an' if kind[0] in 'aeiou' else 'a'} {kind} is called {repr(name)[:40]}"
        raise InputError(cause, "Give its name as text of 1 to 200 characters.")


def check_count(count: int, key: str, most: int) -> None:
    if count > most:
        cause = f"there are {count:,} {key}, and the limit is {most:,}"
        raise InputError(cause, "Split the scenario by period or by area.", path=(key,))


class _Named(Protocol):
    @property
    def name(self) -> str: ...


_Part = TypeVar("_Part", bound=_Named)


def by_name(parts: Iterable[_Part], key: str) -> dict[str, _Part]:
    named: dict[str, _Part] = {}
    for index, part in enumerate(parts):
        if part.name in named:
            cause = f"{part.name} is listed twice among the {key}"
            raise InputError(cause, "Remove one, or rename it.", path=(key, index))
        named[part.name] = part
    return named
