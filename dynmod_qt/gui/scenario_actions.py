"""What the Scenario menu does."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Banner
from dynmod_qt.study.scenario import Scenario, name_fault
from dynmod_qt.study.sections.about import CURRENCY, NOTES
from dynmod_qt.text.language import _


@guarded
class ScenarioDialog(QDialog):
    """A scenario's name, currency and notes."""

    def __init__(self, parent: QWidget, scenario: Scenario, other_names: list[str]) -> None:
        super().__init__(parent)
        self._scenario, self._other_names = scenario, other_names
        self.setWindowTitle(_("Name, currency and notes"))
        self.name, self.currency = QLineEdit(scenario.name), QLineEdit(scenario.currency)
        self.notes = QPlainTextEdit(str(scenario.values.get(NOTES.path, "")), tabChangesFocus=True)
        self.error = Banner("error")
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for label, field in (
            (_("Name"), self.name),
            (CURRENCY.title(), self.currency),
            (NOTES.title(), self.notes),
        ):
            field.setAccessibleName(label)
            form.addRow(label, field)
        form.addRow(self.error)
        form.addRow(buttons)
        self.name.selectAll()
        self.resize(em(self, 34), em(self, 18))

    def scenario(self) -> Scenario:
        texts = {CURRENCY.path: self.currency.text().strip(), NOTES.path: self.notes.toPlainText()}
        changed = self._scenario.with_changes({path: text or None for path, text in texts.items()})
        return replace(changed, name=self.name.text().strip())

    def accept(self) -> None:
        fault = name_fault(self.name.text().strip(), self._other_names) or NOTES.fault(
            self.notes.toPlainText()
        )
        self.error.show_text(fault or "")
        if not fault:
            super().accept()


def describe_scenario(parent: QWidget, document: Document) -> None:
    study, index = document.kept_study, document.index
    others = [scenario.name for place, scenario in enumerate(study.scenarios) if place != index]
    dialog = ScenarioDialog(parent, study.scenarios[index], others)
    if dialog.exec() and dialog.scenario() != study.scenarios[index]:
        document.replace_study(study.with_scenario(index, dialog.scenario()))
    dialog.deleteLater()


def delete_scenario(document: Document) -> None:
    study, index = document.kept_study, document.index
    if len(study.scenarios) > 1:
        document.replace_study(
            replace(study, scenarios=study.scenarios[:index] + study.scenarios[index + 1 :])
        )
        document.said.emit(_("“{name}” was deleted. Undo brings it back.", name=study.scenarios[index].name))
