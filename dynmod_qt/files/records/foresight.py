"""What would be left out of the rates, found before a table is imported."""

from dataclasses import replace
from datetime import date

import numpy as np

from dynmod_qt.analysis.records.animals import screened_records
from dynmod_qt.analysis.records.grouping import uncounted_warning
from dynmod_qt.analysis.records.left_out import bias_in, bias_of
from dynmod_qt.analysis.records.survey import screened_survey
from dynmod_qt.errors import InputError
from dynmod_qt.files.records.kinds import CAREERS, COUNTS, PARTURITIONS, SURVEY, RecordKind
from dynmod_qt.files.records.reading import table_values, uncounted_columns
from dynmod_qt.files.tables.table import CellProblem, Rule, Table
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.sections import records
from dynmod_qt.study.values import Values, section_of
from dynmod_qt.text.language import _
from dynmod_qt.text.quoting import listed


def with_foresight(table: Table, kind: RecordKind, shared: Values) -> Table:
    """Impossible rows become the table's problems, and the bias of leaving them out its caution."""
    if kind in (COUNTS, SURVEY) and (names := uncounted_columns(table)):
        table = replace(table, caution=uncounted_warning(listed(names)))
    if kind is COUNTS or table.column_problems() or table.questions or len(table) > kind.most_rows:
        return table
    shared = shared.with_changes(table_values(table, kind)[0])
    if kind is not PARTURITIONS:  # the column that they name may be one of the earlier table
        shared = shared.with_changes(
            {
                setting.path: None
                for setting in (records.HERDS, records.SURVEY_UNIT)
                if shared.get(setting.path) not in group_slots(shared, section_of(kind.target.path))
            }
        )
    try:
        if kind is SURVEY:
            survey = screened_survey(shared)
            rejections, caution = survey.rejections, bias_of(survey.rejections, len(survey.rows))
        else:
            screening = screened_records(_with_an_end(shared))
            rejections = tuple(rejection for rejection in screening.rejections if rejection.table == kind.key)
            caution = bias_in(screening, "careers" if kind is CAREERS else "parturitions")
    except InputError:  # such as parturitions that come before their careers; the page will say so
        return table
    reasons = {rejection.index: rejection for rejection in rejections}
    broken = np.isin(np.arange(len(table)), list(reasons)) & ~table.bad
    rule = Rule(broken, lambda row: CellProblem(row, "", table.cell_name(row), reasons[row].reason))
    return replace(
        table, rules=(*table.rules, rule), caution=f"{table.caution}\n{_before_importing(caution)}".strip()
    )


def _with_an_end(shared: Values) -> Values:
    """The survey's last day is asked for after the import. Until then the latest date stands in."""
    if records.SURVEY_END.path in shared:
        return shared
    rows = (*(shared.get(records.CAREERS.path) or ()), *(shared.get(records.PARTURITIONS.path) or ()))
    days = {row.get(path) for row in rows for path in ("birth", "entry", "exit", "date")}
    last = max(
        (
            day
            for day in days
            if day and not records.SURVEY_END.fault(day) and day <= date.today().isoformat()
        ),
        default=None,
    )
    return shared.with_changes({records.SURVEY_END.path: last})


def _before_importing(bias: str) -> str:
    advice = _(
        "Say what such words mean under “Words and codes”, check the columns, or import and mend the rows "
        "in the grid."
    )
    return "\n".join([*bias.splitlines()[:2], advice]) if bias else ""
