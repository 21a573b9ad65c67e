"""Moodle's worksheet under headers that tell nothing, and the times in any roster."""

import csv
import io
import itertools
from datetime import datetime

import openpyxl
import pytest
from babel.dates import format_date
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from autograder.core.errors import InputWarning
from autograder.course.loading import Course
from autograder.gradebook.columns import marks_column
from autograder.identity.matching import match
from autograder.identity.student import Student
from autograder.rosters.roster import Roster
from autograder.submissions.sender import Sender
from autograder.times import read_time
from tests.support import write

pytestmark = pytest.mark.filterwarnings("error::autograder.core.errors.InputWarning")

DAY = "fredag, {} oktober 2026, 23:59".format
OPTIONAL = ("number", "email", "faculty", "dates", "team", "marker", "text", "feedback", "brackets")


@pytest.fixture
def read(tmp_path):
    def roster(columns):
        csv.writer(text := io.StringIO()).writerows(zip(*columns, strict=True))
        return Roster(write(tmp_path, {"r.csv": text.getvalue().encode()}) / "r.csv")

    return roster


def sheet(*optional, dates=None):
    dates = dates or [("f", DAY(1), "", ""), ("g", DAY(9), DAY(14), ""), ("h", DAY(20), "", "")]
    stamps = ("m (x)", "n (y)") if "brackets" in optional else ("m", "n")
    columns = [
        ("", ("a", "Deltagare7", "Deltagare8", "Deltagare9")),
        ("", ("b", "Aa Test", "Bb Trial", "Cc Sample")),
        ("number", ("c", "46301", "46302", "")),
        ("email", ("d", "a@example.invalid", "b@example.invalid", "c@example.invalid")),
        ("faculty", ("dd", "Bio", "Bio", "Bio")),
        ("", ("e", f"Ok - Till: {DAY(12)}", "Ok", "Nej")),
        *(("dates", column) for column in dates),
        ("team", ("i", "Alfa", "Alfa", "Beta")),
        ("marker", ("j", "Mm Marker", "Mm Marker", "Mm Marker")),
        ("", ("mark", "4,00", "4,00", "4,00")),
        ("", ("k", "5,00", "5,00", "5,00")),
        ("marker", ("workflow", "x", "x", "x")),
        ("", ("l", "Ja", "Ja", "Ja")),
        ("", (stamps[0], DAY(10), DAY(11), "-")),
        ("text", ("o", "5", "", "")),
        ("", (stamps[1], "-", DAY(15), "-")),
        ("feedback", ("p", "", "", "")),
    ]
    return [column for name, column in columns if not name or name in optional]


def whose(roster, name, number=None):
    sender = Sender("moodle", number, name) if number else None
    student = Student(label="s", stem=sender.student if sender else name, sender=sender)
    found = match([student], roster.people, is_new_roster=True)
    return sorted(person.lms_id for person in found.people.get("s", [])), found.warnings.get("s")


def test_every_choice_of_optional_columns(read):
    for optional in itertools.product(*[(name, "") for name in OPTIONAL]):
        columns = sheet(*optional)
        roster = read(columns)
        aa, bb, _ = roster.people
        assert [columns[index][0] for index in roster.columns("grade")] == ["mark"], optional
        assert len(roster.columns("feedback comments")) == ("feedback" in optional)
        assert (aa.name, aa.submitted, aa.extension) == ("Aa Test", DAY(10), DAY(12))
        assert (bb.due, bb.extension) == (DAY(14) if "dates" in optional else "", "")
        assert bb.group in ("", "Alfa") and (bb.group or not {"team", "dates"} <= set(optional))
        if "team" in optional:  # The team's number happens to be a participant's.
            assert whose(roster, "Alfa", "9") == (["7", "8"], None), optional
            assert whose(roster, "Alfa-Aa Test", "7") == (["7", "8"], None), optional
        else:  # No status, faculty or marker makes a team.
            assert whose(roster, "Aa Test", "7") == (["7"], None), optional
        assert whose(roster, "Mm Marker")[0] == []


def test_a_team_known_by_its_place_may_be_those_with_no_team(read):
    rows, warning = whose(read(sheet("dates", "team")), "Aa Test")
    assert rows == ["7"] and "not shared" in warning


def test_under_blind_marking_the_status_is_no_name(read):
    roster = read([column for column in sheet("dates", "team") if column[0] != "b"])
    assert [(p.name, p.group) for p in roster.people][1] == ("", "Alfa")
    assert roster.people[0].extension == DAY(12)


@pytest.mark.parametrize("kept", ["g", "fg", "gh"])
def test_a_due_date_without_its_neighbours_is_in_doubt(read, kept):
    dates = [column for column in sheet("dates") if column[0] in set(kept)]
    with pytest.warns(InputWarning, match="'g' is taken for"):
        assert read(sheet("dates", dates=dates)).people[1].due == DAY(14)


