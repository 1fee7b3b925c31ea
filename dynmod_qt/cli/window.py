"""`dynmod` and `dynmod FILE`."""

from pathlib import Path


def open_window(file: Path | None, language: str | None) -> int:
    from dynmod_qt.gui.application import run_application

    return run_application(file, language)
