"""The bytes of submitted files, each kept once."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable

from ..markers import CHECKER_VARIABLE

_PACKED = f'{CHECKER_VARIABLE} = \\"'.encode()


def keep_bytes(db: sqlite3.Connection, data: bytes) -> list[str]:
    """Store a file, and return its pieces' digests. The packed checks are one, stored once."""
    before, opening, rest = data.partition(_PACKED)
    packed, closing, after = rest.partition(b'\\"')
    digests = []
    for piece in filter(None, [before + opening, packed, closing + after]):
        digests.append(digest := hashlib.sha256(piece).hexdigest()[:32])
        if not db.execute("SELECT 1 FROM blobs WHERE digest = ?", [digest]).fetchone():
            db.execute(
                "INSERT OR IGNORE INTO blobs VALUES (?, ?)", [digest, zlib.compress(piece, 1)]
            )
    return digests


def kept_bytes(db: sqlite3.Connection, digests: Iterable[str]) -> bytes:
    query = "SELECT data FROM blobs WHERE digest = ?"
    return b"".join(zlib.decompress(db.execute(query, [d]).fetchone()[0]) for d in digests)
