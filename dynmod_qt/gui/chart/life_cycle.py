"""The six groups as boxes, with the year's flows on the arrows between them."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from dynmod_qt.gui.chart.picture import Picture
from dynmod_qt.gui.theme import em, scaled_font
from dynmod_qt.model.herd import ADULT, FEMALE, GROUPS, JUVENILE, MALE, SEXES
from dynmod_qt.report.charts import FLOW_COLOURS, SEX_COLOURS, LifeCycle
from dynmod_qt.study.parameter import group_title
from dynmod_qt.text.language import _

# The drawing's own size, in lines of text. It is scaled to the widget.
_WIDTH, _HEIGHT = 48, 15
_BOX_WIDTH, _BOX_HEIGHT, _PITCH = 10.5, 2.8, 16


class LifeCycleView(Picture):
    _cycle: LifeCycle | None = None

    def set_life_cycle(self, cycle: LifeCycle) -> None:
        self._cycle = cycle
        self.setAccessibleName(cycle.title)
        self.update()

    def twin(self) -> Picture:
        view = LifeCycleView()
        if self._cycle:
            view.set_life_cycle(self._cycle)
        return view

    def paint_content(self, painter: QPainter) -> None:
        if self._cycle is None:
            return
        scale = min(self.width() / em(self, _WIDTH), self.height() / em(self, _HEIGHT))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(QRectF(self.rect()).center())
        painter.scale(scale, scale)
        for sex in (FEMALE, MALE):
            for age in range(JUVENILE, ADULT + 1):
                self._paint_group(painter, self._cycle, sex, age)
            self._paint_births(painter, self._cycle, sex)
        painter.restore()

    def _box(self, sex: int, age: int) -> QRectF:
        line = em(self)
        box = QRectF(0, 0, _BOX_WIDTH * line, _BOX_HEIGHT * line)
        box.moveCenter(QPointF((age - 1) * _PITCH * line, (2 * sex - 1) * 3.1 * line))
        return box

    def _paint_group(self, painter: QPainter, cycle: LifeCycle, sex: int, age: int) -> None:
        box, line, show = self._box(sex, age), em(self), cycle.format
        colour = QColor(SEX_COLOURS[SEXES[sex]])
        painter.setPen(QPen(colour, 2))
        colour.setAlpha(30)
        painter.setBrush(colour)
        painter.drawRoundedRect(box, 5, 5)
        self._write(painter, box.center() - QPointF(0, 0.6 * line), group_title(GROUPS[3 * sex + age]))
        self._write(painter, box.center() + QPointF(0, 0.6 * line), show(cycle.heads[sex, age]), bold=True)
        if age < ADULT:
            tail = QPointF(box.right(), box.center().y())
            tip = QPointF(self._box(sex, age + 1).left(), tail.y())
            self._arrow(painter, FLOW_COLOURS["heads"], tail, tip)
            self._write(painter, (tail + tip) / 2 - QPointF(0, 0.7 * line), show(cycle.moving_on[sex, age]))

        outward, edge = (-1, box.top()) if sex == FEMALE else (1, box.bottom())
        offtake = cycle.offtake[sex, age]
        taken = (
            _("{heads} bought", heads=show(-offtake))
            if offtake < 0
            else _("{heads} taken off", heads=show(offtake))
        )
        dead = _("{heads} dead", heads=show(cycle.deaths[sex, age]))
        for side, flow, text in ((-1, "deaths", dead), (1, "offtake", taken)):
            near = QPointF(box.center().x() + side * 3.6 * line, edge)
            far = near + QPointF(0, outward * 1.5 * line)
            self._arrow(painter, FLOW_COLOURS[flow], *((far, near) if side > 0 > offtake else (near, far)))
            self._write(painter, far + QPointF(0, outward * 0.65 * line), text)

    def _paint_births(self, painter: QPainter, cycle: LifeCycle, sex: int) -> None:
        mothers, young = self._box(FEMALE, ADULT), self._box(sex, JUVENILE)
        tip = QPointF(young.center().x(), young.bottom() if sex == FEMALE else young.top())
        route = (
            QPointF(mothers.center().x(), mothers.bottom()),
            QPointF(mothers.center().x(), 0),
            QPointF(tip.x(), 0),
        )
        self._arrow(painter, FLOW_COLOURS["births"], *route, tip)
        text = _("{heads} born", heads=cycle.format(cycle.births[sex]))
        beside = self.fontMetrics().horizontalAdvance(text) / 2 + em(self, 0.6)
        self._write(painter, QPointF(tip.x() + beside, tip.y() / 2), text)

    def _arrow(self, painter: QPainter, colour: str, *points: QPointF) -> None:
        back = QLineF(points[-1], points[-2])
        back.setLength(em(self, 0.55))
        across = QPointF(-back.dy(), back.dx()) / 2
        painter.setPen(QPen(QColor(colour), 2))
        painter.drawPolyline([*points[:-1], back.p2()])
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPolygon([points[-1], back.p2() + across, back.p2() - across])

    def _write(self, painter: QPainter, centre: QPointF, text: str, bold: bool = False) -> None:
        painter.setPen(self.theme.text)
        painter.setFont(scaled_font(self.font(), 1.15 if bold else 1, bold))
        flags = int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextDontClip)
        painter.drawText(QRectF(centre - QPointF(1, 1), centre + QPointF(1, 1)), flags, text)
