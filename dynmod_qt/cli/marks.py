"""`dynmod marks FOLDER -o OUT`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from dynmod_qt.cli.output import progress_line
from dynmod_qt.files.classroom.marking import write_marks
from dynmod_qt.report.terminal import printable
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar=_("FOLDER"), help=_("the studies that students returned")
    )
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar=_("OUT"), help=_("the .xlsx file to write")
    )


def main(options: Namespace) -> int:
    with progress_line() as progress:
        said = write_marks(options.folder, options.output, progress)
    print(printable(said))
    return 0
