"""The routes that an LMS uses, and the instructor's page about it."""

import contextlib
import secrets
from datetime import datetime, timezone
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Flask, Response, current_app, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue

from ..core.text import one_line
from ..lti.binding import was_connected
from ..lti.keys import ToolKey
from ..lti.launches import LAUNCH_ROUTE
from ..lti.logins import AGAIN, check_login
from ..lti.registration import Registration
from ..lti.sending import Progress
from ..lti.tool import Tool
from ..serving.accounts import INSTRUCTOR, STUDENT
from ..serving.refusals import Refusal
from ..serving.site import Site
from .access import account, allow, record, signed_in, site, site_digest
from .pages import page

routes = Blueprint("lti", __name__)

_LOGIN_FIELDS = ("iss", "client_id", "login_hint", "lti_message_hint")


def attach(app: Flask, site: Site, lms: Registration | None, stack: contextlib.ExitStack) -> None:
    """Add the LTI routes. The key is made even with no `lms`: registering the tool needs it."""
    app.register_blueprint(routes)
    app.extensions["lti key"] = key = ToolKey(site.options.out)
    if lms:
        app.extensions["lti"] = tool = Tool(site, lms, key)
        app.config["FRAMED_BY"] += lms.framers
        stack.enter_context(tool.running())
    elif was_connected(site.database):
        site.news.append("Warning: this course has an LMS, and without --lti it gets no scores.")


def _tool() -> Tool:
    tool: Tool | None = current_app.extensions.get("lti")
    if not tool:
        raise Refusal(404, "This server is connected to no LMS. Its instructor can add --lti.")
    return tool


def progress() -> Progress | None:
    """How far the addressed assignment's scores have been sent; None if there is no LMS."""
    return _tool().senders[record().name].progress() if "lti" in current_app.extensions else None


def _is_secure() -> bool:
    return site().url.startswith("https:")


def _cookie_name() -> str:
    return f"__Host-lti-{site_digest()}" if _is_secure() else f"lti-{site_digest()}"


@routes.get("/lti/jwks")
@allow()
def jwks() -> Response:
    return jsonify(keys=[current_app.extensions["lti key"].public])


@routes.route("/lti/login", methods=["GET", "POST"])
@allow()
def login() -> ResponseReturnValue:
    """Begin a launch. It first tests for cookies, since a frame without them needs a new tab."""
    asked = {name: request.values[name] for name in _LOGIN_FIELDS if name in request.values}
    check_login(_tool().lms, asked)
    if browser := request.cookies.get(_cookie_name()):
        return redirect(_tool().logins.begin(asked, browser), 303)
    again = f"{url_for('.login')}?{urlencode(asked)}"
    if "tried" in request.args:
        return page("lti_new_tab.html", again=again)
    response = redirect(f"{again}&tried=cookie", 303)
    response.set_cookie(
        _cookie_name(),
        secrets.token_urlsafe(24),
        secure=_is_secure(),
        httponly=True,
        samesite="None" if _is_secure() else "Lax",
        partitioned=_is_secure(),
    )
    return response


@routes.post(LAUNCH_ROUTE)
@allow()
def launch() -> ResponseReturnValue:
    tool, form = _tool(), request.form
    if "error" in form:  # Its words are not signed, so they are not shown.
        raise Refusal(401, f"The LMS did not sign you in. Sign in there. {AGAIN}")
    browser = request.cookies.get(_cookie_name(), "")
    launched = tool.launch(form.get("id_token", ""), form.get("state", ""), browser)
    if not (admitted := tool.admit(launched)):
        return page("lti_waiting.html", launch=launched, course_id=one_line(launched.course_id))
    person, name = admitted
    endpoint = {STUDENT: "students.work", INSTRUCTOR: "instructors.assignment"}.get(person.role)
    address = url_for(endpoint, assignment=name) if endpoint and name else url_for("students.home")
    return signed_in(person, address, is_framed=True)


@routes.get("/lti")
@allow(INSTRUCTOR)
def overview() -> str:
    tool: Tool | None = current_app.extensions.get("lti")
    state = _state_of(tool) if tool else {}
    return page("lti.html", url=site().url, records=site().records, tool=tool, **state)


def _state_of(tool: Tool) -> dict[str, Any]:
    ties, enrolled = {tie.account: tie for tie in tool.people.ties()}, tool.people.enrolled()
    members = {number for number, tie in ties.items() if tie.is_member}
    students, reading = site().accounts.all(STUDENT), tool.last_reading
    strangers = [a for a in students if enrolled and a.number in members - enrolled]
    return {
        "reading": reading,
        "read_at": reading and datetime.fromtimestamp(reading["time"], timezone.utc),
        "strangers": [(a, _why_unmatched(ties[a.number].doubt)) for a in strangers],
        "absent": [a for a in students if a.number not in members],
        "closed": [a for a in site().accounts.all() if a.number in members and not a.is_active],
        "scores": {name: sender.progress() for name, sender in tool.senders.items()},
    }


def _why_unmatched(doubt: str) -> str:
    return f"{doubt} That was when they first came." if doubt else "No row is theirs."


def _back(section: str) -> ResponseReturnValue:
    return redirect(url_for(".overview", _anchor=section), 303)


@routes.post("/lti/course")
@allow(INSTRUCTOR)
def approve() -> ResponseReturnValue:
    _tool().binding.approve(request.form.get("course", ""))
    return _back("course")


@routes.post("/lti/disconnect")
@allow(INSTRUCTOR)
def disconnect() -> ResponseReturnValue:
    if _tool().lms.course_id:
        raise Refusal(409, "The --lti file names the course. Change its 'course_id'.")
    if _tool().people.tie_of(account().number):
        raise Refusal(403, "This would close your own account. Use the instructor's link for it.")
    _tool().disconnect()
    return _back("course")


@routes.post("/lti/roster")
@allow(INSTRUCTOR)
def roster() -> ResponseReturnValue:
    _tool().read_roster({account().number})
    return _back("roster")


@routes.post("/lti/scores/<assignment>/column")
@allow(INSTRUCTOR)
def column() -> ResponseReturnValue:
    _tool().links.choose(record().name, request.form.get("link", ""))
    return _back(f"scores-{record().name}")


@routes.post("/lti/scores/<assignment>/again")
@allow(INSTRUCTOR)
def try_again() -> ResponseReturnValue:
    _tool().senders[record().name].try_again("all" in request.form)
    return _back(f"scores-{record().name}")
