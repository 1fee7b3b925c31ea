"""Changes of phases and seasons that keep the calendar and the table of rates in step.

Each takes a scenario's values, valid or not, and gives the changes of one edit or raises InputError.
"""

from collections.abc import Collection
from typing import Any

from dynmod_qt.errors import InputError
from dynmod_qt.study.seasonal.calendar import season_rows
from dynmod_qt.study.seasonal.layout import RatesLayout, layout_of
from dynmod_qt.study.seasonal.reshaping import Edit, with_rows
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.sections.seasonal.parameters import PHASES, RATES, SEASONS
from dynmod_qt.study.values import Row, Scalar, Values
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.numbers import significant

Seasons = dict[str, list[int]]
_PER_PHASE = ("fertility", "death", "offtake", "intake")


def give_phases(values: Values, season: str, phases: Collection[int]) -> Edit:
    return {SEASONS.path: season_rows(_given(layout_of(values).seasons, season, phases))}


def _given(seasons: Seasons, season: str, phases: Collection[int]) -> Seasons:
    changed = {name: [phase for phase in own if phase not in phases] for name, own in seasons.items()}
    changed[season] = sorted({*seasons.get(season, ()), *phases})
    if emptied := [name for name in seasons if seasons[name] and not changed[name]]:
        raise InputError(
            _(
                "That would leave “{name}” with no phase. Leave it one, or remove that season.",
                name=emptied[0],
            )
        )
    return changed


def add_season(values: Values, name: str, phases: list[int]) -> Edit:
    """It takes these phases, with the rates of the season that held the first of them."""
    layout = layout_of(values)
    name = _new_name(layout.seasons, name)
    like = next((season for season, own in layout.seasons.items() if phases[0] in own), None)
    named = [row for row in layout.rows if fold(str(row.get("season"))) == fold(name)]
    copies = [] if named or not like else [{**row, "season": name} for row in _rows_of(layout, like)]
    seasons = season_rows(_given(layout.seasons, name, phases))
    return with_rows(values, [*layout.rows, *copies], {SEASONS.path: seasons})


def rename_season(values: Values, season: str, name: str) -> Edit:
    layout = layout_of(values)
    name = _new_name(layout.seasons.keys() - {season}, name)
    seasons = {name if held == season else held: own for held, own in layout.seasons.items()}
    rows = tuple({**row, "season": name} if _is_in(layout, row, season) else row for row in layout.rows)
    plotted = (
        {declared.PLOTTED_SEASON.path: name} if values.get(declared.PLOTTED_SEASON.path) == season else {}
    )
    return {SEASONS.path: season_rows(seasons), RATES.path: rows, **plotted}


def remove_season(values: Values, season: str) -> Edit:
    """Each of its phases goes to the season that comes before it in the year."""
    layout = layout_of(values)
    seasons = {name: list(own) for name, own in layout.seasons.items() if name != season}
    owners = {phase: name for name, own in seasons.items() for phase in own}
    if not owners:
        raise InputError(_("The year needs at least one season. Rename this one instead."))
    for phase in set(layout.seasons[season]) - owners.keys():
        seasons[owners[max((owned for owned in owners if owned < phase), default=max(owners))]].append(phase)
    changes: Edit = {SEASONS.path: season_rows({name: sorted(own) for name, own in seasons.items()})}
    changes[RATES.path] = tuple(row for row in layout.rows if not _is_in(layout, row, season))
    return changes | _forgotten_season(values, seasons)


def _forgotten_season(values: Values, seasons: Seasons) -> Edit:
    return {} if values.get(declared.PLOTTED_SEASON.path) in seasons else {declared.PLOTTED_SEASON.path: None}


def _new_name(taken: Collection[str], name: str) -> str:
    if not name.strip():
        raise InputError(_("A season needs a name. Give it one."))
    if fold(name) in map(fold, taken):
        raise InputError(
            _("Another season is already named “{name}”. Choose another name.", name=name.strip())
        )
    return name.strip()


def _is_in(layout: RatesLayout, row: Row, season: str) -> bool:
    return "season" in row and layout.season_named(row["season"]) == season


def _rows_of(layout: RatesLayout, season: str) -> list[Row]:
    return [row for row in layout.rows if _is_in(layout, row, season)]


def table_seasons(values: Values) -> list[str]:
    """The seasons that the table of rates names, in the order in which they first come."""
    names: dict[str, str] = {}
    for name in dict.fromkeys(str(row["season"]) for row in values.get(RATES.path) or () if "season" in row):
        names.setdefault(fold(name), name)
    return list(names.values())


