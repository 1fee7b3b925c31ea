"""The live workbook against the workbook of fixed numbers that release 2390542 wrote. It needs git."""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from io import BytesIO
from pathlib import Path

import numpy as np
from timing import timed

PROJECT, RELEASE = Path(__file__).parents[1], "2390542"
COMMAND = "import runpy; runpy.run_module('dynmod_qt', run_name='__main__')"
EXPORT_ALONE = """
import sys, timeit, dynmod_qt as dynmod
study = dynmod.load_study(sys.argv[1])
print(min(timeit.repeat(lambda: dynmod.export(study, sys.argv[2]), "gc.enable()", number=1, repeat=2)))
"""


def python(source_folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(source_folder), "OPENPYXL_LXML": "False"}
    command = [sys.executable, "-c", *map(str, arguments)]
    return subprocess.check_output(command, cwd=source_folder, env=environment, text=True)


def cattle_study(release, folder, count):
    """The release's cattle, which run for 20 years by month, so that both programs read the same file."""
    file = folder / f"{count}.dynmod"
    python(release, "import sys, dynmod_qt as d; d.save_study(d.example('cattle'), sys.argv[1])", file)
    study = json.loads(file.read_text(encoding="utf-8"))
    study["scenarios"] = [study["scenarios"][0] | {"name": f"Herd {number}"} for number in range(count)]
    file.write_text(json.dumps(study), encoding="utf-8")
    return file


def measured(source_folder, study):
    """Seconds for the whole command and for the export alone, and megabytes."""
    workbook = study.with_suffix(".xlsx")
    workbook.unlink(missing_ok=True)
    arguments = (source_folder, COMMAND, "run", study, "--export", workbook)
    command = timed(python, *arguments, clock=time.perf_counter)[1]
    return command, float(python(source_folder, EXPORT_ALONE, study, workbook)), workbook.stat().st_size / 1e6


def main(folder):
    release = folder / "release"
    archive = subprocess.check_output(["git", "archive", RELEASE, "dynmod_qt"], cwd=PROJECT)
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(release, filter="data")
    two, twenty = (cattle_study(release, folder, count) for count in (2, 20))
    # In turn, so that a busy moment of the machine does not fall on one side alone.
    rounds = [[measured(release, two), measured(PROJECT, two)] for _ in range(5)]
    (fixed, live), many = np.min(rounds, axis=0), measured(PROJECT, twenty)
    for index, name in enumerate(("dynmod run --export, s", "the export alone, s", "size, MB")):
        print(
            f"{name}: fixed {fixed[index]:.2f}, live {live[index]:.2f} ({live[index] / fixed[index]:.1f} "
            f"times), "
            f"ten times the scenarios {many[index]:.2f} ({many[index] / live[index]:.1f} times)"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
