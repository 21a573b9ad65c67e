"""The first page, and a student's pages."""

import io

from flask import Blueprint, Response, abort, redirect, request, send_file, url_for
from flask.typing import ResponseReturnValue

from ..core.checks.rows import STATES
from ..core.remote import CODE_ROUTE
from ..reports.feedback import feedback_page
from ..serving import handing_in, handout, standing
from ..serving.accounts import STUDENT
from ..serving.credentials import CODE
from ..serving.refusals import Refusal, too_large
from ..serving.standing import standing_of
from . import instructors
from .access import EVERYONE, account, allow, record, site
from .pages import page

routes = Blueprint("students", __name__)

_DOWNLOAD_COST = 20  # in requests of the minute's allowance: it is far more work than a page


@routes.get("/")
@allow(*EVERYONE)
def home() -> str:
    if account().role != STUDENT:
        return instructors.home()
    standings = [(r, standing_of(site(), r, account())) for r in site().records.values()]
    return page("student_home.html", standings=standings)


@routes.post("/new-link")
@allow(*EVERYONE)
def new_link() -> str:
    return instructors.new_link(account())


@routes.get("/work/<assignment>/")
@allow(STUDENT)
def work() -> str:
    now = standing_of(site(), record(), account())
    return page(
        "work.html",
        now=now,
        receipt=request.args.get("receipt", type=int),
        is_repeat="again" in request.args,
        checks=standing.checks_of(site(), record(), account(), now),
        states=STATES,
        can_connect=handout.can_connect(record()),
        has_other_files=handout.has_other_files(record()),
        upload_mb=site().options.upload_mb,
        too_large=too_large(site().options.upload_mb),
        longest_question=standing.LONGEST_QUESTION,
    )


def _download(name: str, data: bytes) -> Response:
    return send_file(io.BytesIO(data), "application/octet-stream", True, name)


@routes.get("/work/<assignment>/handout")
@allow(STUDENT)
def notebook() -> Response:
    return _download(f"{record().name}.ipynb", handout.own_notebook(record(), account()))


@routes.get("/work/<assignment>/handout.zip")
@allow(STUDENT)
def folder() -> Response:
    site().rates["pages"].spend(account().number, _DOWNLOAD_COST)
    return _download(f"{record().name}.zip", handout.own_folder(record(), account()))


@routes.post("/work/<assignment>/hand-in")
@allow(STUDENT, takes_a_file=True)
def hand_in() -> ResponseReturnValue:
    if not (file := request.files.get("file")):
        raise Refusal(400, "No file was chosen, so nothing was handed in.")
    receipt, is_new = handing_in.hand_in(
        site(), record(), account(), file.filename or "", file.read()
    )
    again = None if is_new else "yes"
    address = url_for(".work", assignment=record().name, receipt=receipt.number, again=again)
    return redirect(address, 303)


@routes.get("/work/<assignment>/files/<int:number>")
@allow(STUDENT)
def own_file(number: int) -> Response:
    own = (r for r in site().inbox.of(record().name, account()) if r.number == number)
    receipt = next(own, None) or abort(404)
    site().rates["pages"].spend(account().number, _DOWNLOAD_COST)
    return _download(receipt.file, site().inbox.data(receipt))


@routes.post("/work/<assignment>/connect")
@allow(STUDENT)
def connect() -> str:
    code = site().url + CODE_ROUTE + site().credentials.issue(CODE, account())
    return page("connect.html", code=code)


@routes.get("/work/<assignment>/feedback")
@allow(STUDENT)
def feedback() -> str:
    if not (result := standing_of(site(), record(), account()).result):
        raise Refusal(404, "Your feedback is not out yet.")
    with record().current():
        cells = record().store.notebook(result.notebook)
    back = url_for(".work", assignment=record().name, _anchor="ask")
    return feedback_page(record().assignment, result, cells, back)


@routes.post("/work/<assignment>/ask")
@allow(STUDENT)
def ask() -> ResponseReturnValue:
    part, text = (request.form.get(name, "") for name in ("part", "text"))
    standing.ask(site(), record(), account(), part, text)
    return redirect(url_for(".work", assignment=record().name, _anchor="ask"), 303)
