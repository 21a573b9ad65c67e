"""What a cell or a call prints or displays, for an answer that is shown and never assigned."""

import builtins
import functools
from collections.abc import Callable
from typing import Any


class Shown:
    """Only one thing counts: to show several is not to say which is the answer."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._times, self._last = 0, tuple[Any, ...]()

    def notice(self, *values: Any) -> None:
        if values:
            self._times += 1
            self._last = values if self._times == 1 else ()

    def watch_prints(self) -> None:
        real = builtins.print

        @functools.wraps(real)
        def noticing(*values: Any, **options: Any) -> None:
            self.notice(*values)
            real(*values, **options)

        builtins.print = noticing

    def only(self) -> Any:
        """None unless just one thing was shown. The words around a value are its label."""
        if self._times != 1:
            return None
        values = [value for value in self._last if not isinstance(value, str)]
        return values if values[1:] else values[0] if values else " ".join(self._last)

    def returned_by(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """The function, as if it returned what it shows."""

        def call(*arguments: Any) -> Any:
            self.clear()
            function(*arguments)
            return self.only()

        return call
