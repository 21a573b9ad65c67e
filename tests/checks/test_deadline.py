import signal
import time

import pytest

from autograder.core.errors import Undecided
from autograder.core.marking.deadline import deadline, off_the_clock


def test_there_is_a_time_limit_without_setitimer(monkeypatch):
    monkeypatch.delattr(signal, "setitimer")
    finished = []
    with pytest.raises(Undecided), deadline(0.05):
        with off_the_clock():
            time.sleep(0.1)
            finished.append("the course's own work")
        while True:
            pass
    with deadline(0.05):
        finished.append("a quick comparison")
    time.sleep(0.1)
    assert len(finished) == 2
