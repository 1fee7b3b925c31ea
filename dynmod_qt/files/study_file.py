"""The `.dynmod` file: a study as JSON."""

import json
import re
from collections import Counter
from typing import Any

from dynmod_qt.errors import InputError
from dynmod_qt.files.decoding import decode
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.schema import study_from_dict, study_to_dict
from dynmod_qt.text.language import _

SUFFIX = ".dynmod"

# Read as Western text, UTF-8 gives pairs such as Ã©, and other scripts give long runs of accents and signs.
_MISREAD = re.compile(r"[ÂÃ][^\x00-\x7f]|â€|[\xa1-\xaa\xac-\xba\xbc-\xff]{3}|[\x81-\x9fƒ„†‡ˆ‰]")


def study_from_bytes(content: bytes) -> Study:
    try:
        text = _text(content).rstrip("\x1a")
        if not text.strip():
            raise InputError(_("The file is empty. Choose a study or a workbook saved by this program."))
        tree = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _(
            "Line {line}, column {column}: this is not a study's JSON, near “{text}”. "
            "Check the commas, quotes and brackets, or choose a study saved by this program.",
            line=error.lineno,
            column=error.colno,
            text=" ".join(error.doc[max(error.pos - 15, 0) : error.pos + 15].split()),
        )
        raise InputError(message) from error
    except (ValueError, RecursionError) as error:
        raise InputError(_("This is not a study or a workbook saved by this program.")) from error
    return study_from_dict(tree)


def study_to_bytes(study: Study) -> bytes:
    text = "\n".join(_lines(study_to_dict(study), "")) + "\n"
    return text.encode("utf-8", "backslashreplace")


def _text(content: bytes) -> str:
    """Besides Unicode, the Western code page of an old Windows editor, where the text reads as such."""
    text, encoding = decode(content)
    if not encoding.startswith("utf") and "format" in text:
        misread = _MISREAD.search(text)
        if misread or encoding != "windows-1252":
            first = misread.start() if misread else next(i for i, c in enumerate(text) if not c.isascii())
            message = _(
                "Line {line}: the accents or letters cannot be read for sure. Save the file again as UTF-8.",
                line=text.count("\n", 0, first) + 1,
            )
            raise InputError(message)
    return text


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        repeated = Counter(key for key, _value in pairs).most_common(1)[0][0]
        raise InputError(_("“{key}” is given twice. Keep one.", key=repeated))
    return content


def _lines(content: Any, lead: str) -> list[str]:
    """Indented JSON in which the six groups, or a table's row, share a line."""
    children = content.values() if isinstance(content, dict) else content if isinstance(content, list) else ()
    if not any(isinstance(child, dict | list) for child in children):
        return [lead + json.dumps(content, ensure_ascii=False, allow_nan=False)]
    is_dict = isinstance(content, dict)
    keys = [f"{json.dumps(key, ensure_ascii=False)}: " for key in content] if is_dict else [""] * len(content)
    inner: list[str] = []
    for key, child in zip(keys, children, strict=True):
        if inner:
            inner[-1] += ","
        inner += _lines(child, key)
    opening, closing = ("{", "}") if is_dict else ("[", "]")
    return [lead + opening, *(f"  {line}" for line in inner), closing]
