"""Remake the screenshots of the README and the manual, in both languages, at a laptop's size.

Usage: python scripts/screenshots.py [FOLDER]    It needs LibreOffice and poppler.
On a machine with no screen: xvfb-run -a -s "-screen 0 1366x768x24 -dpi 96" python scripts/screenshots.py
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

import dynmod_qt
from dynmod_qt.gui.help.manual import FOLDER
from dynmod_qt.gui.jobs import jobs_are_running
from dynmod_qt.gui.window import MainWindow
from dynmod_qt.study.changes import ShockChange, with_change
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.variants import variant
from dynmod_qt.text.language import LANGUAGES, set_language

# What a 1366×768 screen leaves below a title bar and above a task bar.
SIZE = (1366, 705)
SHOTS = {
    "herd": ("herder", "herd"),
    "steady1": ("cattle", "steady1"),
    "proj": ("cattle", "proj"),
    "compare": ("vaccination", "compare"),
    "sensitivity": ("mali", "sensitivity"),
    "seasons": ("tabaski", "seasonal"),
    "ages": ("niger", "annual"),
    "records": ("sheep", "records"),
    "drought": ("herder", "compare"),
    "territory": ("district", "territory"),
    "exercise": ("exercise", "exercise"),
}
DROUGHT = {"parturition": 0.3, "death.FJ": 0.4, "death.FS": 0.2, "death.FA": 0.18, "death.MJ": 0.4}


def take(example: str, route: str, path: Path) -> None:
    window = MainWindow(EXAMPLES[example].build())
    window.resize(*SIZE)
    if route == "proj":
        window.document.edit({f"proj.by_year.3.herd.{rate}": value for rate, value in DROUGHT.items()})
    if path.stem == "drought":
        study, name = window.document.study, {"en": "Drought", "fr": "Sécheresse"}[path.parent.name]
        study = study.with_added(variant(study.scenarios[0], name, {}))
        shock = ShockChange(name, 2, share_dying=0.35, row={"parturition_fall": 0.5, "price_fall": 0.4})
        window.document.replace_study(with_change(study, 1, shock), 1)
    window.show()
    window.show_tab(route)
    for _round in range(20):
        QApplication.processEvents()
        while jobs_are_running():
            QApplication.processEvents()
    window.grab().save(str(path))
    window.document.mark_saved()
    window.close()


def take_workbook(language: str, path: Path) -> None:
    """The top of its first sheet, as LibreOffice prints it."""
    with tempfile.TemporaryDirectory() as folder:
        dynmod_qt.export(EXAMPLES["vaccination"].build(), book := Path(folder, "book.xlsx"), language)
        subprocess.run(["soffice", "--headless", "--convert-to", "pdf", "--outdir", folder, book], check=True)
        crop = ["-r", "100", "-H", "860", "-singlefile", "-png"]
        subprocess.run(["pdftoppm", *crop, book.with_suffix(".pdf"), path.with_suffix("")], check=True)


def main(folder: Path) -> None:
    for language in LANGUAGES:
        set_language(language)
        (folder / language).mkdir(parents=True, exist_ok=True)
        for name, (example, route) in SHOTS.items():
            take(example, route, folder / language / f"{name}.png")
        take_workbook(language, folder / language / "workbook.png")


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as os.environ["DYNMOD_HOME"]:
        main(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
