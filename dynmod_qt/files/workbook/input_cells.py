"""The cells that people type in: their look, format, width and list of choices."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date

from openpyxl.worksheet.datavalidation import DataValidation

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.canvas import Canvas, plain_text
from dynmod_qt.files.workbook.entries import cell_content
from dynmod_qt.files.workbook.sheet_xml import Entry
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import shift

_LONGEST_LIST, _LONGEST_ERROR_TITLE, _LONGEST_ERROR = 255, 32, 225
_HAIR, _NO_LIMIT = 1e-12, 1e99


def column_width(heading: str, parameters: Sequence[Parameter], values: Collection[Scalar | None]) -> float:
    texts = [parameter.show(value, 7) for parameter in parameters for value in (*values, *parameter.choices)]
    return min(max(12, len(heading) / 3 + 2, *(len(text) + 3 for text in (*texts, *heading.split()))), 50)


def shared_decimals(entries: Iterable[tuple[Parameter, Scalar | None]]) -> int:
    """One precision for a row or a column, enough for each of its numbers."""
    return max(
        (
            looks.decimals_of(shift(value, 2) if parameter.percent else value)
            for parameter, value in entries
            if isinstance(value, int | float)
        ),
        default=0,
    )


def input_entry(parameter: Parameter, value: Scalar | None, decimals: int) -> Entry:
    content = cell_content(parameter, value)
    look = looks.BAD_INPUT if value is not None and parameter.fault(value) else looks.INPUT
    if parameter.kind is Kind.DATE:
        code = "yyyy-mm-dd" if content is None or isinstance(content, date) else "@"
    elif not parameter.is_number:
        # In a cell formatted as text, what is typed never turns into a date. Long text would show as ####.
        code = "@" if len(str(content)) < 255 else "General"
        look = looks.left_aligned(look) if parameter.kind is Kind.TEXT else look
    elif parameter.percent:
        code = looks.digits_code(max(decimals, 1), percent=True)
    elif parameter.grouped_digits and isinstance(value, int | float) and (decimals or abs(value) >= 1000):
        code = looks.digits_code(decimals)
    else:
        code = "General"  # shows the decimals of whatever is typed later
    return content, looks.formatted(look, code)


def limit_entries(canvas: Canvas, parameter: Parameter, cells: str) -> None:
    """What Excel lets people type there."""
    # The unit of a subclass's number can depend on other cells.
    if parameter.is_number and type(parameter).beside is Parameter.beside:
        _limit_numbers(canvas, parameter, cells)
    else:
        _offer_choices(canvas, parameter, cells)


def _limit_numbers(canvas: Canvas, parameter: Parameter, cells: str) -> None:
    bounds = parameter.bounds
    low = bounds.low + (_HAIR if bounds.above_low else 0)
    high = bounds.high - (_HAIR if bounds.below_high else 0)
    key = (parameter.label, parameter.kind, bounds, parameter.percent)
    if rule := canvas.rules.get(key):
        rule.add(cells)
        return
    rule = canvas.rules[key] = DataValidation(
        "whole" if parameter.kind is Kind.INTEGER else "decimal",
        f"{max(low, -_NO_LIMIT):.15G}",
        f"{min(high, _NO_LIMIT):.15G}",
        operator="between",
        allow_blank=True,
        showErrorMessage=True,
        errorTitle=plain_text(_(parameter.label))[:_LONGEST_ERROR_TITLE],
        error=plain_text(parameter.valid_range())[:_LONGEST_ERROR],
        sqref=cells,
    )
    canvas.sheet.data_validations.append(rule)


def _offer_choices(canvas: Canvas, parameter: Parameter, cells: str) -> None:
    """A drop-down list. A label that Excel's list cannot hold gives way to its key."""
    labels = [str(cell_content(parameter, key)) for key in parameter.choices]
    names = [
        key if set(label) & set(',;"') else label
        for key, label in zip(parameter.choices, labels, strict=True)
    ]
    listed = next(
        (text for text in map(",".join, (names, parameter.choices)) if len(text) <= _LONGEST_LIST), ""
    )
    if listed:
        canvas.sheet.data_validations.append(
            DataValidation("list", f'"{listed}"', allow_blank=True, sqref=cells)
        )
