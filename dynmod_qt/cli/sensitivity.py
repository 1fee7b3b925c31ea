"""`dynmod sensitivity FILE`. Each flag takes the place of a setting of the study."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from dynmod_qt.cli.output import add_output_arguments, add_study_argument, run_and_report
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.report.sensitivity.topic import SENSITIVITY
from dynmod_qt.study.places import in_scenario, way_out_of
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.compare import chosen_scenarios
from dynmod_qt.study.sections.herd import OFFTAKE
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.sections.sensitivity.settings import setting, studied_result
from dynmod_qt.study.sensitivity.results import MODELS, RESULTS
from dynmod_qt.study.sensitivity.varied import find_varied, fixed_keys, varied
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Row, Scalar, Value, Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import read_with_mark, shift

_RANGE_COLUMNS = ("low", "high", "distribution", "centre", "sd")
_METHODS_OF_FLAG = {
    **dict.fromkeys(("section", "result", "year"), ("curves", "sobol", "goal")),
    **dict.fromkeys(("maximise", "per", "growth", "females_per_male"), ("offtake",)),
    "samples": ("sobol",),
    "target": ("goal",),
}


def add_arguments(parser: ArgumentParser) -> None:
    add_study_argument(parser)
    add = parser.add_argument
    add(
        "--vary",
        action="append",
        metavar=_("PARAMETER=LOW:HIGH"),
        help=_(
            "a parameter and its range, with rates as fractions: herd.parturition=0.3:0.8. "
            "herd.death.J ties both sexes, and + ties any parameters. Add :pert or :normal for sobol"
        ),
    )
    add(
        "--method",
        choices=[*settings.METHOD.choices, "tornado"],
        help=_("curves (the default; tornado is the same), Sobol indices, goal seek or best offtake"),
    )
    add("--result", metavar=_("KEY"), help=_("such as growth (default: productivity, or growth for goal)"))
    add(
        "--section",
        choices=MODELS,
        help=_("what gives the result (default: the first that the scenario holds)"),
    )
    add("--year", type=int, metavar="N", help=_("one year of proj (default: the whole projection)"))
    add("--samples", type=int, metavar="N", help=_("sobol: base samples, a power of two (default: 4096)"))
    add("--seed", type=int, metavar="N", help=_("sobol: the same seed gives the same draws (default: 1)"))
    add("--target", metavar="X", help=_("goal: the value that the result must reach (default: 0)"))
    add("--maximise", choices=settings.OBJECTIVE.choices, help=_("offtake: what to maximise"))
    add("--per", choices=settings.RESOURCE.choices, help=_("offtake: for each TLU, kg of feed or animal"))
    add("--growth", metavar="X", help=_("offtake: the least growth (default: 0)"))
    add("--females-per-male", metavar="X", help=_("offtake: the most adult females per male (default: 25)"))
    add_output_arguments(parser)


def main(options: Namespace) -> int:
    study = load_valid_study(options.file)
    rows = [_row(text) for text in options.vary or ()]
    if options.result is not None and options.result not in RESULTS:
        raise _unknown("--result", options.result, list(RESULTS), settings.RESULT.valid_range())
    baseline = next(iter(chosen_scenarios(study)), None)
    scenarios, asked = [], set()
    for scenario in study.scenarios:
        if not scenario.values.sections.isdisjoint({"herd", *MODELS}):
            changed = scenario.with_changes(_changes(scenario.values, options, rows))
            is_npv = setting(changed.values, studied_result(changed.values)) == "npv"
            # The baseline has no net present value of its own. Alone, it is asked so that it says so.
            if not (is_npv and scenario is baseline and len(study.scenarios) > 1):
                _require_valid(scenario := changed)
                asked.add(scenario.name)
        scenarios.append(scenario)
    topic = replace(SENSITIVITY, applies=lambda _study, scenario: scenario.name in asked)
    return run_and_report(Study(tuple(scenarios), study.shared), options, [options.file], [topic])


def _require_valid(scenario: Scenario) -> None:
    if found := problems(scenario.values, ["sensitivity"]):
        raise InputError(*(in_scenario(scenario.name, Problem(problem.message)) for problem in found))


def _changes(values: Values, options: Namespace, rows: list[Row]) -> dict[str, Value | None]:
    method = "curves" if options.method == "tornado" else options.method or setting(values, settings.METHOD)
    for flag, methods in _METHODS_OF_FLAG.items():
        if getattr(options, flag) is not None and method not in methods:
            message = N_("{flag} does not apply to the method {method}. Remove it, or add --method {other}.")
            raise InputError(_(message, flag="--" + flag.replace("_", "-"), method=method, other=methods[0]))
    given = {
        settings.METHOD: method,
        settings.MODEL: options.section,
        settings.GOAL_RESULT if method == "goal" else settings.RESULT: options.result,
        settings.YEAR: options.year,
        settings.SAMPLES: options.samples,
        settings.SEED: options.seed,
        settings.GOAL_TARGET: _flag_number("--target", options.target),
        settings.OBJECTIVE: options.maximise,
        settings.RESOURCE: options.per,
        settings.LEAST_GROWTH: _flag_number("--growth", options.growth),
        settings.FEMALES_PER_MALE: _flag_number("--females-per-male", options.females_per_male),
    }
    changes = {declared.path: value for declared, value in given.items() if value is not None}
    if options.section is None and options.year is not None:
        changes[settings.MODEL.path] = "proj"
    if options.year is not None and changes[settings.MODEL.path] != "proj":
        raise InputError(_("--year applies to proj alone. Remove it, or use --section proj."))
    if not rows:
        return changes
    if method == "goal":
        return changes | _goal_changes(rows)
    return changes | (_offtake_changes(rows) if method == "offtake" else {settings.FACTORS.path: tuple(rows)})


def _goal_changes(rows: list[Row]) -> dict[str, Value | None]:
    if len(rows) > 1:
        raise InputError(_("Goal seek changes one parameter. Give --vary once."))
    return {f"sensitivity.goal.{column}": rows[0].get(column) for column in ("parameter", "low", "high")}


def _offtake_changes(rows: list[Row]) -> dict[str, Value | None]:
    changes: dict[str, Value | None] = {}
    for row in rows:
        for member in varied(str(row["parameter"])).members:
            if member.row_path != OFFTAKE.path:
                raise InputError(
                    _(
                        "This method takes bounds on offtake, as in herd.offtake.FA=0:0.2. Remove {key}.",
                        key=row["parameter"],
                    )
                )
            changes |= {
                f"sensitivity.offtake.{end}.{member.group}": row[end] for end in ("low", "high") if end in row
            }
    return changes


def _row(text: str) -> Row:
    """From KEY, KEY=LOW:HIGH or KEY=LOW:HIGH:DISTRIBUTION:CENTRE:SD. An empty part keeps its default."""
    key, _equals, ending = text.partition("=")
    key, parts = key.strip().replace(",", "+"), ending.split(":") if ending else []
    if find_varied(key) is None:
        raise _unknown("--vary", key, list(fixed_keys()), settings.PARAMETER.valid_range())
    if len(parts) == 1 or len(parts) > len(_RANGE_COLUMNS):
        raise InputError(
            _("--vary {text}: write the range as LOW:HIGH, as in herd.parturition=0.3:0.8.", text=text[:200])
        )
    row: dict[str, Scalar] = {"parameter": key}
    for column, part in zip(_RANGE_COLUMNS, map(str.strip, parts), strict=False):
        if part:
            row[column] = part.lower() if column == "distribution" else _number(f"--vary {text[:200]}", part)
    return row


def _flag_number(flag: str, text: str | None) -> float | None:
    return None if text is None else _number(flag, text)


def _number(place: str, text: str) -> float:
    """A fraction or a percentage with its sign, with either decimal mark where that is not in doubt."""
    bare = text.removesuffix("%")
    readings = {number for mark in ".," if (number := read_with_mark(bare, mark)) is not None}
    number = read_with_mark(bare, ".") if "," not in bare else readings.pop() if len(readings) == 1 else None
    if number is None:
        message = N_("{place}: “{text}” is not one clear number. Write it as in 0.25, 25% or 45000.")
        raise InputError(_(message, place=place, text=text[:40]))
    return number if bare == text else shift(number, -2)


def _unknown(flag: str, key: str, known: list[str], advice: str) -> InputError:
    way_out = advice if "+" in key else way_out_of(key, known, advice=advice)
    return InputError(
        _("{flag}: “{key}” cannot be used. {way_out}", flag=flag, key=key[:200], way_out=way_out)
    )
