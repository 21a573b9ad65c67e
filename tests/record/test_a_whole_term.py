"""Random doings of a term, against a ledger that is kept apart. Every student is synthetic."""

import contextlib
import copy
import random
import shutil
import subprocess
import time
from dataclasses import dataclass, field

import pytest

from autograder.grading.options import GradeOptions
from autograder.grading.whole_class import grade_class
from autograder.handmarking.session import EnteredMark, MarkingSession
from autograder.reports.publish import catch_up
from autograder.results.deciding import adjust_parts, decide_for_student
from autograder.results.merging import merge_into
from autograder.results.store import Store
from tests.small_course import give, work
from tests.support import BIN

STUDENTS, KEYS = ["aa", "bb", "cc", "dd"], [1.5, 2.5]
DUE_DAY, DUE = 3, "2026-10-03 23:59 UTC"


@dataclass
class Sent:
    student: str
    day: int  # of October
    value: float | None  # None if the file is unreadable
    prose: str
    was_right: bool = False  # under any key that it has been marked by

    def files(self, folder):
        name = f"{folder}/q_{self.student}_attempt_2026-10-{self.day:02}-12-00-00_q.ipynb"
        return {name: "{" if self.value is None else work(f"a = {self.value}", self.prose)}


@dataclass
class Ledger:
    """`a` is worth 6 and `why` 4. A day late costs 2%."""

    key: float = KEYS[0]
    received: dict = field(default_factory=dict)  # by student and day
    is_due: bool = False
    extensions: dict = field(default_factory=dict)
    count: str = "latest"
    remedy: str = ""
    picks: dict = field(default_factory=dict)  # a day for each student
    marks: dict = field(default_factory=dict)  # each student's, by prose, the latest last

    def receive(self, attempts):
        for sent in attempts:
            self.received.setdefault((sent.student, sent.day), copy.copy(sent))
        for sent in self.received.values():
            sent.was_right |= sent.value == self.key

    def attempts(self, student):
        return [sent for (who, _), sent in sorted(self.received.items()) if who == student]

    def score(self, sent, if_unmarked=None):
        if sent.value is None:
            return None
        is_right = sent.was_right if self.remedy == "higher" else sent.value == self.key
        a = {"drop": 0, "full": 6}.get(self.remedy, 6 * is_right)
        marks = self.marks.get(sent.student, {})
        why = marks.get(
            sent.prose, [0, *marks.values()][-1] if if_unmarked is None else if_unmarked
        )
        days = max(0, sent.day - DUE_DAY - self.extensions.get(sent.student, 0)) * self.is_due
        return round((a + why) * (1 - 0.02 * days), 4)

    def counting(self, student):
        attempts = self.attempts(student)
        readable = [sent for sent in attempts if sent.value is not None]
        if student in self.picks:
            return self.received[student, self.picks[student]]
        if self.count == "best" and readable:
            return max(readable, key=lambda sent: (self.score(sent, if_unmarked=4), sent.day))
        return (readable or attempts)[-1]

    def expected(self):
        students = {student for student, _ in self.received}
        return {s: (self.score(self.counting(s)), len(self.attempts(s))) for s in students}


