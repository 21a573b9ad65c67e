"""Gradebooks in the interface's language, and with the columns that an LMS may add."""

import csv
import io
import itertools

import pytest

from autograder.core.errors import UsageError
from autograder.course.loading import Course
from autograder.gradebook.columns import marks_column, maximum, takes_points
from autograder.gradebook.late import LatePolicy, read_due
from autograder.rosters.roster import Roster

# identifier|name|due|group|grade|maximum|scale|workflow|modified|prefix|extension|a day in October
WORDS = {
    "en": "Identifier|Full name|Due date|Group|Grade|Maximum grade|Scale|Marking workflow state"
    "|Last modified|Participant |Extension granted until:|Monday, {} October 2026, 10:15 PM",
    "de": "ID|Vollständiger Name|Fälligkeitsdatum|Gruppe|Bewertung|Bestwertung|Skala"
    "|Status des Bewertungsworkflows|Zuletzt geändert|Teilnehmer/in|Verlängertes Abgabeende bis:"
    "|Montag, {}. Oktober 2026, 22:15",
    "fr": "Identifiant|Nom complet|Date de remise|Groupe|Note|Note maximale|Barème"
    "|Statut du flux d'évaluation|Dernière modification|Participant"
    "|Prolongation accordée jusqu'au&nbsp;:|lundi {} octobre 2026, 22:15",
    "es": "Identificador|Nombre completo|Fecha de entrega|Grupo|Calificación|Calificación máxima"
    "|Escala|Estado del workflow (flujo de trabajo) de calificaciones|Última modificación"
    "|Participante|Plazo ampliado hasta:|lunes, {} de octubre de 2026, 10:15 p. m.",
    "nl": "Identificatie|Volledige naam|Uiterste inleverdatum|Groep|Cijfer|Maximumcijfer|Schaal"
    "|Status van de beoordelings-workflow|Laatst gewijzigd|Deelnemer|Extra tijd gegeven tot:"
    "|maandag, {} oktober 2026, 22:15 PM",
    "pt": "Identificador|Nome completo|Data de entrega|Grupo|Nota|Nota máxima|Escala"
    "|Estado do fluxo de avaliação|Última modificação|Participante|Prazo prolongado até"
    "|segunda-feira, {} out 2026, 22:15",
}


@pytest.fixture
def book(small):
    def read(rows):
        csv.writer(text := io.StringIO()).writerows(rows)
        small.write({"book.csv": text.getvalue().encode()})
        return Roster(small.folder / "book.csv")

    read.column = lambda roster, wanted=None: marks_column(
        roster, Course(small.folder).assignment("q"), wanted
    )
    return read


def worksheet(words, optional=(), most="10,00"):
    who, name, due, group, grade, top, scale, flow, changed, prefix, extended, day = words.split(
        "|"
    )
    columns = [
        (who, f"{prefix}7", f"{prefix}8"),
        (name, "Aa Test", "Bb Test"),
        ("E-mail", "a@example.invalid", "b@example.invalid"),
        ("Status", f"Ok - {extended} {day.format(12)} -  - ", "Ok - 3 x 10 y"),
        *[("From", "", ""), (due, day.format(9), day.format(10)), ("Until", "", "")]
        * ("due" in optional),
        *[(group, "Red", "Blue")] * ("group" in optional),
        (grade, "", ""),
        (scale if "\n" in most else top, most, most),
        *[(flow, "x", "x")] * ("flow" in optional),
        ("Changeable", "y", "y"),
        (f"{changed} (a)", day.format(12), day.format(12)),
        *[("Text (online)", "5", "")] * ("text" in optional),
        (f"{changed} (b)", "-", "-"),
        ("Feedback", "", ""),
    ]
    return list(zip(*columns, strict=True))


@pytest.mark.parametrize("language", WORDS)
def test_a_worksheet_with_any_optional_columns(book, language):
    for optional in itertools.product(*[(name, "") for name in ("due", "group", "flow", "text")]):
        rows = worksheet(WORDS[language], optional)
        roster = book(rows)
        column = book.column(roster)
        assert (rows[0][column], maximum(roster, column)) == (WORDS[language].split("|")[4], 10)
        assert [(p.lms_id, p.name, p.ids[0][0]) for p in roster.people] == [
            ("7", "Aa Test", "a"),
            ("8", "Bb Test", "b"),
        ]
        assert roster.people[0].group == "Red" * ("group" in optional)
        due = read_due("2026-10-09 22:15 Europe/Berlin")
        policy = LatePolicy(due, 0, 10, 100, {}, roster=roster.people)
        days = [policy.judge([], p.submitted, False, [p])[0].days for p in roster.people]
        assert days == [0, 2 if "due" in optional else 3]


@pytest.mark.parametrize("language", WORDS)
def test_a_scale_is_refused(book, language):
    with pytest.raises(UsageError, match="on a scale"):
        book.column(book(worksheet(WORDS[language], most="Fail\nPass")))


def test_in_another_language_the_layout_decides_or_the_instructor(book):
    unknown = WORDS["de"].replace("|Bewertung|", "|Arvosana|")
    assert book.column(book(worksheet(unknown, ["flow"]))) == 4
    doubtful = book(worksheet(unknown, most=""))
    with pytest.raises(UsageError, match="--column"):
        book.column(doubtful)
    assert book.column(doubtful, "arvosana") == 4


@pytest.mark.parametrize(
    "total, own, most, is_points",
    [
        ("Total [Total Pts: up to 1,499 Score]", "[Total Pts: 1,000 Score]", 1000, True),
        ("Gesamt [Gesamtpunkte: bis zu 9 Punktzahl]", "[Gesamtpunkte: 34,5 Punktzahl]", 34.5, True),
        ("Total [Total des points : jusqu'à 9 Note]", "[Total des points : 20 Note]", 20, True),
        ("Totaal [Totaal aantal punten: tot 9 Score]", "[Punten: 20 Percentage]", 20, False),
    ],
)
def test_blackboards_headers(book, total, own, most, is_points):
    roster = book([["x", "y", "z", f"{total} |1", f"Lab {own} |2"], ["Test", "Aa", "aa", "", ""]])
    assert (roster.people[0].name, roster.people[0].ids) == ("Aa Test", ("aa",))
    assert (book.column(roster), maximum(roster, 4), takes_points(roster, 4)) == (
        4,
        most,
        is_points,
    )
