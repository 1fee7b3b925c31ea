"""A sheet of marks from a folder of returned studies."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from dynmod_qt.analysis.exercise import expected_answers, is_as_given, questions_of
from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.files.disk import replacing
from dynmod_qt.files.opening import open_study
from dynmod_qt.files.study_file import SUFFIX
from dynmod_qt.files.tables.cells import Cell
from dynmod_qt.files.tables.xlsx_writing import write_xlsx
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.sections import exercise
from dynmod_qt.text.language import N_, _

MOST_FILES = 2000


@dataclass(frozen=True)
class Marked:
    """`answers` has, for each question, the student's, the expected one, and whether they agree."""

    file: str
    student: str = ""
    copy: int | None = None
    fingerprint: str = ""
    answers: list[tuple[float | None, float, bool]] = field(default_factory=list)
    remark: str = ""


def write_marks(folder: Path, output: Path, progress: Progress = no_progress) -> str:
    """Returns what to tell the teacher. A file that cannot be marked has a row that says why."""
    if output.suffix.lower() != ".xlsx":
        raise InputError(_("{file} cannot be written. End its name in .xlsx.", file=output))
    if output.exists():
        raise InputError(_("{file} exists, and may hold marks of yours. Choose another name.", file=output))
    studies = _studies(folder, "*") or _studies(folder, "*/*")
    if not 0 < len(studies) <= MOST_FILES:
        message = N_("{folder} holds {count} studies. Choose a folder with 1 to {most} returned ones.")
        raise InputError(_(message, folder=folder, count=len(studies), most=MOST_FILES))
    marks = []
    for index, path in enumerate(studies):
        progress(index / len(studies))
        marks.append(_marked(path))
    count, copies = max(len(one.answers) for one in marks), Counter(one.fingerprint for one in marks)
    headers = [_("File"), _("Student"), _("Copy number"), _("Right answers"), _("Out of"), _("Remark")]
    for number in range(1, count + 1):
        headers += [f"{number}. {title}" for title in (_("Answer"), _("Expected"), _("Point"))]
    formats = [*[""] * 6, *["#,##0.00", "#,##0.00", ""] * count]
    with replacing(output) as file:
        write_xlsx(file, _("Marks"), headers, formats, [_row(one, copies, len(headers)) for one in marks])
    marked = sum(any(given is not None for given, _expected, _is_right in one.answers) for one in marks)
    return _(
        "Studies with answers: {marked} of {count}. The marks are in {file}.",
        marked=marked,
        count=len(marks),
        file=output,
    )


def _studies(folder: Path, pattern: str) -> list[Path]:
    return sorted(
        path for path in folder.glob(pattern) if path.suffix.lower() == SUFFIX and path.name[0] != "."
    )


def _marked(path: Path) -> Marked:
    try:
        study = open_study(path).study
        if "exercise" not in study.shared.sections:
            raise InputError(_("This study holds no exercise."))
        answers = [
            (given, expected, given is not None and question.is_near(given, expected, study.shared))
            for question, expected in zip(questions_of(study), expected_answers(study), strict=True)
            for given in [question.given_answer]
        ]
    except DynmodError as error:
        return Marked(path.name, remark=str(error)[:1000])
    student, copy, fingerprint = (
        study.shared.get(entry.path) for entry in (exercise.STUDENT, exercise.COPY, exercise.FINGERPRINT)
    )
    remark = (
        ""
        if is_as_given(study)
        else _("The given herd or the questions were changed: it is marked on the new ones.")
    )
    return Marked(path.name, student or "", copy, fingerprint or "", answers, remark)


def _row(marked: Marked, copies: Counter[str], width: int) -> list[Cell]:
    remarks = [marked.remark]
    if marked.fingerprint and copies[marked.fingerprint] > 1:
        remarks.append(_("Another file is the same student's copy."))
    if marked.answers and all(given is None for given, _expected, _is_right in marked.answers):
        remarks.append(_("It holds no answer."))
    points = [float(is_right) for _given, _expected, is_right in marked.answers]
    score = [sum(points), len(points)] if points else [None, None]
    cells: list[Cell] = [marked.file, marked.student, marked.copy, *score, " ".join(remarks).strip()]
    for given, expected, is_right in marked.answers:
        cells += [given, expected, float(is_right)]
    return cells + [None] * (width - len(cells))
