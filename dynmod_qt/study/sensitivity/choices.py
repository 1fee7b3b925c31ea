"""Choices among hundreds, whose labels are put together from the catalogue's."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Protocol

from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.text.language import FORMER_WORDS, LANGUAGES, _, fold, speaking


class Titled(Protocol):
    def title(self) -> str: ...

    def family(self) -> str:
        """The heading that it stands under in a list."""


class Labels(Mapping[str, str]):
    """Labels in the current language. `find` may know more keys than are `listed`."""

    def __init__(self, listed: Callable[[], Iterable[str]], find: Callable[[str], Titled | None]) -> None:
        self._listed, self._find = listed, find

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and self._find(key) is not None

    def __getitem__(self, key: str) -> str:
        found = self._find(key)
        if found is None:
            raise KeyError(key)
        return found.title()

    def __iter__(self) -> Iterator[str]:
        return iter(self._listed())

    def __len__(self) -> int:
        return sum(1 for _key in self)

    def families(self) -> list[str]:
        return [found.family() if found else "" for found in map(self._find, self)]


def headings_of(choices: Mapping[str, str]) -> list[str]:
    return choices.families() if isinstance(choices, Labels) else []


@dataclass(frozen=True)
class LongChoice(Parameter):
    """`advice` takes the place of the list of choices in a message."""

    kind: Kind = Kind.CHOICE
    key_labelled: Callable[[str], str | None] = lambda text: None
    advice: str = ""

    def choice_named(self, text: str) -> str | None:
        return text.strip() if text.strip() in self.choices else self.key_labelled(text)

    def valid_range(self, value: object = None) -> str:
        return _(self.advice)


def _former(title: str) -> Iterator[str]:
    for label, wordings in FORMER_WORDS.items():
        if title.startswith(_(label)):
            yield from (wording + title.removeprefix(_(label)) for wording in wordings)


def keys_by_label(choices: Mapping[str, Titled]) -> dict[str, str]:
    """The key that each folded label stands for, in every language."""
    keys: dict[str, str] = {}
    for code in LANGUAGES:
        with speaking(code):
            titles = {choice.title(): key for key, choice in choices.items()}
            keys |= {fold(text): key for title, key in titles.items() for text in (title, *_former(title))}
    return keys
