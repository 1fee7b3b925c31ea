"""The PDF report and Print, read back as text by poppler where it is installed."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QFontDatabase
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QProgressDialog

import dynmod_qt
from dynmod_qt.gui.printing import style
from dynmod_qt.gui.printing.blocks import Block
from dynmod_qt.gui.printing.paper import paginate
from dynmod_qt.gui.printing.pdf import pdf_bytes
from dynmod_qt.report.charts import Chart, HeatMap, Mark, Series
from dynmod_qt.report.page import Column, Page, Row, Table, Topic
from dynmod_qt.report.results import Answer, Results, run_study
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.risk import BAD_YEARS, illustrative_drought
from dynmod_qt.study.variants import variant
from dynmod_qt.text.language import _, set_language

needs_poppler = pytest.mark.skipif(
    not shutil.which("pdftotext"), reason="install Poppler (poppler-utils), with pdftotext on the PATH"
)


def pages_of(pdf):
    command = ["pdftotext", "-layout", "-enc", "UTF-8", "-", "-"]
    text = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def text_of(results, long=False):
    return " ".join(pages_of(pdf_bytes(results, long=long)))


def results_of(page):
    study = dynmod_qt.example("mali")
    topic = Topic("made_up", "Made up", "What if?", lambda *_arguments: page)
    return Results(study, [Answer(topic, study.scenarios[0], page)])


@needs_poppler
def test_the_command_writes_a_french_report_with_no_display(tmp_path):
    dynmod_qt.save_study(dynmod_qt.example("mali"), tmp_path / "mali.dynmod")
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    subprocess.run(
        [sys.executable, "-m", "dynmod_qt", "run", "mali.dynmod", "--lang", "fr", "--export", "mali.PDF"],
        cwd=tmp_path,
        env={name: value for name, value in os.environ.items() if name not in unset},
        capture_output=True,
        check=True,
    )
    pages = pages_of((tmp_path / "mali.PDF").read_bytes())
    for number, page in enumerate(pages, 1):
        assert f"Page {number} sur {len(pages)}" in page
    for words in ("Rendement numérique", "11,0 %", "Pyramide des âges", "Hypothèses", "Mortalité (%)"):
        assert words in " ".join(pages)


@needs_poppler
@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_vaccination_takes_four_pages_in_any_font_with_its_verdict_first(qapp, monkeypatch, language):
    set_language(language)
    results = run_study(dynmod_qt.example("vaccination"))
    verdict = results.answers[-1].page
    others = ("Nimbus Sans", "DejaVu Serif", "Verdana", "Tahoma")
    for family in list(filter(QFontDatabase.hasFamily, (*style._FAMILIES, *others))) or [""]:
        monkeypatch.setattr(style, "_FAMILIES", (family,))
        pages = pages_of(pdf_bytes(results))
        assert len(pages) <= 4, family
        for words in (*verdict.sentence.splitlines(), verdict.charts[0].title):
            assert "".join(words.split()) in pages[0].replace(" ", ""), family
        whole = "".join(pages).replace(" ", "")
        for answer in results.answers:
            for words in (_(answer.topic.question), answer.page.sentence[:60]):
                assert "".join(words.split()) in whole, family
        assert "".join(_("These figures leave out the bad years that come by chance.").split()) in whole


@needs_poppler
def test_the_short_report_loses_no_warning_and_names_a_table_that_it_leaves_out(qapp):
    study = dynmod_qt.example("niger")
    table = Table("Careers", [Column("Eartag")], [Row([f"goat{number}"]) for number in range(90)])
    topic, other = (Topic(key, key, "What if?", print) for key in ("first", "second"))
    answers = [
        Answer(topic, scenario, Page(sentence="Fine.", warnings=["Shared doubt.", f"Doubt {number}."]))
        for number, scenario in enumerate(study.scenarios)
    ]
    text = text_of(Results(study, [*answers, Answer(other, None, Page(tables=[table]))]))
    assert all(f"Warning: Doubt {number}." in text for number in range(len(answers)))
    assert "Shared doubt. This holds for each of these scenarios." in text
    assert "“Careers” is too long for this report" in text and "goat1" not in text


@needs_poppler
def test_a_variant_with_a_table_of_its_own_does_not_repeat_the_herd(qapp):
    (usual,) = dynmod_qt.example("cattle").scenarios
    dry = replace(usual.with_changes({BAD_YEARS.path: (illustrative_drought(),)}), name="Dry")
    text = text_of(Results(Study((usual, dry)), []))
    assert text.count("Death (%) 13 5 3 13 5 3") == 1
    assert "Bad years" in text and "The same as “Sahel cattle (illustrative)” for: Herd," in text


@needs_poppler
def test_the_herders_year_is_not_told_again_as_a_variants(qapp):
    (herd,) = dynmod_qt.example("herder").scenarios
    results = run_study(Study((herd, variant(herd, "Vaccinated", {"coefficients.herd.death.FJ": 0.5}))))
    assert text_of(results).count(results.answers[0].topic.question) == 1
    assert text_of(results).count(results.answers[0].page.sentence[:30]) == 1


@needs_poppler
def test_a_second_scenario_lists_only_what_it_changes(qapp):
    (usual,) = dynmod_qt.example("cattle").scenarios
    changes = {"herd.parturition": 0.65, "proj.by_year.3.herd.death.FA": 0.4}
    text = text_of(run_study(Study((usual, replace(usual.with_changes(changes), name="Drought")))))
    assert text.count("Death (%) 13 5 3 13 5 3") == 1
    assert "Parturition rate (a year) 0.5 0.65" in text
    assert "Death, cows, year 3 (%) 3 40" in text


@needs_poppler
def test_yearly_changes_and_coefficients_are_among_the_assumptions(qapp):
    (usual,) = dynmod_qt.example("cattle").scenarios
    changes = {
        "coefficients.herd.death.FJ": 0.8,
        "proj.by_year.3.herd.death.FA": 0.4,
        "proj.by_year.5.imports.FA": 12,
    }
    text = text_of(run_study(Study((usual.with_changes(changes),))))
    assert "Death 0.8 – – – – –" in text
    assert "Year 3 5 Death, cows (%) 40 – Purchases, cows (heads) – 12" in text


@needs_poppler
def test_names_and_long_notes_stay_plain_and_whole(qapp):
    notes = " ".join(f"<i>word{number}</i>" for number in range(1500))
    scenario = dynmod_qt.example("mali").scenarios[0].with_changes({"notes": notes})
    text = text_of(run_study(Study((replace(scenario, name="<b>=1+1</b> &amp; {name}"),))))
    assert "<b>=1+1</b> &amp; {name}" in text
    assert [word for word in text.split() if word.startswith("<i>")] == notes.split()


@needs_poppler
def test_a_bad_entry_is_reported_in_place_of_results(qapp):
    scenario = dynmod_qt.example("cattle").scenarios[0].with_changes({"herd.death.FA": "many"})
    text = text_of(run_study(Study((scenario,))))
    assert "Death, adult females: “many”" in text
    assert "The herd yields" not in text


@needs_poppler
def test_a_wide_table_is_split_and_loses_no_cell(qapp):
    columns = [Column("Year"), *(Column(str(year)) for year in range(1, 101))]
    text = text_of(results_of(Page(tables=[Table("Wide", columns, [Row(["Goats", *range(7001, 7101)])])])))
    assert all(f"7,{year:03}" in text for year in range(1, 101))
    assert text.count("Goats") == text.count("Wide (continued)") + 1 > 2


@needs_poppler
def test_a_long_table_repeats_its_titles_and_a_very_long_one_is_cut(qapp):
    def pages(count):
        rows = [Row([f"goat{number}.", number]) for number in range(count)]
        table = Table("Long", [Column("Eartag"), Column("Age")], rows)
        return pages_of(pdf_bytes(results_of(Page(tables=[table])), long=True))

    whole = [page for page in pages(120) if "goat" in page]
    assert len(whole) > 1 and all("Eartag" in page for page in whole)
    assert " ".join(whole).count("goat") == 120
    cut = " ".join(pages(50_000))
    assert cut.count("goat") == 30
    assert "Only the first 30 of 50,000 rows are shown" in cut


def test_charts_are_drawn_as_vectors(qapp):
    series = [Series(mark.name, np.arange(5.0), mark=mark) for mark in (Mark.BARS, Mark.LINE, Mark.POINTS)]
    heat = HeatMap("Heat", np.array([[0, 1], [np.nan, 2]]), ["a", "b"], ["c", "d"])
    pdf = pdf_bytes(results_of(Page(charts=[Chart("Marks", series), heat])), long=True)
    assert pdf.startswith(b"%PDF") and b"/Subtype /Image" not in pdf


@given(st.lists(st.tuples(st.floats(1, 100), st.floats(0, 20), st.booleans()), max_size=60))
def test_pages_hold_every_block_in_order_and_never_overflow(sizes):
    blocks = [Block(height, print, above, keep) for height, above, keep in sizes]
    placed = [placement for sheet in paginate(blocks, 150) for placement in sheet]
    assert [block for _top, block in placed] == blocks
    assert all(top + block.height <= 150 + 1e-9 for top, block in placed)


def test_another_thread_gets_a_message_and_not_a_crash(qapp, tmp_path):
    with ThreadPoolExecutor() as pool, pytest.raises(dynmod_qt.DynmodError, match="main thread"):
        pool.submit(dynmod_qt.export, dynmod_qt.example("mali"), tmp_path / "mali.pdf").result()


@needs_poppler
def test_the_window_exports_what_was_typed_whatever_its_theme_and_text_size(user, tmp_path):
    user.enter("steady1.size", "777")
    for name, theme, size in (("plain", "light", "100"), ("large", "dark", "200")):
        user.window.set_preference("theme", theme)
        user.window.set_preference("text_size", size)
        user.will_answer(tmp_path / name)
        user.menu("File", "Export to PDF…")
    plain, large = ((tmp_path / f"{name}.pdf").read_bytes() for name in ("plain", "large"))
    assert "Herd size (heads) 777" in " ".join(pages_of(plain))
    first_page = ["pdftoppm", "-r", "40", "-l", "1", "-"]
    pictures = [subprocess.check_output(first_page, input=pdf) for pdf in (plain, large)]
    assert pictures[0] == pictures[1]


@pytest.fixture
def choose_pages(monkeypatch, tmp_path):
    """Stands in for the system's print dialog, and prints to a file."""
    # Qt looks for printers at once: keep it away from the machine's own.
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "no-printers"))
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")

    def choose(first, last):
        def accept(dialog):
            dialog.printer().setOutputFormat(QPrinter.OutputFormat.PdfFormat)
            dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
            dialog.printer().setFromTo(first, last)
            return QDialog.DialogCode.Accepted

        monkeypatch.setattr(QPrintDialog, "exec", accept)
        return tmp_path / "printed.pdf"

    return choose


