"""Handing in and checking. The herd's right values are start·factor and start·factor²."""

import http.client
import io
import json
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from autograder.serving.ledger import answer_digest
from examples.synthetic import fill
from tests.awkward import zipped
from tests.serving.served import GAIN, RIGHT, text_of, until
from tests.support import cli, notebook, outcomes, write


def test_the_handout_has_the_students_own_id_and_no_secret(server):
    student = server.person("s01")
    handout = student.get("/work/herd/handout")
    assert 'student_id = \\"s01\\"' in handout.text and "Type your student id" not in handout.text
    assert (
        student.secret not in handout.text
        and "herd.ipynb" in handout.headers["Content-Disposition"]
    )
    packed = zipfile.ZipFile(io.BytesIO(student.get("/work/herd/handout.zip").content))
    assert packed.read("herd/herd.ipynb") == handout.content
    assert not [name for name in packed.namelist() if "solution" in name or "release" in name]


def test_a_faulty_file_is_stored_and_named_at_once_and_hides_no_earlier_work(server):
    student = server.person("s02")
    work, blank = student.work(), student.get("/work/herd/handout").text
    assert "Receipt" in text_of(student.hand_in(work))
    faulty = {
        "cut short or damaged": work[:900],
        "No answer is filled in": blank,
        "for another assignment, other": notebook("# Handout: other\nx = 1"),
        "for another assignment, last": notebook("# Handout: last (release 1)\nx = 1"),
        "Save your notebook": zipped({"herd.ipynb": blank, "notes.pdf": "%PDF-1.4"}),
        "No answer to herd was found": notebook("x = 1"),
    }
    for said, content in faulty.items():
        assert (
            said
            in text_of(
                student.hand_in(content, "a.zip" if content[:2] == b"PK" else "a.ipynb")
            ).partition("Handout")[0]
        )
    assert "was already stored" in text_of(student.hand_in(work, "renamed.ipynb"))
    assert "Attempt 1: herd.ipynb This one counts" in student.graded()
    result = server.published("s02", 7)
    assert [attempt["counts"] for attempt in result["attempts"]] == [True] + [False] * 6
    assert result["auto_score"] == 6
    old_save = text_of(student.hand_in(fill(blank, GAIN)))
    assert "It has 1 answer filled in, where your attempt before had 5" in old_save


def test_nothing_is_stored_of_an_empty_or_an_oversized_file(server):
    student = server.person("s03")
    assert student.hand_in("").status_code == 400
    refused = student.hand_in(b"x" * (2 * 2**20 + 1))
    assert refused.status_code == 413 and "over 2 MB" in text_of(refused)
    # One far over the limit is refused by its header, before any of it is sent.
    connection = http.client.HTTPConnection(server.url.removeprefix("http://"))
    connection.request("POST", "/api/herd/hand-in", headers={"Content-Length": str(2**30)})
    reply = connection.getresponse()
    assert reply.status == 413 and b"over 2 MB" in reply.read()
    assert "Nothing is handed in" in student.reads("/")


def test_the_same_file_again_keeps_its_receipt_and_the_rate_is_limited(server):
    student = server.person("s04")
    replies = [student.api("herd/hand-in?file=a.ipynb", data=b"{") for _ in range(11)]
    assert len({reply.json()["receipt"] for reply in replies[:10]}) == 1
    assert "already receipt" in replies[1].json()["message"]
    assert replies[10].status_code == 429 and int(replies[10].headers["Retry-After"]) > 0


def test_a_borrowed_id_gives_neither_its_numbers_nor_its_marks(server):
    student, theirs = server.person("s05"), server.numbers("s06")
    assert theirs != server.numbers("s05")
    assert "which is not yours" in text_of(student.hand_in(server.person("s06").work()))
    result = server.published("s05")
    assert result["student_id"] == "s05" and outcomes(result)["after_one"][1] == 0
    assert "2 answers right for variant" in " ".join(result["warnings"])
    assert "Nothing is handed in" in server.person("s06").reads("/")


