"""Which variant an id gets. Handouts carry a copy of `variant_of`, so it can never change."""

import hashlib
import unicodedata
from typing import Any

ID_VARIABLE = "student_id"


def variant_of(student_id: object, release: str, variants: int) -> int:
    text = unicodedata.normalize("NFC", str(student_id)).strip().casefold()
    return int(hashlib.sha256(f"{release}/{text}".encode()).hexdigest(), 16) % variants


def typed_id(plain: Any) -> str:
    """The id that a notebook holds, in the form in which ids are compared; empty if none."""
    text = str(plain) if type(plain) in (str, int, float) else ""
    return unicodedata.normalize("NFC", text.encode(errors="replace").decode()).strip().casefold()
