"""YAML and JSON as plain data, within limits. In YAML every value is read as text."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import yaml

from rerail.core import InputError
from rerail.formats.files import check_length, parse_json
from rerail.formats.schema_errors import spelled_path

MAX_DEPTH = 20
MAX_VALUES = 2_000_000

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_Dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_TOO_DEEP = f"it is nested more than {MAX_DEPTH} deep", "Check the brackets."
_NOTHING = ("", "~", "null")


def parse_document(text: str) -> Any:
    check_length(text)
    if text.lstrip().startswith("{"):
        return parse_json(text, unique_keys=True)
    try:
        return _Builder().build(text)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        if "nesting" in str(error):  # the scanner reads ahead, and may meet its own limit first
            raise InputError(*_TOO_DEEP, place=f"line {mark.line + 1}" if mark else "") from None
        raise InputError(
            f"it is not valid YAML ({getattr(error, 'problem', None) or 'a control character'})",
            "Indent with spaces, and put quotes round text that has marks such as ': ' or '#'.",
            place=f"line {mark.line + 1}, column {mark.column + 1}" if mark else "",
        ) from None


def format_document(document: Any, as_json: bool) -> str:
    if as_json:
        return json.dumps(document, indent=1, ensure_ascii=False) + "\n"
    style: dict[str, Any] = {"default_flow_style": None, "allow_unicode": True, "width": 200}
    return str(
        yaml.dump(json.loads(json.dumps(document)), Dumper=_Dumper, sort_keys=False, **style)
    )


def place_of(text: str, path: Sequence[str | int]) -> str:
    """Names the line, and the keys that lead there."""
    keys = spelled_path(path)
    with suppress(yaml.YAMLError):
        node = yaml.compose(text, Loader=_Loader) if path else None
        line = node.start_mark.line if node else None
        for key in path:
            if isinstance(node, yaml.MappingNode):
                name, node = next(
                    (pair for pair in node.value if pair[0].value == key), (None, None)
                )
                line = name.start_mark.line if name else line
            elif isinstance(node, yaml.SequenceNode) and isinstance(key, int):
                node = node.value[key] if key < len(node.value) else None
                line = node.start_mark.line if node else line
        if line is not None:
            return f"line {line + 1} ({keys})"
    return keys


class _Builder:
    """An alias counts with all that it stands for, so that none can expand past the limits."""

    def __init__(self) -> None:
        self._values = 0
        self._anchors: dict[str, tuple[Any, int]] = {}

    def build(self, text: str) -> Any:
        self._events = yaml.parse(text, Loader=_Loader)
        documents = [
            self._value(next(self._events), 0)
            for event in self._events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        if len(documents) != 1:
            raise InputError("it does not hold exactly one document", "Remove any second '---'.")
        return documents[0]

    def _value(self, event: Any, depth: int) -> Any:
        before = self._values
        self._values += 1
        kind = type(event)
        value: Any
        if kind is yaml.ScalarEvent:
            value = None if not event.style and event.value in _NOTHING else event.value
        elif kind is yaml.AliasEvent:
            if event.anchor not in self._anchors:
                raise _fault(event, f"*{event.anchor} stands for nothing yet", "Define it earlier.")
            value, size = self._anchors[event.anchor]
            self._values += size
        elif depth > MAX_DEPTH:
            raise _fault(event, *_TOO_DEEP)
        elif kind is yaml.SequenceStartEvent:
            value = []
            while type(item := next(self._events)) is not yaml.SequenceEndEvent:
                value.append(self._value(item, depth + 1))
        else:
            value = self._mapping(depth + 1)
        if self._values > MAX_VALUES:
            cause = f"it holds more than {MAX_VALUES:,} values, aliases included"
            raise _fault(event, cause, "Split it by period or by area.")
        if event.anchor and kind is not yaml.AliasEvent:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _mapping(self, depth: int) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        while type(event := next(self._events)) is not yaml.MappingEndEvent:
            if type(event) is not yaml.ScalarEvent:
                raise _fault(event, "a key is not plain text", "Put quotes round it.")
            if (key := event.value) in mapping:
                raise _fault(event, f"the key {key[:40]} is given twice", "Remove one.")
            mapping[key] = self._value(next(self._events), depth)
        merged = mapping.pop("<<") if isinstance(mapping.get("<<"), dict) else None
        return merged | mapping if merged else mapping


def _fault(event: Any, cause: str, remedy: str) -> InputError:
    return InputError(cause, remedy, place=f"line {event.start_mark.line + 1}")
