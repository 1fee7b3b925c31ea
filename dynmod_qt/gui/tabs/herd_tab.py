"""The inputs that Steady1 and Steady2 share."""

from collections.abc import Sequence
from functools import partial

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import BLANK_CELL, Cell, Grid, Sheet
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.herd_sheets import (
    GroupRow,
    group_sheet,
    input_rows,
    months_in,
    period_help,
    rate_period,
    single_values_sheet,
)
from dynmod_qt.gui.widgets import Fold, button, row_of
from dynmod_qt.report.page import Topic
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.examples import EXAMPLES
from dynmod_qt.study.sections.production import MOST_OWN_UNITS, own_unit_numbers
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import exact


def starting_herd(document: Document) -> Changes:
    """The cattle example's rates, for a scenario that has no three-group herd."""
    if "herd" in document.scenario.values.sections:
        return {}
    return EXAMPLES["cattle"].build().scenarios[0].values.under("herd")


class HerdTab(Tab):
    def __init__(self, document: Document, topic: Topic, own_path: str) -> None:
        super().__init__(document, topic, charts_at_once=2)
        self._production_parts: list[tuple[Fold, str, list[str]]] = []
        births = ("herd.parturition", "herd.prolificacy", "herd.stillbirth", "herd.female_at_birth")
        self.inputs.addWidget(self._single_values(topic.title, [own_path]))
        self.rates = self.grid(_("Rates by group"), lambda: group_sheet(self.rate_rows()))
        self.inputs.addWidget(self.rates)
        self.inputs.addWidget(self._single_values(_("Births"), births))
        for grid in self.grids:
            grid.title_width = partial(self._widest_title, list(self.grids))
        self._add_production(
            _("Weights and prices"),
            ("weight_kg", "price", "upkeep"),
            ("carcass_yield", "feed_share_of_weight"),
        )
        self._add_production(
            _("Milk, hides, wool and manure"),
            ("hide_kg", "wool_kg_per_year", "manure_kg_per_day"),
            ("milking_days", "milk_litres_per_day", "milk_price", "hide_price", "wool_price", "manure_price"),
        )
        self.inputs.addWidget(Fold(_("Your own units"), self.grid(_("Your own units"), self._own_units)))
        title = _("Time step and ageing")
        self.inputs.addWidget(Fold(title, self.form(title, ["herd.step", "herd.ageing"])))
        self.end_with_notes()
        self.results.splitter.setSizes([4300, 5700])

    def refresh_inputs(self) -> None:
        for fold, title, rows in self._production_parts:
            count = len(self._entered(rows))
            fold.toggle.setText(
                _("{title} (values in use: {count})", title=title, count=count) if count else title
            )

    def rate_rows(self) -> list[GroupRow]:
        document = self.document
        return [
            *input_rows(document, "herd.duration_months"),
            GroupRow(_("Age (years)"), self._age_cell),
            *input_rows(document, "herd.death", partial(self._rate_cell, "herd.death")),
            *input_rows(document, "herd.offtake", self.offtake_cell),
            GroupRow(
                _("These two rates are over"),
                lambda group: Cell(
                    rate_period(document, group), help=period_help(document, group), muted=True
                ),
            ),
        ]

    def offtake_cell(self, group: str) -> Cell:
        return self._rate_cell("herd.offtake", group)

    def _rate_cell(self, row_path: str, group: str) -> Cell:
        path = f"{row_path}.{group}"
        return Cell(paths=(path,), help=f"{_(parameter(path).help)} {period_help(self.document, group)}")

    def _age_cell(self, group: str) -> Cell:
        spans = [months_in(self.document, group[0] + age) for age in "JSA"[: "JSA".index(group[1]) + 1]]
        known = [span for span in spans if span is not None]
        if len(known) < len(spans):
            return BLANK_CELL
        ages = (exact(round(sum(months) / 12, 1)) for months in (known[:-1], known))
        return Cell("–".join(ages), muted=True)

    def _single_values(self, name: str, paths: Sequence[str]) -> Grid:
        return self.grid(name, partial(single_values_sheet, self.document, paths))

    def _add_production(self, title: str, by_group: Sequence[str], single: Sequence[str]) -> None:
        def sheet() -> Sheet:
            return group_sheet(
                [row for name in by_group for row in input_rows(self.document, f"production.{name}")]
            )

        paths = [f"production.{name}" for name in single] + ["currency"] * ("price" in by_group)
        rows = [f"production.{name}" for name in (*by_group, *single)]
        clear = button(
            _("Clear these values"), lambda: self.document.edit(dict.fromkeys(self._entered(rows)))
        )
        fold = Fold(title, self.grid(title, sheet), self._single_values(title, paths), row_of(clear))
        self._production_parts.append((fold, title, rows))
        self.inputs.addWidget(fold)

    def _entered(self, rows: Sequence[str]) -> list[str]:
        """The paths of these parameters that have a value, with their coefficients and yearly changes."""
        return [path for path in self.values if any(f".{row}." in f".{path}." for row in rows)]

    def _own_units(self) -> Sheet:
        count = min(max(own_unit_numbers(iter(self.document.scenario.values)), default=0) + 1, MOST_OWN_UNITS)
        groups = group_sheet([])

        def cell(row: int, column: int) -> Cell:
            key = "name" if column == 0 else f"per_head.{'FM'[(column - 1) // 3]}{'JSA'[(column - 1) % 3]}"
            return Cell(paths=(f"production.own_units.{row + 1}.{key}",))

        return Sheet([_("Name"), *groups.columns], count, cell)

    @staticmethod
    def _widest_title(grids: Sequence[Grid]) -> int:
        sheets = [grid.sheet_model.sheet for grid in grids]
        titles = [sheet.row_title(row) for sheet in sheets for row in range(sheet.row_count)]
        return max(map(grids[0].measurer.width, titles), default=0) + 12
