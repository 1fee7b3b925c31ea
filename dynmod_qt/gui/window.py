"""The main window: it puts the menus, the tabs and the status bar around a document."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QMessageBox, QSizePolicy, QStatusBar, QWidget

from dynmod_qt.files.home import log_error
from dynmod_qt.gui.appearance import apply_appearance
from dynmod_qt.gui.dialogs import TITLE
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.file_actions import FileActions
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.jobs import stop_jobs
from dynmod_qt.gui.menus import Menus
from dynmod_qt.gui.settings import settings
from dynmod_qt.gui.tabs import TITLES, all_tabs
from dynmod_qt.gui.widgets import Banner, Label, button, column_in
from dynmod_qt.study.examples import EXAMPLES
from dynmod_qt.study.scenario import Study
from dynmod_qt.text.language import _, set_language
from dynmod_qt.version import VERSION

_TABLE_ENDINGS = (".csv", ".tsv", ".txt")


class MainWindow(QMainWindow):
    def __init__(self, study: Study | None = None) -> None:
        apply_appearance()
        super().__init__()
        self.document = Document(study or EXAMPLES["cattle"].build())
        self.files = FileActions(self, self.document)
        self.setAcceptDrops(True)
        self._build()
        self._show_first_held_tab()
        self.document.changed.connect(self._show_title)
        self.document.said.connect(self._say)
        self.files.opened.connect(self._show_first_held_tab)
        self.files.recovery.failed.connect(self._report_recovery_failure)

    def _build(self) -> None:
        self.menus = Menus(self)
        self.setMenuBar(self.menus.bar)
        self.addToolBar(self.menus.tools)
        self.tabs = all_tabs(self.document)
        self.tabs.currentChanged.connect(lambda: self._say(""))
        self.alert = Banner("error", button(_("Close"), lambda: self.alert.show_text("")))
        self._centre = QWidget()
        layout = column_in(self._centre, spacing=0)
        layout.addWidget(self.alert)
        layout.addWidget(self.tabs, 1)
        self.setCentralWidget(self._centre)
        self.status = Label()
        self.status.setIndent(6)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.status.setFixedHeight(self.status.fontMetrics().lineSpacing() * 2)
        self.setStatusBar(QStatusBar(sizeGripEnabled=False))
        self.statusBar().addWidget(self.status, 1)
        self._show_title()

    def set_preference(self, name: str, value: str) -> None:
        """Language, theme or text size: the window's contents are built again around the same document."""
        settings().setValue(name, value)
        if name == "language":
            set_language(value)
        route = self.tabs.route()
        self.tabs.hide()
        self.removeToolBar(self.menus.tools)
        self.document.changed.disconnect(self.menus.follow_document)
        for action in self.menus.bar.actions():
            action.setVisible(False)
        for old in (self.menus.tools, self.menus):
            old.deleteLater()
        apply_appearance()
        self.document.redisplay()
        self._build()
        self.tabs.setCurrentIndex(self.tabs.keys.index(route.partition("/")[0]))
        self._centre.show()
        self.show_tab(route)

    def show_tab(self, route: str) -> None:
        self.tabs.show_page(route)
        self.focus_first_input()

    def focus_first_input(self) -> None:
        if parts := self._parts():
            parts[0].setFocus()

    def focus_next_part(self) -> None:
        """From grid to grid, without passing through each cell."""
        parts, focused = [*self._parts(), self.menus.scenarios], QApplication.focusWidget()
        following = next((index + 1 for index, part in enumerate(parts) if part is focused), 0)
        parts[following % len(parts)].setFocus(Qt.FocusReason.TabFocusReason)

    def finish_typing(self) -> None:
        for grid in self.tabs.findChildren(Grid):
            grid.delegate.finish()

    def import_herds(self, path: Path | None = None) -> None:
        from dynmod_qt.gui.importing import import_herds

        import_herds(self, self.document, path)

    def run_batch(self) -> None:
        from dynmod_qt.gui.batch import run_batch

        run_batch(self, self.document)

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

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if [url.isLocalFile() for url in event.mimeData().urls()] == [True]:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        self.finish_typing()
        action = self.import_herds if path.suffix.lower() in _TABLE_ENDINGS else self.files.open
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

    def _parts(self) -> list[Grid]:
        page = self.tabs.current_page()
        grids = (
            [grid for grid in page.findChildren(Grid) if grid.isVisible() and grid.isEnabled()]
            if page
            else []
        )
        return sorted(
            grids,
            key=lambda grid: (grid.sheet_model.document is None, grid.mapTo(self, grid.rect().topLeft()).y()),
        )

    def _show_first_held_tab(self) -> None:
        held = (
            self.document.kept_study.scenarios[0].values.sections | self.document.kept_study.shared.sections
        )
        self.show_tab(next((key for key in TITLES if key in held), "steady1"))

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name}[*] — {TITLE}")
        self.setWindowModified(self.document.is_modified)

    def _say(self, text: str) -> None:
        self.status.setText(text)

    def _report_recovery_failure(self, reason: str) -> None:
        self.alert.show_text(f"{_('Unsaved work is not protected against a crash: save it often.')} {reason}")
