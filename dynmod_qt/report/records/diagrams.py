"""The Lexis diagram, and the charts of rates from animal records."""

from collections.abc import Sequence

import numpy as np

from dynmod_qt.analysis.records.indicators import GroupRates
from dynmod_qt.records.careers import Exit, Outcome, Records
from dynmod_qt.records.diagram import lexis_diagram
from dynmod_qt.records.pseudo_cohort import PseudoCohort
from dynmod_qt.report.charts import FLOW_COLOURS, GREY, SEX_COLOURS, Chart, Mark, Series
from dynmod_qt.report.records.rates import MOST_CHARTED_GROUPS
from dynmod_qt.report.records.words import group_heading, group_names
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import PERCENT, RATIO, WHOLE, Format

_MOST_LINES = 40


def lexis_chart(records: Records) -> Chart:
    diagram = lexis_diagram(records, _MOST_LINES)
    careers, series = records.careers.take(diagram.career), []
    for code, sex in enumerate(SEX_NAMES):
        years, ages = diagram.lines[careers.sex == code].reshape(-1, 2).T
        names = np.repeat(careers.animal[careers.sex == code], 2).tolist()
        series.append(
            Series(_(SEX_NAMES[sex]), ages, years, Mark.SEGMENTS, SEX_COLOURS[sex], point_names=names)
        )
    for name, reason, flow in ((_("Deaths"), Exit.DEATH, "deaths"), (_("Offtake"), Exit.OFFTAKE, "offtake")):
        years, ages = diagram.exits[careers.exit_reason == reason].T
        names = careers.animal[careers.exit_reason == reason].tolist()
        series.append(Series(name, ages, years, Mark.POINTS, FLOW_COLOURS[flow], point_names=names))
    for name, kind, colour in (
        (_("Parturition"), Outcome.PARTURITION, FLOW_COLOURS["births"]),
        (_("Abortion"), Outcome.ABORTION, GREY),
    ):
        years, ages = diagram.events[diagram.event_kind == kind].T
        series.append(Series(name, ages, years, Mark.POINTS, colour))
    title = _("Lexis diagram")
    if diagram.careers_not_drawn:
        title = _("Lexis diagram of {count} careers", count=WHOLE(len(careers)))
    drawn = [marks for marks in series if len(marks.y)]
    return Chart(title, drawn, _("Year"), _("Age (years)"), x_format=Format(1, grouped=False))


def hazard_chart(rates: GroupRates) -> list[Chart]:
    if len(rates.groups) > MOST_CHARTED_GROUPS:
        return []
    series = []
    for name, cause, flow in ((_("Death"), "death", "deaths"), (_("Offtake"), "offtake", "offtake")):
        rate = rates.indicators[f"{cause}.hazard"].shown
        # The interval of a rate with few events can be so long that it flattens all the others.
        low, high = (np.where(rate.few_events, np.nan, end) for end in (rate.low, rate.high))
        series.append(Series(name, rate.value, mark=Mark.BARS, colour=FLOW_COLOURS[flow], low=low, high=high))
    heading, names = group_heading(rates.groups), group_names(rates.groups)
    return [Chart(_("Hazards by group"), series, heading, _("Hazard, per year"), names, y_format=RATIO)]


def survival_chart(names: Sequence[str], cohorts: Sequence[PseudoCohort]) -> Chart:
    series = [
        Series(name, np.append(1, 1 - cohort.corrected.value), np.append(0, cohort.end_age_years))
        for name, cohort in zip(names, cohorts, strict=True)
    ]
    return Chart(
        _("Survival if none were sold"), series, _("Age (years)"), _("Share of animals"), y_format=PERCENT
    )
