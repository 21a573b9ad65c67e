"""links.csv and staff-links.csv: new links, for the instructor to send out and delete."""

import csv
import io
from collections.abc import Collection, Mapping
from pathlib import Path

from ..core.remote import LINK_ROUTE
from ..core.text import inert
from ..files import decode_text, write_secret
from .accounts import STAFF, Account

STUDENTS_FILE, STAFF_FILE = "links.csv", "staff-links.csv"
_COLUMNS = ["id", "link", "name", "email"]


def list_links(
    folder: Path, url: str, new: Mapping[Account, str], ended: Collection[Account] = ()
) -> list[Path]:
    """Add these links, and take out the `ended`. Returns the lists that gained any.

    Rows that are still there stay, with today's address.
    """
    gained = []
    for name, is_staff in ((STUDENTS_FILE, False), (STAFF_FILE, True)):
        path = folder / name
        before = _read(path)
        rows = {id: [id, _link(url, link), *rest] for id, (_, link, *rest) in before.items()}
        for account in ended:
            if (account.role in STAFF) == is_staff:
                rows.pop(inert(account.id), None)
        added = [account for account in new if (account.role in STAFF) == is_staff]
        for account in added:
            email = next((id for id in account.person.ids if "@" in id), "")
            row = [account.id, _link(url, new[account]), account.name, email]
            rows[inert(account.id)] = list(map(inert, row))
        if rows != before:
            _write(path, [_COLUMNS, *rows.values()])
        if added:
            gained.append(path)
    return gained


def _link(url: str, old_link_or_secret: str) -> str:
    return url + LINK_ROUTE + old_link_or_secret.rpartition("/")[2]


def _read(path: Path) -> dict[str, list[str]]:
    text = decode_text(path.read_bytes()) if path.is_file() else ""
    delimiter = ";" if text.startswith("id;") else ","  # as a spreadsheet may have saved it
    rows = csv.reader(io.StringIO(text), delimiter=delimiter)
    return {row[0]: row for row in rows if len(row) > 1 and LINK_ROUTE in row[1]}


def _write(path: Path, rows: list[list[str]]) -> None:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    write_secret(path, text.getvalue().encode(errors="replace"))
