"""The one place that opens, decodes and writes files."""

import codecs
import gzip
import io
import json
import os
import shutil
import warnings
import zlib
from collections import Counter
from pathlib import Path
from typing import Any

from rerail.core import InputError, InputWarning
from rerail.core.errors import located

MAX_BYTES = 256 * 2**20
# Scenarios and tables are slower to read than bare problems.
MAX_CHARACTERS = 32 * 2**20

FilePath = str | os.PathLike[str]

# UTF-32 comes first, because its mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def warn(path: FilePath, place: str, message: str) -> None:
    where = ", ".join(part for part in (os.fspath(path), place) if part)
    warnings.warn(f"{where}: {message}", InputWarning, stacklevel=2)


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    with located(file=path):
        try:
            with Path(path).open("rb") as file:
                _check_size(os.fstat(file.fileno()).st_size)
                data = _read_within_limit(file)
        except FileNotFoundError:
            raise InputError("there is no such file", "Check the name and the folder.") from None
        except OSError as error:
            cause = f"it cannot be read ({error.strerror})"
            raise InputError(cause, "Name a file that you may read.") from None
        if not data.startswith(b"\x1f\x8b"):
            return data
        try:
            return _read_within_limit(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (OSError, EOFError, zlib.error):
            raise InputError("it is a damaged gzip file", "Get a fresh copy.") from None


def read_text(path: FilePath) -> str:
    return decode_text(path, read_bytes(path))


def check_length(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"it is larger than {MAX_CHARACTERS >> 20} MB", "Split it by period or area."
        )


def decode_text(path: FilePath, data: bytes) -> str:
    """The text of a file in any usual encoding, with plain line ends."""
    with located(file=path):
        text = _decode(path, data).lstrip("\ufeff").rstrip("\x1a")
        if "\0" in text:
            raise InputError("it is not a text file", "Save it as UTF-8 text.")
        if not text or text.isspace():
            raise InputError("it is empty", "Check that it is the file you mean.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def parse_json(text: str, *, unique_keys: bool = False) -> Any:
    """Parses JSON. A whole number is an `int` however it is spelled."""
    try:
        pairs = _with_unique_keys if unique_keys else None
        return json.loads(text, parse_float=_whole_if_possible, object_pairs_hook=pairs)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"it is not valid JSON ({error.msg.removesuffix(' at').lower()})",
            "Mend it there, or export it again if it is cut short.",
            place=f"line {error.lineno}, column {error.colno}",
        ) from None
    except (RecursionError, ValueError):
        cause = "it is nested too deeply, or holds a number with thousands of digits"
        raise InputError(cause, "Check that it is the file you mean.") from None


def check_writable(path: FilePath) -> None:
    """Fails now, before any work is done, if `write_text` would fail later."""
    target = Path(path).resolve()
    with located(file=path):
        if target.is_dir():
            raise InputError("it is a folder", "Name a file to write.")
        if not target.parent.is_dir():
            raise InputError("its folder does not exist", "Create the folder, or choose another.")
        if not os.access(target if target.exists() else target.parent, os.W_OK):
            raise InputError("you may not write there", "Choose another place.")


def write_text(path: FilePath, text: str) -> None:
    write_bytes(path, text.encode(errors="backslashreplace"))


def write_bytes(path: FilePath, data: bytes) -> None:
    """Writes the whole file or leaves it as it was. A name that ends in `.gz` is gzipped."""
    check_writable(path)
    if Path(path).suffix == ".gz":
        data = gzip.compress(data, mtime=0)
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # a pipe or a device must not be replaced
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        cause = f"it cannot be written ({error.strerror})"
        raise InputError(cause, "Choose another place.", file=os.fspath(path)) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".rerail-{os.urandom(6).hex()}")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES >> 20} MB", "Split it by period or area.")


def _read_within_limit(file: io.BufferedIOBase) -> bytes:
    data = bytearray()
    while chunk := file.read(2**22):
        data += chunk
        _check_size(len(data))
    return bytes(data)


def _decode(path: FilePath, data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = "line " + str(data.count(b"\n", 0, error.start) + 1)
        if encoding is not None or b"\0" in data:
            raise InputError("it is not a text file", "Save it as UTF-8 text.") from None
    advice = "If names look wrong, save it as UTF-8."
    warn(path, line, f"this is not UTF-8, so the file is read as Windows-1252. {advice}")
    return data.decode("cp1252", errors="replace")


def _with_unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        cause = f"the key {key[:40]} is given twice, once as {repr(fields[key])[:40]}"
        raise InputError(cause, "Remove one.")
    return fields


def _whole_if_possible(text: str) -> float:
    number = float(text)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
