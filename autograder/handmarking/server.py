"""Serve the marking page on the loopback address, under a path that nobody can guess."""

import inspect
import json
import secrets
import sqlite3
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qsl

from pydantic import BaseModel, ValidationError

from ..core.errors import UsageError
from ..reports.markup import templates
from . import group_views, sent_view, views
from .judging import EnteredJudgement, EnteredMember, judge, move_member
from .session import EnteredCellComment, EnteredItem, EnteredMark, MarkingSession

_LONGEST_REQUEST = 4_000_000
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
# For each route that saves: what it is sent, what takes that, and what to say if it is malformed.
_SAVES: dict[str, tuple[type[BaseModel], Callable[[MarkingSession, Any], None], str]] = {
    "mark": (EnteredMark, MarkingSession.save, "The mark must be a number, and the comment short."),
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
    "judgement": (EnteredJudgement, judge, "The mark must be a number, and the comment short."),
    "member": (EnteredMember, move_member, "Name a group and one of its students."),
}
_STEPS = {"undo": MarkingSession.undo, "redo": MarkingSession.redo}


class MarkingServer(ThreadingHTTPServer):
    def __init__(self, session: MarkingSession, port: int, hide_names: bool) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.session, self.hide_names = session, hide_names
        self.token = secrets.token_urlsafe(24)
        self.url = f"http://127.0.0.1:{self.server_port}/{self.token}/"


class _Handler(BaseHTTPRequestHandler):
    server: MarkingServer

    def do_GET(self) -> None:
        session = self.server.session
        match self._route():
            case None if self._is_local() and self.path.startswith(sent_view.ROUTE):
                with session.current():
                    content = session.sent.content(self.path)
                self._send(HTTPStatus.OK, *content, is_framed=True) if content else self._refuse()
            case [""]:
                page = templates(__package__).get_template("mark.html")
                html = page.render(
                    title=session.assignment.title,
                    nonce=secrets.token_urlsafe(16),
                    hide_names=self.server.hide_names,
                )
                self._send(HTTPStatus.OK, html.encode(), "text/html")
            case ["parts", name] if name in session.parts:
                self._view(views.whole_part, {"name": name})
            case [name] if name in _VIEWS:
                self._view(_VIEWS[name], self._query())
            case _:
                self._refuse()

    def _view(self, view: Callable[..., Any], query: dict[str, str]) -> None:
        session = self.server.session
        try:
            inspect.signature(view).bind(session, **query)
        except TypeError as error:
            self._json({"error": str(error)}, HTTPStatus.BAD_REQUEST)
            return
        try:
            with session.current():
                data = view(session, **query)
        except (UsageError, sqlite3.Error) as error:
            self._json({"error": str(error)}, HTTPStatus.CONFLICT)
        else:
            self._json(data)

    def do_POST(self) -> None:
        session, length = self.server.session, self.headers.get("Content-Length", "")
        name = "/".join(self._route() or [])
        is_known = name in _SAVES or name in _STEPS
        if not is_known or not length.isdecimal() or int(length) > _LONGEST_REQUEST:
            self._refuse()
            return
        body, reply = self.rfile.read(int(length)), dict[str, Any]()
        try:
            if name in _STEPS:
                reply = _STEPS[name](session, self._query().get("tab", ""))
            else:
                model, save, _ = _SAVES[name]
                save(session, model.model_validate_json(body))
        except ValidationError:
            message = _SAVES[name][2] if name in _SAVES else "The results cannot be read."
            self._json({"error": message}, HTTPStatus.BAD_REQUEST)
        except (UsageError, sqlite3.Error) as error:
            self._json({"error": str(error)}, HTTPStatus.CONFLICT)
        else:
            self._json(reply | {"unwritten": session.publisher.unwritten})

    def _query(self) -> dict[str, str]:
        return dict(parse_qsl(self.path.partition("?")[2]))

    def _route(self) -> list[str] | None:
        """None without the token, or under a host name that a web page could have pointed here."""
        token, slash, rest = self.path[1:].partition("?")[0].partition("/")
        known = secrets.compare_digest(token.encode(errors="replace"), self.server.token.encode())
        return rest.split("/") if self._is_local() and known and slash else None

    def _is_local(self) -> bool:
        return self.headers.get("Host", "").partition(":")[0] in ("127.0.0.1", "localhost")

    def _refuse(self) -> None:
        self._send(
            HTTPStatus.FORBIDDEN, b"Open the address that 'autograder mark' printed.", "text/plain"
        )

    def _json(self, data: Any, status: HTTPStatus = HTTPStatus.OK) -> None:
        self._send(status, json.dumps(data).encode(), "application/json")

    def _send(self, status: HTTPStatus, body: bytes, kind: str, is_framed: bool = False) -> None:
        self.send_response(status)
        self.send_header("Content-Type", kind if is_framed else f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Referrer-Policy", "no-referrer")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("X-Frame-Options", "SAMEORIGIN" if is_framed else "DENY")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Each line would hold the token."""
