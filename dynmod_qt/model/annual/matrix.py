"""The matrix of a year, and the births, deaths and sales that it stands for."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.annual.herd import AnnualHerd
from dynmod_qt.model.arrays import Array


@dataclass(frozen=True, eq=False)
class YearFlows:
    """By sex: end = start + births − newborn deaths − deaths − sales, less castrated males or plus them."""

    births: dict[str, Array]  # (...)
    newborn_deaths: dict[str, Array]  # (...): born and dead between two counts
    deaths: dict[str, Array]  # (..., classes at the start of the year)
    sales: dict[str, Array]  # with the survivors of the last class
    castrated: Array  # (..., male classes): males that are counted as castrates a year later


def _staying(herd: AnnualHerd, sex: str) -> Array:
    """Share of each class that is in the next class of its own sex a year later."""
    staying = herd.survival(sex) * (1 - herd.by_class(sex, herd.castration if sex == "M" else ()))
    staying[-1] = 0
    return staying


def _becoming_castrates(herd: AnnualHerd) -> Array:
    """Share of each male class that joins the castrates; those too old for the last class are sold."""
    if "M" not in herd.classes:
        return np.zeros(0)
    has_a_class = np.arange(herd.classes["M"]) + 1 < herd.classes.get("C", 0)
    return herd.survival("M") * herd.by_class("M", herd.castration) * has_a_class


def herd_matrix(herd: AnnualHerd) -> Array:
    """Next year's heads (rows) from this year's (columns): females, then males, then castrates.

    See docs/seasonal-model.md, Annual age classes.
    """
    size = sum(herd.classes.values())
    place = {sex: rows.astype(np.intp) for sex, rows in herd.split(np.arange(size, dtype=float)).items()}
    matrix = np.zeros((size, size))
    for sex, rows in place.items():
        matrix[rows[0], place["F"]] = herd.recruits(sex)
        matrix[rows[1:], rows[:-1]] = _staying(herd, sex)[:-1]
    castrated = _becoming_castrates(herd)
    for age in np.flatnonzero(castrated):
        matrix[place["C"][age + 1], place["M"][age]] = castrated[age]
    return matrix


def characteristic_polynomial(herd: AnnualHerd) -> Array:
    """Coefficients of λⁿ − F₀ λⁿ⁻¹ − P₀F₁ λⁿ⁻² − ..., highest power first, for the n female classes.

    Males and castrates only add roots of 0. See docs/seasonal-model.md, Annual age classes.
    """
    reaching = np.cumprod(np.append(1.0, herd.survival("F")[:-1]))
    return np.append(1.0, 0.0 - reaching * herd.recruits("F"))


def year_flows(herd: AnnualHerd, heads: Mapping[str, Array]) -> YearFlows:
    """What happens within a year to heads by sex, each as (..., classes).

    See docs/seasonal-model.md, Annual age classes.
    """
    castrated = _becoming_castrates(herd)
    births = {sex: heads["F"] @ herd.born(sex) for sex in herd.classes}
    sold = {
        sex: np.maximum(1 - herd.dying(sex) - _staying(herd, sex) - (castrated if sex == "M" else 0), 0)
        for sex in herd.classes
    }
    return YearFlows(
        births=births,
        newborn_deaths={sex: births[sex] * herd.newborn_dying(sex) for sex in herd.classes},
        deaths={sex: heads[sex] * herd.dying(sex) for sex in herd.classes},
        sales={sex: heads[sex] * sold[sex] for sex in herd.classes},
        castrated=heads.get("M", heads["F"][..., :0]) * castrated,
    )
