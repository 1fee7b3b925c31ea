"""A scenario's runs as the program has them, with terms in the place of numbers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from dynmod_qt.analysis.herd_runs import MOST_HEADS
from dynmod_qt.files.workbook.formulas import checks
from dynmod_qt.files.workbook.formulas.cells import Cells, is_choice
from dynmod_qt.files.workbook.formulas.inputs import CellInputs, HerdCells
from dynmod_qt.files.workbook.formulas.projection import Course
from dynmod_qt.files.workbook.formulas.steady import Solved, SteadyHerds
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.formulas.yearly import NO_LIMIT, year_labels, yearly_problems, yearly_values
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    both,
    either,
    first_text,
    is_empty,
    is_number,
    negation,
    smallest,
    terms,
    unless_error,
    where,
)
from dynmod_qt.model.herd import GROUPS, total
from dynmod_qt.model.nutrition import Diet, Needs, Nutrition, daily_needs, feeding, gross_energy
from dynmod_qt.model.production import NO_PROJECT, Account, Money, Output, Production, produce
from dynmod_qt.model.year import Year
from dynmod_qt.report.herd_words import named_accounts, result_title
from dynmod_qt.report.money import OTHER_PRODUCTS
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import herd, production, proj, steady
from dynmod_qt.study.species_words import words_for
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import DASH

_TOTALS = {
    "start": N_("Start"),
    "end": N_("End"),
    "offtake": N_("Offtake"),
    "imports": N_("Purchases and gifts"),
    "mean": N_("Mean number"),
}
LIVE_SECTIONS = ("steady1", "steady2", "proj")


@dataclass(frozen=True)
class LiveRun:
    """It has what the pages read of a `SteadyRun` or a `ProjectionRun`."""

    inputs: CellInputs
    year: Year
    production: Production
    problem: Term
    """A message, or nothing where the numbers hold."""
    solved_offtake: dict[str, Term]
    heads: Operand = None
    """The whole herd at the end of each year."""


def can_be_live(scenario: Scenario) -> bool:
    values = scenario.values
    settings = (herd.STEP, herd.AGEING, proj.YEARS)
    return (
        not values.sections.isdisjoint(LIVE_SECTIONS)
        and not any(setting.fault(actual(values, setting.path)) for setting in settings)
        and actual(values, herd.AGEING.path) == "pooled"
    )


def shown(number: Operand, problem: Term, otherwise: Operand = DASH) -> Term:
    """Never a plausible number where there is a problem."""
    return where(is_empty(problem), unless_error(number, otherwise), otherwise)


class LiveScenario:
    def __init__(self, work: Workings, cells: Cells) -> None:
        self._work, self.cells, self.scenario = work, cells, cells.scenario
        work.words = words_for(self.scenario.values)
        work.chapter(self.scenario.name)
        self._herd = HerdCells(cells, work)
        self._steady = SteadyHerds(work, self._herd)
        self.runs: dict[str, LiveRun] = {}
        held = self.scenario.values.sections
        if "steady1" in held:
            self._add_steady("steady1", self._steady.stable)
        if "steady2" in held:
            self._add_steady("steady2", self._steady.held)
        if "proj" in held:
            self._add_projection()

    def _add_steady(self, section: str, solve: Any) -> None:
        work, title = self._work, SECTIONS[section].title
        own_problem = self._herd.read(_("{tab}: inputs", tab=title), SECTIONS[section].parameters)
        solved: Solved = solve()
        work.block(_("{tab}: results", tab=title))
        made = self._produce(solved.year, self._herd.inputs, NO_PROJECT)
        problem = self._problem(section, own_problem, solved.problems)
        offtake = {}
        if solved.solved_offtake is not None:
            is_held = (is_number(self._herd.typed[path]) for path in steady.HELD.paths)
            offtake = dict(
                zip(GROUPS, map(where, is_held, solved.solved_offtake.flat, [""] * 6), strict=True)
            )
        self.runs[section] = LiveRun(self._herd.inputs, solved.year, made, problem, offtake)
        for key, label in {"growth": _("Growth"), "productivity": _("Productivity")}.items():
            result = work.cell(label, shown(getattr(solved.year, key), problem))
            # Steady2's growth is its target, whose yellow cell has that name already.
            if (name := self.cells.name(f"{section}.{key}")) not in self.cells.book.names:
                work.named(name, result)

    def _add_projection(self) -> None:
        work, cells = self._work, self.cells
        years = int(actual(self.scenario.values, proj.YEARS.path))
        declared = (proj.START_FROM, *proj.START, proj.YEARLY_COST, proj.COST_PER_HEAD, *proj.CEILING)
        own_problem = self._herd.read(
            _("{tab}: inputs", tab="PROJ"), declared, lambda: self._yearly_problems(years)
        )
        work.block(_("PROJ: the starting herd"))
        choice = self._herd.typed[proj.START_FROM.path]
        chosen = {
            key: work.cell(_(label), is_choice(choice, proj.START_FROM, key))
            for key, label in proj.START_FROM.choices.items()
        }
        start, offtake, problems = self._start(chosen)
        inputs = CellInputs(cells, yearly_values(work, self._herd, years, offtake), years)
        self._columns = year_labels(self.scenario, years)
        self._course = Course(work, inputs, self._steady.times, self._columns)
        year = self._course.follow(_("PROJ: the herd"), start, inputs.array(proj.MOST_HEADS))
        work.block(_("{tab}: results", tab="PROJ"), self._columns)
        made = self._produce(year, inputs, inputs.project())
        heads = year.totals["end"]
        weighed = is_number(self._herd.typed[production.WEIGHT.paths[0]])
        unlimited = both(*(most >= NO_LIMIT for most in inputs.array(proj.MOST_TLU)))
        message = _(
            "A ceiling in livestock units needs the animals' weights. Enter them, or give it in heads."
        )
        problems.append((proj.MOST_TLU.title(), checks.unless(either(weighed, unlimited), message)))
        message = _("The herd grows past any number that makes sense. Give it a ceiling.")
        problems.append(
            (
                _("The herd stays countable"),
                checks.unless(both(*(count < MOST_HEADS for count in heads)), message),
            )
        )
        problem = self._problem("proj", own_problem, problems)
        self.runs["proj"] = LiveRun(inputs, year, made, problem, {}, heads)
        work.named(
            cells.name("proj.heads"),
            work.row(_("Whole herd"), terms([shown(count, problem) for count in heads])),
        )

    def _yearly_problems(self, years: int) -> Iterator[tuple[str, Term]]:
        for setting in (proj.YEARS, proj.FIRST_YEAR):
            yield setting.title(), checks.set_at_export(self.cells, [setting.path], setting.title())
        yield from yearly_problems(self.cells, years, self._work)

    def _start(self, chosen: dict[str, Term]) -> tuple[Operand, dict[str, Term], list[tuple[str, Term]]]:
        """The starting herd, the offtake that Steady2 may give, and what can be wrong with them."""
        work, herd_cells = self._work, self._herd
        start, offtake = herd_cells.inputs.array(proj.STARTING_HERD), {}
        all_typed = both(*(is_number(herd_cells.typed[path]) for path in proj.STARTING_HERD.paths))
        message = _("The starting herd needs a number for each of the six groups.")
        problems = [
            (
                _("The starting herd is typed"),
                checks.unless(either(negation(chosen["typed"]), all_typed), message),
            )
        ]
        origins = {
            "steady1": chosen["steady1"],
            "steady2": either(chosen["steady2"], chosen["steady2_offtake"]),
        }
        for section, is_chosen in origins.items():
            title = SECTIONS[section].title
            problem: Operand = _("{tab} was not exported, so PROJ cannot start from it.", tab=title)
            if run := self.runs.get(section):
                start, problem = where(is_chosen, run.year.start, start), run.problem
            problems.append((title, where(is_chosen, problem, "")))
        for group, solved in self.runs["steady2"].solved_offtake.items() if "steady2" in self.runs else ():
            path = herd.OFFTAKE.path_of(group)
            taken = where(both(chosen["steady2_offtake"], is_number(solved)), solved, herd_cells.used[path])
            offtake[path] = work.cell(f"{_('Offtake')}, {work.words.animals(group)}", taken)
        if offtake:
            message = _("Steady2 takes off all the adults of one sex, so PROJ cannot start from its offtake.")
            is_usable = both(*(taken < 1 for taken in offtake.values()))
            problems.append((_("No offtake is 100 %"), checks.unless(is_usable, message)))
        return work.by_group(_("Heads at the start"), start), offtake, problems

    @cached_property
    def money_at_constant_size(self) -> Money:
        work, run = self._work, self.runs["proj"]
        work.words = words_for(self.scenario.values)
        start = run.year.start[0]
        title = _("{name}: the herd kept at its size", name=self.scenario.name)
        year = self._course.follow(title, start, smallest(run.inputs.array(proj.MOST_HEADS), total(start)))
        money = self._produce(year, run.inputs, run.inputs.project(), only_money=True).money
        assert money
        return money

    def _produce(self, year: Year, inputs: CellInputs, project: Any, only_money: bool = False) -> Production:
        work = self._work
        # The year remembers these two. As cells, they keep every formula that follows short.
        vars(year)["mean"] = work.by_group(_("Mean number"), year.mean)
        vars(year)["totals"] = {
            name: work.row(f"{_('Whole herd')}: {_(_TOTALS[name])}", heads)
            for name, heads in year.totals.items()
        }
        yields = inputs.yields()
        # A product that is filled in after the export has no row, but its sales count.
        outputs = {product.key: _output(product, inputs) for product in production.PRODUCTS}
        yields = replace(yields, units={}, own_units={}, diet=None) if only_money else yields
        made = produce(year, inputs.herd, replace(yields, products=outputs, diet=None), project)
        given = [product for product in production.PRODUCTS if product.is_given(inputs) and not only_money]
        accounts = [
            self._account(name, account)
            for name, _unit, account in named_accounts(made, self.scenario.currency)
        ]
        return Production(
            dict(zip(made.units, accounts, strict=False)),
            dict(zip(made.own_units, accounts[len(made.units) :], strict=True)),
            {
                product.key: work.row(result_title(product.key), made.amounts[product.key])
                for product in given
            },
            made.money and self._money(made.money, inputs),
            self._nutrition(yields.diet, year, inputs) if yields.diet else None,
        )

    def _nutrition(self, diet: Diet, year: Year, inputs: CellInputs) -> Nutrition:
        # NumPy's `maximum` only gives a formula for an array of terms, and a steady herd has single ones.
        diet = replace(diet, weaning_months=terms(diet.weaning_months))
        rates = replace(inputs.herd, prolificacy=terms(inputs.herd.prolificacy))
        work, needs = self._work, daily_needs(diet, rates, year.mean)
        needs = Needs(
            work.by_group(_("Net energy to live (MJ a day)"), needs.living),
            work.by_group(_("Net energy to grow (MJ a day)"), needs.growing),
        )
        energy = work.by_group(_("Gross energy (MJ a day)"), gross_energy(needs, diet.digestibility))
        fed = feeding(diet, energy, year.mean)
        return replace(
            fed,
            feed_kg=work.row(_("Feed needed, dry matter"), fed.feed_kg),
            methane_kg=work.row(_("Methane"), fed.methane_kg),
        )

    def _account(self, name: str, account: Account) -> Account:
        labels = (_("Mean stock"), _("Offtake"), _("Purchases and gifts"), _("Stock change"))
        parts = (getattr(account, part.name) for part in fields(Account))
        return Account(
            *(self._work.row(f"{name}: {label}", part) for label, part in zip(labels, parts, strict=True))
        )

    def _money(self, money: Money, inputs: CellInputs) -> Money:
        work = self._work
        sales = {
            product: work.row(_(product.sales_label), money.sales[product.key])
            for product in production.PRODUCTS
            if product.price
        }
        listed = {
            product.key: amount
            for product, amount in sales.items()
            if product.price and product.is_given(inputs) and product.price.is_in(inputs)
        }
        others = [amount for product, amount in sales.items() if product.key not in listed]
        is_yearly = np.ndim(money.upkeep) > 0
        return Money(
            self._account(_("Animals"), money.animals),
            listed | ({OTHER_PRODUCTS: sum(others[1:], others[0])} if others else {}),
            work.row(_("Upkeep"), money.upkeep),
            work.row(_("Project cost"), money.cost) if is_yearly else np.zeros(()),
            work.row(_("Animals given"), money.gifts) if is_yearly else np.zeros(()),
            work.row(_("Value of the herd at the start"), money.start_value),
            work.row(_("Value of the herd at the end"), money.end_value),
        )

    def _problem(self, section: str, of_inputs: Term, others: Iterable[tuple[str, Term]]) -> Term:
        work = self._work
        work.block(_("{tab}: checks", tab=SECTIONS[section].title))
        found = work.first_problem(
            _("First problem"), [work.cell(label, problem) for label, problem in others]
        )
        problem = work.cell(_("Problem"), first_text(self._herd.problem, of_inputs, found))
        named: Term = work.named(self.cells.name(f"{section}.problem"), problem)
        return named


def _output(product: Any, inputs: CellInputs) -> Output:
    price = inputs.array(product.price) if product.price else None
    return Output(product.formula, tuple(map(inputs.array, product.figures)), price)
