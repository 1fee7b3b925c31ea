"""Writes a study for each student, and a workbook of their answers."""

from pathlib import Path

from dynmod_qt.analysis.exercise import class_studies, expected_answers, questions_of
from dynmod_qt.errors import InputError
from dynmod_qt.files.disk import replacing, write_file
from dynmod_qt.files.study_file import SUFFIX, study_to_bytes
from dynmod_qt.files.tables.cells import Cell, Percent
from dynmod_qt.files.tables.xlsx_writing import write_xlsx
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.report.exercise import task_text
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.exercise import DRAWN, RANGES
from dynmod_qt.study.sensitivity.varied import varied
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import filled_rows
from dynmod_qt.text.language import _


def write_class(
    study: Study,
    students: int,
    seed: int,
    folder: Path,
    progress: Progress = no_progress,
    apart: bool = False,
) -> str:
    """Returns what to tell the teacher. Nothing is written unless all of it can be drawn.

    With `apart`, the studies have a folder of their own, which can be copied without the answers.
    """
    copies = list(class_studies(study, students, seed, progress))
    digits = max(len(str(students)), 2)
    handed_out = folder / _("for the students") if apart else folder
    paths = [handed_out / f"{_('student')}-{number:0{digits}}{SUFFIX}" for number in range(1, students + 1)]
    answers = folder / f"{_('answers')}.xlsx"
    try:
        handed_out.mkdir(parents=True, exist_ok=True)
        taken = next((path for path in (*paths, answers) if path.exists()), None)
    except OSError as error:
        raise InputError(_("{folder} cannot be used as a folder. Choose another.", folder=folder)) from error
    if taken:
        raise InputError(
            _("{file} exists, and may hold a student's work. Choose an empty folder.", file=taken)
        )
    _write_answers(answers, study, dict(zip(paths, copies, strict=True)))
    for path, copy in zip(paths, copies, strict=True):
        write_file(path, study_to_bytes(copy))
    return _(
        "Studies written in {folder}: {count}. Give one to each student, and keep {answers} to yourself.",
        folder=handed_out,
        count=students,
        answers=answers.name,
    )


def _write_answers(path: Path, study: Study, copies: dict[Path, Study]) -> None:
    herd = study.scenarios[0]
    drawn = [varied(str(row[DRAWN.path])) for _index, row in filled_rows(study.shared, RANGES.path)]
    asked = [
        f"{number}. {task_text(question, herd.values)}"
        for number, question in enumerate(questions_of(study), 1)
    ]

    def row(file: Path, copy: Study) -> list[Cell]:
        values = ((subject, subject.current(copy.scenarios[0].values)) for subject in drawn)
        figures = (
            Percent(value) if subject.percent and value is not None else value for subject, value in values
        )
        return [file.name, *expected_answers(copy), *figures]

    headers = [_("File"), *asked, *(subject.in_words(words_for(herd.values)).title() for subject in drawn)]
    formats = ["", *["#,##0.00"] * len(asked), *[""] * len(drawn)]
    with replacing(path) as file:
        write_xlsx(file, _("Answers"), headers, formats, [row(*pair) for pair in copies.items()])
