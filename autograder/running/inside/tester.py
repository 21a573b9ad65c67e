"""The process in which tests run out of the student's reach, on copies of their values.

None of the student's code runs here. A call of their function is passed on through the grader.
"""

import base64
import builtins
import contextlib
import json
from typing import Any

import cloudpickle
import numpy as np

from ...core.code_tests import Keyboard, run_test
from . import chance
from .channel import Channel
from .copies import Rebuilder, Uncopied
from .shell import Shell

_MOST_SEEN, _LONGEST_SEEN = 6, 150  # values, and characters of each


class Tester:
    """Its variables last from one test to the next, as in a notebook."""

    def __init__(self, shell: Shell, channel: Channel) -> None:
        self._shell, self._channel = shell, channel
        self._namespace: dict[str, Any] = {"__name__": "__main__", "get_ipython": lambda: shell}
        self._rebuilder, self._seen = Rebuilder(self._stand_in), list[str]()

    def run(self) -> None:
        line = self._channel.ask("ready", None)
        while line:
            line = self._channel.ask("outcome", self._outcome(json.loads(line)))

    def _outcome(self, test: dict[str, Any]) -> dict[str, Any]:
        self._rebuilder.uncopied, self._seen = [], []
        plain: dict[str, Any] = {"typed": [], "output": None}
        outcome = run_test(plain | {"code": test["setup"]}, self._namespace)
        if outcome["passed"]:
            self._read(test["reads"])
            code = self._shell.as_python(test["code"])
            outcome = run_test(test | {"code": code}, self._namespace)
        lacking = [name for name in test["reads"] if self._namespace.get(name, ...) is ...]
        found = {"lacking": lacking, "uncopied": self._rebuilder.uncopied[:3]}
        return {**outcome, **found, "seen": "; ".join(self._seen)}

    def _ask(self, verb: str, detail: Any) -> dict[str, Any]:
        reply = json.loads(self._channel.ask(verb, detail))
        if not isinstance(reply, dict):
            return {}
        chance.restore(reply.get("chance"))
        return reply

    def _read(self, names: list[str]) -> None:
        copies = self._ask("read", names).get("values")
        for name in names:
            self._namespace.pop(name, None)
            if isinstance(copies, dict) and name in copies:
                self._namespace[name] = self._noted(f"{name} = ", copies[name])

    def _noted(self, opening: str, copy: Any) -> Any:
        value = self._rebuilder.rebuild(copy)
        if len(self._seen) < _MOST_SEEN and not callable(value):
            self._seen.append(opening + _summary(value))
        return value

    def _stand_in(self, place: int, name: str, doc: str) -> Any:
        def call(*arguments: Any, **options: Any) -> Any:
            keyboard = builtins.input if isinstance(builtins.input, Keyboard) else Keyboard([])
            packed = cloudpickle.dumps((place, arguments, options, keyboard.lines, chance.state()))
            reply = self._ask("call", base64.b64encode(packed).decode())
            print(str(reply.get("printed", "")), end="")
            keyboard.lines = keyboard.lines[len(keyboard.lines) - len(reply["typed"]) :]
            given = [*arguments, *options.values()]
            for value, after in zip(given, reply["after"], strict=True):
                if after is not None:
                    _change_in_place(value, Rebuilder(self._stand_in).rebuild(after))
            if "raised" in reply:
                self._seen.append(f"{name[:40]}() raised {str(reply['raised'][0])[:40]}")
                raise _error(reply["raised"], self._rebuilder.rebuild(reply["arguments"]))
            if "is" in reply:
                return given[reply["is"]]
            return self._noted(f"{name[:40]}() gave ", reply["value"])

        call.__name__, call.__doc__ = name, doc or None
        return call


def _summary(value: Any) -> str:
    """Rounded, so that two ways to one value look alike."""
    with contextlib.suppress(Exception), np.printoptions(precision=5, threshold=20, suppress=True):
        text = f"{value:.6g}" if isinstance(value, float) else repr(value)
        return " ".join(text[:2000].split())[:_LONGEST_SEEN]
    return "…"


def _change_in_place(value: Any, after: Any) -> None:
    """As the student's function changed its own copy of this argument."""
    if isinstance(after, Uncopied) or type(after) is not type(value):
        return
    if isinstance(value, np.ndarray):
        if value.flags.writeable and value.size == after.size:
            value.shape = after.shape
            value[...] = after
    elif isinstance(value, list | dict | set):
        # Items that cannot be copied, such as the test's own functions, come back as others.
        if repr(value) != repr(after) and "<" not in repr(value):
            value.clear()
            value.extend(after) if isinstance(value, list) else value.update(after)
    elif not value.equals(after):
        value.__init__(after)


def _error(names: list[str], arguments: Any) -> BaseException:
    """Of the nearest type that is Python's own, or NumPy's, under the student's name for it."""
    known = vars(builtins) | {"LinAlgError": np.linalg.LinAlgError}
    kinds = (known.get(name) for name in names)
    base = next(
        (k for k in kinds if isinstance(k, type) and issubclass(k, Exception)), RuntimeError
    )
    kind = base if base.__name__ == names[0] else type(str(names[0])[:60], (base,), {})
    try:
        return kind(*arguments)
    except TypeError:
        return RuntimeError(names[0])
