"""A comparison under the keys of the JSON output."""

from collections.abc import Mapping, Sequence
from typing import Any

from dynmod_qt.analysis.compare import SteadyAppraisal
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.chances import Chances
from dynmod_qt.report.compare.comparison import Comparison
from dynmod_qt.report.compare.outcome import NO_RATIO, Outcome, years_to_recover
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.risk import quantiles_by_key
from dynmod_qt.text.language import _

STEADY_KEYS = ("margin_gain", "yearly_cost", "benefit_cost", "herd_value_difference")


def comparison_data(comparison: Comparison, advice: Sequence[str]) -> dict[str, Any]:
    def figures(outcome: Outcome) -> dict[str, Any]:
        return _outcome(outcome) | _risk(comparison.chances.get(outcome))

    def scenario(outcome: Outcome) -> dict[str, Any]:
        data = figures(outcome)
        if against := comparison.against_base.get(outcome.side):
            data["against_base"] = figures(against) | {"base": against.reference.name}
        return data

    baseline = comparison.baseline
    recovery = _with_reasons({"years_to_recover": years_to_recover(baseline)})
    data = {
        "discount": comparison.rate,
        "baseline": {"name": baseline.name, **recovery, **_risk(comparison.chances.get(baseline))},
        "scenarios": [scenario(outcome) for outcome in comparison.outcomes],
        "warnings": comparison.warnings,
        "advice": advice,
    }
    return json_ready(data)


def _with_reasons(answers: Mapping[str, float | str]) -> dict[str, Any]:
    reasons = {key: answer for key, answer in answers.items() if isinstance(answer, str)}
    return {key: None if key in reasons else answer for key, answer in answers.items()} | {"reasons": reasons}


def _outcome(outcome: Outcome) -> dict[str, Any]:
    flows = outcome.appraisal.flows if isinstance(outcome.appraisal, Appraisal) else None
    constant = outcome.constant_herd
    return {
        "name": outcome.side.name,
        "kind": outcome.nature.value,
        "years": outcome.years or None,
        **_with_reasons(outcome.answers),
        "rates_of_return": outcome.rates,
        "net_gain": flows,
        "constant_herd": constant and {"npv": constant.npv, "benefit_cost": constant.benefit_cost},
        "differing_inputs": outcome.differing,
        **{section: _with_reasons(_steady(found)) for section, found in outcome.steady.items()},
    }


def _steady(appraisal: SteadyAppraisal | str) -> dict[str, float | str]:
    if isinstance(appraisal, str):
        return dict.fromkeys(STEADY_KEYS, appraisal)
    answers = {key: getattr(appraisal, key) for key in STEADY_KEYS}
    if appraisal.yearly_cost <= 0:
        answers["benefit_cost"] = _(NO_RATIO)
    return answers


def _risk(chances: Chances | None) -> dict[str, Any]:
    if chances is None:
        return {}
    keys = ("runs", "seed", "same_luck", "mean_size", "threshold", "below_threshold", "died_out")
    data = {key: getattr(chances, key) for key in keys}
    if chances.npv is not None:
        data["chance_to_pay"] = chances.chance_to_pay
        data["effect_in_doubt"] = chances.doubt is not None
        data["npv"] = {"mean": chances.npv.mean(), "quantiles": quantiles_by_key(chances.npv)}
    return {"risk": data}
