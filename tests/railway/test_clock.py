import pytest
from hypothesis import given
from hypothesis.strategies import integers

from rerail import InputError
from rerail.railway.clock import format_duration, format_time, parse_duration, parse_time


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("12:3", 43380), ("07:05:30", 25530), ("7h05", 25500), ("25:10", 90600), ("12:05 AM", 300)],
)
def test_spellings(text, seconds):
    assert parse_time(text) == seconds


@pytest.mark.parametrize("text", ["7", "7:60", "13:00pm", "-1:00", ""])
def test_what_is_no_time(text):
    with pytest.raises(InputError, match="not a time of day"):
        parse_time(text)


@given(integers(0, 10**7))
def test_a_printed_time_reads_back(seconds):
    assert parse_time(format_time(seconds)) == seconds


def test_durations():
    assert list(map(format_duration, (45, 720, 200))) == ["45 s", "12 min", "3 min 20 s"]


@pytest.mark.parametrize("text", ["90", "90 s", "1,5\u00a0min", "1 min 30 s", "0:01:30", "1.5m"])
def test_spellings_of_a_duration(text):
    assert parse_duration(text) == 90


@pytest.mark.parametrize("text", ["1:30", "1 h 30", "-5", "", "1.500"])
def test_ambiguous_durations(text):
    with pytest.raises(InputError, match="not a duration"):
        parse_duration(text)
