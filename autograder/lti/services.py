"""What the server asks of the LMS: its roster (NRPS), and its columns and scores (AGS)."""

import json
import secrets
import time
from collections.abc import Iterator
from typing import Any

from .calls import LmsFault, Reply, call
from .keys import ToolKey
from .members import Member, as_text, member_from
from .registration import Registration

_ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
_COLUMNS = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
_SCORES = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
_PAGE, _MOST_PAGES = 100, 1000
_OURS = "leslie-autograder-"  # It begins the resourceId of each column that the server makes.


def _media_type(name: str) -> str:
    return f"application/vnd.ims.{name}+json"


class Services:
    """Each method raises LmsFault. Access tokens are kept only here, in memory."""

    def __init__(self, lms: Registration, key: ToolKey) -> None:
        self._lms, self._key = lms, key
        self._tokens: dict[str, tuple[str, float]] = {}  # by scope, with when each ends

    def members(self, url: str, course_id: str) -> list[Member]:
        """All who are in the course now. It never returns a part of them."""
        found = []
        for page in self._pages(_ROSTER, url, "lti-nrps.v2.membershipcontainer"):
            if not isinstance(page, dict) or not isinstance(page.get("members"), list):
                raise LmsFault("A page of the LMS's roster has no list of members.")
            course = page.get("context")
            if isinstance(course, dict) and as_text(course.get("id", course_id)) != course_id:
                raise LmsFault("The LMS sent the roster of another course.")
            for row in page["members"]:
                sub = as_text(row.get("user_id")) if isinstance(row, dict) else ""
                if not sub or not isinstance(row.get("roles"), list):
                    raise LmsFault("A row of the LMS's roster has no id, or no roles.")
                if row.get("status") not in ("Inactive", "Deleted"):
                    found.append(
                        member_from(sub, row["roles"], row.get("lis_person_sourcedid"), row)
                    )
        return found

    def line_item(self, url: str, link_id: str, name: str, title: str, points: float) -> str:
        """The address of this assignment's column, which is made if the LMS has none."""
        pages = list(self._pages(_COLUMNS, url, "lis.v2.lineitemcontainer"))
        if not all(isinstance(page, list) for page in pages):
            raise LmsFault("The LMS's list of columns cannot be read.")
        columns = [column for page in pages for column in page if isinstance(column, dict)]
        theirs = (c for c in columns if not as_text(c.get("resourceId")).startswith(_OURS))
        linked = [c for c in theirs if as_text(c.get("resourceLinkId")) == link_id]
        fitting = [c for c in columns if c.get("resourceId") == _OURS + name] or linked
        if len(fitting) > 1:
            raise LmsFault("The LMS has several columns for this link. Delete all but one.")
        new = {"label": title, "scoreMaximum": points, "resourceId": _OURS + name}
        column = fitting[0] if fitting else self._make_column(url, new, link_id)
        if not isinstance(column, dict) or not as_text(column.get("id")):
            raise LmsFault("The LMS gave no address for the column.")
        return as_text(column["id"])

    def _make_column(self, url: str, column: dict[str, Any], link_id: str) -> Any:
        """Make a column, tied to the link as Open edX needs; or untied, if the LMS refuses that."""
        kind = "lis.v2.lineitem"
        try:
            return self._post(_COLUMNS, url, kind, column | {"resourceLinkId": link_id}).json()
        except LmsFault as fault:
            if fault.status not in (404, 422):
                raise
        return self._post(_COLUMNS, url, kind, column).json()

    def send_score(self, line_item: str, score: dict[str, Any]) -> None:
        path, mark, query = line_item.partition("?")  # Moodle's has a query.
        self._post(_SCORES, f"{path.rstrip('/')}/scores{mark}{query}", "lis.v1.score", score)

    def _pages(self, scope: str, url: str, kind: str) -> Iterator[Any]:
        if "limit=" not in url:
            url += f"{'&' if '?' in url else '?'}limit={_PAGE}"
        seen: set[str] = set()
        while url:
            if url in seen or len(seen) >= _MOST_PAGES:
                raise LmsFault("The pages of the LMS's list never end.")
            seen.add(url)
            reply = self._call(scope, "GET", url, headers={"Accept": _media_type(kind)})
            yield reply.json()
            url = reply.next_page

    def _post(self, scope: str, url: str, kind: str, body: dict[str, Any]) -> Reply:
        headers = {"Content-Type": _media_type(kind)}
        return self._call(scope, "POST", url, headers=headers, data=json.dumps(body))

    def _call(self, scope: str, method: str, url: str, **options: Any) -> Reply:
        try:
            return call(self._lms, method, url, self._token(scope), **options)
        except LmsFault as fault:
            if fault.status == 401:
                self._tokens.pop(scope, None)
            raise

    def _token(self, scope: str) -> str:
        token, ends = self._tokens.get(scope, ("", 0))
        if time.monotonic() < ends:
            return token
        lms, now = self._lms, int(time.time())
        claims = {"iss": lms.client_id, "sub": lms.client_id, "aud": lms.token_url}
        times = {"iat": now - 10, "exp": now + 240}  # The LMS's clock may be a little behind.
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": self._key.sign(claims | times | {"jti": secrets.token_hex(16)}),
            "scope": scope,
        }
        try:
            given = call(lms, "POST", lms.token_url, data=form).json()
            token, seconds = given["access_token"], float(given.get("expires_in", 3600))
        except (LmsFault, KeyError, TypeError, ValueError) as error:
            cause = error if isinstance(error, LmsFault) else "Its reply has none."
            raise LmsFault(
                f"The LMS gave no access token. {cause} Check 'token_url', and that the LMS allows "
                "the tool this service and can reach its keys.",
                is_transient=True,
                wait=getattr(error, "wait", 0),
            ) from None
        # It is dropped a minute early, so that it cannot end during a call.
        self._tokens[scope] = as_text(token), time.monotonic() + seconds - 60
        return as_text(token)
