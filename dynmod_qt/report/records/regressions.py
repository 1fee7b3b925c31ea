"""The tables and the JSON of the regressions that compare groups."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from dynmod_qt.analysis.records.comparison import Comparison, Fit
from dynmod_qt.records.design import Term
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Row, Table
from dynmod_qt.report.records.findings import HAZARD_RATIO, can_scale, effect_as_ratio
from dynmod_qt.report.records.words import P_VALUE, interval_columns, level_text, p_cell
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import RATIO, WHOLE, Format

_FAMILIES = {"poisson": "Poisson", "logit": N_("Logistic"), "cloglog": N_("Complementary log-log")}
_FINE = Format(4)


def regression_tables(comparison: Comparison, scaled: bool) -> Iterator[Table]:
    if not comparison.fits:
        return
    factors = {contrast.factor.name: contrast.factor for contrast in comparison.contrasts}

    def term_text(term: Term) -> str:
        return " × ".join(factors[name].title for name in term)

    effects, tests, ranks, fits = [], [], [], []
    for family, fit in comparison.fits.items():
        model, fitted = _(_FAMILIES[family]), fit.regression
        is_scaled = can_scale(fitted, scaled)
        for coefficient in fitted.coefficients:
            wald = coefficient.scaled if is_scaled else coefficient.wald
            levels = zip(coefficient.term, coefficient.levels, strict=True)
            name = " × ".join(
                f"{factors[name].title} = {level_text(factors[name], level)}" for name, level in levels
            )
            ratios = [
                effect_as_ratio(limit) if coefficient.term else ""
                for limit in (coefficient.value, wald.low, wald.high)
            ]
            test = (coefficient.value, wald.standard_error, wald.statistic, p_cell(wald.p_value))
            effects.append(Row([model, name or _("Intercept"), *test, *ratios]))
        tests += [
            Row(
                [
                    model,
                    term_text(deviance_test.term),
                    deviance_test.drop,
                    deviance_test.degrees_of_freedom,
                    p_cell(deviance_test.p_value),
                    p_cell(deviance_test.scaled_p_value),
                ]
            )
            for deviance_test in fitted.tests
        ]
        ranks += [
            Row(
                [
                    model,
                    " + ".join(map(term_text, candidate.terms)) or _("no factor"),
                    candidate.parameters,
                    candidate.aic,
                    candidate.aic - fit.ranking[0].aic,
                ],
                strong=candidate is fit.ranking[0],
            )
            for candidate in fit.ranking
        ]
        fits.append(Row([model, fitted.deviance, fitted.residual_freedom, fitted.aic, fitted.dispersion]))

    first, term, freedom = Column(_("Regression")), Column(_("Term")), Column(_("Degrees of freedom"), WHOLE)
    columns = [
        Column(_("Coefficient"), _FINE),
        Column(_("Standard error"), _FINE),
        Column("t" if scaled else "z", Format(2)),
    ]
    ratio = [Column("p", P_VALUE), Column(_("Ratio"), HAZARD_RATIO), *interval_columns(HAZARD_RATIO)]
    references = next(iter(comparison.fits.values())).references
    note = _(
        "Ratios are of odds in the logistic regression, and of hazards in the "
        "others. They are set against: {levels}.",
        levels=", ".join(level_text(factors[name], level) for name, level in references.items()),
    )
    is_scaled = any(can_scale(fit.regression, scaled) for fit in comparison.fits.values())
    if is_scaled:
        note += " " + _("Errors are scaled by the dispersion.")
    yield Table(_("Regressions"), [first, term, *columns, *ratio], effects, note)
    columns = [
        Column(_("Drop in deviance"), _FINE),
        freedom,
        Column("p", P_VALUE),
        Column(_("p, scaled"), P_VALUE),
    ]
    yield Table(_("Deviance tests"), [first, term, *columns], tests, _("What each term adds to the others."))
    if ranks:
        columns = [
            Column(_("Factors kept")),
            Column(_("Number of coefficients"), WHOLE),
            Column("AIC", RATIO),
        ]
        note = _("The lowest AIC is best, among regressions of one kind. A gap under 2 decides little.")
        yield Table(_("Choice by AIC"), [first, *columns, Column(_("Gap to the best"), RATIO)], ranks, note)
    columns = [Column(_("Deviance"), RATIO), freedom, Column("AIC", RATIO), Column(_("Dispersion"), _FINE)]
    note = _(
        "The dispersion is Pearson's χ² over the degrees of freedom. It is near 1 if animals are independent."
    )
    yield Table(_("Dispersion"), [first, *columns], fits, note)


def regression_json(fit: Fit) -> Any:
    fitted = fit.regression
    coefficients = [
        {
            "levels": dict(zip(coefficient.term, coefficient.levels, strict=True)),
            "value": coefficient.value,
            **asdict(coefficient.wald),
            "scaled": asdict(coefficient.scaled),
        }
        for coefficient in fitted.coefficients
    ]
    return json_ready(
        {
            "references": dict(fit.references),
            "coefficients": coefficients,
            "tests": [asdict(test) for test in fitted.tests],
            "deviance": fitted.deviance,
            "degrees_of_freedom": fitted.residual_freedom,
            "aic": fitted.aic,
            "dispersion": fitted.dispersion,
            "by_aic": [asdict(candidate) for candidate in fit.ranking],
        }
    )
