"""Run the application in waitress."""

import contextlib
import errno
import ipaddress
import logging
import select
import socket
from typing import Any
from urllib.parse import urlsplit

import waitress
from flask import Flask
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from ..core.errors import UsageError
from ..core.limits import MB
from ..serving.refusals import too_large

_THREADS = 32
_CONNECTIONS = 2000  # Waitress stops answering at its limit, and slow uploads each hold one.
_FILES_FOR_A_CONNECTION = 3  # its socket, and what it spills to disk each way
_OTHER_FILES = 500  # kept free for databases, pipes and libraries
_FEWEST_CONNECTIONS = 100  # waitress's own default
_IDLE_SECONDS = 60


class Listener:
    """An open port. It is opened early, so that links can name it and first callers only wait."""

    def __init__(self, host: str, port: int) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            self._socket = socket.create_server((host, port), family=family, backlog=1024)
        except OSError as error:
            is_taken = error.errno == errno.EADDRINUSE
            remedy = "Name another --port." if is_taken else "Check --host and --port."
            cause = "it is in use" if is_taken else error.strerror
            raise UsageError(f"port {port} of {host} cannot be opened: {cause}. {remedy}") from None
        self.host, self.port = self._socket.getsockname()[:2]

    def serve(self, app: Flask, url: str, upload_mb: float) -> None:
        """Until Ctrl-C. Waitress reads each request whole, so a slow sender holds no thread."""
        logging.getLogger("waitress").setLevel(logging.CRITICAL)  # Its lines would hold links.
        server: Any = waitress.create_server(
            app,
            sockets=[self._socket],
            threads=_THREADS,
            connection_limit=_most_connections(),
            asyncore_use_poll=hasattr(select, "poll"),
            channel_timeout=_IDLE_SECONDS,
            cleanup_interval=_IDLE_SECONDS // 4,
            max_request_body_size=int((upload_mb + 1) * MB),
            max_request_header_size=32 * 1024,
            url_scheme=urlsplit(url).scheme,
            url_prefix=urlsplit(url).path,
            ident="",
        )
        server.channel_class = _refusing_in_words(upload_mb)
        server.run()

    def close(self) -> None:
        self._socket.close()


def _most_connections() -> int:
    try:
        import resource
    except ImportError:  # Windows, where only `mark` runs
        return _FEWEST_CONNECTIONS
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _FILES_FOR_A_CONNECTION * _CONNECTIONS + _OTHER_FILES
    with contextlib.suppress(ValueError, OSError):
        allowed = max(soft, wanted if hard == resource.RLIM_INFINITY else min(wanted, hard))
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        soft = allowed
    room = (soft - _OTHER_FILES) // _FILES_FOR_A_CONNECTION
    return max(_FEWEST_CONNECTIONS, min(_CONNECTIONS, room))


def _refusing_in_words(upload_mb: float) -> type[HTTPChannel]:
    """A channel class that words the refusal of a large body, which the application never sees."""

    class TooLarge(RequestEntityTooLarge):
        def to_response(self, ident: str | None = None) -> tuple[str, list[tuple[str, str]], bytes]:
            headers = [("Content-Type", "text/plain")]
            return f"{self.code} {self.reason}", headers, self.body.encode()

    class Task(ErrorTask):
        def execute(self) -> None:
            if isinstance(self.request.error, RequestEntityTooLarge):
                self.request.error = TooLarge(too_large(upload_mb))
            super().execute()

    return type("Channel", (HTTPChannel,), {"error_task_class": Task})


def public_url(given: str | None, listener: Listener) -> str:
    if not given:
        if ipaddress.ip_address(listener.host).is_unspecified:
            raise UsageError("links need the address that people use. Add --url.")
        host = f"[{listener.host}]" if ":" in listener.host else listener.host
        return f"http://{host}:{listener.port}"
    parts = urlsplit(given)
    if parts.scheme not in ("http", "https") or not parts.netloc or parts.query or parts.fragment:
        raise UsageError(f"--url {given} is not an address. Write it like https://example.edu.")
    return given.rstrip("/")


def address_warning(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme == "https" or parts.hostname in ("127.0.0.1", "localhost", "::1"):
        return ""
    return "Warning: without HTTPS, anyone on the network can read links and marks. See --url."
