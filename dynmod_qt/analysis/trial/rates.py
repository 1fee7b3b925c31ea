"""Each group's rates per phase, from its records or from a resample of them."""

from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.analysis.records.cells import age_of_first_dams
from dynmod_qt.analysis.trial.design import Design
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Array, Integers, Mask, ratio
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import FEMALE, MALE, Records
from dynmod_qt.records.cutting import Totals
from dynmod_qt.records.periods import Calendar
from dynmod_qt.records.seasonal_rates import SeasonalCells, UnitTallies, phase_rates, unit_tallies
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.number_lists import listed_numbers
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.study.sections import trial
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _


def default_bands(records: Records) -> list[int]:
    youngest = age_of_first_dams(records) or 0
    return [0, 6, 12, youngest] if youngest > 12 else [0, 6, 12]


def trial_layout(records: Records, values: Values) -> SeasonalCells:
    """Seasons are named by their first and last months."""
    phases = trial.PHASES[actual(values, trial.STEP.path)]
    starts = listed_numbers(values, trial.SEASON_STARTS) or [1]
    per_month = phases // 12
    seasons = {
        f"{first}–{(following - 2) % 12 + 1}": [
            phase % phases + 1 for phase in range((first - 1) * per_month, (following - 1) * per_month)
        ]
        for first, following in zip(starts, [*starts[1:], starts[0] + 12], strict=True)
    }
    bands = [int(row["from_months"]) for row in values.get(trial.BANDS.path) or () if row]
    return SeasonalCells(Calendar(phases), bands or default_bands(records), seasons)


def band_name(layout: SeasonalCells, band: int) -> str:
    start, *later = map(int, layout.age_from_months[band:])
    return f"{start}–{later[0]}" if later else f"{start}+"


@dataclass(frozen=True, eq=False)
class GroupTallies:
    """What each career, or each herd's part, adds to its group's table."""

    tallies: list[UnitTallies]
    drawn_as: list[Integers]  # for each group's units, the career or herd that is drawn
    strata: list[Integers]  # the careers or herds that are drawn among themselves

    @staticmethod
    def of(design: Design, layout: SeasonalCells, progress: Progress = no_progress) -> "GroupTallies":
        careers = design.records.careers
        drawn, stratum = np.arange(len(careers)), design.group
        if design.draws_herds and design.herd is not None:
            drawn, stratum = design.herd, design.herd_strata()
        unit = (drawn * design.groups + design.group).astype(str)
        records = replace(design.records, careers=replace(careers, groups={"unit": unit}))
        whole = unit_tallies(records, layout, ["unit"], progress)
        units = [np.flatnonzero(design.group[whole.career] == group) for group in range(design.groups)]
        return GroupTallies(
            [replace(whole, matrix=whole.matrix[rows], career=whole.career[rows]) for rows in units],
            [drawn[whole.career[rows]] for rows in units],
            [np.unique(drawn[stratum == number]) for number in np.unique(stratum)],
        )

    @property
    def drawable(self) -> int:
        return sum(map(len, self.strata))

    def draw(self, random: np.random.Generator, replicates: int) -> Integers:
        """How many times each career or herd is drawn, as (replicate, career or herd)."""
        sizes = np.array([len(stratum) for stratum in self.strata])
        # Drawn a replicate after another, so that a seed gives the same ones however they are batched.
        within = (random.random((replicates, self.drawable)) * np.repeat(sizes, sizes)).astype(np.intp)
        drawn = np.concatenate(self.strata)[np.repeat(np.cumsum(sizes) - sizes, sizes) + within]
        places = drawn + self.drawable * np.arange(replicates)[:, None]
        return np.bincount(places.ravel(), minlength=places.size).reshape(places.shape)

    def totals(self, draws: Integers | None = None) -> Totals:
        """Each measure as (..., group, sex, band, season)."""
        by_group = [
            tallies.totals(None if draws is None else draws[..., drawn])
            for tallies, drawn in zip(self.tallies, self.drawn_as, strict=True)
        ]
        return {name: np.stack([of_group[name] for of_group in by_group], axis=-4) for name in by_group[0]}


