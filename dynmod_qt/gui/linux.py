"""The system libraries and the font that Qt needs on Linux. This module must load without Qt.

`python -m dynmod_qt.gui.linux` installs those that are missing, or prints the line that does.
"""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from typing import NamedTuple

from dynmod_qt.errors import DynmodError
from dynmod_qt.text.language import _, set_language, system_language


class Need(NamedTuple):
    """A library's file name, and its package for Debian and for Arch."""

    name: str
    debian: str
    arch: str


FONT = Need("DejaVu Sans", "fonts-dejavu-core", "ttf-dejavu")
FONTCONFIG = Need("libfontconfig.so.1", "libfontconfig1", "fontconfig")
TO_DRAW = (
    Need("libEGL.so.1", "libegl1", "libglvnd"),
    Need("libGL.so.1", "libgl1", "libglvnd"),
    Need("libX11.so.6", "libx11-6", "libx11"),
    Need("libdbus-1.so.3", "libdbus-1-3", "dbus"),
    Need("libfreetype.so.6", "libfreetype6", "freetype2"),
    Need("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Need("libgthread-2.0.so.0", "libglib2.0-0", "glib2"),
    Need("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
    Need("libzstd.so.1", "libzstd1", "zstd"),
    FONTCONFIG,
    FONT,
)
TO_SHOW_ON_X11 = (
    Need("libX11-xcb.so.1", "libx11-xcb1", "libx11"),
    Need("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    Need("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    Need("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
    Need("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    Need("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
    Need("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
    Need("libxcb-render.so.0", "libxcb-render0", "libxcb"),
    Need("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
    Need("libxcb-shm.so.0", "libxcb-shm0", "libxcb"),
    Need("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
    Need("libxcb-util.so.1", "libxcb-util1", "xcb-util"),
    Need("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
    Need("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
    Need("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
)
EVERYTHING = (*TO_DRAW, *TO_SHOW_ON_X11)


def is_present(need: Need) -> bool:
    try:
        library = ctypes.CDLL((FONTCONFIG if need is FONT else need).name)
    except OSError:
        return False
    if need is not FONT:
        return True
    # Any font will do. A set of fonts starts with their number.
    library.FcConfigGetFonts.restype = ctypes.POINTER(ctypes.c_int)
    fonts = library.FcConfigGetFonts(None, 0)
    return bool(fonts and fonts[0])


def missing(needs: Sequence[Need]) -> list[Need]:
    return [need for need in needs if not is_present(need)] if sys.platform == "linux" else []


def install_commands(needs: Sequence[Need]) -> list[list[str]]:
    """Empty where the package manager is not one that we know."""
    if shutil.which("apt-get"):
        packages = sorted({need.debian for need in needs})
        return [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends", *packages]]
    if shutil.which("pacman"):
        return [["pacman", "-S", "--needed", "--noconfirm", *sorted({need.arch for need in needs})]]
    for manager, font in (("dnf", "dejavu-sans-fonts"), ("zypper", "dejavu-fonts")):
        if shutil.which(manager):  # both find a package from the library that it provides
            names = (font if need is FONT else f"{need.name}()(64bit)" for need in needs)
            return [[manager, "install", "-y", *names]]
    return []


def advice(needs: Sequence[Need]) -> str:
    prefix = [] if _is_root() else ["sudo"]
    if line := " && ".join(shlex.join(prefix + command) for command in install_commands(needs)):
        lead = _("This system lacks libraries or a font that Qt needs. Run this line, then start again:")
    else:
        lead = _("This system lacks libraries or a font that Qt needs. Install these, then start again:")
    return f"{lead}\n    {line or ', '.join(need.name for need in needs)}"


def require(needs: Sequence[Need]) -> None:
    """Call it before importing Qt, which would fail with a traceback or abort."""
    if missing(needs):
        raise DynmodError(advice(missing(EVERYTHING)))


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def install(needs: Sequence[Need]) -> bool:
    """As root, or where sudo asks for no password. Returns whether it worked."""
    prefix = [] if _is_root() else ["sudo", "-n"]
    if prefix and not (shutil.which("sudo") and _runs([*prefix, "true"], quietly=True)):
        return False
    # The update may fail on one stale source while the install still works, so the last command decides.
    outcomes = [_runs(prefix + command) for command in install_commands(needs)]
    return bool(outcomes) and outcomes[-1]


def _runs(command: list[str], quietly: bool = False) -> bool:
    output = subprocess.DEVNULL if quietly else sys.stderr
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return not subprocess.call(
        command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=environment
    )


def main() -> int:
    set_language(system_language())
    needs = missing(EVERYTHING)
    if needs and not install(needs):
        print(advice(needs))
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
