"""A small LMS on loopback, with the rules of Canvas and Moodle as their sources give them."""

import contextlib
import html
import json
import logging
import re
import secrets
import threading
import time
from collections import defaultdict
from datetime import datetime

import flask
import jwt
import requests
from cryptography.hazmat.primitives.asymmetric import rsa
from werkzeug.serving import make_server

from tests.serving.served import Person

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
CANVAS = "https://canvas.instructure.com/lti/submission"
VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/"
LEARNER, TEACHER = (f"{VOCABULARY}membership#{name}" for name in ("Learner", "Instructor"))
ASSISTANT = f"{VOCABULARY}membership/Instructor#TeachingAssistant"
TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"
ISSUER, CLIENT = "https://issuer.invalid", "0010"


def new_key():
    return rsa.generate_private_key(65537, 2048)


@contextlib.contextmanager
def on_loopback(app, **options):
    """Gives its port."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, app, threaded=True, **options)
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    try:
        yield server.port
    finally:
        server.shutdown()


class Visitor(Person):
    """A browser that has come from an LMS, and the page that it landed on."""

    def __init__(self, server, http, landing):
        self.server, self.http, self.landing = server, http, landing
        self.csrf = "".join(re.findall(r'name="csrf" value="(\w+)"', landing.text)[:1])


class MockLms:
    def __init__(self):
        self.url = self.tool = self.tool_keys = ""
        self.keys, self.key_fetches = {"first": new_key()}, 0
        self.members, self.broken_page = {}, None
        self.tokens, self.columns = {}, []
        self.posted, self.replies = defaultdict(list), defaultdict(list)  # by sub
        self.gradebook, self.stamps, self.attempts = {}, {}, defaultdict(set)  # by column and sub
        self.app = app = flask.Flask(__name__)
        app.get("/keys")(self._keys)
        app.post("/token")(self._token)
        app.get("/auth")(self._auth)
        app.get("/course/<sub>")(self._course_page)
        app.get("/members")(self._members)
        app.route("/columns", methods=["GET", "POST"])(self._columns)
        app.post("/columns/<column>/scores")(self._score)

    def settings(self):
        urls = "".join(f"{name}_url: {self.url}/{name}\n" for name in ("auth", "token", "keys"))
        return f"issuer: {ISSUER}\nclient_id: {CLIENT}\ndeployment_ids: [1, '2:ab']\n{urls}"

    def enrol(self, sub, *roles, **about):
        self.members[sub] = {"user_id": sub, "roles": list(roles or [LEARNER]), **about}

    def claims(self, sub, nonce):
        member, now = self.members[sub], int(time.time())
        return {
            "iss": ISSUER,
            "aud": CLIENT,
            "sub": sub,
            "nonce": nonce,
            "iat": now,
            "exp": now + 300,
            **{name: member[name] for name in ("name", "email") if name in member},
            f"{CLAIM}lis": {"person_sourcedid": member.get("lis_person_sourcedid")},
            f"{CLAIM}roles": member["roles"],
            f"{CLAIM}version": "1.3.0",
            f"{CLAIM}message_type": "LtiResourceLinkRequest",
            f"{CLAIM}deployment_id": "1",
            f"{CLAIM}target_link_uri": f"{self.tool}/lti/launch",
            f"{CLAIM}context": {"id": "course-1", "title": "Herds <b>101</b>"},
            f"{CLAIM}resource_link": {"id": "link-1", "title": "Homework 1"},
            GRADES: {"lineitems": f"{self.url}/columns?type_id=3"},
            ROSTER: {"context_memberships_url": f"{self.url}/members"},
        }

    def sign(self, claims):
        kid, key = list(self.keys.items())[-1]
        return jwt.encode(claims, key, "RS256", {"kid": kid})

    def form(self, http, sub, changes=None, sign=None):
        """What the LMS would have this browser post. A claim changed to None is left out."""
        asked = http.post(f"{self.tool}/lti/login", {"iss": ISSUER, "login_hint": sub}).url
        query = dict(pair.split("=") for pair in asked.partition("?")[2].split("&"))
        claims = self.claims(sub, query["nonce"]) | (changes or {})
        token = (sign or self.sign)({k: v for k, v in claims.items() if v is not None})
        return {"state": query["state"], "id_token": token}

    def launch(self, server, sub, changes=None, sign=None):
        http = requests.Session()
        form = self.form(http, sub, changes, sign)
        return Visitor(server, http, http.post(f"{self.tool}/lti/launch", form))

    def _course_page(self, sub):
        return f'<iframe src="{self.tool}/lti/login?iss={ISSUER}&login_hint={sub}"></iframe>'

    def _auth(self):
        asked = flask.request.args
        assert (asked["client_id"], asked["redirect_uri"]) == (CLIENT, f"{self.tool}/lti/launch")
        token = self.sign(self.claims(asked["login_hint"], asked["nonce"]))
        return (
            f'<form method="post" action="{asked["redirect_uri"]}">'
            f'<input name="state" value="{html.escape(asked["state"])}">'
            f'<input name="id_token" value="{token}"></form><script>document.forms[0].submit()'
            "</script>"
        )

    def _keys(self):
        self.key_fetches += 1
        to_jwk = jwt.algorithms.RSAAlgorithm.to_jwk
        keys = [to_jwk(key.public_key(), True) | {"kid": kid} for kid, key in self.keys.items()]
        return {"keys": [{"kty": "EC", "kid": "unusable"}, *keys]}

    def _token(self):
        form = flask.request.form
        kid = jwt.get_unverified_header(form["client_assertion"])["kid"]
        key = jwt.PyJWKSet.from_dict(requests.get(self.tool_keys).json())[kid].key
        claims = jwt.decode(form["client_assertion"], key, ["RS256"], audience=f"{self.url}/token")
        assert claims["sub"] == CLIENT and claims["jti"] and claims["exp"]
        self.tokens[token := secrets.token_hex()] = form["scope"]
        return {"access_token": token, "expires_in": 3600}

    def _needs(self, scope):
        token = flask.request.headers["Authorization"].removeprefix("Bearer ")
        if not self.tokens.get(token, "").endswith(scope):
            flask.abort(401)

    def _members(self):
        self._needs("contextmembership.readonly")
        page, members = int(flask.request.args.get("page", 0)), list(self.members.values())
        if page and self.broken_page:
            return self.broken_page
        link = {"Link": f'<{self.url}/members?page={page + 1}>; rel="next"'}
        body = {"context": {"id": "course-1"}, "members": members[2 * page : 2 * page + 2]}
        return body, link if members[2 * page + 2 :] else {}

    def _columns(self):
        self._needs("scope/lineitem")
        if flask.request.method == "GET":
            return self.columns
        address = f"{self.url}/columns/made-{len(self.columns)}?type_id=3"
        self.columns.append(json.loads(flask.request.data) | {"id": address})
        return self.columns[-1], 201

    def _score(self, column):
        """A reply of "lost" takes the score, and then fails."""
        self._needs("scope/score")
        assert flask.request.content_type == "application/vnd.ims.lis.v1.score+json"
        assert flask.request.args["type_id"] == "3"
        score = json.loads(flask.request.data)
        sub, stamp = score["userId"], int(datetime.fromisoformat(score["timestamp"]).timestamp())
        cell, canvas = (column, sub), score.get(CANVAS, {})
        reply = self.replies[sub].pop(0) if self.replies[sub] else None
        self.posted[sub].append(score)
        if reply not in (None, "lost"):
            return reply
        if stamp <= self.stamps.get(cell, 0):  # Moodle
            return "", 409
        self.stamps[cell] = stamp
        if canvas.get("new_submission", True):  # Canvas, here and below
            self.attempts[cell].add(score.get("submission", {}).get("submittedAt", stamp))
        if not (canvas.get("prioritize_non_tool_grade") and cell in self.gradebook):
            is_final = score["gradingProgress"] == "FullyGraded"
            self.gradebook[cell] = (
                (score["scoreGiven"], score["scoreMaximum"]) if is_final else None
            )
        return ("", 504) if reply else {}
