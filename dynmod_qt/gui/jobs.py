"""Work that runs off the interface thread, with progress and Cancel."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from dynmod_qt.gui.dialogs import TITLE
from dynmod_qt.progress import CancelledError, Progress
from dynmod_qt.text.language import _

Result = TypeVar("Result")
PROGRESS_STEPS = 1000
_POLL_MS = 10
_running: set["Job"] = set()


class Job(QObject):
    """Runs `work(progress)`, which must not touch Qt. Its signals arrive on the interface thread."""

    progressed = Signal(int)
    ended = Signal()
    """Sent however it ends; `result()` then returns or raises."""

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__()
        self._share_done, self._cancelled = 0.0, False
        self._result: Any = None
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        _running.add(self)
        self._thread.start()
        self._timer.start()

    def cancel(self) -> None:
        self._cancelled = True

    def result(self) -> Any:
        if self._error:
            raise self._error
        return self._result

    def _progress(self, share_done: float) -> None:
        if self._cancelled:
            raise CancelledError
        self._share_done = share_done

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self._result = work(self._progress)
        except BaseException as error:
            self._error = error

    def _poll(self) -> None:
        if self._thread.is_alive():
            self.progressed.emit(round(self._share_done * PROGRESS_STEPS))
            return
        self._timer.stop()
        _running.discard(self)
        self.ended.emit()


@cache
def collect_garbage_on_interface_thread() -> GarbageCollector:
    """A collection started by a worker would destroy discarded widgets on the wrong thread."""
    return GarbageCollector()


def jobs_are_running() -> bool:
    return bool(_running)


def stop_jobs() -> None:
    """Cancel all work and wait for it, before the program ends."""
    for job in list(_running):
        job.cancel()
    while _running:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def wait_for(
    parent: QWidget, label: str, work: Callable[[Progress], Result], must_end: bool = False
) -> Result | None:
    """Run work behind a progress dialog. None if the user cancels. Raises what the work raises.

    With `must_end`, there is no Cancel: for work that cannot be taken back, such as replacing a file.
    """
    job, loop = Job(work), QEventLoop()
    job.ended.connect(loop.quit)
    patience = QTimer(singleShot=True)
    patience.timeout.connect(loop.quit)
    patience.start(400)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    patience.stop()
    if job in _running:
        dialog = QProgressDialog("", _("Cancel"), 0, 0, parent)
        dialog.setLabelText(label)
        dialog.setWindowTitle(TITLE)
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        if must_end:
            dialog.setCancelButton(None)
        else:
            dialog.canceled.connect(job.cancel)
            dialog.canceled.connect(loop.quit)

        def show(steps: int) -> None:
            if steps:  # until then the bar moves to and fro, and does not seem stuck at 0 %
                dialog.setMaximum(PROGRESS_STEPS + 1)
                dialog.setValue(steps)

        job.progressed.connect(show)
        dialog.show()
        if job in _running:
            loop.exec()
        cancelled = dialog.wasCanceled() and not must_end
        job.progressed.disconnect(show)
        dialog.hide()
        dialog.deleteLater()
        if cancelled:
            return None
    try:
        return job.result()
    except CancelledError:
        return None
