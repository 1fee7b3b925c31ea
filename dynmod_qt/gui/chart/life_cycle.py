"""The six groups as boxes, with the year's flows on arrows that are as thick as they are large."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from dynmod_qt.gui.chart.lettering import END, MIDDLE, START, Text, write
from dynmod_qt.gui.chart.picture import Picture
from dynmod_qt.gui.chart.style import MARGIN, ChartStyle
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import Colours, em
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, MALE, SEXES
from dynmod_qt.report.charts import FLOW_COLOURS, SEX_COLOURS, LifeCycle
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import WHOLE, compact

_AGES = range(JUVENILE, ADULT + 1)
# In lines of text.
_ROOMY_WIDTH, _ROOMY_HEIGHT, _EXIT, _BETWEEN_SEXES = 42, 22, 1.6, 3.8
_LONGEST_ARROWS = 2  # times their least length
_THINNEST, _THICKEST = 1.2, 5.5


class _Diagram:
    """The drawing at its own size: as large as asked, unless its words need more."""

    def __init__(self, cycle: LifeCycle, width: float, height: float, style: ChartStyle) -> None:
        self._cycle, self._style, line = cycle, style, style.label.line
        self._arrows: list[tuple[str, float, list[QPointF]]] = []
        self.texts: list[Text] = []
        self._format = WHOLE if cycle.heads.max() >= 1000 else cycle.format
        flows = (cycle.births, cycle.moving_on, cycle.deaths, cycle.offtake)
        self._largest = float(np.fmax.reduce(abs(np.concatenate(flows, axis=None)), initial=0)) or 1.0

        names, label = cycle.names, style.label
        exits = [text for sex in (FEMALE, MALE) for age in _AGES for text in self._exit_texts(sex, age)]
        heads = style.figure.widest(map(self._show, cycle.heads.ravel()))
        least_box = max(label.longest_word(names), heads) + line * 0.8
        least_gap = max(label.widest(map(self._show, cycle.moving_on.ravel())), line * 1.5) + line * 0.6
        least_exits = 6 * (label.longest_word(exits) + line / 2)
        room = max(width - 2 * MARGIN, 3 * least_box + 2 * least_gap, least_exits)
        self.width, self._column = room + 2 * MARGIN, room / 3
        self._box_width = max(least_box, min(room * 0.26, (room - 2 * least_gap) / 3))
        self._pitch = (room - max(self._box_width, self._column * 0.8)) / 2
        self._pitch = max(self._pitch, self._box_width + least_gap)

        self._names = [label.wrap(name, self._box_width - line * 0.6) for name in names]
        self._exit_room = self._column / 2 - line / 2 + 0.01
        self._exit_lines = max(len(label.wrap(text, self._exit_room)) for text in exits)
        self._add_caption(room)
        self._box_height = (max(map(len, self._names)) + 0.7) * line + style.figure.line
        outside = MARGIN + (self._exit_lines + 0.1) * line
        fixed, arrows = self._top + 2 * (outside + self._box_height), (2 * _EXIT + _BETWEEN_SEXES) * line
        self.least_height = fixed + arrows
        self._arrow_unit = line * min(max((height - fixed) / arrows, 1), _LONGEST_ARROWS)
        self.height = max(self.least_height, height)
        self._middle = (self._top + self.height) / 2
        for sex in (FEMALE, MALE):
            for age in _AGES:
                self._add_group(sex, age)
                self._add_exits(sex, age)
            self._add_births(sex)

    def paint(self, painter: QPainter) -> None:
        for sex in (FEMALE, MALE):
            colour = QColor(SEX_COLOURS[SEXES[sex]])
            painter.setPen(QPen(colour, 1.5))
            colour.setAlpha(36)
            painter.setBrush(colour)
            for age in _AGES:
                painter.drawRoundedRect(self._box(sex, age), 7, 7)
        for flow, heads, points in self._arrows:
            share = abs(heads) / self._largest if math.isfinite(heads) else 0
            thickness = _THINNEST + (_THICKEST - _THINNEST) * share
            _paint_arrow(painter, QColor(FLOW_COLOURS[flow]), thickness, points)
        write(painter, self.texts)

    def _add_caption(self, room: float) -> None:
        style, key = self._style, _("Mean numbers in the boxes, heads a year on the arrows")
        self.texts += style.title.place([self._cycle.title], MARGIN, MARGIN / 2, style.theme.text)
        top = MARGIN / 2 + style.title.line + 1
        self.texts += style.label.place(style.label.wrap(key, room), MARGIN, top, style.theme.muted)
        self._top = self.texts[-1].box.bottom()

    def _show(self, heads: float) -> str:
        return compact(float(heads), self._format)

    def _box(self, sex: int, age: int) -> QRectF:
        down = (2 * sex - 1) * (self._box_height + _BETWEEN_SEXES * self._arrow_unit) / 2
        box = QRectF(0, 0, self._box_width, self._box_height)
        box.moveCenter(QPointF(self.width / 2 + (age - 1) * self._pitch, self._middle + down))
        return box

    def _add_group(self, sex: int, age: int) -> None:
        box, style, ink = self._box(sex, age), self._style, self._style.theme.text
        name, (x, y) = self._names[3 * sex + age], (box.center().x(), box.center().y())
        between = box.bottom() - style.figure.line - style.label.line * 0.3
        self.texts += style.label.place(name, x, (box.top() + between) / 2 + 3, ink, MIDDLE, MIDDLE)
        self.texts += style.figure.place([self._show(self._cycle.heads[sex, age])], x, between, ink, MIDDLE)
        if age < ADULT:
            heads, tip = self._cycle.moving_on[sex, age], self._box(sex, age + 1).left()
            self._arrows.append(("heads", heads, [QPointF(box.right() + 1, y), QPointF(tip - 1, y)]))
            self.texts += style.label.place(
                [self._show(heads)], (box.right() + tip) / 2, y - 6, ink, MIDDLE, END
            )

    def _exit_texts(self, sex: int, age: int) -> tuple[str, str]:
        offtake = self._cycle.offtake[sex, age]
        taken = N_("{heads} bought") if offtake < 0 else N_("{heads} taken off")
        dead = _("{heads} dead", heads=self._show(self._cycle.deaths[sex, age]))
        return dead, _(taken, heads=self._show(abs(offtake)))

    def _add_exits(self, sex: int, age: int) -> None:
        box, label = self._box(sex, age), self._style.label
        outward, edge = (-1, box.top()) if sex == FEMALE else (1, box.bottom())
        flows = {"deaths": self._cycle.deaths[sex, age], "offtake": self._cycle.offtake[sex, age]}
        for side, (flow, heads), text in zip((-1, 1), flows.items(), self._exit_texts(sex, age), strict=True):
            # The words keep to their own sixth of the width, so that no two of them meet.
            x = MARGIN + self._column * (age + 0.5 + side / 4)
            near = QPointF(min(max(x, box.left() + label.line), box.right() - label.line), edge + outward)
            far = QPointF(near.x(), edge + outward * _EXIT * self._arrow_unit)
            self._arrows.append(("imports", heads, [far, near]) if heads < 0 else (flow, heads, [near, far]))
            lines = label.wrap(text, self._exit_room)
            if len(lines) < self._exit_lines:
                lines = text.split(" ", 1)
            slack = (self._exit_room - label.widest(lines)) / 2
            x = min(max(near.x(), x - slack), x + slack)
            ink, down = self._style.theme.text, END if sex == FEMALE else START
            self.texts += label.place(lines, x, far.y() + outward, ink, MIDDLE, down)

    def _add_births(self, sex: int) -> None:
        mothers, young, label = self._box(FEMALE, ADULT), self._box(sex, JUVENILE), self._style.label
        tip = QPointF(young.center().x(), young.bottom() + 1 if sex == FEMALE else young.top() - 1)
        x, y, heads = mothers.center().x(), self._middle, self._cycle.births[sex]
        route = [QPointF(x, mothers.bottom() + 1), QPointF(x, y), QPointF(tip.x(), y), tip]
        self._arrows.append(("births", heads, route))
        text, ink = _("{heads} born", heads=self._show(heads)), self._style.theme.text
        self.texts += label.place([text], tip.x() + label.line * 0.8, (tip.y() + y) / 2, ink, START, MIDDLE)


def _paint_arrow(painter: QPainter, colour: QColor, thickness: float, points: list[QPointF]) -> None:
    head = QLineF(points[-1], points[-2])
    head.setLength(5 + thickness * 1.1)
    across = QPointF(-head.dy(), head.dx()) * 0.55
    painter.setPen(QPen(colour, thickness, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin))
    painter.drawPolyline([*points[:-1], head.pointAt(0.9)])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([points[-1], head.p2() + across, head.p2() - across])


@guarded
class LifeCycleView(Picture):
    """Its words keep their size and wrap. It only shrinks as a whole where that is not enough."""

    def __init__(self, theme: Colours | None = None) -> None:
        super().__init__(theme)
        self._cycle: LifeCycle | None = None
        self._diagrams: dict[tuple[float, float, ChartStyle], _Diagram] = {}

    def set_life_cycle(self, cycle: LifeCycle) -> None:
        self._cycle, self._diagrams = cycle, {}
        self.setAccessibleName(cycle.title)
        self.update()

    def twin(self) -> Picture:
        view = LifeCycleView()
        if self._cycle:
            view.set_life_cycle(self._cycle)
        return view

    def least_height(self) -> int:
        """At the present width."""
        diagram = self._diagram()
        return math.ceil(diagram.least_height * min(self.width() / diagram.width, 1)) if diagram else 0

    def texts(self) -> list[Text]:
        if (diagram := self._diagram()) is None:
            return []
        return [text._replace(box=self._fitting(diagram).mapRect(text.box)) for text in diagram.texts]

    def paint_content(self, painter: QPainter) -> None:
        if diagram := self._diagram():
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(self._fitting(diagram), combine=True)
            diagram.paint(painter)
            painter.restore()

    def _diagram(self) -> _Diagram | None:
        zoom = max(min(self.width() / em(self, _ROOMY_WIDTH), self.height() / em(self, _ROOMY_HEIGHT)), 1)
        key = (self.width() / zoom, self.height() / zoom, self.chart_style())
        if self._cycle and key not in self._diagrams:
            self._diagrams = {key: _Diagram(self._cycle, *key)}
        return self._diagrams.get(key)

    def _fitting(self, diagram: _Diagram) -> QTransform:
        scale = min(self.width() / diagram.width, self.height() / diagram.height)
        left, top = (self.width() - diagram.width * scale) // 2, (self.height() - diagram.height * scale) // 2
        return QTransform(scale, 0, 0, scale, left, top)
