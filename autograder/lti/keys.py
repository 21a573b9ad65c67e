"""The key that this server signs with, and those that the LMS signs with."""

import contextlib
import hashlib
import threading
import time
from pathlib import Path
from typing import Any

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

from ..core.errors import UsageError
from ..files import write_secret
from ..serving.refusals import Rate, Refusal
from .calls import LmsFault, call
from .registration import Registration

ALGORITHM = "RS256"
KEY_FILE = "lti-key.pem"
_BITS = 2048
_FRESH_SECONDS = 3600  # So a key that the LMS has withdrawn stops counting.


class ToolKey:
    """Made at the first start, and kept in the server's folder."""

    def __init__(self, folder: Path) -> None:
        if not (path := folder / KEY_FILE).exists():
            _make_key(path)
        try:
            key = serialization.load_pem_private_key(path.read_bytes(), None)
        except (ValueError, TypeError):
            key = None
        if not isinstance(key, rsa.RSAPrivateKey):
            raise UsageError(f"{path} is not an RSA key. Restore it, or delete it for a new one.")
        path.chmod(0o600)  # A restore may have lost its mode.
        self._key, numbers = key, RSAAlgorithm.to_jwk(key.public_key(), as_dict=True)
        self.public = {name: numbers[name] for name in ("kty", "n", "e")}
        self._id = hashlib.sha256(numbers["n"].encode()).hexdigest()[:16]
        self.public |= {"kid": self._id, "alg": ALGORITHM, "use": "sig"}

    def sign(self, claims: dict[str, Any]) -> str:
        return jwt.encode(claims, self._key, ALGORITHM, {"kid": self._id})


def _make_key(path: Path) -> None:
    text = rsa.generate_private_key(65537, _BITS).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    write_secret(path, text)


class LmsKeys:
    """Fetched again when they are old or one is unknown, but only a few times a minute."""

    def __init__(self, lms: Registration) -> None:
        self._lms, self._rate = lms, Rate(6, "fetches of keys")
        self._keys: dict[str, rsa.RSAPublicKey] = {}
        self._good_until = 0.0
        self._fetching = threading.Lock()

    def named(self, id: str) -> rsa.RSAPublicKey | None:
        """The key with this id, if the LMS has it. Raises LmsFault if fetching the keys fails."""
        if not self._fresh(id):
            # With a limit, so that a silent LMS cannot keep all the server's threads waiting.
            if not self._fetching.acquire(timeout=5):
                raise LmsFault("The LMS is slow to answer.")
            try:
                with contextlib.suppress(Refusal):
                    if not self._fresh(id):
                        self._rate.admit(None)
                        self._fetch()
            finally:
                self._fetching.release()
        return self._fresh(id)

    def _fresh(self, id: str) -> rsa.RSAPublicKey | None:
        keys = self._keys if time.monotonic() < self._good_until else {}
        return next(iter(keys.values())) if not id and len(keys) == 1 else keys.get(id)

    def _fetch(self) -> None:
        published, keys = call(self._lms, "GET", self._lms.keys_url).json(), {}
        if not isinstance(published, dict) or not isinstance(published.get("keys"), list):
            raise LmsFault("There are no keys at 'keys_url'. Check it in the --lti file.")
        for entry in published["keys"]:
            with contextlib.suppress(jwt.PyJWTError, ValueError, TypeError, AttributeError):
                key = RSAAlgorithm.from_jwk(entry)
                if isinstance(key, rsa.RSAPublicKey) and key.key_size >= _BITS:
                    keys[str(entry.get("kid", ""))] = key
        self._keys, self._good_until = keys, time.monotonic() + _FRESH_SECONDS
