"""Headline figures, with their change since the last edit."""

import math
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QToolButton, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import colours, em, scaled_font
from dynmod_qt.gui.widgets import Label, column_in, plain_tip
from dynmod_qt.report.page import Figure
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format, compact

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_MARGIN = 8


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


@guarded
class FigureCard(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figure, self.change = Figure("", math.nan), ""
        self.explain = QToolButton(self)
        self.explain.setText("?")
        self.explain.setAutoRaise(True)
        self.explain.setToolTip(_("How is this calculated?"))
        self.explain.clicked.connect(self._show_explanation)
        self.setFixedHeight(em(self, 4.4))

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

    def minimumSizeHint(self) -> QSize:
        return QSize(em(self, 5.5), self.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        size = em(self, 1.3)
        self.explain.setGeometry(self.width() - size - 2, self.height() - size - 2, size, size)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, figure, line = colours(), self.figure, em(self)
        room = self.width() - 2 * _MARGIN
        with QPainter(self) as painter:
            painter.setPen(theme.line)
            painter.setBrush(theme.paper)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            self._write(painter, QRect(_MARGIN, 3, room, line + 3), figure.label, self.font(), theme.text)
            value = compact(figure.value, figure.format)
            unit_width = self.fontMetrics().horizontalAdvance(figure.unit)
            unit_room = min(unit_width + 5, room // 2) if figure.unit else 0
            box = QRect(_MARGIN, line + 4, room - unit_room, line * 2)
            used = self._write(painter, box, value, scaled_font(self.font(), 1.75, bold=True), theme.text)
            unit_box = QRect(_MARGIN + used + 5, box.top() + line // 3, room - used - 3, box.height())
            self._write(painter, unit_box, figure.unit, self.font(), theme.muted)
            box = QRect(_MARGIN, self.height() - line - 5, room - line, line + 2)
            small, long = scaled_font(self.font(), 0.9), _("{change} since the last edit", change=self.change)
            fits = self.change and QFontMetrics(small).horizontalAdvance(long) <= box.width()
            if figure.remark:
                self._write(painter, box, figure.remark, small, theme.muted)
            else:
                self._write(painter, box, long if fits else self.change, small, theme.accent)

    @staticmethod
    def _write(painter: QPainter, box: QRect, text: str, font: QFont, ink: QColor) -> int:
        """Shrinks the text a little, then shortens it, to fit. Returns its width."""
        width = QFontMetrics(font).horizontalAdvance(text)
        if width > max(box.width(), 0):
            font = scaled_font(
                font, max(box.width() / width * 0.97, 0.55 if font.bold() else 0.8), font.bold()
            )
        metrics = QFontMetrics(font)
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
        painter.setFont(font)
        painter.setPen(ink)
        painter.drawText(box, _LEFT, text)
        return metrics.horizontalAdvance(text)

    def _show_explanation(self) -> None:
        figure = self.figure
        popup = QFrame(self, Qt.WindowType.Popup)
        popup.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        popup.setFrameShape(QFrame.Shape.StyledPanel)
        layout = column_in(popup, margin=12)
        layout.addWidget(Label(figure.label, bold=True))
        result = replace(figure.format, signed=False)(figure.value)
        layout.addWidget(Label(f"{figure.explanation}\n= {result} {figure.after_value}"))
        popup.setFixedWidth(em(self, 28))
        popup.adjustSize()
        corner = self.mapToGlobal(self.rect().bottomLeft())
        corner.setX(min(corner.x(), self.window().geometry().right() - popup.width()))
        popup.move(corner)
        popup.show()


@guarded
class FigureRow(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cards: list[FigureCard] = []
        self._layout = QGridLayout(self)
        self._count, self._arrangement = 0, (0, 0)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(6)

    def show_figures(self, figures: Sequence[Figure], earlier: Sequence[Figure]) -> None:
        before = {(figure.label, figure.after_value): figure.value for figure in earlier}
        while len(self.cards) < len(figures):
            self.cards.append(FigureCard())
            self.cards[-1].setParent(self)
        for index, card in enumerate(self.cards):
            card.setVisible(index < len(figures))
        for card, figure in zip(self.cards, figures, strict=False):
            card.set_figure(figure, change_text(figure, before.get((figure.label, figure.after_value))))
        self._count = len(figures)
        self._arrange()
        self.setVisible(bool(figures))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def minimumSizeHint(self) -> QSize:
        return QSize(em(self, 12), super().minimumSizeHint().height())

    def _arrange(self) -> None:
        """In one row, or in two where that would cut the figures short."""
        count = self._count
        across = count if self.width() >= count * em(self, 8.8) else (count + 1) // 2
        if (count, across) != self._arrangement:
            self._arrangement = (count, across)
            for index, card in enumerate(self.cards):
                self._layout.removeWidget(card)
                self._layout.setColumnStretch(index, int(index < across))
                if index < count:
                    self._layout.addWidget(card, *divmod(index, across))
