"""The page of goal seek."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.sensitivity.goal import Search, seek_goal
from dynmod_qt.analysis.sensitivity.runs import Status
from dynmod_qt.errors import NoSolutionError
from dynmod_qt.progress import Progress, part_of
from dynmod_qt.report.charts import BLUE, GREY, VERMILION, Chart, Mark, Series
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Figure, Page, Row, Table
from dynmod_qt.report.sensitivity.subject import Studied, failure_counts, row_label, value_format
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.sections.herd import OFFTAKE
from dynmod_qt.study.sections.sensitivity.settings import (
    GOAL_HIGH,
    GOAL_LOW,
    GOAL_PARAMETER,
    GOAL_TARGET,
    setting,
)
from dynmod_qt.study.sensitivity.varied import Varied, varied
from dynmod_qt.study.species_words import words_for
from dynmod_qt.text.language import _, join_words

_CHART_POINTS = 41


@dataclass(frozen=True)
class GoalMet:
    subject: Varied
    value: float


def goal_page(studied: Studied, progress: Progress) -> Page:
    values = studied.question.values
    subject = varied(setting(values, GOAL_PARAMETER)).in_words(words_for(values))
    target = float(setting(values, GOAL_TARGET))
    low, high = values.get(GOAL_LOW.path), values.get(GOAL_HIGH.path)
    search = seek_goal(studied.question, subject, target, low, high, part_of(progress, 0, 2))
    if not search.solutions:
        raise _out_of_reach(studied, subject, search, target)
    found, entered = search.solutions[0], subject.current(values)
    style = value_format(subject, found.value, entered or 0, digits=3 if subject.percent else 4)
    unit = "" if subject.percent else subject.unit_text(studied.scenario.currency)
    sentence = _(
        "“{result}” reaches {target} when “{parameter}” is {value}.",
        result=studied.name,
        target=studied.quote(found.result),
        parameter=subject.title(),
        value=" ".join(filter(None, [style(found.value), unit])),
    )
    needed = _("The value of “{parameter}” that meets the target.", parameter=subject.title())
    figures = [Figure(_("Value needed"), found.value, style, unit, needed)]
    if entered is not None:
        figures.append(Figure(_("Value entered"), entered, style, unit, subject.title()))
    figures.append(studied.figure(_("Result as entered"), search.base, studied.scope()))
    rows = [Row([_("As entered"), entered, search.base])]
    rows += [
        Row([_("Solution {number}", number=number), solution.value, solution.result], strong=number == 1)
        for number, solution in enumerate(search.solutions, 1)
    ]
    columns = [
        Column(""),
        Column(row_label(subject, studied.scenario.currency), style),
        Column(with_unit(studied.name, studied.unit), studied.format),
    ]
    data = studied.data(search.base) | {"parameter": subject.path, "target": target, "value": found.value}
    data |= {"reached": found.result, "other_values": [other.value for other in search.solutions[1:]]}
    return Page(
        figures=figures,
        sentence=sentence,
        warnings=[*_warnings(subject, search), *studied.cautions([subject])],
        charts=[_chart(studied, subject, search, target, part_of(progress, 1, 2))],
        tables=[Table(_("Goal seek"), columns, rows, studied.scope())],
        result=GoalMet(subject, found.value),
        data=lambda: json_ready(data | {"runs": len(search.values)} | failure_counts(search.scan)),
    )


def _out_of_reach(studied: Studied, subject: Varied, search: Search, target: float) -> NoSolutionError:
    if not search.scan.count(Status.SOLVED):
        return studied.no_result()
    names = {"result": studied.name, "parameter": subject.title()}
    if search.is_flat:
        return NoSolutionError(
            _(
                "“{result}” does not depend on “{parameter}” here. Choose another parameter or result.",
                **names,
            )
        )
    nearest = int(np.nanargmin(abs(search.scan.results - target)))
    return NoSolutionError(
        _(
            "No value of “{parameter}” brings “{result}” to {target}. The nearest is {nearest}, at {value}. "
            "Change the target, widen the search or choose another parameter.",
            target=studied.quote(target),
            nearest=studied.quote(search.scan.results[nearest]),
            value=subject.quote(search.values[nearest], 4),
            **names,
        )
    )


def _warnings(subject: Varied, search: Search) -> Iterator[str]:
    found, *others = search.solutions
    if not found.exact:
        yield _("The result jumps over the target here, so this is the nearest that it comes.")
    if found.value < 0 and subject.members[0].reference_path in OFFTAKE.paths:
        yield _("A negative offtake means that animals must be bought.")
    elif subject.usual and not subject.usual[0] <= found.value <= subject.usual[1]:
        yield _("This value is unusual for a herd.") + " " + subject.usual_range()
    if others:
        listed = join_words(subject.quote(other.value, 4) for other in others)
        yield _("Other values also meet the target: {values}.", values=listed)


def _chart(studied: Studied, subject: Varied, search: Search, target: float, progress: Progress) -> Chart:
    found, entered = search.solutions[0], subject.current(studied.question.values)
    first, last = sorted((found.value, found.value if entered is None else entered))
    margin = max((last - first) / 2, abs(found.value) / 5) or 0.05
    floor = 0 if first >= 0 else subject.bounds.low
    values = np.linspace(max(first - margin, floor), min(last + margin, subject.bounds.high), _CHART_POINTS)
    values = values[subject.bounds.allow(values)]
    results = studied.question.outcomes([subject], values[None], progress).results
    series = [
        Series(studied.name, results, values, colour=BLUE),
        Series(_("Target"), [target, target], values[[0, -1]], colour=GREY, dashed=True),
        Series(_("Value needed"), [found.result], [found.value], Mark.POINTS, VERMILION),
    ]
    if entered is not None:
        series.append(Series(_("As entered"), [search.base], [entered], Mark.POINTS, GREY))
    return Chart(
        _("The way to the target"),
        series,
        subject.full_title(studied.scenario.currency),
        studied.heading,
        x_format=value_format(subject, *values),
        y_format=studied.format,
        from_zero=False,
    )
