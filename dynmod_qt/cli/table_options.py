"""The options of every command that reads one of the user's own tables."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables.choices import READINGS, Choices, Doubt
from dynmod_qt.files.tables.columns import Column, Columns, Matcher, as_columns
from dynmod_qt.files.tables.table import Table
from dynmod_qt.report.terminal import printable
from dynmod_qt.study.places import placed, way_out_of
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.quoting import quoted

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
_DOUBT_HELP = {
    Doubt.DECIMAL: N_("the decimal mark, where 1,250 could be read both ways"),
    Doubt.RATES: N_("what rates with no percent sign are"),
    Doubt.DATES: N_("the order of dates such as 03/04/2024"),
    Doubt.STORED_DATES: N_("whether a spreadsheet swapped the day and month of some dates"),
    Doubt.SUMS: N_("what the rows that add up their neighbours are"),
    Doubt.SHEETS: N_("whether sheets with the same columns make one table"),
    Doubt.AGE_UNIT: N_("the unit of ages whose header states none"),
    Doubt.AGE_AT: N_("when the animals had the ages of a column that does not say"),
    Doubt.REPEATS: N_("what rows with the same dam and date are"),
}


def add_table_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(_("reading a table (by default, worked out from the table itself)"))
    group.add_argument("--sheet", metavar=_("NAME"), help=_("the sheet to read"))
    group.add_argument("--header-row", type=int, metavar="N", help=_("the row that holds the headers"))
    group.add_argument("--encoding", metavar=_("NAME"), help=_("such as utf-8 or windows-1252"))
    group.add_argument("--separator", choices=_SEPARATORS, help=_("what separates the columns"))
    for doubt, text in _DOUBT_HELP.items():
        group.add_argument(
            f"--{doubt.value}",
            action="append",
            default=[],
            dest=f"{doubt.value}_readings",
            metavar="{" + ",".join(READINGS[doubt]) + "}",
            help=_("{what}; put KEY= before it for one column", what=_(text)),
        )
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar=_("KEY=HEADER"),
        help=_("the header or the letter of the column that holds KEY; nothing after = to leave KEY out"),
    )
    group.add_argument(
        "--set",
        action="append",
        default=[],
        metavar=_("KEY=VALUE"),
        help=_("a value for a missing column, such as 0.5 or 50%%"),
    )
    group.add_argument(
        "--recode",
        action="append",
        default=[],
        metavar=_("KEY=VALUE:MEANING,..."),
        help=_("what the table's own words or codes mean, such as sex=1:F,2:M"),
    )
    group.add_argument(
        "--missing",
        action="append",
        default=[],
        metavar=_("CODE"),
        help=_("a code that stands for no value, such as 999; can be repeated"),
    )


def table_choices(options: Namespace, columns: Columns) -> Choices:
    wanted = as_columns(columns)
    choices = Choices(
        sheet=options.sheet,
        encoding=options.encoding,
        separator=_SEPARATORS.get(options.separator),
        header_row=None if options.header_row is None else options.header_row - 1,
        matches={column.path: text or None for column, text in _pairs("--column", options.column, wanted)},
        given={column.path: _given(column, text) for column, text in _pairs("--set", options.set, wanted)},
        meanings=_meanings(_pairs("--recode", options.recode, wanted)),
        missing=tuple(options.missing),
    )
    for doubt in Doubt:
        for word in getattr(options, f"{doubt.value}_readings"):
            key, _sign, reading = word.rpartition("=")
            if reading not in READINGS[doubt]:
                way_out = _("Choose from: {choices}.", choices=", ".join(READINGS[doubt]))
                raise InputError(placed(f"--{doubt.value} {word}", way_out))
            paths = [column.path for column in _columns_named(key, wanted)] if key else [""]
            choices = choices.with_reading(doubt, reading, paths)
    return choices


def say_notes(table: Table, others: Iterable[str] = ()) -> None:
    for note in (*table.notes(), *others):
        print(printable(placed(table.place, note)), file=sys.stderr)


def require_answers(table: Table, first: Iterable[str] = ()) -> None:
    """Raises InputError for what stops the whole table from being read, with the options that settle it."""
    messages = [*first, *(problem.message for problem in table.column_problems())]
    if unsettled := [*table.layout.rivals, *(parameter.path for parameter in table.missing)]:
        way_out = _(
            "Correct the headers, name a column with --column {key}=HEADER, "
            "or give a value with --set {key}=VALUE.",
            key=_key(table, unsettled[0]),
        )
        messages.append(way_out)
    for question in table.questions:
        # Rates are named, since the table's other rates may well be in the other unit.
        is_rate = question.doubt is Doubt.RATES
        keys = ",".join(_key(table, path) for path in question.paths) + "=" if is_rate else ""
        first, second = (f"--{question.doubt.value} {keys}{reading}" for reading in READINGS[question.doubt])
        messages.append(f"{question.message()} {_('Add {first} or {second}.', first=first, second=second)}")
    if messages:
        raise InputError(*(placed(table.place, message) for message in messages))


def _key(table: Table, path: str) -> str:
    """The path without its section, where a column answers to that."""
    short = path.partition(".")[2]
    return (
        short
        if any(column.path == path and short in column.aliases for column in table.layout.columns)
        else path
    )


def _pairs(option: str, words: Sequence[str], columns: Sequence[Column]) -> list[tuple[Column, str]]:
    pairs = []
    for word in words:
        key, sign, text = word.partition("=")
        if not sign:
            raise InputError(placed(f"{option} {word}", _("Write a key, then =, then what goes with it.")))
        pairs += [(column, text.strip()) for column in _columns_named(key, columns)]
    return pairs


def _columns_named(key: str, columns: Sequence[Column]) -> list[Column]:
    """One column, the six of a key such as `death`, or those of several keys with commas between."""
    matcher = Matcher(columns)
    if column := matcher(key):
        return [column]
    if family := [member for member in columns if matcher(f"{key} {member.parameter.group}") is member]:
        return family
    if "," in key:
        return [named for part in key.split(",") for named in _columns_named(part, columns)]
    way_out = way_out_of(key, (name for column in columns for name in column.names()))
    raise InputError(f"{_('No column has the key {key}.', key=quoted(key))} {way_out}")


def _given(column: Column, text: str) -> Scalar:
    """As in a study file, a rate is a fraction unless it has a % sign."""
    parameter = column.parameter
    value = replace(parameter, percent=text.endswith("%") and "percent" in column.units).read(text)
    if fault := replace(parameter, required=True).fault(value):
        raise InputError(placed("--set", fault))
    assert value is not None
    return value


def _meanings(pairs: Sequence[tuple[Column, str]]) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {}
    for column, text in pairs:
        if not column.parameter.choices:
            message = _("{name} is not a choice, so it has no codes.", name=column.parameter.title())
            raise InputError(placed("--recode", message))
        for pair in text.split(","):
            word, _sign, meaning = (part.strip() for part in pair.rpartition(":"))
            if not word or (key := column.choice_named(meaning)) is None:
                message = _(
                    "Write a value, then a colon, then one of: {choices}.",
                    choices=", ".join(column.parameter.choices),
                )
                raise InputError(placed(f"--recode {pair}", message))
            found.setdefault(column.path, {})[word] = key
    return found
