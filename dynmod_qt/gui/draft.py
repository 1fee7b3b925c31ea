"""One tab's view of the document, with the values that the tab suggests where the study lacks them."""

from collections.abc import Collection

from PySide6.QtCore import QObject

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.study.editing import edited
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.values import Changes, section_of, table_of
from dynmod_qt.study.variants import root_of

_OF_THE_HERD = frozenset(("herd", "steady1", "steady2", "proj"))


class Draft(StudyView):
    """Suggestions never touch the document until the user edits or keeps them."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.original = document
        self.said.connect(document.said)
        self.cell_wanted.connect(document.cell_wanted)
        self.change_wanted.connect(document.change_wanted)
        document.changed.connect(self._follow)
        self.start_again()

    def start_again(self) -> None:
        """From the document, with no suggestion."""
        self.show_coefficients = self.original.show_coefficients
        self._look_at(self.original.study, self.original.index)
        self._joining, self._stand_ins = self.study, set[str]()

    def suggest(self, changes: Changes) -> None:
        """These join the study at the next edit."""
        if changes:
            # What a variant and its base both lack goes to the base, so that they stay alike.
            root = root_of(self.study, self.scenario)
            sections = set(map(section_of, changes))
            is_lacking = sections <= _OF_THE_HERD - root.values.sections - self.scenario.values.sections
            self._joining = edited(
                self.study, self.study.index_of(root.name) if is_lacking else self.index, changes
            )
            self._look_at(self._joining, self.index)

    def stand_in(self, changes: Changes) -> None:
        """These only join the study when one of them is edited."""
        self._stand_ins = set(changes)
        if changes:
            self._look_at(edited(self.study, self.index, changes), self.index)

    def keep(self) -> None:
        if self.study != self.original.study:
            self.replace_study(self.study)

    def edit(self, changes: Changes, cleared: Collection[str] = ()) -> None:
        edits_a_stand_in = any(table_of(path) in self._stand_ins for path in changes)
        before = self.study if edits_a_stand_in else self._joining
        if (study := edited(before, self.index, changes, cleared)) != before:
            self.replace_study(study)

    def replace_study(self, study: Study, index: int | None = None) -> None:
        self.original.replace_study(study, index)

    def _follow(self) -> None:
        self.start_again()
        self.changed.emit()
