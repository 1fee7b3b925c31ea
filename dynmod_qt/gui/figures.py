"""Headline figures, with their change since the last edit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import FIGURE, GAP, MARGIN, SMALL, TIGHT, colours, em, scaled_font
from dynmod_qt.gui.widgets import Label, column_in, flat_button, plain_tip
from dynmod_qt.report.page import Figure
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format, compact

_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


def change_text(figure: Figure, before: float | None) -> str:
    change = math.nan if before is None else figure.value - before
    scale = 100 if figure.format.percent else 1
    style = Format(figure.format.decimals_for(figure.value * scale))
    if not math.isfinite(change) or not round(change * scale, style.decimals):
        return ""
    amount = compact(abs(change) * scale, style)
    return (
        f"{'▲' if change > 0 else '▼'} {_('{amount} pt', amount=amount) if figure.format.percent else amount}"
    )


@dataclass(frozen=True)
class _Line:
    text: str
    font: QFont
    ink: QColor
    box: QRect


@guarded
class FigureCard(QWidget):
    """Its words wrap, so that nothing is cut off."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.figure, self.change = Figure("", math.nan), ""
        self._large, self._small = (
            scaled_font(self.font(), FIGURE, bold=True),
            scaled_font(self.font(), SMALL),
        )
        self.explain = flat_button(_("How is this calculated?"), "circle-question-mark")
        self.explain.setParent(self)
        self.explain.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self.explain.setToolTip(self.explain.text())
        self.explain.clicked.connect(self._show_explanation)

    def set_figure(self, figure: Figure, change: str) -> None:
        self.figure, self.change = figure, change
        self.setAccessibleName(figure.label)
        self.setAccessibleDescription(f"{figure.format(figure.value)} {figure.after_value}")
        tip = [
            figure.label,
            self.accessibleDescription(),
            change and _("{change} since the last edit", change=change),
        ]
        self.setToolTip(plain_tip("\n".join(filter(None, tip))))
        self.explain.setAccessibleName(f"{figure.label}. {self.explain.toolTip()}")
        self.explain.setVisible(bool(figure.explanation))
        self.update()

    def least_width(self) -> int:
        value = QFontMetrics(self._large).horizontalAdvance(compact(self.figure.value, self.figure.format))
        return max(value + 2 * GAP, em(self, 8.5))

    def height_at(self, width: int) -> int:
        return max(line.box.bottom() for line in self.lines(width)) + TIGHT + 1

    def lines(self, width: int) -> list[_Line]:
        theme, figure, room = colours(), self.figure, width - 2 * GAP

        def line(text: str, font: QFont, ink: QColor, left: int, top: int, room: int) -> _Line:
            needed = QFontMetrics(font).boundingRect(QRect(0, 0, room, 0), _WRAPPED, text or " ")
            return _Line(text, font, ink, QRect(left, top, room, needed.height()))

        label = line(figure.label, self.font(), theme.text, GAP, TIGHT + 1, room)
        number = compact(figure.value, figure.format)
        value = line(number, self._large, theme.accent, GAP, label.box.bottom() + 1, room)
        large, plain = QFontMetrics(self._large), self.fontMetrics()
        used = large.horizontalAdvance(number) + TIGHT
        if not figure.unit or used + plain.horizontalAdvance(figure.unit) <= room:
            top = value.box.top() + large.ascent() - plain.ascent()
            unit = line(figure.unit, self.font(), theme.muted, GAP + used, top, room - used)
        else:
            unit = line(figure.unit, self.font(), theme.muted, GAP, value.box.bottom(), room)
        room -= em(self, 1.2)
        change = _("{change} since the last edit", change=self.change) if self.change else ""
        if QFontMetrics(self._small).horizontalAdvance(change) > room:
            change = self.change
        top = max(value.box.bottom(), unit.box.bottom()) + 1
        foot = line(figure.remark or change, self._small, theme.muted, GAP, top, room)
        return [label, value, unit, foot]

    def resizeEvent(self, event: QResizeEvent) -> None:
        size = em(self, 1.4)
        self.explain.setGeometry(self.width() - size - 2, self.height() - size - 2, size, size)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours().card_paper)
            painter.drawRoundedRect(self.rect(), TIGHT, TIGHT)
            for line in self.lines(self.width()):
                painter.setFont(line.font)
                painter.setPen(line.ink)
                painter.drawText(line.box, _WRAPPED, line.text)

    def _show_explanation(self) -> None:
        figure, window = self.figure, self.window().geometry()
        popup = QFrame(self, Qt.WindowType.Popup)
        popup.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        popup.setFrameShape(QFrame.Shape.StyledPanel)
        layout = column_in(popup, margin=MARGIN)
        layout.addWidget(Label(figure.label, bold=True))
        result = replace(figure.format, signed=False)(figure.value)
        layout.addWidget(Label(f"{figure.explanation}\n= {result} {figure.after_value}"))
        width = min(em(self, 32), window.width())
        popup.setFixedSize(width, layout.totalHeightForWidth(width))
        corner = self.mapToGlobal(self.rect().bottomLeft())
        popup.move(
            min(corner.x(), window.right() - width),
            max(min(corner.y(), window.bottom() - popup.height()), window.top()),
        )
        popup.show()


@guarded
class FigureRow(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cards: list[FigureCard] = []
        self._shown: list[FigureCard] = []

    def show_figures(self, figures: Sequence[Figure], earlier: Sequence[Figure]) -> None:
        before = {(figure.label, figure.after_value): figure.value for figure in earlier}
        while len(self.cards) < len(figures):
            self.cards.append(FigureCard(self))
        for index, card in enumerate(self.cards):
            card.setVisible(index < len(figures))
        self._shown = self.cards[: len(figures)]
        for card, figure in zip(self._shown, figures, strict=True):
            card.set_figure(figure, change_text(figure, before.get((figure.label, figure.after_value))))
        self._arrange()
        self.setVisible(bool(figures))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """In as few rows as leave each figure whole."""
        if not self._shown:
            return
        room, least = self.width() + GAP, max(card.least_width() for card in self._shown) + GAP
        rows = math.ceil(len(self._shown) / max(room // least, 1))
        across = math.ceil(len(self._shown) / rows)
        width = room // across - GAP
        height = max(card.height_at(width) for card in self._shown)
        for index, card in enumerate(self._shown):
            row, column = divmod(index, across)
            card.setGeometry(column * (width + GAP), row * (height + GAP), width, height)
        self.setFixedHeight(rows * (height + GAP) - GAP)
