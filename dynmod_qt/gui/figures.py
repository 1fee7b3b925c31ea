"""Headline figures, with their change since the last edit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import FIGURE, GAP, LEAD, MARGIN, SMALL, TIGHT, colours, em, scaled_font
from dynmod_qt.gui.widgets import Label, column_in, flat_button, plain_tip
from dynmod_qt.report.page import Figure
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format, compact

_WRAPPED = int(Qt.AlignmentFlag.AlignLeft) | int(Qt.TextFlag.TextWordWrap)
_BETWEEN_LINES = 2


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


class _Type:
    """A font that remembers its measures, since an edit leaves most words as they were."""

    def __init__(self, font: QFont) -> None:
        self.font, self._metrics = font, QFontMetrics(font)
        self.ascent = self._metrics.ascent()
        self.width = lru_cache(maxsize=50)(lambda text: self._metrics.horizontalAdvance(text))
        self.height = lru_cache(maxsize=50)(self._height)

    def line(self, text: str, ink: QColor, left: int, top: int, room: int) -> _Line:
        return _Line(text, self.font, ink, QRect(left, top, room, self.height(text, room)))

    def _height(self, text: str, room: int) -> int:
        if self.width(text) <= room:
            return self._metrics.height()
        return self._metrics.boundingRect(QRect(0, 0, room, 0), _WRAPPED, text).height()


@guarded
class FigureCard(QWidget):
    """Its words wrap, so that nothing is cut off."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.figure, self.change = Figure("", math.nan), ""
        self.lines: list[_Line] = []
        self._large, self._medium = (
            _Type(scaled_font(self.font(), scale, bold=True)) for scale in (FIGURE, LEAD)
        )
        self._plain, self._small = _Type(self.font()), _Type(scaled_font(self.font(), SMALL))
        self._em = em(self)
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

    def least_width(self) -> int:
        value = self._large.width(compact(self.figure.value, self.figure.format))
        return max(value + 2 * GAP, 8 * self._em)

    def height_of_label(self, width: int) -> int:
        return self._plain.height(self.figure.label, width - 2 * GAP)

    def lay_out(self, width: int, label_height: int | None) -> int:
        """As a card whose label has this height, or else as one line of a list. Returns the height."""
        self.lines = self._as_line(width) if label_height is None else self._as_card(width, label_height)
        self.update()
        return max(line.box.bottom() for line in self.lines) + (2 if label_height is None else TIGHT + 1)

    def _as_card(self, width: int, label_height: int) -> list[_Line]:
        theme, figure, room = colours(), self.figure, width - 2 * GAP
        label = self._plain.line(figure.label, theme.text, GAP, TIGHT + 1, room)
        number = compact(figure.value, figure.format)
        value = self._large.line(number, theme.accent, GAP, TIGHT + 1 + label_height, room)
        large, plain = self._large, self._plain
        used = large.width(number) + TIGHT
        if not figure.unit or used + plain.width(figure.unit) <= room:
            top = value.box.top() + large.ascent - plain.ascent
            unit = self._plain.line(figure.unit, theme.muted, GAP + used, top, room - used)
        else:
            unit = self._plain.line(figure.unit, theme.muted, GAP, value.box.bottom(), room)
        room -= self._em + TIGHT
        change = _("{change} since the last edit", change=self.change) if self.change else ""
        if self._small.width(change) > room:
            change = self.change
        top = max(value.box.bottom(), unit.box.bottom()) + 1
        if unit.box.left() + plain.width(figure.unit) > GAP + room:
            top += TIGHT  # clear of the button in the corner
        return [label, value, unit, self._small.line(figure.remark or change, theme.muted, GAP, top, room)]

    def _as_line(self, width: int) -> list[_Line]:
        """From the right: the unit, the value and, where the label leaves it room, the change."""
        theme, figure, plain = colours(), self.figure, self._plain
        right, baseline = width - em(self, 1.6), 1 + self._medium.ascent
        lines = []
        for text, font, ink in (
            (figure.unit, self._plain, theme.muted),
            (compact(figure.value, figure.format), self._medium, theme.accent),
            (self.change and f"{self.change}  ", self._small, theme.muted),
        ):
            room = min(font.width(text) + TIGHT, width // 2 - GAP)
            is_crowded = font is self._small and right - room < plain.width(figure.label) + 2 * GAP
            if text and not is_crowded:
                right -= room
                lines.append(font.line(text, ink, right, baseline - font.ascent, room))
        lines.append(self._plain.line(figure.label, theme.text, GAP, baseline - plain.ascent, right - GAP))
        if figure.remark:
            top = max(line.box.bottom() for line in lines)
            lines.append(self._small.line(figure.remark, theme.muted, GAP, top, width - em(self, 2)))
        return lines

    def resizeEvent(self, event: QResizeEvent) -> None:
        size = min(em(self, 1.4), self.height())
        top = max(self.height() - size - 2, 0)
        self.explain.setGeometry(self.width() - size - 2, top, size, size)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours().card_paper)
            painter.drawRoundedRect(self.rect(), TIGHT, TIGHT)
            for line in self.lines:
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
            min(corner.x(), window.right() - width - GAP),
            max(min(corner.y(), window.bottom() - popup.height() - GAP), window.top()),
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
        """Side by side or, where they would not be whole, as a list that leaves the height to the chart."""
        if not self._shown:
            return
        width = (self.width() + GAP) // len(self._shown) - GAP
        if width >= max(card.least_width() for card in self._shown):
            label_height = max(card.height_of_label(width) for card in self._shown)
            bottom = max(card.lay_out(width, label_height) for card in self._shown)
            for index, card in enumerate(self._shown):
                card.setGeometry(index * (width + GAP), 0, width, bottom)
        else:
            bottom = -_BETWEEN_LINES
            for card in self._shown:
                card.setGeometry(0, bottom + _BETWEEN_LINES, self.width(), card.lay_out(self.width(), None))
                bottom = card.geometry().bottom() + 1
        self.setFixedHeight(bottom)
