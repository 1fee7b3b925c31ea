"""`dynmod trial FILE`, or `dynmod trial CAREERS PARTURITIONS`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from dynmod_qt.cli.flags import flag_changes
from dynmod_qt.cli.output import add_output_arguments, run_and_report
from dynmod_qt.cli.record_tables import shared_values
from dynmod_qt.cli.table_options import add_table_arguments
from dynmod_qt.errors import InputError
from dynmod_qt.files.opening import TEXT_TABLE_ENDINGS, load_valid_study
from dynmod_qt.report.trial.topic import TRIAL
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.records import CAREERS, RECORDS_LEFT_OUT, SURVEY_END
from dynmod_qt.study.sections.trial import HERD_COLUMN, REPLICATES, RESAMPLE, SEED, TREATMENTS
from dynmod_qt.text.language import _


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar=_("FILE"),
        help=_("a study, or tables of careers and parturitions"),
    )
    parser.add_argument(
        "--by",
        action="append",
        default=[],
        metavar=_("NAME"),
        help=_("the column of a treatment; twice for two"),
    )
    parser.add_argument("--survey-end", metavar=_("VALUE"), help=SURVEY_END.heading())
    parser.add_argument("--herds", metavar=_("NAME"), help=_(HERD_COLUMN.help))
    parser.add_argument("--left-out", choices=RECORDS_LEFT_OUT.choices, help=RECORDS_LEFT_OUT.heading())
    parser.add_argument(
        "--replicates", metavar="N", help=_("number of replicates (default: the study's, or 1000)")
    )
    parser.add_argument(
        "--resample",
        choices=RESAMPLE.choices,
        help=_("what is drawn (default: the study's, or herds where whole herds were treated)"),
    )
    parser.add_argument("--seed", metavar="N", help=_("seed of the draws (default: the study's, or 1)"))
    add_output_arguments(parser)
    add_table_arguments(parser)


def main(options: Namespace) -> int:
    typed = flag_changes(
        options,
        replicates=REPLICATES,
        resample=RESAMPLE,
        seed=SEED,
        survey_end=SURVEY_END,
        herds=HERD_COLUMN,
        left_out=RECORDS_LEFT_OUT,
    )
    if len(options.by) > len(TREATMENTS):
        raise InputError(_("A trial has one or two treatments. Give --by once or twice."))
    if options.by:
        typed = {
            **typed,
            **{
                treatment.column.path: name
                for treatment, name in zip_longest(TREATMENTS.values(), options.by)
            },
        }
    study = _study(options)
    if not study.shared.get(CAREERS.path):
        raise InputError(
            _("A trial needs animal records. Import them in the Records tab, and save the study.")
        )
    # With a seed, a study that has no trial settings asks for the trial all the same.
    shared = study.shared.with_changes({SEED.path: actual(study.shared, SEED.path), **typed})
    return run_and_report(replace(study, shared=shared), options, options.files, [TRIAL])


def _study(options: Namespace) -> Study:
    first, *others = options.files
    if not others and first.suffix.lower() not in TEXT_TABLE_ENDINGS:
        return load_valid_study(first)
    return Study((Scenario(first.stem[:100]),), shared_values(options.files, options, only_animals=True))
