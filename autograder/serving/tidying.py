"""What `grade` does for a whole class at its end, done when the server has time for it."""

import contextlib
import sys
import time

from ..core.text import log_safe
from ..grading.alike import similar_facts
from ..grading.handed_in import Taking
from ..reports.publish import catch_up
from ..results.database import NOBODY
from ..results.locks import Busy
from ..results.store import Store
from .accounts import STUDENT, Accounts

_SHORTEST_REST, _LONGEST_REST = 0.5, 300  # seconds
_REST_FOR_WORK = 4  # So it takes at most a fifth of one processor.


class Tidier:
    def __init__(self, taking: Taking, accounts: Accounts) -> None:
        self._taking, self._accounts = taking, accounts
        self._last, self._rest = time.monotonic(), 0.0
        self._unwritten: list[str] = []
        self._noted: object = None  # the state of the class when its facts were last found

    def tidy_if_due(self, is_busy: bool) -> None:
        began, store = time.monotonic(), self._taking.store
        if began - self._last < (_LONGEST_REST if is_busy else self._rest):
            return
        if (state := (store.last_arrival(), self._accounts.census())) != self._noted:
            with contextlib.suppress(Busy):
                self._update_class_facts(store)
                self._noted = state
        self._publish(store)
        self._last = time.monotonic()
        self._rest = max(_SHORTEST_REST, _REST_FOR_WORK * (self._last - began))

    def _publish(self, store: Store) -> None:
        """A file that cannot be written stops no grading, and is named once."""
        try:
            unwritten = catch_up(store)
        except OSError as error:
            unwritten = [f"The files in {store.folder} cannot be written: {error.strerror}."]
        if unwritten != self._unwritten and unwritten:
            print(log_safe(unwritten[0]), file=sys.stderr)
        self._unwritten = unwritten

    def _update_class_facts(self, store: Store) -> None:
        """Find anew who has handed nothing in, and whose work is similar."""
        students = self._accounts.all(STUDENT)
        with store.sole_writer(waits=False):
            self._taking.catch_up()
            owners = self._taking.owners
            absent = [a.person.label for a in students if not owners.marked_as(a.id, a.person)]
            facts = similar_facts(store, self._taking.grading.assignment)
            facts |= {"no_submission": absent}
            if any(store.fact(name) != value for name, value in facts.items()):
                with store.transaction(writes=True):
                    store.keep_facts(facts)
                    store.note_change(NOBODY)
