"""The user's own folder for settings, recovery copies and the error log."""

import os
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from dynmod_qt.version import VERSION

_LONGEST_LOG = 1_000_000


def home_folder() -> Path:
    """`DYNMOD_HOME` overrides the system's usual place, as on a USB stick."""
    if chosen := os.environ.get("DYNMOD_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Application Support"
    else:
        base = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
    return Path(base) / "dynmod-qt"


def log_error(error: BaseException) -> Path:
    """Appends the traceback to the log, if it can be written, and returns the log's path."""
    log = home_folder() / "errors.log"
    heading = f"{datetime.now().isoformat(timespec='seconds')} Dynmod Qt {VERSION}\n"
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        if log.exists() and log.stat().st_size > _LONGEST_LOG:
            log.replace(log.with_suffix(".old"))
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.writelines([heading, *traceback.format_exception(error), "\n"])
    return log
