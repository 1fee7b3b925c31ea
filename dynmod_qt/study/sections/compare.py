"""How scenarios are compared. Each holds its own role, which so follows it when it is renamed or moved."""

from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.section import Section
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


def chosen_scenarios(study: Study) -> list[Scenario]:
    """The baseline, then the scenarios compared with it. With none or several marked, the first one leads."""
    chosen = [scenario for scenario in study.scenarios if scenario.values.get(ROLE.path) != "left_out"]
    baseline = next((scenario for scenario in chosen if scenario.values.get(ROLE.path) == "baseline"), None)
    return sorted(chosen, key=lambda scenario: scenario is not baseline)


SECTIONS = (
    Section("compare", N_("Compare"), (DISCOUNT,), shared=True),
    Section("appraisal", N_("Comparison of scenarios"), (ROLE, STEADY_COST)),
)
