import io

import openpyxl
import pytest

from autograder.core.errors import UsageError
from autograder.gradebook.late import LatePolicy, read_due
from autograder.rosters.roster import Roster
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
def test_a_roster_as_people_save_it(roster, way, recwarn):
    read = roster(SAVED[way])
    assert [(person.ids, person.name) for person in read.people] == PEOPLE
    assert way == "xlsx" or read.table.to_bytes() == SAVED[way]
    assert any("not Unicode" in str(w.message) for w in recwarn) == (way == "cp1252")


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


@pytest.mark.parametrize(
    "student, submitted, days, percent",
    [
        ("a", "2026-10-31 23:59:59", 0, 0),
        ("a", "2026-11-01 00:14", 0, 0),
        ("a", "2026/11/01 00:15", 1, 10),
        ("a", "2026-11-01T04:00Z", 0, 0),
        ("a", "Nov 1, 2026 1059 PM", 1, 10),
        ("a", "2026-11-01-23-30-00", 1, 10),  # The clocks went back, so this is 24.5 hours.
        ("a", "2026-11-02 00:00", 2, 20),
        ("a", "2026-11-01 05:00 UTC+2", 0, 0),
        ("a", "2026/11/01 6:00:00 AM GMT-4", 1, 10),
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
    [
        "01/02/2026 10:00",
        "2026-10-09",
        "Oct 9, 2026 10:00 CST",
        "9 foo 2026, 10:00",
        "2026-10-09 25:00",
        "-",
    ],
)
def test_a_doubtful_time_is_not_guessed(text):
    assert read_time(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "mar., 9 jun. 2026, 21:05",
        "martes, 9 de junio de 2026, 9:05 p. m.",
        "9 juin 2026 21 h 05",
        "Di., 9. Juni 2026, 21:05 Uhr",
        "09.06.2026 21:05",
        "2026年 6月 9日(火曜日) 21:05",
        "June 9, 2026 9_05 PM",
        "9 June 2026 at 2105",
        "2026-06-09T21:05:00.250",
    ],
)
def test_one_time_in_many_forms(text):
    assert read_time(text).isoformat() == "2026-06-09T21:05:00"


@pytest.mark.parametrize("zone, hours", [("UTC-4", -4), ("GMT+2", 2), ("UTC+05:30", 5.5), ("Z", 0)])
def test_an_offset_means_what_people_mean(zone, hours):
    assert read_due(f"2026-10-09 23:59 {zone}").utcoffset().total_seconds() == 3600 * hours


def test_a_due_time_needs_its_zone_and_an_extension_its_student():
    with pytest.raises(UsageError, match="with its zone"):
        read_due("2026-10-31 23:59")
    with pytest.raises(UsageError, match="no student"):
        LatePolicy(read_due("2026-10-31T23:59-04:00"), 0, 0, 0, {"typo": "1"}).check_extensions(
            ["a"]
        )
