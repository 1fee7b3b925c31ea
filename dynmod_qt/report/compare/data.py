"""A comparison under the keys of the JSON output."""

from collections.abc import Mapping
from typing import Any

from dynmod_qt.analysis.compare import Side, SteadyAppraisal
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.comparison import Comparison, Outcome, years_to_recover
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.risk import quantiles_by_key
from dynmod_qt.text.language import _

STEADY_KEYS = ("margin_gain", "yearly_cost", "benefit_cost", "herd_value_difference")


def comparison_data(comparison: Comparison) -> dict[str, Any]:
    baseline = comparison.baseline
    recovery = _with_reasons({"years_to_recover": years_to_recover(baseline)})
    data = {
        "discount": comparison.rate,
        "baseline": {"name": baseline.name, **recovery, **_risk(comparison, baseline)},
        "scenarios": [_outcome(each) | _risk(comparison, each.side) for each in comparison.outcomes],
        "warnings": comparison.warnings,
    }
    return json_ready(data)


def _with_reasons(answers: Mapping[str, float | str]) -> dict[str, Any]:
    reasons = {key: answer for key, answer in answers.items() if isinstance(answer, str)}
    return {key: None if key in reasons else answer for key, answer in answers.items()} | {"reasons": reasons}


def _outcome(outcome: Outcome) -> dict[str, Any]:
    flows = outcome.appraisal.flows if isinstance(outcome.appraisal, Appraisal) else None
    return {
        "name": outcome.side.name,
        "years": outcome.years or None,
        **_with_reasons(outcome.answers),
        "rates_of_return": outcome.rates,
        "net_gain": flows,
        **{section: _with_reasons(_steady(each)) for section, each in outcome.steady.items()},
    }


def _steady(appraisal: SteadyAppraisal | str) -> dict[str, float | str]:
    if isinstance(appraisal, str):
        return dict.fromkeys(STEADY_KEYS, appraisal)
    answers = {key: getattr(appraisal, key) for key in STEADY_KEYS}
    if appraisal.yearly_cost <= 0:
        answers["benefit_cost"] = _("It costs no more than the baseline, so there is no benefit/cost ratio.")
    return answers


def _risk(comparison: Comparison, side: Side) -> dict[str, Any]:
    if (chances := comparison.chances.get(side)) is None:
        return {}
    keys = ("runs", "seed", "same_luck", "mean_size", "threshold", "below_threshold", "died_out")
    data = {key: getattr(chances, key) for key in keys}
    if chances.npv is not None:
        data["chance_to_pay"] = chances.chance_to_pay
        data["npv"] = {"mean": chances.npv.mean(), "quantiles": quantiles_by_key(chances.npv)}
    return {"risk": data}
