"""A goat keeper's counts, and the rates that follow from them."""

from dataclasses import replace

from dynmod_qt.study.editing import edited
from dynmod_qt.study.examples import herds
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.proj import FIRST_YEAR
from dynmod_qt.text.language import N_, _

_TITLE = N_("A herder's goats (illustrative)")
_COUNTS = {
    "first_parturition_months": 14,
    **{"today.FA": 24, "today.FS": 7, "today.FJ": 6, "today.MJ": 5, "today.MS": 3, "today.MA": 2},
    **{"parturitions": 26, "born_alive": 32, "stillborn": 2, "deaths.FJ+MJ": 9, "deaths.FS+FA+MS+MA": 4},
    **{"offtake.FS+FA": 8, "offtake.MS+MA": 10, "purchases.FA": 1},
}


def _build() -> Study:
    counts = {f"interview.{key}": count for key, count in _COUNTS.items()}
    (goats,) = edited(Study((herds.starting_herd("goats"),)), 0, {**counts, FIRST_YEAR.path: None}).scenarios
    return Study(
        (replace(goats, name=_(_TITLE)).with_changes({"notes": _("Illustrative counts, not a survey.")}),)
    )


EXAMPLES = (Example("herder", _TITLE, _build),)
