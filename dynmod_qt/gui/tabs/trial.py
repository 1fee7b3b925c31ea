"""The Trial page of the Records tab."""

from collections.abc import Mapping
from dataclasses import replace

from dynmod_qt.analysis.records.animals import screened_records
from dynmod_qt.analysis.records.units import likely_unit
from dynmod_qt.analysis.trial.design import levels_of, likely_columns, untreated_level
from dynmod_qt.analysis.trial.rates import default_bands
from dynmod_qt.errors import InputError
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Cell, Sheet, table_sheet
from dynmod_qt.gui.grid.sheets import column_sheet, name_cell
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.records.parts import settings_sheet
from dynmod_qt.gui.widgets import Fold
from dynmod_qt.records.careers import Labels, Records
from dynmod_qt.report.trial.topic import TRIAL
from dynmod_qt.study.parameter import SEX_NAMES, with_unit
from dynmod_qt.study.sections import trial
from dynmod_qt.study.sections.trial import BANDS, TREATMENTS
from dynmod_qt.study.values import Changes, Value
from dynmod_qt.text.language import N_, _

_TREATMENT_ROWS = (
    *(N_("Column in the careers"), N_("Value for untreated"), N_("Value for treated")),
    *(N_("Price of a dose"), N_("Dosed from age"), N_("Months of dosing")),
)
_MODEL = (trial.SIZE, trial.TARGET_GROWTH, trial.STEP, trial.SEASON_STARTS, trial.CULLING)
_BOOTSTRAP = (trial.REPLICATES, trial.SEED, trial.HERD_COLUMN)


class TrialTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, TRIAL, input_share=0.37)
        self.inputs.addWidget(self.grid(_("Treatments"), self._treatments))
        self.inputs.addWidget(self.grid(_("Trial"), self._judging))
        self.inputs.addWidget(self.grid(BANDS.title(), self._bands))
        title = _("Herd model")
        self.inputs.addWidget(Fold(title, self.form(title, [setting.path for setting in _MODEL])))
        title = _("Bootstrap")
        self.inputs.addWidget(Fold(title, self.grid(title, self._bootstrap_settings)))
        self.inputs.addStretch()

    def is_slow(self) -> bool:
        return self._records() is not None

    def starter(self) -> Changes:
        records = self._records()
        if records is None or "trial" in self.document.study.shared.sections:
            return {}
        suggested: dict[str, Value] = {
            BANDS.path: tuple({"from_months": age} for age in default_bands(records))
        }
        return suggested | {TREATMENTS[key].column.path: name for key, name in self._found_columns().items()}

    def _judging(self) -> Sheet:
        return settings_sheet((trial.SHOWN_IN, trial.RESAMPLE), {trial.RESAMPLE: _("as treated")})

    def _records(self) -> Records | None:
        try:
            return screened_records(self.document.study.shared).records
        except InputError:
            return None

    def _columns(self) -> Mapping[str, Labels]:
        return {} if (records := self._records()) is None else records.careers.groups

    def _found_columns(self) -> dict[str, str]:
        likely = likely_columns(self._columns())
        return dict(zip(TREATMENTS, likely, strict=False)) if len(likely) <= len(TREATMENTS) else {}

    def _treatments(self) -> Sheet:
        document, columns = self.document, self._columns()
        typed = {key: document.get(settings.column.path) for key, settings in TREATMENTS.items()}
        names = typed if any(typed.values()) else self._found_columns()
        cells = []
        for key, settings in TREATMENTS.items():
            name = names.get(key) or ""
            levels = levels_of(columns[name]) if name in columns else {}
            untreated = document.get(settings.untreated.path) or untreated_level(levels)
            others = [label for label in levels.values() if label != untreated]
            cells.append(
                [
                    name_cell(settings.column, columns, name),
                    name_cell(settings.untreated, levels.values(), untreated),
                    name_cell(settings.treated, levels.values(), others[0] if len(others) == 1 else ""),
                    *(
                        Cell(paths=(setting.path,))
                        for setting in (settings.dose_price, settings.dose_from_months, settings.dose_months)
                    ),
                ]
            )
        units = [setting.unit_text(document.scenario.currency) for setting in TREATMENTS["a"]]
        rows = [with_unit(_(title), unit) for title, unit in zip(_TREATMENT_ROWS, units, strict=True)]
        return Sheet([_("Treatment A"), _("B (optional)")], rows, lambda row, column: cells[column][row])

    def _bands(self) -> Sheet:
        currency = self.document.scenario.currency
        titles = {
            column: f"{_(SEX_NAMES[sex])}\n{with_unit(short, column.unit_text(currency))}"
            for short, by_sex in ((_("Weight"), trial.WEIGHTS), (_("Price"), trial.PRICES))
            for sex, column in by_sex.items()
        }
        band_start = f"{_('Age band')}\n{_('From (months)')}"
        columns = [titles.get(column, band_start) for column in BANDS.columns]
        return replace(table_sheet(self.document, BANDS.path), columns=columns)

    def _bootstrap_settings(self) -> Sheet:
        columns = self._columns()
        herds = name_cell(trial.HERD_COLUMN, columns, likely_unit(columns))
        cells = [
            herds if setting is trial.HERD_COLUMN else Cell(paths=(setting.path,)) for setting in _BOOTSTRAP
        ]
        return column_sheet([setting.heading() for setting in _BOOTSTRAP], cells)
