"""Leaves out of the bundle what PyInstaller finds but the program never loads."""

import re
import sys
from pathlib import Path, PurePath

Entry = tuple[str, str, str]
"""As PyInstaller lists a file: its place in the bundle, its source and its kind."""

# pyqtgraph does not load without the two OpenGL modules, although it draws with neither here.
QT_MODULES = {"Core", "Gui", "Widgets", "Svg", "PrintSupport", "OpenGL", "OpenGLWidgets"}
_PLATFORM_LIBRARIES = {"DBus", "XcbQpa", "WaylandClient", "WlShellIntegration"}
_PLUGINS = re.compile(
    r"platforms/(lib)?q(windows|cocoa|xcb|wayland[^/]*|offscreen)\.|printsupport/"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdg"
    r"|wayland-shell-integration/libxdg|wayland-decoration-client/libbradient"
)
_QT_PART = re.compile(r"(?:^|/)(?:lib)?Qt6?([A-Z]\w*)")

EXCLUDED_MODULES = [
    *("PySide6.QtTest", "PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtUiTools"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"),
    *(
        "PIL",
        "lxml",
        "setuptools",
        "pkg_resources",
        "_distutils_hack",
        "tkinter",
        "readline",
        "curses",
        "sqlite3",
    ),
]


def is_wanted(place: str) -> bool:
    path = PurePath(place).as_posix()
    name = PurePath(place).name
    if path.startswith("babel/locale-data/"):
        return name.startswith(("root.", "en.", "en_US", "fr.", "fr_FR"))
    if path.startswith("PySide6/") and "/plugins/" in path:
        return bool(_PLUGINS.match(path.partition("/plugins/")[2]))
    if path.startswith("PySide6/") and "/translations/" in path:
        return name == "qtbase_fr.qm"
    if (path.startswith("PySide6/") or "/" not in path) and (part := _QT_PART.search(path)):
        return part[1] in QT_MODULES | _PLATFORM_LIBRARIES
    return name != "opengl32sw.dll"


def trim(entries: list[Entry]) -> list[Entry]:
    kept = [entry for entry in entries if is_wanted(entry[0])]
    return _without_orphans(kept) if sys.platform == "linux" else kept


def _without_orphans(entries: list[Entry]) -> list[Entry]:
    """Drops the system's libraries that only the dropped plugins needed, such as GTK."""
    from PyInstaller.depend.bindepend import get_imports

    loose = {
        place: source
        for place, source, kind in entries
        if kind == "BINARY" and "/" not in place and not place.startswith("libpython")
    }
    roots = [
        source for place, source, kind in entries if kind in ("BINARY", "EXTENSION") and place not in loose
    ]
    # On Linux, get_imports gives indirect needs too.
    needed = {Path(name).name for source in roots for name, _path in get_imports(source)}
    return [entry for entry in entries if entry[0] not in loose or entry[0] in needed]