def test_submit_takes_a_notebook_or_a_zip_under_any_name(server, tmp_path):
    student = server.person("s07")
    with zipfile.ZipFile(tmp_path / "my wörk (1).zip", "w") as archive:
        archive.writestr(
            "folder/final.ipynb", student.work(after_two="after_two = float(open('n').read())")
        )
        numbers = server.numbers("s07")
        archive.writestr("folder/n", str(numbers["start"] * numbers["factor"] ** 2))
    done = cli("submit", tmp_path / "my wörk (1).zip", "--link", student.link)
    assert "my wörk (1).zip was stored for herd as s07's" in done.stdout
    assert server.published("s07")["auto_score"] == 6
    write(tmp_path, {"blank.ipynb": student.get("/work/herd/handout").content})
    done = cli("submit", tmp_path / "blank.ipynb", env={"AUTOGRADER_LINK": student.link})
    assert "Warning: No answer is filled in" in done.stdout
    for link, said in [(student.link[:-1], "not known"), (server.url, "not a personal link")]:
        assert said in cli("submit", tmp_path / "blank.ipynb", "--link", link, status=2).stderr


def test_a_check_is_charged_once_for_each_readable_answer(server):
    student, numbers = server.person("s08"), server.numbers("s08")
    key, right = student.key(), numbers["start"] * numbers["factor"]

    def told(answer):
        part = student.check(key, "after_one", after_one=answer).json()["parts"]["after_one"]
        assert f"{right:.4g}"[:3] not in part["message"]
        return part["state"], part["left"], part["message"]

    gain = right - numbers["start"]
    assert (
        told(gain)
        == told(gain * (1 + 1e-14))
        == ("incorrect", 2, "This is the gain. Add the animals that were there. 2 checks left.")
    )
    # Whether these hold the right value must make no difference.
    for unreadable in ("about that", [right, 1.0], [2.0, 1.0], None, {"lost": 1}):
        assert told(unreadable)[:2] == ("", 2)
    assert told(7.0)[:2] == ("incorrect", 1) and told(right)[:2] == ("correct", 0)
    assert told(right * 1.0001) == (
        "",
        0,
        "No checks are left for this part. You can still hand it in.",
    )
    assert told(right)[0] == "correct" and "after_one0" in student.reads()


def test_only_rounding_noise_leaves_an_answer_unchanged():
    assert answer_digest([1, 0.0, 0.3]) == answer_digest([1.0, -2e-17, 0.1 + 0.2])
    assert len({answer_digest(value) for value in (0, 1.6e-19, 6.6e-34, 1.6001e-19)}) == 4


def test_checks_at_once_never_pass_the_allowance(server):
    student = server.person("s09")
    key = student.key()

    def is_told(guess):
        reply = until(lambda: student.check(key, "after_two", after_two=guess + 0.5))
        return bool(reply.json()["parts"]["after_two"]["state"])

    with ThreadPoolExecutor(3) as pool:
        assert sum(pool.map(is_told, range(6))) == 3


def test_choices_functions_and_prose_are_not_told_and_an_error_is_followed(server):
    student, numbers = server.person("s10"), server.numbers("s10")
    gain = numbers["start"] * (numbers["factor"] - 1)
    answers = {"after_one": gain, "after_two": gain * numbers["factor"], "trend": "growing"}
    told = student.check(student.key(), *RIGHT, doubled={"calls": [6]}, **answers).json()["parts"]
    states = {name: part["state"] for name, part in told.items()}
    assert states == dict.fromkeys(RIGHT, "") | {
        "after_one": "incorrect",
        "after_two": "follow_through",
    }
    assert told["doubled"]["message"] == "It is judged when you hand in."


