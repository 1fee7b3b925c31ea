# -*- coding: utf-8 -*-
"""Sets up Dynmod Qt in .venv if that is needed, then starts it.

    python start.py             opens the window
    python start.py WORDS...    runs `dynmod WORDS...`
    python start.py test        runs the tests; further words go to pytest

This file keeps to syntax that any Python can read, so that an old one gets a message. It speaks both
languages at once, because the catalogues cannot be read before the install.
"""

import sys

if sys.version_info < (3, 11):
    sys.exit(
        (
            "Dynmod Qt needs Python 3.11 or later, and this is {0}.{1}. Install one from python.org.\n"
            "Dynmod Qt demande Python 3.11 ou plus récent, et non {0}.{1}. Installez-le depuis python.org."
        ).format(*sys.version_info)
    )

import hashlib
import os
import subprocess
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
INSTALLED, SYSTEM_READY = VENV / "installed.txt", VENV / "system-ready.txt"

NO_VENV = (
    "This Python lacks its venv module. On Debian or Ubuntu, run this line, then start again.\n"
    "Il manque à ce Python son module venv. Sous Debian ou Ubuntu, lancez cette ligne, puis recommencez.\n"
    "    sudo apt-get install python{0}.{1}-venv"
).format(*sys.version_info)
NO_FOLDER = (
    "{0} could not be made. Move the project to a folder that you can write to.\n"
    "{0} n'a pas pu être créé. Déplacez le projet vers un dossier où vous pouvez écrire."
).format(VENV)
INSTALLING = (
    "Installing the libraries. This needs the network once, and takes a few minutes.\n"
    "Installation des bibliothèques. Il faut le réseau une seule fois, pendant quelques minutes."
)
NOT_INSTALLED = (
    "The install failed, for the reason above. Check the network and the free space, then start again.\n"
    "L'installation a échoué pour la raison ci-dessus. Vérifiez le réseau et l'espace libre, "
    "puis recommencez."
)


def succeeds(command, output=sys.stderr):
    """Set-up writes to standard error, so that it never mixes with results such as JSON."""
    try:
        return subprocess.call(command, stdout=output, stderr=output) == 0
    except OSError:
        return False


def fingerprint():
    """Changes when the dependencies do, or when the folder moves."""
    return hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()


def make_environment():
    usable = "import sys, pip; sys.exit(sys.version_info < (3, 11))"
    if succeeds([PYTHON, "-c", usable], output=subprocess.DEVNULL):
        return
    if not (find_spec("venv") and find_spec("ensurepip")):
        sys.exit(NO_VENV)
    if not succeeds([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(NO_FOLDER)


def spell_own_folder_in_ascii():
    """pip notes this folder in UTF-8, which Python 3.11 on Windows reads as cp1252, and so loses accents."""
    for note in VENV.glob("**/site-packages/*dynmod_qt*.pth"):
        note.write_text("import sys; sys.path.append({0})\n".format(ascii(str(ROOT))))


def install():
    if Path(PYTHON).exists() and INSTALLED.exists() and INSTALLED.read_text() == fingerprint():
        return
    make_environment()
    sys.stderr.write(INSTALLING + "\n")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    if not succeeds(pip + ["--editable", str(ROOT) + "[test]"]):
        sys.exit(NOT_INSTALLED)
    spell_own_folder_in_ascii()
    INSTALLED.write_text(fingerprint())
    SYSTEM_READY.unlink(missing_ok=True)


def prepare_linux():
    """Installs Qt's system libraries where it may. Returns what the user must do instead, if anything."""
    if sys.platform != "linux" or SYSTEM_READY.exists():
        return ""
    command = [PYTHON, "-P", "-X", "utf8", "-m", "dynmod_qt.gui.linux"]
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode == 0:
        SYSTEM_READY.touch()
    return done.stdout.strip()


def hand_over(*words):
    command = [PYTHON, "-P", "-m"] + list(words)
    if os.name == "nt":  # there, exec would return to the prompt before the program ends
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


def main(words):
    install()
    advice = prepare_linux()
    if words[:1] != ["test"]:
        # Most commands need no Qt, and the others give the same advice.
        hand_over("dynmod_qt", *words)
    if advice:
        sys.exit(advice)
    if os.name == "nt":  # the tests draw off screen, where Qt does not look for Windows' fonts
        os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
    os.environ.setdefault("PYTHONUTF8", "1")
    os.chdir(ROOT)
    hand_over("pytest", *words[1:])


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
