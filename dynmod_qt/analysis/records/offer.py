"""Field rates offered to a scenario's herd of three age groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from dynmod_qt.analysis.records.count_sheet import CountSheet
from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import ADULT, FEMALE, GROUPS, JUVENILE
from dynmod_qt.records.careers import Records
from dynmod_qt.records.counts import Counts
from dynmod_qt.records.estimate import Estimate, hazard, probability
from dynmod_qt.records.herd_rates import death_and_offtake, herd_rates
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import herd
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sensitivity.uncertainty import uncertainty_changes
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, WHOLE

_UNKNOWN = np.array(np.nan)
NO_DATA = Estimate(value=_UNKNOWN, standard_error=_UNKNOWN, low=_UNKNOWN, high=_UNKNOWN, events=np.array(0.0))


@dataclass(frozen=True, eq=False)
class OfferedRate:
    path: str
    title: str
    estimate: Estimate
    current: float | str | None
    in_seasonal_table: bool = False

    @property
    def value(self) -> float | None:
        """Rounded as it would be typed. None with no data, or where the model cannot take it."""
        value = float(f"{float(self.estimate.value):.4g}")
        return value if parameter(self.path).bounds.allow(value) else None


@dataclass(frozen=True, eq=False)
class Offer:
    """`changes` holds only the rates that have a value."""

    rates: Sequence[OfferedRate]
    changes: Changes
    warnings: Sequence[str] = ()
    uncertainty: Changes = field(default_factory=dict)


def has_durations(values: Values) -> bool:
    return not any(duration.fault(values.get(duration.path)) for duration in herd.DURATIONS)


def herd_offer(records: Records, values: Values) -> Offer:
    rates = herd_rates(records, _durations(values))
    warnings = []
    if rates.early_parturitions:
        warnings.append(
            _(
                "Parturitions before the adult age: {count}. The herd's adults are credited with them; "
                "if they are many, shorten the durations of young females.",
                count=WHOLE(rates.early_parturitions),
            )
        )
    if rates.years_past_last_age >= 0.05:
        warnings.append(
            _(
                "Animal-years past the herd's last age: {years}, out of {total}. They are left out; "
                "if they are many, lengthen the durations of adults.",
                years=AMOUNT(rates.years_past_last_age),
                total=AMOUNT(rates.years_past_last_age + float(rates.counts.years.sum())),
            )
        )
    return _offer(rates.estimates, values, warnings)


def count_offer(sheet: CountSheet, values: Values) -> Offer:
    """From the rows that name a sex and age group. Offtake needs the sales of each of its rows."""
    if not sheet.has("herd_group"):
        raise InputError(_("Give the rows of the count sheet their “Sex and age group” first."))
    member = np.array([[row.get("herd_group") == group for row in sheet.rows] for group in GROUPS])

    def total(column: Array) -> Array:
        """By sex and age group; NaN where one of its rows is empty."""
        return np.where(member, column, 0).sum(axis=1).reshape(2, 3)

    rows = sheet.counts
    years = total(rows.years_at_risk)
    counts = Counts.of(
        np.nan, total(rows.deaths), total(sheet.column("offtakes")), years, intakes=total(rows.intakes)
    )
    death, offtake = death_and_offtake(counts, _durations(values))
    seen, born = sheet.column("parturitions"), total(sheet.column("births"))[:, JUVENILE]
    # As with animal records, the parturitions of younger females are credited to adults.
    parturitions = total(seen)[FEMALE, ADULT] + total(np.nan_to_num(seen))[FEMALE, :ADULT].sum()
    of_both_sexes = born.sum() if years[:, JUVENILE].all() else np.nan
    estimates = {
        "death": death,
        "offtake": offtake,
        "parturition": hazard(parturitions, years[FEMALE, ADULT]),
        "female_at_birth": probability(born[FEMALE], of_both_sexes),
    }
    return _offer(estimates, values, [])


def _durations(values: Values) -> Array:
    if not has_durations(values):
        raise InputError(
            _("The scenario needs the durations of its six groups. Enter them in Steady1 first.")
        )
    return np.array([values[duration.path] for duration in herd.DURATIONS], dtype=float).reshape(2, 3)


def _offer(estimates: Mapping[str, Estimate], values: Values, warnings: list[str]) -> Offer:
    """Every rate that the herd declares. One that `estimates` does not name stays as it is."""
    by_row = {f"herd.{name}": estimate for name, estimate in estimates.items()}

    def estimate_of(rate: Parameter) -> Estimate:
        if rate.row_path not in by_row:
            return NO_DATA
        estimate = by_row[rate.row_path]
        return estimate[divmod(GROUPS.index(rate.group), 3)] if rate.group else estimate

    rates = [
        OfferedRate(rate.path, rate.title(), estimate_of(rate), values.get(rate.path))
        for rate in herd.PARAMETERS
        if rate.changes_by_year
    ]
    changes = {rate.path: rate.value for rate in rates if rate.value is not None}
    if any(values.get(coefficient_path(path), 1) != 1 for path in changes):
        warnings.append(_("The scenario's coefficients will still multiply these rates."))
    errors = {
        rate.path: (changes[rate.path], float(rate.estimate.standard_error))
        for rate in rates
        if rate.path in changes
    }
    return Offer(rates, changes, warnings, uncertainty_changes(errors, values))
