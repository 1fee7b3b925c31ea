"""Use the built bundle as a user would, with no Python on PATH, and report its size and start time.

Usage: python packaging/check.py              the bundle in dist/
       python packaging/check.py COMMAND      a `dynmod` command installed in another way
On Linux it needs xvfb, xauth and xdotool, and works the window on a screen of its own. On other systems
it only sees that the window's program stays up and logs no error.
"""

import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from build import BUNDLE, SYSTEM
from trimming import is_wanted

PROGRAMS = ("dynmod", "dynmod-qt")
TABS = 10
STARTS = 5
PATIENCE = 90  # seconds
# Made-up counts: pooled, the treated herds die at half the rate of the others.
COUNTS = """group,herd,n,deaths,years_at_risk
control,1,70,18,50
control,2,70,22,50
treated,3,70,8,50
treated,4,70,12,50
"""


def expect(holds: object, fact: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {fact}")
    print(f"ok: {fact}", flush=True)


def numbers_in(tree: object) -> Iterator[float]:
    if isinstance(tree, dict | list):
        for branch in tree.values() if isinstance(tree, dict) else tree:
            yield from numbers_in(branch)
    elif isinstance(tree, float):
        yield tree


def xdotool(*words: str) -> str:
    return subprocess.run(["xdotool", *words], capture_output=True, encoding="utf-8").stdout.strip()


class User:
    """Has an empty folder, a French system and nothing on PATH."""

    def __init__(self, command: Path, window: Path, folder: Path) -> None:
        self.command, self.window, self.folder = command, window, folder
        self.log = folder / "home" / "errors.log"
        kept = ("SYSTEMROOT", "WINDIR", "TEMP", "TMP", "USERPROFILE", "DISPLAY", "XAUTHORITY")
        self.environment = {name: os.environ[name] for name in kept if name in os.environ} | {
            "PATH": str(folder / "nothing"),
            "HOME": str(folder),
            "DYNMOD_HOME": str(self.log.parent),
            "LANG": "C.UTF-8",
            "LANGUAGE": "fr",
        }

    def errors(self) -> str:
        return self.log.read_text("utf-8") if self.log.exists() else ""

    def run(self, *words: str) -> str:
        """With no display."""
        environment = {name: value for name, value in self.environment.items() if name != "DISPLAY"}
        done = subprocess.run(
            [self.command, *words], cwd=self.folder, env=environment, capture_output=True, encoding="utf-8"
        )
        if done.returncode:
            sys.exit(f"FAILED: dynmod {' '.join(words)}\n{done.stderr}{self.errors()}")
        return done.stdout

    @contextmanager
    def opening(self, *words: str) -> Iterator[subprocess.Popen[bytes]]:
        with subprocess.Popen([self.window, *words], cwd=self.folder, env=self.environment) as program:
            try:
                yield program
            finally:
                program.kill()

    def wait_for_window(self, title: str, program: subprocess.Popen[bytes]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not (found := xdotool("search", "--onlyvisible", "--name", title)):
            if program.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"FAILED: no window named {title}\n{self.errors()}")
            time.sleep(0.02)
        xdotool("windowfocus", found.split()[0])


def check_commands(user: User) -> None:
    user.run("examples", "examples")
    expect("Rendement numérique" in user.run("run", "examples/mali.dynmod"), "an example runs in French")
    examples = sorted((user.folder / "examples").glob("*.dynmod"))
    for example in examples:
        user.run("run", str(example))
    print(f"ok: all {len(examples)} examples run")

    (user.folder / "counts.csv").write_text(COUNTS)
    fitted = numbers_in(json.loads(user.run("rates", "counts.csv", "--by", "group", "--json")))
    halved = any(math.isclose(number, math.log(0.5), abs_tol=1e-5) for number in fitted)
    expect(halved, "a regression finds that the treatment halves the death rate")

    printed = user.run("run", "examples/cattle.dynmod", "--export", "herd.xlsx")
    with zipfile.ZipFile(user.folder / "herd.xlsx") as workbook:
        expect(any("charts/" in name for name in workbook.namelist()), "a workbook is exported, with charts")
    expect(user.run("run", "herd.xlsx") == printed, "the workbook opens again, to the same results")

    user.run("run", "examples/cattle.dynmod", "--export", "herd.pdf")
    report = (user.folder / "herd.pdf").read_bytes()
    expect(len(re.findall(rb"/Type /Page\b", report)) > 1 and b"/FontFile" in report, "a PDF is exported")


def check_window(user: User) -> None:
    with user.opening("examples/mali.dynmod") as program:
        if SYSTEM != "linux":
            time.sleep(20)
        else:
            user.wait_for_window("^mali.*Dynmod Qt", program)
            xdotool("sleep", "1", "key", "--delay", "300", *(f"ctrl+{(tab + 1) % 10}" for tab in range(TABS)))
            xdotool("key", "ctrl+o")
            user.wait_for_window("^Ouvrir$", program)
            print("ok: the window opens an example in French")
            if user.window.is_relative_to(BUNDLE):
                loaded = re.findall(r"/.*(?:python|Qt6).*", Path(f"/proc/{program.pid}/maps").read_text())
                outside = {path for path in loaded if not Path(path).is_relative_to(BUNDLE)}
                expect(loaded and not outside, f"Python and Qt load from the bundle alone {outside or ''}")
        expect(program.poll() is None and not user.errors(), f"the window logs no error {user.errors()}")


def start_time(user: User) -> float:
    with user.opening() as program:
        started = time.perf_counter()
        user.wait_for_window("Dynmod Qt$", program)
        return time.perf_counter() - started


def check_contents() -> None:
    files = [path for path in BUNDLE.rglob("*") if path.is_file() and not path.is_symlink()]
    places = (path.as_posix().partition("/PySide6/") for path in files)
    unused = [rest for _start, found, rest in places if found and not is_wanted(f"PySide6/{rest}")]
    expect(not unused, f"no unused part of Qt is bundled {unused or ''}")
    expect(any(path.name == "LGPL-3.0.txt" for path in files), "Qt's licence is bundled")
    print(f"size: {sum(path.stat().st_size for path in files) / 1e6:.0f} MB in {len(files)} files")


def main(arguments: list[str]) -> None:
    if SYSTEM == "linux" and not os.environ.get("DYNMOD_OWN_SCREEN"):
        if not all(map(shutil.which, ("xvfb-run", "xauth", "xdotool"))):
            sys.exit("This check needs a virtual screen: sudo apt-get install xvfb xauth xdotool")
        screen = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24 -noreset -nolisten tcp"]
        environment = {**os.environ, "DYNMOD_OWN_SCREEN": "1", "LC_ALL": "C.UTF-8"}
        os.execvpe(screen[0], [*screen, sys.executable, __file__, *arguments], environment)
    if arguments:
        command = window = Path(arguments[0]).absolute()
    else:
        programs = BUNDLE / "Contents" / "MacOS" if SYSTEM == "macos" else BUNDLE
        command, window = (programs / (name + ".exe" * (SYSTEM == "windows")) for name in PROGRAMS)
    if not command.exists():
        sys.exit(f"{command} does not exist. Run packaging/build.py first.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        user = User(command, window, Path(folder))
        check_commands(user)
        check_window(user)
        if not arguments:
            check_contents()
        if not arguments and SYSTEM == "linux":
            best = min(start_time(user) for _start in range(STARTS))
            print(f"start: {best:.2f} s from launch to the window, best of {STARTS}")


if __name__ == "__main__":
    main(sys.argv[1:])
