"""The ewes of N'Diagne over twelve years, and a flock that sells its rams at Tabaski."""

import csv
from pathlib import Path
from typing import Any

from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.schema import scenario_from_dict
from dynmod_qt.text.language import N_, _

_NDIAGNE = N_("N'Diagne sheep, 1984–1995")
_TABASKI = N_("Tabaski flock (illustrative)")
_SEASONS = (N_("rains"), N_("cool dry"), N_("hot dry"), N_("dry"))
_CALENDAR = {"phases": 24, "start_month": 7}
_HERD = {"female_at_birth": 0.5, "size": 1000, "target_multiplication": 1}


def _rows(name: str) -> list[dict[str, Any]]:
    def cell(column: str, text: str) -> Any:
        return _season(text) if column == "season" else text if column == "sex" else float(text)

    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [{column: cell(column, text) for column, text in row.items() if text} for row in rows]


def _season(name: str) -> str:
    return _(name) if name in _SEASONS else name


def _seasons(phases: dict[str, str]) -> dict[str, str]:
    return {_season(name): own for name, own in phases.items()}


def _ndiagne() -> Study:
    columns = {"year": "year", "rainfall_mm": "figure_1", "biomass_kg_per_ha": "figure_2"}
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
            "rates": _rows("ndiagne-rates"),
        },
        "ltre": {
            "names": {"figure_1": _("Rainfall (mm)"), "figure_2": _("Grass (kg/ha)")},
            "figures": [
                {columns[key]: value for key, value in row.items()} for row in _rows("ndiagne-years")
            ],
        },
    }
    return Study((scenario_from_dict(content, _(_NDIAGNE)),))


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
            "rates": _rows("tabaski-rates"),
        },
    }
    return Study((scenario_from_dict(content, _(_TABASKI)),))


EXAMPLES = (Example("tabaski", _TABASKI, _tabaski), Example("ndiagne", _NDIAGNE, _ndiagne))
