"""Reading and writing whole files, with errors that say what to do."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.text.language import _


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
        message = _(
            "{file} cannot be read ({reason}). Close it in other programs, or copy it.",
            file=path,
            reason=error.strerror,
        )
        raise InputError(message) from error
    if max(size, len(content)) > limit:
        raise InputError(_("{file} is larger than {most} MB. Split it.", file=path.name, most=most_megabytes))
    return content


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is whole and on the disk."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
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
        draft.replace(target)
    except OSError as error:
        raise DynmodError(_write_fault(path, error)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def refuse_to_replace_input(output: Path, inputs: Iterable[Path]) -> None:
    if any(output.exists() and source.exists() and output.samefile(source) for source in inputs):
        raise InputError(_("{file} is also the input. Choose another name for the output.", file=output))


def _write_fault(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        way_out = _("The disk is full. Free some space, or choose another disk.")
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        way_out = _("Its folder does not exist. Choose another folder.")
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        way_out = _(
            "It is open in another program, such as Excel, or it or its folder is read-only. "
            "Close it, or choose another name or folder."
        )
    else:
        way_out = _(
            "The system says: {reason}. Choose another name or folder.", reason=error.strerror or error
        )
    return _(
        "{file} was not written, and any earlier version is unchanged. {way_out}", file=path, way_out=way_out
    )
