import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count
from random import Random

import httpx
import pytest

from benchmarks.served import Served, eventually
from rerail import InputError
from rerail.live.store import Store


def test_nothing_that_was_acknowledged_is_lost_to_a_kill(tmp_path):
    random, numbers = Random(0), count()
    events, pins = set(), set()

    def send(served):
        with suppress(httpx.TransportError), served.client() as client:
            for number in numbers:
                event = {"id": f"e{number}", "type": "delay", "train": "2317", "seconds": number}
                events.add(client.post("events", json=event).raise_for_status().json()["id"])
                if number % 7 == 0:
                    pin = {"type": "hold", "train": "4129", "at": "S_8D", "until": 30_000 + number}
                    pins.add(client.post("pins", json=pin).raise_for_status().json()["id"])

    for _ in range(5):
        arguments = "courtrai", "--paused", "-t", 0.01, "--db", tmp_path / "live.db"
        with Served(*arguments) as served, ThreadPoolExecutor() as pool:
            assert events <= {event["id"] for event in served.get("events")}
            assert pins <= {pin["id"] for pin in served.get("pins")}
            assert pins <= {decision["subject"] for decision in served.get("decisions")}
            enough, sending = len(events) + random.randint(5, 25), pool.submit(send, served)
            eventually(lambda enough=enough, it=sending: len(events) > enough or it.done())
            served.kill()
            sending.result()
    assert len(pins) > 2


def test_a_newer_schema_is_refused_and_left_as_it_is(tmp_path):
    Store(path := tmp_path / "live.db").close()
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 2")
    before = path.read_bytes()
    with pytest.raises(InputError, match="version 2"):
        Store(path)
    assert path.read_bytes() == before


def test_other_files_are_refused_and_left_as_they_are(tmp_path):
    (tmp_path / "text").write_text("train,stop\n" * 100)
    with closing(sqlite3.connect(tmp_path / "foreign")) as database:
        database.execute("CREATE TABLE mine (x)")
    for path in list(tmp_path.iterdir()):
        before = path.read_bytes()
        with pytest.raises(InputError, match="Name another file"):
            Store(path)
        assert path.read_bytes() == before


def test_two_services_do_not_share_a_database(tmp_path):
    with closing(Store(tmp_path / "live.db")), pytest.raises(InputError, match="another rerail"):
        Store(tmp_path / "live.db")
