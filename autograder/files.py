"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import contextlib
import errno
import io
import os
import secrets
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import BinaryIO

from .core.errors import FileInUse, InputWarning

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]


def sniff_encoding(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark, if there is one, and the encoding of what follows it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return mark, encoding
    head = data[:400]  # In UTF-16, every other byte of Latin text is zero.
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4 and not head[1 - offset :: 2].count(0):
            return b"", encoding
    # It is UTF-8 with some stray bytes if most of what is not ASCII can be decoded.
    text = data.decode("utf-8", "replace")
    if "\ufffd" not in text:
        return b"", "utf-8"
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    if not damaged or len(text) - len(text.encode("ascii", "ignore")) > 2 * damaged:
        return b"", "utf-8"
    with contextlib.suppress(UnicodeDecodeError):
        data.decode("cp1252")
        return b"", "cp1252"
    return b"", "latin-1"


def decode_text(data: bytes) -> str:
    mark, encoding = sniff_encoding(data)
    return unix_lines(data[len(mark) :].decode(encoding, errors="replace"))


def read_source(path: Path) -> str:
    """An instructor's text file, with a warning if its encoding had to be guessed."""
    data = path.read_bytes()
    if not (encoding := sniff_encoding(data)[1]).startswith("utf"):
        warn_of_encoding(path, encoding, "If letters look wrong, save it as UTF-8.")
    return decode_text(data)


def warn_of_encoding(path: Path, encoding: str, remedy: str) -> None:
    message = f"{path} is not Unicode, and was read as {encoding}. {remedy}"
    warnings.warn(message, InputWarning, stacklevel=1)


def unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with partial.open("wb") as file:
            yield file
        try:
            os.replace(partial, path)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EISDIR):
                raise
            raise FileInUse(
                f"{path} cannot be replaced ({error.strerror}). If a program such as Excel has "
                "it open, close it, and run the command again."
            ) from None
    except BaseException:
        partial.unlink(missing_ok=True)
        raise


def write_file(path: Path, content: str | bytes) -> None:
    data = as_bytes(content)
    with contextlib.suppress(OSError):
        if path.is_file() and path.read_bytes() == data:
            return  # Reading is several times quicker than replacing.
    with replacing(path) as file:
        file.write(data)


def cache_folder() -> Path:
    """For what can be made again."""
    return Path(
        os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "leslie-autograder"
    )


def write_secret(path: Path, data: bytes) -> None:
    """Only its owner can read it, and it is on the disk when this returns."""
    with replacing(path) as file:
        os.fchmod(file.fileno(), 0o600)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def as_bytes(content: str | bytes) -> bytes:
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def zip_bytes(files: Mapping[str, str | bytes]) -> bytes:
    """A zip that depends on its content alone. Scripts with a shebang are executable."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            data = as_bytes(files[name])
            entry = zipfile.ZipInfo(name, date_time=(2000, 1, 1, 0, 0, 0))
            entry.create_system = 3
            entry.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
