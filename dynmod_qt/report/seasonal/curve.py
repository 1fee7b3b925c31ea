"""The page of production against the growth target."""

from collections.abc import Iterator

import numpy as np

from dynmod_qt.analysis.seasonal.runs import ProductionCurve, SeasonalSetup, production_curve
from dynmod_qt.model.arrays import Mask, added_up
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import FLOW_COLOURS, GREEN, SEX_COLOURS, Chart, Mark, Series
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Page, Row, Table, Topic
from dynmod_qt.report.seasonal.detail import JSON_KEYS, units_in_use
from dynmod_qt.report.seasonal.solving import cycle_warnings, solved, valid_setup
from dynmod_qt.study.parameter import SEX_NAMES, with_unit
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.seasonal.parameters import CURVE_POINTS, TARGET
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, RATIO

USUAL_POINTS = 21
_CHART_TITLES = {
    "net_offtake": N_("In heads"),
    "net_offtake_weight": N_("In weight"),
    "net_offtake_value": N_("In money"),
}


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    setup = valid_setup(scenario)
    curve = production_curve(setup, int(scenario.values.get(CURVE_POINTS.path, USUAL_POINTS)), progress)
    found = np.isfinite(curve.intensity)
    if not found.any():
        solved(setup)  # raises the reason
    units = units_in_use(setup, scenario.currency)
    warnings = list(cycle_warnings(setup))
    if not found.all():
        warnings.append(_("Some targets have no steady state: old animals would make up the whole herd."))
    by_unit = {JSON_KEYS.get(name, name): getattr(curve, name) for name in _CHART_TITLES}
    return Page(
        sentence=_sentence(setup, curve, found),
        warnings=warnings,
        charts=list(_charts(setup, curve, units, scenario.currency)),
        tables=[_table(curve, units)],
        data=lambda: json_ready(
            {"target_multiplication": curve.target, "intensity": curve.intensity, **by_unit}
        ),
    )


def _sentence(setup: SeasonalSetup, curve: ProductionCurve, found: Mask) -> str:
    target, heads = curve.target[found], added_up(curve.net_offtake)[found]
    if len(target) < 2 or target[0] == target[-1]:
        return ""
    sentence = _(
        "Net offtake is {first} animals at a multiplication of {lowest}, and {last} at {highest}.",
        first=AMOUNT(heads[0]),
        lowest=RATIO(target[0]),
        last=AMOUNT(heads[-1]),
        highest=RATIO(target[-1]),
    )
    if 0 < (peak := int(heads.argmax())) < len(heads) - 1:
        sentence += " " + _(
            "It peaks at {most}, at {target}.", most=AMOUNT(heads[peak]), target=RATIO(target[peak])
        )
    if heads.min() < 0:
        sentence += " " + _("Below 0, more animals are brought in than are taken out.")
    cycle = _("Totals cover the whole cycle, and money is discounted.")
    return f"{sentence} {cycle}" if setup.flock.years > 1 else sentence


def _charts(
    setup: SeasonalSetup, curve: ProductionCurve, units: dict[str, str], currency: str
) -> Iterator[Chart]:
    own = setup.solve()
    measures = dict(zip(_CHART_TITLES, (_("heads"), _("kg"), money_unit(currency)), strict=True))
    for name in units:
        by_sex, y_title = getattr(curve, name), with_unit(_("Net offtake"), measures[name])
        series = [
            Series(_(SEX_NAMES[sex]), y, curve.target, colour=SEX_COLOURS[sex]) for sex, y in by_sex.items()
        ]
        if len(by_sex) > 1:
            series.append(Series(_("Total"), added_up(by_sex), curve.target, colour=FLOW_COLOURS["heads"]))
        if not own.failure:
            height = float(added_up(getattr(own, name)))
            series.append(Series(_("Your target"), [height], [setup.target], Mark.POINTS, GREEN))
        yield Chart(_(_CHART_TITLES[name]), series, TARGET.title(), y_title, x_format=RATIO)


def _table(curve: ProductionCurve, units: dict[str, str]) -> Table:
    amounts = {
        _(SEX_NAMES[sex]): heads for sex, heads in curve.net_offtake.items() if len(curve.net_offtake) > 1
    }
    amounts |= {title: added_up(getattr(curve, name)) for name, title in units.items()}
    columns = [Column(TARGET.title(), RATIO), Column(_("Offtake intensity"), RATIO), *map(Column, amounts)]
    rows = np.column_stack([curve.target, curve.intensity, *amounts.values()]).tolist()
    return Table(_("Production curve"), columns, [Row(cells) for cells in rows])


PRODUCTION_CURVE = Topic(
    "production_curve",
    N_("Production curve"),
    N_("How much offtake is given up for faster growth?"),
    _describe,
    applies=lambda study, scenario: CURVE_POINTS.path in scenario.values,
)
