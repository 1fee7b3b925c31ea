"""Each species' usual values: those of its illustrative herd."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from dynmod_qt.study.examples.herds import starting_herd
from dynmod_qt.study.sections.about import CURRENCY, NOTES
from dynmod_qt.study.sections.herd import DEATH, SPECIES
from dynmod_qt.study.species_words import WORDS
from dynmod_qt.study.values import Changes, Values, once_for_the_values


@cache
def _usual_values(species: str) -> Values:
    return starting_herd(species).values.with_changes({NOTES.path: None, CURRENCY.path: None})


def usual_values(values: Mapping[str, Any]) -> Values:
    """Empty where the species is not known."""
    species = values.get(SPECIES.path)
    return _usual_values(species) if species in WORDS else Values()


def has_usual_value(values: Values, path: str) -> bool:
    return path in values and values[path] == usual_values(values).get(path)


@once_for_the_values
def has_usual_deaths(values: Values) -> bool:
    return all(has_usual_value(values, path) for path in DEATH.paths)


def species_changes(values: Values, species: object) -> Changes:
    """Values that are usual for one species give way to those of the other. Typed ones stay."""
    new = usual_values({SPECIES.path: species})
    if not new:
        return {}
    old = usual_values(values)
    untouched = {path: new.get(path) for path in old if has_usual_value(values, path)}
    # A scenario with no species holds nothing but the user's values, so only a missing herd is filled in.
    may_be_added = (path for path in new if path not in values and path not in old)
    added = {path: new[path] for path in may_be_added if old or "herd" not in values.sections}
    return untouched | added
