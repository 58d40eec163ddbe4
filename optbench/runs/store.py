"""The run store: one SQLite file that keeps every finished run under its key."""

import json
import math
import os
import sqlite3
import time
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

import numpy as np

from optbench.core.result import COUNT_FIELDS, Status
from optbench.runs.keys import CODE_BYTES, SETTINGS_BYTES, Key
from optbench.runs.outcome import Outcome
from optbench.support.errors import MachineError

FORMAT = 2
APPLICATION = int.from_bytes(b"optb")

# A real number has no declared type, because a REAL column turns -0.0 into 0.0. NaN is kept as NULL.
_FORMAT_1 = (
    "CREATE TABLE environments (id INTEGER PRIMARY KEY, description TEXT NOT NULL UNIQUE)",
    """CREATE TABLE runs (
        key BLOB PRIMARY KEY, status TEXT NOT NULL, noi INTEGER NOT NULL, nof INTEGER NOT NULL, nog INTEGER NOT NULL,
        f, gnorm, seconds, restarts INTEGER NOT NULL, steepest INTEGER NOT NULL, reason TEXT NOT NULL,
        checksum INTEGER NOT NULL, environment INTEGER NOT NULL REFERENCES environments, finished INTEGER NOT NULL
    ) WITHOUT ROWID""",
    f"PRAGMA application_id = {APPLICATION}",
)
_FORMAT_2 = tuple(
    f"ALTER TABLE runs ADD COLUMN {column}"
    for column in ("safeguards INTEGER", "cpu_seconds", "timed_solves INTEGER", "measures TEXT", "x BLOB")
)

_FIRST_COLUMNS = ("key", "status", "noi", "nof", "nog", "f", "gnorm", "seconds", "restarts", "steepest", "reason")
COLUMNS = (*_FIRST_COLUMNS, "safeguards", "cpu_seconds", "timed_solves", "measures", "x")
"""What the checksum covers. In a row from format 1 the later columns are NULL."""

_WHOLE_NUMBERS = tuple(name for name in (*COUNT_FIELDS, "timed_solves") if name in COLUMNS)
_AMONG_MEASURES = tuple(name for name in (*COUNT_FIELDS, "outside", "ended_at") if name not in COLUMNS)
"""A field with no column of its own is kept with the measures, unless it is 0, so that it needs no new format."""
_REAL_NUMBERS = ("f", "gnorm", "seconds", "cpu_seconds")


def upgrade(db: sqlite3.Connection, version: int) -> None:
    """Bring a store of this format, or a new file (0), to the present one. The rows that it has stay as they are."""
    for statements in (_FORMAT_1, _FORMAT_2)[version:]:
        for statement in statements:
            db.execute(statement)
    db.execute(f"PRAGMA user_version = {FORMAT}")


def row_of(key: bytes, outcome: Outcome) -> tuple[Any, ...]:
    """Return the values of `COLUMNS`."""
    cells: dict[str, Any] = {"key": key, "status": outcome.status.value, "reason": outcome.reason}
    cells |= {name: int(getattr(outcome, name)) for name in _WHOLE_NUMBERS}
    cells |= {name: None if math.isnan(value := getattr(outcome, name)) else float(value) for name in _REAL_NUMBERS}
    measures = outcome.measures | {name: value for name in _AMONG_MEASURES if (value := getattr(outcome, name))}
    cells["measures"] = json.dumps(measures) if measures else None
    cells["x"] = None if outcome.x is None else outcome.x.astype("<f8").tobytes()
    return tuple(cells[name] for name in COLUMNS)


def outcome_of(row: Sequence[Any], environment: str) -> Outcome:
    cells = {name: value for name, value in zip(COLUMNS, row, strict=True) if value is not None}
    del cells["key"]
    if "measures" in cells:
        cells["measures"] = measures = json.loads(cells["measures"])
        cells |= {name: measures.pop(name) for name in _AMONG_MEASURES if name in measures}
    if "x" in cells:
        cells["x"] = np.frombuffer(cells["x"], "<f8").copy()
    return Outcome(Status(cells.pop("status")), environment=environment, **cells)


