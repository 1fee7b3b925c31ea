"""A study that ships with the program."""

from collections.abc import Callable
from dataclasses import dataclass

from dynmod_qt.study.scenario import Study


@dataclass(frozen=True)
class Example:
    """`title` is English. `build` words the study's names and notes in the current language."""

    key: str
    title: str
    build: Callable[[], Study]
    is_starting_herd: bool = False
    """Whether its first scenario can be added to any study."""
    is_lesson: bool = False
    """Whether the Help menu offers it, and not the File menu."""
