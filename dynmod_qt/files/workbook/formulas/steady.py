"""Steady1 and Steady2 (docs/model.md), with each root found in a fixed number of steps."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from dynmod_qt.files.workbook.formulas import rates
from dynmod_qt.files.workbook.formulas.checks import unless
from dynmod_qt.files.workbook.formulas.inputs import HerdCells
from dynmod_qt.files.workbook.formulas.rates import mean_decay, share_moving_on
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    both,
    either,
    exp,
    is_number,
    largest,
    ln,
    negation,
    size_of,
    smallest,
    terms,
    where,
)
from dynmod_qt.model.hazards import HIGHEST_EXIT_HAZARD, LOWEST_OFFTAKE, StepRisks
from dynmod_qt.model.herd import ADULT, FEMALE, GROUPS, JUVENILE, MALE, SUBADULT, total
from dynmod_qt.model.steady import Fault
from dynmod_qt.model.year import Year
from dynmod_qt.report.solving import fault_message
from dynmod_qt.study.sections import steady
from dynmod_qt.text.language import _

CUBIC_STEPS, HALVINGS = 8, 48
_SAME_HEADS, _FOUND = 1e-9, 1e-7
_LOWEST_HAZARD = -1.2
"""Over a rate's period. It is below that of the lowest offtake, whatever the deaths."""


@dataclass(frozen=True)
class Solved:
    year: Year
    problems: list[tuple[str, Term]]
    """Why there is no such herd, each under a label."""
    solved_offtake: Operand = None


