"""Run the tests with the oldest version of each library that pyproject.toml allows.

Usage: python packaging/lowest.py [WORDS FOR PYTEST...]    with Python 3.11, the oldest allowed
"""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / "build" / "lowest"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(words: list[str]) -> int:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    bounds = (re.match(r"([\w-]+)>=([\d.]+)", requirement) for requirement in project["dependencies"])
    oldest = [f"{found[1]}=={found[2]}" for found in bounds if found]
    print(*oldest, flush=True)
    subprocess.run([sys.executable, "-m", "venv", "--clear", VENV], check=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    subprocess.run([*pip, *oldest, "--editable", f"{ROOT}[test]"], check=True)
    return subprocess.call([PYTHON, "-m", "pytest", *(words or ["-q", "-n", "2"])], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
