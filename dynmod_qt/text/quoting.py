"""Users' own words inside a message."""

from collections.abc import Iterable

from dynmod_qt.text.language import _


def quoted(text: str) -> str:
    text = " ".join(text[:200].split())
    return _("“{text}”", text=text if len(text) <= 60 else text[:60] + "…")


def listed(names: Iterable[str], most: int = 6) -> str:
    names = list(names)
    shown = ", ".join(map(quoted, names[:most]))
    if len(names) > most:
        return _("{names} and {count} more", names=shown, count=len(names) - most)
    return shown
