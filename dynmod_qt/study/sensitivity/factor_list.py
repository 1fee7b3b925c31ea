"""The factors of an analysis: the user's own, or else those that matter by default."""

from collections.abc import Iterator

from dynmod_qt.model.herd import AGES, SEXES
from dynmod_qt.study.sections import herd, production, proj
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.sensitivity.settings import FACTORS, MODEL, RESULT, setting
from dynmod_qt.study.sensitivity.factors import Factor, factor_of, is_used
from dynmod_qt.study.sensitivity.project import project_rows
from dynmod_qt.study.sensitivity.results import PRODUCTIVITY, RESULTS
from dynmod_qt.study.sensitivity.varied import COST_COEFFICIENT, varied
from dynmod_qt.study.values import Rows, Values

_MONEY_ROWS = (
    production.PRICE,
    production.UPKEEP,
    *(product.price for product in production.PRODUCTS if product.price),
)


def factor_rows(values: Values, reference: Values | None = None) -> Rows:
    """The user's rows, or else the default ones. Against a reference, those start with the project's own."""
    rows = values.get(FACTORS.path) or ()
    if any(rows):
        return rows
    own = list(project_rows(values, reference)) if reference is not None else []
    taken = {member.path for row in own for member in varied(str(row["parameter"])).members}
    others = (
        key
        for key in _default_keys(values)
        if taken.isdisjoint(member.path for member in varied(key).members)
    )
    return (*own, *({"parameter": key} for key in others))


def factors(values: Values, reference: Values | None = None) -> list[Factor]:
    return [factor_of(row, values) for row in factor_rows(values, reference) if row]


def _default_keys(values: Values) -> Iterator[str]:
    model = setting(values, MODEL)
    yield herd.PARTURITION.path
    if values.get(herd.PROLIFICACY.path) != 1:
        yield herd.PROLIFICACY.path
    for age in AGES:
        tied = herd.DEATH.path_of(age)
        is_alike = varied(tied).current(values) is not None
        yield from [tied] if is_alike else (herd.DEATH.path_of(sex + age) for sex in SEXES)
    offtakes = map(herd.OFFTAKE.path_of, ("FS", "FA", "MS", "MA"))
    yield from (path for path in offtakes if is_used(path, values, model))
    yield from map(herd.DURATION.path_of, ("FS", "FA"))
    result = RESULTS.get(setting(values, RESULT), PRODUCTIVITY)
    for row in dict.fromkeys((*result.needs, *(_MONEY_ROWS if result.is_money else ()))):
        if row.takes_coefficient and row.is_in(values):
            yield coefficient_path(row.path) if row.by_group else row.path
    if result.is_money and model == "proj" and proj.cost_paths(values):
        yield COST_COEFFICIENT.path
