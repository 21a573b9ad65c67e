"""The LMS's links to this server: each one's assignment, and its column in the gradebook."""

import dataclasses
from collections.abc import Collection
from dataclasses import dataclass

from ..core.text import listed, one_line
from ..serving.accounts import INSTRUCTOR
from ..serving.database import ServerDatabase
from ..serving.refusals import Refusal
from .launches import Launch

_SCHEMA = """
    TABLE lti_links (id TEXT PRIMARY KEY, assignment, title, line_item, line_items, is_chosen,
        is_disputed)
"""


@dataclass(frozen=True)
class Link:
    id: str
    assignment: str  # empty for one that leads to the first page
    title: str = ""
    line_item: str = ""
    line_items: str = ""
    is_chosen: bool = False  # by the instructor, among several with columns
    is_disputed: bool = False  # Someone else's launch of it has named another assignment.


class Links:
    def __init__(self, database: ServerDatabase, served: Collection[str]) -> None:
        database.create(_SCHEMA)
        self._database, self._served = database, list(served)

    def all(self) -> list[Link]:
        return [Link(*row) for row in self._database.rows("SELECT * FROM lti_links ORDER BY id")]

    def _keep(self, link: Link) -> None:
        statement = "REPLACE INTO lti_links VALUES (?, ?, ?, ?, ?, ?, ?)"
        self._database.write(statement, *dataclasses.astuple(link))

    def give_column(self, link: Link, line_item: str) -> None:
        """Store the link's column, unless a launch has changed the link meanwhile."""
        with self._database.writing():
            if link in self.all():
                self._keep(dataclasses.replace(link, line_item=line_item))

    def forget(self) -> None:
        self._database.write("DELETE FROM lti_links")

    def note(self, launch: Launch) -> str:
        """Remember its link, and return its assignment, if it has one. Raises Refusal.

        A link stays with its assignment until an instructor's launch names another, so that
        no column fills with another assignment's marks unasked.
        """
        known = next((link for link in self.all() if link.id == launch.link_id), None)
        only = self._served[0] if len(self._served) == 1 else ""
        name = launch.assignment or (known and known.assignment) or only
        if name and name not in self._served:
            raise Refusal(
                404,
                f"This link is for '{one_line(name, 60)}', which is not served here. Ask your "
                f"instructor to make it name {listed(self._served, 'or')}.",
            )
        link = known or Link(launch.link_id, name)
        if launch.member.role == INSTRUCTOR or not link.assignment:
            is_chosen = link.is_chosen and link.assignment == name
            link = dataclasses.replace(
                link, assignment=name, is_chosen=is_chosen, is_disputed=False
            )
        link = dataclasses.replace(
            link,
            title=launch.link_title or link.title,
            line_item=launch.line_item or link.line_item,
            line_items=launch.line_items or link.line_items,
            is_disputed=link.is_disputed or link.assignment != name,
        )
        if link != known:
            self._keep(link)
        return name

    def with_columns(self, assignment: str) -> list[Link]:
        """One link for each column that the assignment has."""
        own = [link for link in self.all() if link.assignment == assignment and link.line_item]
        own.sort(key=lambda link: link.is_chosen)  # The last of a column's links is kept.
        return list({link.line_item: link for link in own}.values())

    def for_scores(self, assignment: str) -> tuple[Link | None, str]:
        """The link whose column gets the scores, or else why there is none.

        With no `line_item`, that column has still to be found or made.
        """
        columns = self.with_columns(assignment)
        columns = [link for link in columns if link.is_chosen] or columns
        if len(columns) > 1:
            return None, "The LMS has several columns for it. Choose one."
        own = (link for link in self.all() if link.assignment == assignment and link.line_items)
        if not (link := next(iter(columns), None) or next(own, None)):
            return None, "No column is known. Open its link in the LMS once, with grades allowed."
        if link.is_disputed:
            return None, "Its link has since named another assignment. Open that link in the LMS."
        return link, ""

    def choose(self, assignment: str, id: str) -> None:
        with self._database.writing() as db:
            if id not in (link.id for link in self.with_columns(assignment)):
                raise Refusal(409, "That link is no longer this assignment's. Reload the page.")
            statement = "UPDATE lti_links SET is_chosen = (id = ?) WHERE assignment = ?"
            db.execute(statement, [id, assignment])
