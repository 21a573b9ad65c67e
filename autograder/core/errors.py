"""The errors that reach a person, apart by whose they are."""

import difflib
import logging
from collections.abc import Iterable, Sequence

# Every fault that is caught and worded for a person is logged here with its traceback.
log = logging.getLogger("autograder")
log.addHandler(logging.NullHandler())


class UsageError(Exception):
    """A wrong call or an unusable course. The message names the place and the remedy."""

    others: Sequence[str] = ()  # further problems that were found with it, for `validate` to list

    @property
    def problems(self) -> list[str]:
        return [str(self), *self.others]


def raise_all(errors: Iterable[UsageError]) -> None:
    """Raise the first, if there is one, with the rest as its `others`."""
    if problems := list(dict.fromkeys(text for error in errors for text in error.problems)):
        first = UsageError(problems[0])
        first.others = problems[1:]
        raise first


class FileInUse(UsageError):
    """One file could not be replaced. All else was saved."""


class InputWarning(UserWarning):
    """A file was read, but perhaps not as its author meant."""


class Unreadable(Exception):
    """One submission cannot be graded. The message gives the cause."""


class Malformed(Exception):
    """An answer cannot be read as its kind. The message is for the student.

    There may be good work in it, so a person is asked to look.
    """


class NoAnswer(Malformed):
    """What was given is understood, and answers nothing: a hedge, NaN, the question itself."""


class WrongShape(Malformed):
    """The values were read, but there are too many or too few of them."""


class Unlike(Malformed):
    """It is several things of different shapes, where one array was expected."""


class Undecided(Exception):
    """An answer cannot be judged within the limits, so it goes to the instructor."""


def closest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `word` is most likely a misspelling of."""
    folded = {candidate.casefold(): candidate for candidate in sorted(known)}
    matches = difflib.get_close_matches(word.casefold(), folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name."""
    names = sorted(known)
    if match := closest(word, names):
        return f"Did you mean '{match}'?"
    return f"Choose from: {', '.join(names)}." if names else "Remove it."
