"""Refuses to write a workbook that Excel, or this program, could not open again."""

from collections.abc import Iterator

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.files.tables.cells import MOST_IN_A_CELL, MOST_SHEET_CELLS, fits_a_cell
from dynmod_qt.files.tables.package import Package
from dynmod_qt.progress import no_progress
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.places import in_row, in_scenario
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import WHOLE

_ADDED_COLUMNS = 3  # a row's number, its key and its exported values


def require_room_for(study: Study) -> None:
    owners = [(None, study.shared), *((scenario.name, scenario.values) for scenario in study.scenarios)]
    tables = [
        (path, rows) for _name, values in owners for path, rows in values.items() if isinstance(rows, tuple)
    ]
    if (
        sum(len(rows) * (len(parameter(path).columns) + _ADDED_COLUMNS) for path, rows in tables)
        > MOST_SHEET_CELLS
    ):
        raise _too_large()
    for name, values in owners:
        for message in _long_texts(values):
            raise InputError(in_scenario(name, Problem(message)))


def able_to_open(workbook: bytes) -> bytes:
    try:
        Package(workbook, no_progress)
    except InputError as error:
        raise _too_large() from error
    return workbook


def _too_large() -> InputError:
    return InputError(
        _(
            "This study is too large for a workbook that could be opened again. Save it as a study, and "
            "export a PDF for its results."
        )
    )


def _long_texts(values: Values) -> Iterator[str]:
    message = N_("“{name}” is too long for a workbook's cell, which holds {most} characters. Shorten it.")
    for path, value in values.items():
        rows = value if isinstance(value, tuple) else ({path: value},)
        for index, row in enumerate(rows):
            for key in (key for key, cell in row.items() if isinstance(cell, str) and not fits_a_cell(cell)):
                declared = parameter(path)
                cell = next((column for column in declared.columns if column.path == key), declared)
                text = _(message, name=cell.title(), most=WHOLE(MOST_IN_A_CELL))
                yield in_row(declared, index, text) if declared.columns else text
