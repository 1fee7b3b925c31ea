"""The one question before an export. It also holds the file's name, so that Enter is enough."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QGridLayout, QWidget

from dynmod_qt.gui import dialogs
from dynmod_qt.gui.theme import MARGIN, TIGHT, em
from dynmod_qt.gui.widgets import Label, Rule, button, column_in, scrolling
from dynmod_qt.report.page import Topic
from dynmod_qt.report.results import asked_topics
from dynmod_qt.study.examples.records import ILLUSTRATIVE_COUNTS
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.records import COUNTS
from dynmod_qt.study.validation import problems
from dynmod_qt.text.language import _


@dataclass(frozen=True)
class Offer:
    topic: Topic
    doubt: str = ""
    """Why it is left out unless the user ticks it."""
    is_suggested: bool = False
    """Whether only the tab in sight holds it."""


@dataclass(frozen=True)
class Destination:
    """`kinds` is a Qt name filter."""

    path: Path
    kinds: str


def offers(study: Study, in_sight: Study) -> list[Offer]:
    """`in_sight` is the study with what the tab in sight suggests."""
    kept = asked_topics(study)
    looked_at = [topic for topic in asked_topics(in_sight) if topic not in kept]
    return [
        *(Offer(topic, _doubt(topic, study)) for topic in kept),
        *(Offer(topic, _("only looked at"), is_suggested=True) for topic in looked_at),
    ]


def _doubt(topic: Topic, study: Study) -> str:
    """Counts that were tried and left. Any other fault is exported, since its result is expected."""
    if topic.key != "counts":
        return ""
    if study.shared[COUNTS.path] == ILLUSTRATIVE_COUNTS:
        return _("example values")
    return _("unfinished") if problems(study.shared, ["counts"]) else ""


class ExportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        offered: Sequence[Offer],
        destination: Destination | None,
        is_a_report: bool,
    ) -> None:
        """With no destination, it is for the printer."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self._offered, self.destination = offered, destination
        self.boxes: dict[str, QCheckBox] = {}
        layout = column_in(self, margin=MARGIN)
        layout.addWidget(Label(_("Results to include"), bold=True))
        results = self._list_of_results()
        layout.addWidget(area := scrolling(results), 1)
        layout.addWidget(Label(_("The inputs are always written."), muted=True))
        layout.addWidget(Rule())
        self.long = QCheckBox(_("Long report, with the detailed tables and every chart"))
        layout.addWidget(self.long)
        self.long.setVisible(is_a_report)
        buttons = QDialogButtonBox()
        accept = buttons.addButton(_("Export") if destination else _("Print…"), buttons.ButtonRole.AcceptRole)
        self.elsewhere = button(_("Export under another name…"), self._choose_file)
        if destination:
            layout.addWidget(Label(_("File to write"), bold=True))
            layout.addWidget(Label(str(destination.path)))
            buttons.addButton(self.elsewhere, buttons.ButtonRole.ActionRole)
        buttons.addButton(_("Cancel"), buttons.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout.addWidget(buttons)
        accept.setDefault(True)
        accept.setFocus()
        room = self.screen().availableSize()
        width = min(em(self, 46), room.width() - 2 * em(self, 2))
        needed = results.heightForWidth(width - 2 * MARGIN)
        area.setMinimumHeight(min(max(needed, 0) + TIGHT, room.height() - em(self, 18)))
        self.resize(width, layout.totalHeightForWidth(width))

    def chosen(self) -> list[Offer]:
        return [offer for offer in self._offered if self.boxes[offer.topic.key].isChecked()]

    def _list_of_results(self) -> QWidget:
        holder = QWidget()
        rows = QGridLayout(holder)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setVerticalSpacing(TIGHT)
        rows.setColumnStretch(1, 1)
        for row, offer in enumerate(self._offered):
            title = _(offer.topic.title)
            box = self.boxes[offer.topic.key] = QCheckBox(
                f"{title} ({offer.doubt})" if offer.doubt else title
            )
            box.setChecked(not offer.doubt)
            rows.addWidget(box, row, 0)
            rows.addWidget(Label(_(offer.topic.question), muted=True), row, 1)
        rows.setRowStretch(len(self._offered), 1)
        return holder

    def _choose_file(self) -> None:
        assert self.destination
        kinds, name = self.destination.kinds, self.destination.path.name
        if path := dialogs.choose_file_to_save(self, self.windowTitle(), kinds, name):
            self.destination = Destination(path, kinds)
            self.accept()
