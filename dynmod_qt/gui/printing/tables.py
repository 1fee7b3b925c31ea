"""A table as blocks. A wide one continues below with its row labels again, and a very long one is cut."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from dynmod_qt.gui.printing.blocks import Block, paragraph, rule
from dynmod_qt.gui.printing.style import INK, Style
from dynmod_qt.report.assumptions import LONGEST_TABLE, ROWS_OF_A_CUT_TABLE, cut_note
from dynmod_qt.report.page import Table
from dynmod_qt.text.language import _

_MOST_LINES = 6
_UNBROKEN_ROWS = 12
_WIDEST_TEXT = 0.3  # of the page, beyond which a column wraps if room is short
_WIDEST_NUMBERS = 0.16


@dataclass(frozen=True)
class _Column:
    """`texts` starts with the title. It fits in `least`, and in `ideal` with no line broken."""

    texts: Sequence[str]
    is_text: bool
    least: float
    ideal: float


def table_blocks(table: Table, style: Style) -> Iterator[Block]:
    notes = [table.note]
    if len(table.rows) > LONGEST_TABLE:
        notes.append(cut_note(len(table.rows)))
        table = replace(table, rows=table.rows[:ROWS_OF_A_CUT_TABLE])
    if len(table.columns) > LONGEST_TABLE:
        note = _(
            "Only the first {shown} of {count} columns are shown. Export to Excel to get them all.",
            shown=ROWS_OF_A_CUT_TABLE,
            count=len(table.columns),
        )
        notes.append(note)
        table = replace(table, columns=table.columns[:ROWS_OF_A_CUT_TABLE])
    columns = [_measure(table, index, style) for index in range(len(table.columns))]
    for number, part in enumerate(_parts(columns, style.width) if columns else ()):
        title = _("{title} (continued)", title=table.title) if number and table.title else table.title
        yield from paragraph(title, style.subheading, style, above=2, keep_with_next=True)
        widths = _widths(part, style.width)
        header = _row(part, widths, 0, style, strong=True)
        yield replace(header, above=style.gap * (0.4 if title else 1), keep_with_next=bool(table.rows))
        last = len(table.rows)
        for index, row in enumerate(table.rows, 1):
            holds_next = index < last and (last <= _UNBROKEN_ROWS or index <= 2 or index == last - 1)
            block = _row(part, widths, index, style, row.strong)
            yield replace(block, keep_with_next=holds_next or (index == last and any(notes)), header=header)
    yield from paragraph(" ".join(filter(None, notes)), style.small, style, above=0.5)


def _measure(table: Table, index: int, style: Style) -> _Column:
    title = table.columns[index].title
    cells = [table.text(row, index) for row in range(len(table.rows))]
    values = [row.cells[index] for row in table.rows]
    is_text = index == 0 or (
        any(value for value in values if isinstance(value, str))
        and all(value is None or isinstance(value, str) for value in values)
    )
    letterings = (style.strong_cell if row.strong else style.cell for row in table.rows)
    widest = max(
        (lettering.width(text[:300]) for lettering, text in zip(letterings, cells, strict=True)), default=0
    )
    heading = style.strong_cell.width(title[:300])
    least = max(widest, style.strong_cell.longest_word(title[:300]), heading / 3)
    padding = style.gap * 1.2
    return _Column(
        [title, *cells],
        is_text,
        min(least, style.width * _WIDEST_TEXT) + padding,
        min(max(widest, heading), style.width) + padding,
    )


def _parts(columns: Sequence[_Column], room: float) -> list[list[_Column]]:
    """As few parts as fit, of about equal width."""
    labels, *others = columns

    def filled(most_columns: int) -> list[list[_Column]]:
        parts = [[labels]]
        for column in others:
            is_full = sum(member.least for member in (*parts[-1], column)) > room
            if is_full or len(parts[-1]) > most_columns:
                parts.append([labels])
            parts[-1].append(column)
        return parts

    fewest = filled(len(others))
    return min(filled(ceil(len(others) / len(fewest))), fewest, key=len)


def _widths(columns: Sequence[_Column], room: float) -> list[float]:
    """Spare room first unfolds text, then titles. What is left spreads the numbers, within reason."""
    widths = [column.least for column in columns]
    even = min((room - columns[0].ideal) / max(len(columns) - 1, 1), room * _WIDEST_NUMBERS)
    for wanted in (
        [column.ideal if column.is_text else 0 for column in columns],
        [0, *[even] * (len(columns) - 1)],
        [column.ideal for column in columns],
        [min(columns[0].ideal * 2, room * 0.4), *[0] * (len(columns) - 1)],
    ):
        extra = [max(aim - width, 0) for aim, width in zip(wanted, widths, strict=True)]
        share = min((room - sum(widths)) / sum(extra), 1) if any(extra) else 0
        widths = [width + more * share for width, more in zip(widths, extra, strict=True)]
    if sum(widths) > 0.6 * room:
        return [width * room / sum(widths) for width in widths]
    return widths


def _row(
    columns: Sequence[_Column], widths: Sequence[float], index: int, style: Style, strong: bool
) -> Block:
    lettering, pad = style.strong_cell if strong else style.cell, style.gap * 0.6
    cells = [
        lettering.wrap(column.texts[index], width - 2 * pad, _MOST_LINES)
        for column, width in zip(columns, widths, strict=True)
    ]
    height = max(map(len, cells)) * lettering.line + pad * (1 if index else 1.5)

    def paint(painter: QPainter) -> None:
        if index == 0:
            painter.fillRect(QRectF(0, 0, sum(widths), height), INK.panel)
        left = 0.0
        for column, width, lines in zip(columns, widths, cells, strict=True):
            y = pad / 2 if index else height - pad * 0.75 - len(lines) * lettering.line
            x = left + pad if column.is_text else left + width - pad
            lettering.write(painter, x, y, lines, right=not column.is_text)
            left += width
        rule(painter, style, height, width=left)

    return Block(height, paint)
