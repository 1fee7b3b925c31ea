"""What must hold across the calendar, the ages and the rows of the table."""

from collections.abc import Iterator
from itertools import islice

from dynmod_qt.errors import Problem
from dynmod_qt.study.places import placed
from dynmod_qt.study.seasonal.calendar import phases_text, read_phases
from dynmod_qt.study.seasonal.layout import RatesLayout, RowKey, describe, layout_of, row_numbers
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.sections.seasonal.parameters import FIGURES, RATES, SEASONS
from dynmod_qt.study.values import Row, Values, cell_path
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.numbers import exact

_MOST_PROBLEMS = 200


def check_flock(values: Values) -> list[Problem]:
    phases = values[declared.PHASES.path]
    if phases not in declared.PHASE_COUNTS:
        message = _("A year cannot have {count} phases. Choose 24, 12 or 1.", count=phases)
        return [Problem(message, declared.PHASES.path)]
    layout = layout_of(values)
    found = list(islice(_calendar(values, phases), _MOST_PROBLEMS)) or list(_size(layout))
    found = found or list(islice(_rows(layout, phases), _MOST_PROBLEMS))
    found = found or list(islice(_gaps(layout), _MOST_PROBLEMS))
    return [*found, *_ages(values, layout, phases)]


def _in_rows(indexes: list[int], column: str, message: str) -> Problem:
    place = (
        _("{table}, rows {rows}", table=RATES.title(), rows=row_numbers(indexes))
        if len(indexes) > 1
        else _("{table}, row {row}", table=RATES.title(), row=indexes[0] + 1)
    )
    text = placed(place, message)
    return Problem(text, cell_path(RATES.path, indexes[-1 if column == "season" else 0], column))


def _calendar(values: Values, phases: int) -> Iterator[Problem]:
    owners: dict[int, str] = {}
    names: set[str] = set()
    all_read = True
    for index, row in enumerate(values[SEASONS.path]):
        if not row:
            continue
        name, path = str(row["name"]), cell_path(SEASONS.path, index, "phases")
        if fold(name) in names:
            message = _("Two seasons are named “{name}”. Rename one.", name=name)
            yield Problem(message, cell_path(SEASONS.path, index, "name"))
        names.add(fold(name))
        own = sorted(set(read_phases(row["phases"]) or ()))
        if not own or own[0] < 1 or own[-1] > phases:
            all_read = False
            message = _(
                "Season “{name}” has the phases “{text}”. Give numbers from 1 to {count}, as in 1-4, 11-12.",
                name=name,
                text=str(row["phases"])[:40],
                count=phases,
            )
            yield Problem(message, path)
        elif shared := [phase for phase in own if phase in owners]:
            message = _(
                "Seasons “{other}” and “{name}” overlap, in phases {phases}. Give each phase to one season.",
                other=owners[shared[0]],
                name=name,
                phases=phases_text(phase for phase in shared if owners[phase] == owners[shared[0]]),
            )
            yield Problem(message, path)
        owners = dict.fromkeys(own, name) | owners
    if all_read and (free := [phase for phase in range(1, phases + 1) if phase not in owners]):
        message = _(
            "No season holds phases {phases}. Give each phase to one season.", phases=phases_text(free)
        )
        yield Problem(message, cell_path(SEASONS.path, len(values[SEASONS.path]) - 1, "phases"))


def too_many_rows(layout: RatesLayout) -> str | None:
    """Of the table as it is, or once its gaps are filled."""
    rows = max(layout.size, len(layout.rows))
    if rows <= declared.MOST_ROWS:
        return None
    return _(
        "These years, age bands and seasons make {count} rows of rates. Keep to {most}.",
        count=exact(rows),
        most=exact(declared.MOST_ROWS),
    )


def _size(layout: RatesLayout) -> Iterator[Problem]:
    if len(layout.years) > declared.MOST_YEARS:
        message = _(
            "The table of rates holds {count} years. Keep to {most}.",
            count=len(layout.years),
            most=declared.MOST_YEARS,
        )
        yield Problem(message, RATES.path)
    elif fault := too_many_rows(layout):
        yield Problem(fault, RATES.path)
    elif "F" not in layout.bands:
        yield Problem(_("The table of rates has no row for females. Add their rates."), RATES.path)


