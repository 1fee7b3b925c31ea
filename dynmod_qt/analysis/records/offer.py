"""Field rates offered to a scenario's herd of three age groups."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from dynmod_qt.analysis.herd_runs import steady_herd
from dynmod_qt.analysis.records.count_sheet import CountSheet
from dynmod_qt.analysis.records.units import numbered_units
from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import ADULT, GROUPS, JUVENILE
from dynmod_qt.records.by_herd import sums_by
from dynmod_qt.records.careers import Records
from dynmod_qt.records.cutting import LITTER_MEASURES
from dynmod_qt.records.estimate import Estimate
from dynmod_qt.records.herd_rates import herd_rates, rates_of_herds
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import herd, steady
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.records.counts import KINDS_OF_OFFTAKE
from dynmod_qt.study.sensitivity.uncertainty import uncertainty_changes
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE, exact, significant

_UNKNOWN = np.array(np.nan)
NO_DATA = Estimate(value=_UNKNOWN, standard_error=_UNKNOWN, low=_UNKNOWN, high=_UNKNOWN, events=np.array(0.0))
FINEST = {herd.STEP.path: "day", herd.AGEING.path: "exact"}
_TELLING_GROWTH = 0.005
_SHORT_PERIOD = 0.25
"""Of a group's duration. Over a longer one, too many of a row's animals outgrow their group."""


@dataclass(frozen=True, eq=False)
class OfferedRate:
    path: str
    title: str
    estimate: Estimate
    current: float | str | None
    in_seasonal_table: bool = False
    needs_a_shorter_period: bool = False

    @property
    def value(self) -> float | None:
        """Rounded as it would be typed. None with no data, or where the model cannot take it."""
        value = significant(float(self.estimate.value), 4)
        return value if parameter(self.path).bounds.allow(value) else None

    @property
    def is_advised(self) -> bool:
        """That no animal was seen to die does not make them immortal."""
        is_death = self.path.startswith(herd.DEATH.path)
        return self.value is not None and not (is_death and self.value == 0 and self.current is not None)


@dataclass(frozen=True, eq=False)
class Offer:
    """`writing` gives all that changes in the scenario when some of the rates are taken, by their paths."""

    rates: Sequence[OfferedRate]
    writing: Callable[[Mapping[str, float]], Changes]
    warnings: Sequence[str] = ()
    own_year: tuple[float, float] = (nan, nan)
    """The data's own growth and productivity."""
    is_all_or_none: bool = False

    def changes(self, paths: Collection[str] | None = None) -> Changes:
        """By default, for every rate that has a value."""
        wanted = (rate for rate in self.rates if paths is None or rate.path in paths)
        taken = {rate.path: rate.value for rate in wanted if rate.value is not None}
        return self.writing(taken) if taken else {}

    def uncertainty(self, paths: Collection[str], values: Values) -> Changes:
        errors = {
            rate.path: (rate.value, float(rate.estimate.shown.standard_error))
            for rate in self.rates
            if rate.path in paths and rate.value is not None and rate.path.startswith("herd.")
        }
        return uncertainty_changes(errors, values)


def has_durations(values: Values) -> bool:
    return not any(duration.fault(values.get(duration.path)) for duration in herd.DURATIONS)


def durations_of(values: Values) -> Array:
    if not has_durations(values):
        raise InputError(
            _("The scenario needs the durations of its six groups. Enter them in Steady1 first.")
        )
    return np.array([values[duration.path] for duration in herd.DURATIONS], dtype=float).reshape(2, 3)


def stable_year(values: Values) -> tuple[float, float]:
    """The growth and the productivity of Steady1. NaN where the herd is not whole, or has no such state."""
    if problems(values, ["herd"]):
        return nan, nan
    with np.errstate(all="ignore"):
        stable = steady_herd({**values, steady.SIZE.path: 100}, "steady1")
    return float(stable.female_growth), float(stable.year.productivity)


def finer_counting(values: Values) -> Changes:
    """The least change of step and ageing that brings growth near that of animals that live day by day."""
    finest, _productivity = stable_year(values.with_changes(FINEST))
    for changes in ({}, {herd.STEP.path: "day"}):
        if not abs(stable_year(values.with_changes(changes))[0] - finest) > _TELLING_GROWTH:
            return changes
    return FINEST


