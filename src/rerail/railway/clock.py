"""Times of day as people read and write them. Inside, they are seconds after midnight."""

import re

from rerail.core import InputError

_TIME = re.compile(r"([0-9]{1,4})[:h]([0-9]{1,2})(?::([0-9]{1,2}))?(?: ?([ap])m)?", re.IGNORECASE)
_NUMBER = r"([0-9]{1,9}(?:\.[0-9]{1,2})?) ?"
_DURATION = re.compile(
    rf"(?:{_NUMBER}h(?:ours?)? ?)?(?:{_NUMBER}m(?:in(?:ute)?s?)? ?)?"
    rf"(?:{_NUMBER}(?:s(?:ec(?:ond)?s?)?)?)?"
)


def parse_time(text: str) -> int:
    """Reads `7:05`, `07:05:30`, `7h05` or `7:05pm`. Hours run on past 24 into the next day."""
    if match := _TIME.fullmatch(" ".join(text.split())):
        hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
        half = match[4]
        if minutes < 60 and seconds < 60 and (not half or 1 <= hours <= 12):
            if half:
                hours = hours % 12 + (12 if half.lower() == "p" else 0)
            return hours * 3600 + minutes * 60 + seconds
    raise InputError(f"{text[:40]!r} is not a time of day", "Write it like 7:05 or 07:05:30.")


def format_time(time: int) -> str:
    """`07:05`, or `07:05:30` where the seconds matter."""
    minutes, seconds = divmod(time, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def format_duration(seconds: int) -> str:
    """`45 s`, `12 min` or `3 min 20 s`."""
    minutes, rest = divmod(seconds, 60)
    if not minutes:
        return f"{rest} s"
    return f"{minutes:,} min" + (f" {rest} s" if rest else "")


def parse_duration(text: str) -> int:
    """Reads `90`, `90 s`, `1.5 min`, `1 h 5 min` or `0:01:30`. A bare number is seconds."""
    plain = " ".join(text.split()).lower().replace(",", ".")
    if re.fullmatch(r"[0-9]+:[0-9]+:[0-9]+", plain):
        return parse_time(plain)
    if (match := _DURATION.fullmatch(plain)) and any(match.groups()):
        hours, minutes, seconds = (float(part or 0) for part in match.groups())
        # A bare number after hours is minutes to some readers and seconds to others.
        if not (match[1] and not match[2] and plain[-1].isdigit()):
            return round(hours * 3600 + minutes * 60 + seconds)
    raise InputError(f"{text[:40]!r} is not a duration", "Write it like 90 s, 5 min or 1 h 5 min.")
