"""The choices made for a table, kept in the study and used again on a file that has the same headers."""

from collections.abc import Iterator
from dataclasses import replace

from dynmod_qt.files.records.kinds import RecordKind
from dynmod_qt.files.tables.choices import READINGS, Choices, Doubt
from dynmod_qt.files.tables.layout import find_layout
from dynmod_qt.files.tables.source import Source
from dynmod_qt.files.tables.table import Table
from dynmod_qt.study.sections.records.imports import KEPT_CHOICES
from dynmod_qt.study.values import Changes, Row, Values

_DOUBTS = {doubt.value: doubt for doubt in Doubt}


def keeping(table: Table, kind: RecordKind, shared: Values) -> Changes:
    """They take the place of those kept for this kind of table."""
    others = [row for row in shared.get(KEPT_CHOICES.path) or () if row.get("table") != kind.key]
    own = [{"table": kind.key, **{key: text for key, text in row.items() if text}} for row in _rows(table)]
    return {KEPT_CHOICES.path: (*others, *own) or None}


def _rows(table: Table) -> Iterator[Row]:
    choices, layout = table.choices, table.layout

    def about(choice: str, path: str) -> Row:
        header = layout.headers[layout.matches[path]] if path in layout.matches else ""
        return {"choice": choice, "key": path, "header": header}

    for path in choices.matches:
        if (row := about("column", path))["header"] or path not in layout.matches:
            yield row
    for path, value in choices.given.items():
        yield {**about("set", path), "meaning": str(value)}
    for path, meanings in choices.meanings.items():
        yield from ({**about("recode", path), "text": word, "meaning": key} for word, key in meanings.items())
    for (doubt, path), reading in choices.readings.items():
        yield {**about(doubt.value, path), "meaning": reading}
    yield from ({"choice": "missing", "text": code} for code in choices.missing)


def kept_choices(source: Source, kind: RecordKind, shared: Values) -> Choices:
    """None of them unless the table has every header that they were made for."""
    rows = [row for row in shared.get(KEPT_CHOICES.path) or () if row.get("table") == kind.key]
    choices, parameters = Choices(), {column.path: column.parameter for column in kind.columns}
    headers = find_layout(source, kind.columns, choices).headers if rows else ()
    if any(headers.count(row["header"]) != 1 for row in rows if "header" in row):
        return choices
    for row in rows:
        choice, path, text, meaning = (str(row.get(key, "")) for key in ("choice", "key", "text", "meaning"))
        parameter = parameters.get(path)
        if choice == "missing":
            choices = replace(choices, missing=(*choices.missing, text))
        elif choice in _DOUBTS and meaning in READINGS[_DOUBTS[choice]]:
            choices = choices.with_reading(_DOUBTS[choice], meaning, [path])
        elif choice == "column" and parameter:
            choices = replace(choices, matches={**choices.matches, path: row.get("header")})
        elif choice == "recode" and parameter and (not meaning or meaning in parameter.choices):
            choices = choices.with_meaning(path, text, meaning)
        elif (
            choice == "set"
            and parameter
            and (value := parameter.read(meaning)) is not None
            and not parameter.fault(value)
        ):
            choices = replace(choices, given={**choices.given, path: value})
    return choices
