"""Seasonal flocks for tests and benchmarks, and the same model written out as dense matrices."""

import json
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from dynmod_qt.model.seasonal import Flock, SexRates, class_bands

CASES = Path(__file__).parents[1] / "cases"


def read_case(name):
    """Pairs of a scenario and what is expected of it."""
    study, expected = (
        json.loads((CASES / f"{name}.{ending}").read_text("utf-8")) for ending in ("dynmod", "expected.json")
    )
    return list(zip(study["scenarios"], expected["scenarios"], strict=True))


def case_flock(name):
    return flock_of(read_case(name)[0][0]["seasonal"])


def flock_of(study):
    seasons = list(study["seasons"])
    years = sorted({row.get("year", 0) for row in study["rates"]})
    phase_season = np.zeros(study["phases"], dtype=int)
    for season, phases in enumerate(study["seasons"].values()):
        phase_season[np.array(phases) - 1] = season
    sexes = {}
    for sex, max_age in study["max_age_months"].items():
        rows = [row for row in study["rates"] if row["sex"] == sex]
        starts = sorted({row["age_from_months"] for row in rows})
        names = ("fertility", "death", "offtake", "intake", "price")
        rates = {name: np.zeros((len(years), len(seasons), len(starts))) for name in names}
        for row in rows:
            year, season = years.index(row.get("year", 0)), seasons.index(row["season"])
            for name in names:
                rates[name][year, season, starts.index(row["age_from_months"])] = row.get(name, 0)
        sexes[sex] = SexRates(
            class_bands(starts, max_age, study["phases"]),
            study["last_class"][sex] == "open",
            prolificacy=study["prolificacy"],
            **rates,
        )
    return Flock(sexes["F"], sexes.get("M"), phase_season, study["female_at_birth"])


@st.composite
def flocks(draw, years=(1, 3), sparse=False):
    """Small flocks. In sparse ones, births are confined to few cells and some bands have no survivors."""
    phases, year_count = draw(st.sampled_from([1, 2, 4, 12])), draw(st.integers(*years))
    seasons = draw(st.integers(1, min(3, phases)))
    random = np.random.default_rng(draw(st.integers(0, 10**6)))

    def sex_rates():
        classes = draw(st.integers(1, 3 * phases + 3))
        bands = draw(st.integers(1, min(4, classes)))
        extra = random.integers(0, bands, classes - bands)

        def table(low, high):
            return random.uniform(low, high, (year_count, seasons, bands))

        death, fertility = table(0.05, 0.3) / phases, table(0.5, 2) / phases
        if sparse:
            death = np.where(table(0, 1) < 0.05, 1, death)
            fertility = fertility * (table(0, 1) < 0.4) * 3
        return SexRates(
            np.sort(np.append(np.arange(bands), extra)),
            draw(st.booleans()),
            death=death,
            offtake=table(0.1, 0.4) / phases * (death < 1),
            intake=table(0, 0.04) / phases * (death < 1),
            fertility=fertility,
            prolificacy=table(1, 2),
            price=table(10, 90),
            weight=table(5, 40),
        )

    phase_season = random.permutation(np.arange(phases) % seasons)
    males = sex_rates() if draw(st.booleans()) else None
    return Flock(sex_rates(), males, phase_season, draw(st.sampled_from([0.4, 0.5, 1.0])))


def phase_matrices(flock, intensity, sexes="FM"):
    """One dense matrix for each phase of the cycle, over the classes 1 and up of each sex."""
    sexes = {sex: rates for sex, rates in flock.sexes.items() if sex in sexes}
    size = sum(len(rates.class_band) for rates in sexes.values())
    for year in range(flock.years):
        for season in flock.phase_season:
            young = (flock.rate("F", "fertility") * flock.rate("F", "prolificacy"))[year, season]
            matrix, first = np.zeros((size, size)), 0
            for sex, rates in sexes.items():
                death, offtake, intake = (
                    flock.rate(sex, name)[year, season] for name in ("death", "offtake", "intake")
                )
                survival = 1 - death - (intensity if sex == "F" else 1) * offtake + intake
                rows = first + np.arange(len(rates.class_band))
                mothers = flock.females.class_band
                matrix[first, : len(mothers)] = survival[0] * flock.share_at_birth(sex) * young[mothers]
                matrix[rows[1:], rows[:-1]] = survival[rates.class_band[:-1]]
                matrix[rows[-1], rows[-1]] += survival[rates.class_band[-1]] * rates.open_ended
                first += len(rows)
            yield matrix


def cycle_matrix(flock, intensity, sexes="FM"):
    product, *later = phase_matrices(flock, intensity, sexes)
    for matrix in later:
        product = matrix @ product
    return product


def dense_multiplication(flock, intensity):
    return abs(np.linalg.eigvals(cycle_matrix(flock, intensity, "F"))).max() ** (1 / flock.years)
