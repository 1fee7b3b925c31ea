"""Simulated trials, and what their true rates yield."""

from itertools import product

import numpy as np
from scipy.optimize import brentq

from dynmod_qt.records.simulation import Arm, TrueRates, simulate
from dynmod_qt.study.examples.records import EXAMPLE_SETTINGS, record_values
from dynmod_qt.study.values import Values

DEATH, PARTURITION = 0.6, 1.1  # what the drench multiplies these hazards by; the vaccine does nothing


def simulated_trial(herds=5, herd_size=23, seed=1, herd_variation=0, **settings):
    arms = [
        Arm(
            TrueRates().with_effect(DEATH**drench, PARTURITION**drench),
            herds,
            herd_size,
            {"drench": ("no", "yes")[drench], "vaccine": ("no", "yes")[vaccine]},
        )
        for vaccine, drench in product((0, 1), repeat=2)
    ]
    records = record_values(*simulate(arms, seed=seed, herd_variation=herd_variation))
    own = {f"trial.{key}": value for key, value in {"replicates": 100, **settings}.items()}
    return Values(records | EXAMPLE_SETTINGS | own)


def true_ratio():
    """The drench's ratio in heads, from Euler and Lotka's equation by day of age, apart from the herd models.

    The herd is constant, so its net offtake per head is its births less its deaths.
    """

    def net_offtake(rates):
        band = np.digitize(np.arange(0.5, 40 * 365) * 12 / 365, rates.age_from_months) - 1
        death, offtake, intake = (
            np.array(rate)[:, band] for rate in (rates.death, rates.offtake, rates.intake)
        )
        young = np.array(rates.parturition)[band] * rates.prolificacy * (1 - rates.stillbirth)

        def years_lived(intensity):
            daily = (death + offtake * [[intensity], [1]] - intake) / 365
            return np.exp(daily / 2 - np.cumsum(daily, axis=1)) / 2 / 365

        lived = years_lived(brentq(lambda intensity: years_lived(intensity)[0] @ young - 1, 0, 10))
        return (1 - (lived * death).sum()) / lived.sum()

    return net_offtake(TrueRates().with_effect(DEATH, PARTURITION)) / net_offtake(TrueRates())
