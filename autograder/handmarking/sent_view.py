"""The photos, PDFs and other files that a student sent, for the marking page."""

import hmac
import secrets
from typing import Any

from ..core.errors import Unreadable
from ..core.limits import DEFAULT_LIMITS
from ..core.text import one_line
from ..results.record import SubmissionResult
from ..results.sent_files import unpacked
from ..results.store import Store
from ..submissions.entries import Entry

DOWNLOAD = "application/octet-stream"
# By the first bytes, and never by the name. None of these can run a script in the page.
_SHOWN = {
    b"%PDF-": "application/pdf",
    b"\x89PNG": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
    b"GIF8": "image/gif",
    b"RIFF": "image/webp",
}
_MOST_LISTED = 40


class SentView:
    """Each file has an address of its own, since a PDF can read its address and send it on."""

    def __init__(self, store: Store, route: str) -> None:
        self._store, self._route, self._secret = store, route, secrets.token_bytes()
        self._places: dict[str, tuple[str, str, int]] = {}  # the key, attempt and number of each

    def listed(self, result: SubmissionResult) -> list[dict[str, Any]]:
        """The files of every attempt, the latest first, but for notebooks that could be read."""
        found, attempts = [], self._store.attempts(result.key)
        for entry, attempt in zip(result.attempts[::-1], attempts[::-1], strict=True):
            is_read = entry.status == "graded" and bool(result.notebook)
            has_files = attempt.documents or not is_read
            for number, file in enumerate(unpacked(self._store, attempt) if has_files else ()):
                if is_read and not file.is_document:
                    continue
                place = result.key, attempt.id, number
                address = hmac.new(self._secret, repr(place).encode(), "sha256").hexdigest()
                self._places[address] = place
                found.append(
                    {
                        "name": one_line(file.name),
                        "attempt": entry.number if len(result.attempts) > 1 else None,
                        "address": self._route + address,
                        "type": _read(file)[1],
                        "refusal": file.refusal,
                    }
                )
        return found[:_MOST_LISTED]

    def content(self, address: str) -> tuple[bytes, str] | None:
        """The bytes and the type of a file that has been listed."""
        key, id, number = self._places.get(address, ("", "", 0))
        for attempt in self._store.attempts(key):
            if attempt.id == id:
                return _read(list(unpacked(self._store, attempt))[number])
        return None


def _read(file: Entry) -> tuple[bytes, str]:
    try:
        data = file.read(DEFAULT_LIMITS.submission_mb, "submission_mb")
    except Unreadable:
        data = b""
    return data, next((kind for start, kind in _SHOWN.items() if data.startswith(start)), DOWNLOAD)
