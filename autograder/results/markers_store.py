"""The tables of what markers decide: hand marks, comments, judgements, students' questions."""

import json
from collections.abc import Iterator

from ..core.answers import Plain
from .database import EVERYONE, Database
from .groups import APART, Judgement
from .hand import HandMark
from .record import CellComment


class MarkersStore(Database):
    def all_hand_marks(self) -> Iterator[tuple[str, HandMark]]:
        rows = self._db.execute("SELECT key, mark FROM hand_marks ORDER BY key, part").fetchall()
        return ((key, HandMark.model_validate_json(text)) for key, text in rows)

    def hand_mark(self, key: str, part: str) -> HandMark | None:
        return next((mark for mark in self.hand_marks(key) if mark.part == part), None)

    def hand_marks(self, key: str) -> list[HandMark]:
        rows = self._db.execute("SELECT mark FROM hand_marks WHERE key = ?", [key])
        return [HandMark.model_validate_json(text) for (text,) in rows]

    def set_hand_mark(self, key: str, part: str, mark: HandMark | None) -> None:
        """Inside a transaction. A cleared mark is remembered, so that no merge revives it."""
        self.set_cleared(key, part, [] if mark else self.lineage(key, part))
        self._db.execute("DELETE FROM hand_marks WHERE key = ? AND part = ?", [key, part])
        self.note_change(key)
        if mark:
            row = [key, part, mark.model_dump_json()]
            self._db.execute("INSERT INTO hand_marks VALUES (?, ?, ?)", row)

    def lineage(self, key: str, part: str) -> list[str]:
        """The ids of all the marks that this part has had, cleared ones included."""
        mark = self.hand_mark(key, part)
        cleared = self._one("SELECT ids FROM cleared WHERE key = ? AND part = ?", key, part)
        return mark.lineage if mark else json.loads(cleared or "[]")

    def set_cleared(self, key: str, part: str, ids: list[str]) -> None:
        self._db.execute("REPLACE INTO cleared VALUES (?, ?, ?)", [key, part, json.dumps(ids)])

    def all_cleared(self) -> list[tuple[str, str, list[str]]]:
        rows = self._db.execute("SELECT key, part, ids FROM cleared WHERE ids != '[]'")
        return [(key, part, json.loads(ids)) for key, part, ids in rows]

    def cell_comments(self, key: str, attempt: str) -> list[CellComment]:
        """An attempt's comments, including those that were taken back."""
        query = (
            "SELECT comment FROM cell_comments WHERE key = ? AND attempt = ? ORDER BY cell, marker"
        )
        rows = self._db.execute(query, [key, attempt])
        return [CellComment.model_validate_json(text) for (text,) in rows]

    def all_cell_comments(self) -> list[tuple[str, str, CellComment]]:
        """Each with its key and attempt."""
        rows = self._db.execute("SELECT key, attempt, comment FROM cell_comments")
        return [(key, id, CellComment.model_validate_json(text)) for key, id, text in rows]

    def set_cell_comment(self, key: str, attempt: str, comment: CellComment) -> None:
        """Inside a transaction."""
        row = [key, attempt, comment.cell, comment.marker, comment.model_dump_json()]
        self._db.execute("REPLACE INTO cell_comments VALUES (?, ?, ?, ?, ?)", row)
        self.note_change(key)

    def questions(self, key: str) -> dict[str, list[str]]:
        """What a student has asked about each part's mark, the oldest first."""
        found: dict[str, list[str]] = {}
        query = "SELECT part, text FROM questions WHERE key = ? ORDER BY number"
        for part, text in self._db.execute(query, [key]):
            found.setdefault(part, []).append(text)
        return found

    def add_question(self, key: str, part: str, text: str) -> None:
        """Inside a transaction."""
        number = len(self.questions(key).get(part, [])) + 1
        self._db.execute("INSERT INTO questions VALUES (?, ?, ?, ?)", [key, part, number, text])
        self.note_change(key)

    def groups(self, part: str, scope: str) -> list[tuple[str, Plain]]:
        """The id and the first answer of each, the oldest first."""
        query = "SELECT id, answer FROM groups WHERE part = ? AND scope = ? ORDER BY rowid"
        return [(id, json.loads(text)) for id, text in self._db.execute(query, [part, scope])]

    def group(self, id: str) -> tuple[str, Plain] | None:
        """Its scope and its first answer; None for a group without a value."""
        query = "SELECT scope, answer FROM groups WHERE id = ?"
        row = self._db.execute(query, [id.partition(APART)[0]]).fetchone()
        return (row[0], json.loads(row[1])) if row else None

    def keep_group(self, id: str, part: str, scope: str, answer: Plain) -> None:
        row = id, part, scope, json.dumps(answer)
        self._write("INSERT OR IGNORE INTO groups VALUES (?, ?, ?, ?)", *row)

    def judgements(self) -> dict[str, Judgement]:
        found = map(Judgement.model_validate_json, self._column("SELECT judgement FROM judgements"))
        return {judgement.group: judgement for judgement in found}

    def set_judgement(self, judgement: Judgement) -> None:
        """Inside a transaction."""
        row = [judgement.group, judgement.model_dump_json()]
        self._db.execute("REPLACE INTO judgements VALUES (?, ?)", row)
        self.note_change(EVERYONE)
