"""Writes a workbook without losing the sheets or edits of one that had its name."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from io import BytesIO
from itertools import count
from pathlib import Path
from zipfile import ZipFile

from dynmod_qt.files.disk import replacing
from dynmod_qt.text.language import _

_MARK = b"dynmod-qt sha256 "
_DIGEST_LENGTH = 64


def write_workbook(path: Path, content: bytes) -> Path | None:
    """Returns where the earlier file now is. None if there was none, or it was an untouched export."""
    with ExitStack() as on_failure:
        with replacing(path) as file:
            file.write(_marked(content))
            earlier = path.read_bytes() if path.exists() else b""
            kept = _keep(path, earlier, on_failure) if earlier and not _is_untouched(earlier) else None
        on_failure.pop_all()
    return kept


def kept_message(kept: Path) -> str:
    return _(
        "The workbook that had this name may hold work of yours, so it is kept beside the new one as {file}.",
        file=kept.name,
    )


def numbered_names(path: Path) -> Iterator[Path]:
    """`herd.xlsx`, `herd (2).xlsx` and so on."""
    yield path
    yield from (path.with_stem(f"{path.stem} ({number})") for number in count(2))


def unused_name(path: Path) -> Path:
    return next(name for name in numbered_names(path) if not os.path.lexists(name))


def _keep(path: Path, content: bytes, on_failure: ExitStack) -> Path:
    """A copy, so that the name never stands for no file, even after a power cut."""
    kept = unused_name(path.with_stem(f"{path.stem} - {_('earlier')}"))
    with kept.open("xb") as file:
        on_failure.callback(_remove, kept)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    return kept


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _marked(content: bytes) -> bytes:
    """The zip's comment comes last in the file, and ends with the digest of all before it."""
    with ZipFile(buffer := BytesIO(content), "a") as package:
        package.comment = _MARK + bytes(_DIGEST_LENGTH)
    body = buffer.getvalue()[:-_DIGEST_LENGTH]
    return body + _digest(body)


def _is_untouched(content: bytes) -> bool:
    return content[-_DIGEST_LENGTH:] == _digest(content[:-_DIGEST_LENGTH])


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
