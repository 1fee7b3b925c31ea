"""A result as a cell: a fixed number, or a formula that gives a dash where there is a problem."""

import math

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.formulas.scenario import shown
from dynmod_qt.files.workbook.sheet_xml import Entry
from dynmod_qt.files.workbook.terms import Term
from dynmod_qt.report.page import Figure
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.text.numbers import DASH, Format


def result_entry(value: object, style: Format, look: looks.Look, problem: Term | None = None) -> Entry:
    if isinstance(value, Term):
        term = shown(value, problem) if problem else value
        number = float(value)
        return term, looks.result_look(look, style, number if math.isfinite(number) and number else 1)
    if isinstance(value, str):
        return value, look
    if not isinstance(value, int | float) or not math.isfinite(value):
        return DASH, look
    return float(value), looks.result_look(look, style, value)


def figure_title(figure: Figure) -> str:
    return with_unit(figure.label, ", ".join(filter(None, [figure.unit, figure.remark])))
