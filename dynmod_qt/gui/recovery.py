"""A copy of unsaved work that outlives a crash or a power cut."""

import json
import uuid
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from dynmod_qt.errors import DynmodError
from dynmod_qt.files.disk import write_file
from dynmod_qt.files.home import home_folder
from dynmod_qt.files.study_file import SUFFIX, study_to_bytes
from dynmod_qt.study.scenario import Study

DELAY_MS = 500


@dataclass(frozen=True)
class Origin:
    """The file that a study came from, and a digest of what that file held."""

    path: Path | None = None
    digest: str = ""
    is_workbook: bool = False


@dataclass(frozen=True)
class Place:
    """The page and the scenario in sight."""

    route: str = ""
    scenario: str = ""


@dataclass(frozen=True)
class Unsaved:
    study: Study
    origin: Origin
    place: Place


class Copy:
    """One window's files in the recovery folder. Its lock tells other windows that it is still open."""

    def __init__(self, study_path: Path) -> None:
        self.study_path = study_path
        self._origin_path = study_path.with_suffix(".origin")
        self._place_path = study_path.with_suffix(".place")
        self._written: Study | None = None
        self.lock = QLockFile(str(study_path.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)

    def take_over(self) -> bool:
        """Locks it, unless its window is still open.

        Qt trusts a lock file that is empty or names another computer. It only removes one that no running
        program holds, so that is the test.
        """
        return self.lock.tryLock(0) or (self.lock.removeStaleLockFile() and self.lock.tryLock(0))

    def origin(self) -> Origin:
        try:
            path, digest, is_workbook = json.loads(self._origin_path.read_text("utf-8"))
            return Origin(Path(path) if path else None, digest, is_workbook)
        except (OSError, ValueError, TypeError):
            return Origin()

    def place(self) -> Place:
        try:
            return Place(*map(str, json.loads(self._place_path.read_text("utf-8"))))
        except (OSError, ValueError, TypeError):
            return Place()

    def write(self, unsaved: Unsaved) -> None:
        origin = unsaved.origin
        write_file(self._place_path, json.dumps(astuple(unsaved.place)).encode())
        write_file(
            self._origin_path,
            json.dumps([str(origin.path or ""), origin.digest, origin.is_workbook]).encode(),
        )
        if unsaved.study is not self._written:
            write_file(self.study_path, study_to_bytes(unsaved.study))
            self._written = unsaved.study

    def erase(self) -> None:
        self._written = None
        for path in (self.study_path, self._origin_path, self._place_path):
            with suppress(OSError):
                path.unlink()


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._folder = home_folder() / "recovery"
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._copy = Copy(self._folder / f"{uuid.uuid4().hex}{SUFFIX}")
        self._copy.lock.tryLock(0)
        self._wanted: Unsaved | None = None
        self._writer = ThreadPoolExecutor(1)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.write_now)

    def keep(self, unsaved: Unsaved | None) -> None:
        """Have the copy follow this state shortly. None means that there is nothing unsaved."""
        if unsaved != self._wanted:
            self._wanted = unsaved
            if not self._timer.isActive():
                self._timer.start()

    def write_now(self) -> "Future[bool]":
        return self._writer.submit(self._write, self._wanted)

    def left_behind(self) -> Iterator[Copy]:
        """The copies of windows that are no longer open, newest first. Each is locked while it is offered."""
        with suppress(OSError):
            for path in sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
                copy = Copy(path)
                if path != self._copy.study_path and copy.take_over():
                    try:
                        yield copy
                    finally:
                        copy.lock.unlock()

    def close(self) -> None:
        self._timer.stop()
        self._writer.shutdown()
        self._copy.erase()
        self._copy.lock.unlock()

    def _write(self, unsaved: Unsaved | None) -> bool:
        try:
            if unsaved:
                self._copy.write(unsaved)
            else:
                self._copy.erase()
        except DynmodError as error:
            self.failed.emit(str(error))
            return False
        return True
