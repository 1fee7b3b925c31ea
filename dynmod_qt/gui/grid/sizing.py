"""Column widths and header sizes that fit a sheet's text."""

from dataclasses import dataclass
from functools import lru_cache
from statistics import median_high

from PySide6.QtGui import QFont, QFontMetrics

from dynmod_qt.gui.grid.model import SheetModel
from dynmod_qt.gui.grid.painting import PADDING
from dynmod_qt.gui.theme import scaled_font

_SPARE = 2 * PADDING + 2


@dataclass(frozen=True)
class Sizes:
    row_header: int
    column_header: int
    columns: list[int]


class Measurer:
    def __init__(self, font: QFont) -> None:
        self._plain, self._bold = QFontMetrics(font), QFontMetrics(scaled_font(font, bold=True))
        self.line = self._plain.height()
        self.width = lru_cache(maxsize=5000)(self._width)
        self.known_widths: dict[int, int] = {}
        """The widest contents seen in each column, so that scrolling only ever widens it."""
        self.row_height = self.line + max(self.line // 3, 5)

    def _width(self, text: str, bold: bool = False) -> int:
        return (self._bold if bold else self._plain).horizontalAdvance(text[:200])

    def measure(
        self, model: SheetModel, room: int, rows: range, columns: range, header_width: int | None
    ) -> Sizes:
        """Sizes for `room` pixels, from the cells in sight. Unseen columns take the usual width."""
        sheet = model.sheet
        if header_width is None:
            titled = [sheet.row_count - 1] if isinstance(sheet.rows, int) else range(sheet.row_count)
            row_titles = [self.width(sheet.row_title(row), row in sheet.strong_rows) for row in titled]
            widest = max([self.width(sheet.corner), *row_titles])
            header_width = min(widest + _SPARE, max(room * 3 // 4, 60)) if widest else 0
        contents = self.known_widths
        for column in columns:
            contents[column] = max(contents.get(column, 0), self._content_width(model, rows, column))
        fallback = median_high(contents.values() or [0])
        titles = [title.rpartition("\n")[2] for title in sheet.columns]
        least = [contents.get(column, fallback) for column in range(len(titles))]
        widths = [
            max(content, self.width(title) + _SPARE) for content, title in zip(least, titles, strict=True)
        ]
        lines = 1
        if sum(widths) > room - header_width:
            wrapped = [
                max(content, self._two_lines(title) + _SPARE)
                for content, title in zip(least, titles, strict=True)
            ]
            lines, widths = (1, widths) if wrapped == widths else (2, wrapped)
        shared_line = self.line + 4 if any("\n" in title for title in sheet.columns) else 0
        height = shared_line + self.line * lines + 5 if any(sheet.columns) else 0
        # A number far from its title is hard to read.
        roomiest = self.line * (9 if len(widths) == 1 else 16) * len(widths)
        return Sizes(header_width, height, _stretched(widths, min(room - header_width, roomiest)))

    def _content_width(self, model: SheetModel, rows: range, column: int) -> int:
        cells = [model.shown(row, column) for row in rows]
        # A bad entry must not move the columns under the pointer.
        valid = [shown for shown in cells if not shown.fault]
        # Digits are alike in width, but the word with most letters may not be the widest.
        longest = sorted(valid, key=lambda shown: len(shown.text))[-2:]
        longest += [shown for shown in valid if shown.cell.strong or shown.cell.is_text]
        widest = max((self.width(shown.text, shown.cell.strong) for shown in longest), default=0)
        arrow = self.line if any(shown.has_choices for shown in cells) else 0
        return min(max(widest + arrow, self.line * 2), self.line * 36) + _SPARE

    def _two_lines(self, title: str) -> int:
        words = title.split(" ")
        splits = ((" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(len(words)))
        return min(max(map(self.width, lines)) for lines in splits)


def _stretched(widths: list[int], room: int) -> list[int]:
    """Spare room goes to the narrowest columns first, so that they end up alike where they can."""
    level = 0
    for count, widest in enumerate(sorted(widths, reverse=True)):
        level = room // (len(widths) - count)
        if widest <= level:
            break
        room -= widest
    stretched = [max(width, level) for width in widths]
    if stretched != widths:
        stretched[-1] += room % (len(widths) - count)
    return stretched
