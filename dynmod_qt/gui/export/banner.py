"""Says where an export went, and offers to open it."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QSizePolicy

from dynmod_qt.gui.widgets import Banner, button
from dynmod_qt.text.language import _


class WrittenBanner(Banner):
    def __init__(self) -> None:
        self.open_file = button(_("Open"), lambda: self._open(self._path))
        self.open_folder = button(_("Open the folder"), lambda: self._open(self._path.parent))
        super().__init__("note", self.open_file, self.open_folder, button(_("Close"), self.put_away))
        self._path, self._message = Path(), ""
        policy = self.label.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)  # or a long path would widen the window
        self.label.setSizePolicy(policy)

    def show_file(self, path: Path, remark: str) -> None:
        self._path = path.absolute()
        written = _("{file} is written, in the folder {folder}", file=path.name, folder=self._path.parent)
        self._message = "\n".join(filter(None, [written, remark]))
        self.show_text(self._message)

    def put_away(self) -> None:
        self.show_text("")

    def _open(self, path: Path) -> None:
        if not (path.exists() and QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))):
            fault = _(
                "It could not be opened from here. It was moved, or no program opens this kind of file."
            )
            self.show_text(f"{self._message}\n{fault}")
