"""From a download and a gradebook to the filled-in gradebook. Every student here is synthetic.

In each class two students share the name Sample Twin. One has 30 points and the other 28;
Zoë Synthetic's file is unreadable; Absent Example sent nothing; and one file is a stranger's.
"""

import json
import re
import zipfile

import pytest

from tests.awkward import zipped
from tests.support import EXAMPLES, cli, read_results, with_cells, write

FULL, SLIP, BROKEN = (
    next(EXAMPLES.glob(f"s{n}_*")).read_text(encoding="utf-8") for n in ("01", "03", "10")
)
DUE = ["--due", "2026-10-09 23:59 America/Toronto", "--late-penalty", 10]

# In a gradebook, «a→b» is a cell that holds a before the export and b after it.
CANVAS = (
    "\ufeffStudent;ID;SIS User ID;SIS Login ID;Section;Quiz (55);core (812);Current Score\r\n"
    ";;;;;;Manual Posting;\r\n"
    "    Points Possible;;;;;10,00;34,00;(read only)\r\n"
    "Twin, Sample;101;007;stwin;A;9,50;«→30»;95,00\r\n"
    "Twin, Sample;102;07;stwin2;A;EX;«→28»;\r\n"
    'Synthetic, Zoë;103;009;zsyn;"A; B";;12,00;\r\n'
    "Example, Absent;104;010;aex;A;;;\r\n"
    "Student, Test;999;;abc;A;;;\r\n"
)
MOODLE = (
    '\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be '
    'changed","Last modified (submission)","Last modified (grade)","Feedback comments"\n'
    '"Participant 101","Sample Twin",a@example.invalid,Submitted,«→30»,34.00,Yes,"Friday, 9 '
    'October 2026, 11:59 PM",-,«→Score: 30 of 30. Still to be marked: 4 points.»\n'
    '"Participant 102","Sample Twin",b@example.invalid,Submitted,«→22.4»,34.00,Yes,"Sunday, '
    '11 October 2026, 12:30 AM",-,"Two\nlines"\n'
    '"Participant 103","Zoë Synthetic",c@example.invalid,Submitted,,34.00,Yes,"Friday, 9 '
    'October 2026, 8:00 AM",-,\n'
    '"Participant 104","Absent Example",d@example.invalid,"No submission",,34.00,Yes,-,-,\n'
)
BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 34 Score] '
    '|1"\t"Lab_1 [Total Pts: 34 Score] |660463"\r\n'
    '"Twin"\t"Sample"\t"s_twin"\t"007"\t""\t"«Needs Grading→30»"\r\n'
    '"Twin"\t"Sample"\t"twin"\t"07"\t""\t"«→25.2»"\r\n'
    '"Synthetic"\t"Zoë"\t"zsyn"\t"009"\t""\t"Needs Grading"\r\n'
    '"Example"\t"Absent"\t"aex"\t"010"\t""\t""\r\n'
)
BRIGHTSPACE = (
    "OrgDefinedId,Username,Last Name,First Name,Lab 1 Points Grade <Numeric MaxPoints:34 "
    "Weight:10>,End-of-Line Indicator\r\n"
    "#007,#stwin,Twin,Sample,«→30»,#\r\n"
    "#07,#stwin2,Twin,Sample,«→25.2»,#\r\n"
    "#009,#zsyn,Synthetic,Zoë,,#\r\n"
    "#010,#aex,Example,Absent,,#\r\n"
)
CLASSES = {
    "canvas": (
        {
            "twinsample_101_9001_core-1.ipynb": with_cells(FULL, 3, "import helper"),
            "twinsample_101_9002_helper-2.py": "",
            "twinsample_LATE_102_9003_core.ipynb": SLIP,
            "syntheticzoë_103_9004_core.ipynb": BROKEN,
            "exampleabsent_555_9005_core.ipynb": FULL,
        },
        [],
    ),
    "moodle": (
        {
            "Sample Twin_101_assignsubmission_file/core.ipynb": FULL,
            "Sample Twin_101_assignsubmission_onlinetext/onlinetext.html": "<p>",
            "Sample Twin_102_assignsubmission_file_/core.ipynb": SLIP,
            "Zoë Synthetic_103_assignsubmission_file_core.ipynb": BROKEN,
            "Absent Example_555_assignsubmission_file/core.ipynb": FULL,
        },
        [],
    ),
    "blackboard": (
        {
            "Lab_1_s_twin_attempt_2026-10-08-10-00-00_core.ipynb": SLIP,
            "Lab_1_s_twin_attempt_2026-10-09-23-59-40_core.ipynb": FULL,
            "Lab_1_s_twin_attempt_2026-10-09-23-59-40.txt": "Name: Sample Twin (s_twin)\n",
            "Lab_1_attempt_2026-10-10-09-00-00_core.zip": zipped({"core.ipynb": SLIP}),
            "Lab_1_attempt_2026-10-10-09-00-00.txt": "Naam: Sample Twin (twin)\n",
            "Lab_1_zsyn_attempt_2026-10-09-08-00-00_core.ipynb": BROKEN,
            "Lab_1_other_attempt_2026-10-09-08-00-01_core.ipynb": FULL,
        },
        [],
    ),
    "brightspace": (
        {
            "101-77 - Sample Twin - Sep 30, 2026 1022 AM/core.ipynb": SLIP,
            "101-77 - Sample Twin - Oct 9, 2026 905 PM/core.ipynb": FULL,
            "102-77 - Sample Twin - Oct 10, 2026 1222 AM/core.ipynb": SLIP,
            "103-77 - Zoë Synthetic - Oct 9, 2026 800 AM/core.ipynb": BROKEN,
            "555-77 - Other Sample - Oct 9, 2026 800 AM/core.ipynb": FULL,
            "index.html": "<html>",
        },
        ["--match", "Sample Twin_101=007", "--match", "Sample Twin_102=stwin2"],
    ),
}
BOOKS = {"canvas": CANVAS, "moodle": MOODLE, "blackboard": BLACKBOARD, "brightspace": BRIGHTSPACE}
# Where each LMS looks for the feedback of the twin with 30 points, and of the other.
RETURNED = {
    "canvas": ["twinsample_101_9001_feedback.html", "twinsample_102_9003_feedback.html"],
    "moodle": [f"Sample Twin_{n}_assignsubmission_file_feedback.html" for n in (101, 102)],
    "blackboard": ["s_twin.html", "twin.html"],
    "brightspace": [
        "101-77 - Sample Twin - Oct 9, 2026 905 PM/feedback.html",
        "102-77 - Sample Twin - Oct 10, 2026 1222 AM/feedback.html",
    ],
}


