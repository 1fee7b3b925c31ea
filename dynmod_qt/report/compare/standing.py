"""Whether a project pays, in the words of the window and of the workbook's formulas."""

from typing import NamedTuple

from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.outcome import Outcome
from dynmod_qt.report.compare.words import telling_constant_herd
from dynmod_qt.text.language import N_

SAFE_RATIO = 1.2
"""Of benefit over cost. Below it, an error of a sixth in the gains turns the verdict."""


class Standing(NamedTuple):
    in_full: str
    in_brief: str


PAYS = Standing(
    N_("“{name}” pays: by the end of {when} it gains {amount} over “{other}”."), N_("“{name}” pays.")
)
BARELY_PAYS = Standing(
    N_(
        "“{name}” barely pays: by the end of {when} it gains {amount} over “{other}”, and slightly worse "
        "figures would make that a loss."
    ),
    N_("“{name}” barely pays."),
)
PAYS_IF_IT_GROWS = Standing(
    N_(
        "“{name}” pays only if the herd can grow: by the end of {when} it then gains {amount} over “{other}”."
    ),
    N_("“{name}” pays only if the herd can grow."),
)
DOES_NOT_PAY = Standing(
    N_("“{name}” does not pay: by the end of {when} it loses {amount} against “{other}”."),
    N_("“{name}” does not pay."),
)
HELPS_AT_NO_COST = Standing(
    N_("“{name}” leaves the keeper {amount} better off by the end of {when} than “{other}”."),
    N_("“{name}” leaves the keeper better off."),
)


def standing(outcome: Outcome, appraisal: Appraisal) -> Standing:
    constant = telling_constant_herd(outcome)
    if appraisal.npv <= 0:
        return DOES_NOT_PAY
    if constant and constant.npv <= 0:
        return PAYS_IF_IT_GROWS
    if outcome.extra_gifts > 0 and not appraisal.costs.any():
        return HELPS_AT_NO_COST
    is_narrow = appraisal.discounted_cost > 0 and appraisal.benefit_cost < SAFE_RATIO
    return BARELY_PAYS if is_narrow else PAYS
