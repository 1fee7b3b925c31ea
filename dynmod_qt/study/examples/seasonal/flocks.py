"""The ewes of N'Diagne over twelve years, and a flock that sells its rams at Tabaski."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.schema import scenario_from_dict
from dynmod_qt.study.values import Rows
from dynmod_qt.text.language import N_, _

_NDIAGNE = N_("N'Diagne sheep, 1984–1995")
_TABASKI = N_("Tabaski flock (illustrative)")
_SEASONS = (N_("rains"), N_("cool dry"), N_("hot dry"), N_("dry"))
_CALENDAR = {"phases": 24, "start_month": 7}
_HERD = {"female_at_birth": 0.5, "size": 1000, "target_multiplication": 1}


@cache
def _tables() -> dict[str, list[dict[str, Any]]]:
    return json.loads(Path(__file__).with_name("tables.json").read_bytes())


def _rows(name: str) -> list[dict[str, Any]]:
    rows = _tables()[name]
    return [row | {"season": _season(row["season"])} if "season" in row else row for row in rows]


def _season(name: str) -> str:
    return _(name) if name in _SEASONS else name


def _seasons(phases: dict[str, str]) -> dict[str, str]:
    return {_season(name): own for name, own in phases.items()}


def _ndiagne() -> Study:
    content = {
        "notes": _(
            "Ewes of N'Diagne, Senegal, from the herd monitoring of ISRA and CIRAD. Death, net offtake, "
            "yearly fertility, rainfall and grass biomass are published figures. Assumed: births fall 15, 65 "
            "and 20 % in the three seasons, no ewe lambs before 9 months, and the year starts in July. "
            "The spread of births fits 1984 worst."
        ),
        "seasonal": {
            **_CALENDAR,
            "seasons": _seasons({"rains": "1-8", "cool dry": "9-16", "hot dry": "17-24"}),
            "max_age_months": {"F": 96},
            "last_class": {"F": "open"},
            "prolificacy": 1.02,
            **_HERD,
            "rates": _rows("ndiagne"),
        },
        "ltre": {
            "names": {"figure_1": _("Rainfall (mm)"), "figure_2": _("Grass (kg/ha)")},
            "figures": _rows("ndiagne_figures"),
        },
    }
    return Study((scenario_from_dict(content, _(_NDIAGNE)),))


def has_ndiagnes_births(rows: Rows) -> bool:
    """Whether a table of rates still holds the calendar of births that the example assumes."""
    return [row.get("fertility") for row in rows] == [row.get("fertility") for row in _rows("ndiagne")]


def _tabaski() -> Study:
    content = {
        "currency": "FCFA",
        "notes": _(
            "The rates are illustrative. Prices are those of Kolda, Senegal, in Lesnoff, Lancelot, Tillard "
            "and Faye (2001). Tabaski follows the lunar year: move it on the calendar to suit yours."
        ),
        "seasonal": {
            **_CALENDAR,
            "seasons": _seasons({"rains": "1-2, 4-10", "Tabaski": "3", "dry": "11-24"}),
            "max_age_months": {"F": 96, "M": 24},
            "last_class": {"F": "open", "M": "culled"},
            "prolificacy": 1.2,
            **_HERD,
            "rates": _rows("tabaski"),
        },
    }
    return Study((scenario_from_dict(content, _(_TABASKI)),))


EXAMPLES = (Example("tabaski", _TABASKI, _tabaski), Example("ndiagne", _NDIAGNE, _ndiagne))
