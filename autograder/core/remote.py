"""A call to the course server, from a student's notebook or terminal."""

import http.client
import json
import re
import urllib.error
import urllib.request
from typing import Any

from .text import one_line

LINK_ROUTE, CODE_ROUTE = "/link/", "/connect/"


class ServerError(Exception):
    """Its message says why, and holds no secret. `status` is 0 if there was no answer."""

    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


def split(address: str, route: str) -> tuple[str, str] | None:
    """The server's address and the secret, if this is a link or a code as `route` says."""
    match = re.fullmatch(rf"(https?://[!-~]+){route}([\w-]+)/?", address.strip(" \t\r\n<>"), re.A)
    return (match[1], match[2]) if match else None


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A proxy's sign-in page must not be sent the secret, nor be taken for a receipt."""

    def redirect_request(self, *arguments: Any) -> None:
        return None


def call(server: str, route: str, secret: str, body: Any = None, seconds: float = 30) -> Any:
    """The reply, as JSON. A `body` is posted: bytes as they are, and anything else as JSON."""
    is_file = isinstance(body, bytes)
    data = body if is_file or body is None else json.dumps(body).encode()
    kind = "application/octet-stream" if is_file else "application/json"
    headers = {"Authorization": f"Bearer {secret}", "Content-Type": kind}
    try:
        request = urllib.request.Request(f"{server}/api/{route}", data, headers)
        with urllib.request.build_opener(_NoRedirects).open(request, timeout=seconds) as reply:
            return json.load(reply)
    except urllib.error.HTTPError as refusal:
        raise ServerError(_words_of(refusal), refusal.code) from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        cause = one_line(str(getattr(error, "reason", error)), 100)
        raise ServerError(f"No answer came from {server} ({cause}). Try again.") from None


def _words_of(refusal: urllib.error.HTTPError) -> str:
    try:
        return one_line(json.load(refusal)["error"], 400)
    except (OSError, ValueError, LookupError, TypeError):
        return f"The server answered {refusal.code} ({one_line(str(refusal.reason))}). Try again."
