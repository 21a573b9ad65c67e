"""The marking page's routes. Whoever admits a request gives it a `Desk`, as `g.desk`."""

import inspect
import secrets
import sqlite3
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from flask import Blueprint, Response, abort, g, jsonify, request
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, ValidationError

from .. import handmarking
from ..core.errors import UsageError
from ..handmarking import group_views, views
from ..handmarking.judging import EnteredJudgement, EnteredMember, judge, move_member
from ..handmarking.session import EnteredCellComment, EnteredItem, EnteredMark, MarkingSession
from ..handmarking.sharing import Wanted, claim
from ..reports.markup import templates

routes = Blueprint("marking", __name__)

_VIEWS: dict[str, Callable[..., Any]] = {
    view.__name__: view
    for view in (
        views.parts,
        views.students,
        views.items,
        views.answer,
        views.notebook,
        group_views.groups,
        group_views.group,
    )
}
_BAD_MARK = "The mark must be a number, and the comment short."
# For each route that saves: what it is sent, what takes that, and what to say if it is malformed.
_SAVES: dict[str, tuple[type[BaseModel], Callable[[MarkingSession, Any], Any], str]] = {
    "mark": (EnteredMark, MarkingSession.save, _BAD_MARK),
    "cell-comment": (
        EnteredCellComment,
        MarkingSession.comment_on_cell,
        "The comment must be short.",
    ),
    "rubric": (
        EnteredItem,
        MarkingSession.change_rubric,
        "The points must be a number, and the text short.",
    ),
    "judgement": (EnteredJudgement, judge, _BAD_MARK),
    "member": (EnteredMember, move_member, "Name a group and one of its students."),
    "claim": (Wanted, claim, "Name some parts and their students."),
}
_STEPS = {"undo": MarkingSession.undo, "redo": MarkingSession.redo}


@dataclass(frozen=True)
class Desk:
    """Who is marking, in which session, and what their page shows."""

    session: MarkingSession
    marker: str
    hide_names: bool = False
    csrf: str = ""  # Only a course server's has these.
    home: str = ""
    sections: Sequence[str] = ()


def _any_of(names: Iterable[str]) -> str:
    return f"/<any({', '.join(map(repr, names))}):name>"


@routes.get("/")
def page() -> str:
    template = templates(handmarking.__name__).get_template("mark.html")
    title = g.desk.session.assignment.title
    return template.render(title=title, nonce=secrets.token_urlsafe(16), desk=g.desk)


@routes.get(_any_of(_VIEWS))
def view(name: str) -> ResponseReturnValue:
    return _shown(_VIEWS[name], request.args.to_dict())


@routes.get("/parts/<name>")
def whole_part(name: str) -> ResponseReturnValue:
    return _shown(views.whole_part, {"name": name}) if name in g.desk.session.parts else abort(404)


def _shown(view: Callable[..., Any], query: dict[str, str]) -> ResponseReturnValue:
    session = g.desk.session
    try:
        inspect.signature(view).bind(session, **query)
    except TypeError as error:
        return {"error": str(error)}, 400
    with session.used_by(g.desk.marker), session.current():
        return jsonify(view(session, **query))


@routes.get("/sent/<address>")
def sent(address: str) -> Response:
    with g.desk.session.current():
        data, kind = g.desk.session.sent.content(address) or abort(404)
    return Response(data, content_type=kind)


@routes.post(_any_of(_SAVES))
def save(name: str) -> ResponseReturnValue:
    (model, take, malformed), session = _SAVES[name], g.desk.session
    try:
        entered = model.model_validate_json(request.get_data())
    except ValidationError:
        return {"error": malformed}, 400
    with session.used_by(g.desk.marker):
        return (take(session, entered) or {}) | {"unwritten": session.unwritten}


@routes.post(_any_of(_STEPS))
def step(name: str) -> ResponseReturnValue:
    with (session := g.desk.session).used_by(g.desk.marker):
        place = _STEPS[name](session, request.args.get("tab", ""))
    return place | {"unwritten": session.unwritten}


@routes.errorhandler(UsageError)
@routes.errorhandler(sqlite3.Error)
def conflict(error: Exception) -> ResponseReturnValue:
    return {"error": str(error)}, 409