class Term:
    """Each public method is one thing that happens."""

    def __init__(self, small, runner, seed):
        self.small, self.runner, self.draw = small, runner, random.Random(seed)
        self.ledger, self.sent, self.downloads = Ledger(), [], []

    def _download(self, students):
        """Each sends new work, and some of their earlier work comes again."""
        for student in students:
            day = 1 + sum(sent.student == student for sent in self.sent)
            value = self.draw.choice([*KEYS, *KEYS, 9.5, None])
            prose = f"Argument {self.draw.randrange(3)} of {student}."
            self.sent.append(Sent(student, day, value, prose))
        old = [sent for sent in self.sent[: -len(students)] if self.draw.random() < 0.2]
        folder, chosen = f"download{len(self.downloads)}", [*old, *self.sent[-len(students) :]]
        self.downloads.append((folder, chosen))
        for sent in chosen:
            self.small.write(sent.files(folder))
        return folder, chosen

    def _grade(self, folder=None, attempts=(), **options):
        paths = [self.small.folder / folder] if folder else []
        call = GradeOptions(
            target="q", paths=paths, out=self.small.out, course=self.small.folder, **options
        )
        grade_class(call, self.runner, lambda total: contextlib.nullcontext(lambda: None))
        self.ledger.receive(attempts)

    def _start(self, *arguments):
        command = [BIN / "autograder", *arguments]
        return subprocess.Popen(command, cwd=self.small.folder, stdout=subprocess.DEVNULL)

    @contextlib.contextmanager
    def _store(self):
        with contextlib.closing(Store(self.small.out)) as store:
            yield store
            catch_up(store)

    def _someone(self):
        return self.draw.choice(sorted(self.ledger.expected()))

    def _new_mark(self):
        """For a readable attempt that counts, if there is one."""
        sent = self.ledger.counting(self._someone())
        return [] if sent.value is None else [(sent, self.draw.randrange(5))]

    def _note(self, sent, score):
        marks = self.ledger.marks.setdefault(sent.student, {})
        marks.pop(sent.prose, None)
        marks[sent.prose] = score

    def new_work(self):
        students = self.draw.sample(STUDENTS, self.draw.randint(1, 3))
        self._grade(
            *self._download(students), add=bool(self.ledger.received) and self.draw.random() < 0.5
        )

    def an_older_download(self):
        self._grade(*self.draw.choice(self.downloads))

    def another_key(self):
        old, self.ledger.key = self.ledger.key, sum(KEYS) - self.ledger.key
        self.small.edit("solutions/q.py", str(old), str(self.ledger.key))
        self._grade()

    def due_time(self):
        self.ledger.is_due = not self.ledger.is_due
        self._grade(**{"due": DUE, "late_penalty": 2} if self.ledger.is_due else {"clear": ["due"]})

    def extension(self):
        if self.ledger.is_due:
            student, days = self._someone(), self.draw.randrange(3)
            self.ledger.extensions[student] = days
            self._grade(extension={student: str(days or "none")})

    def other_count(self):
        self.ledger.count = "best" if self.ledger.count == "latest" else "latest"
        self._grade(count=self.ledger.count)

    def adjustment(self):
        remedy = self.draw.choice(
            ["drop", "full", "higher", *["undo"] * 2 * bool(self.ledger.remedy)]
        )
        with self._store() as store:
            adjust_parts(store, ["a"], remedy, "")
        self.ledger.remedy = remedy.replace("undo", "")

    def pick(self):
        attempts = self.ledger.attempts(student := self._someone())
        number = None if self.ledger.picks.pop(student, 0) else self.draw.randint(1, len(attempts))
        with self._store() as store:
            key = next(store.present(student)).key
            decide_for_student(store, key, "pick" if number else "unpick", number)
        if number:
            self.ledger.picks[student] = attempts[number - 1].day

    def hand_mark(self):
        for sent, score in self._new_mark():
            give(self.small.out, sent.student, "why", score)
            self._note(sent, score)

    def a_colleagues_mark(self):
        other = self._copy()
        for sent, score in self._new_mark():
            give(other, sent.student, "why", score, marker="second")
            self._note(sent, score)
        self._merge(self.small.out, other)

    def an_undo_that_a_copy_missed(self):
        for sent, score in self._new_mark():
            with contextlib.closing(MarkingSession(self.small.out)) as session:
                seen = session.results[sent.student].parts[1].digest
                mark = {
                    "students": [sent.student],
                    "digest": seen,
                    "score": score,
                    "comment": "So.",
                }
                session.save(EnteredMark(part="why", **mark))
                other = self._copy()
                session.undo()
            for pair in self.draw.sample([(self.small.out, other), (other, self.small.out)], 2):
                self._merge(*pair)
            with contextlib.closing(Store(other)) as store:
                assert _scores(store) == self.ledger.expected()

    def _copy(self):
        shutil.rmtree(other := self.small.folder / "copy", ignore_errors=True)
        ignored = shutil.ignore_patterns("*-shm", ".*")
        return shutil.copytree(self.small.out, other, ignore=ignored)

    def _merge(self, into, other):
        with contextlib.closing(Store(into)) as store, contextlib.closing(Store(other)) as theirs:
            assert not merge_into(store, theirs).conflicts
            catch_up(store)

    def a_killed_run(self):
        folder, attempts = self._download(self.draw.sample(STUDENTS, 2))
        before, after = self.ledger, copy.deepcopy(self.ledger)
        after.receive(attempts)
        with self._start("grade", "q", folder, "--out", "out") as process:
            # The lock's file appears when the run begins to write.
            (lock := self.small.out / ".writing").unlink(missing_ok=True)
            while process.poll() is None and not lock.exists():
                time.sleep(0.01)
            time.sleep(self.draw.random() ** 2)
            process.kill()
        with self._store() as store:
            assert _scores(store) in (before.expected(), after.expected())
        self._grade(folder, attempts)

    def all_at_once(self):
        downloads = [self._download([student]) for student in self.draw.sample(STUDENTS, 2)]
        self.small.write({"book.csv": "id\n" + "\n".join(STUDENTS)})
        processes = [
            *(
                self._start("grade", "q", folder, "--add", "--out", "out")
                for folder, _ in downloads
            ),
            self._start("adjust", "out", "a", "--keep-higher"),
            self._start("export", "out", "--gradebook", "book.csv", "--out", "up.csv"),
            self._start("merge", "out", self._copy()),
        ]
        assert [process.wait() for process in processes] == [0] * 5
        self.ledger.remedy = "higher"
        self.ledger.receive([sent for _, attempts in downloads for sent in attempts])


def _scores(store):
    return {result.student: (result.score, len(result.attempts)) for result in store.results()}


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_lost_or_moved(small, runner, seed):
    term = Term(small, runner, seed)
    once = ["a_killed_run", "all_at_once"]
    often = [name for name in vars(Term) if not name.startswith("_") and name not in once]
    events = [*once, *3 * often, *4 * ["new_work", "hand_mark"]]
    for event in ["new_work", *term.draw.sample(events, len(events))]:
        getattr(term, event)()
        published = {s: (r["score"], len(r["attempts"])) for s, r in small.results().items()}
        assert published == term.ledger.expected(), event
