"""The parts of the bundle's recipe that can be checked without building it."""

import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from dynmod_qt.gui.application import ICON

ROOT = Path(__file__).resolve().parents[2]
TRIMMING = runpy.run_path(str(ROOT / "packaging" / "trimming.py"))


@pytest.fixture(scope="module")
def source():
    return "\n".join(path.read_text("utf-8") for path in (ROOT / "dynmod_qt").rglob("*.py"))


def test_every_library_that_the_program_imports_is_installed_with_it(source):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    names = {re.split(r"\W", requirement)[0] for requirement in declared} | {"shiboken6", "dynmod_qt"}
    found = re.findall(r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?$)", source, re.M)
    imported = {first or second for first, second in found} - sys.stdlib_module_names
    assert "numpy" in imported and imported <= names


def test_the_bundle_keeps_every_qt_module_that_the_program_imports(source):
    assert {"Core", "Widgets"} <= set(re.findall(r"PySide6\.Qt(\w+)", source)) <= TRIMMING["QT_MODULES"]


@pytest.mark.parametrize(
    ("place", "wanted"),
    [
        ("PySide6/Qt6Widgets.dll", True),
        ("PySide6/pyside6.abi3.dll", True),
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/translations/qtbase_fr.qm", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/Qt/lib/QtGui.framework/Versions/A/QtGui", True),
        ("pyqtgraph/Qt/QtCore/__init__.pyi", True),
        ("PySide6/Qt6Network.dll", False),
        ("PySide6/opengl32sw.dll", False),
        ("PySide6/Qt/lib/QtQml.framework/Versions/A/QtQml", False),
        ("libQt6Quick.so.6", False),
        ("PySide6/Qt/plugins/platformthemes/libqgtk3.so", False),
    ],
)
def test_each_system_keeps_the_parts_of_qt_that_it_needs(place, wanted):
    assert TRIMMING["is_wanted"](place) is wanted


@pytest.mark.skipif(not shutil.which("makensis"), reason="install NSIS (nsis), with makensis on the PATH")
def test_the_installer_compiles_and_asks_for_no_administrator(qapp, tmp_path):
    (tmp_path / "bundle" / "_internal").mkdir(parents=True)
    (tmp_path / "bundle" / "dynmod-qt.exe").write_text("a stand-in")
    assert QImage(str(ICON)).scaled(48, 48).save(str(tmp_path / "icon.ico"))
    settings = {"BUNDLE": "bundle", "ICON": "icon.ico", "INSTALLER": "installs.exe"}
    defines = ["-DVERSION=1.0.0", *(f"-D{name}={tmp_path / file}" for name, file in settings.items())]
    recipe = ROOT / "packaging" / "installer.nsi"
    subprocess.run(["makensis", "-WX", "-V2", "-INPUTCHARSET", "UTF8", *defines, recipe], check=True)
    assert b'level="asInvoker"' in (tmp_path / "installs.exe").read_bytes()
