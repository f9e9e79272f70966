import gzip
import os

import pytest

from rerail import InputError
from rerail.formats import files


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "it is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not a text file"),
        (gzip.compress(b"text" * 99)[:-9], "damaged gzip"),
    ],
    ids=["empty", "picture", "cut short"],
)
def test_what_is_not_text(saved, content, message):
    with pytest.raises(InputError, match=message):
        files.read_text(saved(content))


def test_a_packed_file_cannot_expand_past_the_limit(saved, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="larger than 1 MB"):
        files.read_text(saved(gzip.compress(b" " * 2**23)))


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(saved, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    path = saved("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        files.write_text(path, "new")
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])
