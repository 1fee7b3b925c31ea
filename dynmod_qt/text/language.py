"""The current language and its messages. The source is English; French is in `fr/*.po`."""

import locale
import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from dynmod_qt.text.direction import has_right_to_left, isolated

LANGUAGES = {"en": "English", "fr": "Français"}
FRENCH_CATALOGUES = sorted(
    (Path(__file__).parent / "fr").glob("*.po"), key=lambda path: (path.stem != "core", path.stem)
)
FORMER_WORDS = {
    "Purchases": ("Imports", "Importations"),
    "Intake": ("Importations",),
    "rate: intake": ("taux : importations",),
}
"""By label, how earlier releases worded it in any language. Users' tables and workbooks still do."""

_chosen = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)


def language() -> str:
    return _override.get() or _chosen


def set_language(code: str) -> None:
    global _chosen
    _chosen = code


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use another language inside the block, in this thread alone."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


def system_language() -> str:
    names = [os.environ.get(name, "") for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        import ctypes

        names.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ""))
    else:
        names.append(locale.getlocale()[0] or "")
    return "fr" if next(filter(None, names), "").lower().startswith("fr") else "en"


@cache
def read_catalogue(path: Path) -> dict[str, str]:
    from babel.messages.pofile import read_po

    with path.open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


@cache
def _french(message: str) -> str:
    # Catalogues are read as they are needed, so that the window opens on the core one alone.
    for path in FRENCH_CATALOGUES:
        if translation := read_catalogue(path).get(message):
            return translation
    return message


def _(message: str, /, **fields: object) -> str:
    """The message in the current language, with its `{fields}` filled in."""
    text = _french(message) if message and language() == "fr" else message
    if not fields:
        return text
    if not has_right_to_left(filled := text.format(**fields)):
        return filled
    return text.format(**{key: isolated(str(value)) for key, value in fields.items()})


def shortened(text: str, most: int) -> str:
    """At a word, and with its line breaks."""
    text = text.strip()
    return text if len(text) <= most else f"{text[:most].rsplit(maxsplit=1)[0]}…"


def agreeing(count: int, one: str, several: str) -> str:
    """The message that agrees with this count. French has the singular for 0 too."""
    return one if count == 1 or (count == 0 and language() == "fr") else several


def N_(message: str) -> str:
    """Mark a message that is translated later, when it is shown."""
    return message


def in_every_language(message: str) -> tuple[str, ...]:
    return message, _french(message), *FORMER_WORDS.get(message, ())


def join_words(words: Iterable[str]) -> str:
    """`a, b and c`."""
    *others, last = map(isolated, words)
    return _("{others} and {last}", others=", ".join(others), last=last) if others else last


def fold(text: str) -> str:
    """The text without case, accents or spare spaces, for matching what people type."""
    plain = unicodedata.normalize("NFKD", text.replace("’", "'").casefold())
    return " ".join("".join(c for c in plain if unicodedata.category(c) not in ("Mn", "Cf")).split())
