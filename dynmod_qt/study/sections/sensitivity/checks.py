"""Checks across the section's values, for the chosen method."""

from collections.abc import Iterator

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.places import in_row
from dynmod_qt.study.sections import herd, proj
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.sections.sensitivity.settings import FACTORS, METHOD, MODEL, MOST_FACTORS, YEAR, setting
from dynmod_qt.study.sensitivity.factors import factor_of
from dynmod_qt.study.sensitivity.results import MODELS, RESULTS, Result
from dynmod_qt.study.sensitivity.varied import Varied, varied
from dynmod_qt.study.values import Row, Values, cell_path, filled_rows
from dynmod_qt.text.language import N_, _


def check(values: Values) -> Iterator[Problem]:
    for word in str(values.get(settings.KEPT.path, "")).split():
        if word not in METHOD.choices:
            message = _(
                "{name}: “{word}” is not one of {choices}.",
                name=settings.KEPT.title(),
                word=word[:40],
                choices=", ".join(METHOD.choices),
            )
            yield Problem(message, settings.KEPT.path)
    method = setting(values, METHOD)
    if method == "offtake":
        yield from _offtake_problems(values)
        return
    choice = settings.studied_result(values)
    if fault := result_fault(RESULTS[setting(values, choice)], values, setting(values, MODEL)):
        yield Problem(fault, choice.path)
    if setting(values, MODEL) == "proj" and (fault := year_fault(values.get(YEAR.path), values)):
        yield Problem(fault, YEAR.path)
    yield from _goal_problems(values) if method == "goal" else _factor_problems(values)
    samples = int(setting(values, settings.SAMPLES))
    if method == "sobol" and samples & (samples - 1):
        below = 2 ** (samples.bit_length() - 1)
        message = _(
            "Base samples: {samples}. It must be a power of two, such as {below} or {above}.",
            samples=samples,
            below=below,
            above=2 * below,
        )
        yield Problem(message, settings.SAMPLES.path)


def result_fault(result: Result, values: Values, model: str) -> str | None:
    if result.only_in not in ("", model):
        message = N_("“{result}” comes from {tab} alone. Choose that tab, or another result.")
        return _(message, result=result.title(), tab=MODELS[result.only_in])
    if figure := result.missing(values):
        message = N_("“{result}” needs “{figure}”. Enter it, or choose another result.")
        return _(message, result=result.title(), figure=figure.title())
    return None


def year_fault(year: float | None, values: Values) -> str | None:
    years = proj.years_to_show(values)
    if year is None or year <= years:
        return None
    return _(
        "Year {year} is past the end of the projection. Choose a year up to {years}.",
        year=int(year),
        years=years,
    )


def _subject_fault(subject: Varied, values: Values) -> str | None:
    for member, value in zip(subject.members, subject.member_values(values), strict=True):
        if value is None:
            return _(
                "“{name}” has no value in this scenario. Enter one, or vary another parameter.",
                name=member.title(),
            )
        if setting(values, MODEL) == "proj" and (fault := year_fault(member.year, values)):
            return fault
    return None


def _order_fault(subject: Parameter, low: float, high: float) -> str:
    return _(
        "{name}: the low value ({low}) must be below the high value ({high}). Change one of them.",
        name=subject.title(),
        low=subject.quote(low),
        high=subject.quote(high),
    )


def _factor_problems(values: Values) -> Iterator[Problem]:
    rows = filled_rows(values, FACTORS.path)
    if len(rows) > MOST_FACTORS:
        message = _("Parameters to vary: {count}. Keep to {most}.", count=len(rows), most=MOST_FACTORS)
        yield Problem(message, cell_path(FACTORS.path, rows[MOST_FACTORS][0], "parameter"))
        return
    first_rows: dict[str, int] = {}
    for index, row in rows:
        faults = list(_row_faults(row, values))
        for member in varied(str(row["parameter"])).members:
            if (first := first_rows.setdefault(member.path, index)) != index:
                message = _(
                    "“{name}” already varies in row {row}. Keep one.", name=member.title(), row=first + 1
                )
                faults.insert(0, ("parameter", message))
        for column, fault in faults[:1]:
            yield Problem(in_row(FACTORS, index, fault), cell_path(FACTORS.path, index, column))


def _row_faults(row: Row, values: Values) -> Iterator[tuple[str, str]]:
    factor = factor_of(row, values)
    subject = factor.varied
    if fault := _subject_fault(subject, values):
        yield "parameter", fault
    for column in ("low", "high"):
        if fault := subject.fault(row.get(column)):
            yield column, fault
    if factor.low >= factor.high:
        yield "high" if "high" in row else "low", _order_fault(subject, factor.low, factor.high)
    is_centred = setting(values, METHOD) == "sobol" and factor.distribution != "uniform"
    if is_centred and not factor.low <= factor.centre <= factor.high:
        message = _(
            "{name}: the centre ({centre}) must lie between {low} and {high}.",
            name=subject.title(),
            centre=subject.quote(factor.centre),
            low=subject.quote(factor.low),
            high=subject.quote(factor.high),
        )
        yield "centre", message


def _goal_problems(values: Values) -> Iterator[Problem]:
    subject = varied(setting(values, settings.GOAL_PARAMETER))
    if fault := _subject_fault(subject, values):
        yield Problem(fault, settings.GOAL_PARAMETER.path)
    ends = low_path, high_path = settings.GOAL_LOW.path, settings.GOAL_HIGH.path
    faults = [Problem(fault, path) for path in ends if (fault := subject.fault(values.get(path)))]
    low, high = values.get(low_path, subject.bounds.low), values.get(high_path, subject.bounds.high)
    yield from faults
    if not faults and low >= high:
        yield Problem(_order_fault(subject, low, high), high_path if high_path in values else low_path)


def _offtake_problems(values: Values) -> Iterator[Problem]:
    for choice, results in (
        (settings.OBJECTIVE, settings.OBJECTIVE_RESULTS),
        (settings.RESOURCE, settings.RESOURCE_RESULTS),
    ):
        if fault := result_fault(RESULTS[results[setting(values, choice)]], values, "steady1"):
            yield Problem(fault, choice.path)
    for lowest, highest in zip(settings.LOWEST_OFFTAKE, settings.HIGHEST_OFFTAKE, strict=True):
        low, high = setting(values, lowest), setting(values, highest)
        if low > high:
            fault = _order_fault(varied(herd.OFFTAKE.path_of(lowest.group)), low, high)
            yield Problem(fault, highest.path if highest.path in values else lowest.path)
