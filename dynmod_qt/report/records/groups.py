"""Whether groups differ: their rates, the differences, and regressions."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from dynmod_qt.analysis.records.comparison import Comparison, Contrast, compare_groups
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import SKY, Chart, Mark, Series
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Figure, Page, Row, Table, Topic
from dynmod_qt.report.records.animals import cutting_note
from dynmod_qt.report.records.findings import HAZARD_RATIO, by_herd_ratios, findings
from dynmod_qt.report.records.rates import MOST_CHARTED_GROUPS
from dynmod_qt.report.records.regressions import regression_json, regression_tables
from dynmod_qt.report.records.words import (
    P_VALUE,
    estimate_cells,
    estimate_columns,
    estimate_json,
    interval_columns,
    interval_note,
    level_text,
    p_cell,
    remark,
)
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.records import ERRORS, EVENT
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, RATIO, WHOLE, Format

_WAYS = {
    "corrected": (N_("Corrected probability"), Format(2, percent=True)),
    "hazard": (N_("Hazard, per year"), Format(4)),
}
_HIGH_DISPERSION = 1.5


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    comparison = compare_groups(study.shared, level_text, progress)
    scaled = study.shared.get(ERRORS.path) == "scaled"
    is_by_herd = bool(comparison.contrasts) and all(map(by_herd_ratios, comparison.contrasts))

    def data() -> dict[str, Any]:
        return {
            "event": comparison.event,
            "factors": {contrast.factor.name: _contrast_json(contrast) for contrast in comparison.contrasts},
            "regressions": {family: regression_json(fit) for family, fit in comparison.fits.items()},
            "herd_column": comparison.unit,
            "notes": list(comparison.notes),
        }

    return Page(
        figures=list(_figures(comparison)),
        sentence="\n".join(
            [*findings(comparison, scaled), *([interval_note(comparison.unit)] if is_by_herd else [])]
        ),
        warnings=[*([] if is_by_herd else _narrowness(comparison, scaled)), *comparison.notes],
        charts=[
            _chart(contrast, comparison.event)
            for contrast in comparison.contrasts
            if len(contrast.levels) <= MOST_CHARTED_GROUPS
        ],
        tables=[*_ratio_table(comparison), *_tables(comparison), *regression_tables(comparison, scaled)],
        data=data,
    )


def _figures(comparison: Comparison) -> Iterator[Figure]:
    if comparison.contrasts and len((first := comparison.contrasts[0]).levels) == 2:
        rates = first.rates["hazard"]
        for index, level in enumerate(first.levels):
            rate = rates[index]
            formula = _(
                "Events for each year that an animal of this group spends in the herd.\n\n"
                "events ÷ years at risk\n= {events} ÷ {years}",
                events=WHOLE(float(rate.events)),
                years=AMOUNT(None if rate.base is None else float(rate.base)),
            )
            name = level_text(first.factor, level)
            is_alone = len(comparison.contrasts) == 1
            label = (
                _("Hazard, {group}", group=name)
                if is_alone
                else f"{isolated(first.factor.title)} · {isolated(name)}"
            )
            yield Figure(label, float(rate.value), RATIO, _("a year"), formula)
        formula = _(
            "The first group's hazard less the second's.\n\n= {first} − {second}",
            first=RATIO(float(rates.value[0])),
            second=RATIO(float(rates.value[1])),
        )
        yield Figure(
            _("Difference"), float(first.differences["hazard"].estimate.value[0]), RATIO, _("a year"), formula
        )
    if (fit := comparison.fits.get("poisson")) and (freedom := fit.regression.residual_freedom):
        formula = _(
            "How much more the rows differ than chance would make them: near "
            "1 if animals are independent.\n\n"
            "Pearson's χ² ÷ degrees of freedom\n= {pearson} ÷ {freedom}",
            pearson=AMOUNT(fit.regression.dispersion * freedom),
            freedom=WHOLE(freedom),
        )
        yield Figure(_("Dispersion"), fit.regression.dispersion, Format(2), explanation=formula)


def _narrowness(comparison: Comparison, scaled: bool) -> Iterator[str]:
    if comparison.unit and (
        plain := [contrast.factor.title for contrast in comparison.contrasts if not by_herd_ratios(contrast)]
    ):
        yield _(
            "{factors}: a group has under three values of “{unit}”, or all its events in one. The finding "
            "takes animals as independent, and cannot tell the groups' difference from that between herds.",
            factors=", ".join(plain),
            unit=comparison.unit,
        )
    fit = comparison.fits.get("poisson")
    if fit and not scaled and fit.regression.dispersion > _HIGH_DISPERSION:
        yield _(
            "Rows differ more than chance allows (dispersion {dispersion}), so these intervals are too "
            "narrow. Scale the regression errors by the dispersion.",
            dispersion=Format(2)(fit.regression.dispersion),
        )


def _chart(contrast: Contrast, event: str) -> Chart:
    rates, factor = contrast.rates["hazard"].shown, contrast.factor
    series = Series(
        _("Hazard, with its 95 % interval"),
        rates.value,
        mark=Mark.BARS,
        colour=SKY,
        low=rates.low,
        high=rates.high,
    )
    title = _(
        "{rate} by {factor}",
        rate=EVENT.show(event).capitalize(),
        factor=factor.title.lower() if factor.key else factor.name,
    )
    names = [level_text(factor, level) for level in contrast.levels]
    return Chart(title, [series], factor.title, _("Hazard, per year"), names, y_format=RATIO)


def _ratio_table(comparison: Comparison) -> Iterator[Table]:
    rows = [
        Row(
            [
                " ÷ ".join(
                    isolated(level_text(contrast.factor, name)) for name in (level, contrast.levels[0])
                ),
                contrast.factor.title,
                ratio.value,
                ratio.low,
                ratio.high,
                p_cell(ratio.p_value),
                ratio.herds,
            ]
        )
        for contrast in comparison.contrasts
        for level, ratio in zip(contrast.levels[1:], contrast.ratios, strict=False)
        if ratio
    ]
    if rows:
        columns = [
            Column(_("Group")),
            Column(_("Compare by")),
            Column(_("Ratio"), HAZARD_RATIO),
            *interval_columns(HAZARD_RATIO),
            Column("p", P_VALUE),
            Column(_("Herds"), WHOLE),
        ]
        note = _(
            "The findings come from here. The other factors are held equal. The tables of differences and "
            "regressions take animals as independent."
        )
        yield Table(_("Ratios of hazards, by herd"), columns, rows, note)


def _tables(comparison: Comparison) -> Iterator[Table]:
    rates, gaps = [], []
    for contrast in comparison.contrasts:
        names = [level_text(contrast.factor, level) for level in contrast.levels]
        prefix = f"{contrast.factor.title} · " if len(comparison.contrasts) > 1 else ""
        for way, estimates in contrast.rates.items():
            way_label, style = _WAYS[way]
            label, gap = _(way_label), contrast.differences[way]
            for index, name in enumerate(names):
                estimate = estimates[index]
                rates.append(
                    Row(
                        [
                            prefix + name,
                            label,
                            *estimate_cells(estimate, style),
                            float(estimate.events),
                            remark(estimate),
                        ]
                    )
                )
            for index, name in enumerate(names[1:]):
                cells = estimate_cells(gap.estimate[index], style)
                said = _("exact test") if gap.exact[index] else ""
                gaps.append(
                    Row(
                        [
                            f"{prefix}{isolated(names[0])} − {isolated(name)}",
                            label,
                            *cells,
                            p_cell(float(gap.p_value[index])),
                            said,
                        ]
                    )
                )
    if not rates:
        return
    columns = [Column(_("Group")), Column(_("Rate")), *estimate_columns()]
    cutting = comparison.sample.cutting
    note = _("Each factor is taken alone here, and animals as independent.")
    yield Table(_("Differences"), [*columns, Column("p", P_VALUE), Column(_("Remark"))], gaps, note)
    columns += [Column(_("Events"), WHOLE), Column(_("Remark"))]
    yield Table(_("Rates by group"), columns, rates, cutting_note(cutting) if cutting else "")


def _contrast_json(contrast: Contrast) -> dict[str, Any]:
    """Each difference is the first level less the one that holds it."""
    levels: dict[str, Any] = {level: {} for level in contrast.levels}
    for way, estimates in contrast.rates.items():
        gap = contrast.differences[way]
        for index, level in enumerate(contrast.levels):
            levels[level][way] = estimate_json(estimates[index])
        for index, level in enumerate(contrast.levels[1:]):
            test = {"p_value": json_ready(gap.p_value[index]), "exact": json_ready(gap.exact[index])}
            levels[level][f"{way}_difference"] = estimate_json(gap.estimate[index]) | test
    for level, ratio in zip_longest(contrast.levels[1:], contrast.ratios):
        levels[level]["hazard_ratio_by_herd"] = ratio and json_ready(ratio._asdict())
    return {"reference": contrast.levels[0], "levels": levels}


COMPARING_GROUPS = Topic(
    "groups", N_("Comparing groups"), N_("Do the groups differ by more than chance?"), _describe, shared=True
)
