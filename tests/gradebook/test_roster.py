import io
import unicodedata

import openpyxl
import pytest

from autograder.errors import UsageError
from autograder.gradebook.late import LatePolicy, read_due
from autograder.gradebook.matching import Claim, match
from autograder.gradebook.roster import Roster
from autograder.submissions.lms import Sender
from autograder.times import read_time
from tests.support import write

CLEAN = "Student ID,Name\n007,Zoë Synthetic\n12,Sample Twin\n13,Sample Twin\n"
PEOPLE = [(("007",), "Zoë Synthetic"), (("12",), "Sample Twin"), (("13",), "Sample Twin")]


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (
        ["Class list"],
        [],
        ["Student ID", "Name"],
        [7, "Zoë Synthetic", "=1+1"],
        [12.0, "Sample Twin"],
        ["13", "Sample Twin"],
    ):
        sheet.append(row)
    sheet["A4"].number_format = "000"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "semicolons": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "title rows": ("Name\nAutumn, 2026\n\n" + CLEAN).encode(),
    "blank rows": CLEAN.replace("\n", "\n,\n\n").encode(),
    "letter case": CLEAN.replace("Student ID,Name", " STUDENT_ID , name ").encode(),
    "protected zeros": CLEAN.replace("007", '="007"').encode(),
    "split names": CLEAN.replace("Name", "First name,Last name")
    .replace(" S", ",S")
    .replace(" T", ",T")
    .encode(),
    "xlsx": workbook(),
}


@pytest.fixture
def roster(tmp_path):
    return lambda data, **options: Roster(write(tmp_path, {"r.csv": data}) / "r.csv", **options)


@pytest.mark.parametrize("way", SAVED)
def test_a_roster_as_people_save_it(roster, way):
    read = roster(SAVED[way])
    assert [(person.ids, person.name) for person in read.people] == PEOPLE
    assert way == "xlsx" or read.table.to_bytes() == SAVED[way]
    assert bool(read.encoding_warning()) == (way == "cp1252")


def test_a_workbook_keeps_its_other_cells(roster):
    table = roster(SAVED["xlsx"]).table
    table.set(3, 3, 28.5)
    book = openpyxl.load_workbook(io.BytesIO(table.to_bytes()))
    assert [cell.value for cell in book.worksheets[1][4]] == [7, "Zoë Synthetic", "=1+1", 28.5]
    assert book.worksheets[0]["A1"].value == "Notes"


def test_another_code_page_can_be_named(roster):
    assert (
        roster("name\nPříklad Vzor".encode("cp1250"), encoding="cp1250").people[0].name
        == "Příklad Vzor"
    )


@pytest.mark.parametrize(
    "data, cause",
    [
        (b"", "no header"),
        (b"007,A\n", "no header"),
        (b"id\n", "no students"),
        (b"id\n1.23E+11", "scientific"),
        (b"\xd0\xcf\x11\xe0", "old Excel"),
        (b"PK\x03", "damaged"),
    ],
)
def test_an_unusable_roster_names_its_cause(roster, data, cause):
    with pytest.raises(UsageError, match=cause):
        roster(data)


def test_a_translated_moodle_worksheet_is_read_by_its_layout(roster):
    read = roster(
        "ID,Vollständiger Name,Status,Bewertung,Bestwertung,Änderbar,Geändert "
        "(Abgabe),Geändert (Bewertung)\nTeilnehmer/in101,Sample Twin,x,,34,Ja,-,-\n"
    )
    assert (read.dialect.lms, read.people[0].lms_id, read.header[3]) == ("moodle", "101", "grade")


@pytest.mark.parametrize(
    "claims, rows",
    [
        ([Claim("007", None)], [1]),
        ([Claim("7", None)], [1]),
        ([Claim(unicodedata.normalize("NFD", "synthetic, ZOË"), None)], [1]),
        ([Claim("x", Sender("canvas", "12", "syntheticzoë"))], [1]),
        ([Claim("x", Sender("moodle", "12", "Other Sample"))], []),
        ([Claim("Sample Twin", None)], []),
        ([Claim("Zoe Synthetik", None)], []),
        ([Claim("007", None), Claim("Zoë Synthetic", None), Claim("12", None)], [2]),
    ],
)
def test_nobody_is_matched_by_guesswork(roster, claims, rows):
    matches = match(claims, roster(CLEAN), {})
    assert [person.row for person in matches.people.values()] == rows
    assert all(
        claim.student in matches.people or claim.student in matches.warnings for claim in claims
    )


@pytest.mark.parametrize(
    "student, submitted, days, percent",
    [
        ("a", "2026-10-31 23:59:59", 0, 0),
        ("a", "2026-11-01 00:14", 0, 0),
        ("a", "2026/11/01 00:15", 1, 10),
        ("a", "2026-11-01T04:00Z", 0, 0),
        ("a", "Nov 1, 2026 1059 PM", 1, 10),
        ("a", "2026-11-01-23-30-00", 2, 20),  # The clocks went back, so this is 24.5 hours.
        ("a", "Friday, 20 November 2026, 9:00 AM", 20, 25),
        ("B", "2026-11-02 12:00", 0, 0),
        ("c", "2026-11-05 12:00", 1, 10),
    ],
)
def test_late_work(student, submitted, days, percent):
    policy = LatePolicy(
        read_due("2026-10-31 23:59 America/Toronto"),
        15,
        10,
        25,
        {"b": "2", "c": "2026-11-05 09:00"},
    )
    late, warning = policy.judge([student], submitted, False)
    assert (late.days, late.percent, warning) == (days, percent, "")


@pytest.mark.parametrize(
    "text",
    ["01/02/2026 10:00", "2026-10-09", "Oct 9, 2026 10:00 CST", "9 octobre 2026, 10:00", "-"],
)
def test_a_doubtful_time_is_not_guessed(text):
    assert read_time(text) is None


def test_a_due_time_needs_its_zone_and_an_extension_its_student():
    with pytest.raises(UsageError, match="with its zone"):
        read_due("2026-10-31 23:59")
    with pytest.raises(UsageError, match="no student"):
        LatePolicy(read_due("2026-10-31T23:59-04:00"), 0, 0, 0, {"typo": "1"}).check_extensions(
            ["a"]
        )
