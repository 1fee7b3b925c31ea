"""An exercise on the study's first herd: the teacher's questions and ranges, and a student's answers."""

from collections.abc import Iterator
from dataclasses import replace

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.places import in_row
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.sensitivity.varied import varied
from dynmod_qt.study.values import Row, Values, cell_path, filled_rows
from dynmod_qt.text.language import N_, _

MOST_ROWS = 50

TITLE = Parameter("exercise.title", N_("Title"), N_("What the exercise is called."), Kind.TEXT)
TEXT = Parameter("exercise.text", N_("Text"), N_("What the student reads before the questions."), Kind.TEXT)
TOLERANCE = Parameter(
    "exercise.tolerance",
    N_("Near enough within"),
    N_("As a share of the right answer. An answer that is rounded as on the screen is always near enough."),
    percent=True,
    bounds=Bounds(0, 0.5),
    default=0.02,
)
RESULT = replace(
    settings.RESULT,
    path="result",
    label=N_("Result to find"),
    help=N_("Any result of Steady1, Steady2 or PROJ."),
    default=None,
    required=True,
)
TAB = replace(settings.MODEL, path="section", label=N_("In the tab"), default="steady1", help="")
YEAR = replace(settings.YEAR, path="year", label=N_("Year of PROJ"))
CHANGED = replace(
    settings.PARAMETER,
    label=N_("After changing"),
    help=N_("What the student must change first. Leave empty to ask about the herd as it is given."),
    required=False,
)
VALUE = replace(
    settings.LOW, label=N_("To the value"), help=N_("The value that the student must type."), path="value"
)
WORDING = Parameter(
    "text", N_("Your own wording"), N_("It comes before the question, which is worded for you."), Kind.TEXT
)
ANSWER = Parameter(
    "answer",
    N_("Student's answer"),
    N_("As it reads on the screen: 12.5 for 12.5 %."),
    bounds=Bounds(-1e18, 1e18),
)
QUESTIONS = Parameter(
    "exercise.questions",
    N_("Questions"),
    N_("Each starts again from the herd as it is given."),
    Kind.TABLE,
    columns=(RESULT, TAB, YEAR, CHANGED, VALUE, WORDING, ANSWER),
)
DRAWN = replace(settings.PARAMETER, help=N_("Each student gets a value of their own, between the two ends."))
LOW = replace(settings.LOW, help=N_("The lowest value that a student can get."), required=True)
HIGH = replace(settings.HIGH, help=N_("The highest value that a student can get."), required=True)
RANGES = Parameter(
    "exercise.ranges",
    N_("Figures that differ between students"),
    kind=Kind.TABLE,
    columns=(DRAWN, LOW, HIGH),
)
COPY = Parameter(
    "exercise.copy",
    N_("Copy number"),
    N_("Set in the study that is written for each student."),
    Kind.INTEGER,
    bounds=Bounds(1, 1e6),
)
STUDENT = Parameter("exercise.student", N_("Your name"), N_("It goes on the sheet of marks."), Kind.TEXT)
FINGERPRINT = Parameter(
    "exercise.fingerprint",
    N_("Fingerprint"),
    N_("It tells whether the given herd or the questions were changed."),
    Kind.TEXT,
)


def _check(values: Values) -> Iterator[Problem]:
    for table, faults in ((QUESTIONS, _question_faults), (RANGES, _range_faults)):
        rows = filled_rows(values, table.path)
        for index, _row in rows[MOST_ROWS : MOST_ROWS + 1]:
            message = in_row(table, index, _("There are too many rows. Keep to {most}.", most=MOST_ROWS))
            yield Problem(message, cell_path(table.path, index, table.columns[0].path))
        for index, row in rows[:MOST_ROWS]:
            for column, fault in faults(row):
                yield Problem(in_row(table, index, fault), cell_path(table.path, index, column.path))


def _question_faults(row: Row) -> Iterator[tuple[Parameter, str]]:
    if CHANGED.path in row:
        if fault := replace(varied(str(row[CHANGED.path])), required=True).fault(row.get(VALUE.path)):
            yield VALUE, fault
    elif VALUE.path in row:
        yield CHANGED, _("Choose what takes this value, or clear it.")
    if YEAR.path in row and row.get(TAB.path) != "proj":
        yield YEAR, _("Only PROJ has years. Choose that tab, or clear the year.")


def _range_faults(row: Row) -> Iterator[tuple[Parameter, str]]:
    subject = varied(str(row[DRAWN.path]))
    yield from ((end, fault) for end in (LOW, HIGH) if (fault := subject.fault(row[end.path])))
    if float(row[LOW.path]) > float(row[HIGH.path]):
        yield HIGH, _("The high end is below the low one. Swap them.")


SECTIONS = (
    Section(
        "exercise",
        N_("Exercise"),
        (TITLE, TEXT, TOLERANCE, QUESTIONS, RANGES, COPY, STUDENT, FINGERPRINT),
        shared=True,
        is_a_question=False,
        check=_check,
    ),
)
