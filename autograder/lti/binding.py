"""Which one of the LMS's courses this server is. A whole university may share a client id."""

from ..serving.database import ServerDatabase
from ..serving.refusals import Refusal
from .launches import Launch
from .registration import Registration

_BOUND, _WAITING = "lti course", "lti courses waiting"
_MOST_WAITING = 20

Course = dict[str, str]


def was_connected(database: ServerDatabase) -> bool:
    return bool(database.fact(_BOUND))


class Binding:
    def __init__(self, database: ServerDatabase, lms: Registration) -> None:
        self._database, self._lms = database, lms

    @property
    def course(self) -> Course:
        """Its issuer, id, title and the address of its roster; empty until there is one."""
        return self._database.fact(_BOUND) or {}

    @property
    def waiting(self) -> list[Course]:
        """The courses that await approval, since an instructor launched there; the latest first."""
        return self._database.fact(_WAITING) or []

    @property
    def is_outdated(self) -> bool:
        """Whether the --lti file now names another LMS or another course."""
        course, lms = self.course, self._lms
        return bool(course) and (
            course["issuer"] != lms.issuer or lms.course_id not in ("", course["id"])
        )

    def bind(self, id: str, title: str = "", roster_url: str = "") -> None:
        course = {"issuer": self._lms.issuer, "id": id, "title": title, "roster_url": roster_url}
        if course != self.course:
            self._database.keep_fact(_BOUND, course)
            self._database.keep_fact(_WAITING, [])

    def approve(self, id: str) -> None:
        with self._database.writing():
            if self.course or not (found := [c for c in self.waiting if c["id"] == id]):
                raise Refusal(409, "That course is no longer waiting. Reload the page.")
            self.bind(id, found[0]["title"])

    def forget(self) -> None:
        self._database.keep_fact(_BOUND, None)

    def is_ours(self, launch: Launch) -> bool:
        """Whether a launch is from the bound course. If so, its title and roster are stored."""
        if (course := self.course).get("id") != launch.course_id:
            return False
        title, roster_url = course["title"], course["roster_url"]
        self.bind(launch.course_id, launch.course_title or title, launch.roster_url or roster_url)
        return True

    def offer(self, launch: Launch) -> None:
        course = {"id": launch.course_id, "title": launch.course_title, "by": launch.member.name}
        others = [other for other in self.waiting if other["id"] != launch.course_id]
        self._database.keep_fact(_WAITING, [course, *others][:_MOST_WAITING])
