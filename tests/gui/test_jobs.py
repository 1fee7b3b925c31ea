import threading

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from dynmod_qt.gui.jobs import wait_for


def test_cancel_gives_the_window_back_even_while_the_work_cannot_stop(user):
    release = threading.Event()

    def press_cancel():
        if dialog := QApplication.activeModalWidget():
            dialog.findChild(QPushButton).click()

    watch = QTimer(interval=20)
    watch.timeout.connect(press_cancel)
    watch.start()
    assert wait_for(user.window, "Working", lambda progress: release.wait(60)) is None
    assert not release.is_set()
    watch.stop()
    release.set()
    user.settle()