class SteadyHerds:
    """What both share: the hazards and births of the herd's own rates."""

    def __init__(self, work: Workings, cells: HerdCells) -> None:
        self._work, self._cells, herd = work, cells, cells.inputs.herd
        self.times = rates.timing(work, herd, cells.culls_by_age)
        work.block(_("The herd's own rates"), method=rates.hazards_method())
        self._newborn = work.by_sex(_("Live young of an adult female in a step"), herd.newborn_per_female)
        self._dying, self._exits = rates.hazards(work, herd)
        self._risks = rates.step_risks(work, self._dying, self._exits, self.times.period)

    def stable(self) -> Solved:
        work, newborn = self._work, self._newborn
        work.block(_("Steady1: ageing"))
        moves = rates.pooled_moves(work, self.times, self._risks.exit_hazard)
        slowest = work.cell(_("Largest share of females that stays"), largest(*moves.stay[FEMALE]))
        behind = work.by_group(_("That share, less the group's own"), slowest - moves.stay)
        maturing = newborn[FEMALE] * moves.move[FEMALE, SUBADULT]
        direct = work.cell(
            _("Renewal that skips the juveniles"), maturing * moves.newborn_to_subadult[FEMALE]
        )
        through = maturing * moves.newborn_to_juvenile[FEMALE] * moves.move[FEMALE, JUVENILE]
        through = work.cell(_("Renewal through the juveniles"), through)
        excess, error = self._cubic_root(behind[FEMALE], through, direct)

        work.block(_("Steady1: the stable herd"))
        gap = work.by_group(_("Multiplication a step, less the share that stays"), behind + excess)
        room = where_positive(gap)
        juveniles = newborn * moves.newborn_to_juvenile / room[:, JUVENILE]
        juveniles = work.by_sex(_("Older juveniles for one adult female"), juveniles)
        weaned = newborn * moves.newborn_to_subadult + juveniles * moves.move[:, JUVENILE]
        subadults = weaned / room[:, SUBADULT]
        adults = subadults * moves.move[:, SUBADULT] / room[:, ADULT]
        shape = work.by_group(
            _("Heads for one adult female"), terms([newborn + juveniles, subadults, adults]).T
        )
        heads = shape * work.cell(_("Adult females"), self._cells.used[steady.SIZE.path] / total(shape))
        heads = work.by_group(_("Heads at the start"), heads)
        log_multiplication = work.cell(_("Logarithm of the multiplication a step"), ln(slowest + excess))
        year = self._year(heads, log_multiplication, self._risks, heads[:, ADULT] * moves.move[:, ADULT])
        problems = [self._no_births()]
        for age, group in enumerate(GROUPS[3:]):
            problems.append(self._piles_up(group, either(gap[MALE, age] > 0, newborn[MALE] <= 0)))
        return Solved(year, [*problems, _not_found(size_of(error) < _FOUND)])

    def _cubic_root(self, behind: Operand, through: Term, direct: Term) -> tuple[Term, Term]:
        """u = λ − the largest share that stays, and the error that the last step began with."""
        work = self._work
        method = _(
            "λ, the multiplication a step, is the largest root of the females' cubic, by Newton's method."
        )
        work.block(_("Steady1: growth"), [str(step) for step in range(CUBIC_STEPS + 1)], method)
        label = _("λ, less the largest share that stays")
        excess = error = work.cell(label, (through + direct) ** (1 / 3))
        for step in range(1, CUBIC_STEPS + 1):
            j, s, a = (excess + gap for gap in behind)
            renewal = through + direct * j
            error = work.cell(_("Error, as a logarithm"), ln(j * s * a / renewal), step)
            slope = excess / j + excess / s + excess / a - direct * excess / renewal
            excess = work.cell(label, excess * exp(-error / slope), step)
        return excess, error

    def held(self) -> Solved:
        work, cells = self._work, self._cells
        work.block(_("Steady2: the target"))
        growth = cells.used[steady.GROWTH.path]
        log_multiplication = ln(1 + growth) / cells.steps_per_year
        log_multiplication = work.cell(_("Logarithm of the multiplication a step"), log_multiplication)
        entering = cells.used[steady.HELD.path_of("FA")] * self._newborn
        entering = list(work.by_sex(_("Newborn in a step"), entering))
        groups = []
        for index, group in enumerate(GROUPS):
            sex, age = divmod(index, 3)
            groups.append(settled := self._settle(group, sex, age, entering[sex], log_multiplication))
            entering[sex] = settled.passing_on

        work.block(_("Steady2: the held herd"))
        heads, exits, emptied = (
            terms([getattr(group, name) for group in groups]).reshape(2, 3)
            for name in ("heads", "exits", "emptied")
        )
        risks = rates.step_risks(work, self._dying, exits, self.times.period)
        risks = StepRisks(risks.exit_hazard, where(emptied, 0, risks.death), where(emptied, 1, risks.offtake))
        solved = work.by_group(
            _("Solved offtake"), where(emptied, 1, (exits - self._dying) * mean_decay(exits))
        )
        year = self._year(heads, log_multiplication, risks, terms(entering) * exp(log_multiplication))
        return Solved(year, [self._no_births(), *self._held_problems(groups, solved)], solved)

    def _held_problems(self, groups: list["_Settled"], solved: Operand) -> Iterator[tuple[str, Term]]:
        for index, (group, settled) in enumerate(zip(GROUPS, groups, strict=True)):
            message = fault_message("steady2", Fault.CANNOT_HOLD, index, math.nan, self._work.words)
            is_held = both(settled.is_found, solved.flat[index] >= LOWEST_OFFTAKE - _SAME_HEADS)
            yield (
                _("The number can be held, {group}", group=self._work.words.animals(group)),
                unless(is_held, message),
            )
            yield self._piles_up(group, settled.leaves)

    def _settle(self, group: str, sex: int, age: int, entering: Term, log_multiplication: Term) -> "_Settled":
        work, cells, path = self._work, self._cells, steady.HELD.path_of(group)
        members = _AgeGroup(
            age,
            self.times.steps[sex, age],
            self.times.in_class[sex, age],
            self.times.culls_by_age,
            log_multiplication,
        )
        wanted, period, typed_hazard = (
            cells.used[path],
            self.times.period[sex, age],
            self._risks.exit_hazard[sex, age],
        )
        method = _("The survival that holds the number is found by halving its range, again and again.")
        work.block(
            f"Steady2, {work.words.animals(group)}", [str(step) for step in range(1, HALVINGS + 1)], method
        )
        is_held = work.cell(_("It is held"), is_number(cells.typed[path]))
        typed_gap = work.cell(_("Share that does not stay, at the offtake typed"), members.gap(typed_hazard))
        typed_share = work.cell(
            _("Share that has just entered, at the offtake typed"), members.share(typed_gap, typed_hazard)
        )
        misses = both(is_held, size_of(wanted * typed_share - entering) > _SAME_HEADS * entering)
        misses = work.cell(_("The offtake typed does not hold it"), misses)
        emptied = work.cell(
            _("More come of age than are held"), both(misses, entering >= wanted, age == ADULT)
        )
        to_solve = work.cell(_("Its offtake is solved"), both(misses, negation(emptied)))
        target = work.cell(
            _("Share that has just entered, as wanted"), where(wanted > entering, entering / wanted, 2)
        )

        highest = work.cell(_("Highest survival to try"), exp(-_LOWEST_HAZARD / period))
        survival, gap = highest / 2, typed_gap
        for step in range(HALVINGS):
            survival = work.cell(_("Survival tried"), survival, step)
            hazard = work.cell(_("Its hazard"), -ln(survival), step)
            gap = work.cell(_("Share that does not stay"), members.gap(hazard), step)
            survival = survival + where(members.share(gap, hazard) > target, 1, -1) * highest / 2 ** (
                step + 2
            )
        close = both(entering > 0, size_of(members.share(gap, hazard) - target) <= _FOUND * target)
        is_found = work.cell(_("The search has found it"), either(negation(to_solve), close))
        hazard = work.cell(
            _("Hazard of all exits in one step"),
            where(to_solve, smallest(hazard, HIGHEST_EXIT_HAZARD), typed_hazard),
        )
        exits = work.cell(
            _("Hazard of all exits, x"), where(to_solve, hazard * period, self._exits[sex, age])
        )
        heads = work.cell(
            _("Heads at the start"), where(is_held, wanted, where(typed_share > 0, entering / typed_share, 0))
        )
        passing_on = where(emptied, entering - heads, members.leaving(hazard, entering, heads))
        passing_on = work.cell(_("Heads that outgrow it in a step, over the multiplication"), passing_on)
        return _Settled(
            heads, exits, passing_on, emptied, is_found, either(is_held, typed_share > 0, entering <= 0)
        )

    def _year(self, heads: Operand, log_multiplication: Term, risks: StepRisks, culled: Operand) -> Year:
        work, steps = self._work, self._cells.steps_per_year
        in_a_year = steps * mean_decay(-log_multiplication * steps) / mean_decay(-log_multiplication)
        in_a_year = work.cell(_("Sum of the multiplications over a year's steps"), in_a_year)
        offtake = terms(heads * in_a_year * risks.offtake)
        offtake[:, ADULT] = offtake[:, ADULT] + culled * in_a_year
        mothers = heads[FEMALE, ADULT] * in_a_year * exp(log_multiplication)
        return Year(
            start=heads,
            end=work.by_group(_("Heads at the end"), heads * exp(log_multiplication * steps)),
            births=work.by_sex(_("Births"), mothers * self._newborn),
            deaths=work.by_group(_("Deaths"), heads * in_a_year * risks.death),
            offtake=work.by_group(_("Offtake"), offtake),
            imports=heads * 0,
        )

    def _no_births(self) -> tuple[str, Term]:
        message = fault_message("", Fault.NO_BIRTHS, 0, math.nan)
        return _("There are births"), unless(self._newborn[FEMALE] > 0, message)

    def _piles_up(self, group: str, leaves: Term) -> tuple[str, Term]:
        name = self._work.words.animals(group)
        message = _("There is no stable herd: the {group} would pile up. Raise their offtake.", group=name)
        return _("They do not pile up, {group}", group=name), unless(leaves, message)


