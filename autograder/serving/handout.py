"""A student's own copy of a release's handout."""

import functools
import json
import re
from pathlib import Path

from ..core.marking.typed_id import ID_VARIABLE
from ..files import decode_text, zip_bytes
from ..grading.variant_choice import own_id
from ..markers import METADATA_KEY
from .accounts import Account
from .records import Record

_BLANK_ID = re.compile(rf'^{ID_VARIABLE} = ""$', re.MULTILINE)
_ASKS_FOR_ID = re.compile(r"Type your student id between the quotes below.*", re.DOTALL)


def _posted(record: Record) -> Path:
    return record.student_files / f"{record.name}.ipynb"


def own_notebook(record: Record, account: Account) -> bytes:
    """The handout, with the student's id filled in if there are variants. It holds no secret."""
    if not record.assignment.release:
        return _posted(record).read_bytes()
    notebook = json.loads(decode_text(_posted(record).read_bytes()))
    id = own_id(record.assignment, account.ids)
    line = f"{ID_VARIABLE} = {json.dumps(id, ensure_ascii=False)}"
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            source = _BLANK_ID.sub(lambda _: line, source)
        elif source.startswith("**You have your own numbers.**"):
            source = _ASKS_FOR_ID.sub("Your id is filled in below. Leave it as it is.", source)
        cell["source"] = source.splitlines(keepends=True)
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode(errors="replace") + b"\n"


def has_other_files(record: Record) -> bool:
    return bool(record.assignment.solutions.files)


def own_folder(record: Record, account: Account) -> bytes:
    """A zip of all that the release has for students."""
    folder = record.student_files
    paths = (path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())
    names = (path.relative_to(folder).as_posix() for path in paths)
    files = {n: (folder / n).read_bytes() for n in names if not re.search(r"(^|/)\.", n)}
    files[f"{record.name}.ipynb"] = own_notebook(record, account)
    return zip_bytes({f"{record.name}/{name}": data for name, data in files.items()})


def can_connect(record: Record) -> bool:
    """Whether the handout's checks can use the server.

    Those of a source notebook, a practice sheet, or a release from before 1.3 cannot.
    """
    return _connects(_posted(record), _posted(record).stat().st_mtime_ns)


@functools.lru_cache(maxsize=64)
def _connects(handout: Path, modified: int) -> bool:
    """Read once for each version of the file, since every view of a student's page asks."""
    stated = json.loads(decode_text(handout.read_bytes())).get("metadata", {}).get(METADATA_KEY, {})
    return bool(stated.get("connects"))
