import errno
import os
import subprocess
import sys
from io import BytesIO
from pathlib import Path

import pytest

import dynmod_qt
from dynmod_qt.errors import DynmodError
from dynmod_qt.files import study_file
from dynmod_qt.files.disk import read_file, write_file
from dynmod_qt.files.tables import cells
from dynmod_qt.files.tables.sheets import read_sheets
from dynmod_qt.files.tables.xlsx_writing import write_xlsx
from dynmod_qt.files.workbook.writer import workbook_bytes
from dynmod_qt.report.results import run_study
from dynmod_qt.study.sections.records.animals import MOST_CAREERS
from dynmod_qt.text.language import _, set_language
from tests.files.herd_tables import CATTLE, as_text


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


def test_a_file_that_a_scanner_holds_for_an_instant_is_saved(tmp_path, monkeypatch):
    refusals, replace = [failing(errno.EACCES)] * 3, Path.replace
    monkeypatch.setattr(Path, "replace", lambda *paths: (refusals.pop() if refusals else replace)(*paths))
    write_file(tmp_path / "herd.dynmod", b"new")
    assert not refusals and (tmp_path / "herd.dynmod").read_bytes() == b"new"


@pytest.mark.parametrize("code", [errno.EACCES, errno.EINVAL, errno.EIO, errno.ENAMETOOLONG])
def test_the_systems_english_stays_out_of_french_messages(old, monkeypatch, code):
    set_language("fr")
    _("In no catalogue, so that all are read now.")
    for attempt in (lambda: write_file(old, b"new"), lambda: read_file(old, 1)):
        with monkeypatch.context() as patch, pytest.raises(DynmodError) as refusal:
            patch.setattr(Path, "open", failing(code))
            attempt()
        assert os.strerror(code) not in str(refusal.value)
        assert ("signe que Windows interdit" in str(refusal.value)) == (code == errno.EINVAL)


@pytest.mark.parametrize("next_step", ["save", "open"])
def test_the_draft_of_a_killed_program_does_not_stay(tmp_path, next_step):
    study, path = dynmod_qt.example("goats"), tmp_path / "herd.dynmod"
    dynmod_qt.save_study(study, path)
    script = "import os, sys, pathlib, dynmod_qt.files.disk as d; w = d.replacing(pathlib.Path(sys.argv[1]))"
    subprocess.run([sys.executable, "-c", f"{script}; w.__enter__(); os._exit(0)", path], check=True)
    (draft,) = set(tmp_path.iterdir()) - {path}
    if next_step == "save":
        dynmod_qt.save_study(study, path)
    else:
        assert dynmod_qt.load_study(path) == study and draft.exists()  # it may be a save under way
        os.utime(draft, (1e9, 1e9))
        dynmod_qt.load_study(path)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS, to limit the size of a file")
@pytest.mark.parametrize("room", [0, 100])
@pytest.mark.parametrize("command", [("run", "herd.dynmod", "--export"), ("batch", "herds.csv", "-o")])
def test_a_full_disk_is_called_full(tmp_path, command, room):
    dynmod_qt.save_study(dynmod_qt.example("goats"), tmp_path / "herd.dynmod")
    (tmp_path / "herds.csv").write_text(as_text(CATTLE), "utf-8")
    script = (
        f"import resource, sys; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}));"
        "from dynmod_qt.cli.program import main; sys.exit(main())"
    )
    environment = {name: value for name, value in os.environ.items() if name != "OPENPYXL_LXML"}
    done = subprocess.run(
        [sys.executable, "-B", "-c", script, *command, "out.xlsx"],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "disk is full" in done.stderr, "Traceback" in done.stderr) == (2, True, False), (
        done.stderr
    )


def test_a_study_that_could_not_be_opened_is_not_saved(old, monkeypatch):
    monkeypatch.setattr(study_file, "MOST_MEGABYTES", 0.001)
    with pytest.raises(DynmodError, match="could not be opened again"):
        dynmod_qt.save_study(dynmod_qt.example("goats"), old)


def test_the_most_careers_allowed_fit_in_a_study():
    study = dynmod_qt.example("trial")
    careers = max((rows for rows in study.shared.values() if isinstance(rows, tuple)), key=len)
    for_the_most = len(study_file.study_to_bytes(study)) / len(careers) * MOST_CAREERS
    assert 2 * for_the_most < study_file.MOST_MEGABYTES * 1e6


@pytest.mark.parametrize("note", ["é" * 32_768, "🐐" * 16_384], ids=["letters", "emoji"])
def test_a_note_that_no_cell_holds_stops_the_workbook(note):
    study = dynmod_qt.Study((dynmod_qt.example("goats").scenarios[0].with_changes({"notes": note}),))
    with pytest.raises(DynmodError, match=r"Goats.*“Notes” is too long"):
        workbook_bytes(run_study(study, topics=[]))
    with pytest.raises(DynmodError, match="too long"):
        write_xlsx(BytesIO(), "Herds", ["note"], [""], [[note]])


def test_too_many_cells_are_refused_before_any_is_read(monkeypatch):
    write_xlsx(book := BytesIO(), "Herds", ["n"], [""], [[1.0]] * 500)
    monkeypatch.setattr(cells, "MOST_SHEET_CELLS", 501)
    assert len(read_sheets(book.getvalue())[0].rows) == 501
    monkeypatch.setattr(cells, "MOST_SHEET_CELLS", 500)
    monkeypatch.delattr(cells.SheetBuilder, "put")
    with pytest.raises(DynmodError, match="more than 500 cells"):
        read_sheets(book.getvalue())


def test_empty_rows_at_the_end_of_age_classes_are_saved():
    (herd,) = dynmod_qt.example("niger").scenarios[:1]
    tables = {
        path: (*rows, {}) for path, rows in herd.values.under("annual").items() if isinstance(rows, tuple)
    }
    study = dynmod_qt.Study((herd.with_changes(tables),))
    assert tables and study_file.study_from_bytes(study_file.study_to_bytes(study)) == study
