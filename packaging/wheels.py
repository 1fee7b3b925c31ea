"""Check that every dependency has a wheel for each system, so that no user needs a compiler.

Usage: python packaging/wheels.py [PYTHON_VERSION...]    by default 3.11
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"
# pip takes older macOS tags by itself, but not older Linux ones.
SYSTEMS = {
    "Windows": ["win_amd64"],
    "macOS, Apple": ["macosx_14_0_arm64"],
    "macOS, Intel": ["macosx_14_0_x86_64"],
    "Linux": [*(f"manylinux_2_{minor}_x86_64" for minor in range(34, 16, -1)), "manylinux2014_x86_64"],
}


def has_wheels(system: str, python: str, requirements: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "download", "--only-binary=:all:", "--dest", folder]
        command += [f"--python-version={python}", *(f"--platform={tag}" for tag in SYSTEMS[system])]
        done = subprocess.run([*command, *requirements], capture_output=True, text=True)
        found = len(list(Path(folder).glob("*.whl")))
    errors = [line for line in done.stderr.splitlines() if line.startswith("ERROR")] or [done.stderr]
    print(f"{system}, Python {python}: {errors[-1] if done.returncode else f'{found} wheels'}", flush=True)
    return done.returncode == 0


def main(pythons: list[str]) -> int:
    project = tomllib.loads(PROJECT.read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    requirements = [*project["dependencies"], *extras["test"], *extras["bundle"]]
    outcomes = [has_wheels(system, python, requirements) for python in pythons for system in SYSTEMS]
    return int(not all(outcomes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["3.11"]))