@pytest.mark.parametrize("others", [sheet("dates"), [("id", "a", "b", "c")]])
def test_a_column_of_times_is_used_or_reported(read, others):
    with pytest.warns(InputWarning, match="'Frist' are not used"):
        read([*others, ("Frist", "", DAY(16), "")])
    assert read([*others, ("Extension", "", DAY(16), "")]).people[1].extension == DAY(16)


@pytest.mark.parametrize("date", [DAY(12), "12 oktober 2026 - 23:59", "2026年10月12日 23時59分"])
@pytest.mark.parametrize("status", ["Ok - Till: {} -  - ", "OkProrrogado até {}", "Ok：{}"])
def test_an_extension_in_a_status(read, status, date):
    columns = [("e", status.format(date), "Ok", "Ok") if c[0] == "e" else c for c in sheet()]
    assert read_time(read(columns).people[0].extension) == datetime(2026, 10, 12, 23, 59)


@pytest.mark.parametrize(
    "more",
    [
        [("Lab (1)", "3", "4"), ("Lab (2)", "", "")],
        [("submitted", DAY(9), DAY(9)), ("due", DAY(9), DAY(9))],
    ],
)
def test_a_plain_roster_is_no_worksheet(read, more):
    start = [("id", "s1", "s2"), ("name", "Aa", "Bb"), ("x", "", ""), ("y", "5", "5")]
    assert read([*start, ("z", "A", "A"), *more]).people[0].ids == ("s1",)


LANGUAGES = "ar bg ca cs cy da de el en es et eu fi fr ga gl he hi hr hu id is it ja ko lt lv ms"
LANGUAGES += " nb nl pl pt ro ru sk sl sq sr sr_Latn sv sw ta th tr uk vi zh zh_Hant"


@pytest.mark.parametrize("language", LANGUAGES.split())
def test_a_time_in_any_language(language):
    for month, form in itertools.product(range(1, 13), ("EEEE, d MMMM y", "EEEE d LLLL y")):
        time = datetime(2026, month, 3, 15, 30)
        assert read_time(f"{format_date(time, form, language)}, 3:30 PM") == time


@pytest.mark.parametrize(
    "text",
    [
        "astelehena, 2026(e)ko urriaren 12(e)an, 15:30(e)tan",
        "2026ko urriaren 12a, 15:30",
        "ponedjeljak, 12. listopada 2026., 15:30",
        "maanantaina 12. lokakuuta 2026, klo 15.30",
        "2026. október 12., hétfő, du. 3:30",
        "2026年10月12日 星期一 下午3:30",
        "2026년 10월 12일 오후 3시 30분",
        "Δευτέρα, 12 Οκτωβρίου 2026, 3:30 μμ",
        "الاثنين، ١٢ أكتوبر ٢٠٢٦، ٣:٣٠ م",
        "Thứ Hai, 12 tháng 10 2026, 3:30 CH",
    ],
)
def test_a_time_with_a_languages_own_words_around_it(text):
    assert read_time(text) == datetime(2026, 10, 12, 15, 30)


@pytest.mark.parametrize(
    "text",
    [
        "12 ตุลาคม 2569, 15:30",
        "mar., 9 foo 2026, 10:00",
        "3 listopada 2026, 15:30",
        "9 October 2026, 3:30 xyz",
    ],
)
def test_a_time_that_is_not_understood_is_not_read(text):
    assert read_time(text) is None


def test_a_spreadsheets_date(read):
    people = read(
        [("id", "46304", "b"), ("submitted", "46304.83", "46304,5"), ("due", "46304.9993", "")]
    ).people
    assert (people[0].ids, people[0].due) == (("46304",), "2026-10-09 23:59:00")
    assert [p.submitted for p in people] == ["2026-10-09 19:55:12", "2026-10-09 12:00:00"]
    with pytest.warns(InputWarning, match="midnight"):
        assert read([("id", "a"), ("due", "46304")]).people[0].due == "2026-10-09 00:00:00"


@pytest.mark.parametrize("epoch, serial", [(None, 46304.83), (CALENDAR_MAC_1904, 44842.83)])
def test_a_workbooks_date_without_its_format(tmp_path, epoch, serial):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.active.append(["id", "submitted"])
    book.active.append(["a", serial])
    book.save(tmp_path / "r.xlsx")
    assert Roster(tmp_path / "r.xlsx").people[0].submitted == "2026-10-09 19:55:12"


def test_a_column_that_canvas_drops(read, small):
    def column(title):
        book = read([("Student", "Test, Aa"), ("ID", "1"), ("Section", "A"), (f"{title} (5)", "")])
        return marks_column(book, Course(small.folder).assignment("q"), None)

    for title in ("Final Grade Project", "My Current Points", "Override Scores"):
        with pytest.warns(InputWarning, match="Canvas will not import"):
            assert column(title) == 3
    assert column("Final project") == column("final grade") == 3
