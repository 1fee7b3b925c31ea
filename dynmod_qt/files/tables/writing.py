"""Writes tables as CSV for the Excel of the current language, or as xlsx. Text never becomes a formula."""

import codecs
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import BinaryIO

from dynmod_qt.errors import InputError
from dynmod_qt.files.disk import replacing
from dynmod_qt.files.tables.columns import Columns, as_columns
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.text.direction import without_isolates
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import decimal_mark

_FORMULA_START = re.compile(r"[\s\ufeff]*[=+\-@＝＋－＠]|[\t\r]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def check_table_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(_("{file} cannot be written. End its name in .csv or .xlsx.", file=path))


def is_csv(path: Path) -> bool:
    return path.suffix.lower() == ".csv"


def csv_separator() -> str:
    return ";" if decimal_mark() == "," else ","


def csv_text(text: str) -> str:
    """A field that a spreadsheet takes as text, whichever separator it splits on."""
    text = without_isolates(text)
    if _FORMULA_START.match(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def start_csv(file: BinaryIO, headers: Sequence[str]) -> None:
    # Without the mark, Excel takes the file for Windows-1252.
    file.write(codecs.BOM_UTF8)
    write_csv_rows(file, [map(csv_text, headers)])


def write_csv_rows(file: BinaryIO, rows: Iterable[Iterable[str]]) -> None:
    """Each field is a number or has been through `csv_text`."""
    file.write("\r\n".join([*map(csv_separator().join, rows), ""]).encode("utf-8", "replace"))


def write_template(path: Path, columns: Columns, currency: str = "") -> None:
    """An empty table to fill in, as .xlsx or .csv. The workbook also explains each column."""
    check_table_name(path)
    parameters = [column.parameter for column in as_columns(columns)]
    headers = [with_unit(parameter.title(), parameter.unit_text(currency)) for parameter in parameters]
    with replacing(path) as file:
        if is_csv(path):
            start_csv(file, headers)
        else:
            from dynmod_qt.files.tables.xlsx_writing import write_xlsx_template

            write_xlsx_template(file, headers, parameters)
