"""Keeps a scenario's rates and numbers in step with the herder's counts (docs/interview.md, What follows)."""

import math
from collections.abc import Collection, Mapping

from dynmod_qt.model.herd import GROUPS, SEXES
from dynmod_qt.records.estimate import FEW_EVENTS
from dynmod_qt.records.interview import Rate
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.examples.herds import ILLUSTRATIVE, is_example_name
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import herd, proj, steady
from dynmod_qt.study.sections.about import NOTES
from dynmod_qt.study.sections.interview import (
    FIRST_PARTURITION,
    TODAY,
    TYPED_OVER,
    interview_of,
    subadult_months,
)
from dynmod_qt.study.species import has_usual_value, species_changes, usual_values
from dynmod_qt.study.species_words import WORDS, words_for
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Changes, Scalar, Values, once_for_the_values, section_of
from dynmod_qt.study.years import USUAL_YEARS, coming_year
from dynmod_qt.text.language import N_, _, in_every_language

ESTIMATED = (
    *herd.DEATH.paths,
    *herd.OFFTAKE.paths,
    herd.PARTURITION.path,
    herd.PROLIFICACY.path,
    herd.STILLBIRTH.path,
)
_HELD = {steady.HELD.path_of(group): group for group in ("FA", "MA")}
FOLLOWING = frozenset(
    (*ESTIMATED, herd.CULLING.path, steady.SIZE.path, *_HELD, proj.START_FROM.path, *proj.STARTING_HERD.paths)
)
_USED_BY_THE_ESTIMATE = (*herd.DURATION.paths, herd.FEMALE_AT_BIRTH.path, herd.SPECIES.path)
# A bad entry in a cell that follows the counts must not keep them from replacing it.
_SOUND_STAND_INS = {**dict.fromkeys(ESTIMATED, 0), herd.PROLIFICACY.path: 1, herd.CULLING.path: None}
FROM_A_HERDER = N_(
    "From a herder's counts. What they cannot tell, such as weights and prices, is illustrative until it is "
    "typed."
)


def estimates(values: Values) -> dict[str, Rate]:
    """By path, whether or not they are in range. The interview must be valid."""
    rates = interview_of(values).rates
    by_group = {
        row.path_of(group): rates.by_group[row.key][group]
        for row in (herd.DEATH, herd.OFFTAKE)
        for group in GROUPS
    }
    return by_group | {
        row.path: rates.single[row.key] for row in (herd.PARTURITION, herd.PROLIFICACY, herd.STILLBIRTH)
    }


def is_usable(path: str, value: float) -> bool:
    return math.isfinite(value) and bool(parameter(path).bounds.allow(value))


@once_for_the_values
def counted_values(values: Values) -> Mapping[str, Scalar]:
    """What the counts give for the paths that follow them. Empty if there are none, or they have a fault."""
    if "interview" not in values.sections:
        return {}
    if problems(values.with_changes(_SOUND_STAND_INS), ["interview"]):
        return {}
    today = {group: values.get(TODAY.path_of(group), 0) for group in GROUPS}
    numbers = {path: rate.value for path, rate in estimates(values).items()}
    numbers |= {
        steady.SIZE.path: sum(today.values()),
        **{path: today[group] for path, group in _HELD.items()},
    }
    numbers |= {proj.STARTING_HERD.path_of(group): heads for group, heads in today.items()}
    usable = {path: number for path, number in numbers.items() if is_usable(path, number)}
    return {**usable, herd.CULLING.path: "in_offtake", proj.START_FROM.path: "typed"}


def is_same(value: object, counted: Scalar) -> bool:
    if isinstance(value, int | float) and not isinstance(counted, str):
        return math.isclose(value, counted, rel_tol=1e-9)
    return value == counted


def typed_over(values: Values, counted: Mapping[str, Scalar]) -> set[str]:
    """Those on the list, and those changed outside the window since the counts were first used."""
    listed = set(str(values.get(TYPED_OVER.path, "")).split()) & FOLLOWING
    were_used = values.get(herd.CULLING.path) == "in_offtake" or herd.CULLING.path in listed
    return listed | {
        path for path, value in counted.items() if were_used and not is_same(values.get(path), value)
    }


