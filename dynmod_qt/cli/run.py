"""`dynmod run FILE`."""

from argparse import ArgumentParser, Namespace

from dynmod_qt.cli.output import add_output_arguments, add_study_argument, run_and_report
from dynmod_qt.files.opening import load_valid_study


def add_arguments(parser: ArgumentParser) -> None:
    add_study_argument(parser)
    add_output_arguments(parser)


def main(options: Namespace) -> int:
    return run_and_report(load_valid_study(options.file), options, [options.file])
