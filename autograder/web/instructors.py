"""The pages of markers and instructors."""

import re

from flask import Blueprint, Response, abort, g, redirect, request, send_from_directory, url_for
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from ..core.remote import LINK_ROUTE
from ..core.text import one_line
from ..reports.feedback import feedback_page
from ..serving import overview
from ..serving.accounts import INSTRUCTOR, MARKER, STAFF, STUDENT, Account
from ..serving.refusals import Refusal
from ..serving.rules import change_rules, rules_of
from . import lti
from .access import account, allow, csrf_token, record, site
from .marking import Desk
from .pages import page

routes = Blueprint("instructors", __name__)

_PUBLISHED = re.compile(r"report\.html|grades\.csv|feedback/[^/]+\.html")
_LATE_NUMBERS = {"grace": "The grace", "late_penalty": "The penalty", "late_cap": "The most"}


def home() -> str:
    for served in site().records.values():
        served.catch_up()
    rules = {name: rules_of(site().database, name) for name in site().records}
    return page("staff_home.html", records=site().records.values(), rules=rules)


def set_desk() -> None:
    """Run before each of the marking page's routes, to say who marks what."""
    session, sections = record().session(), []
    if request.endpoint == "marking.page":
        sections = sorted({student.section for student in site().accounts.all(STUDENT)} - {""})
    elif request.args.get("section"):
        session.sections = overview.sections_by_key(site(), record())
    g.desk = Desk(session, account().id, False, csrf_token(), url_for("students.home"), sections)


@routes.get("/teach/<assignment>/")
@allow(INSTRUCTOR)
def assignment() -> str:
    record().catch_up()
    rows = overview.class_rows(site(), record())
    results, listed = overview.results_of(record()), {r.result.key for r in rows if r.result}
    marks = [mark for result in results if result.status == "graded" for mark in result.parts]
    return page(
        "teach.html",
        rows=rows,
        unread=sum(bool(row.result and row.result.status != "graded") for row in rows),
        unlisted=[result.student for result in results if result.key not in listed],
        rules=rules_of(site().database, record().name),
        to_mark=sum(mark.needs_a_person for mark in marks),
        questions=sum(bool(mark.asked) for mark in marks),
        in_hand_ins=overview.wrong_in_hand_ins(record()),
        in_checks=overview.wrong_in_checks(site(), record()),
        lms=lti.progress(),
        saved=request.args.get("saved"),
    )


def _back(section: str) -> ResponseReturnValue:
    address = url_for(".assignment", assignment=record().name, saved=section, _anchor=section)
    return redirect(address, 303)


def _numbered(number: int | None, *roles: str) -> Account:
    """The active account with this number and one of these roles, or else 404."""
    # SQLite raises an error for a number that is too long.
    found = site().accounts.numbered(number) if number and 0 < number < 2**31 else None
    return found if found and found.is_active and found.role in roles else abort(404)


@routes.post("/teach/<assignment>/dates")
@allow(INSTRUCTOR)
def dates() -> ResponseReturnValue:
    """An empty field clears its setting."""
    typed = {name: request.form.get(name, "").strip() for name in ("due", *_LATE_NUMBERS)}
    numbers = {}
    for name in _LATE_NUMBERS:
        try:
            if typed[name]:
                numbers[name] = float(typed[name].replace(",", ".").removesuffix("%"))
        except ValueError:
            raise Refusal(400, f"{_LATE_NUMBERS[name]} must be a number.") from None
    cleared = [name.replace("_", "-") for name, text in typed.items() if not text]
    # With no due time, the other fields only stay as they are.
    given = {"due": typed["due"], **numbers} if typed["due"] else {}
    overview.set_dates(record(), clear=cleared, **given)
    return _back("dates")


@routes.post("/teach/<assignment>/extension")
@allow(INSTRUCTOR)
def extension() -> ResponseReturnValue:
    student = _numbered(request.form.get("student", type=int), STUDENT)
    overview.extend(record(), student, request.form.get("until", "").strip())
    return _back("extensions")


@routes.post("/teach/<assignment>/checks")
@allow(INSTRUCTOR)
def checks() -> ResponseReturnValue:
    typed = {name: request.form.get(name) for name in ("checks", "tells")}
    ticked = {name: name in request.form for name in ("tells_choices", "tells_tests")}
    try:
        change_rules(site().database, record().name, **typed, **ticked)
    except ValidationError:
        raise Refusal(400, "The number of checks must be a whole number from 0 to 1000.") from None
    return _back("checks")


@routes.post("/teach/<assignment>/release")
@allow(INSTRUCTOR)
def release() -> ResponseReturnValue:
    change_rules(site().database, record().name, is_released=request.form.get("released") == "yes")
    return _back("release")


@routes.get("/teach/<assignment>/files/<path:name>")
@allow(INSTRUCTOR)
def published(name: str) -> Response:
    if not _PUBLISHED.fullmatch(name):
        abort(404)
    return send_from_directory(record().folder.resolve(), name, as_attachment=name.endswith(".csv"))


@routes.get("/teach/<assignment>/students/<int:number>")
@allow(INSTRUCTOR)
def feedback(number: int) -> str:
    """A student's feedback page, as they will see it."""
    owner = _numbered(number, STUDENT)
    with record().current():
        student = record().owners.marked_as(owner.id, owner.person) or abort(404)
        result = record().store.result(student.key)
        cells = record().store.notebook(result.notebook)
    return feedback_page(record().assignment, result, cells)


@routes.get("/people")
@allow(INSTRUCTOR)
def people() -> str:
    staff, students = site().accounts.all(*STAFF), site().accounts.all(STUDENT)
    return page("people.html", staff=staff, students=students)


def new_link(person: Account) -> str:
    """Replace a person's link, and show it. A reload sends the form again, and is refused."""
    if once := request.form.get("once", "")[:50]:
        if once in site().used_forms:
            raise Refusal(409, "This form has made its link already, and that link still works.")
        site().used_forms.append(once)
    link = site().url + LINK_ROUTE + site().replace_link(person, keeping=g.secret)
    return page("new_link.html", owner=person, link=link)


@routes.post("/people/link")
@allow(INSTRUCTOR)
def replace_link() -> str:
    return new_link(_numbered(request.form.get("person", type=int), STUDENT, *STAFF))


@routes.post("/people/marker")
@allow(INSTRUCTOR)
def add_marker() -> str:
    if not (name := one_line(request.form.get("name", ""), 60)):
        raise Refusal(400, "Give the marker's name, which will sign their marks.")
    if name.casefold() in (other.id.casefold() for other in site().accounts.all(*STAFF)):
        raise Refusal(409, f"{name} is here already. Replace their link, or give another name.")
    return new_link(site().accounts.staff(name, MARKER, is_back=True))


@routes.post("/people/remove")
@allow(INSTRUCTOR)
def remove_marker() -> ResponseReturnValue:
    site().remove(_numbered(request.form.get("person", type=int), MARKER))
    return redirect(url_for(".people"), 303)
