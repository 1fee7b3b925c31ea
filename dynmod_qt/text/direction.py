"""Keeps a name in Arabic, or in any right-to-left script, from reordering the text around it."""

import re

_RIGHT_TO_LEFT = re.compile(
    "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
LEFT_TO_RIGHT_MARK = "\u200e"
# Unicode's isolates, between marks: Qt takes a paragraph's direction from its first letter, isolated or not.
_OPEN, _CLOSE = f"{LEFT_TO_RIGHT_MARK}\u2068", f"\u2069{LEFT_TO_RIGHT_MARK}"


def has_right_to_left(text: str) -> bool:
    return _RIGHT_TO_LEFT.search(text) is not None


def isolated(text: str) -> str:
    """Ready to go inside other text. A message whose own names are isolated is ready already."""
    return f"{_OPEN}{text}{_CLOSE}" if has_right_to_left(text) and _OPEN not in text else text


def without_isolates(text: str, edge: str = "") -> str:
    """For data, and for programs that would draw them as boxes. `edge` takes the place of each."""
    return text.replace(_OPEN, edge).replace(_CLOSE, edge)


def isolated_line_by_line(lines: list[str]) -> list[str]:
    """For wrapped lines that are drawn one at a time: a name that runs over is isolated on each."""
    whole, runs_over = [], False
    for line in lines:
        reopened = _OPEN + line if runs_over else line
        runs_over = reopened.rfind(_OPEN[-1]) > reopened.rfind(_CLOSE[0])
        whole.append(reopened + _CLOSE if runs_over else reopened)
    return whole
