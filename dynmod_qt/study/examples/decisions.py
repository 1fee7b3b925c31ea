"""A goat herd with and without vaccination, under the threat of drought."""

from dataclasses import replace

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.examples import herds
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.compare import DISCOUNT
from dynmod_qt.study.sections.proj import COST, START_FROM, STARTING_HERD, YEARS, yearly_path
from dynmod_qt.study.sections.risk import BAD_YEARS, illustrative_drought
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _

_YEARS = 10
_START = (5, 4, 21, 5, 3, 2)
_FEWER_DEATHS = 0.7
_SETTING_UP, _YEARLY_COST = 60_000, 20_000


def _build() -> Study:
    goats = herds.starting_herd("goats")
    without = goats.with_changes(
        {
            YEARS.path: _YEARS,
            START_FROM.path: "typed",
            **dict(zip(STARTING_HERD.paths, _START, strict=True)),
            BAD_YEARS.path: (illustrative_drought(),),
            "notes": _(
                "Illustrative values, not measurements. The vaccine is assumed to prevent 30 % of ordinary "
                "deaths, and none of those of a drought."
            ),
        }
    )
    costs = {
        yearly_path(year, COST.path): _YEARLY_COST if year > 1 else _SETTING_UP
        for year in range(1, _YEARS + 1)
    }
    vaccinated = without.with_changes(
        {f"coefficients.herd.death.{group}": _FEWER_DEATHS for group in GROUPS} | costs
    )
    return Study(
        (replace(without, name=_("Unvaccinated goats")), replace(vaccinated, name=_("Vaccinated goats"))),
        Values({DISCOUNT.path: 0.1}),
    )


EXAMPLES = (Example("vaccination", N_("Vaccinating goats, with droughts (illustrative)"), _build),)
