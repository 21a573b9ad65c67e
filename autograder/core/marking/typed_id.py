"""Which variant an id gets. Handouts carry copies of these hashes, so they can never change."""

import hashlib
import unicodedata
from typing import Any

ID_VARIABLE = "student_id"
ROSTER_VARIABLE = "_ROSTER"  # names the roster that a handout was made with


def variant_of(student_id: object, release: str, variants: int) -> int:
    text = unicodedata.normalize("NFC", str(student_id)).strip().casefold()
    return int(hashlib.sha256(f"{release}/{text}".encode()).hexdigest(), 16) % variants


def hashed_student_id(student_id: object, release: str) -> str:
    text = unicodedata.normalize("NFC", str(student_id)).strip().casefold()
    return hashlib.sha256(f"roster/{release}/{text}".encode()).hexdigest()[:16]


def typed_id(plain: Any) -> str:
    """The id that a notebook holds, in the form in which ids are compared; empty if none."""
    text = str(plain) if type(plain) in (str, int, float) else ""
    return unicodedata.normalize("NFC", text.encode(errors="replace").decode()).strip().casefold()
