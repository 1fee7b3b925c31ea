"""`dynmod risk FILE --runs 10000 --seed 1`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from dynmod_qt.cli.flags import add_run_arguments, flag_changes
from dynmod_qt.cli.output import add_output_arguments, add_study_argument, run_and_report
from dynmod_qt.errors import InputError
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.report.risk import RISK
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.sections.risk import RUNS, SEED
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    add_study_argument(parser)
    add_run_arguments(parser)
    add_output_arguments(parser)


def main(options: Namespace) -> int:
    settings, study = flag_changes(options, runs=RUNS, seed=SEED), load_valid_study(options.file)
    if not any("proj" in scenario.values.sections for scenario in study.scenarios):
        raise InputError(_("Random runs need a projection. Give a scenario a “proj” section."))
    scenarios = tuple(
        scenario.with_changes({RUNS.path: actual(scenario.values, RUNS.path), **settings})
        if "proj" in scenario.values.sections
        else scenario
        for scenario in study.scenarios
    )
    return run_and_report(replace(study, scenarios=scenarios), options, [options.file], [RISK])
