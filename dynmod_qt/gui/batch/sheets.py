"""The results of a table of herds and their sums, as a grid shows them."""

from collections.abc import Sequence
from dataclasses import replace

from dynmod_qt.analysis.batch import RATE_KEYS, SOLVED_KEYS
from dynmod_qt.analysis.batch_production import PRODUCTION_KEYS
from dynmod_qt.files.batch.sums import COUNT_KEYS, Sums
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.grid.sheets import number_cell
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.parameter import group_title
from dynmod_qt.study.sensitivity.results import RESULTS
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, WHOLE, Format

_TITLES = {
    "rows": N_("Rows"),
    "rows_without_results": N_("Rows with no results"),
    "heads": N_("Animals in all"),
    "growth": N_("Growth"),
    "productivity": N_("Productivity"),
    "offtake_rate": N_("Offtake rate"),
}
_TITLES_BY_GROUP = {
    "start": N_("Heads at the start of the year"),
    "offtake_heads": N_("Heads taken off in the year"),
    "solved_offtake": N_("Offtake that holds the numbers"),
}


def result_titles(keys: Sequence[str]) -> list[str]:
    titles = {key: _(title) for key, title in _TITLES.items()}
    for name, title in _TITLES_BY_GROUP.items():
        titles |= {f"{name}.{group}": f"{_(title)}\n{group_title(group)}" for group in GROUPS}
    titles |= {key: RESULTS[key].full_title(Values()) for key in PRODUCTION_KEYS}
    return [titles[key] for key in keys]


def result_cell(key: str, number: float, strong: bool = False) -> Cell:
    styles = dict.fromkeys((*RATE_KEYS, *SOLVED_KEYS), PERCENT) | dict.fromkeys(COUNT_KEYS, WHOLE)
    style = (styles | {"growth": SIGNED_PERCENT}).get(key, Format(3) if "methane.per" in key else AMOUNT)
    return number_cell(number, style, strong)


def sums_sheet(sums: Sums) -> Sheet:
    """A star marks a sum that leaves out some rows. Production comes before the heads by group."""
    order = sorted(
        range(len(sums.keys)), key=lambda index: sums.keys[index].startswith(("start", "offtake_heads"))
    )
    labels = len(sums.headers)

    def cell(row: int, column: int) -> Cell:
        is_total = row == len(sums.labels) - 1
        if column < labels:
            return Cell(sums.labels[row][column][:60], is_text=True, strong=is_total)
        key = sums.keys[index := order[column - labels]]
        shown = result_cell(key, float(sums.numbers[row, index]), is_total)
        return replace(shown, text=f"* {shown.text}") if key in sums.left_out(row) else shown

    titles = result_titles([sums.keys[index] for index in order])
    return Sheet([*sums.headers, *titles], len(sums.labels), cell)


def left_out_of(sums: Sums, group: int) -> str:
    lacking = sums.left_out(group)
    counts = (
        f"{title} {WHOLE(count)}"
        for title, count in zip(result_titles(list(lacking)), lacking.values(), strict=True)
    )
    return _("* Rows left out of these sums: {counts}.", counts=_("; ").join(counts)) if lacking else ""