def gradebook(lms, filled):
    return re.sub("«(.*?)→(.*?)»", r"\2" if filled else r"\1", BOOKS[lms]).encode(
        "utf-16" if lms == "blackboard" else "utf-8"
    )


@pytest.mark.parametrize("lms", CLASSES)
def test_from_the_download_to_the_filled_in_gradebook(lms, release, tmp_path):
    files, more = CLASSES[lms]
    write(tmp_path, {"download.zip": zipped(files), "book.csv": gradebook(lms, filled=False)})
    graded = cli(
        "grade",
        release,
        "download.zip",
        "--roster",
        "book.csv",
        "--out",
        "out",
        *DUE,
        *more,
        cwd=tmp_path,
    ).stdout
    assert re.search(r"No submission \(1\): (Absent Example|Example, Absent)", graded)
    assert "No student in the roster (1)" in graded
    assert ("flags it as late but gives no time" in graded) == (lms == "canvas")
    results = read_results(tmp_path / "out")
    assert len(results) == 4 and not [r for r in results.values() if r["missing_modules"]]
    (slip,) = [result for result in results.values() if result["raw_score"] == 28]
    assert slip["score"] == pytest.approx(28 - slip["penalty"])

    call = ["out", "--gradebook", "book.csv", "--out", "upload.csv", "--feedback", "pages.zip"]
    exported = cli("export", *call, cwd=tmp_path).stdout
    assert (tmp_path / "upload.csv").read_bytes() == gradebook(lms, filled=True)
    with zipfile.ZipFile(tmp_path / "pages.zip") as pages:
        assert len(pages.namelist()) == 4
        has_slip = ["Not right" in pages.read(name).decode() for name in RETURNED[lms]]
    assert has_slip == [False, True]
    assert ("takes no zip" in exported) == (lms == "blackboard")
    assert (
        "unreadable, so the cell is left" in exported and "still pending for 2 students" in exported
    )


