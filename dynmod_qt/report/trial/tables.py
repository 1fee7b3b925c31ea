"""A trial's tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from dynmod_qt.analysis.trial.herd import Key, Measure
from dynmod_qt.analysis.trial.rates import band_name
from dynmod_qt.analysis.trial.run import FAILURES, TrialRun
from dynmod_qt.report.page import Cell, Column, Row, Table
from dynmod_qt.report.trial.words import Worded
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.study.sections.trial import SEED, SIZE
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, RATIO, SIGNED_PERCENT, WHOLE, Format, exact

_PER_PHASE = Format(2, percent=True)


def trial_tables(worded: Worded) -> Iterator[Table]:
    run = worded.run
    size = exact(actual(run.herd.values, SIZE.path))
    keys = sorted(run.statistics, key=lambda key: key.measure is Measure.INTERACTION)
    note = (
        _(
            "A year in a herd of {size}. Effects and costs add up the two treated groups, a herd for each.",
            size=size,
        )
        if len(run.herd.design.treatments) == 2
        else _("A year in a herd of {size}.", size=size)
    )
    yield _intervals(
        worded, _("Effects"), [key for key in keys if key.measure is not Measure.NET_OFFTAKE], note
    )
    note = _("A year in a herd of {size}.", size=size)
    yield _intervals(
        worded, _("Net offtake"), [key for key in keys if key.measure is Measure.NET_OFFTAKE], note
    )
    yield _groups(worded)
    yield _rates(worded)
    yield _replicates(run)


def _intervals(worded: Worded, title: str, keys: Sequence[Key], note: str) -> Table:
    titles = [
        *(_("Result"), _("Estimate"), _("95 % from"), _("95 % to")),
        *(_("Percentile 2.5 %"), _("Percentile 97.5 %")),
        *(_("Standard error"), _("Normal 2.5 %"), _("Normal 97.5 %")),
    ]
    rows = []
    for key in keys:
        statistic = worded.run.statistics[key]
        cells: list[Cell] = [
            worded.title(key),
            statistic.estimate,
            *statistic.interval,
            *statistic.percentile,
            statistic.standard_error,
            *statistic.normal,
        ]
        rows.append(Row(cells, worded.format(key)))
    return Table(title, [*map(Column, titles)], rows, note)


def _groups(worded: Worded) -> Table:
    run, design = worded.run, worded.run.herd.design

    def counted(measure: str) -> list[float]:
        return [float(of_group.sum()) for of_group in run.totals[measure]]

    rows = [
        Row([_("Careers"), *np.bincount(design.group).tolist()], WHOLE),
        *([Row([_("Herds"), *herds], WHOLE)] if (herds := design.herds_by_group()) else []),
        Row([_("Years at risk"), *counted("years")], AMOUNT),
        Row([_("Deaths"), *counted("deaths")], WHOLE),
        Row([_("Parturitions seen"), *counted("parturitions")], WHOLE),
        Row([_("Live young per parturition"), *run.rates.prolificacy.tolist()], RATIO),
        Row([_("Growth with no offtake"), *(run.state.max_multiplication - 1).tolist()], SIGNED_PERCENT),
        Row([_("Offtake intensity of females"), *run.state.intensity.tolist()], RATIO),
        Row([_("Rates with no data"), *run.rates.stand_ins.tolist()], WHOLE),
    ]
    note = " ".join(
        _(
            "{treatment}: “{treated}” against “{untreated}”.",
            treatment=treatment.column,
            treated=treatment.treated,
            untreated=treatment.untreated,
        )
        for treatment in design.treatments
    )
    return Table(_("Groups"), [Column(_("Group")), *map(Column, worded.group_names())], rows, note)


def _rates(worded: Worded) -> Table:
    rates, layout = worded.run.rates, worded.run.herd.layout
    names, seasons = worded.group_names(), list(layout.seasons)
    rows = []
    for sex, band, season in np.ndindex(rates.offtake.shape):
        place = _("{sex}, {band} months", sex=_(SEX_NAMES["FM"[sex]]), band=band_name(layout, band))
        if len(seasons) > 1:
            place = _("{place}, season {months}", place=place, months=seasons[season])
        death = np.where(rates.no_death_data, np.nan, rates.death)[:, sex, band, season].tolist()
        fertility = np.where(rates.no_fertility_data, np.nan, rates.fertility)[:, band, season].tolist()
        pattern = [float(rate[sex, band, season]) for rate in (rates.offtake, rates.intake)]
        rows.append(Row([place, *death, *([""] * len(names) if sex else fertility), *pattern], _PER_PHASE))
    titles = [
        _("Animals"),
        *(_("Death, {group}", group=name) for name in names),
        *(_("Fertility, {group}", group=name) for name in names),
        *(_("Mean offtake"), _("Mean intake")),
    ]
    note = _("Probabilities per time step. A dash has no data: the rate of all groups together stands in.")
    return Table(_("Rates used"), [*map(Column, titles)], rows, note)


def _replicates(run: TrialRun) -> Table:
    drawn = len(run.failures)
    counts = {
        _("Solved"): drawn - sum(run.unsolved.values()),
        _("Of these, with an estimate kept for an empty cell"): run.with_empty_cells,
        **{
            _("No solution: {cause}", cause=_(FAILURES[cause])): count
            for cause, count in run.unsolved.items()
        },
    }
    rows = [Row([label, count, count / drawn]) for label, count in counts.items()]
    seed = int(actual(run.herd.values, SEED.path))
    return Table(
        _("Replicates"),
        [Column(_("Result")), Column(_("Replicates"), WHOLE), Column(_("Share"), PERCENT)],
        [*rows, Row([_("Total"), drawn, 1], strong=True)],
        _("Whole herds were drawn (draw no. {seed}).", seed=seed)
        if run.herd.design.draws_herds
        else _("Whole careers were drawn within each group (draw no. {seed}).", seed=seed),
    )
