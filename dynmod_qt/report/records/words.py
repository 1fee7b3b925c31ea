"""How groups, estimates and their intervals are named and shown."""

import math
from collections.abc import Sequence
from typing import Any

from dynmod_qt.analysis.records.grouping import Factor, Groups
from dynmod_qt.records.estimate import FEW_EVENTS, Estimate
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Cell, Column, Formatted
from dynmod_qt.study.parameter import SEX_NAMES, group_title
from dynmod_qt.study.seasonal.calendar import short_month
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE, Format, decimal_mark

P_VALUE = Format(4)
MOST_WARNINGS = 3


def level_text(factor: Factor, level: str) -> str:
    if not level:
        return _("(empty)")
    match factor.key:
        case "sex":
            return _(SEX_NAMES[level])
        case "herd_group":
            return group_title(level)
        case "age":
            return _("{ages} months", ages=level.replace("-", "–").replace(".", decimal_mark()))
        case "season":
            return "–".join(dict.fromkeys(short_month(int(month), 0) for month in level.split("-")))
        case "cohort":
            return _("born {date}", date=level)
    return level


def group_names(groups: Groups) -> list[str]:
    return [
        " · ".join(map(level_text, groups.factors, levels)) or _("All animals") for levels in groups.levels
    ]


def group_heading(groups: Groups) -> str:
    return " · ".join(factor.title for factor in groups.factors) or _("Group")


def remark(estimate: Estimate) -> str:
    return _("few events") if estimate.few_events else "" if estimate.known else _("no data")


def interval_note(unit: str | None) -> str:
    if unit is None:
        return _(
            "Intervals take animals as independent, and are too narrow where herds differ. A column of "
            "herds corrects this."
        )
    return _("Intervals allow for the differences from one “{unit}” to another.", unit=unit)


def plain_interval_warning(unit: str | None, groups: Groups, rate: Estimate) -> list[str]:
    """Where a group is one herd, its interval is that herd's own, and there is nothing to allow for."""
    count = int((rate.known & ~rate.allows_for_herds).sum())
    if unit is None or not count or Factor(unit) in groups.factors:
        return []
    message = _(
        "Groups with under three values of “{unit}”, or with all their events in one: {count}. Their "
        "intervals take animals as independent, and may be too narrow.",
        unit=unit,
        count=WHOLE(count),
    )
    return [message]


def few_events_warning(count: int) -> str:
    return _(
        "Groups with fewer than {least} deaths: {count}. Their rates are uncertain: look at the intervals.",
        least=FEW_EVENTS,
        count=WHOLE(count),
    )


def interval_columns(style: Format | None = None) -> list[Column]:
    titles = (_("95 % from"), _("95 % to"))
    return [Column(title, style) if style else Column(title) for title in titles]


def estimate_columns() -> list[Column]:
    return [Column(_("Estimate")), *interval_columns(), Column(_("Standard error"))]


def estimate_cells(estimate: Estimate, style: Format) -> list[Cell]:
    """Those of `estimate_columns`."""
    estimate = estimate.shown
    numbers = (estimate.value, estimate.low, estimate.high, estimate.standard_error)
    return [Formatted(float(number), style) for number in numbers]


def estimate_json(estimate: Estimate) -> dict[str, Any]:
    keys = ("value", "standard_error", "low", "high", "events", "few_events")
    by_herd = (
        json_ready(estimate.by_herd._asdict()) if estimate.by_herd and estimate.allows_for_herds else None
    )
    return {key: json_ready(getattr(estimate, key)) for key in keys} | {"by_herd": by_herd}


def p_cell(p_value: float) -> Cell:
    """A p-value is never shown as 0."""
    return f"< {P_VALUE(0.0001)}" if p_value < 0.0001 else p_value


def p_text(p_value: float) -> str:
    style = Format(3)
    if math.isnan(p_value):
        return _("no test")
    return f"p < {style(0.001)}" if p_value < 0.001 else f"p = {style(p_value)}"


def shortened(warnings: Sequence[str]) -> list[str]:
    others = len(warnings) - MOST_WARNINGS
    if others <= 0:
        return list(warnings)
    return [*warnings[:MOST_WARNINGS], _("Other problems: {count}.", count=others)]
