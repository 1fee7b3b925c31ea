"""The parameters of the `sensitivity` section."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.sections import herd, production, proj, steady
from dynmod_qt.study.sensitivity.choices import Labels, LongChoice
from dynmod_qt.study.sensitivity.results import MODELS, PRODUCTIVITY, RESULTS, result_labelled
from dynmod_qt.study.sensitivity.varied import find_varied, fixed_keys, key_labelled
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import N_

MOST_FACTORS = 60

_ANY_NUMBER = Bounds(-1e12, 1e12)


class _InUnitOfVaried(Parameter):
    """A low, high, centre or deviation, typed and shown as the parameter that it bounds."""

    def beside(self, others: Mapping[str, Any]) -> Parameter:
        chosen = GOAL_PARAMETER if self.path.startswith("sensitivity.") else PARAMETER
        key = others.get(chosen.path, chosen.default)
        subject = find_varied(key) if isinstance(key, str) else None
        return replace(self, percent=subject.percent, unit=subject.unit) if subject else self


class _InUnitOfResult(Parameter):
    def beside(self, others: Mapping[str, Any]) -> Parameter:
        result = RESULTS.get(others.get(GOAL_RESULT.path, GOAL_RESULT.default))
        return (
            replace(self, percent=result.percent, unit=result.unit_text(Values(others))) if result else self
        )


_result = partial(
    LongChoice,
    choices=Labels(RESULTS.keys, RESULTS.get),
    key_labelled=result_labelled,
    advice=N_("Choose a result from the list; in a file, write a key such as growth or production.margin."),
)
_parameter = partial(
    LongChoice,
    choices=Labels(fixed_keys, find_varied),
    key_labelled=key_labelled,
    advice=N_(
        "Choose a parameter from the list; in a file, write a key such as herd.parturition or herd.death.J. "
        "Tied parameters must have the same unit."
    ),
)

METHOD = Parameter(
    "sensitivity.method",
    N_("Question"),
    N_("What to find out. The study keeps the settings of all four."),
    Kind.CHOICE,
    choices={
        "curves": N_("What matters most?"),
        "sobol": N_("How sure is the result?"),
        "goal": N_("What reaches a target?"),
        "offtake": N_("Which offtake is best?"),
    },
    default="curves",
)
KEPT = Parameter(
    "sensitivity.kept",
    N_("Other questions kept"),
    N_("They are answered too. Write any of curves, sobol, goal and offtake, with spaces between them."),
    Kind.TEXT,
)
MODEL = Parameter(
    "sensitivity.section",
    N_("Calculated by"),
    N_("The tab that gives the result. By default, the first that the scenario holds."),
    Kind.CHOICE,
    choices=MODELS,
)
RESULT = _result(
    "sensitivity.result",
    N_("Result studied"),
    N_("Any result of a herd. For a project, choose its net present value to see whether it still pays."),
    default="productivity",
)
YEAR = Parameter(
    "sensitivity.year",
    N_("Year of the result"),
    N_("Leave empty for the whole projection: amounts are then added up, and rates are averaged."),
    Kind.INTEGER,
    bounds=proj.YEARS.bounds,
)

PARAMETER = _parameter(
    "parameter",
    N_("Parameter"),
    N_("Groups that are tied take the same value. A coefficient moves them in proportion."),
    required=True,
)
LOW = _InUnitOfVaried(
    "low", N_("Low"), N_("The lowest value to try. Empty gives a default."), bounds=_ANY_NUMBER
)
HIGH = _InUnitOfVaried(
    "high", N_("High"), N_("The highest value to try. Empty gives a default."), bounds=_ANY_NUMBER
)
DISTRIBUTION = Parameter(
    "distribution",
    N_("Distribution"),
    N_("Uniform: all values are as likely. PERT and normal: values near the centre are more likely."),
    Kind.CHOICE,
    choices={"uniform": N_("uniform"), "pert": "PERT", "normal": N_("normal")},
    default="uniform",
)
CENTRE = _InUnitOfVaried(
    "centre",
    N_("Centre"),
    N_("The most likely value, for PERT and normal. Empty gives the scenario's value."),
    bounds=_ANY_NUMBER,
)
DEVIATION = _InUnitOfVaried(
    "sd",
    N_("Standard deviation"),
    N_("Of the normal distribution, which is cut at both ends. Empty gives a quarter of the range."),
    bounds=Bounds(above_low=True),
)
FACTORS = Parameter(
    "sensitivity.factors",
    N_("Parameters to vary"),
    N_("With no row, the main parameters vary over default ranges."),
    Kind.TABLE,
    columns=(PARAMETER, LOW, HIGH, DISTRIBUTION, CENTRE, DEVIATION),
)
SAMPLES = Parameter(
    "sensitivity.samples",
    N_("Base samples"),
    N_("A power of two. More samples take longer and give narrower intervals."),
    Kind.INTEGER,
    bounds=Bounds(64, 65536),
    default=4096,
)
SEED = Parameter(
    "sensitivity.seed",
    N_("Draw number"),
    N_("The same number gives the same draws."),
    Kind.INTEGER,
    bounds=Bounds(0, 2**32 - 1),
    default=1,
    grouped_digits=False,
)

GOAL_RESULT = _result(
    "sensitivity.goal.result", N_("Result to reach"), N_("The result that has a target."), default="growth"
)
GOAL_TARGET = _InUnitOfResult(
    "sensitivity.goal.target",
    N_("Target"),
    N_("The value that the result must reach."),
    bounds=_ANY_NUMBER,
    default=0,
)
GOAL_PARAMETER = _parameter(
    "sensitivity.goal.parameter",
    N_("By changing"),
    N_("The one parameter that may change."),
    default="herd.offtake.FA",
)
GOAL_LOW, GOAL_HIGH = (
    _InUnitOfVaried(path, label, N_("Leave empty to search every valid value."), bounds=_ANY_NUMBER)
    for path, label in (
        ("sensitivity.goal.low", N_("Search from")),
        ("sensitivity.goal.high", N_("Search up to")),
    )
)

OBJECTIVE = Parameter(
    "sensitivity.offtake.maximise",
    N_("Maximise"),
    N_("What the herd yields in a year, whether it is taken off or adds to the herd."),
    Kind.CHOICE,
    choices={"margin": N_("margin"), "meat": N_("meat"), "heads": N_("heads")},
)
RESOURCE = Parameter(
    "sensitivity.offtake.per",
    N_("For each"),
    N_("What limits the herd: pasture (TLU), feed, or the number of animals."),
    Kind.CHOICE,
    choices={"tlu": N_("TLU"), "feed": N_("kg of feed"), "head": N_("animal")},
)
LEAST_GROWTH = replace(
    steady.GROWTH,
    path="sensitivity.offtake.growth",
    label=N_("Growth of at least"),
    help=N_("0 keeps the herd from shrinking."),
)
FEMALES_PER_MALE = Parameter(
    "sensitivity.offtake.females_per_male",
    N_("Females per male, at most"),
    N_("The most adult females that one adult male can serve."),
    bounds=Bounds(0, 10_000, above_low=True),
    default=25,
)
_OFFTAKE_BOUND: dict[str, Any] = {"percent": True, "bounds": herd.OFFTAKE.bounds}
LOWEST_OFFTAKE = Parameter(
    "sensitivity.offtake.low",
    N_("Lowest offtake"),
    N_("The least that is taken from this group. Make both bounds equal to fix its offtake."),
    default=0,
    **_OFFTAKE_BOUND,
).for_each_group()
# Juveniles count at their group's mean weight and price, which flatters selling them at birth.
HIGHEST_OFFTAKE = tuple(
    Parameter(
        f"sensitivity.offtake.high.{group}",
        N_("Highest offtake"),
        N_("The most that may be taken from this group."),
        default=0.3 if group in ("FJ", "MJ") else 0.9,
        group=group,
        **_OFFTAKE_BOUND,
    )
    for group in GROUPS
)

PARAMETERS = (
    *(METHOD, KEPT, MODEL, RESULT, YEAR, FACTORS, SAMPLES, SEED),
    *(GOAL_RESULT, GOAL_TARGET, GOAL_PARAMETER, GOAL_LOW, GOAL_HIGH),
    *(OBJECTIVE, RESOURCE, LEAST_GROWTH, FEMALES_PER_MALE, *LOWEST_OFFTAKE, *HIGHEST_OFFTAKE),
)

OBJECTIVE_RESULTS = {
    "margin": "production.margin",
    "meat": "production.meat_kg.production",
    "heads": "productivity",
}
RESOURCE_RESULTS = {"tlu": "production.tlu.stock", "feed": "production.feed_kg", "head": "mean"}


def setting(values: Values, declared: Parameter) -> Any:
    """The entry or its default, which for three choices depends on what the scenario holds."""
    if declared.path in values:
        return values[declared.path]
    if declared.path == MODEL.path:
        result = RESULTS.get(setting(values, studied_result(values)), PRODUCTIVITY)
        return result.only_in or next((key for key in MODELS if key in values.sections), "steady1")
    if declared.path == OBJECTIVE.path:
        return next(key for key, result in OBJECTIVE_RESULTS.items() if not RESULTS[result].missing(values))
    if declared.path == RESOURCE.path:
        return "tlu" if production.WEIGHT.is_in(values) else "head"
    return declared.default


def kept_methods(values: Values) -> list[str]:
    """The chosen method and the others kept. A bad choice counts as the default, which reports it."""
    if "sensitivity" not in values.sections:
        return []
    chosen = setting(values, METHOD)
    kept = {chosen if chosen in METHOD.choices else METHOD.default, *str(values.get(KEPT.path, "")).split()}
    return [method for method in METHOD.choices if method in kept]


def choosing(values: Values, method: str) -> Changes:
    """The changes that choose a method, and lose none that is kept."""
    others = " ".join(kept for kept in kept_methods(values) if kept != method)
    return {METHOD.path: method, **({KEPT.path: others or None} if others or KEPT.path in values else {})}


def method_key(method: str) -> str:
    return f"sensitivity_{method}"


def serves_a_kept_method(declared: Parameter, values: Values) -> bool:
    if declared.path in (SAMPLES.path, SEED.path):
        return "sobol" in kept_methods(values)
    if declared.path == RESULT.path:
        return not {"curves", "sobol"}.isdisjoint(kept_methods(values))
    branch = declared.path.split(".")[1]
    return branch not in METHOD.choices or branch in kept_methods(values)


def studied_result(values: Values) -> Parameter:
    """The setting that names the result, for the chosen method."""
    return GOAL_RESULT if setting(values, METHOD) == "goal" else RESULT
