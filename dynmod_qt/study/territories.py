"""Reading and editing a study's territories."""

from collections.abc import Iterable
from dataclasses import replace

from dynmod_qt.errors import InputError
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.territories import MOST_TERRITORIES, SCENARIO, entries, name_of, numbers
from dynmod_qt.study.values import Changes, Row, Rows, Values
from dynmod_qt.text.language import _


def herd_rows(shared: Values, number: int) -> Rows:
    return tuple(shared.get(entries(number).herds.path) or ())


def listed_scenarios(study: Study, number: int) -> list[Scenario]:
    """Each once, without the names that no scenario has."""
    by_name = {scenario.name: scenario for scenario in study.scenarios}
    names = dict.fromkeys(row.get(SCENARIO.path) for row in herd_rows(study.shared, number))
    return [by_name[name] for name in names if name in by_name]


def with_herd_renamed(shared: Values, old: str, new: str) -> Values:
    def renamed(row: Row) -> Row:
        return {**row, SCENARIO.path: new} if row.get(SCENARIO.path) == old else row

    changes = {
        entries(number).herds.path: tuple(map(renamed, rows))
        for number in (numbers(shared) if old != new else ())
        if (rows := herd_rows(shared, number))
    }
    return shared.with_changes(changes) if changes else shared


def with_territory(study: Study, name: str, rows: Iterable[Row], feed_of: int | None = None) -> Study:
    """The new one comes last. `feed_of` is a territory whose feed it starts with."""
    shared, held = study.shared, numbers(study.shared)
    if (number := max(held, default=0) + 1) > MOST_TERRITORIES:
        raise InputError(
            _("A study holds at most {most} territories. Delete one first.", most=MOST_TERRITORIES)
        )
    taken = {name_of(shared, other) for other in held}
    name = next(
        text for text in (name, *(f"{name} ({n})" for n in range(2, number + 2))) if text not in taken
    )
    new = entries(number)
    feed = zip(new.feed, entries(feed_of).feed, strict=True) if feed_of else ()
    changes: Changes = {
        new.name.path: name,
        new.herds.path: tuple(rows),
        **{entry.path: shared.get(source.path) for entry, source in feed},
    }
    return replace(study, shared=shared.with_changes(changes))


def without_territory(study: Study, gone: int) -> Study:
    """Those after it move up, so that the numbers are those that the file gives back."""
    shared, held = study.shared, numbers(study.shared)
    changes = dict.fromkeys(entry.path for number in held for entry in entries(number).all)
    for place, number in enumerate((number for number in held if number != gone), 1):
        moved = zip(entries(place).all, entries(number).all, strict=True)
        changes |= {entry.path: shared.get(source.path) for entry, source in moved}
    return replace(study, shared=shared.with_changes(changes))