def _rows(layout: RatesLayout, phases: int) -> Iterator[Problem]:
    filled = [(index, row) for index, row in enumerate(layout.rows) if row]
    if layout.years != [None] and (undated := [index for index, row in filled if "year" not in row]):
        yield _in_rows(undated, "year", _("the year is missing. Give one to every row, or to none."))
    unknown: dict[str, list[int]] = {}
    alike: dict[RowKey, list[int]] = {}
    for index, row in filled:
        key = layout.key_of(row)
        if key.season is None:
            unknown.setdefault(str(row["season"]), []).append(index)
        else:
            alike.setdefault(key, []).append(index)
    for name, indexes in unknown.items():
        message = _(
            "the calendar has no season “{name}”. Add it there, or choose from: {seasons}.",
            name=name[:40],
            seasons=", ".join(layout.seasons),
        )
        yield _in_rows(indexes, "season", message)
    for key, indexes in alike.items():
        if len(indexes) > 1:
            message = _("they overlap, being all for {animals}. Keep one.", animals=describe(key))
            yield _in_rows(indexes, "season", message)
    for index, row in filled:
        yield from _probabilities(index, row, phases)


def _probabilities(index: int, row: Row, phases: int) -> Iterator[Problem]:
    fertility, death, offtake, intake = (
        float(row.get(name, 0)) for name in ("fertility", "death", "offtake", "intake")
    )
    quote = declared.COLUMNS["death"].quote
    if row["sex"] == "M" and fertility:
        message = _("males have a fertility of {value}. Clear it.", value=quote(fertility, 6))
        yield _in_rows([index], "fertility", message)
    elif fertility > 1 and phases > 1:
        message = _(
            "fertility is {value}. It is a share per phase, at most 100 %.",
            value=quote(fertility, 6),
        )
        yield _in_rows([index], "fertility", message)
    if row["sex"] == "M" and death + offtake - intake > 1 + 1e-12:
        message = _(
            "death and offtake of males, less intake, add up to {value}. Lower them to 100 % or less.",
            value=quote(death + offtake - intake, 13),
        )
        yield _in_rows([index], "offtake", message)


def _gaps(layout: RatesLayout) -> Iterator[Problem]:
    keys = {layout.key_of(row): index for index, row in enumerate(layout.rows) if row}
    for sex, ages in layout.bands.items():
        if ages[0] > 0:
            message = _(
                "the youngest band starts at {age} months, which leaves a gap from birth. Start it at 0.",
                age=exact(ages[0], digits=6),
            )
            youngest = [index for key, index in keys.items() if key.band == (sex, ages[0])]
            yield _in_rows(youngest, "age_from_months", message)
    for key in layout.expected_keys():
        if key not in keys:
            band = [index for other, index in keys.items() if other.band == key.band]
            message = _(
                "The table of rates has a gap: no row for {animals}. "
                "Add one, as for this band in rows {rows}.",
                animals=describe(key),
                rows=row_numbers(band),
            )
            yield Problem(message, cell_path(RATES.path, band[0], "age_from_months"))


def _ages(values: Values, layout: RatesLayout, phases: int) -> Iterator[Problem]:
    for sex in layout.bands:
        last_age = declared.MAX_AGE[sex]
        months = values.get(last_age.path)
        if months is None:
            message = _("{name}: a value is needed, because the table has males.", name=last_age.title())
            yield Problem(message, last_age.path)
        elif abs((classes := months * phases / 12) - round(classes)) > 1e-9 or round(classes) < 1:
            message = _(
                "{name}: {value} months is not a whole number of phases. Give a multiple of {step}.",
                name=last_age.title(),
                value=exact(months),
                step=exact(12 / phases),
            )
            yield Problem(message, last_age.path)


def check_figures(values: Values) -> Iterator[Problem]:
    seen: set[object] = set()
    for index, row in enumerate(values.get(FIGURES.path) or ()):
        if row and row["year"] in seen:
            message = _("Your yearly figures give {year} twice. Keep one row.", year=row["year"])
            yield Problem(message, cell_path(FIGURES.path, index, "year"))
        seen.add(row.get("year"))
