"""What the Scenario menu does."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from dynmod_qt.errors import InputError
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import Entry, FormDialog
from dynmod_qt.study.scenario import Scenario, name_fault
from dynmod_qt.study.sections.about import CURRENCY, NOTES
from dynmod_qt.study.variants import with_scenario_followed, without_scenario
from dynmod_qt.text.language import _


def describe_scenario(parent: QWidget, document: Document) -> None:
    """Asks for the current scenario's name, currency and notes."""
    study, index = document.study, document.index
    scenario = study.scenarios[index]
    name, currency = QLineEdit(scenario.name), Entry(CURRENCY, scenario.currency)
    notes = QPlainTextEdit(str(scenario.values.get(NOTES.path, "")), tabChangesFocus=True)
    name.setAccessibleName(_("Name"))
    notes.setAccessibleName(NOTES.title())
    name.selectAll()

    def read() -> Scenario:
        others = [other.name for other in study.scenarios if other is not scenario]
        if fault := name_fault(name.text().strip(), others) or NOTES.fault(notes.toPlainText()):
            raise InputError(fault)
        texts = {CURRENCY.path: currency.value(), NOTES.path: NOTES.read(notes.toPlainText())}
        changed = {path: text for path, text in texts.items() if text != scenario.values.get(path)}
        return replace(scenario.with_changes(changed), name=name.text().strip())

    described = FormDialog(parent, _("Name, currency and notes"), "", [name, currency, notes], read).answer()
    if described and described != scenario:
        document.replace_study(with_scenario_followed(study, index, described))


def delete_scenario(document: Document) -> None:
    study, index = document.study, document.index
    if len(study.scenarios) > 1:
        document.replace_study(without_scenario(study, index))
        document.said.emit(_("“{name}” was deleted. Undo brings it back.", name=study.scenarios[index].name))
