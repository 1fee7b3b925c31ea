import errno
import os
import sys
from pathlib import Path

import pytest

from dynmod_qt.errors import DynmodError
from dynmod_qt.files.disk import read_file, write_file


@pytest.fixture
def old(tmp_path):
    (tmp_path / "herd.xlsx").write_bytes(b"old")
    yield tmp_path / "herd.xlsx"
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("herd.xlsx", b"old")]


def failing(code):
    def fail(*_arguments):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS, to limit the size of a file")
def test_a_write_that_runs_out_of_room_leaves_the_old_file(old):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000_000, limits[1]))
    try:
        with pytest.raises(DynmodError, match="The disk is full"):
            write_file(old, bytes(11_000_000))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_workbook_that_excel_holds_is_left_whole(old, monkeypatch):
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES))
    with pytest.raises(DynmodError, match="open in another program, such as Excel"):
        write_file(old, b"new")


def test_a_read_only_folder_is_reported(old, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(DynmodError, match="read-only"):
        patch.setattr(Path, "open", failing(errno.EROFS))
        write_file(old, b"new")


def test_a_missing_folder_is_reported(old):
    with pytest.raises(DynmodError, match="folder does not exist"):
        write_file(old.parent / "gone" / "herd.xlsx", b"new")


def test_a_file_past_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(bytes(1_000_001))
    with pytest.raises(DynmodError, match="larger than 1 MB"):
        read_file(tmp_path / "big", 1)
