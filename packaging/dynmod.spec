# PyInstaller's recipe. Run it through build.py.
import sys
from pathlib import Path

from PIL import Image
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

import dynmod_qt

sys.path.insert(0, SPECPATH)
from notices import write_notices
from trimming import EXCLUDED_MODULES, trim

work = Path(workpath).parent
picture = Path(dynmod_qt.__file__).parent / "gui" / "icon.png"
icon = work / ("icon.icns" if sys.platform == "darwin" else "icon.ico")
Image.open(picture).save(icon)

analysis = Analysis(
    ["launch.py"],
    # Tabs, commands, topics and sections are loaded by name.
    hiddenimports=collect_submodules("dynmod_qt", lambda name: name != "dynmod_qt.__main__", "raise"),
    datas=collect_data_files("dynmod_qt") + collect_data_files("lucide"),
    excludes=EXCLUDED_MODULES,
)
files = trim(analysis.binaries + analysis.datas)
write_notices(work / "licences", analysis.pure, files)
code = PYZ(analysis.pure)


def program(name, console):
    # macOS hands over a double-clicked study as an event, which PyInstaller turns into an argument.
    return EXE(
        code,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        argv_emulation=not console,
        icon=str(icon) if sys.platform != "linux" else None,
        upx=False,
    )


window, command = program("dynmod-qt", console=False), program("dynmod", console=True)
folder = COLLECT(window, command, files, name="dynmod-qt", upx=False)

if sys.platform == "darwin":
    study = {
        "CFBundleTypeName": "Dynmod study",
        "CFBundleTypeExtensions": ["dynmod"],
        "CFBundleTypeRole": "Editor",
    }
    BUNDLE(
        folder,
        Tree(str(work / "licences"), prefix="licences"),
        name="Dynmod Qt.app",
        icon=str(icon),
        bundle_identifier="dynmod-qt",
        version=dynmod_qt.__version__,
        info_plist={
            "CFBundleExecutable": "dynmod-qt",
            "CFBundleDocumentTypes": [study],
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
        },
    )
