"""What a comparison of groups shows, in a sentence for each factor."""

import math
from collections.abc import Iterator

from dynmod_qt.analysis.records.comparison import Comparison, Contrast, Fit
from dynmod_qt.records.by_herd import HazardRatio
from dynmod_qt.records.estimate import Estimate
from dynmod_qt.records.regression import Regression
from dynmod_qt.report.records.words import level_text, p_text
from dynmod_qt.study.places import placed
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import RATIO, Format

SIGNIFICANT = 0.05
HAZARD_RATIO = Format(2)
_MOST_SENTENCES = 3
_HAZARDS = {
    "death": N_("the hazard of death"),
    "offtake": N_("the hazard of offtake"),
    "parturition": N_("the hazard of parturition"),
}


def can_scale(fitted: Regression, is_asked: bool) -> bool:
    return is_asked and fitted.dispersion > 0


def findings(comparison: Comparison, scaled: bool) -> Iterator[str]:
    if not comparison.contrasts:
        yield _(
            "There is only one group, and so nothing to compare. Choose a column that has several values."
        )
    for contrast in comparison.contrasts[:_MOST_SENTENCES]:
        sentence = _finding(contrast, comparison.fits.get("poisson"), _(_HAZARDS[comparison.event]), scaled)
        title = contrast.factor.title
        yield placed(title[:1].upper() + title[1:], sentence)


def _verdict(p_value: float) -> str:
    if math.isnan(p_value):
        return _("these data cannot test the difference")
    if p_value < SIGNIFICANT:
        return _("chance alone is unlikely to explain this ({p})", p=p_text(p_value))
    return _("chance alone could explain this ({p})", p=p_text(p_value))


def _finding(contrast: Contrast, fit: Fit | None, hazard: str, scaled: bool) -> str:
    factor, rates = contrast.factor, contrast.rates["hazard"]
    names = [level_text(factor, level) for level in contrast.levels]
    if not rates.events.sum():
        return _("no group had any event, so they cannot be told apart.")
    if by_herd := by_herd_ratios(contrast):
        # The most telling of several comparisons is that many times likelier to come by chance.
        p_value = min(1, len(by_herd) * min(ratio.p_value for ratio in by_herd))
        if len(names) > 2:
            return _range_of(rates, names, hazard, p_value)
        return _times(names, hazard, by_herd[0].value, by_herd[0].low, by_herd[0].high, p_value)
    fitted = fit.factors_alone if fit else None
    scaled = fitted is not None and can_scale(fitted, scaled)
    effects = [effect for effect in (fitted.coefficients if fitted else ()) if effect.term == (factor.name,)]
    gap = contrast.differences["hazard"]
    if len(names) == 2 and effects and not gap.exact[0] and math.isfinite(effects[0].value):
        wald = effects[0].scaled if scaled else effects[0].wald
        value, low, high = map(effect_as_ratio, (effects[0].value, wald.low, wald.high))
        return _times(names, hazard, value, low, high, wald.p_value)
    tests = [test for test in (fitted.tests if fitted else ()) if test.term == (factor.name,)]
    p_value = (tests[0].scaled_p_value if scaled else tests[0].p_value) if tests else math.nan
    if len(names) == 2 and gap.exact[0]:
        # The exact test knows nothing of herds or of the other factors, so the more cautious one is given.
        p_value = max(float(gap.p_value[0]), p_value)
    return _range_of(rates, names, hazard, p_value)


def by_herd_ratios(contrast: Contrast) -> list[HazardRatio]:
    """Empty unless every level has one."""
    found = [ratio for ratio in contrast.ratios if ratio]
    return found if len(found) == len(contrast.levels) - 1 else []


def _times(names: list[str], hazard: str, ratio: float, low: float, high: float, p_value: float) -> str:
    return _(
        "{hazard} for “{level}” is {ratio} times that for “{reference}” (95 % interval: {low} to {high}); "
        "{verdict}.",
        hazard=hazard,
        level=names[1],
        reference=names[0],
        ratio=HAZARD_RATIO(ratio),
        low=HAZARD_RATIO(low),
        high=HAZARD_RATIO(high),
        verdict=_verdict(p_value),
    )


def _range_of(rates: Estimate, names: list[str], hazard: str, p_value: float) -> str:
    known = sorted(
        (float(rate), name) for rate, name in zip(rates.value, names, strict=True) if math.isfinite(rate)
    )
    if len(known) < 2:
        return _("only one group spent any time at risk, so they cannot be told apart.")
    (low, lowest), (high, highest) = known[0], known[-1]
    return _(
        "{hazard} goes from {low} a year for “{lowest}” to {high} for “{highest}”; {verdict}.",
        hazard=hazard,
        low=RATIO(low),
        lowest=lowest,
        high=RATIO(high),
        highest=highest,
        verdict=_verdict(p_value),
    )


def effect_as_ratio(effect: float) -> float:
    """A limit that is out of all range has no value."""
    return math.exp(effect) if effect < 700 else math.nan
