"""PROJ's yearly accounts for thousands of herds with pooled ageing.

`model.projection` keeps every step, for the monthly charts. Here only each year's sums are kept, and the
herds lie along the last axis, where NumPy is several times quicker.
"""

import numpy as np

from dynmod_qt.model.ageing import pooled_moves
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.hazards import step_risks
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, SUBADULT, Herd
from dynmod_qt.model.projection import starting_newborn
from dynmod_qt.model.year import Year


def pooled_years(herd: Herd, start: Array, imports: Array, herds: int) -> Year:
    """The same as `project(herd, start, imports).years`, for herds along one leading axis."""
    years = imports.shape[-3]

    def herds_last(array: Array, *ending: int) -> Array:
        """From (herd, year, ...) to (year, ..., herd), with no copies for the years that are alike."""
        full = np.broadcast_to(array, np.broadcast_shapes(array.shape, (herds, 1, *ending)))
        return np.broadcast_to(np.ascontiguousarray(np.moveaxis(full, 0, -1)), (years, *ending, herds))

    risks = step_risks(herd)
    moves = pooled_moves(risks.exit_hazard, herd.steps)
    stay, move, death, offtake, arrivals = (
        herds_last(each, 2, 3) for each in (moves.stay, moves.move, risks.death, risks.offtake, imports)
    )
    to_juvenile, to_subadult, fertility = (
        herds_last(each, 2)
        for each in (moves.newborn_to_juvenile, moves.newborn_to_subadult, herd.newborn_per_female)
    )
    start = np.broadcast_to(start, (herds, 2, 3))
    newborn = starting_newborn(start, fertility[0].T).T.copy()
    counts, head_steps = np.empty((years + 1, 2, 3, herds)), np.zeros((years, 2, 3, herds))
    counts[0] = np.moveaxis(start, 0, -1)
    older = counts[0].copy()
    older[:, JUVENILE] -= newborn
    for year in range(years):
        older += arrivals[year]
        for _step in range(herd.steps_per_year):
            head_steps[year] += older
            head_steps[year, :, JUVENILE] += newborn
            moving = older[:, :ADULT] * move[year, :, :ADULT]
            older *= stay[year]
            older[:, SUBADULT:] += moving
            older[:, JUVENILE] += newborn * to_juvenile[year]
            older[:, SUBADULT] += newborn * to_subadult[year]
            newborn = older[FEMALE, ADULT] * fertility[year]
        counts[year + 1] = older
        counts[year + 1, :, JUVENILE] += newborn

    taken = head_steps * offtake
    taken[:, :, ADULT] += head_steps[:, :, ADULT] * move[:, :, ADULT]
    # Births follow each step, so the mothers are counted one step later than the heads at risk.
    mothers = (head_steps + counts[1:] - counts[:-1] - arrivals)[:, FEMALE, ADULT]
    accounts = (counts[:-1], counts[1:], mothers[:, None] * fertility, head_steps * death, taken, arrivals)
    return Year(*(np.moveaxis(each, -1, 0) for each in accounts))
