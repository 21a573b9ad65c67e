"""Give a marker the first of some items that no other marker has."""

from pydantic import BaseModel

from .judging import judgement_of
from .session import MarkingSession
from .views import Json


class Item(BaseModel):
    part: str
    students: list[str]
    group: str = ""


class Wanted(BaseModel):
    items: list[Item]  # the best first; with none, the tab only gives up what it holds
    tab: str = ""


def claim(session: MarkingSession, wanted: Wanted) -> Json:
    """Give the tab the first free item that still waits, and return its `place` in the list.

    If there is none, `holder` is the marker who has the first. A marked item needs no claim, since
    a change to it is refused if its present mark was not seen.
    """
    claims, marker, holders = session.claims, session.marker, []
    with session.current():
        for place, item in enumerate(wanted.items):
            if holder := claims.holder(marker, item.part, item.students):
                holders.append(holder)
            elif _is_waiting(session, item):
                claims.take(marker, wanted.tab, item.part, item.students)
                return {"place": place, "holder": ""}
        claims.release(marker, wanted.tab)
    return {"place": None, "holder": next(iter(holders), "")}


def _is_waiting(session: MarkingSession, item: Item) -> bool:
    """Whether it still needs a person. Another marker may have finished it meanwhile."""
    if item.group:
        judgement = judgement_of(session, item.group)
        return judgement.share is None or bool(judgement.rivals)
    results = filter(None, map(session.results.get, item.students))
    return all(p.needs_a_person for result in results for p in result.parts if p.name == item.part)
