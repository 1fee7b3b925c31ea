"""`dynmod trial FILE --seed 1`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from dynmod_qt.cli.flags import flag_changes
from dynmod_qt.cli.output import add_output_arguments, add_study_argument, run_and_report
from dynmod_qt.errors import InputError
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.report.trial import TRIAL
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.sections.records import CAREERS
from dynmod_qt.study.sections.trial import REPLICATES, RESAMPLE, SEED
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    add_study_argument(parser)
    parser.add_argument(
        "--replicates", metavar="N", help=_("number of replicates (default: the study's, or 1000)")
    )
    parser.add_argument(
        "--resample", choices=RESAMPLE.choices, help=_("what is drawn (default: the study's, or careers)")
    )
    parser.add_argument("--seed", metavar="N", help=_("seed of the draws (default: the study's, or 1)"))
    add_output_arguments(parser)


def main(options: Namespace) -> int:
    typed = flag_changes(options, replicates=REPLICATES, resample=RESAMPLE, seed=SEED)
    study = load_valid_study(options.file)
    if not study.shared.get(CAREERS.path):
        raise InputError(
            _("A trial needs animal records. Import them in the Records tab, and save the study.")
        )
    # With a seed, a study that has no trial settings asks for the trial all the same.
    shared = study.shared.with_changes({SEED.path: actual(study.shared, SEED.path), **typed})
    return run_and_report(replace(study, shared=shared), options, [options.file], [TRIAL])
