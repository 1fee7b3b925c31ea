"""`dynmod class FILE --students N -o FOLDER`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from dynmod_qt.cli.output import progress_line
from dynmod_qt.files.classroom.handing_out import write_class
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.report.terminal import printable
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar=_("FILE"), help=_("a study that holds an exercise"))
    parser.add_argument("--students", type=int, default=30, metavar="N", help=_("30 by default"))
    parser.add_argument(
        "--seed", type=int, default=1, metavar="N", help=_("the same number gives the same herds")
    )
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar=_("FOLDER"), help=_("where to write them")
    )


def main(options: Namespace) -> int:
    with progress_line() as progress:
        said = write_class(
            load_valid_study(options.file), options.students, options.seed, options.output, progress
        )
    print(printable(said))
    return 0
