"""Questions and messages that need an answer."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from dynmod_qt.files.overwriting import unused_name
from dynmod_qt.gui.settings import settings
from dynmod_qt.text.language import _

TITLE = "Dynmod Qt"
_MOST_LINES = 8


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, TITLE, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    lines = text.splitlines()
    box.setText("\n".join(lines[:_MOST_LINES]) + ("\n…" if len(lines) > _MOST_LINES else ""))
    if len(lines) > _MOST_LINES:
        box.setDetailedText(text)
    return box


def show_error(parent: QWidget | None, text: str) -> None:
    box = _box(parent, QMessageBox.Icon.Warning, text)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, text: str, *answers: str, cancel: str = "") -> int | None:
    """The index of the chosen answer, the first being the default. None if the user cancels."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(box.addButton(cancel or _("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.exec()
    chosen = next((index for index, button in enumerate(buttons) if button is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def choose_file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """`kinds` is a Qt name filter, such as "Workbooks (*.xlsx)"."""
    dialog = QFileDialog(parent, title, _last_folder(), f"{kinds};;{_('All files')} (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def choose_folder(parent: QWidget, title: str) -> Path | None:
    dialog = QFileDialog(parent, title, _last_folder())
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return _chosen(dialog)


def choose_file_to_save(
    parent: QWidget, title: str, kinds: str, name: str, folder: Path | None = None
) -> Path | None:
    """Suggests `name`, and adds the chosen filter's ending to a name that lacks one of those offered."""
    dialog = QFileDialog(parent, title, str(folder or _last_folder()), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectFile(_file_name(name))
    path = _chosen(dialog)
    if path is None or (
        path.suffix and f"*{path.suffix.lower()}" in kinds.replace(")", " ").replace("(", " ").split()
    ):
        return path
    path = path.with_name(path.name + dialog.selectedNameFilter().rpartition("*")[2].rstrip(")"))
    question = _("{file} already exists. Replace it?", file=path.name)
    return None if path.exists() and ask(parent, question, _("Replace")) is None else path


def unused_path(name: str) -> Path:
    """In the folder last used. Nothing is there, so it can be written without a question."""
    return unused_name(Path(_last_folder(), _file_name(name)))


def _file_name(name: str) -> str:
    return "".join("_" if c in '\\/:*?"<>|' or c < " " else c for c in name)


def _last_folder() -> str:
    """It may have been on a stick that is gone."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    for folder in (str(settings().value("folder", "")), documents):
        with suppress(OSError):
            if folder and Path(folder).is_dir():
                return folder
    return str(Path.home())


def _chosen(dialog: QFileDialog) -> Path | None:
    # Qt's own dialog, used where the system has none, lacks the French for these.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, _("Folder"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, _("Kind of file"))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    if path and dialog.fileMode() != QFileDialog.FileMode.Directory:
        settings().setValue("folder", str(path.parent))
    dialog.deleteLater()
    return path
