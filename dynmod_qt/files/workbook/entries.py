"""A parameter's value as a cell's content, and back."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time

from dynmod_qt.errors import InputError
from dynmod_qt.files.workbook import marks
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.values import BLANK, Scalar
from dynmod_qt.text.language import N_, _, speaking
from dynmod_qt.text.numbers import exact, read_with_mark, shift, significant

SCENARIO_NAME = Parameter(marks.NAME_ROW, N_("Scenario name"), kind=Kind.TEXT)
BASE_NAME = Parameter(
    marks.BASE_ROW, N_("Variant of"), N_("The scenario whose values fill this one's empty cells."), Kind.TEXT
)
REMOVED_PATHS = Parameter(
    marks.REMOVED_ROW,
    N_("Not inherited"),
    N_("The keys of that scenario's values that this one goes without."),
    Kind.TEXT,
)
ABOUT_THE_SCENARIO = {row.path: row for row in (SCENARIO_NAME, BASE_NAME, REMOVED_PATHS)}

_FIRST_SAFE_DATE = date(1900, 3, 1)  # Excel and LibreOffice count earlier days differently
_SPREADSHEET_DIGITS = 15


def cell_content(parameter: Parameter, value: Scalar | None) -> str | float | date | None:
    """Text that would be read as something else, such as a bad entry, is put between “quotes”."""
    if not isinstance(value, str):
        return value if value is None or math.isfinite(value) else str(value)
    if parameter.kind is Kind.TEXT:
        return value if value.strip() and not _quotes_a_blank(value) else f"“{value}”"
    if parameter.kind is Kind.DATE:
        with suppress(ValueError):
            if (day := date.fromisoformat(value)) >= _FIRST_SAFE_DATE and day.isoformat() == value:
                return day
    for text in (parameter.show(value), value):
        if not (parameter.is_number and spells_a_number(text)) and _from_text(parameter, text, ()) == value:
            return text
    return f"“{value}”"


def exported_text(entries: Iterable[tuple[Parameter, Scalar | None]]) -> str:
    """The numbers that a spreadsheet can spoil: percentages, and those with more digits than it keeps."""
    numbers = (
        repr(float(value))
        for parameter, value in entries
        if isinstance(value, int | float) and value and (parameter.percent or _rounded(value) != value)
    )
    return " ".join(dict.fromkeys(numbers))


def exported_numbers(text: object) -> list[float]:
    numbers = (read_with_mark(word, ".") for word in str(text or "").split())
    return [number for number in numbers if number is not None]


def as_exported(number: float, exported: Sequence[float]) -> float | None:
    """The exported number that this one still is, to the digits that a spreadsheet keeps."""
    if number in exported:
        return number
    if number != _rounded(number):
        return None
    return next((original for original in exported if math.isclose(original, number, rel_tol=6e-15)), None)


def spells_a_number(text: str) -> bool:
    return bool(_readings(text))


def entered_value(
    parameter: Parameter, content: object, is_percent: bool, exported: Sequence[float]
) -> Scalar | None:
    """What a cell stands for. A bad entry is kept as text; an unclear percentage raises InputError."""
    if isinstance(content, str):
        return _from_text(parameter, content, exported)
    if isinstance(content, bool) or not isinstance(content, int | float):
        return None if content is None else _as_text(content)
    if not parameter.is_number:
        return _from_text(parameter, repr(content).removesuffix(".0"), ())
    if parameter.percent and not is_percent:
        return _unmarked_percentage(parameter, content, exported)
    number = as_exported(content, exported) or content
    return int(number) if parameter.kind is Kind.INTEGER and number == int(number) else number


def _from_text(parameter: Parameter, text: str, exported: Sequence[float]) -> Scalar | None:
    if parameter.kind is Kind.TEXT and not _quotes_a_blank(text):
        return text if text.strip() else None
    text = text.strip()
    if len(text) > 1 and text[0] + text[-1] == "“”":
        return text[1:-1]
    if not text or not parameter.is_number:
        return parameter.read(text) if text else None
    readings = _readings(text)
    if len(readings) != 1:
        return text  # 1,250 is one number in French and another in English: neither is assumed
    (number,) = readings
    if parameter.percent and not text.endswith("%"):
        return _unmarked_percentage(parameter, number, exported)
    with speaking("en"):
        value = parameter.read(repr(number) + ("%" if text.endswith("%") else ""))
    return text if isinstance(value, str) or value is None else as_exported(value, exported) or value


def _unmarked_percentage(parameter: Parameter, number: float, exported: Sequence[float]) -> float:
    """Either a fraction that lost its format, or a percentage typed without its sign."""
    if unchanged := as_exported(number, exported):
        return unchanged
    if number == 0 or abs(number) > 1:
        return shift(number, -2)
    raise InputError(
        _(
            "{name}: {number} has no percent sign, so it could mean {large} or {small}. "
            "Type it again with its % sign.",
            name=parameter.title(),
            number=exact(number),
            large=parameter.quote(number),
            small=parameter.quote(shift(number, -2)),
        )
    )


def _readings(text: str) -> set[float]:
    readings = (read_with_mark(text.strip().removesuffix("%"), mark) for mark in ".,")
    return {number for number in readings if number is not None}


def _quotes_a_blank(text: str) -> bool:
    return text[:1] + text[-1:] == "“”" and text.strip("“”").strip() == BLANK


def _rounded(number: float) -> float:
    return significant(number, _SPREADSHEET_DIGITS)


def _as_text(content: object) -> str:
    if isinstance(content, datetime) and content.time() == time():
        content = content.date()
    return str(content)
