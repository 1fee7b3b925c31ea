"""A goat herd with and without vaccination, on a pasture with a limit and under the threat of drought."""

from dataclasses import replace

from dynmod_qt.study.examples import herds
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections import herd, proj
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.compare import DISCOUNT, EFFECT_HIGH, EFFECT_LOW
from dynmod_qt.study.sections.risk import BAD_YEARS, illustrative_drought
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.study.variants import variant
from dynmod_qt.text.language import N_, _


def _build() -> Study:
    goats = replace(herds.starting_herd("goats"), name=_("Unvaccinated goats")).with_changes(
        {
            herd.STEP.path: "day",
            proj.YEARS.path: 10,
            proj.START_FROM.path: "typed",
            **dict(zip(proj.STARTING_HERD.paths, (5, 4, 21, 5, 3, 2), strict=True)),
            proj.MOST_HEADS.path: 45,
            BAD_YEARS.path: (illustrative_drought(),),
            "notes": _(
                "Illustrative values, not measurements. The keeper has room for 45 goats, and sells the rest."
            ),
        }
    )
    vaccine: Changes = {
        **dict.fromkeys(map(coefficient_path, herd.DEATH.paths), 0.7),
        EFFECT_LOW.path: 0.2,
        EFFECT_HIGH.path: 1.3,
        proj.COST_PER_HEAD.path: 500,
        proj.yearly_path(1, proj.COST.path): 40_000,
        "notes": _(
            "Illustrative values, not measurements. The vaccine is assumed to prevent 30 % of ordinary "
            "deaths, or anything from 6 to 39 %, and none of those of a drought."
        ),
    }
    return Study((goats, variant(goats, _("Vaccinated goats"), vaccine)), Values({DISCOUNT.path: 0.1}))


EXAMPLES = (Example("vaccination", N_("Vaccinating goats, with droughts (illustrative)"), _build),)
