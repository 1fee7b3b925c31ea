"""PROJ with pooled classes. As in `model/pooled_ages.py`, a year is a power of one step's matrix."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.files.workbook.formulas import rates
from dynmod_qt.files.workbook.formulas.inputs import CellInputs
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.terms import Operand, Term, smallest, sum_of_products, terms, where
from dynmod_qt.model.following import starting_newborn
from dynmod_qt.model.herd import ADULT, GROUPS, JUVENILE, SEXES, total
from dynmod_qt.model.pooled_ages import MOTHERS, NEWBORN, step_matrix
from dynmod_qt.model.year import Year
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.study.sections import production, proj
from dynmod_qt.text.language import _

Vector = list[Operand]
Matrix = list[Vector]
"""A row for each class that animals go to. A move that cannot happen is a plain 0."""


class Course:
    """Each year's rates and matrices, which the free herd and the herd kept at its size share."""

    def __init__(self, work: Workings, inputs: CellInputs, times: rates.Timing, columns: list[str]) -> None:
        self._work, self._inputs, self._columns, herd = work, inputs, columns, inputs.herd
        work.block(_("PROJ: each year's rates"), columns, rates.hazards_method())
        self._newborn = work.by_sex(_("Live young of an adult female in a step"), herd.newborn_per_female)
        self.risks = rates.step_risks(work, *rates.hazards(work, herd), times.period)
        self._moves = rates.pooled_moves(work, times, self.risks.exit_hazard)
        self._imports = work.by_group(
            _("Purchases and gifts"), inputs.array(proj.IMPORTS) + inputs.array(proj.GIFTS)
        )
        self._units = work.by_group(
            _("Livestock units of one animal"), production.TLU.formula(inputs.array(production.WEIGHT))
        )
        self._classes = [
            name
            for sex in SEXES
            for name in (
                _("newborn {sex}", sex=_(SEX_NAMES[sex]).lower()),
                *(work.words.animals(group) for group in GROUPS if group[0] == sex),
            )
        ]
        self._powers = [self._kept(1, self._one_step())]
        while 2 ** len(self._powers) <= herd.steps_per_year:
            self._powers.append(self._kept(2 ** len(self._powers), [*map(_squared, self._powers[-1])]))

    def _one_step(self) -> list[Matrix]:
        years = len(self._columns)
        matrix = step_matrix(self._newborn, self._moves, (years,), dtype=object)
        return [matrix[:, :, year].tolist() for year in range(years)]

    def _kept(self, steps: int, by_year: list[Matrix]) -> list[Matrix]:
        work = self._work
        method = _(
            "The heads of one class that each head of another gives. It is squared to double the steps."
        )
        work.block(_("PROJ: the matrix of {steps} step(s)", steps=steps), self._columns, method)
        for to, to_name in enumerate(self._classes):
            for source, source_name in enumerate(self._classes):
                if isinstance(by_year[0][to][source], Term):
                    label = _("From {source} to {target}", source=source_name, target=to_name)
                    for year, matrix in enumerate(by_year):
                        matrix[to][source] = work.cell(label, matrix[to][source], year)
        return by_year

    def follow(self, title: str, start: Operand, most_heads: Operand) -> Year:
        work = self._work
        method = _(
            "The year's steps are taken 1, 2, 4… at a time. The juveniles' class leaves out the newborn."
        )
        work.block(title, self._columns, method)
        newborn = work.by_sex(_("Newborn in the starting herd"), starting_newborn(start, self._newborn[0]))
        older = terms(start)
        older[:, JUVENILE] = older[:, JUVENILE] - newborn
        classes, years = np.column_stack([newborn, older]), []
        for year in range(len(self._columns)):
            classes[:, NEWBORN + 1 :] = classes[:, NEWBORN + 1 :] + self._imports[year]
            opening = self._vector(_("At the start"), classes.ravel().tolist(), year)
            last, summed = self._through_the_year(opening, year)
            kept = self._share_kept(_by_group(last), most_heads[year], year)
            mothers = sum_of_products(self._powers[0][year][MOTHERS], summed)
            years.append(
                _Followed(
                    _by_group(last),
                    _by_group(summed),
                    work.cell(_("Mothers, summed over the steps"), mothers, year),
                    kept,
                )
            )
            classes = terms(last).reshape(2, -1) * kept
        return self._accounts(start, years)

    def _through_the_year(self, opening: Vector, year: int) -> tuple[Vector, Vector]:
        """The last count, and the counts at the start of each step, summed. Powers of one matrix commute."""
        steps_per_year, done = self._inputs.herd.steps_per_year, 0
        last, first_steps = opening, opening
        summed: Vector = []
        for level, power in enumerate(matrices[year] for matrices in self._powers):
            if steps_per_year >> level & 1:
                done += 2**level
                last = self._vector(_("After {steps} step(s)", steps=done), _times(power, last), year)
                if summed:
                    summed = self._vector(
                        _("Sum over {steps} steps", steps=done),
                        _plus(first_steps, _times(power, summed)),
                        year,
                    )
                else:
                    summed = first_steps
            if done < steps_per_year:
                label = _("Sum over {steps} steps", steps=2 ** (level + 1))
                first_steps = self._vector(label, _plus(first_steps, _times(power, first_steps)), year)
        return last, summed

    def _vector(self, label: str, classes: Vector, year: int) -> Vector:
        named = zip(self._classes, classes, strict=True)
        return [self._work.cell(f"{label}, {name}", heads, year) for name, heads in named]

    def _share_kept(self, heads: Operand, most_heads: Term, year: int) -> Term:
        work, most_units = self._work, self._inputs.array(proj.MOST_TLU)[year]
        count = work.cell(_("Heads at the last count"), total(heads), year)
        units = work.cell(_("Livestock units at the last count"), total(heads * self._units[year]), year)
        shares = (
            where(load > most, most / load, 1) for load, most in ((count, most_heads), (units, most_units))
        )
        return work.cell(_("Share kept under the ceiling"), smallest(*shares), year)

    def _accounts(self, start: Operand, years: list["_Followed"]) -> Year:
        work = self._work
        last, at_risk = terms([year.last for year in years]), terms([year.at_risk for year in years])
        end = work.by_group(_("Heads at the end"), terms([year.last * year.kept for year in years]))
        surplus = work.by_group(_("Sold at the ceiling"), last - end)
        offtake = terms(at_risk * self.risks.offtake + surplus)
        offtake[..., ADULT] = offtake[..., ADULT] + at_risk[..., ADULT] * self._moves.move[..., ADULT]
        return Year(
            start=terms([start, *end[:-1]]),
            end=end,
            births=work.by_sex(_("Births"), terms([[year.mothers] for year in years]) * self._newborn),
            deaths=work.by_group(_("Deaths"), at_risk * self.risks.death),
            offtake=work.by_group(_("Offtake"), offtake),
            imports=self._imports,
            surplus=surplus,
        )


@dataclass(frozen=True)
class _Followed:
    last: Operand
    at_risk: Operand
    mothers: Term
    kept: Term


def _times(matrix: Matrix, classes: Vector) -> Vector:
    return [sum_of_products(row, classes) for row in matrix]


def _plus(one: Vector, other: Vector) -> Vector:
    return [left + right for left, right in zip(one, other, strict=True)]


def _squared(matrix: Matrix) -> Matrix:
    columns = list(zip(*matrix, strict=True))
    return [[sum_of_products(row, column) for column in columns] for row in matrix]


def _by_group(classes: Vector) -> Operand:
    by_sex = terms(classes).reshape(2, -1)
    heads = terms(by_sex[:, NEWBORN + 1 :])
    heads[:, JUVENILE] = by_sex[:, NEWBORN] + heads[:, JUVENILE]
    return heads
