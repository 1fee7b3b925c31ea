"""The menus and the tool bar."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QMenu, QMenuBar, QToolBar, QToolButton, QWidget

from dynmod_qt.gui import appearance
from dynmod_qt.gui.chart.picture import Picture
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.file_actions import FileActions, recent_files
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.grid.commands import COMMANDS, Command
from dynmod_qt.gui.icons import icon, icon_size
from dynmod_qt.gui.scenario_actions import delete_scenario, describe_scenario
from dynmod_qt.gui.tabs.index import TABS
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import flat_button, without_mnemonics
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.text.language import LANGUAGES, _, language

if TYPE_CHECKING:
    from dynmod_qt.gui.export.actions import Exports

# On a French keyboard the digits need Shift. The sixth key is "-" in France: see `sixth_key.py`.
_AZERTY_DIGITS = "&É\"'(§È_ÇÀ"


@dataclass(frozen=True)
class WindowActions:
    """What the menus ask of the main window."""

    finish_typing: Callable[[], None]
    exports: Callable[[], "Exports"]
    import_herds: Callable[[], None]
    run_batch: Callable[[], None]
    return_to_tab: Callable[[str], None]
    turn_page: Callable[[int], None]
    leave_control: Callable[[bool], None]
    set_preference: Callable[[str, str], None]
    show_manual: Callable[[], None]
    start_lesson: Callable[[Example], None]
    show_about: Callable[[], None]
    show_scenarios: Callable[[bool], None]
    offer_ways_in: Callable[[], None]


class Menus(QObject):
    def __init__(
        self, window: QWidget, document: Document, files: FileActions, actions: WindowActions
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._files, self._actions = window, document, files, actions
        self.bar, self.tools = QMenuBar(), QToolBar(_("Tools"))
        self.tools.setMovable(False)
        self.tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.tools.setIconSize(icon_size(self.tools))
        self.tools.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self._file_menu(self.bar.addMenu(_("&File")))
        self._edit_menu(self.bar.addMenu(_("&Edit")))
        self.scenario_menu = self.bar.addMenu(_("&Scenario"))
        self._scenario_menu(self.scenario_menu)
        self._view_menu(self.bar.addMenu(_("&View")))
        self._help_menu(self.bar.addMenu(_("&Help")))
        self._document.changed.connect(self.follow_document)
        self.follow_document()

    def add(
        self,
        menu: QMenu,
        title: str,
        run: Callable[[], object],
        keys: str = "",
        picture: str = "",
        tool: str = "",
    ) -> QAction:
        """An action that first enters any half-typed cell. With `tool`, it is also on the tool bar."""
        action = menu.addAction(title)
        action.setShortcuts([QKeySequence(shortcut) for shortcut in keys.split()])
        action.triggered.connect(self._actions.finish_typing)
        action.triggered.connect(lambda: run())
        if picture:
            action.setIcon(icon(picture, self.tools))
        if tool:
            action.setIconText(tool)
            self.tools.addAction(action)
            tool_button = self.tools.widgetForAction(action)
            assert isinstance(tool_button, QToolButton)
            tool_button.setAccessibleName(tool)
        return action

    def _file_menu(self, menu: QMenu) -> None:
        files, actions, exports = self._files, self._actions, self._actions.exports
        self.add(menu, _("New"), partial(self._open_example, EXAMPLES["cattle"]), "Ctrl+N", "file-plus")
        examples = menu.addMenu(_("New from an example"))
        self._fill_when_opened(examples, self._list_examples)
        new = flat_button(_("New"), "file-plus")
        new.setStyleSheet("::menu-indicator { image: none }")
        new.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        new.setMenu(examples)
        new.setAccessibleName(examples.title())
        self.tools.addWidget(new)
        self.add(menu, _("Open…"), files.choose_and_open, "Ctrl+O", "folder-open", _("Open"))
        self._recent = menu.addMenu(_("Open a recent file"))
        menu.aboutToShow.connect(self._list_recent_files)
        menu.addSeparator()
        self.add(menu, _("Save"), files.save, "Ctrl+S", "save", _("Save"))
        self.add(menu, _("Save as…"), files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self.add(
            menu, _("Export to Excel…"), lambda: exports().workbook(), "Ctrl+E", "file-spreadsheet", "Excel"
        )
        self.add(menu, _("Import from Excel…"), files.choose_and_open)
        self.add(menu, _("Save a blank template…"), lambda: exports().template())
        menu.addSeparator()
        self.add(menu, _("Export to PDF…"), lambda: exports().pdf(), "", "file-text", "PDF")
        self.add(menu, _("Print…"), lambda: exports().print_report(), "Ctrl+P", "printer")
        menu.addSeparator()
        self.add(menu, _("Import a table of herds…"), actions.import_herds, "", "import")
        self.add(menu, _("Run many herds…"), actions.run_batch)
        menu.addSeparator()
        self.add(menu, _("Quit"), self._window.close, "Ctrl+Q")
        self.tools.addSeparator()

    def _edit_menu(self, menu: QMenu) -> None:
        self._undo = self.add(menu, _("Undo"), self._document.undo, "Ctrl+Z", "undo-2", _("Undo"))
        self._redo = self.add(
            menu, _("Redo"), self._document.redo, "Ctrl+Y Ctrl+Shift+Z", "redo-2", _("Redo")
        )
        menu.addSeparator()
        for command in COMMANDS:
            self.add(menu, _(command.title), partial(self._run_on_focus, command), command.keys)
        self.tools.addSeparator()

    def _scenario_menu(self, menu: QMenu) -> None:
        document = self._document
        self.scenarios = QComboBox()
        self.scenarios.setAccessibleName(_("Scenario"))
        self.scenarios.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.scenarios.setMinimumWidth(em(self.scenarios, 14))
        self.scenarios.setMaximumWidth(em(self.scenarios, 28))
        self.scenarios.activated.connect(document.select)
        self._show_tree = self.add(
            menu, _("Show the scenarios"), self._toggle_tree, "F9", "panel-left", _("Scenarios")
        )
        self._show_tree.setCheckable(True)
        self._list_in_tools = self.tools.addWidget(self.scenarios)
        menu.addSeparator()
        change = self.add(
            menu, _("Add a change…"), partial(document.change_wanted.emit, False), "Ctrl+M", "plus"
        )
        change.setIconText(_("A change…"))
        self._edit_change = self.add(
            menu, _("Edit the change…"), partial(document.change_wanted.emit, True), "Ctrl+Shift+M"
        )
        species = menu.addMenu(icon("plus", self.tools), _("Add"))
        species.menuAction().setIconText(_("Another herd"))
        for example in EXAMPLES.values():
            if example.is_starting_herd:
                self.add(species, _(example.title), partial(self._add_herd, example))
        duplicate = self.add(menu, _("Duplicate"), document.duplicate_scenario, "Ctrl+Shift+D", "copy")
        describe = partial(describe_scenario, self._window, document)
        self.rename = self.add(menu, _("Rename, currency and notes…"), describe, "Ctrl+Shift+R", "pencil")
        self.rename.setIconText(_("Name and notes"))
        self.under_the_tree = (change, species.menuAction(), duplicate, self.rename)
        self.delete_scenario = self.add(menu, _("Delete"), partial(delete_scenario, document), "", "trash-2")
        menu.addSeparator()
        self.add(menu, _("Next scenario"), partial(self._step_scenario, 1), "F8")
        self.add(menu, _("Previous scenario"), partial(self._step_scenario, -1), "Shift+F8")

    def _view_menu(self, menu: QMenu) -> None:
        actions = self._actions
        for number, (key, tab) in enumerate(TABS.items(), 1):
            self.add(
                menu,
                _(tab.title),
                partial(actions.return_to_tab, key),
                f"Ctrl+{number % 10} Ctrl+{_AZERTY_DIGITS[number - 1]}"
                if number <= len(_AZERTY_DIGITS)
                else "",
            )
        self.add(menu, _("Next page"), partial(actions.turn_page, 1), "Ctrl+PgDown")
        self.add(menu, _("Previous page"), partial(actions.turn_page, -1), "Ctrl+PgUp")
        self.add(menu, _("Next table or control"), partial(actions.leave_control, True), "F6")
        self.add(menu, _("Previous table or control"), partial(actions.leave_control, False), "Shift+F6")
        menu.addSeparator()
        self._coefficients = self.add(menu, _("Coefficients"), self._toggle_coefficients, "Ctrl+K")
        self._coefficients.setCheckable(True)
        menu.addSeparator()
        self.add(menu, _("Larger text"), partial(self._step_text_size, 1), "Ctrl++ Ctrl+=", "zoom-in")
        self.add(menu, _("Smaller text"), partial(self._step_text_size, -1), "Ctrl+- Ctrl+)", "zoom-out")
        themes = {key: _(title) for key, title in appearance.THEMES.items()}
        self._choices(menu.addMenu(_("Theme")), "theme", themes, appearance.theme_name())
        self._choices(menu.addMenu("Language / Langue"), "language", LANGUAGES, language())

    def _fill_when_opened(self, menu: QMenu, fill: Callable[[QMenu], None]) -> None:
        """Their titles would have every French catalogue read before the window opens."""
        menu.aboutToShow.connect(lambda: fill(menu), Qt.ConnectionType.SingleShotConnection)

    def _start_anew_in(self, tab: str) -> None:
        if self._files.new(EXAMPLES["cattle"].build()):
            self._actions.return_to_tab(tab)

    def _list_examples(self, menu: QMenu) -> None:
        self.add(
            menu,
            _("My own herd, from its counts"),
            partial(self._start_anew_in, "herd"),
            "",
            "clipboard-list",
        )
        self.add(menu, _("My own territory"), partial(self._start_anew_in, "territory"), "", "map")
        menu.addSeparator()
        for example in EXAMPLES.values():
            if not example.is_lesson:
                self.add(menu, _(example.title), partial(self._open_example, example))

    def _help_menu(self, menu: QMenu) -> None:
        self.add(menu, _("Manual"), self._actions.show_manual, "F1", "book-open")
        self.add(menu, _("Where to start?"), self._actions.offer_ways_in, "", "compass")
        self._fill_when_opened(menu, self._finish_help_menu)

    def _finish_help_menu(self, menu: QMenu) -> None:
        menu.addSeparator()
        lessons = (example for example in EXAMPLES.values() if example.is_lesson)
        for number, example in enumerate(lessons, 1):
            title = _("Lesson {number}: {title}", number=number, title=_(example.title))
            self.add(menu, title, partial(self._actions.start_lesson, example), "", "graduation-cap")
        menu.addSeparator()
        self.add(menu, _("About Dynmod Qt"), self._actions.show_about)

    def _choices(self, menu: QMenu, setting: str, titles: dict[str, str], current: str) -> None:
        group = QActionGroup(menu)
        for key, title in titles.items():
            action = group.addAction(
                self.add(menu, title, partial(self._actions.set_preference, setting, key))
            )
            action.setCheckable(True)
            action.setChecked(key == current)

    def follow_tree(self, is_shown: bool) -> None:
        """A list in the tool bar names the scenario while the tree is folded away."""
        self._show_tree.setChecked(is_shown)
        self._list_in_tools.setVisible(not is_shown)

    def _toggle_tree(self) -> None:
        self._actions.show_scenarios(self._show_tree.isChecked())

    def follow_document(self) -> None:
        document = self._document
        self._undo.setEnabled(document.can_undo)
        self._redo.setEnabled(document.can_redo)
        self._edit_change.setEnabled(bool(document.scenario.based_on))
        self.delete_scenario.setEnabled(len(document.study.scenarios) > 1)
        in_use = "coefficients" in document.scenario.values.sections
        self._coefficients.setChecked(in_use or document.show_coefficients)
        self._coefficients.setEnabled(not in_use)
        names = [scenario.name for scenario in document.study.scenarios]
        if names != [self.scenarios.itemText(index) for index in range(self.scenarios.count())]:
            self.scenarios.clear()
            self.scenarios.addItems(names)
        self.scenarios.setCurrentIndex(document.index)

    def _list_recent_files(self) -> None:
        self._recent.clear()
        for path in recent_files():
            self.add(self._recent, without_mnemonics(str(path)), partial(self._files.open, path))
        self._recent.setEnabled(not self._recent.isEmpty())

    def _open_example(self, example: Example) -> None:
        self._files.new(example.build())

    def _add_herd(self, example: Example) -> None:
        self._document.add_scenarios(example.build().scenarios[0])

    def _step_scenario(self, step: int) -> None:
        self._document.select((self._document.index + step) % len(self._document.study.scenarios))

    def _step_text_size(self, step: int) -> None:
        place = appearance.TEXT_SIZES.index(appearance.text_size()) + step
        if 0 <= place < len(appearance.TEXT_SIZES):
            self._actions.set_preference("text_size", str(appearance.TEXT_SIZES[place]))

    def _toggle_coefficients(self) -> None:
        self._document.show_coefficients = self._coefficients.isChecked()
        self._document.changed.emit()

    def _run_on_focus(self, command: Command) -> None:
        focused = QApplication.focusWidget()
        if isinstance(focused, Grid) and focused.offers(command):
            command.run(focused.ranges)
        elif isinstance(focused, Picture) and not command.edits:
            focused.copy()
        else:
            self._document.said.emit(_("Select cells that this can be done to first."))
