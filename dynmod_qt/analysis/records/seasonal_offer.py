"""Field rates offered to a scenario's seasonal table: its own rows, or a new table if it has none."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from dynmod_qt.analysis.records.cells import cutting_for
from dynmod_qt.analysis.records.offer import NO_DATA, Offer, OfferedRate
from dynmod_qt.errors import InputError
from dynmod_qt.records.careers import Exit, Records
from dynmod_qt.records.periods import DAYS_A_YEAR, Calendar
from dynmod_qt.records.seasonal_rates import (
    SeasonalCells,
    SeasonalRates,
    seasonal_rates,
    seasonal_rates_by_year,
)
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.seasonal.calendar import season_rows, short_month
from dynmod_qt.study.seasonal.layout import describe, layout_of
from dynmod_qt.study.sections.records import FIRST_MONTH
from dynmod_qt.study.sections.seasonal import parameters as seasonal
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Changes, Values, cell_path
from dynmod_qt.text.language import _

_USUAL_BANDS = (0, 6, 12, 24, 48)
_COLUMNS = {"F": ("fertility", "death", "offtake", "intake"), "M": ("death", "offtake", "intake")}


def seasonal_offer(records: Records, values: Values, shared: Values) -> Offer:
    is_new = "seasonal" not in values.sections
    frame = _new_table(records, shared) if is_new else {}
    values = values.with_changes(frame)
    require_valid(values, "seasonal")
    first_month = values.get(seasonal.START_MONTH.path) or shared.get(FIRST_MONTH.path, 1)
    rates = list(_rates(records, values, Calendar(int(values[seasonal.PHASES.path]), int(first_month))))
    if is_new and (gap := next((rate for rate in rates if rate.value is None), None)):
        # That model reads an empty cell as 0.
        message = _(
            "The records give no value for: {rate}. Complete them, or choose "
            "wider age bands or fewer seasons.",
            rate=gap.title,
        )
        raise InputError(message)

    def writing(taken: Mapping[str, float]) -> Changes:
        filled = values.with_changes(taken).under("seasonal")
        return {path: value for path, value in filled.items() if path in frame or value != values.get(path)}

    notes = [
        _(
            "A seasonal table is made from the age bands and seasons of this page. "
            "A band with no animals in some season joins the one below. "
            "The table has no weights or prices yet."
        )
        if is_new
        else _("The table keeps its age bands, seasons, weights and prices.")
    ]
    if seasonal.START_MONTH.path not in values:
        notes.append(
            _(
                "The table names no first month, so its phase 1 is taken to start in month {month}.",
                month=first_month,
            )
        )
    return Offer(rates, writing, notes, is_all_or_none=is_new)


def _rates(records: Records, values: Values, calendar: Calendar) -> Iterator[OfferedRate]:
    layout = layout_of(values)
    tables: dict[tuple[str, int | None], SeasonalRates] = {}
    for sex, bands in layout.bands.items():
        cells = SeasonalCells(calendar, bands, layout.seasons)
        tables[sex, None] = seasonal_rates(records, cells)
        if layout.years != [None]:
            tables |= {(sex, year): table for year, table in seasonal_rates_by_year(records, cells).items()}
    whole = tables["F", None]
    for declared, estimate in (
        (seasonal.PROLIFICACY, whole.prolificacy),
        (seasonal.FEMALE_AT_BIRTH, whole.female_at_birth),
    ):
        yield OfferedRate(declared.path, declared.title(), estimate, values.get(declared.path))

    for index, row in enumerate(layout.rows):
        if not row:
            continue
        year, sex, age, season = key = layout.key_of(row)
        cell = seasonal.SEXES.index(sex), layout.bands[sex].index(age), list(layout.seasons).index(season)
        table = tables.get((sex, year))
        estimates = {name: getattr(table, name)[cell] if table else NO_DATA for name in _COLUMNS[sex]}
        if sex == "F" and ("prolificacy" in row or year is not None):
            estimates["prolificacy"] = table.prolificacy if table else NO_DATA
        for name, estimate in estimates.items():
            path = cell_path(seasonal.RATES.path, index, name)
            title = f"{parameter(path).title()}, {describe(key)}"
            yield OfferedRate(path, title, estimate, row.get(name), in_seasonal_table=True)


def _new_table(records: Records, shared: Values) -> Changes:
    """A calendar and empty rows, by month or by fortnight."""
    if records.parturitions is None:
        raise InputError(_("There are no parturitions. Import their table first."))
    cutting = cutting_for(shared, ())
    cutting = replace(cutting, width="fortnight" if cutting.width == "fortnight" else "month")
    seasons = {
        "–".join(short_month(int(month), 0) for month in name.split("-")): phases
        for name, phases in cutting.seasons().items()
    }
    careers = records.careers
    changes: dict[str, Any] = {
        seasonal.PHASES.path: cutting.calendar.phases,
        seasonal.START_MONTH.path: cutting.first_month,
        seasonal.SEASONS.path: season_rows(seasons),
        seasonal.SIZE.path: int((careers.exit_reason == Exit.END_OF_SURVEY).sum()) or len(careers),
    }
    rows = []
    for code, sex in enumerate(seasonal.SEXES):
        if (ages := (careers.exit - careers.birth)[careers.sex == code]).size:
            bands = _watched_bands(
                records, SeasonalCells(cutting.calendar, cutting.age_bands or _USUAL_BANDS, seasons), code
            )
            changes[seasonal.MAX_AGE[sex].path] = 12 * (
                max(int(ages.max()) // DAYS_A_YEAR, int(bands[-1]) // 12) + 1
            )
            rows += [
                {"sex": sex, "age_from_months": age, "season": name} for age in bands for name in seasons
            ]
    return {**changes, seasonal.RATES.path: tuple(rows)}


def _watched_bands(records: Records, layout: SeasonalCells, sex: int) -> Sequence[float]:
    """A band that lacks animals in some season joins the one below it."""
    watched = seasonal_rates(records, layout).death.known[sex].all(axis=1)
    return [
        age for age, is_watched in zip(layout.age_from_months, watched, strict=True) if is_watched or not age
    ]
