"""The bytes of submitted files, each kept once."""

import functools
import hashlib
import sqlite3
import zlib
from collections.abc import Iterable

from ..markers import CHECKER_VARIABLE

_PACKED = f'{CHECKER_VARIABLE} = \\"'.encode()
_LARGEST_RECALLED = 500_000  # compressed bytes; the packed checks have about a third of that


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
    return b"".join(_unpacked(db.execute(query, [d]).fetchone()[0]) for d in digests)


def _unpacked(data: bytes) -> bytes:
    return (_recent if len(data) < _LARGEST_RECALLED else zlib.decompress)(data)


_recent = functools.lru_cache(4)(zlib.decompress)  # so that the shared piece stays
