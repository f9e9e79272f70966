"""OSRD's RailJSON 3.4 and 3.5. See docs/railjson.md."""

from typing import Any


def is_infrastructure(document: Any) -> bool:
    return isinstance(document, dict) and "track_sections" in document


def is_timetable(document: Any) -> bool:
    if isinstance(document, dict):
        return "train_schedules" in document or "paced_trains" in document
    return isinstance(document, list) and any(
        isinstance(it, dict) and "path" in it for it in document
    )
