"""The formats and phrases that a comparison's figures, sentences and tables share."""

import numpy as np

from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.chances import Chances
from dynmod_qt.report.compare.outcome import Outcome
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, NO_BREAK_SPACE, Format, significant

GAIN = Format(signed=True)
TIMES = Format(2)
_DIFFERS_MUCH = 0.2


def number_or_nan(answer: float | str) -> float:
    return np.nan if isinstance(answer, str) else answer


def money(outcome: Outcome, amount: float, style: Format = AMOUNT) -> str:
    """Inside a sentence, with no more digits than a projection can mean."""
    return f"{style(significant(amount, 3))}{NO_BREAK_SPACE}{money_unit(outcome.side.scenario.currency)}"


def telling_constant_herd(outcome: Outcome) -> Appraisal | None:
    """The result at constant size, where it differs much from the one with the herd as typed."""
    free, constant = outcome.appraisal, outcome.constant_herd
    if isinstance(free, str) or constant is None:
        return None
    return constant if abs(free.npv - constant.npv) > _DIFFERS_MUCH * abs(free.npv) else None


def pairing(chances: Chances) -> str:
    if chances.same_luck:
        return _("In a run, all scenarios meet the same bad years, and each animal has the same luck.")
    return _(
        "In a run, all scenarios meet the same bad years. The herds are too large to follow animal by "
        "animal, so each has its own luck, which widens the spread."
    )


def is_taken_as_certain(outcome: Outcome, chances: Chances) -> bool:
    """Whether it has an effect on rates or figures, and the runs do not doubt it."""
    return chances.doubt is None and bool(outcome.effect and outcome.effect.changed_rows)
