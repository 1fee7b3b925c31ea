"""Runs of the three-group herd that have a solution, or else the reason why they have none."""

from collections.abc import Mapping
from typing import Any

from dynmod_qt.analysis.herd_runs import ProjectionRun, ProjectionSetup, run_projection
from dynmod_qt.errors import NoSolutionError
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.model.steady import Fault, SteadyHerd
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.proj import starting_section
from dynmod_qt.study.species_words import ANY_SPECIES, Words, words_for
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import SIGNED_PERCENT


def fault_message(
    section: str, fault: int, group: int, female_growth: float, words: Words = ANY_SPECIES
) -> str:
    """Why `steady1` or `steady2` has no solution. `group` indexes GROUPS."""
    name = words.animals(GROUPS[group])
    if fault == Fault.NO_BIRTHS:
        return _(
            "Without births there is no stable herd. Enter a parturition rate above 0, "
            "or follow the herd year by year in PROJ."
        )
    if fault == Fault.CANNOT_HOLD:
        return _(
            "No offtake from −200 to 100 % can hold this number of {group}. "
            "Bring it closer to what the births can supply, or stop holding this group.",
            group=name,
        )
    if section == "steady1":
        return _(
            "There is no stable herd: the females change by {growth} a year while the {group} last longer, "
            "so males end up as the whole herd. Raise their offtake, or follow the herd year by year in "
            "PROJ.",
            growth=SIGNED_PERCENT(female_growth),
            group=name,
        )
    return _(
        "There is no stable herd at a growth of {growth}: the {group} would pile up. "
        "Hold their number, raise their offtake or the target growth, or follow the herd in PROJ.",
        growth=SIGNED_PERCENT(female_growth),
        group=name,
    )


def require_solution(steady: SteadyHerd, section: str, values: Mapping[str, Any]) -> None:
    if steady.fault != Fault.NONE:
        fault, group, growth = int(steady.fault), int(steady.fault_group), float(steady.female_growth)
        raise NoSolutionError(fault_message(section, fault, group, growth, words_for(values)))


def require_start(setup: ProjectionSetup, values: Values) -> None:
    """Says why one scenario's projection cannot start, if it cannot."""
    if setup.origin is not None:
        try:
            require_solution(setup.origin, starting_section(values) or "", values)
        except NoSolutionError as error:
            message = _("PROJ cannot start from the steady herd: start from typed numbers instead.")
            raise NoSolutionError(f"{message} {error}") from error
    if not setup.usable:
        raise NoSolutionError(
            _(
                "Steady2 replaces all the adults of one sex at each step, which PROJ cannot do. "
                "Hold more adults, or start from Steady2's herd without its offtake."
            )
        )


def solved_projection(scenario: Scenario) -> ProjectionRun:
    """Raises InputError or NoSolutionError."""
    require_valid(scenario.values, "proj")
    run = run_projection(scenario.values)
    require_start(run.setup, scenario.values)
    if not run.solved:
        raise NoSolutionError(
            _("The herd grows past any countable size. Shorten the projection or raise offtake.")
        )
    return run
