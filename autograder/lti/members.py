"""A person as the LMS describes them, in a launch or in its roster."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..core.text import one_line
from ..serving.accounts import INSTRUCTOR, MARKER, STUDENT

_COURSE_ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"
_LONGEST_ID = 120


@dataclass(frozen=True)
class Member:
    sub: str  # the LMS's own id, which is all that is sure to be there
    role: str  # here; empty for someone who has none
    name: str = ""
    ids: tuple[str, ...] = ()  # those that a roster may have too
    is_test_user: bool = False


def as_text(value: object) -> str:
    """An LMS may send an id as a number. Whatever else is not text counts as missing."""
    text = str(value) if type(value) in (str, int) else ""
    return text.encode(errors="replace").decode()


def role_from(roles: Sequence[object]) -> str:
    """The role here for these roles in the course, or "". Moodle gives their short names."""
    own = {as_text(role).removeprefix(f"{_COURSE_ROLE}#") for role in roles}
    assistant = f"{_COURSE_ROLE}/Instructor#TeachingAssistant"
    is_assistant = any(role.startswith(assistant) for role in own)
    if "Instructor" in own:
        return MARKER if is_assistant else INSTRUCTOR
    # Open edX calls a student who moderates its forum an assistant too. They must not see the key.
    if "Learner" in own:
        return STUDENT
    return MARKER if is_assistant else ""


def member_from(
    sub: str, roles: Sequence[object], sourced_id: object, about: Mapping[str, object]
) -> Member:
    """`about` may have a name and an email."""
    parts = " ".join(as_text(about.get(name)) for name in ("given_name", "family_name"))
    name, email = one_line(as_text(about.get("name")) or parts, 80), as_text(about.get("email"))
    given = [as_text(sourced_id).strip(), email.strip() if "@" in email else ""]
    # One that begins with $ is a variable that the LMS has not filled in.
    ids = [id for id in given if id and id[0] != "$" and id == one_line(id, _LONGEST_ID)]
    is_test_user = _TEST_USER in roles
    role = "" if is_test_user else role_from(roles)
    return Member(sub, role, name, tuple(dict.fromkeys(ids)), is_test_user)
