"""The second half of a launch: the LMS's signed word on who has come, and for what."""

import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qs, unquote

import jwt

from ..core.text import one_line
from ..serving.refusals import Refusal
from .calls import LmsFault
from .keys import ALGORITHM, LmsKeys
from .logins import AGAIN, hashed, mismatch, refused
from .members import Member, as_text, member_from
from .registration import Registration

LAUNCH_ROUTE = "/lti/launch"
_CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
_GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
_ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
_TARGET = re.compile(rf"(?:{LAUNCH_ROUTE}|/work/(?P<name>[^/?#]+))?/?(?:\?(?P<query>[^#]*))?")
_CLOCK_SECONDS = 30  # by which the two machines may differ

Claims = dict[str, Any]


@dataclass(frozen=True)
class Launch:
    member: Member
    course_id: str
    course_title: str
    link_id: str
    link_title: str
    assignment: str  # as the link names it, if it does
    line_item: str  # the address of its column in the gradebook
    line_items: str  # and that of all the columns
    roster_url: str


def verified(lms: Registration, keys: LmsKeys, token: str, nonce: bytes) -> Claims:
    """The claims of a token that the LMS made just now, for this login. Raises Refusal."""
    claims = _signed(keys, token)
    if claims["iss"] != lms.issuer:
        raise mismatch("issuer", claims["iss"], "issuer")
    if claims["aud"] not in (lms.client_id, [lms.client_id]):
        raise refused("its audience is not this tool alone")
    if claims.get("azp", lms.client_id) != lms.client_id:
        raise refused("it was issued to another tool")
    if hashed(as_text(claims["nonce"])) != nonce:
        raise Refusal(401, f"This launch answers another login. {AGAIN}")
    if (deployment := as_text(claims.get(f"{_CLAIM}deployment_id"))) not in lms.deployment_ids:
        raise refused(f"its deployment, '{one_line(deployment, 80)}', is not registered")
    if claims.get(f"{_CLAIM}version") != "1.3.0":
        raise refused("its version is not LTI 1.3.0")
    if claims.get(f"{_CLAIM}message_type") != "LtiResourceLinkRequest":
        raise refused("its message type is not a plain link's, and there is no deep linking")
    return claims


def _signed(keys: LmsKeys, token: str) -> Claims:
    try:
        header = jwt.get_unverified_header(token)
        if header.get("alg") != ALGORITHM:
            raise refused(f"it is not signed with {ALGORITHM}")
        if not (key := keys.named(as_text(header.get("kid")))):
            raise refused("its key is not one of the LMS's")
        options: Any = {"require": ["exp", "iat", "iss", "aud", "sub", "nonce"]}
        options |= {"verify_aud": False}  # The library would let others share the audience.
        return jwt.decode(token, key, [ALGORITHM], options, leeway=_CLOCK_SECONDS)
    except LmsFault as fault:
        raise Refusal(502, f"The LMS's keys could not be fetched. {fault} {AGAIN}") from None
    except jwt.ExpiredSignatureError:
        raise Refusal(401, f"This launch has expired. {AGAIN}") from None
    except jwt.ImmatureSignatureError:
        raise refused("it is dated in the future, so one machine's clock is wrong") from None
    except jwt.MissingRequiredClaimError as error:
        raise refused(f"it has no {error.claim}") from None
    except jwt.InvalidSignatureError:
        raise refused("its signature is not the LMS's") from None
    except (jwt.PyJWTError, ValueError, TypeError, RecursionError):
        raise refused("it cannot be read") from None


def launch_from(claims: Claims, server_url: str) -> Launch:
    """Read verified claims. Raises Refusal if one is missing, or they are for another server."""

    def field(claim: str, name: str) -> str:
        group = claims.get(claim if "/" in claim else _CLAIM + claim)
        return as_text(group.get(name)) if isinstance(group, dict) else ""

    roles, sub = claims.get(f"{_CLAIM}roles"), as_text(claims["sub"])
    needed = {"sub": sub, "course": field("context", "id"), "link": field("resource_link", "id")}
    for name, value in needed.items():
        if not value:
            raise refused(f"it has no {name}")
    if not isinstance(roles, list):
        raise refused("it has no roles")
    target = as_text(claims.get(f"{_CLAIM}target_link_uri"))
    return Launch(
        member_from(sub, roles, field("lis", "person_sourcedid"), claims),
        needed["course"],
        one_line(field("context", "title") or field("context", "label"), 120),
        needed["link"],
        one_line(field("resource_link", "title"), 120),
        _named_assignment(target, field("custom", "assignment"), server_url),
        field(_GRADES, "lineitem"),
        field(_GRADES, "lineitems"),
        field(_ROSTER, "context_memberships_url"),
    )


def _named_assignment(target: str, custom: str, server_url: str) -> str:
    found = _TARGET.fullmatch(target, len(server_url)) if target.startswith(server_url) else None
    if not found:
        raise refused("its target link is not this server's")
    in_query = parse_qs(found["query"] or "").get("assignment", [])
    names = {unquote(found["name"] or ""), *in_query, custom.strip()} - {""}
    if len(names) > 1:
        raise refused("its link names two different assignments")
    return next(iter(names), "")
