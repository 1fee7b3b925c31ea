"""Makes a herd ready for changes to be judged on it, and checks the change before it is kept."""

from dynmod_qt.analysis.compare import Side
from dynmod_qt.analysis.herd_runs import steady_herd
from dynmod_qt.errors import InputError, NoSolutionError, Problem
from dynmod_qt.report.compare.chances import doubt_about
from dynmod_qt.report.compare.outcome import Outcome
from dynmod_qt.report.solving import require_solution, solved_projection
from dynmod_qt.study.editing import edited_at_the_root
from dynmod_qt.study.places import in_scenario
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import proj
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Changes
from dynmod_qt.study.variants import base_of, root_of
from dynmod_qt.text.language import _


def ready_for_changes(study: Study, name: str, horizon: Changes) -> Study:
    """With that horizon, and with typed starting numbers. Raises InputError."""
    scenario = study.scenarios[study.index_of(name)]
    wanted = {**horizon, **_typed_start(root_of(study, scenario))}
    study = edited_at_the_root(
        study,
        [scenario],
        {path: value for path, value in wanted.items() if scenario.values.get(path) != value},
    )
    _require_valid(study.scenarios[study.index_of(name)])
    return study


def _typed_start(scenario: Scenario) -> Changes:
    """A steady herd follows the rates, so a variant would not start from the same animals as its base."""
    values = scenario.values
    section = proj.starting_section(values)
    if "proj" not in values.sections:
        section = next((key for key in ("steady1", "steady2") if key in values.sections), None)
        if section is None:
            raise InputError(
                _("“{name}” has no herd to change yet. Describe one in Herd or Steady1.", name=scenario.name)
            )
    if section is None or proj.takes_solved_offtake(values):
        return {}
    _require_valid(scenario, section)
    steady = steady_herd(values, section)
    try:
        require_solution(steady, section, values)
    except NoSolutionError as error:
        raise InputError(str(error)) from error
    heads = steady.year.start.ravel().tolist()
    return {proj.START_FROM.path: "typed", **dict(zip(proj.STARTING_HERD.paths, heads, strict=True))}


def _require_valid(scenario: Scenario, *sections: str) -> None:
    if found := problems(
        scenario.values, sections or ["proj", *{"risk", "appraisal"} & scenario.values.sections]
    ):
        raise InputError(in_scenario(scenario.name, Problem(found[0].message)))


def require_sound_variant(study: Study, index: int) -> None:
    scenario = study.scenarios[index]
    _require_valid(scenario)
    if base := base_of(study, scenario):
        try:
            without, with_change = (Side(side, solved_projection(side)) for side in (base, scenario))
        except NoSolutionError as error:
            raise InputError(str(error)) from error
        outcome = Outcome(without, with_change, rate=0)
        doubt_about(outcome, outcome)
