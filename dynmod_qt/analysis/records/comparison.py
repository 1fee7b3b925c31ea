"""Differences between groups, and regressions on their factors."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dynmod_qt.analysis.records.animals import record_unit, unbiased_records
from dynmod_qt.analysis.records.cells import (
    Cutting,
    breeding_age,
    breeding_females,
    cell_labels,
    cut,
    cutting_for,
    grouped,
    record_factors,
)
from dynmod_qt.analysis.records.count_sheet import CountSheet, count_factors, count_sheet
from dynmod_qt.analysis.records.grouping import (
    Factor,
    chosen_factors,
    group_rows,
    listed_names,
    ordered_levels,
)
from dynmod_qt.analysis.records.units import herd_column, numbered_units
from dynmod_qt.errors import DynmodError, InputError, NoSolutionError, Problem
from dynmod_qt.model.arrays import Array, Integers, ratio
from dynmod_qt.progress import Progress, no_progress, part_of
from dynmod_qt.records.by_herd import (
    LOG,
    PROBABILITY,
    HazardRatio,
    hazard_ratio,
    sums_by,
    with_herd_interval,
    without_each,
)
from dynmod_qt.records.careers import Labels, number_groups
from dynmod_qt.records.counts import Cause, Counts
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.estimate import Difference, Estimate, difference, hazard, probability
from dynmod_qt.records.regression import (
    Candidate,
    Family,
    Observations,
    Regression,
    all_terms,
    observations,
    rank_by_aic,
    regression,
)
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import records as declared
from dynmod_qt.study.sections.records.counts import KINDS_OF_OFFTAKE
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _

_MOST_ROWS, _MOST_RATIOS = 200_000, 100
_FAMILIES: tuple[Family, ...] = ("poisson", "logit", "cloglog")
_COUNT_COLUMNS = {"death": "deaths", "offtake": "offtakes", "parturition": "parturitions"}
LevelText = Callable[[Factor, str], str]


class Exposure(NamedTuple):
    """For each row: its events, and the years at risk or the animals that they are out of."""

    events: Array
    base: Array


@dataclass(frozen=True, eq=False)
class Sample:
    """Rows of events over years at risk and, where there are probabilities, out of corrected numbers."""

    labels: Mapping[Factor, Labels]
    over_years: Exposure
    out_of_animals: Exposure | None = None
    cutting: Cutting | None = None
    herds: Integers | None = None


@dataclass(frozen=True, eq=False)
class Contrast:
    """One factor's levels, each set against the first. `rates` and `differences` are by way of measuring."""

    factor: Factor
    levels: Sequence[str]
    rates: Mapping[str, Estimate]
    differences: Mapping[str, Difference]
    ratios: Sequence[HazardRatio | None] = ()
    """By herd, each later level's hazard over the first's, the other factors being equal."""


@dataclass(frozen=True, eq=False)
class Fit:
    """`factors_alone` is the same regression without its interactions."""

    regression: Regression
    factors_alone: Regression
    references: Mapping[str, str]
    ranking: Sequence[Candidate]


@dataclass(frozen=True, eq=False)
class Comparison:
    event: str
    sample: Sample
    contrasts: Sequence[Contrast]
    fits: Mapping[Family, Fit]
    notes: Sequence[str]
    unit: str | None


def source_of(shared: Values) -> str:
    """`counts` or `records`."""
    usual = "records" if any(shared.get(declared.CAREERS.path) or ()) else "counts"
    chosen = shared.get(declared.SOURCE.path)
    return str(chosen) if chosen in declared.SOURCE.choices else usual


def comparable_factors(shared: Values) -> list[Factor]:
    return record_factors(shared) if source_of(shared) == "records" else count_factors(shared)


def usual_factors(shared: Values) -> list[Factor]:
    """The first that does not name herds."""
    offered = comparable_factors(shared)
    named = listed_names(shared.get(unit_setting(shared).path, ""))
    others = [factor for factor in offered if not herd_column([factor.name]) and factor.name not in named]
    return others[:1] or offered[:1]


