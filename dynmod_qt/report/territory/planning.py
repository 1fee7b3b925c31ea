"""Adds a herd to a territory, or one change to all its herds."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from dynmod_qt.report.compare.preparing import ready_for_changes, require_sound_variant
from dynmod_qt.study.changes import Change, with_change
from dynmod_qt.study.editing import edited_at_the_root
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import nutrition, proj
from dynmod_qt.study.sections.territories import HEADS, SCENARIO, entries, name_of
from dynmod_qt.study.territories import herd_rows, listed_scenarios, with_territory
from dynmod_qt.study.values import Changes, Row
from dynmod_qt.study.variants import variant
from dynmod_qt.study.years import USUAL_YEARS, coming_year
from dynmod_qt.text.language import _

_LONGEST_SUFFIX = 16  # a longer name would be repeated in every row and legend


def _usual_horizon() -> Changes:
    return {proj.YEARS.path: USUAL_YEARS, proj.FIRST_YEAR.path: coming_year()}


def horizon_of(study: Study, number: int) -> Changes:
    """That of the territory's first herd."""
    first = next(iter(listed_scenarios(study, number)), None)
    if first is None:
        return _usual_horizon()
    return {
        entry.path: first.values.get(entry.path, entry.default) for entry in (proj.YEARS, proj.FIRST_YEAR)
    }


def with_herd(study: Study, number: int, scenario: Scenario, heads: float | None) -> Study:
    """A scenario that is new to the study, or has no projection, takes the territory's years."""
    horizon = horizon_of(study, number)
    if scenario not in study.scenarios:
        scenario = replace(scenario, name=study.unused_name(scenario.name))
        has_projection = "proj" in scenario.values.sections
        study = study.with_added(scenario.with_changes(horizon) if has_projection else scenario)
    if "proj" not in scenario.values.sections:
        study = ready_for_changes(study, scenario.name, horizon)
    row: Row = {SCENARIO.path: scenario.name, **({} if heads is None else {HEADS.path: heads})}
    rows = (*herd_rows(study.shared, number), row)
    return replace(study, shared=study.shared.with_changes({entries(number).herds.path: rows}))


def with_herds_as_territory(study: Study, name: str, herds: Iterable[Scenario]) -> Study:
    """Each is projected from its steady herd, which so stays in step with its rates and its size."""
    horizon, rows = _usual_horizon(), []
    for herd in herds:
        start = "steady2_offtake" if "steady2" in herd.values.sections else "steady1"
        study = study.with_added_under_a_free_name(
            herd.with_changes({**horizon, proj.START_FROM.path: start})
        )
        rows.append({SCENARIO.path: study.scenarios[-1].name})
    return with_territory(study, name, rows)


def without_methane(study: Study, number: int) -> list[Scenario]:
    """The herds for which it could be estimated, and is not."""
    listed = listed_scenarios(study, number)
    return [
        herd for herd in listed if not (nutrition.is_asked(herd.values) or nutrition.obstacle(herd.values))
    ]


def with_methane(study: Study, number: int) -> Study:
    return edited_at_the_root(study, without_methane(study, number), nutrition.SWITCHED_ON)


def with_changed_territory(
    study: Study, number: int, title: str, horizon: Changes, change_for: Callable[[Scenario], Change]
) -> Study:
    """A new territory with the same feed, whose herds are variants of this one's."""
    variants, suffix = {}, title if len(title) <= _LONGEST_SUFFIX else _("plan")
    for name in [scenario.name for scenario in listed_scenarios(study, number)]:
        study = ready_for_changes(study, name, horizon)
        base, index = study.scenarios[study.index_of(name)], len(study.scenarios)
        variants[name] = study.unused_name(f"{name} ({suffix})")
        study = study.with_added(variant(base, variants[name], {}))
        study = with_change(study, index, change_for(base))
        require_sound_variant(study, index)
    rows = (
        {**row, SCENARIO.path: variants.get(str(row[SCENARIO.path]), row[SCENARIO.path])}
        for row in herd_rows(study.shared, number)
        if SCENARIO.path in row
    )
    return with_territory(study, f"{name_of(study.shared, number)} ({suffix})", rows, feed_of=number)
