"""Gathers the licence of everything in the bundle. The build stops where one cannot be found."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from trimming import Entry

TEXTS = Path(__file__).with_name("licences")
_NOTICE = re.compile(r"licen[cs]e|copying|notice|authors|sboms", re.IGNORECASE)
_QT = ("pyside6_essentials", "shiboken6")  # their wheels hold no licence text
_ICONS = "Lucide.txt"  # the wheel holds the licence of its own code, and not that of the icons
_COMMON_LICENCES = Path("/usr/share/common-licenses")


def write_notices(folder: Path, modules: list[Entry], files: list[Entry]) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(TEXTS, folder / "Qt", ignore=shutil.ignore_patterns("README.txt", _ICONS))
    _copy(TEXTS / _ICONS, folder / "lucide" / _ICONS)
    contents = [_add_python(folder)]
    contents += [_add_library(folder, library) for library in _libraries([*modules, *files])]
    if sys.platform == "linux":
        contents += _add_system_libraries(folder / "system", files)
    readme = (TEXTS / "README.txt").read_text("utf-8")
    versions = {"version": metadata.version("dynmod-qt"), "qt": metadata.version("shiboken6")}
    listing = "\n".join(f"  {line}" for line in contents)
    (folder / "README.txt").write_text(readme.format(**versions, contents=listing), "utf-8")


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def _add_python(folder: Path) -> str:
    places = (Path(sys.base_prefix), Path(sysconfig.get_path("stdlib")))
    found = [place / "LICENSE.txt" for place in places if (place / "LICENSE.txt").exists()]
    if not found:
        sys.exit("Python's LICENSE.txt was not found. Build with a Python from python.org.")
    _copy(found[0], folder / "Python" / "LICENSE.txt")
    return f"Python {sys.version.split()[0]}"


def _libraries(entries: list[Entry]) -> list[metadata.Distribution]:
    """Those with a file in the bundle, and PyInstaller, whose loader starts it."""
    sources = {Path(source) for _place, source, _kind in entries if source}
    used = (
        each
        for each in metadata.distributions()
        if each.name.lower() == "pyinstaller" or any(file.locate() in sources for file in each.files or ())
    )
    return sorted(used, key=lambda each: each.name.lower())


def _add_library(folder: Path, library: metadata.Distribution) -> str:
    notices = [
        file
        for file in library.files or ()
        if _NOTICE.search(str(file)) and file.suffix not in (".py", ".pyc") and ".." not in file.parts
    ]
    if not notices and library.name.lower().replace("-", "_") not in _QT:
        sys.exit(f"{library.name} has no licence file. Find its terms before shipping it.")
    for file in notices:
        _copy(Path(file.locate()), folder.joinpath(library.name, *file.parts[1:] or file.parts))
    return f"{library.name} {library.version}"


def _add_system_libraries(folder: Path, files: list[Entry]) -> Iterator[str]:
    """The libraries taken from the build machine, with the notices of their Debian packages."""
    if not shutil.which("dpkg-query"):
        sys.exit("Build on Debian or Ubuntu, where the licences of system libraries can be looked up.")
    packages = {
        _package_of(Path(source))
        for place, source, kind in files
        if kind == "BINARY"
        and not place.startswith("libpython")
        and not Path(source).is_relative_to(sys.prefix)
    }
    shutil.copytree(_COMMON_LICENCES, folder / _COMMON_LICENCES.name)  # the notices refer to these
    for package in sorted(packages):
        name = package.partition(":")[0]
        _copy(Path("/usr/share/doc", name, "copyright"), folder / f"{name}.txt")
        source = _query("--show", "--showformat=${source:Package}=${source:Version}", package)
        yield f"{name} (source: apt-get source {source})"


def _package_of(library: Path) -> str:
    real = str(library.resolve())
    for path in (real, real.removeprefix("/usr")):  # /lib is a link to /usr/lib, and dpkg knows one of them
        if owner := _query("--search", path).partition(": ")[0]:
            return owner
    sys.exit(f"{library} belongs to no package, so its licence is unknown.")


def _query(*words: str) -> str:
    return subprocess.run(["dpkg-query", *words], capture_output=True, text=True).stdout.strip()
