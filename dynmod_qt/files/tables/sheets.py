"""Reads xlsx, xls and ods workbooks as sheets of typed cells at their true addresses."""

from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.files.tables.cells import Sheet, SheetBuilder
from dynmod_qt.files.tables.package import Package
from dynmod_qt.progress import CancelledError, Progress, no_progress
from dynmod_qt.text.language import _

_ZIP_MARK, _XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, _XLS_MARK))


def read_sheets(content: bytes, progress: Progress = no_progress) -> list[Sheet]:
    """Every worksheet, in order. Raises InputError, whose message does not name the file."""
    builder = SheetBuilder()
    try:
        _read(content, builder, progress)
    except (DynmodError, CancelledError, ImportError):
        raise
    except Exception as error:  # a damaged file can fail in any way, in zipfile, zlib, expat or xlrd
        raise InputError(
            _(
                "This workbook is damaged, has a password, or is of a kind that cannot be read. "
                "Open it in a spreadsheet and save it as .xlsx, without a password."
            )
        ) from error
    return builder.sheets


def _read(content: bytes, builder: SheetBuilder, progress: Progress) -> None:
    if content.startswith(_XLS_MARK):
        from dynmod_qt.files.tables.xls import read_xls

        read_xls(content, builder, progress)
    elif "content.xml" in (package := Package(content, progress)):
        from dynmod_qt.files.tables.ods import read_ods

        read_ods(package, builder)
    else:
        from dynmod_qt.files.tables.xlsx import read_xlsx

        read_xlsx(package, builder)
