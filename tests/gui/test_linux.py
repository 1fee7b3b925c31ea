"""What a Linux without Qt's libraries, or without a display, is told."""

import os
import subprocess
import sys

import pytest

from dynmod_qt.cli.program import main
from dynmod_qt.gui import linux

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
ABSENT = linux.Need("libabsent.so.7", "libabsent7", "absent")


@pytest.fixture
def tools(tmp_path, monkeypatch):
    """A machine that lacks one library, and whose only programs are stand-ins that note their calls."""
    monkeypatch.setattr(linux, "TO_DRAW", (linux.FONTCONFIG, ABSENT))
    monkeypatch.setattr(linux, "EVERYTHING", linux.TO_DRAW)
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setenv("PATH", str(tmp_path))

    def add(name, status=0):
        (tmp_path / name).write_text(f'#!/bin/sh\necho {name} "$@" >>"{tmp_path}/calls"\nexit {status}\n')
        (tmp_path / name).chmod(0o755)
        return tmp_path / "calls"

    return add


@pytest.mark.parametrize(
    ("manager", "line"),
    [
        ("apt-get", "sudo apt-get update && sudo apt-get install -y --no-install-recommends libabsent7"),
        ("dnf", "sudo dnf install -y 'libabsent.so.7()(64bit)'"),
        ("pacman", "sudo pacman -S --needed --noconfirm absent"),
        ("unheard-of", "libabsent.so.7"),
    ],
)
def test_the_window_names_the_line_that_installs_what_is_missing(tools, capsys, manager, line):
    calls = tools(manager)
    assert main([]) == 2
    assert capsys.readouterr().err.splitlines()[-1].strip() == line
    assert not calls.exists()


def test_root_installs_what_is_missing(tools, monkeypatch, capfd):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    calls = tools("apt-get")
    assert linux.main() == 0
    assert calls.read_text().splitlines()[-1] == "apt-get install -y --no-install-recommends libabsent7"


def test_where_sudo_wants_a_password_the_line_is_printed(tools, capfd):
    tools("apt-get")
    calls = tools("sudo", status=1)
    assert linux.main() == 1
    assert calls.read_text() == "sudo -n true\n"
    assert "sudo apt-get install" in capfd.readouterr().out


@pytest.mark.skipif(
    bool(linux.missing(linux.EVERYTHING)),
    reason="install Qt's libraries for X11: python -m dynmod_qt.gui.linux",
)
@pytest.mark.parametrize("display", [{}, {"DISPLAY": "nonsense"}])
def test_no_display_is_a_message_and_not_an_abort(display):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in unset} | display
    command = [sys.executable, "-m", "dynmod_qt"]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode == 2
    assert "There is no display" in done.stderr and "Traceback" not in done.stderr
