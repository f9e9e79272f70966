"""The service's database. A write is on disk when its method returns. See docs/live-service.md."""

import json
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from threading import Lock
from typing import Any

import msgspec
from pydantic import TypeAdapter

from rerail.core import InputError, RerailError
from rerail.live.events import Event, Report, TaggedEvent
from rerail.live.state import State
from rerail.railway import TrainPlan

VERSION = 1
_APPLICATION = int.from_bytes(b"rail")
_SCHEMA = f"""
BEGIN;
CREATE TABLE kept (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE events (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, received INTEGER NOT NULL,
    event TEXT NOT NULL
);
CREATE TABLE decisions (
    number INTEGER PRIMARY KEY, time INTEGER NOT NULL, type TEXT NOT NULL, subject TEXT NOT NULL,
    text TEXT NOT NULL
);
CREATE TABLE runs (train TEXT PRIMARY KEY, plan TEXT NOT NULL);
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {VERSION};
COMMIT;
"""
_EVENT: TypeAdapter[Event] = TypeAdapter(TaggedEvent)
_STATE = TypeAdapter(State)


class StorageError(RerailError):
    """The database cannot be read or written just now."""


@dataclass(frozen=True, slots=True)
class Decision:
    """`type` is accept, reject, pin or unpin, and `subject` the id of the proposal or the pin."""

    time: int
    type: str
    subject: str
    text: str
    number: int = 0


def event_fields(event: Event) -> dict[str, Any]:
    fields: dict[str, Any] = _EVENT.dump_python(event, mode="json", exclude_defaults=True)
    return {"id": event.id, "type": event.type} | fields


class Store:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = Lock()
        if path.is_dir() or not path.parent.is_dir():
            cause = "it is a folder" if path.is_dir() else "its folder does not exist"
            raise InputError(cause, "Name a file for the database.", file=str(path))
        self._connection: sqlite3.Connection | None = None
        self._guard: sqlite3.Connection | None = None
        try:
            self._open()
        except (sqlite3.Error, InputError) as error:
            self.close()
            if isinstance(error, InputError):
                raise error.at(file=str(path)) from None
            cause, remedy = f"it cannot be used as a database ({error})", "Name another file."
            if "locked" in str(error):
                cause, remedy = "another rerail is using it", "Stop that one, or name another file."
            raise InputError(cause, remedy, file=str(path)) from None

    def close(self) -> None:
        with self._lock:
            for connection in filter(None, (self._connection, self._guard)):
                connection.close()

    def add(self, report: Report) -> None:
        row = (
            report.number,
            report.event.id,
            report.received,
            json.dumps(event_fields(report.event)),
        )
        with self._transaction() as database:
            database.execute("INSERT INTO events VALUES (?, ?, ?, ?)", row)

    def report(self, event_id: str) -> Report | None:
        return next(iter(self._reports("id = ?", event_id)), None)

    def reports(self, after: int, most: int) -> list[Report]:
        return self._reports("number > ? ORDER BY number LIMIT ?", after, most)

    def events(self, after: int, most: int) -> list[msgspec.Raw]:
        """As JSON, each with its number and the time when it came."""
        query = "SELECT number, received, event FROM events WHERE number > ? ORDER BY 1 LIMIT ?"
        with self._transaction() as database:
            rows = database.execute(query, (after, most)).fetchall()
        return [
            msgspec.Raw(f'{event[:-1]}, "number": {number}, "received": {received}}}')
            for number, received, event in rows
        ]

    def decisions(self, after: int, most: int) -> list[Decision]:
        query = "SELECT time, type, subject, text, number FROM decisions WHERE number > ?"
        with self._transaction() as database:
            rows = database.execute(f"{query} ORDER BY number LIMIT ?", (after, most))
            return [Decision(*row) for row in rows]

    def run(self, train: str) -> TrainPlan | None:
        with self._transaction() as database:
            row = database.execute("SELECT plan FROM runs WHERE train = ?", (train,)).fetchone()
        return msgspec.json.decode(row[0], type=TrainPlan) if row else None

    def kept(self, key: str) -> Any:
        with self._transaction() as database:
            row = database.execute("SELECT value FROM kept WHERE key = ?", (key,)).fetchone()
        return json.loads(row[0]) if row else None

    def state(self) -> State | None:
        fields = self.kept("state")
        return None if fields is None else _STATE.validate_python(fields)

    def keep(
        self,
        values: Mapping[str, object],
        left: Sequence[TrainPlan] = (),
        decision: Decision | None = None,
    ) -> None:
        """All of it or none."""
        rows = [(key, msgspec.json.encode(value).decode()) for key, value in values.items()]
        runs = [(plan.id, msgspec.json.encode(plan).decode()) for plan in left]
        with self._transaction() as database:
            database.executemany("INSERT OR REPLACE INTO kept VALUES (?, ?)", rows)
            database.executemany("INSERT OR REPLACE INTO runs VALUES (?, ?)", runs)
            if decision is not None:
                query = "INSERT INTO decisions VALUES (NULL, :time, :type, :subject, :text)"
                database.execute(query, asdict(decision))

    def _open(self) -> None:
        database = self._connection = sqlite3.connect(self._path, check_same_thread=False)
        application, version, tables = (
            database.execute(query).fetchone()[0]
            for query in (
                "PRAGMA application_id",
                "PRAGMA user_version",
                "SELECT count(*) FROM sqlite_master",
            )
        )
        if tables and application != _APPLICATION:
            raise InputError("it is another program's database", "Name another file.")
        if tables and version != VERSION:
            cause = f"its schema has version {version}, and this rerail knows version {VERSION}"
            raise InputError(cause, "Use a newer rerail.")
        # A lock of its own keeps a second service out, and lets other programs read.
        lock = f"{self._path.resolve()}-lock"
        self._guard = sqlite3.connect(lock, timeout=0, check_same_thread=False)
        self._guard.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL")
        if not tables:
            database.executescript(_SCHEMA)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        assert self._connection is not None
        try:
            with self._lock, self._connection:
                yield self._connection
        except sqlite3.Error as error:
            raise StorageError(f"the database cannot be used: {error}") from None

    def _reports(self, condition: str, *values: object) -> list[Report]:
        query = f"SELECT number, received, event FROM events WHERE {condition}"
        with self._transaction() as database, closing(database.execute(query, values)) as cursor:
            rows = cursor.fetchall()
        return [Report(number, at, _EVENT.validate_json(event)) for number, at, event in rows]
