"""Shows results as one page: the answer, a large chart, then the other charts and the tables."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from typing import TypeVar

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from dynmod_qt.gui.figures import FigureRow
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.icons import icon
from dynmod_qt.gui.result_parts import Content, Part
from dynmod_qt.gui.theme import GAP, LEAD, MARGIN, TIGHT, colours, em
from dynmod_qt.gui.widgets import (
    Banner,
    Label,
    button,
    column_in,
    fill_with,
    flat_button,
    lay_out_now,
    scrolling,
    without_mnemonics,
)
from dynmod_qt.report.page import Page, Table
from dynmod_qt.text.language import _

_MOST_ERROR_LINES = 3
_LEAST_MAIN_PLOT = 160  # pixels: it takes whatever else the answer leaves of the first screen
# In lines of text.
_OTHER_PLOTS, _CRAMPED_PAGE, _SHORT_PAGE, _TALLEST_FIRST_SCREEN = 13, 24, 30, 44
_Result = TypeVar("_Result")


@guarded
class _Veil(QWidget):
    def paintEvent(self, event: QPaintEvent) -> None:
        haze = QColor(colours().paper)
        haze.setAlpha(185)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), haze)


@guarded
class Answer(QWidget):
    """The first line is the answer, and the others are its conditions.

    It has no layout, which would have the whole window laid out again at each new text.
    """

    def __init__(self) -> None:
        super().__init__()
        self._paragraphs: list[Label] = []

    def show_text(self, text: str) -> None:
        paragraphs = text.splitlines()
        while len(self._paragraphs) < len(paragraphs):
            label = Label() if self._paragraphs else Label(scale=LEAD)
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            label.setParent(self)
            self._paragraphs.append(label)
        for label, paragraph in zip_longest(self._paragraphs, paragraphs):
            label.show_text(paragraph or "")
        self._arrange()
        self.setVisible(bool(text))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        bottom = -TIGHT
        for label in filter(Label.text, self._paragraphs):
            label.setGeometry(0, bottom + TIGHT, self.width(), label.heightForWidth(self.width()))
            bottom = label.geometry().bottom() + 1
        self.setFixedHeight(max(bottom, 0))

    def text(self) -> str:
        return "\n".join(filter(None, map(Label.text, self._paragraphs)))


@guarded
class ResultsView(QWidget):
    remedy_chosen = Signal(object)

    def __init__(self, has_lesson: Callable[[], bool] = lambda: False) -> None:
        super().__init__()
        self._has_lesson = has_lesson
        self.page = Page()
        self.is_current = False
        self.show_cell = QPushButton(_("Show the cell"))
        self.error = Banner("error", self.show_cell)
        self.figures, self.sentence, self.warnings = FigureRow(), Answer(), Banner("hint")
        self.remedies: list[QPushButton] = []
        self.parts: list[Part] = []
        """The first is the main picture, and is hidden on a page that has none."""
        self._once_laid_out = QTimer(self, singleShot=True)
        self._once_laid_out.timeout.connect(self._draw_parts_in_sight)

        self._first_screen, self._content = QWidget(), QWidget()
        top = self._top = column_in(self._first_screen)
        for widget in (self.figures, self.sentence, self.warnings):
            top.addWidget(widget)
        self._add_part(top, stretch=1)
        page = column_in(self._content, margin=MARGIN, spacing=2 * GAP)
        # A minimum height of its own would replace that of its contents, and a strut adds to it.
        self._strut, beside_strut = QWidget(), QHBoxLayout()
        beside_strut.setSpacing(0)
        beside_strut.addWidget(self._first_screen)
        beside_strut.addWidget(self._strut)
        page.addLayout(beside_strut)
        self._rest = QVBoxLayout()
        page.addLayout(self._rest)
        page.addStretch(1)
        self.area = scrolling(self._content)
        self.area.verticalScrollBar().valueChanged.connect(self._draw_parts_in_sight)
        self._veil = _Veil()
        self._veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layers = QGridLayout()
        layers.addWidget(self.area, 0, 0)
        layers.addWidget(self._veil, 0, 0)
        self.contents = flat_button(_("Go to a chart or a table"), "arrow-down")
        self.contents.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.contents.clicked.connect(self._offer_contents)
        layout = column_in(self, spacing=0)
        layout.addWidget(self.error)
        layout.addLayout(layers, 1)
        layout.addWidget(self.contents)
        self._veil.raise_()
        fill_with(self, colours().paper)

    def show_page(self, page: Page, follows_edit: bool = False) -> None:
        """After an edit, figures show their change, and an error leaves the last results in sight, dimmed."""
        lines = page.error.splitlines()
        if len(lines) > _MOST_ERROR_LINES:
            lines[_MOST_ERROR_LINES:] = [_("Other problems: {count}.", count=len(lines) - _MOST_ERROR_LINES)]
        self.error.show_text("\n".join(lines))
        if page.tables or not (page.error and follows_edit):
            self.figures.show_figures(page.figures, self.page.figures if follows_edit else ())
            self.page = page
            self.sentence.show_text(page.sentence)
            self.warnings.show_text("\n".join(page.warnings))
            self._show_remedies()
            self._share_out()
            self.parts[0].draw()
            if follows_edit and self.area.verticalScrollBar().value():
                self._draw_parts_in_sight()
            self._once_laid_out.start()
        self.set_current(bool(page.tables) or not page.error)

    def set_current(self, is_current: bool) -> None:
        """Results that are not current are dimmed, and cannot be copied."""
        self.is_current = is_current
        self._veil.setVisible(not is_current)
        self._content.setEnabled(is_current)

    def current(self, kind: type[_Result]) -> _Result | None:
        """The page's result, unless it is dimmed."""
        return self.page.result if self.is_current and isinstance(self.page.result, kind) else None

    def scroll_to(self, part: Part) -> None:
        """Its place is only known once all that stands above it is drawn and laid out."""
        for above in self.parts[: self.parts.index(part) + 1]:
            above.draw()
        lay_out_now()
        self.area.verticalScrollBar().setValue(0 if part is self.parts[0] else part.y() - GAP)

    def scroll_to_chart(self, index: int) -> None:
        if self.page.charts[index:]:
            self.scroll_to(next(part for part in self.parts if part.content is self.page.charts[index]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_out()
        self._once_laid_out.start()

    def _add_part(self, layout: QVBoxLayout, stretch: int = 0) -> None:
        self.parts.append(part := Part())
        part.moved.connect(self._once_laid_out.start)
        part.cursor_moved.connect(self._keep_in_sight)
        layout.addWidget(part, stretch)

    def _share_out(self) -> None:
        """The answer and the main picture fill the first screen."""
        page = self.page
        pictures: list[Content] = [page.diagram, *page.charts] if page.diagram else [*page.charts]
        main, rest = next(iter(pictures), None), [*pictures[1:], *page.tables]
        while len(self.parts) <= len(rest):
            self._add_part(self._rest)
        self.contents.setVisible(bool(rest) and self.height() >= em(self, _CRAMPED_PAGE))
        is_short = self.height() < em(self, _SHORT_PAGE)
        # On a projector, beside a lesson, the sentences would leave no room for the chart.
        chart_comes_first = is_short and self._has_lesson()
        if self._top.indexOf(self.parts[0]) != (place := 1 if chart_comes_first else self._top.count() - 1):
            self._top.removeWidget(self.parts[0])
            self._top.insertWidget(place, self.parts[0], 1)
        self.parts[0].hold(main, _LEAST_MAIN_PLOT)
        for part, content in zip_longest(self.parts[1:], rest):
            part.hold(content, em(self, _OTHER_PLOTS))
        footer = 0 if self.contents.isHidden() else self.contents.sizeHint().height()
        room = self.height() - footer - MARGIN - TIGHT
        height = max(min(room, em(self, _TALLEST_FIRST_SCREEN)), 0) if main else 0
        self._strut.setFixedSize(0, height)

    def _draw_parts_in_sight(self) -> None:
        top = self.area.verticalScrollBar().value()
        bottom = top + self.area.viewport().height()
        below = []
        for part in self.parts[1:]:
            if part.content and part.y() >= bottom:
                below.append(part.content.title)
            elif part.geometry().bottom() >= top:
                part.draw()
        text = _("Below: {titles}", titles=" · ".join(below)) if below else self.contents.accessibleName()
        room = self.width() - em(self, 3)
        self.contents.setText(
            without_mnemonics(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room))
        )

    def _keep_in_sight(self, point: QPoint) -> None:
        self.area.ensureVisible(0, self._content.mapFromGlobal(point).y(), 0, em(self, 2))

    def _offer_contents(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for part in self.parts:
            if part.content:
                picture = icon("table" if isinstance(part.content, Table) else "chart-line", self)
                menu.addAction(picture, without_mnemonics(part.content.title), partial(self.scroll_to, part))
        menu.popup(self.contents.mapToGlobal(QPoint(0, -menu.sizeHint().height())))

    def _show_remedies(self) -> None:
        while len(self.remedies) < len(self.page.remedies):
            self.remedies.append(button("", partial(self._choose_remedy, len(self.remedies))))
            self.warnings.add_button(self.remedies[-1])
        for pushed, remedy in zip_longest(self.remedies, self.page.remedies):
            pushed.setVisible(remedy is not None)
            pushed.setText(remedy.label if remedy else "")

    def _choose_remedy(self, index: int) -> None:
        self.remedy_chosen.emit(self.page.remedies[index])