def unit_setting(shared: Values) -> Parameter:
    return declared.HERDS if source_of(shared) == "records" else declared.COUNTS_UNIT


def compare_groups(shared: Values, level_text: LevelText, progress: Progress = no_progress) -> Comparison:
    require_valid(shared, "groups")
    event = str(actual(shared, declared.EVENT.path))
    factors = chosen_factors(shared, declared.FACTORS, comparable_factors(shared), usual_factors(shared))
    if source_of(shared) == "records":
        unit, columns = record_unit(shared), list(map(Factor, group_slots(shared)))
        usual = [factor for factor in columns if herd_column([factor.name])][:1]
        rows_by = chosen_factors(shared, declared.HERDS, columns, usual)
        sample = _record_sample(shared, factors, event, rows_by, part_of(progress, 0, 4))
        by_herd = (
            sample
            if rows_by or not unit
            else _record_sample(shared, factors, event, [Factor(unit)], no_progress)
        )
    else:
        sheet = count_sheet(shared)
        unit = sheet.unit
        sample = by_herd = _count_sample(sheet, factors, event)
    if unit and Factor(unit) in factors:
        by_herd, unit = replace(by_herd, herds=None), None
    contrasts = [contrast for factor in factors if len((contrast := _contrast(by_herd, factor)).levels) > 1]
    terms = all_terms(
        [contrast.factor.name for contrast in contrasts],
        shared.get(declared.INTERACTIONS.path) == "interactions",
    )
    labels = {contrast.factor: sample.labels[contrast.factor] for contrast in contrasts}
    fits: dict[Family, Fit] = {}
    notes: list[str] = []
    for index, family in enumerate(_FAMILIES, 1):
        rows = sample.over_years if family == "poisson" else sample.out_of_animals
        if rows is None or not contrasts or not rows.base.sum():
            continue
        try:
            data = _observations(family, rows, labels, level_text)
        except NoSolutionError as error:
            no_events = _(
                "Only the Poisson regression is given: the others need events among animals followed for a "
                "whole period."
            )
            notes.append(no_events if fits else str(error))
            continue
        try:
            fitted = regression(data, terms)
            alone = fitted if len(terms) == len(contrasts) else regression(data)
            references = {name: levels[0] for name, levels in data.levels.items()}
            # The regression stands even where there are too many terms to rank.
            fits[family] = Fit(fitted, alone, references, ())
            notes += fitted.notes
            fits[family] = replace(
                fits[family], ranking=rank_by_aic(data, terms, part_of(progress, index, 4))
            )
        except DynmodError as error:
            notes.append(str(error))
    return Comparison(event, sample, contrasts, fits, list(dict.fromkeys(notes)), unit)


def _exits(event: str, counts: Counts, covered: Counts | None, labels: Mapping[Factor, Labels]) -> Sample:
    cause: Cause = "death" if event == "death" else "offtake"
    out_of = None if covered is None else Exposure(covered.events(cause), covered.corrected_size(cause))
    return Sample(labels, Exposure(counts.events(cause), counts.years_at_risk), out_of)


def _count_sample(sheet: CountSheet, factors: Sequence[Factor], event: str) -> Sample:
    if not sheet.has(_COUNT_COLUMNS[event]):
        message = _(
            "The count sheet has no numbers for this rate. Fill in their column, or choose another rate."
        )
        raise InputError(Problem(message, declared.EVENT.path))
    if event == "parturition":
        sheet = sheet.where(np.isfinite(sheet.column("parturitions")))
        seen = Exposure(sheet.column("parturitions"), sheet.counts.years_at_risk)
        return Sample(sheet.labels(factors), seen, herds=sheet.herds)
    if event == "offtake":
        sheet = sheet.where(~sheet.is_unknown(*KINDS_OF_OFFTAKE))
    return replace(_exits(event, sheet.counts, sheet.counts, sheet.labels(factors)), herds=sheet.herds)


