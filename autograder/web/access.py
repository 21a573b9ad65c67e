"""Who is asking, and whether they may. A route that names no role is closed to everyone."""

import hashlib
import hmac
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar
from urllib.parse import urlsplit

from flask import Blueprint, Flask, abort, current_app, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from ..core.limits import MB
from ..core.remote import LINK_ROUTE
from ..core.text import listed
from ..serving.accounts import STAFF, STUDENT, Account
from ..serving.credentials import CODE, KEY, LINK, SESSION
from ..serving.records import Record
from ..serving.refusals import Refusal
from ..serving.site import Site

View = TypeVar("View", bound=Callable[..., Any])
routes = Blueprint("access", __name__)

EVERYONE = (STUDENT, *STAFF)
_NO_LONGER = {
    SESSION: "You are not signed in. Open your personal link, or come from your course in the LMS.",
    LINK: "This link is not known, is replaced, or is no longer in the class. Ask your instructor.",
    CODE: "This code has been used, or is too old. Get a new line from “Connect a notebook”.",
    KEY: "This notebook is no longer connected. Get a new line from “Connect a notebook”.",
}
_FORGED = "This page is too old, or is not the server's own. Reload it, and try again."


@dataclass(frozen=True)
class Access:
    roles: tuple[str, ...]  # with none, anyone may ask, and the route guards itself
    by: str = SESSION  # Any other secret comes in the header `Authorization`.
    takes_a_file: bool = False


def allow(*roles: str, by: str = SESSION, takes_a_file: bool = False) -> Callable[[View], View]:
    def guarded(view: View) -> View:
        vars(view)["access"] = Access(roles, by, takes_a_file)
        return view

    return guarded


def allow_blueprint(app: Flask, blueprint: Blueprint, *roles: str) -> None:
    for endpoint, view in app.view_functions.items():
        if endpoint.startswith(f"{blueprint.name}."):
            allow(*roles)(view)


def site() -> Site:
    found: Site = current_app.extensions["site"]
    return found


def account() -> Account:
    found: Account = g.account
    return found


def record() -> Record:
    """The served assignment that the request's address names."""
    found: Record = g.record
    return found


def admit() -> None:
    """Run before every route: set `g.account` and `g.record`, or raise Refusal."""
    if request.routing_exception:
        return
    view = current_app.view_functions[request.endpoint or ""]
    access: Access = vars(view).get("access") or abort(403)
    if access.roles:
        g.secret = _secret(access.by)
        if not (known := site().credentials.owner(access.by, g.secret)):
            raise Refusal(401, _NO_LONGER[access.by])
        g.account = known
        if known.role not in access.roles:
            whose = listed([f"{role}s" for role in access.roles])
            raise Refusal(403, f"This is for {whose}, and you are signed in as {known.id}.")
        if known.role == STUDENT:
            site().rates["pages"].admit(known.number)
        if access.takes_a_file:
            request.max_content_length = int((site().options.upload_mb + 1) * MB)
        if access.by == SESSION and request.method not in ("GET", "HEAD"):
            _check_csrf()
    if "assignment" in (arguments := request.view_args or {}):
        g.record = site().records.get(arguments.pop("assignment")) or abort(404)


def _secret(kind: str) -> str:
    if kind == SESSION:
        return request.cookies.get(_cookie_name(), "")
    return request.headers.get("Authorization", "").removeprefix("Bearer ")


def csrf_token() -> str:
    """A token derived from the session's secret, which cannot be recovered from it."""
    return hmac.new(g.secret.encode(), b"csrf", "sha256").hexdigest()


def _check_csrf() -> None:
    given = request.headers.get("X-CSRF-Token") or request.form.get("csrf", "")
    if not hmac.compare_digest(given.encode(errors="replace"), csrf_token().encode()):
        raise Refusal(403, _FORGED)


def site_digest() -> str:
    """For cookies' names. Two courses may share a host, whose ports all get the same cookies."""
    return hashlib.sha256(site().url.encode()).hexdigest()[:8]


def _cookie_name() -> str:
    name = f"leslie-{site_digest()}"
    parts = urlsplit(site().url)
    # With this opening, no other host of the university's domain can set it.
    return f"__Host-{name}" if parts.scheme == "https" and not parts.path else name


def signed_in(person: Account, destination: str, is_framed: bool = False) -> ResponseReturnValue:
    """A redirect that begins a session, which ends when the browser is closed.

    In an LMS's frame, its cookie is a third party's.
    """
    response, parts = redirect(destination, 303), urlsplit(site().url)
    is_secure = parts.scheme == "https"
    path = parts.path or "/"
    # Partitioned and plain cookies do not replace each other, and would keep the last person in.
    if is_secure:
        response.delete_cookie(
            _cookie_name(), path, secure=True, samesite="None", partitioned=not is_framed
        )
    response.set_cookie(
        _cookie_name(),
        site().credentials.issue(SESSION, person),
        path=path,
        secure=is_secure,
        httponly=True,
        samesite="None" if is_framed and is_secure else "Lax",
        partitioned=is_framed and is_secure,
    )
    return response


@routes.get(f"{LINK_ROUTE}<secret>")
@allow()
def enter(secret: str) -> ResponseReturnValue:
    """Sign in by a personal link, and redirect at once so that it stays in no address bar."""
    if not (person := site().credentials.owner(LINK, secret)):
        raise Refusal(401, _NO_LONGER[LINK])
    site().rates["sign-ins"].admit(person.number)
    return signed_in(person, url_for("students.home"))


@routes.post("/sign-out")
@allow(*EVERYONE)
def sign_out() -> ResponseReturnValue:
    site().credentials.revoke(g.secret)
    return redirect(url_for("students.home"), 303)
