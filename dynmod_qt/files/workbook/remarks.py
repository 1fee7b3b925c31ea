"""What is said about a page. No sentence goes on stating a number that has changed."""

from dataclasses import replace

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.canvas import Canvas, address
from dynmod_qt.files.workbook.changes import CHANGED, AsExported, fixed_notice, restyle_when
from dynmod_qt.files.workbook.live_pages import Shown
from dynmod_qt.files.workbook.terms import Operand, Term, is_empty, joined, unless_error, where
from dynmod_qt.text.language import _

_ROOM_FOR_A_MESSAGE = 230  # characters
_OLD = replace(looks.TEXT, colour="A0A8B0")


def add_fixed_notice(canvas: Canvas, span: int) -> None:
    canvas.add_across(fixed_notice(), looks.NOTE, span)
    restyle_when(canvas, address(canvas.row - 1, 1), CHANGED.formula, looks.ERROR)


def strike_when_old(canvas: Canvas, first: int, last: int, columns: int, left: int = 1) -> None:
    restyle_when(
        canvas, f"{address(first, left)}:{address(last, columns)}", CHANGED.formula, _OLD, struck=True
    )


def add_remarks(canvas: Canvas, as_exported: AsExported, shown: Shown, span: int, lead: looks.Look) -> None:
    """Three rows: the answer or the problem, its conditions, and the warnings."""
    page, live = shown.fixed, shown.live
    answer, _newline, conditions = (page.error or page.sentence).partition("\n")
    followed = _(
        "An input has changed, and these results follow it. The comments on the exported ones are gone."
    )
    if live is None:
        look = looks.ERROR if page.error else lead
        _add(canvas, as_exported.until_changed(answer), look, span)
    else:
        said = as_exported.until_changed(answer, unless_error(live.answer or followed, ""))
        _add(canvas, where(is_empty(live.problem), said, live.problem), lead, span, _ROOM_FOR_A_MESSAGE)
        restyle_when(canvas, address(canvas.row - 1, 1), f'{live.problem.formula}<>""', looks.ERROR)
    now: Operand = ""
    if live and live.conditions:
        now = where(is_empty(live.problem), unless_error(live.conditions, ""), "")
    room = 2 * _ROOM_FOR_A_MESSAGE if live and live.answer else 0
    _add(canvas, as_exported.until_changed(conditions, joined(now)), looks.PARAGRAPH, span, room)
    warnings = "\n".join(_("Warning: {warning}", warning=warning) for warning in page.warnings)
    if warnings:
        _add(canvas, as_exported.until_changed(warnings), looks.WARNING, span)
        restyle_when(canvas, address(canvas.row - 1, 1), CHANGED.formula, replace(looks.TEXT, fill="FFFFFF"))


def _add(canvas: Canvas, text: Term, look: looks.Look, span: int, least_length: int = 0) -> None:
    canvas.make_room(canvas.row, "x " * (least_length // 2), look, span)
    canvas.add_across(text, look, span)
