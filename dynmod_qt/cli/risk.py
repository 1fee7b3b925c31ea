"""`dynmod risk FILE --runs 10000 --seed 1`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from dynmod_qt.cli.output import add_output_arguments, add_study_argument, run_and_report
from dynmod_qt.errors import InputError
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.report.risk import RISK
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.places import placed
from dynmod_qt.study.sections.risk import RUNS, SEED
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    add_study_argument(parser)
    add_run_arguments(parser)
    add_output_arguments(parser)


def add_run_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--runs", metavar="N", help=_("number of random runs (default: the study's, or 1000)")
    )
    parser.add_argument("--seed", metavar="N", help=_("seed of the random runs (default: the study's, or 1)"))


def flag_value(flag: str, declared: Parameter, text: str) -> Scalar | None:
    """A share is a fraction, as in files, unless it is typed with %."""
    declared = replace(declared, required=True, percent=declared.percent and text.strip().endswith("%"))
    value = declared.read(text)
    if fault := declared.fault(value):
        raise InputError(placed(flag, fault))
    return value


def run_settings(options: Namespace) -> dict[str, Scalar | None]:
    flags = (("--runs", RUNS, options.runs), ("--seed", SEED, options.seed))
    return {
        declared.path: flag_value(flag, declared, text) for flag, declared, text in flags if text is not None
    }


def main(options: Namespace) -> int:
    settings, study = run_settings(options), load_valid_study(options.file)
    if not any("proj" in each.values.sections for each in study.scenarios):
        raise InputError(_("Random runs need a projection. Give a scenario a “proj” section."))
    scenarios = tuple(
        each.with_changes({RUNS.path: actual(each.values, RUNS.path), **settings})
        if "proj" in each.values.sections
        else each
        for each in study.scenarios
    )
    return run_and_report(replace(study, scenarios=scenarios), options, [options.file], [RISK])
