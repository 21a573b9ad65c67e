"""Take a submission's files into the record as an attempt, and make a submission of one again."""

import re
from collections.abc import Sequence
from datetime import datetime, timezone

from ..core.errors import Unreadable
from ..core.limits import MB, Limits
from ..core.text import one_line
from ..identity.student import Student, digest
from ..results.attempts import Attempt, SentFile, in_order
from ..results.sent_files import entries_of, unpacked
from ..results.store import Store
from ..submissions.discovery import Submission
from ..submissions.entries import Entry


def receive(store: Store, submission: Submission, origin: str, limits: Limits) -> Attempt:
    """Its files are stored. Whether it is a new attempt is left to `join`."""
    entries, sender = submission.entries, submission.sender
    most_mb = max(limits.submission_mb, limits.notebook_mb)
    is_too_much = len(entries) > limits.submission_files or (
        entries[1:] and sum(entry.size for entry in entries) > most_mb * MB
    )
    files = [_kept(store, entry, 0 if is_too_much else most_mb) for entry in entries]
    content = digest(repr(sorted((file.pieces, file.size) for file in files)))
    time = submission.time or (sender.time if sender else "")
    upload = sender and sender.lms == "canvas" and re.search(rf"{sender.id}_(\d+)_", files[0].label)
    is_untimed = sender and sender.lms in ("moodle", "ilias")
    attempt = Attempt(
        id=digest(content + time),
        content=content,
        received=datetime.now(timezone.utc).isoformat(timespec="seconds"),
        time=time,
        has_own_time=bool(time),
        serial=int(upload[1]) if upload else entries[0].packed if is_untimed else None,
        stem=submission.student,
        origin=origin,
        sender=sender,
        problem=submission.problem,
        notes=submission.notes,
        files=files,
    )
    inner = unpacked(store, attempt) if any(entry.is_zip for entry in entries) else entries
    attempt.documents = [one_line(entry.name) for entry in inner if entry.is_document]
    return attempt


def _kept(store: Store, entry: Entry, most_mb: float) -> SentFile:
    file = SentFile(parts=entry.parts, label=entry.label, size=entry.size, refusal=entry.refusal)
    if not entry.refusal and entry.size <= most_mb * MB:
        try:
            file.pieces = store.keep_bytes(entry.read(most_mb, "submission_mb"))
        except Unreadable as error:
            file.refusal = str(error).partition("` ")[2].removesuffix(".")
    elif not entry.refusal:
        file.refusal = "was too large to be kept"
    return file


def join(attempts: list[Attempt], new: Attempt, same_as: Attempt | None, arrival: int) -> Attempt:
    """Add `new` to one student's attempts, unless it is among them. Returns it as it is there.

    Work that was seen before keeps its place, so an older download displaces nothing. But a file
    that was changed where it lies, and changed back, is the latest again. `same_as` is an attempt
    that was stored without its files, and is this one.
    """
    alike = [a for a in attempts if a.content == new.content]
    timely = [a for a in alike if a.time == new.time] or [
        a for a in alike if not (a.time and new.time)
    ]
    if not (known := timely[-1] if timely else same_as):
        attempts.append(new.model_copy(update={"arrival": arrival}))
        return attempts[-1]
    last = in_order(attempts)[-1]
    is_changed_back = not new.sender and (last.stem, last.origin) == (new.stem, new.origin)
    kept = {
        "id": known.id,
        "time": new.time or known.time,
        "received": known.received or new.received,
    }
    kept_arrival = arrival if is_changed_back and last is not known else known.arrival
    update = {
        **kept,
        "arrival": kept_arrival,
        "sender": new.sender or known.sender,
        "has_own_time": new.has_own_time or known.has_own_time,
        "serial": max(new.serial or 0, known.serial or 0) or None,
    }
    attempts[attempts.index(known)] = joined = new.model_copy(update=update)
    return joined


def as_submission(store: Store, student: Student, attempt: Attempt) -> Submission:
    sender = attempt.sender
    own_ids = sender.ids if sender and sender.lms != "git" else None
    return Submission(
        student.label,
        entries_of(store, attempt),
        attempt.problem,
        notes=attempt.notes,
        sender=attempt.sender,
        ids=student.ids if student.people else own_ids,
        place=(student.key, attempt.id),
    )


def gathered(submissions: Sequence[Submission], owners: Sequence[object]) -> list[Submission]:
    """Submissions with one owner become one, whose `others` hold the rest. None is no owner."""
    found: dict[object, Submission] = {}
    for submission, owner in zip(submissions, owners, strict=True):
        first = found.setdefault(owner or id(submission), submission)
        if first is not submission:
            first.others += [submission, *submission.others]
    return list(found.values())