def _record_sample(
    shared: Values, factors: Sequence[Factor], event: str, herds: Sequence[Factor], progress: Progress
) -> Sample:
    records, cutting = unbiased_records(shared), cutting_for(shared, factors)
    if event == "parturition":
        if (from_months := breeding_age(shared, records)) is None:
            raise InputError(
                Problem(_("There are no parturitions. Import their table first."), declared.EVENT.path)
            )
        records = breeding_females(records, from_months)
    by = list(dict.fromkeys([*factors, *herds]))
    cells = grouped(cut(records, cutting, by, progress), cutting, by, _MOST_ROWS).cells
    labels = cell_labels(cells, cutting, factors)
    if event == "parturition":
        sample = Sample(labels, Exposure(cells.litters.parturitions, cells.litters.female_years))
    else:
        sample = _exits(
            event, cells.counts, None if cutting.shape is Shape.SQUARE else cells.complete_counts, labels
        )
    return replace(
        sample, cutting=cutting, herds=numbered_units(cells.groups, herds[0].name if herds else None)
    )


def _contrast(sample: Sample, factor: Factor) -> Contrast:
    groups = group_rows({factor: sample.labels[factor]}, len(sample.over_years.events))

    def totals(columns: Exposure) -> list[Array]:
        return [np.bincount(groups.of_row, column).astype(float) for column in columns]

    rates = {"corrected": probability(*totals(sample.out_of_animals))} if sample.out_of_animals else {}
    rates["hazard"] = hazard(*totals(sample.over_years))
    first = np.zeros(max(len(groups) - 1, 0), dtype=np.intp)
    differences = {way: difference(estimates[first], estimates[1:]) for way, estimates in rates.items()}
    contrast = Contrast(factor, [level for (level,) in groups.levels], rates, differences)
    return contrast if sample.herds is None else _by_herd(contrast, sample, groups.of_row, sample.herds)


def _by_herd(contrast: Contrast, sample: Sample, level: Integers, herds: Integers) -> Contrast:
    part, first = number_groups([level, herds], len(level))
    rates = dict(contrast.rates)
    for way, rows, scale in (
        ("corrected", sample.out_of_animals, PROBABILITY),
        ("hazard", sample.over_years, LOG),
    ):
        if rows:
            parts = {name: sums_by(part, column) for name, column in rows._asdict().items()}
            rest = without_each(parts, level[first])
            without = ratio(rest["events"], rest["base"])
            rates[way] = with_herd_interval(rates[way], without, level[first], scale, parts["base"] > 0)
    others = [labels for factor, labels in sample.labels.items() if factor != contrast.factor]
    stratum, _first = number_groups(others, len(level))

    def against_the_first(second: int) -> HazardRatio | None:
        kept = (level == 0) | (level == second)
        events, years = (column[kept] for column in sample.over_years)
        return hazard_ratio(events, years, level[kept] == second, herds[kept], stratum[kept])

    later = range(1, len(contrast.levels)) if len(contrast.levels) <= _MOST_RATIOS else ()
    return replace(contrast, rates=rates, ratios=list(map(against_the_first, later)))


def _observations(
    family: Family, rows: Exposure, labels: Mapping[Factor, Labels], level_text: LevelText
) -> Observations:
    """Each factor's reference is the first of its ordered levels that has events."""
    data = observations(family, *rows, {factor.name: column for factor, column in labels.items()})
    levels = {}
    titles: dict[str | tuple[str, str], str] = {factor.name: factor.title for factor in labels}
    for factor, column in labels.items():
        fitted = data.factors[factor.name]
        usable, with_events = set(fitted.tolist()), set(fitted[data.events > 0].tolist())
        order = [level for level in ordered_levels(factor, column) if level in usable]
        reference = next(level for level in order if level in with_events)
        levels[factor.name] = [reference, *(level for level in order if level != reference)]
        titles |= {(factor.name, level): level_text(factor, level) for level in order}
    return replace(data, levels=levels, titles=titles)
