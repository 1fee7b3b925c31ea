"""`dynmod examples FOLDER`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from dynmod_qt.errors import InputError
from dynmod_qt.files.disk import write_file
from dynmod_qt.files.study_file import SUFFIX, study_to_bytes
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar=_("FOLDER"), help=_("where to write them"))


def main(options: Namespace) -> int:
    files = {
        options.folder / f"{key}{SUFFIX}": study_to_bytes(example.build())
        for key, example in EXAMPLES.items()
    }
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
        edited = [path for path, content in files.items() if path.exists() and path.read_bytes() != content]
    except OSError as error:
        raise InputError(
            _("{folder} cannot be used as a folder. Choose another.", folder=options.folder)
        ) from error
    if edited:
        raise InputError(
            _("{file} exists and differs from the example. Choose an empty folder.", file=edited[0])
        )
    for path, content in files.items():
        write_file(path, content)
        print(path)
    return 0
