"""Why a seasonal flock has no steady state, and doubts about one that has."""

import math
from collections.abc import Iterator

from dynmod_qt.analysis.seasonal.runs import SeasonalSetup
from dynmod_qt.errors import NoSolutionError
from dynmod_qt.model.seasonal import (
    Failure,
    SeasonalState,
    max_intensity,
    open_class_survival,
    reachable_multiplication,
)
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.seasonal.calendar import phases_text
from dynmod_qt.study.seasonal.layout import row_numbers
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.validation import require_valid
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import RATIO, exact


def valid_setup(scenario: Scenario) -> SeasonalSetup:
    require_valid(scenario.values, "seasonal")
    return SeasonalSetup(scenario.values)


def solved(setup: SeasonalSetup) -> SeasonalState:
    state = setup.solve()
    failure = Failure(int(state.failure))
    if failure is Failure.NONE:
        return state
    if failure is Failure.TARGET_OUT_OF_REACH:
        raise NoSolutionError(_out_of_reach(setup))
    if failure is Failure.MALES_OUTLAST:
        message = _(
            "Old males would come to make up the whole herd: their open class (rows {rows}) is multiplied "
            "by {kept} a year, and the target is {target}. Raise their offtake, or make their last class "
            "culled.",
            rows=_last_band_rows(setup, "M"),
            kept=RATIO(float(open_class_survival(setup.flock, "M"))),
            target=exact(setup.target, digits=7),
        )
    elif failure is Failure.BARREN_FEMALES_OUTLAST:
        message = _(
            "Old females that no longer breed (rows {rows}) would come to make up the whole herd. "
            "Raise their offtake, or make their last class culled.",
            rows=_last_band_rows(setup, "F"),
        )
    else:  # missing rates and negative survival do not pass validation
        message = _(
            "No young are born: no female lives to an age band that has fertility. "
            "Check fertility, death and the last age of females."
        )
    raise NoSolutionError(message)


def _out_of_reach(setup: SeasonalSetup) -> str:
    lowest, highest = map(float, reachable_multiplication(setup.flock))
    target = exact(setup.target, digits=7)
    if not max_intensity(setup.flock) > 0:
        return _(
            "A target multiplication of {target} is out of reach: females have no offtake that can be "
            "scaled, so only {highest} can be met. Give them an offtake pattern in bands that have "
            "survivors.",
            target=target,
            highest=exact(highest),
        )
    # The ends are rounded inwards, so that either can be typed as it is shown.
    scale = 10 ** (3 if highest - lowest > 0.01 else 9)
    return _(
        "A target multiplication of {target} is out of reach. These rates allow from {lowest}, where offtake "
        "empties a band of females, to {highest}, with no offtake of females. Choose a target in that range.",
        target=target,
        lowest=exact(max(math.ceil(lowest * scale), 1) / scale),
        highest=exact(math.floor(highest * scale) / scale),
    )


def _last_band_rows(setup: SeasonalSetup, sex: str) -> str:
    return row_numbers(_rows_of(setup, sex, {setup.flock.sexes[sex].band[-1]}))


def _rows_of(setup: SeasonalSetup, sex: str, bands: set[int]) -> list[int]:
    ages = {setup.layout.bands[sex][band] for band in bands}
    rows = enumerate(setup.layout.rows)
    return [index for index, row in rows if row.get("sex") == sex and row["age_from_months"] in ages]


def unused_rows_warning(setup: SeasonalSetup) -> list[str]:
    unused = [
        index
        for sex, rates in setup.flock.sexes.items()
        for index in _rows_of(setup, sex, set(range(len(setup.layout.bands[sex]))) - set(rates.band))
    ]
    if not unused:
        return []
    message = _(
        "Rows {rows} are not used: their age band starts past the last age, or falls between two phases.",
        rows=row_numbers(unused),
    )
    return [message]


def cycle_warnings(setup: SeasonalSetup) -> Iterator[str]:
    yield from unused_rows_warning(setup)
    layout = setup.layout
    years = [year for year in layout.years if year is not None]
    if years and (missing := sorted(set(range(years[0], years[-1])) - set(years))):
        yield _("The table has no rows for {years}: the cycle leaves that out.", years=phases_text(missing))
    if "M" not in layout.bands and declared.MAX_AGE["M"].path in setup.values:
        yield _("The table has no rows for males, so the herd is all females.")
    traded = [
        (index, row) for index, row in enumerate(layout.rows) if row.get("offtake") or row.get("intake")
    ]
    for column in ("weight_kg", "price"):
        lacking = [index for index, row in traded if column not in row]
        if lacking and any(row.get(column) for row in layout.rows):
            yield _(
                "{name}: rows {rows} have offtake or intake but no value here, which counts as 0.",
                name=declared.COLUMNS[column].title(),
                rows=row_numbers(lacking),
            )
