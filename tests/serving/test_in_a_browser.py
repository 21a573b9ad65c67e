"""The whole round, in real Chromium and a real kernel."""

import csv
import json
import shlex
import shutil
import signal
import subprocess
import sys

import pytest
import requests
import yaml
from playwright.sync_api import expect

from examples.synthetic import fill
from tests.browser import check_layout, needs_chromium
from tests.serving.served import GAIN, RIGHT, text_of
from tests.support import (
    ROOT,
    cli,
    in_kernel,
    outcomes,
    printed,
    read_results,
    run,
    with_cells,
    write,
)

pytestmark = needs_chromium
PHONE = 390


def signed_in(page, server, id, width=PHONE):
    own = page.context.browser.new_page(viewport={"width": width, "height": 800})
    own.on("pageerror", lambda error: pytest.fail(str(error)))
    own.goto(server.link(id))
    assert own.url == f"{server.url}/"
    check_layout(own, width)
    return own


def checked(work, folder):
    """What the exercise's check shows, and the notebook as it is then saved."""
    document = in_kernel(work, folder)
    (cell,) = [cell for cell in document.cells if cell.source.startswith('grader.check("')]
    return printed(cell), json.dumps(document)


def test_from_a_link_to_the_gradebook(page, server, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
    student = signed_in(page, server, "s01")
    student.get_by_role("link", name="A growing herd").click()
    with student.expect_download() as download:
        student.get_by_role("link", name="Download your notebook").click()
    handout = download.value.path().read_text(encoding="utf-8")
    student.get_by_role("button", name="Connect a notebook").click()
    check_layout(student, PHONE)
    line = student.inner_text("pre")
    student.get_by_role("link", name="Back to").click()

    said, first = checked(with_cells(fill(handout, RIGHT | GAIN), 6, line), tmp_path)
    assert "Not right. This is the gain. Add the animals that were there. 2 checks left." in said
    assert "Follows through" in said and "Ready to submit. A choice is not told." in said
    said, second = checked(with_cells(fill(handout, RIGHT), 6, line), tmp_path)
    assert said.count(": Right.") == 2 and "judged when you hand in" in said
    (key,) = (tmp_path / "settings/leslie-autograder").iterdir()
    assert key.read_text() not in second and key.stat().st_mode & 0o077 == 0
    for number, work in enumerate((first, second), 1):
        student.set_input_files(
            "#file", write(tmp_path, {"s01.ipynb": work.encode()}) / "s01.ipynb"
        )
        student.get_by_role("button", name="Hand in").click()
        expect(student.get_by_role("status")).to_contain_text(f"Receipt {number}.")
    server.published("s01", attempts=2)
    student.reload()
    expect(student.get_by_label("Attempt 2")).to_contain_text("This one counts")
    assert "raised an error" not in student.inner_text("main")
    student.get_by_text("Checks left").click()
    expect(student.locator("tr", has_text="after_one").locator("td").last).to_have_text("1")
    check_layout(student, PHONE)

    # A classmate who runs the saved notebook on their own machine is not connected.
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "another"))
    said, _ = checked(second, tmp_path)
    assert "Right" not in said and "Not connected. This code has been used" in said

    others = [f"s{number:02}" for number in range(2, 9)]
    for id in others:
        person = server.person(id)
        work = person.work(why=f"The reason of {id}.", **GAIN if id == "s02" else {})
        person.hand_in(work)
        write(tmp_path, {f"class/{id}.ipynb": work.encode()})
        server.published(id)
    markers = {name: signed_in(page, server, name, 1100) for name in ("first", "second")}
    for marker in markers.values():
        marker.get_by_role("link", name="Mark", exact=True).click()
        expect(marker.locator("#done")).to_have_text("8 to mark, of 8")
    given = {}
    for _ in range(4):
        in_view = {marker.inner_text("#who"): name for name, marker in markers.items()}
        assert len(in_view) == 2 and not in_view.keys() & given.keys()
        given |= in_view
        for name, marker in markers.items():
            marker.keyboard.type("4\n" if name == "first" else "3\n")
        for marker in markers.values():
            marker.evaluate("actions")
    assert sorted(given) == ["s01", *others]

    instructor = signed_in(page, server, "instructor")
    instructor.get_by_role("link", name="Class, dates and release").click()
    expect(instructor.locator(".figures")).to_contain_text("8 of 24")
    instructor.get_by_label("Due, with its zone").fill("2099-01-05 23:59 Europe/Paris")
    instructor.get_by_role("button", name="Save the date").click()
    instructor.get_by_role("button", name="Release the marks").click()
    expect(instructor.get_by_role("button", name="Hide the marks again")).to_be_visible()
    check_layout(instructor, PHONE)
    instructor.goto(f"{server.url}/people")
    check_layout(instructor, PHONE)

    student.reload()
    student.get_by_role("link", name="Read your feedback").click()
    expect(student.locator("main")).to_contain_text("Automatic score 6 / 6")
    check_layout(student, PHONE)
    student.get_by_role("link", name="ask about a mark").click()
    student.get_by_label("Part").select_option("why")
    student.get_by_label("Your question").fill("<i>Is this all?</i>")
    student.get_by_role("button", name="Send to the markers").click()
    marker = markers["second"]
    marker.set_viewport_size({"width": PHONE, "height": 800})
    marker.get_by_role("button", name="Look for new work").click()
    expect(marker.locator("#asked")).to_have_text("The student asks: <i>Is this all?</i>")
    check_layout(marker, PHONE)
    marker.keyboard.type("2\nLess, on reflection.\n")
    expect(marker.locator("#done")).to_have_text("0 to mark, of 8")
    student.reload()
    expect(student.get_by_label("Your question about")).to_contain_text(
        "Reply: Less, on reflection.Its mark is now 2 / 4."
    )
    check_layout(student, PHONE)

    cli(
        "export",
        server.results,
        "--gradebook",
        server.course / "roster.csv",
        "--out",
        tmp_path / "up.csv",
    )
    with (tmp_path / "up.csv").open(encoding="utf-8") as file:
        book = {row["id"]: row["herd"] for row in csv.DictReader(file) if row["herd"]}
    written = {id: 4 if name == "first" else 3 for id, name in given.items()} | {"s01": 2}
    assert book == {id: str(points + (4 if id == "s02" else 6)) for id, points in written.items()}
    write(tmp_path, {"class/s01.ipynb": second.encode()})
    cli("grade", server.course / "rel", tmp_path / "class", "--out", tmp_path / "files")
    by_files, by_server = read_results(tmp_path / "files"), read_results(server.results)
    assert {id: outcomes(r) for id, r in by_files.items()} == {
        id: outcomes(r) for id, r in by_server.items()
    }


