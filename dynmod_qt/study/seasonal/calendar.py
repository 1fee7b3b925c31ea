"""Seasons as sets of phases: in the file, as typed, and by month."""

import re
from collections.abc import Iterable
from typing import Any

from dynmod_qt.study.values import Rows
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import NO_BREAK_SPACE

MONTHS = (
    *(N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June")),
    *(N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December")),
)
SHORT_MONTHS = N_("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")
_RANGE = re.compile(r"(?P<first>\d{1,2})(?:-(?P<last>\d{1,2}))?", re.ASCII)


def read_phases(text: object) -> list[int] | None:
    """The phases of `1-8, 23`, or None if the text is not such a list."""
    phases: list[int] = []
    for part in re.sub(" ?[-–] ?", "-", " ".join(re.sub("[,;]", " ", str(text)).split())).split():
        found = _RANGE.fullmatch(part)
        if not found:
            return None
        first, last = int(found["first"]), int(found["last"] or found["first"])
        if last < first:
            return None
        phases += range(first, last + 1)
    return phases or None


def phases_text(phases: Iterable[int]) -> str:
    """Whole numbers with their runs shortened, as in `1-8, 23`."""
    runs: list[range] = []
    for phase in phases:
        first = runs.pop().start if runs and phase == runs[-1].stop else phase
        runs.append(range(first, phase + 1))
    return ", ".join(str(run.start) if len(run) == 1 else f"{run.start}-{run.stop - 1}" for run in runs)


def season_phases(seasons: Rows) -> dict[str, list[int]]:
    """The phases, from 1, of each named season. Phases that cannot be read are left out."""
    return {str(row["name"]): read_phases(row.get("phases", "")) or [] for row in seasons if row.get("name")}


def season_rows(seasons: dict[str, list[int]]) -> Rows:
    return tuple(
        {"name": name, "phases": phases_text(phases)} if phases else {"name": name}
        for name, phases in seasons.items()
    )


def short_month(start_month: int, months_later: int) -> str:
    return _(SHORT_MONTHS).split()[(start_month - 1 + months_later) % 12]


def phase_names(phases: int, start_month: int | None) -> list[str]:
    """A fortnight is named by the day on which it starts."""
    if start_month is None or phases == 1:
        return [str(phase + 1) for phase in range(phases)]
    if phases == 12:
        return [short_month(start_month, month) for month in range(12)]
    months = (short_month(start_month, month) for month in range(12))
    return [f"{day}{NO_BREAK_SPACE}{month}" for month in months for day in (1, 16)]


def decode(content: dict[str, Any]) -> dict[str, Any]:
    seasons = content.get("seasons")
    if not isinstance(seasons, dict):
        return content
    rows = [{"name": name, "phases": _as_text(phases)} for name, phases in seasons.items()]
    return content | {"seasons": rows}


def _as_text(phases: Any) -> Any:
    if not isinstance(phases, list):
        return phases
    if all(type(phase) in (int, float) and phase in range(100) for phase in phases):
        return phases_text(map(int, phases)) or None
    return str(phases)


def encode(content: dict[str, Any]) -> dict[str, Any]:
    """Seasons that are unnamed or named alike stay as rows, so that nothing typed is lost."""
    rows = content.get("seasons")
    if not isinstance(rows, list) or len({row["name"] for row in rows if "name" in row}) != len(rows):
        return content
    seasons = {row["name"]: read_phases(row.get("phases", "")) or row.get("phases", []) for row in rows}
    return content | {"seasons": seasons}