def share_year(values: Values, phases: int) -> Edit:
    """A new calendar, in which the table's seasons follow one another and last alike."""
    names = table_seasons(values)
    if not 0 < len(names) <= phases:
        message = _(
            "The table names {seasons} seasons, for {phases} phases. Each season needs a phase of its own.",
            seasons=len(names),
            phases=phases,
        )
        raise InputError(message)
    seasons: Seasons = {name: [] for name in names}
    for phase in range(phases):
        seasons[names[phase * len(names) // phases]].append(phase + 1)
    return {PHASES.path: phases, SEASONS.path: season_rows(seasons), **_forgotten_season(values, seasons)}


def start_in(values: Values, month: int | None) -> Edit:
    """Seasons stay on their months. Phases that were only numbered are just named."""
    before, phases = values.get(declared.START_MONTH.path), values.get(PHASES.path)
    changes: Edit = {declared.START_MONTH.path: month}
    if month and before in range(1, 13) and phases in (24, 12) and _is_whole_calendar(values):
        shift = int((before - month) * phases // 12)
        seasons = layout_of(values).seasons
        turned = {
            name: sorted((phase - 1 + shift) % int(phases) + 1 for phase in own)
            for name, own in seasons.items()
        }
        changes[SEASONS.path] = season_rows(turned)
    return changes


def _is_whole_calendar(values: Values) -> bool:
    seasons, phases = layout_of(values).seasons, values.get(PHASES.path)
    held = sorted(phase for own in seasons.values() for phase in own)
    is_all_read = all(seasons.values()) and len(seasons) == sum(map(bool, values.get(SEASONS.path) or ()))
    return phases in declared.PHASE_COUNTS and is_all_read and held == list(range(1, int(phases) + 1))


def set_phases(values: Values, phases: int, convert: bool) -> Edit:
    """Redraws the calendar. `convert` takes the rates of a valid table to the new length of phase."""
    changes: Edit = {PHASES.path: phases, declared.PYRAMID_PHASE.path: None}
    if values.get(PHASES.path) == phases or not _is_whole_calendar(values):
        return changes
    layout, before = layout_of(values), int(values[PHASES.path])
    rows = list(layout.rows)
    if convert and phases == 1 and len(layout.seasons) > 1:
        seasons = {_("whole year"): [1]}
        rows = _one_season(values, layout, next(iter(seasons)))
    else:
        seasons = _redrawn(layout.seasons, before, phases)
    if convert:
        changes[RATES.path] = tuple(_converted(row, before / phases) for row in rows)
    return changes | {SEASONS.path: season_rows(seasons)} | _forgotten_season(values, seasons)


def _redrawn(seasons: Seasons, before: int, phases: int) -> Seasons:
    """A month that two seasons share goes to the shorter one, so that a feast is not lost."""
    owners = {phase: name for name, own in seasons.items() for phase in own}
    redrawn: Seasons = {name: [] for name in seasons}
    for phase in range(phases):
        first = phase * before // phases
        sharing = [owners[old + 1] for old in range(first, first + max(before // phases, 1))]
        redrawn[min(sharing, key=lambda name: len(seasons[name]))].append(phase + 1)
    return redrawn


def _one_season(values: Values, layout: RatesLayout, name: str) -> list[Row]:
    """Each band's means over the phases. Prolificacy is a mean over parturitions."""
    bands: dict[Any, list[tuple[Row, float]]] = {}
    for row in filter(None, layout.rows):
        key = layout.key_of(row)
        share = len(layout.seasons[key.season]) / values[PHASES.path]
        bands.setdefault((key.year, key.band), []).append((row, share))
    usual = values.get(declared.PROLIFICACY.path, declared.PROLIFICACY.default)
    merged: list[Row] = []
    for parts in bands.values():
        means: dict[str, Scalar] = {}
        for column in (*_PER_PHASE, "weight_kg", "price", "prolificacy"):
            is_litter = column == "prolificacy"
            weights = [share * (float(row.get("fertility", 0)) if is_litter else 1) for row, share in parts]
            if any(column in row for row, _share in parts):
                terms = (float(row.get(column, usual if is_litter else 0)) for row, _share in parts)
                total = sum(term * weight for term, weight in zip(terms, weights, strict=True))
                means[column] = _rounded(total / sum(weights)) if sum(weights) else usual
        first_row, _share = parts[0]
        merged.append({**first_row, **means, "season": name})
    return merged


def _converted(row: Row, length: float) -> Row:
    """The rates of a phase that is `length` times as long.

    Females' offtake is a pattern, so only their death compounds. Males' rates compete with one another.
    """
    rates = {name: float(row[name]) for name in _PER_PHASE if name in row}
    leaving = rates.get("death", 0)
    if row.get("sex") == "M":
        leaving += rates.get("offtake", 0) - rates.get("intake", 0)
    compounded = (1 - max(1 - leaving, 0) ** length) / leaving if abs(leaving) > 1e-9 else length
    return {
        **row,
        **{
            name: _rounded(rate * (compounded if name == "death" or row["sex"] == "M" else length))
            for name, rate in rates.items()
        },
    }


def _rounded(number: float) -> float:
    """Enough to drop binary noise, and too little to push a sum of probabilities past 1."""
    return significant(number, 14)