def checksum(row: tuple[Any, ...]) -> int:
    """SQLite checks the structure of its pages, but not the values in them."""
    first = len(_FIRST_COLUMNS)
    is_from_format_1 = row[first:].count(None) == len(row) - first
    return zlib.crc32(ascii(row[:first] if is_from_format_1 else row).encode())


PATIENCE = 60.0
"""Seconds to wait for another command that is writing."""

_KEYS_PER_QUERY = 500

_SELECT = f"SELECT {', '.join(COLUMNS)}, checksum, environment FROM runs"
_WRITTEN = (*COLUMNS, "checksum", "environment", "finished")
_INSERT = f"INSERT OR REPLACE INTO runs ({', '.join(_WRITTEN)}) VALUES ({', '.join('?' for _ in _WRITTEN)})"


class Store:
    """Opening it checks it first: nothing is written to a file that is damaged, newer or another program's."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._environments: dict[str, int] = {}
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise MachineError(f"cannot make the folder {path.parent}: {error.strerror}. Use another --out.") from error
        with self._explained():
            self._db = self._opened()

    def close(self) -> None:
        self._db.close()

    def find(self, keys: Iterable[Key]) -> dict[Key, Outcome]:
        """Return the outcomes of those of these runs that are stored."""
        found, wanted = {}, sorted(keys)  # in the order of the file
        with self._explained(), self._db:
            self._db.execute("BEGIN")
            descriptions = dict(self._db.execute("SELECT id, description FROM environments"))
            for first in range(0, len(wanted), _KEYS_PER_QUERY):
                some = wanted[first : first + _KEYS_PER_QUERY]
                query = f"{_SELECT} WHERE key IN ({', '.join('?' * len(some))})"
                for stored in self._db.execute(query, some).fetchall():
                    row, (expected, environment) = stored[:-2], stored[-2:]
                    if checksum(row) != expected:
                        raise self._refusal("is damaged (a run does not match its checksum)")
                    found[row[0]] = outcome_of(row, descriptions.get(environment, ""))
        return found

    def is_empty(self) -> bool:
        with self._explained():
            return not self._db.execute("SELECT 1 FROM runs LIMIT 1").fetchall()

    def count_outdated(self, missing: Iterable[Key]) -> int:
        """Count those of these runs that are stored with the same settings, but were done by other code."""
        query = "SELECT 1 FROM runs WHERE key BETWEEN ? AND ? LIMIT 1"
        with self._explained(), self._db:
            self._db.execute("BEGIN")
            ranges = ((key[:SETTINGS_BYTES], key[:SETTINGS_BYTES] + b"\xff" * CODE_BYTES) for key in missing)
            return sum(self._db.execute(query, bounds).fetchone() is not None for bounds in ranges)

    def has_first_format_runs(self) -> bool:
        """Their keys do not tell the settings from the code, so nothing more is known about them."""
        with self._explained():
            return bool(self._db.execute("SELECT 1 FROM runs WHERE timed_solves IS NULL LIMIT 1").fetchall())

    def add(self, key: Key, outcome: Outcome) -> None:
        """Store an outcome, and commit at once."""
        row = row_of(key, outcome)
        with self._explained():
            environment = self._environment(outcome.environment)
            self._db.execute(_INSERT, (*row, checksum(row), environment, int(time.time())))

    def remove(self, keys: Iterable[Key]) -> None:
        with self._explained(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            self._db.executemany("DELETE FROM runs WHERE key = ?", ((key,) for key in keys))

    def _environment(self, description: str) -> int:
        if description not in self._environments:
            self._db.execute("INSERT OR IGNORE INTO environments (description) VALUES (?)", (description,))
            found = self._db.execute("SELECT id FROM environments WHERE description = ?", (description,))
            self._environments[description] = found.fetchall()[0][0]
        return self._environments[description]

    def _connect(self, mode: str) -> sqlite3.Connection:
        return sqlite3.connect(
            f"{_uri(self.path.absolute())}?mode={mode}", timeout=PATIENCE, isolation_level=None, uri=True
        )

    def _opened(self) -> sqlite3.Connection:
        """The write-ahead log needs shared memory, which a network folder may lack. There a plain journal serves."""
        try:
            return self._ready("WAL")
        except sqlite3.OperationalError as error:
            if _code(error) not in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN):
                raise
        with closing(self._connect("rw")) as db:
            db.execute("PRAGMA locking_mode = EXCLUSIVE")  # so that SQLite reads the log without shared memory
            self._checked_format(db)
            db.execute("PRAGMA journal_mode = DELETE")
        return self._ready("DELETE")

    def _ready(self, journal: str) -> sqlite3.Connection:
        # A connection that may write would fold a log left by a killed command into the file, even a damaged one.
        with closing(self._connect("ro" if Path(f"{self.path}-wal").exists() else "rwc")) as db:
            db.execute("BEGIN")
            version = self._checked_format(db)
        db = self._connect("rw")
        try:
            if version < FORMAT:
                self._upgrade(db, journal)
            if db.execute("PRAGMA journal_mode").fetchall() == [("wal",)]:
                db.execute("PRAGMA synchronous = NORMAL")  # with the log, even a power cut leaves the file whole
        except BaseException:
            db.close()
            raise
        return db

    def _checked_format(self, db: sqlite3.Connection) -> int:
        version = self._format(db)
        if (verdict := db.execute("PRAGMA quick_check(1)").fetchall()[0][0]) != "ok":
            raise self._refusal(f"is damaged ({verdict.splitlines()[-1]})")
        return version

    def _format(self, db: sqlite3.Connection) -> int:
        """Return the format of the file, which is 0 if it is new. Refuse a file that this version cannot use."""
        application, version, tables = db.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if not (application or version or tables) and self.path.stat().st_size != 1:  # SQLite takes 1 byte as none
            return 0
        if application != APPLICATION or version < 1:
            raise self._refusal("is not a run store of optbench")
        if version > FORMAT:
            raise MachineError(
                f"{self.path} was written by a newer optbench: it has format {version}, and this version reads format "
                f"{FORMAT}. It is left as it is. Upgrade optbench, or use another --out."
            )
        return version

    def _upgrade(self, db: sqlite3.Connection, journal: str) -> None:
        give_up = time.monotonic() + PATIENCE
        while True:
            try:
                db.execute(f"PRAGMA journal_mode = {journal}")
                break
            except sqlite3.OperationalError as error:  # this one statement does not wait for another command by itself
                if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                    raise
                time.sleep(0.01)
        with db:
            db.execute("BEGIN IMMEDIATE")
            upgrade(db, self._format(db))  # another command may have done it meanwhile

    def _refusal(self, what: str) -> MachineError:
        return MachineError(f"{self.path} {what}. It is left as it is. Move it away, or use another --out.")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError as error:
            raise self._refusal("is damaged (its schema is not text)") from error
        except sqlite3.DatabaseError as error:
            advice = _ADVICE.get(_code(error))
            if not advice:
                raise self._refusal(f"is damaged ({error})") from error
            raise MachineError(f"cannot use {self.path}: {error}. {advice} Finished runs are kept.") from error


_ADVICE = {
    sqlite3.SQLITE_FULL: "Free some space.",
    sqlite3.SQLITE_IOERR: "The disk may be full, or a network folder may have failed. Try --out with a local folder.",
    **dict.fromkeys(
        (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL), "Close the program that holds it."
    ),
    **dict.fromkeys(
        (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM),
        "Check that it is a file that you may write and that the disk is not full, or use another --out.",
    ),
}


def _uri(path: PurePath) -> str:
    """Spell a path for SQLite. `as_uri` would make a host of the server in \\\\server\\share, which SQLite refuses."""
    text = path.as_posix()
    return "file://" + quote(os.fsencode(text if text.startswith("/") else f"/{text}"))


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
