"""How the inputs of two scenarios differ, as far as their results are concerned."""

from dynmod_qt.study.catalogue import in_catalogue_order, parameter
from dynmod_qt.study.sections import herd, production, proj, risk, steady
from dynmod_qt.study.sections.compare import STEADY_COST
from dynmod_qt.study.values import Row, Values, section_of

_SECTIONS = ("currency", "herd", "production", "nutrition", "coefficients", "steady1", "steady2", "proj")
_ONLY_LABELS = (proj.CHART_STEP.path, proj.FIRST_YEAR.path)
SHOCK_TABLES = (proj.EVENTS.path, risk.BAD_YEARS.path)
_SIZES = (proj.START_FROM.path, *proj.STARTING_HERD.paths, steady.SIZE.path, *steady.HELD.paths)
_TWICE = 2


def bears_on_results(path: str) -> bool:
    is_used = section_of(path) in _SECTIONS or path in (STEADY_COST.path, risk.BAD_YEARS.path)
    return is_used and path not in _ONLY_LABELS


def differing_paths(one: Values, other: Values) -> list[str]:
    def differs(path: str) -> bool:
        # A year that holds no value takes the herd's, and not a default.
        declared = parameter(path)
        default = None if declared.year and declared.modifies in one else declared.default
        first, second = (values.get(path, default) for values in (one, other))
        return (first or None) != (second or None) if path in SHOCK_TABLES else first != second

    return in_catalogue_order(
        path for path in sorted({*one, *other}) if bears_on_results(path) and differs(path)
    )


def extra_rows(values: Values, reference: Values, table: str) -> list[Row]:
    """The shocks of that table that the reference lacks."""
    return [row for row in values.get(table) or () if row and row not in (reference.get(table) or ())]


def are_other_species(one: Values, other: Values) -> bool:
    """Where a species is not named, the weight of the adult females tells."""
    species = [values.get(herd.SPECIES.path) for values in (one, other)]
    if all(species):
        return species[0] != species[1]
    weights = [values.get(production.WEIGHT.path_of("FA")) for values in (one, other)]
    return all(weights) and max(weights) > _TWICE * min(weights)


def sizes_are_typed_alike(one: Values, other: Values) -> bool:
    return all(one.get(path) == other.get(path) for path in _SIZES)
