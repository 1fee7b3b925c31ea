"""`dynmod compare FILE --discount 0.1`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from dynmod_qt.cli.flags import add_run_arguments, flag_changes
from dynmod_qt.cli.output import add_output_arguments, add_study_argument, run_and_report
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.report.compare.comparison import require_comparable
from dynmod_qt.report.compare.topic import COMPARE
from dynmod_qt.study.sections.compare import DISCOUNT, ROLE
from dynmod_qt.study.sections.risk import RUNS, SEED
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    add_study_argument(parser)
    parser.add_argument(
        "--discount", metavar="R", help=_("yearly discount rate as a fraction (default: the study's, or 0.1)")
    )
    add_run_arguments(parser)
    add_output_arguments(parser)


def main(options: Namespace) -> int:
    discount = flag_changes(options, discount=DISCOUNT)
    settings, study = flag_changes(options, runs=RUNS, seed=SEED), load_valid_study(options.file)
    # With no roles, the first scenario is the baseline and all the others are compared with it.
    scenarios = tuple(
        scenario.with_changes({ROLE.path: None, **(settings if "proj" in scenario.values.sections else {})})
        for scenario in study.scenarios
    )
    study = replace(study, scenarios=scenarios, shared=study.shared.with_changes(discount))
    require_comparable(study)
    return run_and_report(study, options, [options.file], [COMPARE])
