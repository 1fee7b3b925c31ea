"""PROJ: a herd followed year by year (docs/model.md, PROJ). The last leading axis is the year."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.ceiling import Ceiling
from dynmod_qt.model.exact_ages import follow_exact_ages
from dynmod_qt.model.exact_calendars import FEWEST_HERDS, follow_exact_calendars
from dynmod_qt.model.following import Course, Followed, Steps, starting_newborn
from dynmod_qt.model.hazards import StepRisks, step_risks
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, Herd, per_group
from dynmod_qt.model.pooled_ages import follow_pooled_classes
from dynmod_qt.model.year import Year


@dataclass(frozen=True)
class Projection:
    years: Year
    risks: StepRisks
    newborn_per_female: Array
    steps: Callable[[], Steps]

    @cached_property
    def months(self) -> Year:
        """The same accounts with axes (..., year, month). A step across two months is shared by them."""
        steps = self.steps()
        count = steps.culled.shape[-2]
        month_ends = np.arange(13)[:, None] * (count / 12)
        in_month = np.diff(np.clip(month_ends - np.arange(count), 0, 1), axis=0)
        at_month_end = np.maximum(1 - abs(month_ends[1:] - np.arange(count + 1)), 0)

        def weigh(weights: Array, heads: Array) -> Array:
            return np.einsum("mk,...ksa->...msa", weights, heads)

        end = weigh(at_month_end, steps.heads)
        head_steps = weigh(in_month, steps.heads[..., :-1, :, :])
        offtake = head_steps * self.risks.offtake[..., None, :, :]
        offtake[..., ADULT] += in_month @ steps.culled
        mothers = weigh(in_month, steps.heads[..., 1:, :, :])[..., FEMALE, ADULT]
        imports = np.zeros_like(end)
        imports[..., 0, :, :] = self.years.imports
        surplus = None
        if self.years.surplus is not None:
            surplus = np.zeros_like(end)
            surplus[..., -1, :, :] = self.years.surplus
            end, offtake = end - surplus, offtake + surplus
        return Year(
            start=_starts(self.years.start, end),
            end=end,
            births=mothers[..., None] * self.newborn_per_female[..., None, :],
            deaths=head_steps * self.risks.death[..., None, :, :],
            offtake=offtake,
            imports=imports,
            surplus=surplus,
        )


def project(herd: Herd, start: Array, imports: Array, ceiling: Ceiling = ()) -> Projection:
    """Follow `start` (..., sex, age group) through the years of `imports` (..., year, sex, age group)."""
    limits = (
        shape for limit in ceiling for shape in ((*limit.most.shape[:-1], 1), (*limit.per_head.shape[:-3], 1))
    )
    *herds, years = np.broadcast_shapes(herd.shape, imports.shape[:-2], (*start.shape[:-2], 1), *limits)
    start = np.broadcast_to(start, (*herds, 2, 3))
    imports = np.broadcast_to(imports, (*herds, years, 2, 3))
    first_years = np.append(0, herd.changes_along_last_axis())
    spells = first_years.searchsorted(np.arange(years), "right") - 1
    herd = herd.along_last_axis(first_years)
    risks = step_risks(herd)

    def by_year(by_spell: Array, *ending: int) -> Array:
        full = np.broadcast_to(by_spell, (*herds, len(first_years), *ending))
        return full if len(first_years) == 1 else full.take(spells, axis=len(herds))

    fertility = by_year(herd.newborn_per_female, 2)
    newborn = starting_newborn(start, fertility[..., 0, :])
    older = start.copy()
    older[..., JUVENILE] -= newborn
    exit_hazard = np.broadcast_to(risks.exit_hazard, (*herds, len(first_years), 2, 3))
    follow: Callable[[Course], Followed] = follow_pooled_classes
    if herd.exact_ageing:
        follow = follow_exact_ages if math.prod(herds) < FEWEST_HERDS else follow_exact_calendars
    followed = follow(Course(herd, exit_hazard, spells, newborn, older, imports, ceiling))

    risks = StepRisks(*(by_year(risk, 2, 3) for risk in (risks.exit_hazard, risks.death, risks.offtake)))
    offtake = followed.head_steps * risks.offtake
    offtake[..., ADULT] += followed.culled
    end, surplus = followed.last_count, None
    if ceiling:
        end = end * per_group(followed.share_kept)
        surplus = followed.last_count - end
        offtake += surplus
    accounts = Year(
        start=_starts(start, end),
        end=end,
        births=followed.mothers[..., None] * fertility,
        deaths=followed.head_steps * risks.death,
        offtake=offtake,
        imports=imports,
        surplus=surplus,
    )
    return Projection(accounts, risks, fertility, followed.steps)


def _starts(first: Array, ends: Array) -> Array:
    """Each period starts with the herd that ended the one before."""
    starts = np.empty_like(ends)
    starts[..., 0, :, :], starts[..., 1:, :, :] = first, ends[..., :-1, :, :]
    return starts
