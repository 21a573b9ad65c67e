"""The file that `--lti` names: the one LMS that this server trusts."""

import re
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

import yaml
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ..core.errors import UsageError, suggest
from ..course.yaml_file import YamlFile
from ..files import read_source

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
# No user, backslash or space, which two parsers could read as different hosts.
_ADDRESS = re.compile(r"https?://([a-z0-9.-]+|\[::1\])(:\d{1,5})?([/?][^\s\\#]*)?", re.I | re.A)


def origin_of(url: str) -> str:
    """Its scheme, host and port. Empty unless it is https, or http on this machine."""
    if not _ADDRESS.fullmatch(url):
        return ""
    parts = urlsplit(url.lower())
    if parts.scheme == "https":
        return f"https://{parts.netloc.removesuffix(':443')}"
    return f"http://{parts.netloc}" if parts.hostname in _LOOPBACK else ""


def _secure(url: str) -> str:
    if not origin_of(url):
        raise ValueError("must be an address that begins with https://. Copy it from the LMS")
    return url


def _as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


Text = Annotated[str, Field(min_length=1)]
Url = Annotated[str, AfterValidator(_secure)]


class Registration(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    issuer: Text
    client_id: Text
    deployment_ids: Annotated[list[Text], BeforeValidator(_as_list), Field(min_length=1)]
    auth_url: Url
    token_url: Url
    keys_url: Url
    # Where people use the LMS, if that is not where `auth_url` is.
    sites: Annotated[list[Url], BeforeValidator(_as_list)] = []
    course_id: str = ""  # Without it, the instructor approves the course after a first launch.

    @property
    def framers(self) -> list[str]:
        """The origins that may show the server's pages in a frame."""
        return list(dict.fromkeys(map(origin_of, [*self.sites, self.auth_url])))

    def owns(self, url: str) -> bool:
        """Whether the server may call this address."""
        return origin_of(url) in (*self.framers, *map(origin_of, [self.token_url, self.keys_url]))


def read_registration(path: Path, server_url: str) -> Registration:
    """Raises UsageError for the first thing that is wrong."""
    file, keys = YamlFile(path), list(Registration.model_fields)
    if not isinstance(file.data, dict):
        raise file.error((), f"this is not a list of settings. Give {', '.join(keys[:6])}.")
    for key in file.data:
        if key not in keys:
            raise file.error((key,), f"'{key}' is not a setting. {suggest(key, keys)}")
    try:
        # Every value as it is written, since an id such as 007 or 1e5 is no number.
        registration = Registration.model_validate(yaml.load(read_source(path), yaml.BaseLoader))
    except ValidationError as error:
        first = error.errors()[0]
        problem = {
            "missing": "is missing. Copy it from the LMS's registration of the tool",
            "value_error": first["msg"].removeprefix("Value error, "),
        }.get(first["type"], "must be text, and not empty. Copy it from the LMS")
        raise file.error(first["loc"], f"'{first['loc'][0]}' {problem}.") from None
    if not origin_of(server_url):
        raise UsageError(
            f"--lti needs HTTPS, and the address is {server_url}. Give an https --url."
        )
    return registration
