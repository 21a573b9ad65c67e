"""The student's end of the descriptors that lead to the grader."""

import json
import os
from typing import Any

from ..launcher import CHUNK


class Channel:
    def __init__(self, incoming: int, outgoing: int) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._waiting: list[str] = []

    def queue(self, *message: Any) -> None:
        self._waiting.append(json.dumps(message))

    def send(self, *message: Any) -> None:
        self.queue(*message)
        # The opening line break ends whatever a student's code left on the descriptor.
        data = "\n".join(["", *self._waiting, ""]).encode()
        self._waiting.clear()
        while data:
            data = data[os.write(self._outgoing, data) :]

    def ask(self, *message: Any) -> bytes:
        """Send, and wait for one line."""
        self.send(*message)
        line = bytearray()
        while not line.endswith(b"\n") and (chunk := os.read(self._incoming, CHUNK)):
            line += chunk
        return bytes(line.strip())
