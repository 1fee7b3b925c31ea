"""From a herd's rates to what happens in one step (docs/model.md, Rates and Ageing)."""

from dataclasses import dataclass

from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    either,
    exp,
    largest,
    ln,
    repeated_formula,
    size_of,
    smallest,
    terms,
    where,
)
from dynmod_qt.model.ageing import NEWBORN_STEPS, PooledMoves, share_of_newborn_staying
from dynmod_qt.model.hazards import HIGHEST_EXIT_HAZARD, StepRisks
from dynmod_qt.model.herd import ADULT, JUVENILE, Herd
from dynmod_qt.text.language import _

NEWTON_STEPS = 5
"""Enough for nine digits at any valid death and offtake."""
_NEAR_ZERO = 1e-4


@dataclass(frozen=True)
class Timing:
    """What is the same in every year."""

    steps: Operand
    period: Operand
    in_class: Operand
    """The steps of each pooled class, which for juveniles leave out the newborn's."""
    culls_by_age: Term


@repeated_formula
def mean_decay(x: Term) -> Term:
    """E(x). Near zero the quotient loses its digits, so a series takes over."""
    return where(size_of(x) < _NEAR_ZERO, 1 - x / 2 + x * x / 6, (1 - exp(-x)) / x)


@repeated_formula
def share_moving_on(exit_hazard: Term, steps: Term) -> Term:
    over_all_steps, others = exit_hazard * steps, steps - 1
    series = (1 - exit_hazard * others / 2 * (1 - exit_hazard * (steps - 2) / 6)) / steps
    quotient = (exp(exit_hazard) - 1) / (exp(smallest(over_all_steps, exit_hazard + HIGHEST_EXIT_HAZARD)) - 1)
    return where(size_of(over_all_steps) < 10 * _NEAR_ZERO, series, quotient)


def timing(work: Workings, herd: Herd, culls_by_age: Term) -> Timing:
    work.block(
        _("Durations, in time steps"), method=_("Steps in a year: {count}.", count=herd.steps_per_year)
    )
    steps = work.by_group(_("Steps in the group"), herd.steps)
    period = work.by_group(_("Steps that death and offtake cover"), smallest(steps, herd.steps_per_year))
    in_class = work.by_group(_("Steps in the pooled class"), largest(steps - NEWBORN_STEPS, 1))
    return Timing(steps, period, in_class, culls_by_age)


def hazards(work: Workings, herd: Herd) -> tuple[Operand, Operand]:
    """That of death, H, and that of all exits, x, which solves (x − H) E(x) = offtake."""
    dying = work.by_group(_("Hazard of death, H = −ln(1 − death)"), -ln(1 - herd.death))
    exits = work.by_group(_("Hazard of all exits, x: first guess"), _first_guess(herd.offtake, dying))
    for step in range(1, NEWTON_STEPS + 1):
        decay = work.by_group(_("E(x), before Newton's step {step}", step=step), mean_decay(exits))
        closer = _newton_step(exits, decay, dying, herd.offtake)
        exits = work.by_group(_("x, after Newton's step {step}", step=step), closer)
    return dying, exits


@repeated_formula
def _first_guess(offtake: Term, dying: Term) -> Term:
    if_few_die, if_most_leave = -ln(1 - offtake) / mean_decay(dying), offtake * dying / (1 - offtake)
    return dying + where(either(offtake > 0, dying > 1), largest(if_few_die, if_most_leave), if_few_die)


@repeated_formula
def _newton_step(exits: Term, decay: Term, dying: Term, offtake: Term) -> Term:
    decay_slope = where(size_of(exits) < _NEAR_ZERO, -0.5, (exp(-exits) - decay) / exits)
    return exits - ((exits - dying) * decay - offtake) / (decay + (exits - dying) * decay_slope)


def step_risks(work: Workings, dying: Operand, exits: Operand, period: Operand) -> StepRisks:
    exit_hazard = work.by_group(
        _("Hazard of all exits in one step"), smallest(exits / period, HIGHEST_EXIT_HAZARD)
    )
    exposure = mean_decay(exits / period) / period
    return StepRisks(
        exit_hazard,
        work.by_group(_("Share that dies in a step"), dying * exposure),
        work.by_group(_("Share taken off in a step"), (exits - dying) * exposure),
    )


def pooled_moves(work: Workings, times: Timing, exit_hazard: Operand) -> PooledMoves:
    survival = exp(-exit_hazard)
    move = terms(survival * share_moving_on(exit_hazard, times.in_class))
    move[..., ADULT] = where(times.culls_by_age, move[..., ADULT], 0)
    move = work.by_group(_("Share that survives a step and moves on"), move)
    stay = work.by_group(_("Share that survives a step and stays"), survival - move)
    staying = survival[..., JUVENILE] * share_of_newborn_staying(times.steps[..., JUVENILE])
    staying = work.by_sex(_("Share of the newborn that are juveniles a step later"), staying)
    weaned = work.by_sex(
        _("Share of the newborn that are sub-adults a step later"), survival[..., JUVENILE] - staying
    )
    return PooledMoves(stay, move, staying, weaned)


def hazards_method() -> str:
    return _("Death and offtake compete. With E(x) = (1 − e^−x) ÷ x, x solves (x − H) × E(x) = offtake.")