def test_a_function_is_judged_on_handing_in_and_keeps_its_inputs(server):
    student = server.person("s11")
    telling = "def doubled(size):\n    raise type(f'E{size}', (Exception,), {})(size)"
    bodies = [telling, "def doubled(size):\n    return size**2", RIGHT["doubled"]]
    pages = []
    for body in bodies:
        student.hand_in(student.work(doubled=body, trend="trend = 1 / 0"))
        pages.append(student.graded())
    assert "doubled: Not right. Twice, not squared." in pages[1] and "doubled: Right." in pages[2]
    assert not any("70123" in page or "ZeroDivision" in page for page in pages)
    assert "code cell 7 raised an error" in pages[0]


def test_the_instructor_sets_how_much_is_told(server):
    student, instructor, numbers = (
        server.person("s12"),
        server.person("instructor"),
        server.numbers("s12"),
    )
    key, gain = student.key(), numbers["start"] * (numbers["factor"] - 1)
    try:
        instructor.post("/teach/herd/checks", checks=1, tells="verdict", tells_choices="on")
        told = student.check(key, "after_one", "trend", after_one=gain, trend="growing").json()[
            "parts"
        ]
        assert told["after_one"] == {"state": "incorrect", "message": "0 checks left.", "left": 0}
        assert told["trend"]["state"] == "correct"
        instructor.post("/teach/herd/checks", checks=0, tells="hint")
        assert not student.check(key, "after_one", after_one=gain).json()["parts"]["after_one"][
            "state"
        ]
        assert instructor.post("/teach/herd/checks", checks="many", tells="hint").status_code == 400
    finally:
        instructor.post("/teach/herd/checks", checks=3, tells="hint")
    assert "This is the gain" in instructor.reads("/teach/herd/").partition("latest checks")[2]


def test_a_check_with_another_id_costs_nothing(server):
    student = server.person("s13")
    key, student.id = student.key(), "s14"
    refused = student.check(key, "after_one", after_one=1.5)
    assert refused.status_code == 409 and "s13" in refused.json()["error"]
    assert "after_one3" in student.reads()


def test_what_a_notebook_holds_lets_nobody_act_as_its_author(server):
    student = server.person("s15")
    used, unused = (student.code().rpartition("/")[2] for _ in range(2))
    key = student.api("connect", used).json()["key"]
    assert student.api("connect", used).status_code == 401
    page = text_of(student.hand_in(student.work(trend=f"trend = 'growing'  # {student.link}")))
    assert "holds your personal link" in page
    assert student.api("connect", unused).status_code == 401
    assert student.check(key, "after_one", after_one=1.5).status_code == 200
    new, reloaded = (student.post("/new-link", once="page") for _ in range(2))
    assert student.check(key, "after_one", after_one=1.5).status_code == 401
    assert student.api("herd/code").status_code == 401 and student.get("/").status_code == 200
    link = re.search(r"http\S+/link/[\w-]+", new.text)[0]
    assert reloaded.status_code == 409 and student.http.get(link).ok
    with pytest.raises(LookupError):
        server.link("s15")


def test_an_endless_loop_keeps_nobody_else_waiting(herd, server):
    loopers = [server.person(id) for id in ("s16", "s17", "s18")]
    for looper in loopers:
        for number in range(2):
            looper.hand_in(looper.work(trend=f"import time\nwhile True: time.sleep({number + 1})"))
    student = server.person("s19")
    student.hand_in(student.work(**GAIN))
    assert "This one counts" in student.graded()
    assert all(looper.reads().count("Waiting to be graded") == 2 for looper in loopers)


def test_a_students_code_can_read_none_of_the_servers_files(herd, server):
    student = server.person("s20")
    paths = [
        server.out / "links.csv",
        server.out / "server.sqlite",
        server.results / "results.sqlite",
    ]
    paths += [herd / "rel/instructor/release.json", herd / "roster.csv"]
    assert all(path.is_file() for path in paths)
    reading = f"""
def denied(path):
    try:
        open(path, "rb").read(1)
    except PermissionError:
        return True
trend = "growing" if all(map(denied, {json.dumps(list(map(str, paths)))})) else "declining"
"""
    student.hand_in(fill(student.get("/work/herd/handout").text, {"trend": reading}))
    assert outcomes(server.published("s20"))["trend"] == ("correct", 1)
