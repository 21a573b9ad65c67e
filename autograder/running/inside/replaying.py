"""A replay, in the student's process: read each answer, then put the right one in its place."""

import base64
import contextlib
import pickle
from collections import deque
from types import CodeType
from typing import Any

from ...core.answers import Request, is_missing
from ..job import Job, Pause
from .channel import Channel
from .containers import in_container_of
from .observer import Observer


class Replaying(Observer):
    """It reports nothing until a value has been replaced, since until then nothing is new."""

    def __init__(self, namespace: dict[str, Any], job: Job, channel: Channel) -> None:
        super().__init__(namespace, job, channel)
        ranks = {request.name: rank for rank, request in enumerate(self.answers)}
        self._pauses = deque(sorted(job.pauses, key=lambda pause: (pause.step, ranks[pause.name])))
        self._ranks = ranks
        self._unread = list(self.answers)
        self._has_news = job.reports_at_once

    def after(self, code: CodeType) -> None:
        self.assigned()
        while self._pauses and self._pauses[0].step <= self.step:
            self._pause(self._pauses.popleft())

    def end_cell(self) -> None:
        while self._pauses and self._pauses[0].step[0] <= self.step[0]:
            self._pause(self._pauses.popleft())

    def finish(self) -> None:
        while self._pauses:
            self._pause(self._pauses.popleft())
        self._report(list(self._unread))

    def _pause(self, pause: Pause) -> None:
        """Earlier parts that have no pause of their own are read too, while they still count."""
        paused = {later.name for later in self._pauses}
        rank = self._ranks[pause.name]
        self._report(
            [r for r in self._unread if self._ranks[r.name] <= rank and r.name not in paused]
        )
        if pause.replace and (line := self.channel.ask("ask", pause.name)):
            self._has_news = True
            with contextlib.suppress(Exception):  # The student's own value then stays.
                self._replace(pause.name, pickle.loads(base64.b64decode(line)))

    def _report(self, requests: list[Request]) -> None:
        for request in requests:
            plain = self.read(request, self.value_of(request)) if self._has_news else None
            if not is_missing(plain):
                self.channel.queue("value", request.name, plain, self.step, True)
                self._unread.remove(request)

    def _replace(self, name: str, right: Any) -> None:
        own = self.namespace.get(name)
        new = in_container_of(own, right, self.namespace)
        # Python and SymPy keep one object for a small number, a word or a symbol, whoever uses it.
        is_shared = (
            own is None or isinstance(own, int | str) or getattr(own, "is_Atom", False) is True
        )
        aliases = [] if is_shared else [n for n, value in self.namespace.items() if value is own]
        self.namespace.update(dict.fromkeys([name, *aliases], new))
        self.assigned()
