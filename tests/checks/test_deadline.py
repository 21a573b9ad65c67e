import signal
import time

import pytest

from autograder.core.answers import Request
from autograder.core.checks import reading
from autograder.core.errors import Undecided
from autograder.core.limits import Limits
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


def test_a_check_gives_up_on_an_answer_that_stalls(monkeypatch):
    class Endless(list):
        def __iter__(self):
            while True:
                pass

    monkeypatch.setattr(reading, "DEFAULT_LIMITS", Limits(answer_seconds=0.05))
    plain = reading.capture_in_time(Endless(), Request("answer", ""))
    assert plain == {"lost": "ran for more than 0.05 s"}
