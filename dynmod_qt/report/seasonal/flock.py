"""The page of the seasonal steady state."""

from collections.abc import Iterator
from typing import Any

from dynmod_qt.analysis.seasonal.runs import SeasonalSetup
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.seasonal import SeasonalState, reachable_multiplication, weaned_per_breeding_female
from dynmod_qt.progress import Progress
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Figure, Page, Topic
from dynmod_qt.report.seasonal.detail import Detail, units_in_use
from dynmod_qt.report.seasonal.solving import cycle_warnings, solved, valid_setup
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, RATIO, Format, exact

_PER_FEMALE = Format(2)


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    setup = valid_setup(scenario)
    state = solved(setup)
    progress(0.5)
    units = units_in_use(setup, scenario.currency)
    detail = Detail(setup, state, units)
    weaned = float(weaned_per_breeding_female(state, setup.number(declared.WEANING.path)))
    progress(0.6)
    return Page(
        figures=list(_figures(state, detail, units, scenario.currency)),
        sentence=_sentence(setup, state, weaned),
        warnings=[*cycle_warnings(setup), *detail.warnings()],
        charts=detail.charts(),
        tables=list(detail.tables()),
        data=lambda: json_ready(_data(setup, state, weaned) | detail.data()),
    )


def _total(by_sex: dict[str, Array]) -> float:
    return sum(map(float, by_sex.values()))


def _terms(by_sex: dict[str, Array]) -> str:
    return " + ".join(AMOUNT(float(amount)) for amount in by_sex.values())


def _figures(state: SeasonalState, detail: Detail, units: dict[str, str], currency: str) -> Iterator[Figure]:
    formula = _(
        "The factor on the females' offtake in the table that meets the target. "
        "At 1, the table's own offtake does.\n\nfactor at which the yearly multiplication is {target}",
        target=exact(float(state.target), digits=7),
    )
    yield Figure(_("Offtake intensity"), float(state.intensity), RATIO, explanation=formula)
    formula = _(
        "What the herd would be multiplied by in a year with no offtake and no intake.\n\n"
        "dominant eigenvalue of the product of the {count} phase matrices, as a yearly rate",
        count=state.flock.years * state.flock.phases,
    )
    yield Figure(_("Growth potential"), float(state.max_multiplication), RATIO, explanation=formula)
    formula = _(
        "Animals sold, slaughtered, given away or culled over the cycle, less those brought in.\n\n"
        "offtake − intake\n= {offtake} − {intake}",
        offtake=AMOUNT(float(detail.total("offtake").sum())),
        intake=AMOUNT(float(detail.total("intake").sum())),
    )
    yield Figure(_("Net offtake"), _total(state.net_offtake), unit=_("heads"), explanation=formula)
    if "net_offtake_value" in units:
        formula = _(
            "Net offtake at the price of each age band and season. Later years are discounted.\n\n"
            "sum over the sexes\n= {sum}",
            sum=_terms(state.net_offtake_value),
        )
        yield Figure(
            _("Its value"), _total(state.net_offtake_value), unit=money_unit(currency), explanation=formula
        )
    elif "net_offtake_weight" in units:
        formula = _(
            "Net offtake at the live weight of each age band and season.\n\nsum over the sexes\n= {sum}",
            sum=_terms(state.net_offtake_weight),
        )
        yield Figure(_("Its weight"), _total(state.net_offtake_weight), unit=_("kg"), explanation=formula)


def _sentence(setup: SeasonalSetup, state: SeasonalState, weaned: float) -> str:
    change, taken, years = setup.target - 1, _total(state.net_offtake), state.flock.years
    if change == 0:
        herd = N_("A constant herd of {size}")
    else:
        herd = (
            N_("A herd of {size} that grows by {change} a year")
            if change > 0
            else N_("A herd of {size} that shrinks by {change} a year")
        )
    if taken < 0:
        outcome = N_("{herd} needs {taken} more animals brought in than it yields.")
    elif years > 1:
        outcome = N_("{herd} yields {taken} animals in {years} years.")
    else:
        outcome = N_("{herd} yields {taken} animals a year.")
    herd = _(herd, size=exact(setup.number(declared.SIZE.path), digits=7), change=PERCENT(abs(change)))
    young = _("Young weaned per breeding female: {count} a year.", count=_PER_FEMALE(weaned))
    return f"{_(outcome, herd=herd, taken=AMOUNT(abs(taken)), years=years)} {young}"


def _data(setup: SeasonalSetup, state: SeasonalState, weaned: float) -> dict[str, Any]:
    lowest, highest = reachable_multiplication(setup.flock)
    data = {
        "intensity": state.intensity,
        "max_multiplication": state.max_multiplication,
        "reachable_multiplication": {"lowest": lowest, "highest": highest},
        "start_females": state.start_females,
        "net_offtake": state.net_offtake,
        "net_offtake_weight_kg": _total(state.net_offtake_weight),
        "net_offtake_weight_kg_by_sex": state.net_offtake_weight,
        "net_offtake_value": _total(state.net_offtake_value),
        "net_offtake_value_by_sex": state.net_offtake_value,
        "weaned_per_breeding_female": weaned,
    }
    return data | ({"years": setup.layout.years} if setup.layout.years != [None] else {})


SEASONAL = Topic(
    "seasonal",
    N_("Seasons"),
    N_("What does the herd yield, season by season, at a given growth?"),
    _describe,
)
