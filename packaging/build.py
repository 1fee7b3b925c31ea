"""Build the desktop bundle in dist/, with its archive and, on Windows, its installer.

Usage: python packaging/build.py
It works in an environment of its own, so that the bundle holds nothing but what the program needs.
"""

import platform
import runpy
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK, DIST = ROOT / "build" / "bundle", ROOT / "dist"
VERSION = runpy.run_path(str(ROOT / "dynmod_qt" / "version.py"))["VERSION"]
SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
NAME = f"dynmod-qt-{VERSION}-{SYSTEM}-{platform.machine().lower()}"
BUNDLE = DIST / ("Dynmod Qt.app" if SYSTEM == "macos" else "dynmod-qt")
PYTHON = WORK / "venv" / ("Scripts/python.exe" if SYSTEM == "windows" else "bin/python")


def run(*command: str | Path) -> None:
    if subprocess.call([str(word) for word in command], cwd=HERE):
        sys.exit(f"The build stopped at: {' '.join(map(str, command))}")


def build_bundle() -> None:
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", "--clear", WORK / "venv")
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary")
    run(*pip, f"{ROOT}[bundle]")
    folders = ("--workpath", WORK, "--distpath", DIST)
    run(PYTHON, "-P", "-m", "PyInstaller", "--noconfirm", "--clean", *folders, "dynmod.spec")
    if SYSTEM != "macos":  # there, they are among the application's resources
        shutil.copytree(WORK / "licences", BUNDLE / "licences")


def build_archive() -> None:
    if SYSTEM == "windows":
        print(shutil.make_archive(str(DIST / NAME), "zip", DIST, BUNDLE.name))
    else:  # tar keeps links and the right to run
        with tarfile.open(DIST / f"{NAME}.tar.gz", "w:gz", compresslevel=4) as archive:
            archive.add(BUNDLE, BUNDLE.name)
        print(archive.name)


def build_installer() -> None:
    makensis = shutil.which("makensis") or shutil.which("C:/Program Files (x86)/NSIS/makensis.exe")
    if not makensis:
        sys.exit("The bundle is built, but its installer needs NSIS: winget install NSIS.NSIS")
    installer = DIST / f"{NAME}-setup.exe"
    settings = {"VERSION": VERSION, "BUNDLE": BUNDLE, "ICON": WORK / "icon.ico", "INSTALLER": installer}
    defines = (f"-D{name}={value}" for name, value in settings.items())
    run(makensis, "-V2", "-INPUTCHARSET", "UTF8", *defines, "installer.nsi")
    print(installer)


if __name__ == "__main__":
    build_bundle()
    build_archive()
    if SYSTEM == "windows":
        build_installer()
