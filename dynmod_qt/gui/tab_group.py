"""Tabs whose pages are built when they are first shown."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.tab_strip import TabStrip
from dynmod_qt.gui.widgets import Rule, column_in


@guarded
class _LazyPage(QWidget):
    turned = Signal()

    def __init__(self, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self.content: QWidget | None = None

    def showEvent(self, event: QShowEvent) -> None:
        if self.content is None:
            self.content = self._build()
            layout = column_in(self, spacing=0)
            layout.addWidget(Rule())
            layout.addWidget(self.content, 1)
            if isinstance(self.content, TabGroup):
                self.content.turned.connect(self.turned)
            self.content.show()
        self.turned.emit()


class TabGroup(QTabWidget):
    turned = Signal()
    """Another page is in sight, here or in an inner group."""

    def __init__(self, name: str, pages: Sequence[tuple[str, str, Callable[[], QWidget]]]) -> None:
        """Each page is (key, title, builder)."""
        super().__init__()
        self.strip = TabStrip()
        self.setTabBar(self.strip)
        self.setAccessibleName(name)
        self.tabBar().setAccessibleName(name)
        self.setDocumentMode(True)
        self.strip.setDrawBase(False)
        self.keys = [key for key, _title, _build in pages]
        self._pages = [_LazyPage(build) for _key, _title, build in pages]
        for page, (_key, title, _build) in zip(self._pages, pages, strict=True):
            self.addTab(page, title)
            page.turned.connect(self.turned)

    def open_tab(self, index: int) -> None:
        self.setCurrentIndex(index)

    def show_page(self, route: str) -> None:
        """`route` is a key, or keys such as `proj/risk` for a group within a group."""
        key, _slash, rest = route.partition("/")
        self.open_tab(self.keys.index(key))
        content = self._pages[self.currentIndex()].content
        if isinstance(content, TabGroup):
            content.show_page(rest or content.keys[0])

    def turn_page(self, step: int, wrap: bool = False) -> bool:
        """Through the pages of inner groups too. Returns whether there was a page to turn to."""
        content = self._pages[self.currentIndex()].content
        if isinstance(content, TabGroup) and content.turn_page(step):
            return True
        index = self.currentIndex() + step
        if not (wrap or 0 <= index < self.count()):
            return False
        self.open_tab(index % self.count())
        if isinstance(content := self._pages[self.currentIndex()].content, TabGroup):
            content.setCurrentIndex(0 if step > 0 else content.count() - 1)
        return True

    def current_key(self) -> str:
        return self.keys[self.currentIndex()]

    def route(self) -> str:
        key, content = self.current_key(), self._pages[self.currentIndex()].content
        return f"{key}/{content.route()}" if isinstance(content, TabGroup) else key

    def current_page(self) -> QWidget | None:
        """The innermost page in sight."""
        content = self._pages[self.currentIndex()].content
        return content.current_page() if isinstance(content, TabGroup) else content