def test_a_students_workflow_gets_the_same_verdicts(server, tmp_path):
    text = (ROOT / "examples/ci/student-check.yml").read_text(encoding="utf-8")
    *_, handing_in, checking = yaml.safe_load(text)["jobs"]["check"]["steps"]
    student = server.person("s10")

    def step(step, status):
        assert list(step["env"]) == ["AUTOGRADER_LINK"]
        arguments = shlex.split(step["run"])[1:]
        return cli(*arguments, cwd=tmp_path, env={"AUTOGRADER_LINK": student.link}, status=status)

    noisy = (
        "import os\nprint('::error::x')\n"
        "after_two = os.environ.get('AUTOGRADER_LINK') or after_one * factor"
    )
    write(tmp_path, {"core.ipynb": student.work(**GAIN, after_two=noisy).encode()})
    said = step(checking, 1).stdout
    assert "This is the gain. Add the animals that were there. 2 checks left." in said
    assert "Follows through" in said and "::" not in said
    write(tmp_path, {"core.ipynb": student.work().encode()})
    assert step(checking, 0).stdout.count(": Right.") == 2
    assert "Nothing is handed in" in student.reads("/") and "Receipt" in step(handing_in, 0).stdout


def test_make_serve_prints_links_that_work(release, tmp_path):
    traced = run("make", "--dry-run", "--no-print-directory", "serve", "PORT=0").stdout
    _, *command = shlex.split(traced.splitlines()[-1])
    shutil.copytree(release, tmp_path / "release")
    command = [
        sys.executable,
        *(str(tmp_path) if word == "build/serve" else word for word in command),
    ]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as demo:
        try:
            student, marker, instructor = (demo.stdout.readline().split()[-1] for _ in range(3))
            assert "Nothing is handed in" in text_of(requests.Session().get(student))
            assert "Marks are not released" in text_of(requests.Session().get(marker))
            (http := requests.Session()).get(instructor)
            assert "11 of 12" in text_of(
                http.get(instructor.partition("/link/")[0] + "/teach/core/")
            )
        finally:
            demo.send_signal(signal.SIGINT)
