"""Seasonal scenarios as the window holds them."""

from dynmod_qt import Scenario, example, run_scenario
from dynmod_qt.study.validation import problems


def tabaski(changes=None):
    return example("tabaski").scenarios[0].values.with_changes(changes or {})


def ndiagne(changes=None):
    return example("ndiagne").scenarios[0].values.with_changes(changes or {})


def faults(values):
    return "\n".join(problem.message for problem in problems(values))


def results(values, topic="seasonal"):
    return run_scenario(Scenario("Flock", values))[topic]
