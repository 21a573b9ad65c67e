"""Pages, and refusals as pages or as JSON."""

import errno
import functools
import secrets
import sqlite3
import sys
from datetime import datetime, tzinfo
from typing import Any

import jinja2
from flask import Response, g, jsonify, make_response, request, url_for
from werkzeug.exceptions import HTTPException
from werkzeug.routing import RequestRedirect

from ..core.errors import UsageError, log
from ..core.text import count
from ..reports.markup import templates
from ..serving.refusals import Refusal, too_large
from .access import csrf_token, site

_PLAIN_WORDS = {
    403: "This is not open to you.",
    404: "There is no such page. Check the address.",
    405: "This address does not work in that way. Go to your first page.",
    413: "This is too large to be read.",
}
_FULL = (
    "The server could not store this, so nothing was saved. Try again, and tell your instructor."
)
_FAULT = "The server failed, through no fault of yours. Try again, and tell your instructor."


def when(time: datetime, zone: tzinfo | None = None) -> str:
    """A time in words, in the course's zone or else the server's."""
    there = time.astimezone(zone)
    return f"{there:%a} {there.day} {there:%b %Y, %H:%M} {there.tzname()}"


def zone() -> tzinfo | None:
    policy = g.record.policy
    return policy.due.tzinfo if policy else None


@functools.cache
def _environment() -> jinja2.Environment:
    environment = templates(__package__)
    environment.filters.update(when=when, count=count)
    environment.globals.update(url_for=url_for)
    return environment


def page(name: str, **values: Any) -> str:
    template = _environment().get_template(name)
    return template.render(
        account=g.get("account"),
        csrf=csrf_token() if "account" in g else "",
        nonce=secrets.token_urlsafe(16),
        record=g.get("record"),
        zone=zone() if "record" in g else None,
        **values,
    )


def refusal(error: Exception) -> Response | HTTPException:
    if isinstance(error, RequestRedirect):
        return error
    refused = _as_refusal(error)
    is_marking_data = request.blueprint == "marking" and request.endpoint != "marking.page"
    if request.path.startswith("/api/") or is_marking_data:
        response = jsonify(error=str(refused))
    else:
        response = make_response(page("refusal.html", message=str(refused), status=refused.status))
    response.status_code = refused.status
    if refused.retry_after:
        response.headers["Retry-After"] = str(refused.retry_after)
    return response


def _as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, UsageError):
        return Refusal(400, str(error))
    if isinstance(error, HTTPException):
        if error.code == 413 and (request.endpoint or "").endswith("hand_in"):
            return Refusal(413, too_large(site().options.upload_mb))
        return Refusal(error.code or 400, _PLAIN_WORDS.get(error.code or 0, "This cannot be read."))
    # Neither the path nor the error's own words, since either could hold a secret.
    print(f"The route '{request.endpoint}' failed: {type(error).__name__}.", file=sys.stderr)
    log.error("Its traceback:", exc_info=error)
    if isinstance(error, sqlite3.OperationalError) or getattr(error, "errno", 0) == errno.ENOSPC:
        return Refusal(503, _FULL)
    return Refusal(500, _FAULT)
