"""The Herd tab: the herd as its herder tells it."""

from dataclasses import replace

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import BLANK_CELL, Cell, Sheet
from dynmod_qt.gui.grid.sheets import column_sheet
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.herd_sheets import rate_help
from dynmod_qt.gui.tabs.herd_tab import starting_herd
from dynmod_qt.gui.tabs.panels import Panels
from dynmod_qt.gui.widgets import Fold, Label, button, row_of
from dynmod_qt.report.interview import INTERVIEW
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.interviewing import ESTIMATED, FOLLOWING, counted_values, is_same
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.sections import herd, interview
from dynmod_qt.study.sections.records.survey import JOINT_NAMES
from dynmod_qt.study.species import usual_values
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import N_, _, agreeing
from dynmod_qt.text.numbers import DASH, exact

_AS_HERDERS_COUNT = ("FA", "FS", "FJ", "MJ", "MS", "MA")


class InterviewTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, INTERVIEW)
        self.inputs.addWidget(self.grid(_("Species"), self._species))
        self.counts = self.grid(_("Animals"), self._counts)
        self.inputs.addWidget(self.counts)
        self.inputs.addWidget(self.grid(_("Births"), self._births))
        self.panels = Panels(self)
        for fold in self.panels.production_folds():
            self.inputs.addWidget(fold)
        self.rates = self.grid(_("Rates for the other tabs"), self._rates)
        self.take_usual = button(_("Take the usual value"), self._take_usual_values)
        self.follow = button(_("Follow the counts everywhere"), self._follow_the_counts)
        about = _(
            "A marked rate rests on few events. Type over it, or select it and take the species' usual value."
        )
        self._rates_fold = Fold(
            _("Rates for the other tabs"),
            Label(about, muted=True),
            self.rates,
            row_of(self.take_usual, self.follow),
        )
        self.inputs.addWidget(self._rates_fold)
        self.inputs.addStretch()

    def starter(self) -> Changes:
        return starting_herd(self.document)

    def invitation_text(self) -> str:
        if "interview" not in self.values.sections:
            return _(
                "Choose the species, then type what the herder can count: today's animals, and the births, "
                "deaths, sales and purchases of the last 12 months.\n\n"
                "The rates and numbers of “{name}” in the other tabs will then follow these counts. If you "
                "already have rates, type them in Steady1 instead.",
                name=self.document.scenario.name,
            )
        if interview.PARTURITIONS.path in self.values and interview.BORN_ALIVE.path in self.values:
            return ""
        return _(
            "The answer comes once the year's parturitions and the young born alive are typed, even as 0."
        )

    def refresh_inputs(self) -> None:
        self.panels.refresh()
        counted = counted_values(self.values)
        differing = sum(not is_same(self.values.get(path), value) for path, value in counted.items())
        self._rates_fold.setVisible(bool(counted) or any(map(self.document.fault, ESTIMATED)))
        typed_over = agreeing(differing, N_("{count} value typed over"), N_("{count} values typed over"))
        self._rates_fold.show_state(_(typed_over, count=differing) if differing else "")
        self.follow.setEnabled(bool(differing))
        self.take_usual.setEnabled(bool(usual_values(self.values)))

    def _species(self) -> Sheet:
        age = replace(interview.FIRST_PARTURITION, label=words_for(self.values).first_parturition)
        young = [self.values.get(herd.DURATION.path_of(group)) for group in ("FJ", "FS")]
        assumed = exact(sum(young)) if all(isinstance(months, int | float) for months in young) else ""
        cells = [Cell(_("Choose…"), (herd.SPECIES.path,)), Cell(assumed, (age.path,), parameter=age)]
        return column_sheet([herd.SPECIES.heading(), age.heading()], cells)

    def _counts(self) -> Sheet:
        words = words_for(self.values)
        joint = {key: _(title) for key, title in JOINT_NAMES.items()} | {"FJ+MJ": _(words.young)}
        for count in filter(None, map(interview.joint_count, self.values)):
            joint.setdefault("+".join(count.groups), " + ".join(map(words.group, count.groups)))
        keys = [*_AS_HERDERS_COUNT, "", *joint]
        titles = [*map(self._group_title, _AS_HERDERS_COUNT), _("If the group is not known"), *joint.values()]
        columns = (interview.TODAY, *interview.FLOWS)

        def cell(row: int, column: int) -> Cell:
            if not keys[row] or (keys[row] in joint and columns[column] is interview.TODAY):
                return BLANK_CELL
            return Cell(" ", (columns[column].path_of(keys[row]),))

        headings = [
            _(interview.TODAY.label),
            *(f"{_('In the last 12 months')}\n{_(flow.label)}" for flow in interview.FLOWS),
        ]
        return Sheet(headings, titles, cell, strong_rows={keys.index("")})

    def _group_title(self, group: str) -> str:
        """With the age that ends the youngest group, which herders do not all set alike."""
        name, months = words_for(self.values).group(group), self.values.get(herd.DURATION.path_of(group))
        if group in ("FJ", "MJ") and isinstance(months, int | float):
            return with_unit(name, _("under {months} mo.", months=exact(months, digits=3)))
        return name

    def _births(self) -> Sheet:
        rows = (interview.PARTURITIONS, interview.BORN_ALIVE, interview.STILLBORN)
        titles = [_(words_for(self.values).parturitions), *(row.heading() for row in rows[1:])]
        columns = [f"{_('In the last 12 months')}\n{title}" for title in titles]
        return Sheet(columns, [""], lambda row, column: Cell(" ", (rows[column].path,)))

    def _rates(self) -> Sheet:
        counted, usual, words = counted_values(self.values), usual_values(self.values), words_for(self.values)
        rates = list(map(parameter, ESTIMATED))

        def cell(row: int, column: int) -> Cell:
            rate = rates[row]
            if column == 0:
                return Cell(paths=(rate.path,), help=rate_help(self.document, rate, rate.group))
            return Cell(rate.show((counted, usual)[column - 1].get(rate.path), 3) or DASH)

        titles = [with_unit(words.reworded(rate.title()), rate.unit_text()) for rate in rates]
        return Sheet([_("Used"), _("From the counts"), _("Usual")], titles, cell)

    def _take_usual_values(self) -> None:
        usual, paths = (
            usual_values(self.values),
            [ESTIMATED[row] for row, _column in self.rates.ranges.selected()],
        )
        if not paths:
            self.document.said.emit(_("First select the rates."))
        self.document.edit({path: usual[path] for path in paths})

    def _follow_the_counts(self) -> None:
        counted = counted_values(self.values)
        self.document.edit(counted, cleared=FOLLOWING & counted.keys())


def create(document: Document) -> InterviewTab:
    return InterviewTab(document)
