"""Opens a study from its own file or from a workbook, whatever the file's name."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.files.disk import read_file, remove_drafts
from dynmod_qt.files.study_file import MOST_MEGABYTES, study_from_bytes
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.places import in_scenario, placed
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.validation import study_problems
from dynmod_qt.text.direction import isolated

TEXT_TABLE_ENDINGS = (".csv", ".tsv", ".txt")
_WORKBOOK_MARKS = (b"PK", b"\xd0\xcf\x11\xe0")

Places = Mapping[tuple[int | None, str], str]
"""Sheet and cell, by scenario index (None for the shared values) and path."""


@dataclass(frozen=True)
class Opened:
    """`problems` are bad values, which the study keeps so that they can be put right in the window."""

    study: Study
    problems: list[Problem]
    is_workbook: bool


def open_study(path: Path, progress: Progress = no_progress) -> Opened:
    content = read_file(path, MOST_MEGABYTES)
    remove_drafts(path)
    is_workbook = content.startswith(_WORKBOOK_MARKS)
    places: Places = {}
    try:
        if is_workbook:
            from dynmod_qt.files.workbook.reader import study_from_workbook

            study, places = study_from_workbook(content, progress)
        else:
            study = study_from_bytes(content)
    except InputError as error:
        raise type(error)(*(_placed(path.name, problem) for problem in error.problems)) from error
    problems = [
        _placed(f"{isolated(path.name)}, {place}", problem)
        if (place := places.get((index, problem.path)))
        else _placed(path.name, in_scenario(None if index is None else study.scenarios[index].name, problem))
        for index, problem in study_problems(study)
    ]
    return Opened(study, problems, is_workbook)


def load_valid_study(path: Path) -> Study:
    opened = open_study(path)
    if opened.problems:
        raise InputError(*opened.problems)
    return opened.study


def _placed(place: str, problem: Problem) -> Problem:
    return Problem(placed(place, problem.message), problem.path)
