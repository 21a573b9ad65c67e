"""The application, for a course or for one marker."""

import contextlib
import secrets
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from flask import Flask, Response, g, request

from ..core.errors import log
from ..core.limits import MB
from ..handmarking.session import MarkingSession
from . import marking

if TYPE_CHECKING:
    from ..lti.registration import Registration
    from ..serving.site import Site

_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}
LONGEST_REQUEST_MB = 4  # but for a hand-in


class _App(Flask):
    def log_exception(self, exc_info: Any) -> None:
        """Log without the request's path, which may hold a personal link."""
        log.error("The route '%s' failed.", request.endpoint, exc_info=exc_info)


def _new_app() -> Flask:
    app = _App(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LONGEST_REQUEST_MB * MB
    app.config["PROVIDE_AUTOMATIC_OPTIONS"] = False
    app.config["FRAMED_BY"] = []  # the LMSs that may show these pages in a frame

    @app.after_request
    def protect(response: Response) -> Response:
        framers = " ".join(["'self'", *app.config["FRAMED_BY"]])
        response.headers.setdefault("Content-Security-Policy", f"frame-ancestors {framers}")
        response.headers.update(_HEADERS)
        return response

    return app


def course_app(
    site: "Site", stack: contextlib.ExitStack, lms: "Registration | None" = None
) -> Flask:
    """Closing `stack` stops whatever the application has started."""
    from . import access, api, instructors, lti, pages, students

    app = _new_app()
    app.extensions["site"] = site
    app.before_request(access.admit)
    app.register_error_handler(Exception, pages.refusal)
    for routes in (access.routes, students.routes, instructors.routes, api.routes):
        app.register_blueprint(routes)
    app.register_blueprint(marking.routes, url_prefix="/mark/<assignment>")
    access.allow_blueprint(app, marking.routes, *access.STAFF)
    app.before_request_funcs[marking.routes.name] = [instructors.set_desk]
    lti.attach(app, site, lms, stack)
    return app


def one_marker_app(session: MarkingSession, hide_names: bool) -> tuple[Flask, str]:
    """The application of `mark`, and the token that begins each address in place of a sign-in."""
    app, token = _new_app(), secrets.token_urlsafe(24)
    app.register_blueprint(marking.routes, url_prefix="/<token>")
    # A PDF can read its own address and send it on, so that must not hold the token.
    app.add_url_rule("/sent/<address>", "sent", marking.sent)

    @app.before_request
    def admit() -> Response | None:
        """Only with the token, and under a local host name, which stops DNS rebinding."""
        given = (request.view_args or {}).pop("token", "").encode(errors="replace")
        is_known = request.endpoint == "sent" or secrets.compare_digest(given, token.encode())
        g.desk = marking.Desk(session, session.marker, hide_names)
        is_local = urlsplit(f"//{request.host}").hostname in ("127.0.0.1", "localhost")
        return None if is_known and is_local else refuse(None)

    @app.errorhandler(404)
    def refuse(error: Exception | None) -> Response:
        return Response(
            "Open the address that 'autograder mark' printed.", 403, mimetype="text/plain"
        )

    return app, token
