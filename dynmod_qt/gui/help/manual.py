"""The manual, readable offline."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextBlockFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QListWidget, QTextBrowser, QVBoxLayout, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import em, scaled_font
from dynmod_qt.report.reference import parameter_reference
from dynmod_qt.text.language import _, fold, language

FOLDER = Path(__file__).resolve().parents[2] / "manual"
_PAGE_OF_TAB = {
    "herd": "02-counts.md",
    "steady2": "08-steady-and-proj.md",
    "proj": "08-steady-and-proj.md",
    "compare": "03-projects.md",
    "sensitivity": "03-projects.md",
    "seasonal": "10-seasons-and-ages.md",
    "annual": "10-seasons-and-ages.md",
    "records": "11-records.md",
    "territory": "06-territory.md",
    "exercise": "07-teaching.md",
}


def _page_files() -> list[Path]:
    return sorted((FOLDER / language()).glob("*.md"))


def manual_pages() -> dict[str, str]:
    """Markdown by title, in the current language."""
    texts = [path.read_text("utf-8") for path in _page_files()]
    return {text.partition("\n")[0].removeprefix("# "): text for text in (*texts, parameter_reference())}


@guarded
class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        image = QImage(str(FOLDER / language() / QUrl(name).fileName()))
        ratio = self.devicePixelRatioF()
        width = min(round((self.viewport().width() - em(self, 4)) * ratio), image.width())
        image = image.scaledToWidth(max(width, 100), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image

    def show_markdown(self, text: str) -> None:
        # Qt lays out long pages lazily, and loses paragraphs if they are restyled or searched meanwhile.
        self.document().setLayoutEnabled(False)
        self.setMarkdown(text)
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel() > 1:
                spaced = QTextBlockFormat()
                spaced.setTopMargin(em(self))
                spaced.setBottomMargin(em(self, 0.3))
                QTextCursor(block).mergeBlockFormat(spaced)
            block = block.next()
        self.document().setLayoutEnabled(True)
        self.document().documentLayout().documentSize()


class ManualWindow(QDialog):
    def __init__(self, parent: QWidget, tab: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._pages = manual_pages()
        self.search = QLineEdit(placeholderText=_("Search"), clearButtonEnabled=True)
        self.titles, self.page = QListWidget(), _Page()
        for widget, name in (
            (self.search, _("Search")),
            (self.titles, _("Contents")),
            (self.page, _("Manual")),
        ):
            widget.setAccessibleName(name)
        self.titles.addItems(list(self._pages))
        self.titles.setSpacing(2)
        self.page.setFont(scaled_font(self.font(), 1.1))
        self.page.document().setDocumentMargin(em(self))
        side = QVBoxLayout()
        for widget in (self.search, self.titles):
            widget.setFixedWidth(em(self, 15))
            side.addWidget(widget)
        layout = QHBoxLayout(self)
        layout.addLayout(side)
        layout.addWidget(self.page, 1)
        self.titles.currentTextChanged.connect(self._show_page)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.resize(min(em(self, 72), parent.width() - 40), parent.height() - 50)
        self.show()
        rows = (row for row, path in enumerate(_page_files()) if path.name == _PAGE_OF_TAB.get(tab))
        self.titles.setCurrentRow(next(rows, 0))
        self.titles.setFocus()

    def _show_page(self, title: str) -> None:
        if title:
            self.page.show_markdown(self._pages[title])
            self._find_next()

    def _filter(self, wanted: str) -> None:
        holding = [fold(wanted) in fold(text) for text in self._pages.values()]
        for row, holds in enumerate(holding):
            self.titles.setRowHidden(row, not holds)
        if any(holding) and not holding[self.titles.currentRow()]:
            self.titles.setCurrentRow(holding.index(True))
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self._find_next()

    def _find_next(self) -> None:
        if not self.page.find(self.search.text(), QTextDocument.FindFlag(0)):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())
