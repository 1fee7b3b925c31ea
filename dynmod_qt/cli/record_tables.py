"""TABLE arguments that hold field data, as a study's shared values."""

from argparse import Namespace
from collections.abc import Sequence
from copy import copy
from pathlib import Path

from dynmod_qt.cli.table_options import require_answers, say_notes, table_choices
from dynmod_qt.errors import InputError
from dynmod_qt.files.records.kinds import CAREERS, COUNTS, PARTURITIONS, SURVEY, RecordKind
from dynmod_qt.files.records.reading import likely_kind, read_records, table_values
from dynmod_qt.files.tables.choices import Choices, Doubt
from dynmod_qt.files.tables.columns import Matcher
from dynmod_qt.files.tables.source import open_table
from dynmod_qt.files.tables.table import Table
from dynmod_qt.study.places import placed
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _
from dynmod_qt.text.quoting import listed

_KEYED_OPTIONS = ("column", "set", "recode", *(f"{doubt.value}_readings" for doubt in Doubt))


def shared_values(paths: Sequence[Path], options: Namespace, only_animals: bool = False) -> Values:
    """One count sheet or survey, or careers and perhaps parturitions: their headers tell which.

    `options` holds those of `add_table_arguments`. What was decided is said on standard error.
    """
    if len(paths) > 2:
        raise InputError(_("Give one table, or two: careers and parturitions."))
    kinds = [CAREERS, PARTURITIONS, *([] if only_animals or len(paths) > 1 else [COUNTS, SURVEY])]
    if len(kinds) > 2 and options.kind:
        kinds = [kind for kind in kinds if kind.key == options.kind]
    choices = {kind.key: _choices(options, kind, kinds) for kind in kinds}
    values, offered, read = Values(), list(kinds), []
    for path in paths:
        source = open_table(path)
        kind = likely_kind(source, choices, kinds)
        kinds.remove(kind)
        read.append(kind)
        table = read_records(source, kind, choices[kind.key])
        require_answers(table, _assumption(table, kind) if table.missing else ())
        if kind is COUNTS:
            table.require_valid()
        elif kind is PARTURITIONS and len(paths) == 1:
            raise InputError(
                placed(table.place, _("These are parturitions. Give the table of careers too.")),
                *_assumption(table, kind),
            )
        changes, notes = table_values(table, kind)
        say_notes(table, dict.fromkeys([*table.unused_note(), *notes]))
        values = values.with_changes(changes)
    _refuse_unused(options, read, offered)
    return values


def _assumption(table: Table, kind: RecordKind) -> list[str]:
    layout = table.layout
    message = _(
        "The table was taken for this kind: {kind} (--kind chooses another). Headers recognised: {known}. "
        "Not recognised: {unknown}.",
        kind=kind.target.title(),
        known=listed(map(layout.header, layout.matches), most=12) or _("none"),
        unknown=listed(filter(None, (layout.headers[index] for index in layout.unmatched)), most=12)
        or _("none"),
    )
    return [message]


def _choices(options: Namespace, kind: RecordKind, kinds: Sequence[RecordKind]) -> Choices:
    """Without the options whose key is a column of another table."""
    own = copy(options)
    for name in _KEYED_OPTIONS:
        setattr(own, name, [word for word in getattr(options, name) if kind in _owners(word, kinds)])
    return table_choices(own, kind.columns)


def _owners(word: str, kinds: Sequence[RecordKind]) -> Sequence[RecordKind]:
    """The kinds of table that have the column which an option names. All of them, if none has."""
    key, sign, _value = word.partition("=")
    owners = [kind for kind in kinds if any(column.path == key for column in kind.columns)]
    owners = owners or [kind for kind in kinds if Matcher(kind.columns)(key)]
    return owners if sign and owners else kinds


def _refuse_unused(options: Namespace, read: Sequence[RecordKind], kinds: Sequence[RecordKind]) -> None:
    for word in (word for name in _KEYED_OPTIONS for word in getattr(options, name)):
        owners = _owners(word, kinds)
        if not any(kind in read for kind in owners):
            message = _(
                "This names a column of another kind of table ({other}), so it would do nothing. Use one "
                "of these keys: {keys}.",
                other=owners[0].target.title(),
                keys=listed((column.path for kind in read for column in kind.own_columns), most=20),
            )
            raise InputError(placed(word[:80], message))
