"""Flags that take the place of a study's settings."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from dynmod_qt.errors import InputError
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.places import placed
from dynmod_qt.study.values import Changes, Scalar
from dynmod_qt.text.language import _


def add_run_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--runs", metavar="N", help=_("number of random runs (default: the study's, or 1000)")
    )
    parser.add_argument("--seed", metavar="N", help=_("seed of the random runs (default: the study's, or 1)"))


def flag_changes(options: Namespace, **settings: Parameter) -> Changes:
    """The valid values of the flags that were given. Each keyword names a flag."""
    return {
        declared.path: _flag_value(f"--{flag}", declared, text)
        for flag, declared in settings.items()
        if (text := getattr(options, flag)) is not None
    }


def _flag_value(flag: str, declared: Parameter, text: str) -> Scalar | None:
    """A share is a fraction, as in files, unless it is typed with %."""
    declared = replace(declared, required=True, percent=declared.percent and text.strip().endswith("%"))
    value = declared.read(text)
    if fault := declared.fault(value):
        raise InputError(placed(flag, fault))
    return value
