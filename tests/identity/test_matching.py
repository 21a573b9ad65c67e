import unicodedata

import pytest

from autograder.core.limits import Limits
from autograder.identity.matching import match
from autograder.identity.student import Student
from autograder.rosters.roster import Roster
from autograder.submissions.discovery import discover
from tests.support import write

PLAIN = "Student ID,Name\n007,Zoë Synthetic\n12,Sample Twin\n13,Sample Twin\n"
TEAMS = "id,name,group\na,Aa T,Team Red\nb,Bb T,Team Red\nc,Cc T,Team Blue\nd,Dd T,Team Blue\n"
MOODLE = "Identifier,Full name,Group,Grade\nParticipant 7,Aa T,{}\nParticipant 8,Bb U,{}\n"
BRIGHTSPACE = "OrgDefinedId,Last Name,First Name,End-of-Line Indicator\n#N01,T,A,#\n#N02,T,A,#\n"
BLACKBOARD = "Nom,Prénom,Nom d’utilisateur,q [Total des points : 10 Note] |7\nT,A,aa_1,\nU,B,bb,\n"


@pytest.mark.parametrize(
    "roster, rows_by_file",
    [
        (PLAIN, {"007": [1], "Sample Twin": [], "Zoe Synthetik": []}),
        (PLAIN, {"7": [1]}),
        (PLAIN, {unicodedata.normalize("NFD", "synthetic, ZOË"): [1]}),
        (PLAIN, {unicodedata.normalize("NFD", "syntheticzoë_12_9001_q"): [1]}),
        (PLAIN, {"Other Sample_12_assignsubmission_file_q": []}),
        (PLAIN, {"007": [], "Zoë Synthetic": [], "12": [2]}),
        ("id\n1001.0\n1002.0\n", {"1001": [1]}),
        ("id,name\n1,Aa T\n2,Bb T\n", {"2": [2]}),
        ("No.,name\n1,Aa T\n2,Bb T\n", {"2": []}),
        (
            "name\nनमूना परीक्षा\n見本 太郎\n",
            {"परीक्षानमूना_101_9001_q": [1], "見本太郎_102_9002_q": [2]},
        ),
        ("Nachname,Vorname,Matrikelnummer\nT,Aa,5001\nU,Bb,5002\n", {"Aa T": [1], "5002": [2]}),
        (TEAMS, {"a": [1, 2], "Team Blue": [3, 4]}),
        (TEAMS, {"teamred_101_9001_q": [1, 2]}),
        (TEAMS.replace("Blue", "Red"), {"a": [1], "b": [2]}),
        (MOODLE.format("Red", "Blue"), {"Blue_7_assignsubmission_file_q": [2]}),
        (MOODLE.format("Red", "Red"), {"Red-Aa T_7_assignsubmission_file_q": [1, 2]}),
        (MOODLE.format("", ""), {"Team Red_7_assignsubmission_file_q": []}),
        (MOODLE.format("", ""), {"Bb U_7_assignsubmission_file_q": []}),
        (MOODLE.format("", ""), {"Participant_7_assignsubmission_file_q": [1]}),
        (BRIGHTSPACE, {"5-9 - N02 - A T- 9 oktober 2026 2126 - q": [2]}),
        (BRIGHTSPACE, {"5-9 - A T - N01 - Oct 9, 2026 926 PM - q": [1]}),
        ("Surname;Forename\nA - B;Cc\n", {"5-9 - Cc A - B - Oct 9, 2026 926 PM - q": [1]}),
        (BLACKBOARD, {"Lab_2_aa_1_Tentative_2026-10-09-10-00-00_q": [1]}),
    ],
)
def test_whose_rows(tmp_path, roster, rows_by_file):
    write(tmp_path, {"roster.csv": roster} | {f"class/{n}.ipynb": "{}" for n in rows_by_file})
    students = [
        Student(label=found.label.removesuffix(".ipynb"), stem=found.student, sender=found.sender)
        for found in discover([tmp_path / "class"], "q", Limits()).submissions
    ]
    matches = match(students, Roster(tmp_path / "roster.csv").people, is_new_roster=True)
    rows = {s.label: sorted(p.row for p in matches.people.get(s.label, [])) for s in students}
    assert rows == rows_by_file
    assert all(found or label in matches.warnings for label, found in rows.items())
