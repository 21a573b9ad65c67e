"""What a download tells of who sent some files."""

from dataclasses import dataclass

from .entries import Entry

SERVER = "server"  # the `lms` of what is handed in to `autograder serve`


@dataclass(frozen=True, slots=True)
class Member:
    """One of the students whom a download lists for a submission."""

    name: str
    ids: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Sender:
    """Who sent one attempt, as far as the download tells."""

    lms: str
    id: str
    name: str = ""
    time: str = ""  # as the LMS wrote it
    late: bool = False
    number: str = ""  # a student number, a username or a group, where the name has one as well
    is_quiz: bool = False  # Canvas then runs the name and the id together
    members: tuple[Member, ...] = ()
    prefixes: tuple[str, ...] = ()  # the openings of a clone's name that may be the assignment's
    remote: str = ""  # the owner and name of the repository that a clone was made from
    typed_id: str = ""  # the id in a clone's notebook, which its student could choose freely

    @property
    def is_signed_in(self) -> bool:
        """On the course server, so that whose work it is cannot be in doubt."""
        return self.lms == SERVER

    @property
    def student(self) -> str:
        if self.lms in ("blackboard", "git", SERVER):
            return self.id
        return f"{self.name}_{self.id}"

    @property
    def ids(self) -> list[str]:
        """Those that a student may have typed as their own."""
        own = [self.id] if self.lms in ("blackboard", SERVER) else []
        return own + [known for member in self.members for known in member.ids]

    @property
    def account(self) -> tuple[str, ...]:
        """The same for all of one student's attempts. Brightspace's id may not be a student's."""
        if self.lms == "gradescope" and self.members and all(m.ids for m in self.members):
            return self.lms, *sorted(m.ids[0] for m in self.members)  # Each attempt has a new id.
        if self.lms == "git":
            return self.lms, self.id, self.remote
        more = (self.name, self.number) if self.lms == "brightspace" or self.id == "0" else ()
        return self.lms, self.id, *more


# For each entry that is recognised: its sender, and the entry under the name that it was sent
# with. The latter is None for what the LMS adds itself.
Recognised = dict[Entry, tuple[Sender, Entry | None]]
