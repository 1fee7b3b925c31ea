"""A name in Arabic leaves the sentence around it in order, and leaves no mark in data."""

import json
from dataclasses import replace

from openpyxl import load_workbook
from PySide6.QtGui import QTextDocument, QTextLayout

import dynmod_qt
from dynmod_qt import api
from dynmod_qt.gui.printing.style import Style
from dynmod_qt.report.results import answer_page, run_study
from dynmod_qt.report.terminal import results_text
from dynmod_qt.report.territory.topic import topic_for
from dynmod_qt.study.examples.herds import starting_herd
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.territories import herd_rows, with_territory
from dynmod_qt.study.variants import variant
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import _, join_words

HERD, PROJECT, OUGUIYA = "قطيع الماعز", "ماعز ملقحة", "أوقية"
MARKS = set("\u200e\u2068\u2069")


def study():
    herd = replace(starting_herd("goats"), name=HERD).with_changes({"currency": OUGUIYA, "proj.years": 3})
    return Study((herd, variant(herd, PROJECT, {"herd.death.FJ": 0.1, "proj.years": 2})))


def from_left_to_right(text, *words):
    """The words in the order in which Qt draws them, in a paragraph that finds its own direction."""
    document = QTextDocument()
    document.setPlainText(text)
    layout = QTextLayout(text)
    option = layout.textOption()
    option.setTextDirection(document.firstBlock().textDirection())
    layout.setTextOption(option)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    return sorted(words, key=lambda word: line.cursorToX(text.index(word) + 1)[0])


def test_a_sentence_that_starts_with_a_name_reads_from_the_left(qapp):
    words = [HERD, "12", "deaths"]
    assert from_left_to_right(f"{HERD}: 12 deaths", *words) != words
    assert from_left_to_right(placed(HERD, "12 deaths"), *words) == words


def test_listed_names_keep_their_order(qapp):
    names = [HERD, PROJECT, OUGUIYA]
    assert from_left_to_right(join_words(names), *names) == names


def test_other_names_are_left_as_they_are():
    assert _("{name} (copy)", name="Chèvres de Ségou") == "Chèvres de Ségou (copy)"


def test_the_verdict_in_the_window_reads_from_the_left(start):
    sentence = start(study()).show("compare").results.page.sentence.splitlines()[0]
    words = [PROJECT, "year", OUGUIYA, HERD]
    assert from_left_to_right(sentence, *words) == words


def test_a_name_that_runs_over_a_printed_line_does_not_turn_the_next_one(qapp):
    body = Style(600, 96).body
    text = placed("A long way to go before " + placed(HERD, "12"), "ok")
    first, second = body.wrap(text, body.width(text[: text.index("الماعز") + 1]))
    assert "قطيع" in first
    assert from_left_to_right(second, "الماعز", "12", "ok") == ["الماعز", "12", "ok"]


def test_the_name_of_a_copy_holds_no_mark(start):
    user = start(study())
    user.menu("Scenario", "Duplicate")
    assert user.document.scenario.name == f"{HERD} (copy)"


def test_json_and_the_terminal_hold_no_mark():
    data = api.run(study())
    assert any(PROJECT in warning for warning in data["compare"]["warnings"])
    assert not MARKS & set(json.dumps(data, ensure_ascii=False) + results_text(run_study(study()), 100))


def test_the_workbook_holds_no_isolate_and_opens_as_the_study(tmp_path):
    api.export(study(), path := tmp_path / "goats.xlsx")
    texts = [str(cell) for sheet in load_workbook(path) for row in sheet.values for cell in row]
    assert any(f"“\u200e{PROJECT}\u200e”" in text for text in texts)
    assert not {"\u2068", "\u2069"} & set("".join(texts))
    assert api.load_study(path) == study()


def test_the_territories_that_are_compared_have_their_names_isolated():
    study = dynmod_qt.example("district")
    study = with_territory(study, "الخطة", herd_rows(study.shared, 1), feed_of=1)
    sentence = answer_page(topic_for(1), study, study.scenarios[0]).sentence
    assert f"“{isolated('الخطة')}” gives:" in sentence
