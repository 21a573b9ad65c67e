"""Kills, backups and a proxy. Every receipt must end as an attempt in its own student's record."""

import contextlib
import os
import random
import shutil
import signal
import socket
import sqlite3
import subprocess
import threading
import time

import psutil
import pytest
import requests

from autograder.results.store import Store
from tests.serving.served import STUDENTS, Server, text_of, until
from tests.support import ROOT, cli, parts, run, write

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")


def hand_in_until_refused(students, receipts, round):
    with contextlib.suppress(requests.RequestException):
        for turn in range(3):
            for student, work in students:
                words = f"Round {round}, turn {turn}, by {student.id}."
                reply = student.api("herd/hand-in", data=work.replace("WORDS", words).encode())
                assert reply.ok, reply.text
                receipts.append((student.id, reply.json()["time"], words))


def test_killing_the_server_loses_nothing_that_got_a_receipt(herd, tmp_path):
    draw, receipts, server = random.Random(1), [], Server(herd, tmp_path / "out")
    try:
        server.start()
        people = [(p := server.person(id), p.work(why="WORDS")) for id in STUDENTS[:6]]
        for round in range(3):
            senders = [
                threading.Thread(target=hand_in_until_refused, args=(own, receipts, round))
                for own in (people[:3], people[3:])
            ]
            before = len(receipts)
            for sender in senders:
                sender.start()
            until(lambda: len(receipts) > before + 2)  # noqa: B023
            time.sleep(draw.uniform(0, 0.2) * round**2)
            server.stop(signal.SIGKILL, with_its_processes=round != 1)
            for sender in senders:
                sender.join()
            server.start()
        # Only the grader's process, this time. It is the one that runs at a lower priority.
        children = psutil.Process(server.process.pid).children(recursive=True)
        next(child for child in children if child.nice() > psutil.Process().nice()).kill()
        hand_in_until_refused(people[:1], receipts, "last")
        for student, _ in people:
            own = [receipt for receipt in receipts if receipt[0] == student.id]
            attempts = student.graded().count("Receipt ")
            result = server.published(student.id, attempts) if attempts else {"attempts": []}
            times = [attempt["time"] for attempt in result["attempts"]]
            assert times == sorted(set(times)) and {time for _, time, _ in own} <= set(times)
            assert all(attempt["score"] == 6 for attempt in result["attempts"])
            assert not attempts or parts(result)["why"]["answer"].endswith(f"by {student.id}.")
    finally:
        server.stop()
    assert "Grading stopped, and starts again" in server.printed


def test_a_record_that_is_locked_or_cannot_be_written_costs_only_time(herd, tmp_path):
    with Server(herd, tmp_path / "out") as server:
        student, other = server.person("s01"), server.person("s02")
        with contextlib.closing(Store(server.results)) as store, store.sole_writer():
            assert "Waiting to be graded" in text_of(student.hand_in(student.work()))
        assert "This one counts" in student.graded()
        with contextlib.closing(sqlite3.connect(server.results / "results.sqlite")) as db:
            db.execute(
                "CREATE TRIGGER full BEFORE INSERT ON marks BEGIN SELECT RAISE(FAIL, 'full'); END"
            )
            other.hand_in(other.work())
            assert any("Grading stopped" in line for line in server.process.stdout)
            db.execute("DROP TRIGGER full")
        assert "This one counts" in other.graded()
    with contextlib.closing(sqlite3.connect(server.out / "server.sqlite")) as db:
        assert db.execute("SELECT tries FROM receipts").fetchall() == [(1,), (1,)]


def test_a_backup_of_a_running_server_can_be_served(herd, tmp_path):
    with Server(herd, tmp_path / "out") as server:
        marked, latest = server.person("s01"), server.person("s02")
        marked.hand_in(marked.work())
        marked.graded()
        server.person("first").give("s01", "why", 3)
        marked.check(key := marked.key(), "after_one", after_one=1.5)
        latest.hand_in(latest.work())
        cli("backup", server.out, "--out", tmp_path / "copy")
        assert (
            "new folder" in cli("backup", server.out, "--out", tmp_path / "copy", status=2).stderr
        )
    shutil.rmtree(server.out)
    (tmp_path / "copy").rename(server.out)
    with server:
        assert (server.published("s01")["score"], server.published("s02")["score"]) == (9, 6)
        assert (
            marked.check(key, "after_one", after_one=2.5).json()["parts"]["after_one"]["left"] == 1
        )


@pytest.mark.skipif(not NGINX and not os.environ.get("CI"), reason="nginx is not installed")
def test_the_recipe_for_https(herd, tmp_path, monkeypatch):
    with (
        socket.create_server(("127.0.0.1", 0)) as one,
        socket.create_server(("127.0.0.1", 0)) as two,
    ):
        outer, inner = one.getsockname()[1], two.getsockname()[1]
    certificate = tmp_path / "fullchain.pem"
    made = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    run("openssl", *made.split(), "-keyout", tmp_path / "privkey.pem", "-out", certificate)
    recipe = (ROOT / "examples/server/nginx.conf").read_text(encoding="utf-8")
    for old, new in {
        "443": f"127.0.0.1:{outer}",
        ":8000": f":{inner}",
        "/etc/ssl/grader": tmp_path,
    }.items():
        recipe = recipe.replace(old, str(new))
    folders = "".join(
        f"{n}_temp_path {tmp_path}; " for n in "client_body proxy fastcgi uwsgi scgi".split()
    )
    main = f"daemon off; master_process off; pid pid; error_log {tmp_path}/error.log info;"
    http = f"access_log {tmp_path}/access.log; {folders}\n{recipe}"
    write(tmp_path, {"nginx.conf": f"{main} events {{}} http {{ {http} }}"})
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    server = Server(herd, tmp_path / "out", "--url", f"https://127.0.0.1:{outer}/leslie")
    server.port = inner
    with subprocess.Popen(
        [NGINX, "-e", "stderr", "-p", tmp_path, "-c", tmp_path / "nginx.conf"]
    ) as nginx:
        try:
            with server:
                student = server.person("s01")
                (cookie,) = student.http.cookies
                assert (
                    cookie.secure
                    and cookie.path == "/leslie"
                    and cookie.has_nonstandard_attr("HttpOnly")
                )
                write(tmp_path, {"work.ipynb": student.work().encode()})
                trust = {"SSL_CERT_FILE": str(certificate)}
                cli("submit", tmp_path / "work.ipynb", "--link", student.link, env=trust)
                assert "This one counts" in student.graded()
                assert student.check(student.key(), "after_one", after_one=1.5).ok
                assert "over 20 MB" in student.hand_in(b"x" * 22 * 2**20).text
            assert requests.get(student.link).status_code == 502
        finally:
            nginx.terminate()
    logs = "".join(path.read_text() for path in tmp_path.glob("*.log"))
    assert "/leslie/work/herd/" in logs and student.secret not in logs