def with_consequences(
    values: Values, changes: Changes, cleared: Collection[str], is_variant: bool
) -> Changes:
    """An edit, and what follows from it.

    A cleared cell goes back to the counts, or else to its usual value.
    """
    if herd.SPECIES.path in changes:
        changes = {**_for_another_species(values, changes[herd.SPECIES.path]), **changes}
    counts_change = any(section_of(path) == "interview" for path in changes)
    # A variant's other changes are what is being tried: they must not be estimated away.
    if not counts_change and (is_variant or "interview" not in values.sections):
        return changes
    if counts_change and "interview" not in values.sections:
        changes = {**_first_count(values), **changes}
    touched = FOLLOWING & changes.keys()
    if not (counts_change or touched or changes.keys() & _USED_BY_THE_ESTIMATE):
        return changes
    changes = {**changes, **_ages(values.with_changes(changes), changes)}
    after = values.with_changes(changes)
    if "interview" not in after.sections:
        return changes
    typed = set() if herd.SPECIES.path in changes else touched
    kept = (typed_over(values, counted_values(values)) | typed) - set(cleared)
    usual = {path: usual_values(after).get(path, changes[path]) for path in touched & set(cleared)}
    following = {path: value for path, value in counted_values(after).items() if path not in kept}
    return {**changes, **usual, **following, TYPED_OVER.path: " ".join(sorted(kept)) or None}


def _for_another_species(values: Values, species: object) -> Changes:
    changes = dict(species_changes(values, species))
    if "interview" in values.sections and changes:
        changes.pop(herd.STEP.path, None)
        changes.pop(proj.YEARS.path, None)
    return changes


def _first_count(values: Values) -> Changes:
    """A herd that was an example until now is counted by day, like the estimate, and by the calendar."""
    if not (herd.SPECIES.path in values and values.get(NOTES.path) in in_every_language(ILLUSTRATIVE)):
        return {}
    changes: dict[str, Scalar] = {NOTES.path: _(FROM_A_HERDER)}
    if values.get(herd.STEP.path) == usual_values(values).get(herd.STEP.path):
        changes[herd.STEP.path] = "day"
    if has_usual_value(values, proj.YEARS.path):
        changes[proj.YEARS.path] = USUAL_YEARS
    if "proj" in values.sections and proj.FIRST_YEAR.path not in values:
        changes[proj.FIRST_YEAR.path] = coming_year()
    return changes


def _ages(after: Values, changes: Changes) -> Changes:
    """The age at first parturition sets the sub-adults' duration, and a typed duration moves that age."""
    if FIRST_PARTURITION.path not in after:
        return {}
    young = [after.get(herd.DURATION.path_of(group)) for group in ("FJ", "FS")]
    is_typed = herd.DURATION.path_of("FS") in changes and herd.SPECIES.path not in changes
    if is_typed and FIRST_PARTURITION.path not in changes:
        return (
            {FIRST_PARTURITION.path: sum(young)}
            if all(isinstance(months, int | float) for months in young)
            else {}
        )
    if not changes.keys() & {
        FIRST_PARTURITION.path,
        herd.SPECIES.path,
        *map(herd.DURATION.path_of, ("FJ", "MJ")),
    }:
        return {}
    durations = {herd.DURATION.path_of(f"{sex}S"): subadult_months(after, sex) for sex in SEXES}
    return {path: months for path, months in durations.items() if months is not None}


def fitting_name(scenario: Scenario) -> str:
    """A name that the program gave follows the species, and stops saying that the herd is an example."""
    given = [text for words in WORDS.values() for text in in_every_language(words.my_herd)]
    if scenario.name not in given and not is_example_name(scenario.name):
        return scenario.name
    return _(words_for(scenario.values).my_herd)


def rests_on_few_events(rate: Rate) -> bool:
    return rate.events < FEW_EVENTS
