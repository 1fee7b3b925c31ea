"""The `.dynmod` file: a study as JSON."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from dynmod_qt.errors import InputError
from dynmod_qt.files.decoding import decode
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.schema import study_from_dict, study_to_dict
from dynmod_qt.text.language import N_, _

SUFFIX = ".dynmod"
MOST_MEGABYTES = 1000
"""A million careers take about 300."""
_on_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode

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
    """Raises InputError for a study that could not be opened again."""
    content = "".join([*_pieces(study_to_dict(study), ""), "\n"]).encode("utf-8", "backslashreplace")
    if len(content) > MOST_MEGABYTES * 1_000_000:
        message = N_("This study is over {most} MB, and could not be opened again. Remove some records.")
        raise InputError(_(message, most=MOST_MEGABYTES))
    return content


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


def _pieces(content: Any, indent: str) -> Iterator[str]:
    """Indented JSON in which the six groups, or a table's row, share a line."""
    is_dict = isinstance(content, dict)
    children = content.values() if is_dict else content if isinstance(content, list) else ()
    if {dict, list}.isdisjoint(map(type, children)):
        yield _on_one_line(content)
        return
    keys = (f"{_on_one_line(key)}: " for key in content) if is_dict else repeat("")
    inner = f"{indent}  "
    for place, (key, child) in enumerate(zip(keys, children, strict=False)):
        yield f"{',' if place else '{' if is_dict else '['}\n{inner}{key}"
        yield from _pieces(child, inner)
    yield f"\n{indent}{'}' if is_dict else ']'}"
