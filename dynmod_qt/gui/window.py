"""The main window: it puts the menus, the tabs and the status bar around a document."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QMessageBox, QStatusBar, QWidget

from dynmod_qt.files.home import log_error
from dynmod_qt.files.opening import TEXT_TABLE_ENDINGS
from dynmod_qt.gui.appearance import apply_appearance
from dynmod_qt.gui.dialogs import TITLE
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.export.banner import WrittenBanner
from dynmod_qt.gui.file_actions import FileActions
from dynmod_qt.gui.focus_ring import ring_focused_controls
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.help.guide import Guide
from dynmod_qt.gui.jobs import collect_garbage_on_interface_thread, stop_jobs
from dynmod_qt.gui.menus import Menus, WindowActions
from dynmod_qt.gui.recovery import Place
from dynmod_qt.gui.scenario_tree import ScenarioTree
from dynmod_qt.gui.settings import settings
from dynmod_qt.gui.sixth_key import SixthKey
from dynmod_qt.gui.start_offer import StartOffer
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.index import TABS, MainTabs
from dynmod_qt.gui.theme import GAP, em
from dynmod_qt.gui.widgets import Banner, Label, Rule, button, column_in
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.steady import HERD_SECTIONS
from dynmod_qt.study.values import section_of
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import _, set_language
from dynmod_qt.version import VERSION

if TYPE_CHECKING:
    from dynmod_qt.gui.export.actions import Exports

_ROOM_FOR_TABS = 68  # lines of text
_TABS_OF_SECTION = {
    **dict.fromkeys(HERD_SECTIONS, ("steady1",)),
    **{key: (key,) for key in ("steady1", "steady2", "proj", "compare")},
    "interview": ("herd",),
    "risk": ("proj/risk",),
    "territories": ("territory",),
    "exercise": ("exercise",),
    "seasonal": ("seasonal/flock", "seasonal/rates"),
    **{key: (f"records/{key}",) for key in ("counts", "survey")},
    **dict.fromkeys(("records", "lexis"), ("records/animals",)),
}
# A study opens on the tab of its rarest section, since that is what it is about.
_FIRST_TABS = {
    "exercise": "exercise",
    "territories": "territory",
    "records": "records/animals",
    "counts": "records/counts",
    "survey": "records/survey",
    "interview": "herd",
} | {key: key for key in ("compare", "seasonal", "annual", "steady1", "steady2", "proj")}


@guarded
class MainWindow(QMainWindow):
    def __init__(self, study: Study | None = None) -> None:
        collect_garbage_on_interface_thread()
        ring_focused_controls()
        apply_appearance()
        super().__init__()
        self.document = Document(study or EXAMPLES["cattle"].build())
        self.files = FileActions(self, self.document, lambda: self.tabs.route())
        self.guide = Guide(self.document, self.files, self.show_tab, self._place_panel)
        self._wants_tree: bool | None = None
        self.setAcceptDrops(True)
        self._build()
        SixthKey(self, lambda: self.return_to_tab(list(TABS)[5]))
        self._show_first_held_tab()
        self.document.changed.connect(self._show_title)
        self.document.cell_wanted.connect(self._show_cell)
        self.document.change_wanted.connect(self._ask_for_change)
        self.document.said.connect(self._say)
        self.document.file_written.connect(lambda path, remark: self.written.show_file(path, remark))
        self.files.opened.connect(lambda: self.written.put_away())
        self.files.opened.connect(self._show_first_held_tab)
        self.files.opened.connect(self.guide.follow_new_study)
        self.files.recovered.connect(self._return_to)
        self.files.recovery.failed.connect(self._report_recovery_failure)

    def _build(self) -> None:
        actions = WindowActions(
            finish_typing=self.finish_typing,
            exports=self.exports,
            import_herds=self.import_herds,
            run_batch=self.run_batch,
            return_to_tab=self.return_to_tab,
            turn_page=self.turn_page,
            leave_control=self.leave_control,
            set_preference=self.set_preference,
            show_manual=self.show_manual,
            start_lesson=self.guide.start_lesson,
            show_about=self.show_about,
            show_scenarios=self._choose_scenario_tree,
            offer_ways_in=self.offer_ways_in,
        )
        self.menus = Menus(self, self.document, self.files, actions)
        self.setMenuBar(self.menus.bar)
        self.addToolBar(self.menus.tools)
        self.tabs = MainTabs(self.document)
        self.tabs.turned.connect(self.files.protect)
        self.alert = Banner("error", button(_("Close"), lambda: self.alert.show_text("")))
        self._centre = QWidget()
        layout = column_in(self._centre, spacing=0)
        layout.addWidget(self.alert)
        self.written = WrittenBanner()
        layout.addWidget(self.written)
        self.start_offer = StartOffer(
            [
                (_("Describe a herd"), "clipboard-list", partial(self.show_tab, "herd")),
                (_("Type rates"), "percent", partial(self.show_tab, "steady1")),
                (_("Open a study"), "folder-open", self.files.choose_and_open),
                (_("Follow a lesson"), "graduation-cap", self._start_first_lesson),
            ]
        )
        layout.addWidget(self.start_offer)
        menus = self.menus
        self.scenarios = ScenarioTree(self.document, menus.scenario_menu, menus.under_the_tree, menus.rename)
        self._tree_edge = Rule(upright=True)
        self._beside_tabs = QHBoxLayout()
        self._beside_tabs.addWidget(self.scenarios)
        self._beside_tabs.addWidget(self._tree_edge)
        self._beside_tabs.addWidget(self.tabs, 1)
        layout.addLayout(self._beside_tabs, 1)
        self.setCentralWidget(self._centre)
        self.status = Label()
        self.status.setIndent(6)
        # In no layout, which would have the whole window laid out again at each new text.
        self.status.setParent(holder := QWidget())
        holder.setFixedHeight(self.status.fontMetrics().lineSpacing() * 2)
        self.status.resize(self.width() - GAP, holder.height())
        self.setStatusBar(QStatusBar(sizeGripEnabled=False))
        self.statusBar().addWidget(holder, 1)
        self._place_scenario_tree()
        self._show_title()

    def set_preference(self, name: str, value: str) -> None:
        """Language, theme or text size: the window's contents are built again around the same document."""
        settings().setValue(name, value)
        if name == "language":
            set_language(value)
        route, is_offering = self.tabs.route(), self.start_offer.isVisible()
        show_panel_again = self.guide.set_aside()
        self.tabs.hide()
        self.removeToolBar(self.menus.tools)
        for follower in (self.menus, self.scenarios):
            self.document.changed.disconnect(follower.follow_document)
        for action in self.menus.bar.actions():
            action.setVisible(False)
        for old in (self.menus.tools, self.menus):
            old.deleteLater()
        apply_appearance()
        self.document.redisplay()
        self._build()
        self.tabs.show_page(route)
        self.start_offer.setVisible(is_offering)
        show_panel_again()
        self._centre.show()
        self.show_tab(route)

    def show_tab(self, route: str) -> None:
        self.tabs.show_page(route)
        self.focus_first_input()

    def return_to_tab(self, key: str) -> None:
        """On the page where it was left."""
        self.tabs.open_tab(self.tabs.keys.index(key))
        self.focus_first_input()

    def focus_first_input(self) -> None:
        page = self.tabs.current_page()
        grids = [grid for grid in page.findChildren(Grid) if grid.isVisible()] if page else []
        if inputs := [grid for grid in grids if grid.sheet_model.document] or grids:
            min(inputs, key=lambda grid: grid.mapTo(self, QPoint()).y()).setFocus()

    def turn_page(self, step: int) -> None:
        self.tabs.turn_page(step, wrap=True)
        self.focus_first_input()

    def leave_control(self, forward: bool) -> None:
        """As Tab does, but without passing through each cell of a grid."""
        self.focusNextPrevChild(forward)

    def finish_typing(self) -> None:
        for grid in self.tabs.findChildren(Grid):
            grid.delegate.finish()

    def import_herds(self, path: Path | None = None) -> None:
        from dynmod_qt.gui.importing import import_herds

        import_herds(self, self.document, path)

    def run_batch(self) -> None:
        from dynmod_qt.gui.batch.action import run_batch

        run_batch(self, self.document)

    def exports(self) -> "Exports":
        from dynmod_qt.gui.export.actions import Exports

        tab = self.tabs.current_page()
        view = tab.document if isinstance(tab, Tab) and not tab.suggests_an_example() else self.document
        return Exports(self, self.document, self.files, self.written, view.study)

    def offer_ways_in(self) -> None:
        self.start_offer.show()

    def show_manual(self) -> None:
        from dynmod_qt.gui.help.manual import ManualWindow

        for earlier in self.findChildren(ManualWindow):
            earlier.close()
        ManualWindow(self, self.tabs.current_key())

    def show_about(self) -> None:
        about = _(
            "Herd demography for tropical livestock, under the MIT licence.\n\n"
            "It follows the published methods of Dynmod (M. Lesnoff, CIRAD and ILRI), "
            "but it is not CIRAD's program."
        )
        QMessageBox.about(self, TITLE, f"{TITLE} {VERSION}\n\n{about}")

    def report_unexpected(self, error: BaseException) -> None:
        message = _("Something unexpected went wrong. The details are in {log}.", log=log_error(error))
        self.alert.show_text(f"{message} {_('Your study is still open.')}")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.status.resize(self.width() - GAP, self.status.height())
        self._place_scenario_tree()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if [url.isLocalFile() for url in event.mimeData().urls()] == [True]:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        self.finish_typing()
        action = self.import_herds if path.suffix.lower() in TEXT_TABLE_ENDINGS else self.files.open
        # Later, so that a question does not hold up the program that the file was dragged from.
        QTimer.singleShot(0, self, lambda: action(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_typing()
        if not self.files.may_drop_changes():
            event.ignore()
            return
        settings().setValue("geometry", self.saveGeometry())
        stop_jobs()
        self.files.recovery.close()

    def _choose_scenario_tree(self, is_wanted: bool) -> None:
        self._wants_tree = is_wanted
        self._place_scenario_tree()

    def _place_scenario_tree(self) -> None:
        """Until the user chooses, it folds away where the inputs and results need its room."""
        room = self.width() - self.scenarios.width() - (self.guide.panel.width() if self.guide.panel else 0)
        is_shown = room >= em(self, _ROOM_FOR_TABS) if self._wants_tree is None else self._wants_tree
        for part in (self.scenarios, self._tree_edge):
            part.setVisible(is_shown)
        self.menus.follow_tree(is_shown)

    def _start_first_lesson(self) -> None:
        self.guide.start_lesson(next(example for example in EXAMPLES.values() if example.is_lesson))

    def _return_to(self, place: Place) -> None:
        if place.scenario in (names := [scenario.name for scenario in self.document.study.scenarios]):
            self.document.select(names.index(place.scenario))
        with suppress(ValueError):  # another version's tab
            self.show_tab(place.route)

    def _place_panel(self, panel: QWidget | None) -> None:
        self._place_scenario_tree()
        if panel:
            self._beside_tabs.addWidget(panel)

    def _show_first_held_tab(self) -> None:
        study = self.document.study
        held = study.scenarios[0].values.sections | study.shared.sections
        self.show_tab(next((route for key, route in _FIRST_TABS.items() if key in held), "steady1"))

    def _show_cell(self, path: str) -> None:
        here = self.tabs.route()
        for route in (here, *_TABS_OF_SECTION.get(section_of(path), ())):
            self.tabs.show_page(route)
            if isinstance(tab := self.tabs.current_page(), Tab) and tab.go_to(path):
                return
        self.tabs.show_page(here)

    def _ask_for_change(self, edits: bool) -> None:
        from dynmod_qt.gui.change.dialog import ask_for_change

        self.finish_typing()
        if ask_for_change(self, self.document, edits):
            self.show_tab("compare")

    def _show_title(self) -> None:
        self.setWindowTitle(f"{isolated(self.files.name)}[*] — {TITLE}")
        self.setWindowModified(self.document.is_modified)

    def _say(self, text: str) -> None:
        self.status.setText(text)

    def _report_recovery_failure(self, reason: str) -> None:
        self.alert.show_text(f"{_('Unsaved work is not protected against a crash: save it often.')} {reason}")
