"""The pages of Steady1 and Steady2."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from dynmod_qt.analysis.herd_runs import SteadyRun, run_steady
from dynmod_qt.model.herd import ADULT, MALE, SEXES, named_groups, total
from dynmod_qt.model.year import Year
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import FLOW_COLOURS, Bars, Chart, LifeCycle, Mark, Series, pyramid
from dynmod_qt.report.formats import amounts_format, heads_format
from dynmod_qt.report.herd_json import result_tree
from dynmod_qt.report.herd_words import FLOWS, money_unit, unused_prices
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Figure, Page, Topic
from dynmod_qt.report.solving import require_solution
from dynmod_qt.report.steady_tables import steady_tables
from dynmod_qt.study.parameter import AGE_NAMES, GROUP_NAMES, SEX_NAMES
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.validation import require_valid
from dynmod_qt.text.language import N_, _, join_words
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, Format

_TERM = Format(2)
_NEGLIGIBLE = 1e-9


def solved_offtake(run: SteadyRun) -> dict[str, float]:
    """By group, for the groups that are held."""
    solved = run.steady.solved_offtake
    by_name = {} if solved is None else json_ready(named_groups(solved))
    return {group: offtake for group, offtake in by_name.items() if offtake is not None}


def steady_page(run: SteadyRun, scenario: Scenario) -> Page:
    currency = scenario.currency

    def data() -> dict[str, Any]:
        solved = solved_offtake(run)
        return json_ready(result_tree(run)) | ({"solved_offtake": solved} if solved else {})

    return Page(
        figures=list(_figures(run, currency)),
        sentence=_sentence(run.year),
        warnings=[*_warnings(run), *unused_prices(scenario.values)],
        charts=[_pyramid(run.year), _balance(run.year)],
        tables=list(steady_tables(run, solved_offtake(run), currency)),
        data=data,
        diagram=_life_cycle(run.year),
        result=run,
    )


def _describe(section: str, study: Study, scenario: Scenario, progress: Progress) -> Page:
    require_valid(scenario.values, section)
    run = run_steady(scenario.values, section)
    require_solution(run.steady, section)
    return steady_page(run, scenario)


def _figures(run: SteadyRun, currency: str) -> Iterator[Figure]:
    year = run.year
    terms = {name: _TERM(total(getattr(year, name)).item()) for name in ("start", "end", "mean", "offtake")}
    formula = _(
        "The share of the herd that could be taken each year without shrinking it.\n\n"
        "(end − start + offtake) ÷ mean herd\n= ({end} − {start} + {offtake}) ÷ {mean}",
        **terms,
    )
    yield Figure(_("Productivity"), float(year.productivity), PERCENT, explanation=formula)
    formula = _("The change in numbers over a year.\n\nend ÷ start − 1\n= {end} ÷ {start} − 1", **terms)
    yield Figure(_("Growth"), float(year.growth), SIGNED_PERCENT, explanation=formula)
    formula = _(
        "Animals sold, slaughtered, given away or culled in a year, less those bought.\n\n"
        "sum over the six groups\n= {sum}",
        sum=" + ".join(map(_TERM, year.offtake.ravel())),
    )
    yield Figure(_("Offtake"), float(total(year.offtake)), unit=_("heads"), explanation=formula)
    if money := run.production.money:
        formula = _(
            "What the herd earns in a year, in cash and in animals.\n\n"
            "animals taken off + products sold − upkeep + change in the herd's value\n"
            "= {animals} + {products} − {upkeep} + {change}",
            animals=AMOUNT(float(money.animals.offtake)),
            products=AMOUNT(float(sum(money.sales.values()))),
            upkeep=AMOUNT(float(money.upkeep)),
            change=AMOUNT(float(money.animals.stock_change)),
        )
        yield Figure(_("Margin"), float(money.margin), unit=money_unit(currency), explanation=formula)
    else:
        formula = _(
            "Animals at the start of the year.\n\nsum over the six groups\n= {sum}",
            sum=" + ".join(map(_TERM, year.start.ravel())),
        )
        yield Figure(_("Herd size"), float(total(year.start)), unit=_("heads"), explanation=formula)


def _sentence(year: Year) -> str:
    produced, taken = float(year.production), float(total(year.offtake))
    change = produced - taken
    steady = abs(year.growth) < 5e-5
    if produced < 0:
        sentence = N_("Deaths outnumber births: the herd loses {produced} animals a year before any sale.")
    elif steady:
        sentence = N_("The herd yields {produced} animals a year and keeps its size.")
    elif taken < 0:
        sentence = N_(
            "The herd yields {produced} animals a year, and {taken} more are bought: it grows by {change}."
        )
    elif change > 0:
        sentence = N_("The herd yields {produced} animals a year: {taken} leave it and {change} add to it.")
    else:
        sentence = N_(
            "The herd yields {produced} animals a year but {taken} leave it, so it shrinks by {change}."
        )
    style = amounts_format([produced, taken])
    return _(sentence, produced=style(abs(produced)), taken=style(abs(taken)), change=style(abs(change)))


def _warnings(run: SteadyRun) -> Iterator[str]:
    solved = solved_offtake(run)
    if bought := [_(GROUP_NAMES[group]) for group, offtake in solved.items() if offtake < -_NEGLIGIBLE]:
        yield _(
            "These numbers rely on purchases of {groups}: their offtake is negative.",
            groups=join_words(bought),
        )
    if emptied := [_(GROUP_NAMES[group]) for group, offtake in solved.items() if offtake == 1]:
        yield _(
            "More {groups} come of age than are kept: all are replaced at each step, "
            "and the surplus is taken off.",
            groups=join_words(emptied),
        )
    steps = named_groups(run.inputs.herd.steps)
    if fleeting := [
        _(GROUP_NAMES[group]) for group, offtake in solved.items() if steps[group] == 1 > offtake
    ]:
        yield _(
            "The {groups} last one time step, so their offtake has no hold on their number. It is left as "
            "typed.",
            groups=join_words(fleeting),
        )
    if run.year.start[MALE, ADULT] == 0:
        yield _("The herd has no adult male. The model lets its females breed all the same.")


def _pyramid(year: Year) -> Chart:
    sides = [(sex, _(SEX_NAMES[sex]), heads) for sex, heads in zip(SEXES, year.start, strict=True)]
    return pyramid(_("Age pyramid"), [_(name) for name in AGE_NAMES.values()], sides, "", _("Heads"))


def _life_cycle(year: Year) -> LifeCycle:
    style = heads_format(float(total(year.mean)))
    return LifeCycle(
        _("Life cycle"), year.mean, year.births, year.moving_on, year.deaths, year.offtake, style
    )


def _balance(year: Year) -> Chart:
    start, end = float(total(year.start)), float(total(year.end))
    changes = {"births": year.births.sum(), "deaths": -total(year.deaths), "offtake": -total(year.offtake)}
    series = [Series("", [start, np.nan, np.nan, np.nan, end], mark=Mark.BARS, colour=FLOW_COLOURS["heads"])]
    level = start
    for position, (flow, change) in enumerate(changes.items(), 1):
        lengths = np.where(np.arange(5) == position, change, np.nan)
        series.append(Series("", lengths, mark=Mark.BARS, colour=FLOW_COLOURS[flow], base=[level] * 5))
        level += float(change)
    steps = [_("Start"), *(_(FLOWS[flow]) for flow in changes), _("End")]
    return Chart(_("The year's balance"), series, "", _("Heads"), steps, bars=Bars.OVERLAID)


STEADY1 = Topic(
    "steady1",
    "Steady1",
    N_("Which herd do these rates settle into, and what does it yield?"),
    partial(_describe, "steady1"),
)
STEADY2 = Topic(
    "steady2",
    "Steady2",
    N_("How many animals can be taken off while keeping these numbers?"),
    partial(_describe, "steady2"),
)
TOPICS = (STEADY1, STEADY2)
