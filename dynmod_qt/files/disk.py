"""Reading and writing whole files, with errors that say what to do."""

import errno
import hashlib
import os
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.text.language import _

_PATIENCE, _PAUSE = 1.0, 0.05  # seconds
_ABANDONED_AFTER = 60  # seconds
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_FULL_ON_WINDOWS = (39, 112)


def read_file(path: Path, most_megabytes: int) -> bytes:
    limit = most_megabytes * 1_000_000
    try:
        if path.is_dir():
            raise InputError(_("{file} is a folder. Choose a file.", file=path))
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = b"" if size > limit else file.read(size + 1 if size else limit + 1)
    except FileNotFoundError as error:
        raise InputError(_("{file} does not exist. Check its name and its folder.", file=path)) from error
    except OSError as error:
        is_held = isinstance(error, PermissionError)
        way_out = (
            _("Close it in other programs, or copy it to a folder of your own.")
            if is_held
            else _way_out(error)
        )
        raise InputError(_("{file} cannot be read. {way_out}", file=path, way_out=way_out)) from error
    if max(size, len(content)) > limit:
        raise InputError(_("{file} is larger than {most} MB. Split it.", file=path.name, most=most_megabytes))
    return content


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is whole and on the disk."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f"{_draft_prefix(target)}{uuid.uuid4().hex[:12]}.tmp")
    remove_drafts(target, older_than=0)
    try:
        if target.is_dir():
            raise DynmodError(_("{file} is a folder. Choose a file.", file=path))
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        _replace_once_free(draft, target)
    except OSError as error:
        raise DynmodError(_write_fault(path, error)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace_once_free(draft: Path, target: Path) -> None:
    """On Windows, a virus scanner or a sync client may hold either file for an instant."""
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(_PAUSE)
    draft.replace(target)


def _draft_prefix(target: Path) -> str:
    return f".dynmod-{hashlib.sha256(os.fsencode(target.name)).hexdigest()[:12]}-"


def remove_drafts(path: Path, older_than: float = _ABANDONED_AFTER) -> None:
    """Those of this file that a killed program left beside it."""
    with suppress(OSError):
        for draft in path.parent.glob(f"{_draft_prefix(path)}*.tmp"):
            if not older_than or time.time() - draft.stat().st_mtime > older_than:
                draft.unlink()


@contextmanager
def using_temporary_files() -> Iterator[None]:
    """For openpyxl, which builds its sheets in the system's temporary folder."""
    try:
        yield
    except OSError as error:
        raise DynmodError(
            _("The workbook was not written. {way_out}", way_out=_no_temporary_room())
        ) from error


def _no_temporary_room() -> str:
    return _("There is no room for temporary files: the system's disk is full. Free some space on it.")


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def refuse_to_replace_input(output: Path, inputs: Iterable[Path]) -> None:
    if any(output.exists() and source.exists() and output.samefile(source) for source in inputs):
        raise InputError(_("{file} is also the input. Choose another name for the output.", file=output))


def _write_fault(path: Path, error: OSError) -> str:
    if error.errno in _FULL or getattr(error, "winerror", None) in _FULL_ON_WINDOWS:
        way_out = _("The disk is full. Free some space, or choose another disk.")
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        # Python says "not found", and names no file, when it can write to no temporary folder.
        is_temporary = isinstance(error, FileNotFoundError) and not error.filename
        way_out = (
            _no_temporary_room() if is_temporary else _("Its folder does not exist. Choose another folder.")
        )
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        way_out = _(
            "It is open in another program, such as Excel, or it or its folder is read-only. "
            "Close it, or choose another name or folder."
        )
    else:
        way_out = _way_out(error)
    return _(
        "{file} was not written, and any earlier version is unchanged. {way_out}", file=path, way_out=way_out
    )


def _way_out(error: OSError) -> str:
    """The system's own words are English, and seldom name the cause."""
    if error.errno == errno.ENAMETOOLONG:
        return _("Its name, with its folders, is too long. Shorten it.")
    if error.errno in (errno.EINVAL, errno.EILSEQ):
        return _(
            "Its name may hold a sign that Windows forbids, such as {signs}. Check it.", signs="? * : < > |"
        )
    if isinstance(error, NotADirectoryError):
        return _("Its folder does not exist. Choose another folder.")
    code = errno.errorcode.get(error.errno or 0, error.errno)
    return _("The disk did not answer (error {code}). Check that it is connected, or use another.", code=code)
