"""A scenario's money against another's (docs/compare-and-risk.md), free and at constant size."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.files.workbook.formulas.checks import bad_value, is_valid, unless
from dynmod_qt.files.workbook.formulas.scenario import LiveScenario, shown
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.formulas.yearly import year_labels
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    both,
    is_empty,
    is_number,
    joined,
    size_of,
    terms,
    where,
)
from dynmod_qt.model.herd import total
from dynmod_qt.model.production import Money
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.compare import DISCOUNT
from dynmod_qt.study.species_words import ANY_SPECIES
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import DASH

_SAME = 1e-9


@dataclass(frozen=True)
class Gain:
    """The three figures are dashes where they do not exist."""

    flows: Operand
    running_total: Operand
    npv: Term
    unsold: Term
    benefit_cost: Term


@dataclass(frozen=True)
class LiveAppraisal:
    free: Gain
    constant: Gain
    problem: Term


def discount_rate(work: Workings, study: Study) -> tuple[Term, Term]:
    """With its problem."""
    value = study.shared.get(DISCOUNT.path)
    cell = Term(DISCOUNT.path, value if isinstance(value, str | None) else float(value))
    work.chapter(_("Compare"))
    work.block(DISCOUNT.title())
    rate = work.cell(DISCOUNT.title(), where(is_number(cell), cell, DISCOUNT.default))
    return rate, work.cell(_("Problem"), unless(is_valid(cell, DISCOUNT), bad_value(DISCOUNT, ANY_SPECIES)))


def appraise(
    work: Workings, reference: LiveScenario, side: LiveScenario, rate: Term, bad_rate: Term
) -> LiveAppraisal:
    old, new = reference.runs["proj"], side.runs["proj"]
    assert old.production.money and new.production.money
    held = reference.money_at_constant_size, side.money_at_constant_size
    columns = year_labels(side.scenario, min(len(old.year.end), len(new.year.end)))
    title = _("“{name}” against “{other}”", name=side.scenario.name, other=reference.scenario.name)
    work.block(
        title, columns, _("The starting herd is bought in the first year, and the final herd is sold.")
    )
    problem = bad_rate
    for owner, run in ((side, new), (reference, old)):
        problem = where(is_empty(run.problem), problem, joined(f"{owner.scenario.name} — ", run.problem))
    problem = work.named(side.cells.name("compare.problem"), work.cell(_("Problem"), problem))
    factors = work.row(_("Discount factor"), terms([(1 + rate) ** -year for year in range(len(columns))]))
    free = _gain(work, old.production.money, new.production.money, factors, problem)

    work.block(f"{title}, {_('At constant size').lower()}", columns)
    starts = zip(old.year.start[0].flat, new.year.start[0].flat, strict=True)
    imported = [
        work.cell(f"{_('Purchases and gifts')}, {index + 1}", total(run.year.imports).sum())
        for index, run in enumerate((old, new))
    ]
    is_fair = both(*(size_of(one - other) <= _SAME * other for one, other in starts), sum(imported) <= 0)
    unfair = _("It is only a fair test where both herds start alike, and no animal is bought or given.")
    constant = _gain(
        work,
        *held,
        factors,
        work.cell(_("Problem"), where(is_empty(problem), unless(is_fair, unfair), problem)),
    )
    for prefix, gain in (("compare", free), ("compare.constant_herd", constant)):
        work.named(side.cells.name(f"{prefix}.npv"), gain.npv)
        work.named(side.cells.name(f"{prefix}.benefit_cost"), gain.benefit_cost)
    return LiveAppraisal(free, constant, problem)


def _gain(work: Workings, old: Money, new: Money, factors: Operand, problem: Term) -> Gain:
    years = len(factors)
    flows = terms(new.cash_flow[:years] - old.cash_flow[:years])
    final_herd = new.end_value[years - 1] - old.end_value[years - 1]
    flows[0] = flows[0] - (new.start_value[0] - old.start_value[0])
    flows[-1] = flows[-1] + final_herd
    flows = work.row(_("Gain in the year"), flows)
    so_far: list[Operand] = []
    for year, gain in enumerate(flows * factors):
        so_far.append(work.cell(_("Discounted gain so far"), sum(so_far[-1:]) + gain, year))
    costs = work.row(_("Discounted extra cost"), (new.cost[:years] - old.cost[:years]) * factors)
    cost = work.cell(_("Discounted extra cost, in all"), np.sum(costs))
    return Gain(
        flows,
        terms(so_far),
        work.cell(_("Net present value"), shown(so_far[-1], problem)),
        work.cell(_("Of which animals still unsold"), shown(final_herd * factors[-1], problem)),
        work.cell(_("Benefit/cost ratio"), shown(where(cost > 0, (so_far[-1] + cost) / cost, DASH), problem)),
    )
