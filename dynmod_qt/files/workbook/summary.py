"""The first sheet: each scenario's answers in brief, and what the other sheets hold."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from dynmod_qt.files.workbook import looks, marks
from dynmod_qt.files.workbook.canvas import Canvas
from dynmod_qt.files.workbook.result_sheets import add_remarks, figure_title, result_entry
from dynmod_qt.report.page import Figure
from dynmod_qt.report.results import Answer, Results
from dynmod_qt.study.sections.about import NOTES
from dynmod_qt.text.language import _
from dynmod_qt.version import VERSION

_COLUMNS = 4
_LONGEST_PARAGRAPH = 3000  # a row cannot be made tall enough for more
_FIGURE_LABEL = replace(looks.REMARK, fill=looks.SECTION.fill, rule=False)
_FIGURE = looks.Look(14, looks.NAVY, bold=True, fill=looks.SECTION.fill, indent=1)


def fill_summary(
    canvas: Canvas, results: Results, topics: Mapping[str, Canvas], others: Sequence[Canvas]
) -> None:
    canvas.widths = dict.fromkeys(range(1, _COLUMNS + 1), 33)
    canvas.add((_("Summary of the study"), looks.TITLE))
    origin = _(
        "Exported by Dynmod Qt {version} on {date} (workbook format {format}). "
        "The results are fixed numbers: they change only with a new export.",
        version=VERSION,
        date=date.today().isoformat(),
        format=marks.FORMAT,
    )
    canvas.add_across(origin, looks.NOTE, _COLUMNS)
    canvas.freeze(2)
    for scenario in (*results.study.scenarios, None):
        answers = results.of(scenario)
        if scenario or answers:
            with canvas.kept_together():
                canvas.add_band(scenario.name if scenario else _("Whole study"), looks.BANNER, _COLUMNS)
                _add_notes(canvas, str(scenario.values.get(NOTES.path, "")) if scenario else "")
                for answer in answers[:1]:
                    _add_answer(canvas, answer, topics[answer.topic.key])
        for answer in answers[1:]:
            with canvas.kept_together():
                _add_answer(canvas, answer, topics[answer.topic.key])
    with canvas.kept_together():
        canvas.add_band(_("Sheets of this workbook"), looks.BANNER, _COLUMNS)
        for other in others:
            row = canvas.add((other.name, looks.LINK))
            canvas.link(row, 1, other)
            canvas.put(row, 2, other.about, looks.LABEL, _COLUMNS - 1)
    canvas.set_up_printing(_COLUMNS)


def _add_notes(canvas: Canvas, notes: str) -> None:
    for line in filter(str.strip, notes.splitlines()):
        for start in range(0, len(line), _LONGEST_PARAGRAPH):
            canvas.add_across(line[start : start + _LONGEST_PARAGRAPH], looks.NOTE, _COLUMNS)


def _add_answer(canvas: Canvas, answer: Answer, sheet: Canvas) -> None:
    row = canvas.row
    canvas.add_across(
        f"{_(answer.topic.title)} — {_(answer.topic.question)}", replace(looks.HEADING, wrap=True), _COLUMNS
    )
    canvas.link(row, 1, sheet)
    figures = answer.page.figures
    for first in range(0, len(figures), _COLUMNS):
        _add_figures(canvas, figures[first : first + _COLUMNS])
    add_remarks(canvas, answer.page, _COLUMNS)


def _add_figures(canvas: Canvas, figures: Sequence[Figure]) -> None:
    canvas.add(*((figure_title(figure), _FIGURE_LABEL) for figure in figures))
    canvas.add(*(result_entry(figure.value, figure.format, _FIGURE) for figure in figures))
