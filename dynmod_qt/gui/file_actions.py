"""What the File menu does with the open study."""

import hashlib
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dynmod_qt.errors import DynmodError
from dynmod_qt.files.disk import write_file
from dynmod_qt.files.opening import open_study
from dynmod_qt.files.study_file import SUFFIX, study_to_bytes
from dynmod_qt.gui import dialogs
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.jobs import wait_for
from dynmod_qt.gui.recovery import Origin, Place, Recovery, Unsaved
from dynmod_qt.gui.settings import settings
from dynmod_qt.progress import Progress
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections import territories
from dynmod_qt.text.language import _

MOST_RECENT_FILES = 8


def recent_files() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).splitlines()]


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


_LONGEST_FILE_NAME = 60


class FileActions(QObject):
    opened = Signal()
    recovered = Signal(Place)

    def __init__(self, window: QWidget, document: Document, route: Callable[[], str]) -> None:
        super().__init__(window)
        self._window, self._document, self._route = window, document, route
        self.origin = Origin()
        self.recovery = Recovery(self)
        document.changed.connect(self.protect)

    @property
    def name(self) -> str:
        return self.origin.path.stem if self.origin.path else _("New study")

    @property
    def file_name(self) -> str:
        """To suggest for a file. A study that was never saved lends that of its territory or its herd."""
        if self.origin.path:
            return self.origin.path.stem
        study = self._document.study
        territory = next(iter(territories.numbers(study.shared)), None)
        name = territories.name_of(study.shared, territory) if territory else study.scenarios[0].name
        return " ".join(name[:_LONGEST_FILE_NAME].split()).strip(". ") or self.name

    def new(self, study: Study) -> bool:
        if not self.may_drop_changes():
            return False
        self._show(study, Origin())
        return True

    def choose_and_open(self) -> None:
        kinds = f"{_('Studies and workbooks')} (*{SUFFIX} *.xlsx *.xls *.ods)"
        if path := dialogs.choose_file_to_open(self._window, _("Open"), kinds):
            self.open(path)

    def open(self, path: Path) -> None:
        if not self.may_drop_changes():
            return
        try:
            read = wait_for(
                self._window, _("Opening…"), lambda progress: (_digest(path), open_study(path, progress))
            )
        except DynmodError as error:
            dialogs.show_error(self._window, str(error))
            return
        if read:
            digest, opened = read
            self._show(opened.study, Origin(path.absolute(), digest, opened.is_workbook))
            self._remember(path)
            if opened.problems:
                lead = _("The study is open, but some values need correcting. Their cells are marked in red.")
                dialogs.show_error(
                    self._window, "\n".join([lead, "", *(problem.message for problem in opened.problems)])
                )

    def save(self) -> bool:
        path = self.origin.path
        if path is None or self.origin.is_workbook:
            return self.save_as()
        if path.exists() and _digest(path) != self.origin.digest:
            question = _("{file} has changed on the disk since you opened it.", file=path.name)
            answer = dialogs.ask(self._window, question, _("Save under another name…"), _("Replace it"))
            if answer != 1:
                return answer == 0 and self.save_as()
        return self._save_to(path)

    def save_as(self) -> bool:
        kinds = f"{_('Dynmod study')} (*{SUFFIX})"
        folder = self.origin.path.parent if self.origin.path and self.origin.path.exists() else None
        path = dialogs.choose_file_to_save(self._window, _("Save as"), kinds, self.file_name + SUFFIX, folder)
        return path is not None and self._save_to(path)

    def may_drop_changes(self) -> bool:
        if not self._document.is_modified:
            return True
        question = _("Save the changes to “{name}”?", name=self.name)
        answer = dialogs.ask(self._window, question, _("Save"), _("Don't save"))
        return self.save() if answer == 0 else answer == 1

    def offer_recovery(self) -> bool:
        """Returns whether unsaved work from an earlier start was taken back."""
        for copy in self.recovery.left_behind():
            origin = copy.origin()
            question = _(
                "Dynmod Qt stopped before “{name}” was saved. Recover the changes of {time}?",
                name=origin.path.stem if origin.path else _("New study"),
                time=datetime.fromtimestamp(copy.study_path.stat().st_mtime).strftime("%Y-%m-%d %H:%M"),
            )
            answer = dialogs.ask(
                self._window, question, _("Recover"), _("Discard them"), cancel=_("Decide later")
            )
            if answer == 1:
                copy.erase()
            elif answer == 0:
                try:
                    self._show(open_study(copy.study_path).study, origin, saved=False)
                except DynmodError as error:
                    dialogs.show_error(self._window, str(error))
                    continue
                self.recovered.emit(copy.place())
                if self.recovery.write_now().result():
                    copy.erase()
                return True
        return False

    def _show(self, study: Study, origin: Origin, saved: bool = True) -> None:
        self.origin = origin
        self._document.open(study, saved)
        self.opened.emit()

    def _save_to(self, path: Path) -> bool:
        def write(study: Study, progress: Progress) -> str:
            write_file(path, content := study_to_bytes(study))
            return hashlib.sha256(content).hexdigest()

        try:
            digest = wait_for(self._window, _("Saving…"), partial(write, self._document.study), must_end=True)
        except DynmodError as error:
            dialogs.show_error(self._window, str(error))
            return False
        self.origin = Origin(path.absolute(), digest or "")
        self._remember(path)
        self._document.mark_saved()
        self._document.said.emit(_("Written: {file}", file=path))
        return True

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:MOST_RECENT_FILES]
        settings().setValue("recent", "\n".join(map(str, paths)))

    def protect(self) -> None:
        document = self._document
        place = Place(self._route(), document.scenario.name)
        self.recovery.keep(Unsaved(document.study, self.origin, place) if document.is_modified else None)
