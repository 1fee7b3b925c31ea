"""Lays the report's blocks out on numbered pages, and draws them."""

from collections.abc import Iterable, Iterator

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPicture

from dynmod_qt.errors import DynmodError
from dynmod_qt.gui.printing.blocks import Block, rule
from dynmod_qt.gui.printing.contents import long_blocks
from dynmod_qt.gui.printing.short import short_blocks
from dynmod_qt.gui.printing.style import Style
from dynmod_qt.progress import Progress
from dynmod_qt.report.results import Results
from dynmod_qt.text.language import _

Sheet = list[tuple[float, Block]]
"""A page's blocks, each with its distance from the top."""


def set_up_paper(device: QPagedPaintDevice) -> None:
    device.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    device.setPageMargins(QMarginsF(17, 15, 17, 12), QPageLayout.Unit.Millimeter)


def draw_report(
    device: QPagedPaintDevice, results: Results, title: str, progress: Progress, long: bool
) -> None:
    """On a PDF writer or a printer, and only its chosen pages if it has any."""
    # Text is measured at the screen's resolution, and would be stretched on a device of another.
    device.setResolution(QPicture().logicalDpiY())  # type: ignore[attr-defined]
    style = Style(device.width(), device.logicalDpiY())
    title, foot = title or _("Herd study"), device.height() - style.small.line - style.gap
    sheets: list[Sheet] = []
    report = long_blocks if long else short_blocks
    for sheet in paginate(report(results, title, style), foot - 2 * style.gap):
        sheets.append(sheet)
        progress(0.2 * len(sheets) / (len(sheets) + len(results.answers)))
    chosen = device.pageRanges()
    numbers = [number for number in range(1, len(sheets) + 1) if chosen.isEmpty() or chosen.contains(number)]
    if not numbers:
        raise DynmodError(_("The report ends at page {count}. Choose other pages.", count=len(sheets)))
    painter = QPainter()
    if not painter.begin(device):
        raise DynmodError(_("Printing could not start. Check the printer, or export to PDF."))
    try:
        for done, number in enumerate(numbers):
            progress(0.2 + 0.8 * done / len(numbers))
            if done:
                device.newPage()
            for top, block in sheets[number - 1]:
                painter.save()
                painter.translate(0, top)
                block.paint(painter)
                painter.restore()
            place = _("Page {number} of {count}", number=number, count=len(sheets))
            rule(painter, style, foot)
            style.small.write(painter, 0, foot + style.gap, style.small.wrap(title, style.width * 0.8, 1))
            style.small.write(painter, style.width, foot + style.gap, [place], right=True)
    finally:
        painter.end()


def paginate(blocks: Iterable[Block], height: float) -> Iterator[Sheet]:
    sheet: Sheet = []
    y = 0.0
    for group in _kept_together(blocks):
        needed = sum(block.above + block.height for block in group)
        for index, block in enumerate(group):
            wanted = needed if index == 0 and needed <= height else block.above + block.height
            if sheet and y + wanted > height:
                yield sheet
                sheet, y = ([(0.0, block.header)], block.header.height) if block.header else ([], 0)
            if sheet:
                y += block.above
            sheet.append((y, block))
            y += block.height
    yield sheet


def _kept_together(blocks: Iterable[Block]) -> Iterator[list[Block]]:
    group = []
    for block in blocks:
        group.append(block)
        if not block.keep_with_next:
            yield group
            group = []
    yield group
