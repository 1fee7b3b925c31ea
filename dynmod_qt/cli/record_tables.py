"""TABLE arguments that hold counts, careers or parturitions, as a study's shared values."""

from argparse import Namespace
from collections.abc import Sequence
from copy import copy
from pathlib import Path

from dynmod_qt.cli.table_options import require_answers, say_notes, table_choices
from dynmod_qt.errors import InputError
from dynmod_qt.files.record_tables import (
    CAREERS,
    COUNTS,
    PARTURITIONS,
    RecordKind,
    likely_kind,
    read_records,
    table_values,
)
from dynmod_qt.files.tables.choices import Choices, Doubt
from dynmod_qt.files.tables.columns import Matcher
from dynmod_qt.files.tables.source import open_table
from dynmod_qt.study.places import placed
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _

_KEYED_OPTIONS = ("column", "set", "recode", *(f"{doubt.value}_readings" for doubt in Doubt))


def shared_values(paths: Sequence[Path], options: Namespace, with_counts: bool = True) -> Values:
    """One count sheet, or careers with or without parturitions, in any order: their headers tell which.

    `options` holds those of `add_table_arguments`. What was decided is said on standard error.
    """
    if len(paths) > 2:
        raise InputError(_("Give one table, or two: careers and parturitions."))
    kinds = [CAREERS, PARTURITIONS, *([COUNTS] if with_counts and len(paths) == 1 else [])]
    choices = {kind.target.path: _choices(options, kind, kinds) for kind in kinds}
    values = Values()
    for path in paths:
        source = open_table(path)
        kind = likely_kind(source, choices, kinds)
        kinds.remove(kind)
        table = read_records(source, kind, choices[kind.target.path])
        require_answers(table)
        if kind is COUNTS:
            table.require_valid()
        elif kind is PARTURITIONS and len(paths) == 1:
            raise InputError(placed(table.place, _("These are parturitions. Give the table of careers too.")))
        changes, notes = table_values(table, kind)
        say_notes(table, dict.fromkeys([*table.unused_note(), *notes]))
        values = values.with_changes(changes)
    return values


def _choices(options: Namespace, kind: RecordKind, kinds: Sequence[RecordKind]) -> Choices:
    """Without the options whose key is a column of another table."""

    def is_for_another(word: str) -> bool:
        key, sign, _value = word.partition("=")
        owners = [other for other in kinds if any(column.path == key for column in other.columns)]
        owners = owners or [other for other in kinds if Matcher(other.columns)(key)]
        return bool(sign and owners) and kind not in owners

    own = copy(options)
    for name in _KEYED_OPTIONS:
        setattr(own, name, [word for word in getattr(options, name) if not is_for_another(word)])
    return table_choices(own, kind.columns)
