"""The page of a trial."""

from functools import partial
from typing import Any

from dynmod_qt.analysis.trial.design import GROUP_KEYS
from dynmod_qt.analysis.trial.herd import Key, Measure
from dynmod_qt.analysis.trial.run import TrialRun, run_trial
from dynmod_qt.progress import Progress
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Page, Topic
from dynmod_qt.report.trial import headline
from dynmod_qt.report.trial.charts import trial_charts
from dynmod_qt.report.trial.tables import trial_tables
from dynmod_qt.report.trial.words import Worded
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.trial import SEED
from dynmod_qt.text.language import N_


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    worded = Worded(run_trial(study.shared, progress), scenario.currency)
    return Page(
        figures=list(headline.figures(worded)),
        sentence=headline.sentence(worded),
        warnings=list(headline.warnings(worded)),
        charts=list(trial_charts(worded)),
        tables=list(trial_tables(worded)),
        data=partial(_data, worded.run),
    )


def _json_place(key: Key) -> list[str]:
    if key.measure is Measure.INTERACTION:
        return [key.measure.value, key.unit]
    place = ["groups" if key.measure is Measure.NET_OFFTAKE else "treatments", key.of, key.measure.value]
    return [*place, key.unit] if key.unit else place


def _data(run: TrialRun) -> Any:
    design, values = run.herd.design, run.herd.values
    tree: dict[str, Any] = {
        "treatments": {
            treatment.key: {
                "column": treatment.column,
                "untreated": treatment.untreated,
                "treated": treatment.treated,
            }
            for treatment in design.treatments
        },
        "groups": {
            key: {
                "careers": int((design.group == group).sum()),
                "intensity": run.state.intensity[group],
                "rates_without_data": run.rates.stand_ins[group],
            }
            for group, key in enumerate(GROUP_KEYS[: design.groups])
        },
    }
    for name, statistic in run.statistics.items():
        *branches, leaf = _json_place(name)
        node = tree
        for branch in branches:
            node = node.setdefault(branch, {})
        node[leaf] = {
            "estimate": statistic.estimate,
            "standard_error": statistic.standard_error,
            "interval": statistic.interval,
            "normal": statistic.normal,
            "percentile": statistic.percentile,
        }
    tree["left_out"] = {"impossible_records": run.rejected_records, "careers_in_no_group": design.in_no_group}
    tree["replicates"] = {
        "resample": "herds" if design.draws_herds else "careers",
        "seed": int(actual(values, SEED.path)),
        "drawn": len(run.failures),
        "solved": int((run.failures == 0).sum()),
        "with_empty_cells": run.with_empty_cells,
        "no_solution": {cause.name.lower(): count for cause, count in run.unsolved.items()},
    }
    return json_ready(tree)


TRIAL = Topic(
    "trial",
    N_("Trial"),
    N_("How much more does a herd yield with the treatment, and does it pay?"),
    _describe,
    shared=True,
)
TOPICS = (TRIAL,)
