"""Serve the marking page on the loopback address, under a path that nobody can guess."""

import json
import secrets
import sqlite3
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from pydantic import ValidationError

from ..core.errors import UsageError
from ..reports.markup import templates
from .desk import Desk, Entered

_LONGEST_REQUEST = 4_000_000


class MarkingServer(ThreadingHTTPServer):
    def __init__(self, desk: Desk, port: int, hide_names: bool) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.desk, self.hide_names = desk, hide_names
        self.token = secrets.token_urlsafe(24)
        self.url = f"http://127.0.0.1:{self.server_port}/{self.token}/"


class _Handler(BaseHTTPRequestHandler):
    server: MarkingServer

    def do_GET(self) -> None:
        desk = self.server.desk
        match self._route():
            case [""]:
                page = templates().get_template("mark.html")
                html = page.render(
                    title=desk.assignment.title,
                    nonce=secrets.token_urlsafe(16),
                    hide_names=self.server.hide_names,
                )
                self._send(HTTPStatus.OK, html.encode(), "text/html")
            case ["parts"]:
                self._json(desk.parts())
            case ["parts", name]:
                try:
                    self._json(desk.part(name))
                except UsageError as error:
                    self._json({"error": str(error)}, HTTPStatus.CONFLICT)
            case _:
                self._refuse()

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if self._route() != ["mark"] or not length.isdecimal() or int(length) > _LONGEST_REQUEST:
            self._refuse()
            return
        try:
            self.server.desk.save(Entered.model_validate_json(self.rfile.read(int(length))))
        except ValidationError:
            self._json(
                {"error": "The mark must be a number, and the comment short."},
                HTTPStatus.BAD_REQUEST,
            )
        except (UsageError, sqlite3.Error) as error:
            self._json({"error": str(error)}, HTTPStatus.CONFLICT)
        else:
            self._json({"unwritten": self.server.desk.unwritten})

    def _route(self) -> list[str] | None:
        """None without the token, or under a host name that a web page could have pointed here."""
        token, slash, rest = self.path[1:].partition("/")
        local = self.headers.get("Host", "").partition(":")[0] in ("127.0.0.1", "localhost")
        known = secrets.compare_digest(token.encode(errors="replace"), self.server.token.encode())
        return rest.split("/") if local and known and slash else None

    def _refuse(self) -> None:
        self._send(
            HTTPStatus.FORBIDDEN, b"Open the address that 'autograder mark' printed.", "text/plain"
        )

    def _json(self, data: Any, status: HTTPStatus = HTTPStatus.OK) -> None:
        self._send(status, json.dumps(data).encode(), "application/json")

    def _send(self, status: HTTPStatus, body: bytes, kind: str) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Referrer-Policy", "no-referrer")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("X-Frame-Options", "DENY")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Each line would hold the token."""
