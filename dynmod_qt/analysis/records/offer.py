"""Field rates offered to a scenario's herd of three age groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from dynmod_qt.analysis.records.count_sheet import CountSheet
from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.records.careers import Records
from dynmod_qt.records.counts import Counts
from dynmod_qt.records.estimate import Estimate, hazard, probability
from dynmod_qt.records.herd_rates import death_and_offtake, herd_rates
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.herd import DURATIONS
from dynmod_qt.study.sensitivity.uncertainty import uncertainty_changes
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, WHOLE


@dataclass(frozen=True, eq=False)
class OfferedRate:
    path: str
    title: str
    estimate: Estimate
    current: float | str | None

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
    return not any(duration.fault(values.get(duration.path)) for duration in DURATIONS)


def herd_offer(records: Records, values: Values) -> Offer:
    rates = herd_rates(records, _durations(values))
    births = {
        key: getattr(rates, key) for key in ("parturition", "prolificacy", "stillbirth", "female_at_birth")
    }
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
    return _offer(
        {**_by_group("death", rates.death), **_by_group("offtake", rates.offtake), **births}, values, warnings
    )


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
    seen, born = sheet.column("parturitions"), total(sheet.column("births"))[:, 0]
    # As with animal records, the parturitions of younger females are credited to adults.
    parturitions = total(seen)[0, 2] + total(np.nan_to_num(seen))[0, :2].sum()
    births = {
        "parturition": hazard(parturitions, years[0, 2]),
        "female_at_birth": probability(born[0], born.sum() if years[:, 0].all() else np.nan),
    }
    return _offer({**_by_group("death", death), **_by_group("offtake", offtake), **births}, values, [])


def _durations(values: Values) -> Array:
    if not has_durations(values):
        raise InputError(
            _("The scenario needs the durations of its six groups. Enter them in Steady1 first.")
        )
    return np.array([values[duration.path] for duration in DURATIONS], dtype=float).reshape(2, 3)


def _by_group(name: str, estimate: Estimate) -> dict[str, Estimate]:
    return {f"{name}.{group}": estimate[divmod(place, 3)] for place, group in enumerate(GROUPS)}


def _offer(estimates: Mapping[str, Estimate], values: Values, warnings: list[str]) -> Offer:
    paths = {f"herd.{key}": estimate for key, estimate in estimates.items()}
    rates = [
        OfferedRate(path, parameter(path).title(), estimate, values.get(path))
        for path, estimate in paths.items()
    ]
    changes = {rate.path: rate.value for rate in rates if rate.value is not None}
    if any(values.get(coefficient_path(path), 1) != 1 for path in changes):
        warnings.append(_("The scenario's coefficients will still multiply these rates."))
    errors = {path: (value, float(paths[path].standard_error)) for path, value in changes.items()}
    return Offer(rates, changes, warnings, uncertainty_changes(errors, values))
