"""Refusals of requests, and limits on their rate."""

import math
import threading
import time
from collections.abc import Hashable


class Refusal(Exception):
    """Its message, in plain text, gives the cause and the remedy."""

    def __init__(self, status: int, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.status, self.retry_after = status, retry_after


def too_large(upload_mb: float) -> str:
    return (
        f"This is over {upload_mb:g} MB, which is the limit, so it was not handed in. Clear the "
        "notebook's outputs, or leave out large files."
    )


class Rate:
    """Each person may use a minute's allowance at once, and earns it back evenly."""

    def __init__(self, a_minute: int, what: str) -> None:
        self._most, self._what = a_minute, what
        self._used: dict[Hashable, tuple[float, float]] = {}  # how much, and as of when
        self._lock = threading.Lock()

    def admit(self, who: Hashable) -> None:
        """Count one request, or raise Refusal if the allowance is used up."""
        if (excess := self.spend(who, 0) + 1 - self._most) > 0:
            wait = math.ceil(60 * excess / self._most)
            message = f"The limit is {self._most} {self._what} a minute. Try again in {wait} s."
            raise Refusal(429, message, wait)
        self.spend(who, 1)

    def spend(self, who: Hashable, cost: float) -> float:
        """Returns how much of the allowance is now used."""
        with self._lock:
            now = time.monotonic()
            used, then = self._used.get(who, (0, now))
            used = max(0, used - (now - then) * self._most / 60) + cost
            self._used[who] = used, now
            return used
