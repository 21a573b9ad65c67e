"""The routes for a student's notebook and commands. No cookie counts here."""

from typing import Any

from flask import Blueprint, g, request
from pydantic import ValidationError

from ..core.checks.display import plain
from ..core.limits import MB
from ..core.remote import CODE_ROUTE
from ..serving import checking, handing_in
from ..serving.accounts import STUDENT
from ..serving.credentials import CODE, HOUR, KEY, LINK
from ..serving.handout import can_connect
from ..serving.refusals import Refusal
from ..serving.standing import own_due
from .access import account, allow, record, site
from .pages import when, zone

routes = Blueprint("api", __name__, url_prefix="/api")

_ANSWERS_MB = 1


@routes.get("/assignments")
@allow(STUDENT, by=LINK)
def assignments() -> dict[str, Any]:
    return {"assignments": list(site().records), "upload_mb": site().options.upload_mb}


@routes.post("/<assignment>/hand-in")
@allow(STUDENT, by=LINK, takes_a_file=True)
def hand_in() -> dict[str, Any]:
    name, data = request.args.get("file", ""), request.get_data()
    receipt, is_new = handing_in.hand_in(site(), record(), account(), name, data)
    due = own_due(record(), account())
    words = [
        f"Receipt {receipt.number}:" if is_new else f"This is already receipt {receipt.number}:",
        f"{receipt.file} was stored for {record().name} as {account().id}'s,",
        f"on {when(receipt.instant, zone())}.",
    ]
    if due and due.is_before(receipt.instant):
        words.append(f"It was due on {when(due.time, zone())}.")
    about = {"receipt": receipt.number, "assignment": record().name, "time": receipt.time}
    return about | {"message": " ".join(words), "notice": plain(receipt.notice.text)}


@routes.post("/<assignment>/code")
@allow(STUDENT, by=LINK)
def code() -> dict[str, str]:
    """A code for `autograder check`. Its key is short-lived, being needed only for that run."""
    if not can_connect(record()):
        raise Refusal(
            409, "This assignment has no checks on the server. Use those in its notebook."
        )
    secret = site().credentials.issue(CODE, account(), HOUR, key_seconds=HOUR)
    return {"code": site().url + CODE_ROUTE + secret}


@routes.post("/connect")
@allow(STUDENT, by=CODE)
def connect() -> dict[str, str]:
    if not (key := site().credentials.exchange(g.secret)):
        raise Refusal(401, "This code has just been used.")
    return {"key": key}


@routes.post("/<assignment>/check")
@allow(STUDENT, by=KEY)
def check() -> dict[str, Any]:
    if (request.content_length or 0) > _ANSWERS_MB * MB:
        raise Refusal(
            413, f"The answers are over {_ANSWERS_MB} MB, which is the limit for a check."
        )
    try:
        sent = checking.Asked.model_validate_json(request.get_data())
    except ValidationError:
        raise Refusal(400, "This is not a notebook's check.") from None
    return {"parts": checking.check(site(), record(), account(), sent)}
