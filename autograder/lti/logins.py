"""The first half of a launch: the LMS is asked who this browser's user is."""

import hashlib
import secrets
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlencode

from ..core.text import one_line
from ..serving.refusals import Refusal
from .registration import Registration

AGAIN = "Open it again from your course in the LMS."
_SECONDS = 600  # time enough to sign in at the LMS
_MOST = 20_000  # logins under way; anyone can begin one, so their memory is bounded


def hashed(secret: str) -> bytes:
    return hashlib.sha256(secret.encode(errors="replace")).digest()


def refused(what: str) -> Refusal:
    return Refusal(
        401, f"This launch is refused: {what}. Ask your instructor to check the LTI settings."
    )


def mismatch(what: str, given: object, key: str) -> Refusal:
    """A refusal that quotes the value, since a slash or a capital is hard to spot otherwise."""
    return refused(f"its {what}, '{one_line(str(given), 100)}', is not the --lti file's {key}")


def check_login(lms: Registration, asked: Mapping[str, str]) -> None:
    """Raise Refusal early for a login whose launch would fail. Nothing in it is signed."""
    if asked.get("iss") != lms.issuer:
        raise mismatch("issuer", asked.get("iss", ""), "issuer")
    if asked.get("client_id", lms.client_id) != lms.client_id:
        raise mismatch("client id", asked["client_id"], "client_id")
    if not asked.get("login_hint"):
        raise refused("it has no login_hint")


@dataclass(frozen=True)
class _Login:
    nonce: bytes
    browser: bytes
    ends: float


class Logins:
    """The logins that are under way, as hashes. They stay in memory, since anyone can begin one."""

    def __init__(self, lms: Registration, launch_url: str) -> None:
        self._lms, self._launch_url = lms, launch_url
        self._open: dict[bytes, _Login] = {}  # by state, the oldest first
        self._lock = threading.Lock()

    def begin(self, asked: Mapping[str, str], browser: str) -> str:
        """Where to send the browser, which has the secret `browser` in a cookie."""
        state, nonce = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
        login = _Login(hashed(nonce), hashed(browser), time.monotonic() + _SECONDS)
        with self._lock:
            if len(self._open) >= _MOST:
                del self._open[next(iter(self._open))]
            self._open[hashed(state)] = login
        query = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
            "client_id": self._lms.client_id,
            "redirect_uri": self._launch_url,
            "state": state,
            "nonce": nonce,
        } | {name: asked[name] for name in ("login_hint", "lti_message_hint") if name in asked}
        return self._lms.auth_url + ("&" if "?" in self._lms.auth_url else "?") + urlencode(query)

    def end(self, state: str, browser: str) -> bytes:
        """The hash of the nonce that its launch must carry. It works once. Raises Refusal."""
        with self._lock:
            login = self._open.pop(hashed(state), None)
        if not login or time.monotonic() > login.ends:
            raise Refusal(401, f"This launch has been used, or is too old. {AGAIN}")
        if login.browser != hashed(browser):
            raise Refusal(401, f"This launch was begun in another browser. {AGAIN}")
        return login.nonce