def test_two_students_of_one_name_are_not_guessed_between(release, tmp_path):
    write(
        tmp_path,
        {
            "download.zip": zipped(CLASSES["brightspace"][0]),
            "book.csv": gradebook("brightspace", False),
        },
    )
    cli("grade", release, "download.zip", "--out", "out", cwd=tmp_path)
    assert (
        "Say which with `--match`"
        in cli(
            "export", "out", "--gradebook", "book.csv", "--out", "upload.csv", cwd=tmp_path
        ).stdout
    )
    assert (tmp_path / "upload.csv").read_bytes() == gradebook("brightspace", False)
    assert json.loads((tmp_path / "out/results.json").read_bytes())["ignored_files"] == [
        "download.zip/index.html"
    ]


@pytest.fixture
def export(graded_examples, tmp_path):
    def export_into(text, *options, status=0):
        write(tmp_path, {"book.csv": text.encode()})
        done = cli(
            "export",
            graded_examples,
            "--gradebook",
            "book.csv",
            "--out",
            "book.csv",
            *options,
            cwd=tmp_path,
            status=status,
        )
        return done.stderr if status else (tmp_path / "book.csv").read_bytes().decode()

    return export_into


def test_a_plain_roster_gains_a_column(export):
    assert (
        export("id,name\nS03_mistyped_rate,=1+1\n\ns10_cut_short,B")
        == "id,name,core\nS03_mistyped_rate,=1+1,28\n\ns10_cut_short,B,"
    )


def test_another_maximum_is_scaled_only_on_request(export):
    book = (
        "Student;ID;SIS Login ID;Section;Lab (1)\nPoints Possible;;;;10,00\n"
        "A;5;s03_mistyped_rate;A;{}\nB;6;s01_numpy;A;EX\n"
    )
    assert "--out-of 10" in export(book.format(""), status=2)
    assert export(book.format(""), "--out-of", 10) == book.format("8,24")


def test_a_column_is_not_guessed(export):
    book = "Student,ID,SIS Login ID,Section,Quiz (1){}\nA,5,s01_numpy,A,7\n"
    assert "--column" in export(book.format(""), status=2)
    assert export(book.format(",Lab (2)"), "--column", "lab").endswith(",7,30\n")


@pytest.mark.parametrize(
    "before, is_kept",
    [
        ("Score: 20 of 30. Marks were lost in 1(a), 2(b) and others. Late: 10% off.", False),
        ("<p>Score: 20.5 of 30. Still to be marked: 1 point.</p>", False),
        ("Score: 20 of 30. Marks were lost in 1(a). Come and see me.", True),
        ("Score: much better than last week", True),
    ],
)
def test_only_an_untouched_summary_is_replaced(export, before, is_kept):
    book = "Identifier,Full name,Email address,Grade,Feedback comments\n"
    book += f'Participant 1,A,s01_numpy@example.invalid,,"{before}"\n'
    written = export(book)
    assert (before in written, "Score: 30 of 30." in written) == (is_kept, not is_kept)
