"""The page of the annual age classes."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from dynmod_qt.analysis.annual import AnnualRun, run_annual
from dynmod_qt.model.annual import BackwardStop, characteristic_polynomial, herd_matrix
from dynmod_qt.progress import Progress
from dynmod_qt.report.annual.charts import annual_charts
from dynmod_qt.report.annual.tables import annual_tables, equation, summed
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Figure, Page, Topic
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.annual import SEX_TITLES
from dynmod_qt.study.validation import require_valid
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, RATIO, SIGNED_PERCENT, WHOLE, Format

_TERM = Format(4)
_BACKWARD_STOPS = {
    BackwardStop.NO_SURVIVORS: N_(
        "The females cannot be traced back: none of age {age} is left a year later, so the matrix has "
        "no inverse. Lower their sales or deaths, or cull at that age."
    ),
    BackwardStop.LAST_CLASS_BARREN: N_(
        "The females cannot be traced back: the last age, {age}, has no young to count it by, so the matrix "
        "has no inverse. Give it young, or cull earlier."
    ),
    BackwardStop.NEGATIVE_CLASS: N_(
        "Tracing back stops at year {year}: it would need {heads} females of age {age}. "
        "These rates alone cannot have produced the starting herd."
    ),
}


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    require_valid(scenario.values, "annual")
    run = run_annual(scenario.values)
    return Page(
        figures=list(_figures(run)),
        sentence=_sentence(run),
        warnings=list(_warnings(run)),
        charts=list(annual_charts(run)),
        tables=list(annual_tables(run)),
        data=partial(_data, run),
        result=run,
    )


def _figures(run: AnnualRun) -> Iterator[Figure]:
    stable, multiplication = run.stable, run.stable.multiplication
    formula = _(
        "The stable herd's change in numbers over a year.\n\nλ − 1\n= {multiplication} − 1\n\n"
        "As a continuous rate, r = ln λ = {rate}",
        multiplication=_TERM(multiplication),
        rate=_TERM(stable.growth_rate),
    )
    yield Figure(_("Growth"), multiplication - 1, SIGNED_PERCENT, explanation=formula)
    formula = _(
        "What each class of the stable herd is multiplied by in a year. "
        "It is the positive root of the characteristic equation.\n\n{equation}",
        equation=equation(run.herd),
    )
    yield Figure(_("Multiplication λ"), multiplication, RATIO, explanation=formula)
    sales = stable.flows.sales
    formula = _(
        "Animals sold from the stable herd in a year, with those culled for age.\n\n{sexes}\n= {sum}",
        sexes=" + ".join(_(SEX_TITLES[sex]).lower() for sex in sales),
        sum=" + ".join(AMOUNT(heads.sum()) for heads in sales.values()),
    )
    yield Figure(_("Animals sold"), summed(sales), unit=_("heads"), explanation=formula)
    formula = _(
        "How fast any herd settles into the stable one: its waves are divided by this each year. "
        "At 1 they never fade.\n\nλ ÷ size of the next largest root\n= {multiplication} ÷ {root}",
        multiplication=_TERM(multiplication),
        root=_TERM(multiplication / stable.damping_ratio),
    )
    yield Figure(_("Damping ratio"), stable.damping_ratio, RATIO, explanation=formula)


def _sentence(run: AnnualRun) -> str:
    flows, size = run.stable.flows, summed(run.stable.structure)
    return _(
        "In a year, {size} animals have {births} young; {deaths} die and {sales} are sold, leaving {end}.",
        size=AMOUNT(size),
        births=AMOUNT(summed(flows.births)),
        deaths=AMOUNT(summed(flows.deaths) + summed(flows.newborn_deaths)),
        sales=AMOUNT(summed(flows.sales)),
        end=AMOUNT(size * run.stable.multiplication),
    )


def _warnings(run: AnnualRun) -> Iterator[str]:
    if run.herd.plain:
        yield _("Plain coefficients are a common mistake, shown for teaching. Plan with averaged ones.")
    if "M" not in run.herd.classes:
        yield _("Males have no death rates, so they are left out of the herd, its births and its sales.")
    if run.stable.damping_ratio < 1 + 1e-9:
        yield _(
            "With young at these ages alone, waves never fade: another herd would not settle into this one."
        )
    if run.too_old:
        yield _(
            "Animals left out of the starting herd, as their sex has no rates at their age: {count}.",
            count=AMOUNT(run.too_old),
        )
    if stop := (backward := run.backward).stop:
        year = WHOLE(-len(backward.females))
        yield _(_BACKWARD_STOPS[stop], age=backward.age, year=year, heads=AMOUNT(backward.heads))


def _data(run: AnnualRun) -> Any:
    stable, flows, backward = run.stable, run.stable.flows, run.backward
    stop = backward.stop and {"reason": backward.stop.name.lower(), "age": backward.age}
    return json_ready(
        {
            "multiplication": stable.multiplication,
            "r": stable.growth_rate,
            "damping_ratio": stable.damping_ratio,
            "structure": stable.structure,
            "births": flows.births,
            "newborn_deaths": flows.newborn_deaths,
            "deaths": flows.deaths,
            "sales": flows.sales,
            "reproductive_values": stable.reproductive_values,
            "elasticities": {
                "fecundity": stable.fecundity_elasticity,
                "survival": stable.survival_elasticity,
            },
            "matrix": herd_matrix(run.herd),
            "characteristic_polynomial": characteristic_polynomial(run.herd),
            "forward": run.forward,
            "backward": {"F": backward.females, "stop": stop},
        }
    )


ANNUAL = Topic(
    "annual",
    N_("Age classes"),
    N_("Year of age by year of age, how does this herd grow, and which ages matter most?"),
    _describe,
)
TOPICS = (ANNUAL,)
