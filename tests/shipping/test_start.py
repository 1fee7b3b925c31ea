"""start.py, in a folder of its own. A real install from nothing is what .ci/run starts with."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dynmod_qt import __version__

ROOT = Path(__file__).resolve().parents[2]
needs_a_shell = pytest.mark.skipif(
    os.name == "nt", reason="needs Linux or macOS: the stand-in Python is a shell script"
)


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "Mes études"
    folder.mkdir()
    for name in ("start.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    return folder


def start(project, *words, before=""):
    script = f"import runpy, sys\n{before}\nsys.argv.pop(0)\nrunpy.run_path(sys.argv[0], run_name='__main__')"
    command = [sys.executable, "-X", "utf8", "-c", script, project / "start.py", *words]
    return subprocess.run(command, cwd=project.parent, capture_output=True, encoding="utf-8")


def give_environment(project, pip_status=0):
    """Its Python is this one, but its pip only counts its calls."""
    python = project / ".venv" / "bin" / "python"
    python.parent.mkdir(parents=True, exist_ok=True)
    python.write_text(
        f'#!/bin/sh\ncase "$*" in\n*"-m pip"*) echo pip >>"{project}/calls"; exit {pip_status};;\n'
        f'*gui.linux|*"import sys, pip"*) exit 0;;\nesac\nexec "{sys.executable}" "$@"\n',
        "utf-8",
    )
    python.chmod(0o755)
    return project / "calls"


def test_an_old_python_is_told_which_one_is_needed(project):
    done = start(project, before="sys.version_info = (3, 9, 2)")
    assert done.returncode == 1
    assert "needs Python 3.11 or later, and this is 3.9" in done.stderr
    assert not (project / ".venv").exists()


def test_a_python_without_venv_is_told_how_to_get_it(project):
    done = start(project, before="sys.modules['ensurepip'] = None")
    assert done.returncode == 1
    assert f"apt-get install python3.{sys.version_info.minor}-venv" in done.stderr


@needs_a_shell
def test_it_installs_once_and_again_when_the_dependencies_change(project):
    calls = give_environment(project)
    assert [start(project, "--version").stdout for _twice in range(2)] == [f"{__version__}\n"] * 2
    assert calls.read_text().count("pip") == 1
    with (project / "pyproject.toml").open("a") as file:
        file.write("\n")
    assert start(project, "run", "absent.dynmod").returncode == 2
    assert calls.read_text().count("pip") == 2


@needs_a_shell
def test_a_failed_install_is_tried_again(project):
    give_environment(project, pip_status=1)
    assert "The install failed" in start(project, "--version").stderr
    calls = give_environment(project)
    assert start(project, "--version").returncode == 0
    assert calls.read_text().count("pip") == 2


def test_a_folder_with_an_accent_is_noted_in_ascii(tmp_path):
    project = tmp_path / "Élevage"
    packages = project / ".venv" / "Lib" / "site-packages"
    packages.mkdir(parents=True)
    (packages / "_editable_impl_dynmod_qt.pth").write_text(str(project), "utf-8")
    script = shutil.copy(Path(__file__).parents[2] / "start.py", project)
    runpy.run_path(str(script))["spell_own_folder_in_ascii"]()
    assert (packages / "_editable_impl_dynmod_qt.pth").read_bytes().isascii()
    check = "import site, sys; site.addsitedir(sys.argv[1]); sys.exit(sys.path[-1] != sys.argv[2])"
    subprocess.run([sys.executable, "-c", check, packages, project.resolve()], check=True)
