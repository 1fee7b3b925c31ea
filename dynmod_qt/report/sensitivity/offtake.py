"""The page of the best offtake."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dynmod_qt.analysis.sensitivity.offtake import OfftakeProblem, Policies, best_offtake
from dynmod_qt.errors import NoSolutionError
from dynmod_qt.model.arrays import ratio
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import BLUE, GREY, Chart, Mark, Series
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Figure, Page, Row, Table
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.sections.sensitivity.settings import (
    FEMALES_PER_MALE,
    LEAST_GROWTH,
    OBJECTIVE,
    RESOURCE,
    setting,
)
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, join_words
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, Format

_RATE = Format(2, percent=True)
_PER = {"tlu": N_("{unit} per TLU"), "feed": N_("{unit} per kg of feed"), "head": N_("{unit} per animal")}


def offtake_page(values: Values, progress: Progress) -> Page:
    problem = OfftakeProblem(values)
    best, current = best_offtake(problem, progress), problem.current()
    if best is None:
        raise _unreachable(problem)
    objective, resource = setting(values, OBJECTIVE), setting(values, RESOURCE)
    units = {
        "margin": money_unit(str(values.get("currency", ""))),
        "meat": _("kg of meat"),
        "heads": _("heads"),
    }
    unit, score = _(_PER[resource], unit=units[objective]), float(best.score)
    size = int(f"{score:e}".partition("e")[2])
    style = Format(min(max(2 - size, 0), 8))
    meaning = _(
        "What the stable herd yields in a year, taken off or added to it, over its mean stock or its feed."
    )
    figures = [
        Figure(_("Best yield"), score, style, unit, meaning),
        Figure(_("Yield as entered"), float(current.score), style, unit, meaning),
        Figure(
            _("Growth"),
            float(best.growth),
            SIGNED_PERCENT,
            "",
            _("Of the stable herd, with the best offtake."),
        ),
    ]
    sentence = (
        _advice(best, words_for(problem.values))
        + " "
        + _("The herd then yields {best} {unit} a year.", best=style(score), unit=unit)
    )
    if current.score > 0:
        gain = SIGNED_PERCENT(score / float(current.score) - 1)
        sentence += " " + _("Against the offtake entered, that is {gain}.", gain=gain)
    data = {
        "method": "offtake",
        "maximise": objective,
        "per": resource,
        **_data(best),
        "base": _data(current),
    }
    return Page(
        figures=figures,
        sentence=sentence,
        warnings=list(_warnings(problem, best, current)),
        charts=[_chart(best, current, words_for(problem.values))],
        tables=[_table(problem, best, current, unit, style)],
        result=best,
        data=lambda: json_ready(data),
    )


def _advice(best: Policies, words: Words) -> str:
    taken = [
        _("{rate} of the {group}", rate=PERCENT(rate), group=words.animals(group))
        for group, rate in zip(GROUPS, best.rates.tolist(), strict=True)
        if rate
    ]
    if not taken:
        return _("Take off only the adults that are culled for age.")
    return _("Take off {shares}, besides the adults culled for age.", shares=join_words(taken))


def _females_per_male(policy: Policies) -> float:
    return float(ratio(1, policy.males_per_female))


def _data(policy: Policies) -> dict[str, Any]:
    return {
        "offtake": dict(zip(GROUPS, policy.rates, strict=True)),
        "yield": policy.score,
        "growth": policy.growth,
        "females_per_male": _females_per_male(policy),
    }


def _unreachable(problem: OfftakeProblem) -> NoSolutionError:
    corners = problem.grid(2)
    if not np.isfinite(corners.score).any():
        return NoSolutionError(
            _("No offtake within these bounds gives a stable herd. Check the births and the weights.")
        )
    fastest, wanted = np.nanmax(corners.growth), setting(problem.values, LEAST_GROWTH)
    if fastest < wanted:
        return NoSolutionError(
            _(
                "Even with the lowest offtake, growth is only {fastest}. "
                "Ask for less than {wanted}, or lower the bounds of the females.",
                fastest=SIGNED_PERCENT(fastest),
                wanted=SIGNED_PERCENT(wanted),
            )
        )
    return NoSolutionError(
        _(
            "No offtake within these bounds leaves one adult male for {females} females at that growth. "
            "Allow more females per male, or lower the bounds of the males.",
            females=FEMALES_PER_MALE.show(setting(problem.values, FEMALES_PER_MALE)),
        )
    )


def _warnings(problem: OfftakeProblem, best: Policies, current: Policies) -> Iterator[str]:
    if np.isnan(current.growth):
        yield _("The offtake entered gives no stable herd, so there is nothing to compare with.")
    elif not problem.allows(current):
        yield _("The offtake entered gives too little growth or too few males, so it may seem to yield more.")
    low, high = problem.bounds()
    at_top = (best.rates >= high) & (low < high)
    if capped := [group for group, is_capped in zip(GROUPS, at_top, strict=True) if is_capped]:
        yield _(
            "The highest offtake allowed is reached for {groups}: check that it is realistic.",
            groups=join_words(map(words_for(problem.values).animals, capped)),
        )
    if (best.rates < 0).any():
        yield _("A negative offtake means that animals must be bought.")


def _chart(best: Policies, current: Policies, words: Words) -> Chart:
    series = [
        Series(_("As entered"), current.rates[::-1], mark=Mark.BARS, colour=GREY),
        Series(_("Best"), best.rates[::-1], mark=Mark.BARS, colour=BLUE),
    ]
    names = [words.group(group) for group in GROUPS[::-1]]
    return Chart(
        _("Best offtake"), series, "", with_unit(_("Offtake"), "%"), names, y_format=PERCENT, horizontal=True
    )


def _table(problem: OfftakeProblem, best: Policies, current: Policies, unit: str, style: Format) -> Table:
    numbers = np.vstack([current.rates, best.rates, problem.bounds()]).T.tolist()
    words = words_for(problem.values)
    rows = [Row([words.group(group), *rates], _RATE) for group, rates in zip(GROUPS, numbers, strict=True)]
    least_growth, most_females = (
        setting(problem.values, limit) for limit in (LEAST_GROWTH, FEMALES_PER_MALE)
    )
    rows += [
        Row([_("Growth"), float(current.growth), float(best.growth), least_growth, ""], SIGNED_PERCENT),
        Row(
            [_("Adult females per male"), *map(_females_per_male, (current, best)), "", most_females], AMOUNT
        ),
        Row(
            [_("Yield ({unit})", unit=unit), float(current.score), float(best.score), "", ""],
            style,
            strong=True,
        ),
    ]
    titles = ("", _("As entered"), _("Best"), _("Lowest allowed"), _("Highest allowed"))
    note = _(
        "For the stable herd of Steady1. Offtake is per year, or over the whole group where it lasts "
        "under a year. Prices and weights are those of the scenario, whatever the offtake."
    )
    return Table(_("Best offtake"), [Column(title) for title in titles], rows, note)
