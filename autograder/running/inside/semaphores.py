"""Let `multiprocessing`'s thread pools work where a semaphore between processes is forbidden."""

import threading
from typing import Any


class _BetweenThreads:
    """As much of `_multiprocessing.SemLock` as `multiprocessing.synchronize` uses."""

    name = None
    handle = 0

    def __init__(self, kind: int, value: int, maxvalue: int, *naming: Any) -> None:
        self.kind, self.maxvalue = kind, maxvalue
        self._semaphore = threading.Semaphore(value)
        self._owner, self._held = 0, 0

    def acquire(self, block: bool = True, timeout: float | None = None) -> bool:
        is_reentry = self.kind == 0 and self._is_mine()
        if not (is_reentry or self._semaphore.acquire(block, timeout if block else None)):
            return False
        self._owner, self._held = threading.get_ident(), self._held + 1
        return True

    def release(self, *error: object) -> None:
        self._held -= 1
        if self.kind != 0 or not self._held:
            self._semaphore.release()

    __enter__, __exit__ = acquire, release

    def _count(self) -> int:
        return self._held

    def _is_mine(self) -> bool:
        return self._held > 0 and self._owner == threading.get_ident()

    def _get_value(self) -> int:
        return int(vars(self._semaphore)["_value"])

    def _is_zero(self) -> bool:
        return not self._get_value()


def install() -> None:
    import _multiprocessing

    real = _multiprocessing.SemLock

    def semaphore(*arguments: Any, **named: Any) -> Any:
        try:
            return real(*arguments, **named)
        except PermissionError:
            if named:  # This is joblib, asking whether it may start processes.
                raise
            return _BetweenThreads(*arguments)

    vars(semaphore).update(SEM_VALUE_MAX=real.SEM_VALUE_MAX)
    _multiprocessing.SemLock = semaphore