@dataclass(frozen=True, eq=False)
class TrialRates:
    """Probabilities per phase. Offtake, intake and the sex ratio are those of all groups."""

    death: Array  # (..., group, sex, band, season)
    fertility: Array  # (..., group, band, season)
    prolificacy: Array  # (..., group)
    offtake: Array  # (sex, band, season)
    intake: Array
    female_at_birth: float
    has_males: bool
    no_death_data: Mask  # where another rate stands in, shaped as the rate
    no_fertility_data: Mask
    no_litter_data: Mask

    @property
    def stand_ins(self) -> Integers:
        """The number of rates of each (..., group) that rest on none of its own data."""
        cells = self.no_death_data.sum(axis=(-3, -2, -1)) + self.no_fertility_data.sum(axis=(-2, -1))
        return np.asarray(cells + self.no_litter_data, dtype=np.intp)


def _first_known(*choices: Array) -> Array:
    known = choices[0]
    for choice in choices[1:]:
        known = np.where(np.isnan(known), choice, known)
    return known


def estimated_rates(totals: Totals, layout: SeasonalCells) -> TrialRates:
    """A cell with no animals takes the rate of all groups together or, failing that, of all seasons too."""
    together = {name: total.sum(axis=0) for name, total in totals.items()}
    all_year = {name: total.sum(axis=-1, keepdims=True) for name, total in together.items()}
    own, pooled, widest = map(phase_rates, (totals, together, all_year))
    if np.isnan(pooled.prolificacy):
        raise InputError(
            _("A trial needs parturitions with their litter sizes. Add them to the animal records.")
        )
    sexes = 2 if together["heads"][MALE].any() else 1
    unknown = np.isnan(widest.death[:sexes, :, 0])
    unknown[FEMALE] |= np.isnan(widest.fertility[FEMALE, :, 0])
    for sex, band in np.argwhere(unknown).tolist():
        message = _(
            "{sex}: the records have none aged {band} months. Choose age bands that all have animals.",
            sex=_(SEX_NAMES["FM"[sex]]),
            band=band_name(layout, band),
        )
        raise InputError(Problem(message, trial.BANDS.path))

    def pattern(name: str) -> Array:
        rates = getattr(own, name)
        mean = ratio(np.nansum(rates, axis=0), np.isfinite(rates).sum(axis=0))
        return _first_known(mean, getattr(widest, name))[:sexes]

    share = float(pooled.female_at_birth)
    return TrialRates(
        death=_first_known(own.death, pooled.death, widest.death)[:, :sexes],
        fertility=_first_known(own.fertility, pooled.fertility, widest.fertility)[:, FEMALE],
        prolificacy=_first_known(own.prolificacy, pooled.prolificacy),
        offtake=pattern("offtake"),
        intake=pattern("intake"),
        female_at_birth=share if 0 < share < 1 else 0.5,
        has_males=sexes == 2,
        no_death_data=np.isnan(own.death[:, :sexes]),
        no_fertility_data=np.isnan(own.fertility[:, FEMALE]),
        no_litter_data=np.isnan(own.prolificacy),
    )


def resampled_rates(totals: Totals, estimate: TrialRates) -> TrialRates:
    """A cell that a replicate leaves empty keeps its estimate. A group left without females has no rates."""
    own = phase_rates(totals)
    death, fertility = own.death[..., : len(estimate.offtake), :, :], own.fertility[..., FEMALE, :, :]
    has_females = totals["heads"][..., FEMALE, :, :].any(axis=(-2, -1))
    return replace(
        estimate,
        death=_first_known(death, estimate.death),
        fertility=_first_known(fertility, estimate.fertility),
        prolificacy=np.where(has_females, _first_known(own.prolificacy, estimate.prolificacy), np.nan),
        no_death_data=np.isnan(death),
        no_fertility_data=np.isnan(fertility),
        no_litter_data=np.isnan(own.prolificacy),
    )
