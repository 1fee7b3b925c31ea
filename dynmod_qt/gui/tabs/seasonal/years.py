"""The pages of why years differ, and of the user's own yearly figures."""

from functools import partial

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import form_of
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.tabs.seasonal.base import SeasonalTab
from dynmod_qt.gui.tabs.seasonal.importing import HeaderAwareEditor, import_figures
from dynmod_qt.gui.widgets import Label, button, row_of
from dynmod_qt.report.page import Topic
from dynmod_qt.report.seasonal.ltre import LTRE
from dynmod_qt.report.seasonal.yearly_figures import YEARLY_FIGURES, figure_name
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.values import Changes, cell_path
from dynmod_qt.text.language import _


class YearsTab(SeasonalTab):
    """With a single year there is nothing to show, so it offers an example."""

    def __init__(self, document: Document, topic: Topic, input_share: float) -> None:
        super().__init__(document, topic, input_share=input_share)
        self._example = row_of(button(_("Add the N'Diagne sheep as a scenario"), self._add_example))
        self.inputs.addWidget(self._example)

    def refresh_inputs(self) -> None:
        super().refresh_inputs()
        self._example.setVisible(len(self.rates_layout.years) < 2)

    def _add_example(self) -> None:
        self.document.original.add_scenarios(*EXAMPLES["ndiagne"].build().scenarios)


class LtreTab(YearsTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, LTRE, input_share=0.25)
        for paragraph in (
            _(
                "A year's growth potential is what the herd would be multiplied by if that year repeated, "
                "with no offtake and no intake. The reference has the mean rates of all the years."
            ),
            _(
                "The bars share out each year's difference from the reference: upward for what helped, "
                "downward for what harmed. This is the fixed LTRE (life table response experiment)."
            ),
            _(
                "The charts of variance show which rates make the potential vary over all the years. "
                "This is the random LTRE."
            ),
        ):
            self.inputs.addWidget(Label(paragraph))
        self.end_with_notes()


class FiguresTab(YearsTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, YEARLY_FIGURES, input_share=0.38)
        self.plotted, self.band, self.season = (
            self.picker(setting)
            for setting in (declared.PLOTTED, declared.PLOTTED_BAND, declared.PLOTTED_SEASON)
        )
        self.band.setAccessibleName(_("Age band"))
        self.season.setAccessibleName(_("Season"))
        self.inputs.addWidget(form_of(self.plotted, self.band, self.season))
        self.inputs.addWidget(self.grid(_("Names of your figures"), self._names))
        self.figures = self.grid(declared.FIGURES.title(), self._figures, fit_rows=False)
        self.figures.ranges = HeaderAwareEditor(self.figures, 1, partial(import_figures, self, True))
        self.inputs.addWidget(self.figures, 1)
        self.inputs.addWidget(row_of(button(_("Import yearly figures…"), partial(import_figures, self))))

    def starter(self) -> Changes:
        years = [year for year in self.rates_layout.years if year is not None]
        if self.values.get(declared.FIGURES.path) or len(years) < 2:
            return super().starter()
        return {declared.FIGURES.path: tuple({"year": year} for year in years)}

    def refresh_inputs(self) -> None:
        super().refresh_inputs()
        values, layout = self.values, self.rates_layout
        plotted = values.get(declared.PLOTTED.path, declared.PLOTTED.default)
        self.plotted.offer([(key, _(label)) for key, label in declared.PLOTTED.choices.items()], plotted)
        bands = zip(layout.bands["F"], layout.band_names("F"), strict=True) if "F" in layout.bands else ()
        self.band.offer(
            [(None, _("all ages")), *((age, _("{ages} months", ages=name)) for age, name in bands)],
            values.get(declared.PLOTTED_BAND.path),
        )
        self.season.offer(
            [(None, _("all seasons")), *((name, name) for name in layout.seasons)],
            values.get(declared.PLOTTED_SEASON.path),
        )

    def _names(self) -> Sheet:
        names = list(declared.FIGURE_NAMES.values())
        titles = [name.title() for name in names]
        return Sheet(titles, [_("Name")], lambda row, column: Cell(paths=(names[column].path,)))

    def _figures(self) -> Sheet:
        path, keys = declared.FIGURES.path, ["year", *declared.FIGURE_NAMES]
        return Sheet(
            [_("Year"), *(figure_name(self.values, key)[:40] for key in keys[1:])],
            len(self.values.get(path) or ()) + 1,
            lambda row, column: Cell(paths=(cell_path(path, row, keys[column]),)),
            table=path,
        )
