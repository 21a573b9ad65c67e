"""Mark one part: against the key, then the student's own earlier work, then known mistakes."""

import contextlib
import dataclasses
import functools
from collections.abc import Iterator

from ..answers import Plain, is_missing
from ..errors import Malformed, NoAnswer, Undecided
from ..spec.model import Part
from ..text import listed
from . import slips
from .acceptance import accepted
from .key import Key, Outcome
from .kinds import KINDS, is_open
from .kinds.base import Effort, Verdict
from .marks import Mark, Status
from .own_work import Followed, OwnWork

_LONGEST_SHOWN, _MOST_ROWS_TYPESET = 3000, 13
_ROUNDINGS = (slips.COARSE, slips.ONE_DIGIT_SHORT)
_NEARBY = (slips.NEAR, slips.ROUGH)
_Cases = dict[str, bool | None]


def passes_for(plain: Plain, part: Part, right: object) -> bool:
    """Whether plain data is this value, within the part's tolerance."""
    kind = KINDS[part.kind]
    try:
        return kind.matches(kind.read(plain, part, right), right, part)
    except (Malformed, Undecided):
        return False


class PartMarker:
    """Marks one answer, and records in `own` what later parts may build on. May raise Undecided.

    `replayed` is what the student's code gave when its earlier answers were put right.
    """

    def __init__(self, key: Key, part: Part, plain: Plain, replayed: Plain, own: OwnWork) -> None:
        self.key, self.part, self.own = key, part, own
        self.plain, self.replayed = plain, replayed
        self.kind, self.right = KINDS[part.kind], key.right(part)

    def _go_on_from_choices(self) -> None:
        """After an open part, what is right follows from the student's own valid answer."""
        part, chosen = self.part, self.own.chosen
        if part.accept or chosen.keys().isdisjoint(self.key.sources(part, part.name)):
            return
        if not (outcomes := self.key.carried(part, part.name, chosen)):
            raise Undecided("The solution could not go on from the student's own earlier answer.")
        self.right, chosen[part.name] = outcomes[0].value, outcomes[0].native

    def _judge(self, plain: Plain) -> Verdict:
        if self.part.accept:
            return accepted(self.key, self.part, plain, self.own.chosen)
        return self.kind.judge(plain, self.right, self.part)

    @functools.cached_property
    def followed(self) -> list[Followed]:
        return list(self.own.followed(self.key, self.part))

    def mark(self, has_sequel: bool) -> Mark:
        """`has_sequel` is whether any later part is answered."""
        part = self.part
        self._go_on_from_choices()
        if is_missing(self.plain):
            self.own.skipped.add(part.name)
            if has_sequel:
                self.own.carry(part, self._implied())
            mark = Mark(part, "missing", 0, f"`{part.name}` has no value.")
            return self._by_replay(mark) or mark
        mark = self.mark_alone()
        if mark.value is None:
            return mark
        shown = self.kind.show(mark.value)
        latex = (
            self.kind.latex(mark.value, _MOST_ROWS_TYPESET) if self.kind.is_shown_to_student else ""
        )
        return dataclasses.replace(mark, shown=shown[:_LONGEST_SHOWN], latex=latex)

    def mark_alone(self) -> Mark:
        """Of an answer that is there, with nothing shown: for `validate`, which tries thousands."""
        verdict = self._judge(self.plain)
        return self._right(verdict) if verdict.credit == 1 else self._wrong(verdict)

    def _right(self, verdict: Verdict) -> Mark:
        part, value, is_rounded = self.part, verdict.value, False
        if is_open(part):
            if (own := self.kind.as_argument(value, part)) is not None:
                self.own.chosen[part.name] = own
        # A right answer is still carried if it was rounded, since rounding errors grow.
        elif is_rounded := not verdict.slip and self.kind.is_rounded(value, self.right, part):
            self.own.carry(part, self.kind.as_argument(value, part))
        review = verdict.doubt or None
        return Mark(
            part, "correct", 1, "Correct.", review=review, value=value, is_carried=is_rounded
        )

    def _wrong(self, verdict: Verdict) -> Mark:
        part, share = self.part, self.part.follow_share
        own_verdict, basis = self._against_own_work(self.plain)
        if basis and own_verdict.credit == 1 and share >= verdict.credit:
            argument = self.kind.as_argument(own_verdict.value, part)
            self.own.carry(part, basis.outcome.native if argument is None else argument)
            return self._followed_through(own_verdict, basis)

        right, preface = self.right, ""
        if basis and own_verdict.credit * share > verdict.credit:
            verdict = dataclasses.replace(own_verdict, credit=own_verdict.credit * share)
            right, preface = basis.outcome.value, f"Marked against your own {_named(basis)}."
        name, mistaken = (None, None) if verdict.slip in _ROUNDINGS else self._mistake()
        mark = self._worded(verdict, name, preface)
        replay_mark = self._by_replay(mark)
        cases = self._special_cases(verdict)
        review = mark.review or self._doubt(verdict, bool(name), cases)
        mark = dataclasses.replace(mark, review=review)
        is_carried = bool(replay_mark) or self._is_attempt(verdict, right, mistaken)
        if is_carried:
            self.own.wrong[part.name] = verdict.value
            if verdict.slip is slips.COARSE:
                self.own.coarse.add(part.name)
            if not (verdict.slip or name or replay_mark or part.trials) and self._impossible(
                verdict.value
            ):
                self.own.impossible.add(part.name)
            given = None if verdict.value is None else self.kind.as_argument(verdict.value, part)
            given = mistaken.native if given is None and mistaken else given
            self.own.carry(part, given, self._implied())
            if given is None:
                self.own.opaque.add(part.name)
        else:
            self.own.carry(part, self._implied())
            (self.own.skipped if verdict.value is None else self.own.throwaway).add(part.name)
            if verdict.value is None and verdict.doubt:
                self.own.unread.add(part.name)
        best = replay_mark or self._by_pattern(cases, mark) or mark
        return dataclasses.replace(best, is_carried=is_carried)

    def _followed_through(self, verdict: Verdict, basis: Followed) -> Mark:
        part, share, value = self.part, self.part.follow_share, verdict.value
        errors = [self.own.wrong[name] for name in basis.sources if name in self.own.wrong]
        if doubt := self.kind.follows_in_vain(value, self.right, errors, part):
            share *= slips.UNCONFIRMED.share(part)
        elif coarse := self.own.coarse.intersection(basis.sources):
            is_far = self.kind.is_far(value, self.right, part)
            doubt = (
                f"It is far off, since `{min(coarse)}` is so coarse. That may be a guess." * is_far
            )
        feedback = (
            f"This is not the right value, but it follows from your {_named(basis)}, so it "
            f"earns {credit_in_words(share)}."
        )
        review = verdict.doubt or doubt or None
        return Mark(
            part, "follow_through", share, feedback, review=review, value=value, is_carried=True
        )

    def _worded(self, verdict: Verdict, mistake: str | None, preface: str) -> Mark:
        """A declared mistake outranks a generic slip, and either replaces the general hint."""
        part, credit, note = self.part, verdict.credit, verdict.note
        if mistake:
            # Another method that happens to land near the right value is not a rounding error.
            credit = part.credit.get(mistake, 0 if verdict.slip in _NEARBY else credit)
            note = f"{note * verdict.is_malformed} {part.mistakes[mistake]}".strip()
        status: Status = (
            "partial" if credit else "malformed" if verdict.is_malformed else "incorrect"
        )
        is_imprecise = not mistake and verdict.slip in (*_ROUNDINGS, *_NEARBY)
        opening = {"partial": "Partly right.", "incorrect": "Not right."}.get(status, "")
        is_explained = mistake or verdict.slip or verdict.is_malformed
        tip = f"A general tip for this part: {part.hint}" if part.hint and not is_explained else ""
        words = ["" if is_imprecise else opening, preface, note, tip]
        return Mark(
            part,
            status,
            credit,
            " ".join(filter(None, words)).strip(),
            mistake,
            slip=verdict.slip.name if verdict.slip and not mistake else None,
            review=verdict.doubt if verdict.doubt and not mistake else None,
            value=verdict.value,
        )

    def _against_own_work(self, plain: Plain) -> tuple[Verdict, Followed | None]:
        """The best verdict by any route. Trivial and impossible results earn nothing."""
        best: tuple[Verdict, Followed | None] = (Verdict(0), None)
        part = self.part
        if part.accept:
            for taken, values in (
                self.own.combinations(self.key, part, part.accept) if part.follow_share else []
            ):
                with contextlib.suppress(Undecided):
                    if (verdict := accepted(self.key, part, plain, values)).credit > best[0].credit:
                        best = verdict, Followed(taken, Outcome(None, plain, verdict.value))
            return best
        for followed in self.followed:
            value = followed.outcome.value
            if self.kind.is_trivial(value, self.right, list(followed.sources.values())):
                continue
            if self.kind.can_be_guessed and self.own.impossible.intersection(followed.sources):
                continue
            verdict = self.kind.judge(plain, value, self.part)
            if (extent := self.kind.extent(value, self.right)) < 1:
                note = f"{verdict.note} It has fewer values than were asked for.".strip()
                verdict = dataclasses.replace(verdict, credit=verdict.credit * extent, note=note)
            # A slip such as per cent for shares explains why the answer itself looks impossible.
            meant = value if verdict.slip not in (None, slips.ONE_ROW_OFF) else verdict.value
            if verdict.credit > best[0].credit and not self._impossible(meant):
                best = verdict, followed
                if verdict.credit == 1:
                    break
        return best

    def _impossible(self, value: object) -> bool:
        return value is not None and bool(self.kind.self_check(value, self.part, {}))

    def _by_replay(self, mark: Mark) -> Mark | None:
        """A better mark, if the replay earns one. Its wording holds nothing of the replay."""
        part = self.part
        # By value is all there is to say of a guess, and a replay would allow a second one.
        if is_missing(self.replayed) or (self.kind.can_be_guessed and self.followed):
            return None
        try:
            if not is_missing(self.plain) and self._impossible(self.kind.read(self.plain, part)):
                return None
        except NoAnswer:
            return None
        except Malformed:
            pass
        credit = 0.0
        with contextlib.suppress(Undecided):
            credit = self._judge(self.replayed).credit
            if credit < 1:  # One earlier error may be put right while another is carried by value.
                credit = max(credit, self._against_own_work(self.replayed)[0].credit)
            for name, outcome in self.key.mistakes(part) if 0 < credit < 1 else ():
                if name in part.credit and passes_for(self.replayed, part, outcome.value):
                    credit = part.credit[name]
        earned = credit * part.follow_share
        if earned <= (mark.credit or 0):
            return None
        feedback = (
            f"This is not the right value, but your code is {'partly ' * (credit < 1)}right "
            f"once your earlier answers are, so it earns {credit_in_words(earned)}."
        )
        status: Status = "follow_through" if credit == 1 else "partial"
        is_void = mark.value is not None and self.kind.is_void(mark.value, self.right)
        review = (
            "Its code is right, but an earlier answer left nothing to find." if is_void else None
        )
        return Mark(part, status, earned, feedback, review=review, value=mark.value, by_replay=True)

    def _doubt(self, verdict: Verdict, is_known_mistake: bool, cases: _Cases) -> str | None:
        """Why a wrong answer may follow from earlier work in a way that cannot be checked."""
        part, is_explained = self.part, is_known_mistake or verdict.slip
        is_work = verdict.value is None or self._shows_work(verdict)
        if not is_explained and is_work and (source := self._copied_from()):
            return f"It is typed in, and may follow from the student's own `{source}`."
        unread = self.own.unread.intersection(self.key.sources(part, part.name))
        if unread and part.follow_share and not is_explained and self._shows_work(verdict):
            return f"It may follow from `{min(unread)}`, which could not be read."
        if not (is_known_mistake or self.followed) and (bugs := self.own.bugs.get(part.name)):
            return f"It may follow from an earlier error, on which the solution raised {bugs[0]}."
        unknown = [name for name, fits in cases.items() if fits is None]
        if unknown and not is_explained:
            return f"It may carry on the pattern of the student's own wrong `{unknown[-1]}`."
        return None

    def _shows_work(self, verdict: Verdict) -> bool:
        if verdict.value is None or self._impossible(verdict.value):
            return False
        return self.kind.effort(verdict.value, self.right, self.part) is not Effort.THROWAWAY

    def _copied_from(self) -> str | None:
        """A wrong function, say, whose output the student may have read off and typed in."""
        sources = self.own.opaque.intersection(self.key.sources(self.part, self.part.name))
        is_typed = is_missing(self.replayed) or self.replayed == self.plain
        return min(sources) if sources and is_typed and self.part.follow_share else None

    def _special_cases(self, verdict: Verdict) -> _Cases:
        """For a general formula, whether it extends each wrong special case; None if unknown."""
        part, inner = self.part, self.kind.inner(self.part)
        if not (inner and inner.form(part) == "symbolic" and part.follow_share):
            return {}
        if verdict.value is None or not self._is_attempt(verdict, self.right, None):
            return {}
        found = {
            name: self.kind.extends(verdict.value, self.right, own, self.key.right(case), part)
            for name, own in self.own.wrong.items()
            if own is not None and (case := self.key.parts.get(name)) and KINDS[case.kind] is inner
        }
        return {name: fits for name, fits in found.items() if fits is not None} or found

    def _by_pattern(self, cases: _Cases, mark: Mark) -> Mark | None:
        """It agrees with every wrong special case. Only a person can say if it goes on rightly."""
        share = self.part.follow_share * slips.UNCONFIRMED.share(self.part)
        if not (cases and all(cases.values()) and share > (mark.credit or 0)):
            return None
        names = listed([f"`{name}`" for name in cases])
        feedback = (
            f"This is not the right formula, but it carries on the pattern of your {names}, so it "
            f"earns {credit_in_words(share)}."
        )
        doubt = f"It agrees with the student's own wrong {names}. Larger cases are not checked."
        return Mark(self.part, "follow_through", share, feedback, review=doubt, value=mark.value)

    def _is_attempt(self, verdict: Verdict, right: object, mistaken: Outcome | None) -> bool:
        """Whether a wrong answer is honest work, on which later parts may build."""
        sources = self.key.sources(self.part, self.part.name)
        if verdict.slip:
            return True
        if not self.own.throwaway.isdisjoint(sources):
            return False
        if mistaken or verdict.value is None:
            return bool(mistaken)
        needed = Effort.PLAUSIBLE if self.own.skipped.isdisjoint(sources) else Effort.WORKED
        return self.kind.effort(verdict.value, right, self.part) >= needed

    def _implied(self) -> object:
        """What the student should have found. A later part may go straight on from that."""
        return self.followed[0].outcome.native if self.followed else None

    def _mistake(self) -> tuple[str | None, Outcome | None]:
        for name, outcome in self._candidate_mistakes():
            if passes_for(self.plain, self.part, outcome.value):
                return name, outcome
        return None, None

    def _candidate_mistakes(self) -> Iterator[tuple[str, Outcome]]:
        yield from self.key.mistakes(self.part)
        for name in self.part.mistakes:
            own = self.key.carried(self.part, name, self.own.chosen) if self.own.chosen else []
            yield from ((name, outcome) for outcome in own)
            yield from ((name, f.outcome) for f in self.own.through(self.key, self.part, name))


def _named(followed: Followed) -> str:
    return listed([f"`{name}`" for name in followed.sources])


def credit_in_words(share: float) -> str:
    return "full credit" if share == 1 else f"{share:.0%} credit"
