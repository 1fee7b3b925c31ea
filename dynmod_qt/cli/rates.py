"""`dynmod rates TABLE [TABLE]`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from dynmod_qt.analysis.records.cells import record_factors
from dynmod_qt.analysis.records.count_sheet import count_factors
from dynmod_qt.analysis.records.grouping import chosen_factors
from dynmod_qt.analysis.records.survey import survey_factors
from dynmod_qt.cli.output import add_output_arguments, run_and_report
from dynmod_qt.cli.record_tables import shared_values
from dynmod_qt.cli.table_options import add_table_arguments
from dynmod_qt.errors import InputError
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.report.records import TOPICS
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import herd, records
from dynmod_qt.study.species import usual_values
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Values, section_of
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
    "--left-out": records.RECORDS_LEFT_OUT,
}
_OF_EACH_TABLE = {
    "--herds": {"counts": records.COUNTS_UNIT, "survey": records.SURVEY_UNIT},
    "--left-out": {"counts": records.COUNTS_LEFT_OUT, "survey": records.SURVEY_LEFT_OUT},
}
_TABLES = {"counts": records.COUNTS.path, "records": records.CAREERS.path, "survey": records.INTERVIEWS.path}
_SECTIONS_USED = {
    "counts": ("counts", "groups"),
    "records": ("records", "lexis", "groups"),
    "survey": ("survey",),
}
_GROUPINGS = {
    "counts": (records.COUNTS_BY, count_factors),
    "records": (records.RECORDS_BY, record_factors),
    "survey": (records.SURVEY_BY, survey_factors),
}
_OLDEST_MONTHS = 240


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tables",
        nargs="+",
        type=Path,
        metavar=_("TABLE"),
        help=_("a survey, a count sheet, or careers and perhaps parturitions"),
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
    parser.add_argument(
        "--kind",
        choices=("survey", "counts", "careers"),
        help=_("what the table holds (default: its headers tell)"),
    )
    herds = parser.add_argument_group(_("the age groups of the rates for the herd model"))
    source = herds.add_mutually_exclusive_group()
    source.add_argument("--species", choices=herd.SPECIES.choices, help=_("take the usual ages of a species"))
    source.add_argument(
        "--like", type=Path, metavar=_("FILE"), help=_("take those of a study's first scenario")
    )
    herds.add_argument(
        "--ages",
        nargs=2,
        type=float,
        metavar=_("MONTHS"),
        help=_("the ages at which animals become sub-adults, and adults"),
    )
    add_output_arguments(parser)
    add_table_arguments(parser)


def main(options: Namespace) -> int:
    shared = shared_values(options.tables, options)
    section = next(key for key in _GROUPINGS if key in shared.sections)
    settings = _settings(options, section)
    shared = shared.with_changes(
        {settings[flag].path: settings[flag].read(getattr(options, flag)) for flag in settings}
    )
    if options.by:
        by, (grouping, offered) = ", ".join(options.by), _GROUPINGS[section]
        shared = shared.with_changes(
            {grouping.path: by} | ({} if section == "survey" else {records.FACTORS.path: by})
        )
        chosen_factors(shared, grouping, offered(shared), ())
    _require_valid(shared, settings)
    scenario = Scenario(options.tables[0].stem[:100], _herd(options))
    return run_and_report(
        Study((scenario,), shared), options, [*options.tables, *filter(None, [options.like])], TOPICS
    )


def _settings(options: Namespace, section: str) -> dict[str, Parameter]:
    """Those of the flags that were given."""
    found = {}
    for flag, setting in _SETTINGS.items():
        if getattr(options, flag) is None:
            continue
        found[flag] = _OF_EACH_TABLE.get(flag, {}).get(section, setting)
        if section_of(found[flag].path) not in _SECTIONS_USED[section]:
            table = parameter(_TABLES[section]).title()
            raise InputError(
                placed(flag, _("This option is not for this kind of table: {kind}.", kind=table))
            )
    return found


def _herd(options: Namespace) -> Values:
    """It gives the age groups that rates are worked out for."""
    values = load_valid_study(options.like).scenarios[0].values if options.like else Values()
    if options.species:
        values = usual_values({herd.SPECIES.path: options.species})
    values = Values(values.under("herd"))
    if options.ages:
        weaned, adult = options.ages
        if not 0 < weaned < adult < _OLDEST_MONTHS:
            raise InputError(
                placed("--ages", _("Give two ages in months, the first above 0 and below the second."))
            )
        months = {"J": weaned, "S": adult - weaned, "A": _OLDEST_MONTHS - adult}
        values = values.with_changes(
            {
                cell.path: months[cell.group[1]]
                for cell in herd.DURATIONS
                if cell.group[1] != "A" or cell.path not in values
            }
        )
    return values


def _require_valid(shared: Values, settings: dict[str, Parameter]) -> None:
    flags = {setting.path: flag for flag, setting in settings.items()}
    if found := problems(shared):
        raise InputError(
            *(
                placed(flags[problem.path], problem.message) if problem.path in flags else problem
                for problem in found
            )
        )
