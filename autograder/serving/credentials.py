"""The secrets by which a person is known. Only their hashes are stored."""

import hashlib
import secrets
import time

from .accounts import Account, Accounts
from .database import ServerDatabase

LINK = "link"  # personal, and good until it is replaced
SESSION = "session"  # in a browser's cookie
CODE = "code"  # pasted into a notebook, which exchanges it, once, for a key
KEY = "key"  # kept on the student's machine, and good only for checks
HOUR = 3600
LIFETIMES = {SESSION: 14 * 24 * HOUR, CODE: HOUR / 4, KEY: 180 * 24 * HOUR}


def _hashed(secret: str) -> str:
    """No salt is needed: each secret is 192 random bits."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Credentials:
    def __init__(self, database: ServerDatabase) -> None:
        self._database, self._accounts = database, Accounts(database)

    def issue(
        self,
        kind: str,
        account: Account,
        seconds: float | None = None,
        key_seconds: float | None = None,
    ) -> str:
        """A new secret, which lasts for `seconds` or else as long as its kind does.

        For a code, `key_seconds` is the life of the key that it is exchanged for.
        """
        secret, now = secrets.token_urlsafe(24), time.time()
        seconds = seconds or LIFETIMES.get(kind)
        row = _hashed(secret), kind, account.number, now + seconds if seconds else None, key_seconds
        with self._database.writing() as db:
            db.execute(
                "DELETE FROM secrets WHERE account = ? AND expires < ?", [account.number, now]
            )
            db.execute("INSERT INTO secrets VALUES (?, ?, ?, ?, ?)", row)
        return secret

    def owner(self, kind: str, secret: str) -> Account | None:
        """Whose secret it is. None if it is unknown, of another kind or too old, or they left."""
        query = "SELECT account, expires FROM secrets WHERE hash = ? AND kind = ?"
        for number, expires in self._database.rows(query, _hashed(secret), kind):
            account = self._accounts.numbered(number)
            if account and account.is_active and (not expires or time.time() < expires):
                return account
        return None

    def exchange(self, code: str) -> str | None:
        """Use up a code, and return a new key; None if the code is no longer good."""
        with self._database.writing():
            if not (account := self.owner(CODE, code)):
                return None
            rows = self._database.rows("SELECT detail FROM secrets WHERE hash = ?", _hashed(code))
            self.revoke(code)
            return self.issue(KEY, account, rows[0][0])

    def revoke(self, secret: str) -> None:
        self._database.write("DELETE FROM secrets WHERE hash = ?", _hashed(secret))

    def revoke_codes(self, account: Account) -> None:
        query = "DELETE FROM secrets WHERE account = ? AND kind = ?"
        self._database.write(query, account.number, CODE)

    def replace_link(self, account: Account, keeping: str = "") -> str:
        """Revoke all the account's secrets but the session `keeping`, and return a new link's."""
        with self._database.writing() as db:
            query = "DELETE FROM secrets WHERE account = ? AND hash != ?"
            db.execute(query, [account.number, _hashed(keeping)])
            return self.issue(LINK, account)

    def have_links(self) -> set[int]:
        rows = self._database.rows("SELECT account FROM secrets WHERE kind = ?", LINK)
        return {number for (number,) in rows}