def where_positive(gaps: Operand) -> Operand:
    return terms([[where(gap > 0, gap, 1) for gap in of_sex] for of_sex in gaps])


def _not_found(is_found: Term) -> tuple[str, Term]:
    message = _("The formulas cannot solve a herd with such extreme rates. Open this workbook in Dynmod Qt.")
    return _("The search has found it"), unless(is_found, message)


@dataclass(frozen=True)
class _Settled:
    heads: Term
    exits: Term
    passing_on: Term
    emptied: Term
    is_found: Term
    leaves: Term


@dataclass(frozen=True)
class _AgeGroup:
    """As in `model/steady2.py`, for one sex and pooled ageing."""

    age: int
    steps: Term
    steps_in_class: Term
    culls_by_age: Term
    log_multiplication: Term

    def gap(self, exit_hazard: Term) -> Term:
        return 1 - self._kept(exit_hazard) * (1 - self._moving_on(exit_hazard))

    def share(self, gap: Term, exit_hazard: Term) -> Term:
        """Of the group, that has just entered it."""
        if self.age != JUVENILE:
            return gap
        return gap / (size_of(gap) + self._kept(exit_hazard) * smallest(self.steps - 1, 1))

    def leaving(self, exit_hazard: Term, entering: Term, heads: Term) -> Term:
        if self.age != JUVENILE:
            return heads * self._kept(exit_hazard) * self._moving_on(exit_hazard)
        older = largest(heads - entering, 0) * self._moving_on(exit_hazard)
        return self._kept(exit_hazard) * (entering * (1 - smallest(self.steps - 1, 1)) + older)

    def _kept(self, exit_hazard: Term) -> Term:
        return exp(-exit_hazard - self.log_multiplication)

    def _moving_on(self, exit_hazard: Term) -> Term:
        share = share_moving_on(exit_hazard, self.steps_in_class)
        return where(self.culls_by_age, share, 0) if self.age == ADULT else share
