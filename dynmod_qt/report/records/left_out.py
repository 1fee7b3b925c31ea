"""The rows that were left out, and the page that gives no rate because of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from dynmod_qt.analysis.records.left_out import withheld
from dynmod_qt.analysis.records.sound_rows import CellFault
from dynmod_qt.records.screening import Rejection
from dynmod_qt.report.page import Column, Page, Row, Table
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections.records import CAREERS, INTERVIEWS
from dynmod_qt.study.values import Values, cell_path
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import YEAR


def left_out_tables(rejections: Sequence[Rejection]) -> Iterator[Table]:
    names = {"careers": CAREERS.title(), "parturitions": _("Parturitions"), "survey": INTERVIEWS.title()}
    rows = [
        Row([names[rejection.table], rejection.row, rejection.animal, rejection.reason])
        for rejection in rejections
    ]
    if rows:
        named = _("Herd") if rejections[0].table == "survey" else _("Animal")
        columns = [Column(_("Table")), Column(_("Row"), YEAR), Column(named), Column(_("Problem"))]
        yield Table(_("Records left out"), columns, rows, _("Rows are numbered as in the imported file."))


def left_out_json(rejections: Sequence[Rejection]) -> list[dict[str, Any]]:
    return [
        {key: getattr(rejection, key) for key in ("table", "row", "animal", "reason")}
        for rejection in rejections
    ]


def guarded_page(
    page: Page, bias: str, rejections: Sequence[Rejection], shared: Values, setting: Parameter
) -> Page:
    """Where the rows left out would bias the rates, the page has their list in place of any rate."""
    if error := withheld(bias, shared, setting):
        tables = list(left_out_tables(rejections))
        return Page(
            error=error,
            bad_path=_first_cell(rejections),
            tables=tables,
            data=lambda: {"error": error, **page.data()},
        )
    return replace(page, warnings=[*overruled(bias), *page.warnings])


def _first_cell(rejections: Sequence[Rejection]) -> str:
    first = next(rejection for rejection in rejections if not rejection.is_a_copy)
    table, column = {"careers": (CAREERS, "birth"), "survey": (INTERVIEWS, "born_alive")}.get(
        first.table, (None, "")
    )
    fault = first.fields.get("fault")
    return (
        cell_path(table.path, first.index, fault.field.path if isinstance(fault, CellFault) else column)
        if table
        else ""
    )


def overruled(bias: str) -> list[str]:
    return (
        [
            _(
                "These rates are given as you asked, and may be far from the truth. {why}",
                why=bias.splitlines()[0],
            )
        ]
        if bias
        else []
    )
