"""A trial: its treatments, the herd model on which its groups are compared, and the bootstrap."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from dynmod_qt.errors import Problem
from dynmod_qt.study.number_lists import NumberList, list_problems
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import Values, cell_path
from dynmod_qt.text.language import N_, _

MOST_BANDS = 20
PHASES = {"month": 12, "fortnight": 24}


class TreatmentSettings(NamedTuple):
    column: Parameter
    untreated: Parameter
    treated: Parameter
    dose_price: Parameter
    dose_from_months: Parameter
    dose_months: NumberList


_A = TreatmentSettings(
    Parameter(
        "trial.a.column",
        N_("Column of treatment A"),
        N_("The grouping column of the careers that says which animals were treated."),
        Kind.TEXT,
    ),
    Parameter(
        "trial.a.untreated",
        N_("Untreated value, A"),
        N_("What that column holds for untreated animals. If empty, a word such as control, no or 0."),
        Kind.TEXT,
    ),
    Parameter(
        "trial.a.treated",
        N_("Treated value, A"),
        N_("Only needed if the column has more than two values. Animals with the others are left out."),
        Kind.TEXT,
    ),
    Parameter(
        "trial.a.dose_price",
        N_("Price of a dose, A"),
        N_("What it costs to treat one animal once. Only needed for benefit over cost."),
        unit=N_("{currency}"),
        bounds=Bounds(0, 1e12, above_low=True),
    ),
    Parameter(
        "trial.a.dose_from_months",
        N_("Dosed from age, A"),
        N_("Younger animals get no dose."),
        unit=N_("months"),
        bounds=Bounds(0, 600),
        default=0,
    ),
    NumberList(
        "trial.a.dose_months",
        N_("Months of dosing, A"),
        N_("The months at whose start a dose is given, between spaces, such as 8 10. January is 1."),
        Kind.TEXT,
    ),
)
_B = TreatmentSettings(
    replace(_A.column, path="trial.b.column", label=N_("Column of treatment B")),
    replace(_A.untreated, path="trial.b.untreated", label=N_("Untreated value, B")),
    replace(_A.treated, path="trial.b.treated", label=N_("Treated value, B")),
    replace(_A.dose_price, path="trial.b.dose_price", label=N_("Price of a dose, B")),
    replace(_A.dose_from_months, path="trial.b.dose_from_months", label=N_("Dosed from age, B")),
    replace(_A.dose_months, path="trial.b.dose_months", label=N_("Months of dosing, B")),
)
TREATMENTS = {"a": _A, "b": _B}

_WEIGHT = N_("Live weight of an animal taken off in this band. Fill in both sexes and every band, or none.")
_PRICE = N_("Price of an animal taken off in this band. Fill in both sexes and every band, or none.")
WEIGHTS = {
    "F": Parameter("weight_kg_F", N_("Weight of females"), _WEIGHT, unit=N_("kg"), bounds=Bounds(0, 5000)),
    "M": Parameter("weight_kg_M", N_("Weight of males"), _WEIGHT, unit=N_("kg"), bounds=Bounds(0, 5000)),
}
PRICES = {
    "F": Parameter("price_F", N_("Price of females"), _PRICE, unit=N_("{currency}")),
    "M": Parameter("price_M", N_("Price of males"), _PRICE, unit=N_("{currency}")),
}
BANDS = Parameter(
    "trial.bands",
    N_("Age bands, weights and prices"),
    N_(
        "Rates are estimated by band. If empty, bands start at 0, 6 and 12 months and the youngest dam's age."
    ),
    Kind.TABLE,
    columns=(
        Parameter(
            "from_months",
            N_("Band starts at"),
            N_("The first band starts at 0. Each lasts until the next one, and the last for life."),
            Kind.INTEGER,
            unit=N_("months"),
            bounds=Bounds(0, 599),
            required=True,
        ),
        WEIGHTS["F"],
        PRICES["F"],
        WEIGHTS["M"],
        PRICES["M"],
    ),
)
SHOWN_IN = Parameter(
    "trial.shown_in",
    N_("Judge the trial in"),
    N_("The unit of the headline figures and the charts. The tables give all three."),
    Kind.CHOICE,
    choices={"heads": N_("heads"), "weight_kg": N_("live weight"), "value": N_("market value")},
    default="heads",
)
SIZE = Parameter(
    "trial.size",
    N_("Herd size"),
    N_("Each group's rates are applied to a herd of this size, counted on 1 January."),
    unit=N_("heads"),
    bounds=Bounds(0, 1e12, above_low=True),
    default=1000,
)
TARGET_GROWTH = Parameter(
    "trial.target_growth",
    N_("Target growth"),
    N_("In every group, the offtake of females is set so that the herd grows by this much a year."),
    percent=True,
    bounds=Bounds(-0.9, 10),
    default=0,
)
STEP = Parameter(
    "trial.step",
    N_("Time step"),
    N_("The length of a phase, for the rates and for the herd model."),
    Kind.CHOICE,
    choices={"month": N_("month"), "fortnight": N_("fortnight")},
    default="month",
)
SEASON_STARTS = NumberList(
    "trial.season_starts",
    N_("Seasons start in months"),
    N_("The month in which each season starts, between spaces, such as 3 7 11. One month makes one season."),
    Kind.TEXT,
    default="1",
)
CULLING = Parameter(
    "trial.culling_months",
    N_("Culling age"),
    N_("Animals that reach this age are taken off. If empty, they keep the last band's rates for life."),
    Kind.INTEGER,
    unit=N_("months"),
    bounds=Bounds(1, 600),
)
REPLICATES = Parameter(
    "trial.replicates",
    N_("Bootstrap replicates"),
    N_("How many times the records are drawn again, with replacement, to find the intervals."),
    Kind.INTEGER,
    bounds=Bounds(100, 100_000),
    usual=(1000, 100_000),
    default=1000,
)
RESAMPLE = Parameter(
    "trial.resample",
    N_("Draw whole"),
    N_(
        "Animals of one herd share its luck. If empty, herds where whole herds were treated, and "
        "otherwise careers."
    ),
    Kind.CHOICE,
    choices={"careers": N_("careers"), "herds": N_("herds")},
)
HERD_COLUMN = Parameter(
    "trial.herd_column",
    N_("Column of herds"),
    N_("The grouping column that names each animal's herd. If empty, a column named herd."),
    Kind.TEXT,
)
SEED = Parameter(
    "trial.seed",
    N_("Draw number"),
    N_("The same number gives the same draws, and so the same intervals."),
    Kind.INTEGER,
    bounds=Bounds(0, 2**32 - 1),
    default=1,
    grouped_digits=False,
)


def _check(values: Values) -> Iterator[Problem]:
    yield from list_problems(values, SEASON_STARTS, _A.dose_months, _B.dose_months)
    for settings in TREATMENTS.values():
        if settings.dose_price.path in values and not str(values.get(settings.dose_months.path, "")).strip(
            " ;"
        ):
            message = _(
                "{name}: a dose has a price, so type when it is given, such as 8 10.",
                name=settings.dose_months.title(),
            )
            yield Problem(message, settings.dose_months.path)
    yield from _check_bands(values)


def _check_bands(values: Values) -> Iterator[Problem]:
    bands = [(index, row) for index, row in enumerate(values.get(BANDS.path) or ()) if row]
    if len(bands) > MOST_BANDS:
        message = _("{name}: keep to {most} bands.", name=BANDS.title(), most=MOST_BANDS)
        yield Problem(message, cell_path(BANDS.path, bands[MOST_BANDS][0], "from_months"))
        return
    before = None
    for index, row in bands:
        start = row["from_months"]
        if start != 0 if before is None else start <= before:
            message = _(
                "Age band {row} starts at {months} months. Start the first at 0, and each next one later.",
                row=index + 1,
                months=int(start),
            )
            yield Problem(message, cell_path(BANDS.path, index, "from_months"))
        before = start
    begun = [
        by_sex
        for by_sex in (WEIGHTS, PRICES)
        if any(column.path in row for column in by_sex.values() for _index, row in bands)
    ]
    for column in BANDS.columns:
        if any(column in by_sex.values() for by_sex in begun):
            for index in (index for index, row in bands if column.path not in row):
                message = _(
                    "{name}: age band {row} has no value. Fill in both sexes and every band, or none.",
                    name=column.title(),
                    row=index + 1,
                )
                yield Problem(message, cell_path(BANDS.path, index, column.path))


_MODEL = (SIZE, TARGET_GROWTH, STEP, SEASON_STARTS, CULLING)
_PARAMETERS = (REPLICATES, RESAMPLE, HERD_COLUMN, SEED, SHOWN_IN, *_A, *_B, *_MODEL, BANDS)
SECTIONS = (Section("trial", N_("Trial"), _PARAMETERS, shared=True, check=_check),)
