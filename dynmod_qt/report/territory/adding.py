"""From a territory's entries to its sums, or else to the reason why there are none."""

from dynmod_qt.analysis.territory import Amounts, Member, Territory, feed_on_offer, herd_amounts
from dynmod_qt.errors import DynmodError, InputError, Problem
from dynmod_qt.model.herd import total
from dynmod_qt.report.solving import solved_projection
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import in_row, placed, way_out_of
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.territories import COUNT, HEADS, SCENARIO, entries, name_of
from dynmod_qt.study.territories import herd_rows
from dynmod_qt.study.values import Row, Values, cell_path, once_for_the_values
from dynmod_qt.text.language import _


@once_for_the_values
def _projected(values: Values) -> tuple[float, Amounts]:
    """The starting heads and the amounts. Remembered, so that an edit projects one herd and not all."""
    run = solved_projection(Scenario("", values))
    return float(total(run.year.start[0])), herd_amounts(run.year, run.production)


def territory_of(study: Study, number: int) -> Territory:
    """Its own entries must be valid. Raises InputError."""
    shared, own, name = study.shared, entries(number), name_of(study.shared, number)
    scenarios = {scenario.name: scenario for scenario in study.scenarios}
    members: dict[str, Member] = {}
    for index, row in enumerate(herd_rows(shared, number)):
        try:
            if row:
                member = _member(row, scenarios, members)
                members[member.name] = member
        except DynmodError as error:
            path = cell_path(own.herds.path, index, SCENARIO.path)
            raise InputError(Problem(in_row(own.herds, index, str(error)), path)) from error
    if not members:
        message = _("“{name}” has no herd yet. List at least one.", name=name)
        raise InputError(Problem(message, cell_path(own.herds.path, 0, SCENARIO.path)))
    has_feed = own.area.path in shared or own.other_feed.path in shared
    feed = feed_on_offer(*(actual(shared, entry.path) or 0 for entry in own.feed)) if has_feed else None
    territory = Territory(number, name, list(members.values()), feed, shared.get(own.other_feed.path, 0))
    if not territory.years:
        raise InputError(
            _("The herds of “{name}” have no year in common. Give them the same first year.", name=name)
        )
    return territory


def _member(row: Row, scenarios: dict[str, Scenario], earlier: dict[str, Member]) -> Member:
    name = str(row[SCENARIO.path])
    if name not in scenarios:
        raise InputError(
            f"{_('No scenario is named “{name}”.', name=name[:200])} {way_out_of(name, scenarios)}"
        )
    scenario = scenarios[name]
    if "proj" not in scenario.values.sections:
        raise InputError(_("“{name}” has no projection yet. Choose it, and fill in PROJ.", name=name))
    try:
        start, amounts = _projected(scenario.values)
    except DynmodError as error:
        raise InputError(placed(name, str(error).splitlines()[0])) from error
    if HEADS.path in row and not start:
        raise InputError(
            _("“{name}” starts with no animal. Give the number of such herds instead.", name=name)
        )
    count = float(row[HEADS.path]) / start if HEADS.path in row else float(row.get(COUNT.path, 1))
    return Member(scenario, count + (earlier[name].count if name in earlier else 0), amounts)
