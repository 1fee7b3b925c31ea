"""`--export` and the API's `export`: the report's length, the analyses kept, and the file that was there."""

import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

import dynmod_qt
from dynmod_qt.cli.program import main

MALI = dynmod_qt.example("mali")


@pytest.fixture
def study(tmp_path):
    dynmod_qt.save_study(MALI, tmp_path / "mali.dynmod")
    return str(tmp_path / "mali.dynmod")


def add_a_sheet(path, title):
    book = openpyxl.load_workbook(path)
    book.create_sheet(title)
    book.save(path)


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def test_the_report_is_short_unless_the_long_one_is_asked_for(qapp, study, tmp_path):
    command = [sys.executable, "-m", "dynmod_qt", "run", study, "--export", tmp_path / "long.pdf", "--long"]
    subprocess.run(command, capture_output=True, check=True)
    dynmod_qt.export(MALI, tmp_path / "short.pdf")
    dynmod_qt.export(MALI, tmp_path / "api.pdf", long=True)
    short, long, api = (page_count(tmp_path / f"{name}.pdf") for name in ("short", "long", "api"))
    # On Windows the command draws with the system's fonts, and the tests with others.
    assert short < api and abs(long - api) <= (sys.platform == "win32")


def test_long_with_nothing_to_export_is_refused(study, capsys):
    assert main(["run", study, "--long"]) == 2
    assert "--export" in capsys.readouterr().err


def test_every_edited_workbook_is_kept_and_an_untouched_one_is_replaced(study, tmp_path, capsys):
    path = tmp_path / "out.xlsx"
    command = ["run", study, "--export", str(path), "--json", "--lang", "fr"]
    for title, kept in (("", ""), ("", ""), ("A", "out - ancien.xlsx"), ("B", "out - ancien (2).xlsx")):
        if title:
            add_a_sheet(path, title)
        assert main(command) == 0
        printed = capsys.readouterr()
        assert json.loads(printed.out) and ("conservé" in printed.err) == bool(kept) and kept in printed.err
    last_sheets = {file.name: openpyxl.load_workbook(file).sheetnames[-1] for file in tmp_path.glob("out -*")}
    assert last_sheets == {"out - ancien.xlsx": "A", "out - ancien (2).xlsx": "B"}


def test_an_edit_that_leaves_the_mark_in_place_is_still_seen(tmp_path):
    path = tmp_path / "out.xlsx"
    assert dynmod_qt.export(MALI, path) is None
    with zipfile.ZipFile(path, "a") as package:
        package.writestr("mine.xml", "<mine/>")
    edited = path.read_bytes()
    assert b"dynmod-qt sha256" in edited[-100:]
    assert dynmod_qt.export(MALI, path).read_bytes() == edited


def test_a_workbook_that_cannot_be_replaced_stays_and_leaves_no_copy(tmp_path, monkeypatch):
    def locked(*_paths):
        raise PermissionError

    (path := tmp_path / "out.xlsx").write_bytes(b"mine")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(dynmod_qt.DynmodError, match="open in another program"):
        dynmod_qt.export(MALI, path)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"mine"


def test_each_kept_analysis_is_run_as_if_it_were_the_chosen_one():
    def run(**settings):
        changes = {f"sensitivity.{key}": value for key, value in settings.items()}
        return dynmod_qt.run_scenario(MALI.scenarios[0].with_changes(changes))

    both = run(method="goal", kept="curves goal")
    assert [key for key in both if "sensitivity" in key] == ["sensitivity_curves", "sensitivity"]
    assert both["sensitivity"] == run(method="goal")["sensitivity"]
    assert both["sensitivity_curves"] == run(method="curves")["sensitivity"]
    with pytest.raises(dynmod_qt.InputError, match="“sobel” is not one of"):
        run(kept="sobel")
