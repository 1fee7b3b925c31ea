"""Changes of years, age bands and sexes that keep the table of rates whole.

Each takes a scenario's values, valid or not, and gives the changes of one edit or raises InputError.
"""

from collections.abc import Callable, Iterable

from dynmod_qt.errors import InputError
from dynmod_qt.study.seasonal.layout import RatesLayout, layout_of
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.sections.seasonal.checks import too_many_rows
from dynmod_qt.study.sections.seasonal.parameters import RATES
from dynmod_qt.study.values import Changes, Row, Value, Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import exact

Edit = dict[str, Value | None]
_MALE_COLUMNS = declared.COLUMNS.keys() - {"fertility", "prolificacy"}


def with_rows(values: Values, rows: Iterable[Row], changes: Changes | None = None) -> Edit:
    """The changes with these rows, by year, sex, age and season. Rows that fit nowhere come last."""
    kept = tuple(row for row in rows if row)
    layout = layout_of(values.with_changes({**(changes or {}), RATES.path: kept}))
    _require_room(layout)
    places = {key: place for place, key in enumerate(layout.expected_keys())}
    in_order = sorted(kept, key=lambda row: places.get(layout.key_of(row), len(places)))
    return {**(changes or {}), RATES.path: tuple(in_order)}


def _require_room(layout: RatesLayout) -> None:
    if fault := too_many_rows(layout):
        raise InputError(fault)


def _without(layout: RatesLayout, is_removed: Callable[[Row], bool]) -> Edit:
    return {RATES.path: tuple(row for row in layout.rows if not is_removed(row))}


def add_year(values: Values, year: int, like: int | None) -> Edit:
    """A copy of the year `like`. Rows that have no year take the one before the new one."""
    layout = layout_of(values)
    if year in layout.years:
        raise InputError(_("The table already holds {year}. Choose another year.", year=year))
    if len(layout.years) >= declared.MOST_YEARS:
        raise InputError(_("A cycle holds at most {most} years. Remove one first.", most=declared.MOST_YEARS))
    copies = [{**row, "year": year} for row in layout.rows if row and row.get("year") == like]
    dated = [{"year": year - 1, **row} for row in layout.rows if row] if like is None else layout.rows
    return with_rows(values, [*dated, *copies])


def remove_year(values: Values, year: int) -> Edit:
    changes = _without(layout_of(values), lambda row: row.get("year") == year)
    return changes | _forget(values, declared.SHOWN_YEAR.path, year)


def add_band(values: Values, sexes: Iterable[str], age: float) -> Edit:
    """Splits the band that holds this age. Both parts keep its rates."""
    layout, copies = layout_of(values), []
    for sex in (sex for sex in sexes if age not in layout.bands[sex]):
        last_age = values.get(declared.MAX_AGE[sex].path)
        if isinstance(last_age, int | float) and age >= last_age:
            message = _(
                "{name} is {months} months. Start the band earlier, or raise that age first.",
                name=declared.MAX_AGE[sex].title(),
                months=exact(last_age),
            )
            raise InputError(message)
        split = max((start for start in layout.bands[sex] if start < age), default=layout.bands[sex][0])
        copies += [{**row, "age_from_months": age} for row in layout.rows if _is_band(row, sex, split)]
    if not copies:
        raise InputError(_("A band already starts at {age} months. Choose another age.", age=exact(age)))
    return with_rows(values, [*layout.rows, *copies])


def move_band(values: Values, sex: str, age: float, new_age: float) -> Edit:
    """Changes where a band starts, in every season and year."""
    layout = layout_of(values)
    if new_age != age and new_age in layout.bands[sex]:
        raise InputError(_("A band already starts at {age} months. Choose another age.", age=exact(new_age)))
    rows = ({**row, "age_from_months": new_age} if _is_band(row, sex, age) else row for row in layout.rows)
    plotted = sex == "F" and values.get(declared.PLOTTED_BAND.path) == age
    return with_rows(values, rows, {declared.PLOTTED_BAND.path: new_age} if plotted else {})


def remove_band(values: Values, sex: str, age: float) -> Edit:
    """The band before it takes its ages."""
    changes = _without(layout_of(values), lambda row: _is_band(row, sex, age))
    return changes | (_forget(values, declared.PLOTTED_BAND.path, age) if sex == "F" else {})


def _is_band(row: Row, sex: str, age: float) -> bool:
    return row.get("sex") == sex and row.get("age_from_months") == age


def add_males(values: Values) -> Edit:
    """With the females' bands and rates, to be corrected."""
    rows = layout_of(values).rows
    males = [{name: row[name] for name in row if name in _MALE_COLUMNS} | {"sex": "M"} for row in rows if row]
    return with_rows(values, [*rows, *males], _ages_of_males(values))


def _ages_of_males(values: Values) -> Edit:
    """Those of females, where males have none."""
    paths = ((by_sex["M"].path, by_sex["F"].path) for by_sex in (declared.MAX_AGE, declared.LAST_CLASS))
    return {male: values.get(male, values.get(female)) for male, female in paths}


def no_ages_of_males() -> Edit:
    return {declared.MAX_AGE["M"].path: None, declared.LAST_CLASS["M"].path: None}


def remove_males(values: Values) -> Edit:
    return _without(layout_of(values), lambda row: row.get("sex") == "M") | no_ages_of_males()


def add_missing_rows(values: Values) -> Edit:
    """With no rates, which count as 0 until they are typed."""
    layout = layout_of(values)
    _require_room(layout)
    held = set(map(layout.key_of, layout.rows))

    missing = [
        {column: value for column, value in key._asdict().items() if value is not None}
        for key in layout.expected_keys()
        if key not in held
    ]
    if not missing:
        raise InputError(_("The table of rates has no gap."))
    return with_rows(values, [*layout.rows, *missing])


def _forget(values: Values, path: str, removed: object) -> Edit:
    return {path: None} if values.get(path) == removed else {}
