"""A study's survey as counts by herd, and the rates that it offers to a scenario."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.analysis.records.grouping import Factor, Groups, group_rows, mistaken_counts, spelled_alike
from dynmod_qt.analysis.records.left_out import bias_of, commonest_cause, require_no_bias
from dynmod_qt.analysis.records.offer import Offer, durations_of, offer_of
from dynmod_qt.analysis.records.sound_rows import SoundRows
from dynmod_qt.analysis.records.units import likely_unit, unit_column
from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import Labels, number_groups
from dynmod_qt.records.estimate import Estimate
from dynmod_qt.records.screening import Rejection
from dynmod_qt.records.survey import OwnYear, Pooled
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.sections.herd import FEMALE_AT_BIRTH, SPECIES
from dynmod_qt.study.sections.records import INTERVIEWS, SURVEY_FIELDS, SURVEY_LEFT_OUT, SURVEY_UNIT
from dynmod_qt.study.sections.records.survey import ANY_AGE, SURVEY_SPECIES, SURVEY_UNUSED
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Rows, Values
from dynmod_qt.text.language import N_, _

_SALES_OF_BOTH_SEXES = ("offtake.FS+FA+MS+MA", f"offtake.{ANY_AGE}")


def survey_factors(shared: Values) -> list[Factor]:
    return list(map(Factor, group_slots(shared, "survey")))


@dataclass(frozen=True, eq=False)
class Survey:
    """The interviews that can be used. `rows` are their numbers in the imported file."""

    counts: Mapping[str, Array]
    groupings: Mapping[str, Labels]
    rows: Integers
    unit: str | None
    """The grouping column whose rows are left out together for intervals. With none, each row is a herd."""
    rejections: Sequence[Rejection]
    unused: str
    species: str

    def doubts(self, values: Values) -> Iterator[str]:
        """What may make the rates wrong for this scenario."""
        yield from mistaken_counts(self.groupings, self.unused)
        if self.species and values.get(SPECIES.path, self.species) != self.species:
            yield _(
                "The survey is of {surveyed}, and the scenario of {own}. Change its species, or the age "
                "groups will be wrong.",
                surveyed=SPECIES.show(self.species),
                own=SPECIES.show(values[SPECIES.path]),
            )
        if any(self.counts[path].any() for path in _SALES_OF_BOTH_SEXES):
            yield _(
                "Sales of older animals that are not split by sex were shared at one rate between females "
                "and males. Herders sell more males, so these rates keep too many of them: ask for the two "
                "sexes apart."
            )

    @property
    def bias(self) -> str:
        return bias_of(self.rejections, len(self.rows))

    def where(self, kept: Mask) -> "Survey":
        return replace(
            self,
            counts={key: counts[kept] for key, counts in self.counts.items()},
            groupings={name: labels[kept] for name, labels in self.groupings.items()},
            rows=self.rows[kept],
        )

    def groups(self, factors: Sequence[Factor]) -> Groups:
        return group_rows({factor: self.groupings[factor.name] for factor in factors}, len(self.rows))

    def pooled(self, groups: Groups) -> Pooled:
        herd = np.arange(len(self.rows))
        if self.unit and Factor(self.unit) not in groups.factors:
            herd, _first = number_groups([self.groupings[self.unit]], len(herd))
        return Pooled(self.counts, groups.of_row, herd)


def screened_survey(shared: Values) -> Survey:
    require_valid(shared, "survey")
    slots = group_slots(shared, "survey")
    name = slots.get(likely_unit(slots) or "", "")
    sound = SoundRows("survey", shared.get(INTERVIEWS.path) or (), SURVEY_FIELDS, name)
    if not (sound.rows or sound.rejections):
        raise InputError(_("The survey is empty. Import a table of interviews, or type them."))
    counts = _counts(tuple(sound.rows))
    is_impossible = OwnYear.of(counts).start_size < 0
    sound.leave_out(
        is_impossible.tolist(),
        N_(
            "The counts don't add up: the herd would have had a negative size a year ago. Look for "
            "deaths or sales that were forgotten."
        ),
    )
    if not sound.rows:
        raise InputError(f"{_('No interview can be used.')} {commonest_cause(sound.rejections)}")
    groupings = {name: spelled_alike(sound.labels(slot).tolist()) for name, slot in slots.items()}
    unit = unit_column(shared, SURVEY_UNIT, slots) if SURVEY_UNIT.path in shared else None
    rejections = sorted(sound.rejections, key=lambda rejection: rejection.index)
    counts = {key: column[~is_impossible] for key, column in counts.items()}
    return Survey(
        counts,
        groupings,
        np.array(sound.numbers),
        unit,
        rejections,
        shared.get(SURVEY_UNUSED.path, ""),
        shared.get(SURVEY_SPECIES.path, ""),
    )


def unbiased_survey(shared: Values) -> Survey:
    survey = screened_survey(shared)
    require_no_bias(survey.bias, shared, SURVEY_LEFT_OUT)
    return survey


def _counts(rows: Rows) -> dict[str, Array]:
    return {field.path: np.array([row.get(field.path, 0) for row in rows], float) for field in SURVEY_FIELDS}


def survey_rates(pooled: Pooled, values: Values, progress: Progress = no_progress) -> dict[str, Estimate]:
    """For the scenario's age groups. Half of the young are female, unless it says otherwise."""
    female = values.get(FEMALE_AT_BIRTH.path)
    return pooled.rates(durations_of(values), 0.5 if FEMALE_AT_BIRTH.fault(female) else female, progress)


def survey_offer(survey: Survey, values: Values) -> Offer:
    pooled = survey.pooled(survey.groups(()))
    own = OwnYear.of(pooled.totals)
    rates = {name: estimate[0] for name, estimate in survey_rates(pooled, values).items()}
    return offer_of(
        rates, values, list(survey.doubts(values)), (float(own.growth[0]), float(own.productivity[0]))
    )
