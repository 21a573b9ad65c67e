"""The one way by which the server calls the LMS."""

import json
import time
from dataclasses import dataclass
from typing import Any
from urllib.parse import urljoin

import requests

from .. import __version__
from ..core.limits import MB
from ..core.text import one_line
from .registration import Registration, origin_of

_WAIT_SECONDS, _WHOLE_SECONDS = 15, 60  # for each piece of a reply, and for all of it
_LONGEST_REPLY = 16 * MB
_CAUSES = {
    400: "The LMS refused the request",
    401: "The LMS does not accept this server's key. Check the client id and the keys' address",
    403: "The LMS is busy, or does not allow the tool this service",
    404: "The LMS no longer has this column, course or address",
    409: "The LMS has a later mark for this student",
    422: "The LMS takes no score here: the student may have left, the course may have ended, or "
    "the assignment may be unpublished",
    429: "The LMS is busy",
}


class LmsFault(Exception):
    """Its message is a plain cause, with no secret. One that `is_transient` is worth a retry."""

    def __init__(
        self, cause: str, is_transient: bool = False, status: int = 0, wait: int = 0
    ) -> None:
        super().__init__(cause)
        self.is_transient, self.status, self.wait = is_transient, status, wait


@dataclass(frozen=True)
class Reply:
    body: bytes
    next_page: str

    def json(self) -> Any:
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError):
            raise LmsFault("The LMS's reply cannot be read.", is_transient=True) from None


def call(lms: Registration, method: str, url: str, token: str = "", **options: Any) -> Reply:
    """`options` are those of `requests`. No redirect is followed. Raises LmsFault."""
    if not lms.owns(url):
        raise LmsFault(
            f"The LMS named {origin_of(url) or 'an address without HTTPS'}, which is not "
            "registered, so it was not called. If it is the LMS's own, add it to 'sites' in the "
            "--lti file."
        )

    def authorise(request: requests.PreparedRequest) -> requests.PreparedRequest:
        """As `auth`, so that no ~/.netrc takes the token's place."""
        request.headers["User-Agent"] = f"leslie-autograder/{__version__}"
        if token:
            request.headers["Authorization"] = f"Bearer {token}"
        return request

    options |= {"timeout": _WAIT_SECONDS, "allow_redirects": False, "stream": True}
    try:
        with requests.request(method, url, auth=authorise, **options) as response:
            body = _read(response)
    except requests.exceptions.SSLError:
        cause = "The LMS's certificate is not trusted. Name its authority in REQUESTS_CA_BUNDLE."
        raise LmsFault(cause, is_transient=True) from None
    except (requests.RequestException, ValueError):  # Their words may quote the token.
        raise LmsFault("The LMS did not answer.", is_transient=True) from None
    if not 200 <= response.status_code < 300:
        raise _fault(response, body.replace(token.encode(), b"") if token else b"")
    following = response.links.get("next", {}).get("url")
    return Reply(body, urljoin(url, following) if following else "")


def _read(response: requests.Response) -> bytes:
    body, end = bytearray(), time.monotonic() + _WHOLE_SECONDS
    for piece in response.iter_content(16 * 1024):
        body += piece
        if len(body) > _LONGEST_REPLY or time.monotonic() > end:
            raise LmsFault("The LMS's reply was too long or too slow.", is_transient=True)
    return bytes(body)


def _fault(response: requests.Response, body: bytes) -> LmsFault:
    status, wait = response.status_code, response.headers.get("Retry-After", "")
    usual = "The LMS failed" if status >= 500 else _CAUSES[400]
    cause = "The LMS sent a redirect, which is not followed" if status < 400 else usual
    said = one_line(body.decode(errors="replace"), 160)
    quoted = f" It said: {said}" if said and not said.startswith("<") else ""
    return LmsFault(
        f"{_CAUSES.get(status, cause)} (HTTP {status}).{quoted}",
        is_transient=status >= 500 or status in (401, 403, 408, 429),
        status=status,
        wait=int(wait) if wait.isdecimal() and len(wait) < 6 else 0,
    )
