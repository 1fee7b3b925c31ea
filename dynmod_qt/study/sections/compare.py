"""How scenarios are compared. Each holds its own role, which so follows it when it is renamed or moved."""

from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_

DISCOUNT = Parameter(
    "compare.discount",
    N_("Yearly discount rate"),
    N_("How much less money is worth for each year of waiting. The interest on a loan is a fair choice."),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0, 0.4),
    default=0.1,
)
ROLE = Parameter(
    "appraisal.role",
    N_("Role in the comparison"),
    N_("The baseline is the herd without the project. The other scenarios are measured against it."),
    Kind.CHOICE,
    choices={"baseline": N_("baseline"), "compared": N_("compared"), "left_out": N_("not compared")},
    default="compared",
)
STEADY_COST = Parameter(
    "appraisal.steady_cost",
    N_("Yearly cost for a steady herd"),
    N_("Used to compare Steady1 or Steady2 herds. Leave empty for the mean of the yearly project costs."),
    unit=N_("{currency}"),
    bounds=Bounds(0, 1e15),
)
EFFECT_LOW = Parameter(
    "appraisal.effect_low",
    N_("Least share of the effect"),
    N_("The effect may fall short of what is typed: 50 % is half of it. Each random run draws its own."),
    percent=True,
    bounds=Bounds(0, 1),
)
EFFECT_HIGH = Parameter(
    "appraisal.effect_high",
    N_("Greatest share of the effect"),
    N_("The effect may pass what is typed: 150 % is half as much again. Each random run draws its own."),
    percent=True,
    bounds=Bounds(1, 10),
)


def effect_range(values: Values) -> tuple[float, float] | None:
    """A bound that is left empty is the effect as typed. None if there is no doubt about it."""
    low, high = (float(values.get(bound.path, 1)) for bound in (EFFECT_LOW, EFFECT_HIGH))
    return (low, high) if low < high else None


def chosen_scenarios(study: Study) -> list[Scenario]:
    """The baseline, then the scenarios compared with it. With none or several marked, the first one leads."""
    chosen = [scenario for scenario in study.scenarios if scenario.values.get(ROLE.path) != "left_out"]
    baseline = next((scenario for scenario in chosen if scenario.values.get(ROLE.path) == "baseline"), None)
    return sorted(chosen, key=lambda scenario: scenario is not baseline)


SECTIONS = (
    Section("compare", N_("Compare"), (DISCOUNT,), shared=True),
    Section("appraisal", N_("Comparison of scenarios"), (ROLE, STEADY_COST, EFFECT_LOW, EFFECT_HIGH)),
)
