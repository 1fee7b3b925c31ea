"""The pages of Steady1 and Steady2."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from dynmod_qt.analysis.herd_runs import SteadyRun, run_steady
from dynmod_qt.model.herd import ADULT, GROUPS, MALE, named_groups, total
from dynmod_qt.model.year import Year
from dynmod_qt.progress import Progress
from dynmod_qt.report.advice import held_step_advice, remedies_of, step_advice, texts_of
from dynmod_qt.report.charts import FLOW_COLOURS, Chart, LifeCycle, Mark, Series
from dynmod_qt.report.formats import amounts_format, heads_format, single
from dynmod_qt.report.herd_charts import balance_chart, herd_pyramid
from dynmod_qt.report.herd_json import result_tree
from dynmod_qt.report.herd_words import FLOWS, culled_twice, money_unit, unused_prices
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.nutrition import methane_figures, nutrition_warnings
from dynmod_qt.report.own_year import TELLING_GAP
from dynmod_qt.report.page import Figure, Page, Topic
from dynmod_qt.report.solving import require_solution
from dynmod_qt.report.steady_tables import steady_tables
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.interview import interview_of
from dynmod_qt.study.sections.proj import cost_paths
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, join_words
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, WHOLE, Format

_TERM = Format(2)
_NEGLIGIBLE = 1e-9


def solved_offtake(run: SteadyRun) -> dict[str, float]:
    """By group, for the groups that are held."""
    solved = run.steady.solved_offtake
    by_name = {} if solved is None else json_ready(named_groups(solved))
    return {group: offtake for group, offtake in by_name.items() if offtake is not None}


def steady_page(run: SteadyRun, scenario: Scenario) -> Page:
    currency, values, words = scenario.currency, scenario.values, words_for(scenario.values)
    is_held = run.steady.solved_offtake is not None
    advice = list(held_step_advice(run) if is_held else step_advice(run.inputs.herd, run.steady))
    taken = _animals_taken(run.year, words) if is_held else []
    conditions = " ".join([*taken, *_beside_the_herders_year(run, values, is_held)])

    def data() -> dict[str, Any]:
        solved = solved_offtake(run)
        return json_ready(result_tree(run)) | ({"solved_offtake": solved} if solved else {})

    return Page(
        figures=list(figures(run, scenario)),
        sentence=f"{_sentence(run.year)}\n{conditions}".strip(),
        warnings=[
            *_warnings(run, words),
            *unused_prices(values),
            *culled_twice(values),
            *nutrition_warnings(run.production, values),
            *texts_of(advice),
        ],
        remedies=remedies_of(advice),
        charts=[herd_pyramid(run.year.start, words), _balance(run.year)],
        tables=list(steady_tables(run, solved_offtake(run), currency, words)),
        data=data,
        diagram=_life_cycle(run.year, words),
        result=run,
    )


def _describe(section: str, study: Study, scenario: Scenario, progress: Progress) -> Page:
    require_valid(scenario.values, section)
    run = run_steady(scenario.values, section)
    require_solution(run.steady, section, scenario.values)
    return steady_page(run, scenario)


def figures(run: SteadyRun, scenario: Scenario) -> Iterator[Figure]:
    year, values = run.year, scenario.values
    terms = {name: _TERM(float(total(getattr(year, name)))) for name in ("start", "end", "mean", "offtake")}
    formula = _(
        "The share of the herd that could be taken each year without shrinking it.\n\n"
        "(end − start + offtake) ÷ mean herd\n= ({end} − {start} + {offtake}) ÷ {mean}",
        **terms,
    )
    yield Figure(_("Productivity"), single(year.productivity), PERCENT, explanation=formula)
    formula = _("The change in numbers over a year.\n\nend ÷ start − 1\n= {end} ÷ {start} − 1", **terms)
    yield Figure(_("Growth"), single(year.growth), SIGNED_PERCENT, explanation=formula)
    formula = _(
        "Animals sold, slaughtered, given away or culled in a year, less those bought.\n\n"
        "sum over the six groups\n= {sum}",
        sum=" + ".join(map(_TERM, year.offtake.ravel())),
    )
    yield Figure(_("Offtake"), single(total(year.offtake)), unit=_("heads"), explanation=formula)
    if money := run.production.money:
        formula = _(
            "What the herd earns in a year, in cash and in animals.\n\n"
            "animals taken off + products sold − upkeep + change in the herd's value\n"
            "= {animals} + {products} − {upkeep} + {change}",
            animals=AMOUNT(single(money.animals.offtake)),
            products=AMOUNT(single(sum(money.sales.values()))),
            upkeep=AMOUNT(single(money.upkeep)),
            change=AMOUNT(single(money.animals.stock_change)),
        )
        # Only a projection counts them, and a higher margin would read as a project that pays.
        has_costs = any(values[path] for path in cost_paths(values))
        label = _("Margin before project costs") if has_costs else _("Margin")
        yield Figure(label, single(money.margin), unit=money_unit(scenario.currency), explanation=formula)
    else:
        formula = _(
            "Animals at the start of the year.\n\nsum over the six groups\n= {sum}",
            sum=" + ".join(map(_TERM, year.start.ravel())),
        )
        yield Figure(_("Herd size"), single(total(year.start)), unit=_("heads"), explanation=formula)
    yield from methane_figures(run.production, year.mean)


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


def _animals_taken(year: Year, words: Words) -> list[str]:
    style, offtake = heads_format(float(total(year.mean))), named_groups(year.offtake)
    largest_first = sorted(offtake, key=lambda group: -float(offtake[group]))
    taken = [
        f"{words.animals(group)} {style(float(offtake[group]))}"
        for group in largest_first
        if offtake[group] >= 0.05
    ]
    said = [_("To take off each year: {animals}.", animals=_("; ").join(taken))] if taken else []
    if (year.offtake > year.mean).any():
        said.append(_("More can leave a group than it holds, as younger ones replace them through the year."))
    return said


def _beside_the_herders_year(run: SteadyRun, values: Values, is_held: bool) -> Iterator[str]:
    if "interview" not in values.sections:
        return
    told, year = interview_of(values), run.year
    if not is_held:
        yield _(
            "That is if the rates of the herder's one year lasted, once the mix of ages and sexes has "
            "settled. That year itself yielded {yielded}. To plan the sales of today's herd, use Steady2.",
            yielded=WHOLE(told.yielded),
        )
        return
    low, high = told.yield_interval()
    yield _(
        "This rests on one year's counts: allowing for luck, the usual yield is between {low} and {high}.",
        low=WHOLE(max(low, 0)),
        high=WHOLE(max(high, 0)),
    )
    taken, net = float(total(year.offtake)), told.total_offtake - told.total_purchases
    if abs(taken - net) >= 1 and abs(told.growth - year.growth) > TELLING_GAP:
        yield _(
            "The herder took off {net}, less purchases, while the herd changed by {growth}: here its growth "
            "is {target}.",
            net=WHOLE(net),
            growth=SIGNED_PERCENT(told.growth),
            target=SIGNED_PERCENT(float(year.growth)),
        )
    if abs(float(year.production) - told.yielded) >= 1 or abs(float(total(year.mean)) - told.size) >= 1:
        yield _(
            "The herder's own year yielded {yielded}, from {mean} animals on average. This herd keeps "
            "today's adults all year, with the young that they then have: {size} in all.",
            yielded=WHOLE(told.yielded),
            mean=WHOLE((told.start_size + told.size) / 2),
            size=WHOLE(float(total(year.mean))),
        )


def _warnings(run: SteadyRun, words: Words) -> Iterator[str]:
    solved = solved_offtake(run)
    if bought := [words.animals(group) for group, offtake in solved.items() if offtake < -_NEGLIGIBLE]:
        yield _(
            "These numbers rely on purchases of {groups}: their offtake is negative.",
            groups=join_words(bought),
        )
    if emptied := [words.animals(group) for group, offtake in solved.items() if offtake == 1]:
        yield _(
            "More {groups} come of age than are kept: all are replaced at each step, "
            "and the surplus is taken off.",
            groups=join_words(emptied),
        )
    steps = named_groups(run.inputs.herd.steps)
    if fleeting := [words.animals(group) for group, offtake in solved.items() if steps[group] == 1 > offtake]:
        yield _(
            "The {groups} last one time step, so their offtake has no hold on their number. It is left as "
            "typed.",
            groups=join_words(fleeting),
        )
    if run.year.start[MALE, ADULT] == 0:
        yield _(
            "The herd has no {males}. The model lets its females breed all the same.",
            males=words.animals("MA"),
        )


def _life_cycle(year: Year, words: Words) -> LifeCycle:
    style = heads_format(float(total(year.mean)))
    names = [words.group(group) for group in GROUPS]
    return LifeCycle(
        _("Life cycle"), year.mean, year.births, year.moving_on, year.deaths, year.offtake, style, names
    )


def flows_chart(year: Year) -> Chart:
    """Plain bars, where a waterfall cannot be drawn."""
    flows = {"births": year.births.sum(), "deaths": total(year.deaths), "offtake": total(year.offtake)}
    series = [
        Series(_(FLOWS[flow]), [heads], mark=Mark.BARS, colour=FLOW_COLOURS[flow])
        for flow, heads in flows.items()
    ]
    return Chart(_("Flows"), series, "", _("Heads"), [_("Per year")])


def _balance(year: Year) -> Chart:
    flows = {"births": year.births.sum(), "deaths": -total(year.deaths), "offtake": -total(year.offtake)}
    names = [_("Start"), *(_(FLOWS[flow]) for flow in flows), _("End")]
    return balance_chart(_("The year's balance"), float(total(year.start)), flows, names, AMOUNT)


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
