"""Files in a folder or a zip, behind one interface. Nothing is extracted or modified."""

import contextlib
import io
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ..core.errors import Unreadable
from ..core.limits import MB, Limits
from ..core.text import code

NOTEBOOK_ENDING = re.compile(r"(\.ipynb)+(\.txt|\.json)?$", re.IGNORECASE)
_ENDING = re.compile(r"((\.ipynb)+(\.txt|\.json)?|\.py\.txt|\.\w{1,8})$", re.IGNORECASE)
_DOCUMENT = re.compile(r"\.(pdf|png|jpe?g|gif|webp|hei[cf]|tiff?|bmp|docx?|odt|rtf|pages)$", re.I)
_CLUTTER = {"__MACOSX", "__pycache__", "venv", "site-packages", "node_modules"}
_CLUTTER |= {"Thumbs.db", "desktop.ini", "__zip_filename__"}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
_UTF8_FLAG = 0x800
_LONGEST_PATH = 600


@dataclass(frozen=True, slots=True)
class Entry:
    """A file in a folder or a zip. One with a `refusal` is listed, and never read."""

    parts: tuple[str, ...]  # its path, from the top of the collection that it is listed in
    label: str  # its name in results
    size: int
    source: str | bytes | tuple[zipfile.ZipFile, zipfile.ZipInfo]
    refusal: str = ""

    @property
    def name(self) -> str:
        return self.parts[-1]

    @property
    def stem(self) -> str:
        return _ENDING.sub("", self.name)

    @property
    def is_notebook(self) -> bool:
        return bool(NOTEBOOK_ENDING.search(self.name))

    @property
    def is_script(self) -> bool:
        return self.name.lower().endswith((".py", ".py.txt"))

    @property
    def is_zip(self) -> bool:
        return self.name.lower().endswith(".zip")

    @property
    def is_work(self) -> bool:
        return self.is_notebook or self.is_script or self.is_zip

    @property
    def is_document(self) -> bool:
        """A photo or a text that only a person can read."""
        return bool(_DOCUMENT.search(self.name))

    @property
    def packed(self) -> int | None:
        """The date that its zip gives it, as digits that sort."""
        date = self.source[1].date_time if isinstance(self.source, tuple) else ()
        return int("".join(f"{number:02}" for number in date)) if date else None

    def moved(self, *parts: str) -> "Entry":
        return replace(self, parts=parts)

    def read(self, most_mb: float, limit: str) -> bytes:
        if self.refusal:
            raise Unreadable(f"{code(self.name)} {self.refusal}.")
        if self.size > most_mb * MB:
            raise Unreadable(f"{code(self.name)} is over {most_mb:g} MB (the limit `{limit}`).")
        try:
            if isinstance(self.source, bytes):
                return self.source
            if isinstance(self.source, str):
                return Path(self.source).read_bytes()
            with self.source[0].open(self.source[1]) as member:
                return member.read(self.size)
        except _ZIP_ERRORS as error:
            cause = getattr(error, "strerror", None) or "the zip is damaged or has a password"
            raise Unreadable(f"{code(self.name)} cannot be read: {cause}.") from None

    def unzipped(self, limits: Limits) -> list["Entry"]:
        """The entries of a student's zip. Raises Unreadable."""
        data = self.read(limits.submission_mb, "submission_mb")
        return zip_entries(data, self.label, limits.submission_mb, limits.submission_files)


def _is_clutter(name: str) -> bool:
    return (name.startswith(".") and name != "..") or name in _CLUTTER


def file_entry(path: Path) -> Entry:
    name = decoded_name(path.name)
    return Entry((name,), name, path.stat().st_size, str(path))


def decoded_name(name: str) -> str:
    """A file's name as text, even if it was unpacked in an old code page."""
    data = os.fsencode(name)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _without_checks(entries: list[Entry]) -> list[Entry]:
    """The entries without the handout's `tests` folder, which often comes back with it."""
    libraries = (
        e for e in entries if e.parts[-2:-1] == ("tests",) and e.name.startswith("checks_")
    )
    folders = {entry.parts[:-1] for entry in libraries}
    return [entry for entry in entries if entry.parts[:-1] not in folders or entry.is_notebook]


def folder_entries(top: Path, skip: Path | None = None) -> list[Entry]:
    return _without_checks(list(_walk(top, skip)))


def _walk(top: Path, skip: Path | None) -> Iterator[Entry]:
    """Every file below `top`. Links are not followed: one could point at a classmate's work."""
    folders: list[tuple[str, tuple[str, ...]]] = [(str(top.resolve()), ())]
    skipped = str(skip.resolve()) if skip else None
    while folders:
        folder, above = folders.pop()
        try:
            listing = sorted(os.scandir(folder), key=lambda item: item.name)
        except OSError as error:
            refusal = f"cannot be opened: {error.strerror}"
            yield Entry((*above, "the folder"), "/".join(above), 0, folder, refusal)
            continue
        for item in listing:
            parts = (*above, decoded_name(item.name))
            if _is_clutter(item.name) or item.path == skipped:
                continue
            if item.is_dir(follow_symlinks=False):
                folders.append((item.path, parts))
                continue
            status = item.stat(follow_symlinks=False)
            refusal = "" if stat.S_ISREG(status.st_mode) else "is a link or a device, not a file"
            yield Entry(parts, "/".join(parts), status.st_size, item.path, refusal)


def zip_entries(
    source: Path | bytes, label: str, most_mb: float, most_entries: float
) -> list[Entry]:
    """Nothing is extracted. Raises Unreadable for a damaged zip, or one past a limit."""
    too_many = Unreadable(f"The zip has over {most_entries:g} entries, which is past the limit.")
    # Counted before opening, since opening builds an object for each.
    if isinstance(source, bytes) and source.count(b"PK\x01\x02") > 2 * most_entries:
        raise too_many
    try:
        archive = zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
    except _ZIP_ERRORS:
        raise Unreadable("The zip is damaged or cut short.") from None
    if len(archive.infolist()) > most_entries:
        raise too_many
    entries = []
    for member in archive.infolist():
        name = _member_name(member)[-_LONGEST_PATH:]
        parts = tuple(part for part in name.split("/") if part not in ("", "."))
        if parts and not name.endswith("/") and not any(map(_is_clutter, parts)):
            refusal = _refusal(member, name, parts)
            entries.append(
                Entry(parts, f"{label}/{name}", member.file_size, (archive, member), refusal)
            )
    if sum(entry.size for entry in entries) > most_mb * MB:
        raise Unreadable(f"The zip expands to over {most_mb:g} MB, which is past the limit.")
    return _without_checks(entries)


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_FLAG:
        with contextlib.suppress(UnicodeError):  # macOS and some LMSs write UTF-8 unflagged.
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")


def _refusal(member: zipfile.ZipInfo, name: str, parts: tuple[str, ...]) -> str:
    if ".." in parts or name.startswith("/") or re.match(r"[A-Za-z]:", name):
        return "has a path that leads out of its zip"
    if len(name) >= _LONGEST_PATH:
        return "has too long a path"
    if stat.S_ISLNK(member.external_attr >> 16):
        return "is a link, not a file"
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "uses an unusual compression, whose expansion cannot be bounded"
    return ""
