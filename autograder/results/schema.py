"""The tables of results.sqlite, and the way to them from each earlier format."""

import json
import re
import sqlite3
from pathlib import Path

from ..core.errors import UsageError
from ..identity.register import new_key
from ..identity.student import Student, Traces, prose_digests
from ..rosters.roster import Person
from ..submissions.lms import return_address
from .attempts import Attempt
from .hand import HandMark
from .record import SubmissionResult

STORE_FORMAT = 3

# Runs and replays are only a cache, checked against `inputs`, and kept for each attempt.
_TABLES = """
    cleared (key TEXT, part TEXT, ids TEXT NOT NULL, PRIMARY KEY (key, part))
    facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)
    runs (student TEXT PRIMARY KEY, inputs TEXT NOT NULL, run TEXT NOT NULL)
    replays (student TEXT PRIMARY KEY, inputs TEXT NOT NULL, answers TEXT NOT NULL)
    students (key TEXT PRIMARY KEY, label TEXT NOT NULL, student TEXT NOT NULL)
    present (key TEXT PRIMARY KEY)
    attempts (key TEXT, id TEXT, arrival INTEGER, notebook TEXT, attempt, PRIMARY KEY (key, id))
    marks (key TEXT, id TEXT, result TEXT NOT NULL, PRIMARY KEY (key, id))
    cell_comments (key, attempt, cell, marker, comment, PRIMARY KEY (key, attempt, cell, marker))
    groups (id TEXT PRIMARY KEY, part TEXT NOT NULL, scope TEXT NOT NULL, answer TEXT NOT NULL)
    judgements (id TEXT PRIMARY KEY, judgement TEXT NOT NULL)
    blobs (digest TEXT PRIMARY KEY, data BLOB NOT NULL)
    changed (number INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT UNIQUE NOT NULL)
    questions (key, part, number, text TEXT NOT NULL, PRIMARY KEY (key, part, number))
    notebooks (digest TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, cells TEXT NOT NULL)
    hand_marks (key TEXT, part TEXT, mark TEXT NOT NULL, PRIMARY KEY (key, part))
""".strip().splitlines()


def prepare(db: sqlite3.Connection, path: Path) -> None:
    """Bring a file to today's format, wholly or not at all."""
    if _version(db) > STORE_FORMAT:
        raise UsageError(f"{path} is from a newer version. Upgrade leslie-autograder.")
    if _version(db) == STORE_FORMAT:
        return
    with db:
        db.execute("BEGIN IMMEDIATE")
        version = _version(db)  # Another process may have been quicker.
        if version == 1:
            for table in ("results", "hand_marks"):
                db.execute(f"ALTER TABLE {table} RENAME TO old_{table}")
        for table in _TABLES:
            db.execute(f"CREATE TABLE IF NOT EXISTS {table}")
        db.execute("CREATE INDEX IF NOT EXISTS by_label ON students (label)")
        if version == 1:
            _from_first_format(db)
        if version in (1, 2):
            _from_second_format(db)
        db.execute(f"PRAGMA user_version = {STORE_FORMAT}")


def _version(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _from_first_format(db: sqlite3.Connection) -> None:
    """To format 2. Format 1 had labels for keys, and kept no automatic score with a hand mark."""
    keys: set[str] = set()
    db.execute("CREATE TABLE results (key TEXT, is_graded INTEGER, notebook TEXT, result TEXT)")
    labels = "SELECT student FROM old_results UNION SELECT student FROM old_hand_marks"
    for (label,) in db.execute(labels).fetchall():
        keys.add(key := new_key(label, keys))
        student = Student(key=key, label=label, stem=re.sub(r"~\d+$", "", label))
        scores = {}
        for (text,) in db.execute("SELECT result FROM old_results WHERE student = ?", [label]):
            result = SubmissionResult.model_validate(json.loads(text))
            scores = {part.name: part.score for part in result.parts}
            prose = {part.name: part.answer for part in result.parts if part.written}
            student.sender, student.traces = result.sender, Traces("", prose_digests(prose))
            student.address = return_address(result.sender, result.file)
            if result.name or result.ids:
                student.people = [Person(result.name or "", tuple(result.ids))]
            db.execute("INSERT INTO results VALUES (?, ?, NULL, ?)", [key, bool(scores), text])
        db.execute("INSERT INTO students VALUES (?, ?, ?)", [key, label, student.model_dump_json()])
        columns = ["part", "score", "max_score", "comment", "digest"]
        query = f"SELECT {', '.join(columns)} FROM old_hand_marks WHERE student = ?"
        for row in db.execute(query, [label]).fetchall():
            mark = HandMark(**dict(zip(columns, row, strict=True)), automatic=scores.get(row[0]))
            db.execute(
                "INSERT INTO hand_marks VALUES (?, ?, ?)", [key, row[0], mark.model_dump_json()]
            )
    db.execute("DROP TABLE old_results")
    db.execute("DROP TABLE old_hand_marks")


def _from_second_format(db: sqlite3.Connection) -> None:
    """To format 3. Each student's one result becomes their first attempt, with no files."""
    rows = db.execute(
        "SELECT key, student, notebook, result FROM results JOIN students USING (key)"
    )
    for key, stored, notebook, text in rows.fetchall():
        student, result = json.loads(stored), SubmissionResult.model_validate_json(text)
        attempt = Attempt(
            id="first",
            time=student.get("submitted") or (result.late.submitted if result.late else ""),
            has_own_time=bool((student["sender"] or {}).get("time")),
            stem=student["stem"],
            origin=student["origin"],
            sender=student["sender"],
            late=result.late,
        )
        row = [key, attempt.id, attempt.arrival, notebook, attempt.model_dump_json()]
        db.execute("INSERT INTO attempts VALUES (?, ?, ?, ?, ?)", row)
        db.execute("INSERT INTO marks VALUES (?, ?, ?)", [key, attempt.id, text])
        db.execute("INSERT INTO present VALUES (?)", [key])
    db.execute("DROP TABLE results")
    for cache in ("runs", "replays"):
        db.execute(f"DELETE FROM {cache}")
