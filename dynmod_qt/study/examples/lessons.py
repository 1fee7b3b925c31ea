"""The study that each lesson starts from."""

from collections.abc import Callable
from dataclasses import replace

from dynmod_qt.study.examples import annual, herds
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import records
from dynmod_qt.study.values import Rows, Values
from dynmod_qt.study.variants import variant
from dynmod_qt.text.language import N_, _


def _herd(key: str, *without: str) -> Scenario:
    scenario = herds.starting_herd(key)
    return scenario.with_changes(
        {path: None for section in without for path in scenario.values.under(section)}
    )


def _sales() -> Study:
    rows: Rows = tuple({"group1": village, "n": 200, "deaths": 48, "offtakes": 0} for village in "AB")
    return Study(
        (_herd("sheep"),),
        Values({records.name_path("counts", "group1"): _("Village"), records.COUNTS.path: rows}),
    )


def _deworming() -> Study:
    flock = _herd("sheep", "steady1", "proj")
    untreated = replace(flock, name=_("Untreated flock"))
    return Study((untreated, variant(untreated, _("Dewormed flock"), {})))


_LESSONS: dict[str, tuple[str, Callable[[], Study]]] = {
    "productivity": (N_("Reading a herd's productivity"), lambda: Study((_herd("cattle"),))),
    "mali": (N_("What limits the Mali herd"), lambda: Study((_herd("mali"),))),
    "drought": (N_("Drought and restocking"), lambda: Study((_herd("cattle"),))),
    "sales": (N_("Why sales hide deaths"), _sales),
    "ages": (
        N_("First calving against culling age"),
        lambda: Study(annual.EXAMPLES[0].build().scenarios[:1]),
    ),
    "deworming": (N_("Whether deworming pays"), _deworming),
}

EXAMPLES = tuple(
    Example(f"lesson-{key}", title, build, is_lesson=True) for key, (title, build) in _LESSONS.items()
)