def herd_offer(records: Records, values: Values, unit: str | None = None) -> Offer:
    """`unit` is the grouping column that intervals go by."""
    rates = herd_rates(records, durations_of(values), numbered_units(records.careers.groups, unit))
    warnings = []
    if rates.early_parturitions:
        warnings.append(
            _(
                "Parturitions before the adult age: {count}. The herd's adults are credited with them; "
                "if they are many, shorten the durations of young females.",
                count=WHOLE(rates.early_parturitions),
            )
        )
    return offer_of(rates.estimates, values, warnings, rates.own_year)


def count_offer(sheet: CountSheet, values: Values) -> Offer:
    """From the rows that name a sex and age group. Offtake needs the sales of each of its rows."""
    if not sheet.has_groups:
        raise InputError(_("Give the rows of the count sheet their “Sex and age group” first."))
    months, herds = durations_of(values), sheet.herds
    is_short = sheet.months <= _SHORT_PERIOD * months
    member = np.array([[row.get("herd_group") == group for group in GROUPS] for row in sheet.rows]).reshape(
        -1, 2, 3
    )

    def by_herd(column: Array) -> Array:
        """NaN for a group in which one row is empty."""
        return sums_by(
            np.zeros(len(column), np.intp) if herds is None else herds,
            np.where(member, column[:, None, None], 0),
        )

    rows, seen = sheet.counts, sheet.column("parturitions")
    sold = np.where(sheet.is_unknown("purchases", *KINDS_OF_OFFTAKE), nan, sheet.column("offtakes"))
    columns = {"deaths": rows.deaths, "offtakes": sold, "intakes": rows.intakes, "years": rows.years_at_risk}
    columns["births"] = np.where(sheet.is_unknown("births"), nan, rows.births)
    parts = {name: by_herd(column) for name, column in columns.items()}
    parts |= dict.fromkeys(LITTER_MEASURES, parts["years"] * nan)
    # As with animal records, adults are credited with the parturitions of younger females, but not of
    # those that had the time to become adults.
    parts["parturitions"] = np.where(
        np.arange(3) == ADULT, by_herd(seen), by_herd(np.nan_to_num(seen)) * is_short
    )
    rates = rates_of_herds(parts, months, by_herd=herds is not None)
    is_whole = member.any(axis=0).all() and member.any(axis=(1, 2)).all()
    estimates = rates.estimates
    if not rates.totals["years"][:, JUVENILE].all():
        del estimates["female_at_birth"]
    offer = offer_of(estimates, values, [], rates.own_year if is_whole else (nan, nan))
    too_long = {
        group
        for group, short, held in zip(GROUPS, is_short.flat, member.any(axis=0).flat, strict=True)
        if held and not short
    }
    return _without_groups(offer, too_long, sheet.months) if too_long else offer


def _without_groups(offer: Offer, groups: set[str], months: float) -> Offer:
    def checked(rate: OfferedRate) -> OfferedRate:
        group = "FA" if rate.path == herd.PARTURITION.path else parameter(rate.path).group
        return replace(rate, estimate=NO_DATA, needs_a_shorter_period=True) if group in groups else rate

    warning = _(
        "In {months} months, many young animals outgrow their group, so this sheet cannot give their rates: "
        "the period must be at most a quarter of the group's duration. For a year's counts, use the Herd "
        "tab, or “From a survey” for several herds.",
        months=exact(months),
    )
    return replace(offer, rates=list(map(checked, offer.rates)), warnings=[warning, *offer.warnings])


def offer_of(
    estimates: Mapping[str, Estimate], values: Values, warnings: Sequence[str], own_year: tuple[float, float]
) -> Offer:
    """Every rate that the herd declares. One that `estimates` does not name stays as it is."""
    by_row = {f"herd.{name}": estimate for name, estimate in estimates.items()}

    def estimate_of(rate: Parameter) -> Estimate:
        if rate.row_path not in by_row:
            return NO_DATA
        estimate = by_row[rate.row_path]
        return estimate[divmod(GROUPS.index(rate.group), 3)] if rate.group else estimate

    rates = [
        OfferedRate(
            rate.path, words_for(values).reworded(rate.title()), estimate_of(rate), values.get(rate.path)
        )
        for rate in herd.PARAMETERS
        if rate.changes_by_year
    ]
    if any(values.get(coefficient_path(rate.path), 1) != 1 for rate in rates if rate.value is not None):
        warnings = [*warnings, _("The scenario's coefficients will still multiply these rates.")]
    return Offer(rates, _with_culling, warnings, own_year)


def _with_culling(taken: Mapping[str, float]) -> Changes:
    """The offtake seen in the field holds the old females. Without it, the scenario must still cull them."""
    return {**taken, herd.CULLING.path: "in_offtake"} if herd.OFFTAKE.path_of("FA") in taken else taken