@needs_poppler
def test_only_the_chosen_pages_are_printed(user, choose_pages):
    printed = choose_pages(2, 3)
    user.will_answer(QDialog.accept)
    user.menu("File", "Print…")
    second, third = pages_of(printed.read_bytes())
    assert "Page 2 of" in second and "Page 3 of" in third


def test_pages_past_the_end_get_a_message(user, choose_pages):
    printed = choose_pages(90, 99)
    user.will_answer(QDialog.accept, "OK")
    user.menu("File", "Print…")
    assert "The report ends at page" in user.messages[-1]
    assert not printed.exists()


def test_a_cancelled_report_writes_no_file(user, tmp_path, monkeypatch):
    monkeypatch.setattr(QProgressDialog, "wasCanceled", lambda dialog: "report" in dialog.labelText())
    user.will_answer(tmp_path / "report.pdf")
    user.menu("File", "Export to PDF…")
    assert not (tmp_path / "report.pdf").exists()
    assert not user.messages


@needs_poppler
@pytest.mark.parametrize("key", ["herder", "cattle", "vaccination", "district"])
def test_the_report_and_the_workbook_open_on_the_same_question(qapp, tmp_path, key):
    study = dynmod_qt.example(key)
    dynmod_qt.export(study, tmp_path / "study.xlsx")
    question = openpyxl.load_workbook(tmp_path / "study.xlsx", data_only=True).worksheets[0]["A1"].value
    assert question in pages_of(pdf_bytes(run_study(study)))[0][:200]
