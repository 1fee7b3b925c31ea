"""`dynmod rates TABLE [TABLE]`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from dynmod_qt.analysis.records.comparison import comparable_factors
from dynmod_qt.analysis.records.grouping import chosen_factors
from dynmod_qt.cli.output import add_output_arguments, run_and_report
from dynmod_qt.cli.record_tables import shared_values
from dynmod_qt.cli.table_options import add_table_arguments
from dynmod_qt.errors import InputError
from dynmod_qt.report.records import TOPICS
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import records
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Value, Values, section_of
from dynmod_qt.text.language import _

_SETTINGS = {
    "--months": records.PERIOD,
    "--survey-end": records.SURVEY_END,
    "--width": records.WIDTH,
    "--shape": records.SHAPE,
    "--age-bands": records.AGE_BANDS,
    "--season-starts": records.SEASON_STARTS,
    "--first-month": records.FIRST_MONTH,
    "--breeding-from": records.BREEDING_AGE,
    "--event": records.EVENT,
    "--herds": records.HERDS,
    "--errors": records.ERRORS,
    "--terms": records.INTERACTIONS,
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tables",
        nargs="+",
        type=Path,
        metavar=_("TABLE"),
        help=_("a count sheet, or careers and perhaps parturitions"),
    )
    parser.add_argument(
        "--by",
        action="append",
        default=[],
        metavar=_("NAME"),
        help=_(
            "group and compare by this column, or by sex, age, season, year, "
            "cohort or period; can be repeated"
        ),
    )
    for flag, setting in _SETTINGS.items():
        shown = "{" + ",".join(setting.choices) + "}" if setting.choices else _("VALUE")
        parser.add_argument(flag, dest=flag, metavar=shown, help=f"{setting.heading()}. {_(setting.help)}")
    add_output_arguments(parser)
    add_table_arguments(parser)


def main(options: Namespace) -> int:
    shared = shared_values(options.tables, options)
    has_counts = "counts" in shared.sections
    shared = shared.with_changes(_settings(options, has_counts))
    if options.by:
        by = ", ".join(options.by)
        grouping = records.COUNTS_BY if has_counts else records.RECORDS_BY
        shared = shared.with_changes({grouping.path: by, records.FACTORS.path: by})
        chosen_factors(shared, grouping, comparable_factors(shared), ())
    _require_valid(shared)
    return run_and_report(
        Study((Scenario(options.tables[0].stem[:100]),), shared), options, options.tables, TOPICS
    )


def _settings(options: Namespace, has_counts: bool) -> dict[str, Value | None]:
    changes: dict[str, Value | None] = {}
    for flag, setting in _SETTINGS.items():
        if (text := getattr(options, flag)) is None:
            continue
        section = section_of(setting.path)
        if has_counts and (section in ("records", "lexis") or setting is records.HERDS):
            raise InputError(placed(flag, _("This is for animal records, and the table is a count sheet.")))
        if section == "counts" and not has_counts:
            raise InputError(
                placed(flag, _("This is for a count sheet, and the table holds animal records."))
            )
        changes[setting.path] = setting.read(text)
    return changes


def _require_valid(shared: Values) -> None:
    flags = {setting.path: flag for flag, setting in _SETTINGS.items()}
    if found := problems(shared):
        raise InputError(
            *(
                placed(flags[problem.path], problem.message) if problem.path in flags else problem
                for problem in found
            )
        )
