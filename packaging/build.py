"""Build the desktop bundle in dist/, with its archive and, on Windows, its installer.

Usage: python packaging/build.py            all of it
       python packaging/build.py bundle     without the installer
       python packaging/build.py installer  around the Windows bundle in dist/, from any system
It works in a new environment, with the versions of pins.txt, so that the bundle holds nothing else.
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
GUIDES = {"README.txt": "install-users.md", "LISEZMOI.txt": "install-users.fr.md"}


def run(*command: str | Path) -> None:
    if subprocess.call([str(word) for word in command], cwd=HERE):
        sys.exit(f"The build stopped at: {' '.join(map(str, command))}")


def build_bundle() -> None:
    run(sys.executable, "-m", "venv", "--clear", WORK / "venv")
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary")
    run(*pip, "--constraint", "pins.txt", f"{ROOT}[bundle]")
    folders = ("--workpath", WORK, "--distpath", DIST)
    run(PYTHON, "-P", "-m", "PyInstaller", "--noconfirm", "--clean", *folders, "dynmod.spec")
    if SYSTEM != "macos":  # there, they are among the application's resources
        shutil.copytree(WORK / "licences", BUNDLE / "licences")
        for name, page in GUIDES.items():
            # The mark tells an old Notepad that this is UTF-8.
            (BUNDLE / name).write_text((ROOT / "docs" / page).read_text("utf-8"), "utf-8-sig")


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
    installer = DIST / f"dynmod-qt-{VERSION}-windows-amd64-setup.exe"
    settings = {"VERSION": VERSION, "BUNDLE": BUNDLE, "ICON": WORK / "icon.ico", "INSTALLER": installer}
    defines = (f"-D{name}={value}" for name, value in settings.items())
    # Elsewhere it is for Wine, which may have no 32-bit part.
    target = () if SYSTEM == "windows" else ("-XTarget amd64-unicode",)
    run(makensis, "-V2", "-INPUTCHARSET", "UTF8", *target, *defines, "installer.nsi")
    print(installer)


if __name__ == "__main__":
    only = sys.argv[1:]
    if only != ["installer"]:
        build_bundle()
        build_archive()
    if only == ["installer"] or (SYSTEM == "windows" and not only):
        build_installer()
