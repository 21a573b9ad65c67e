"""One served assignment, as the server's threads read it: its release and its record."""

import contextlib
import hashlib
import threading
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import UsageError
from ..core.limits import Limits
from ..core.marking.assignment import Assignment
from ..gradebook.late import LatePolicy
from ..grading.options import GradeOptions
from ..grading.settings import Settings, stored_settings
from ..grading.whole_class import grade_class
from ..handmarking.session import MarkingSession
from ..release.stored import find_release, read_release
from ..results.database import FILE_NAME
from ..results.owners import Owners
from ..results.store import Store
from ..running.runner import Runner
from .database import ServerDatabase
from .specs import Specs


class Record:
    assignment: Assignment
    specs: Specs
    key_version: str
    settings: Settings
    policy: LatePolicy | None

    def __init__(self, folder: Path, release: Path) -> None:
        self.folder, self.name = folder, folder.name
        self.student_files = release.parent.parent / "student"
        self.store = Store(folder)
        self.owners = Owners(self.store)
        self._lock, self._revision = threading.RLock(), -1
        self._session: MarkingSession | None = None
        self._session_lock = threading.Lock()
        self.catch_up()

    def catch_up(self) -> None:
        """Take in any `grade` or `adjust` that has been run since the record was last read."""
        with self.current():
            pass

    @contextlib.contextmanager
    def current(self) -> Iterator[None]:
        """One thread at a time has `store` and `owners`, and sees one state of the record."""
        with self._lock, self.store.transaction():
            if (revision := self.store.revision()) != self._revision:
                self.assignment = self.store.graded_assignment()
                self.specs = Specs(self.folder, self.store.specs_version())
                self.key_version = self.store.key_version()
                self.settings = stored_settings(self.store)
                self.policy, self._revision = self.settings.policy(), revision
            yield

    def session(self) -> MarkingSession:
        """The markers' session. It holds the whole class, so it is opened on first use."""
        with self._session_lock:
            self._session = self._session or MarkingSession(self.folder, is_shared=True)
            return self._session

    def close(self) -> None:
        if self._session:
            self._session.close()
        self.store.close()


def find_releases(names: list[str]) -> dict[str, Path]:
    """Each release's file, by its assignment's name."""
    found: dict[str, Path] = {}
    for name in names:
        if not (path := find_release(name)):
            raise UsageError(
                f"{name} is not a release. Name the --out folder of 'autograder generate'."
            )
        assignment = read_release(path)
        if (other := found.setdefault(assignment.name, path)) != path:
            raise UsageError(f"{other} and {path} are both '{assignment.name}'. Serve one of them.")
        if not (path.parent.parent / "student" / f"{assignment.name}.ipynb").is_file():
            raise UsageError(
                f"{name} has no student/{assignment.name}.ipynb. Name the whole --out folder of "
                "'autograder generate'."
            )
    return found


def prepare_record(
    database: ServerDatabase, name: str, release: Path, runner: Runner, limits: Limits
) -> list[str]:
    """Begin its results folder, or grade it again if the release has changed. Returns warnings."""
    folder, version = database.folder / name, hashlib.sha256(release.read_bytes()).hexdigest()
    if (folder / FILE_NAME).is_file():
        with contextlib.closing(Store(folder)) as store:
            earlier, has_work = store.assignment(), bool(store.attempt_ids())
        if earlier and database.fact(f"release of {name}") == version:
            return []
        wanted = name, read_release(release).release
        if earlier and has_work and (earlier.name, earlier.release) != wanted:
            raise UsageError(
                f"{folder} holds work with other numbers than {release}. To correct a release, "
                "generate it with --numbers-from. Or name another --out folder."
            )
    options = GradeOptions(
        target=str(release),
        paths=[],
        out=folder,
        limits=limits,
        require_isolation=True,
        may_be_empty=True,
    )
    graded = grade_class(options, runner, lambda total: contextlib.nullcontext(lambda: None))
    database.keep_fact(f"release of {name}", version)
    if not graded.summary.rows:
        return graded.warnings
    regraded = f"{name} was graded again, against its changed release. See {folder}/history.txt."
    return [*graded.warnings, regraded]
