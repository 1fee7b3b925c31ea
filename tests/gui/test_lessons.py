"""Each lesson is followed to its end, by doing what its text says."""

import re

import pytest
from PySide6.QtWidgets import QApplication, QLabel

import dynmod_qt as dynmod
from dynmod_qt.gui.every_scenario import path_in
from dynmod_qt.gui.help.manual import FOLDER, ManualWindow, manual_pages
from dynmod_qt.report.lessons import AGES, DEWORMING, DROUGHT, LESSONS, MALI, PRODUCTIVITY, SALES
from dynmod_qt.report.lessons.lesson import Outcome
from dynmod_qt.study.catalogue import PARAMETERS, parameter
from dynmod_qt.text.language import _, set_language


def open_lesson(user, lesson):
    title = _("Lesson {number}: {title}", number=LESSONS.index(lesson) + 1, title=_(lesson.example.title))
    user.menu(_("&Help").replace("&", ""), title)
    return user.window.guide.panel


def do_the_task(user, lesson, number):
    step, task = lesson.steps[number], user.window.guide.panel.task.text()
    if lesson is AGES:
        for box, age in zip(
            (user.tab.culling, user.tab.first_calving), re.findall(r"\d+", task), strict=False
        ):
            box.setFocus()
            user.press("Ctrl+A")
            user.type(age)
            user.press("Return")
        return
    for path, value in step.changes(user.document.study).items():
        typed = parameter(path).show(value)
        assert typed in task
        user.enter(path_in(step.scenario, path) if step.route == "compare" else path, typed)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.key)
def test_a_lesson_can_be_followed_to_its_end(start, lesson, language):
    user = start(language=language)
    panel = open_lesson(user, lesson)
    for number in range(len(lesson.steps)):
        assert not panel.explanation.text()
        do_the_task(user, lesson, number)
        user.settle()
        assert user.tab.results.is_current and not panel.detour.text()
        assert re.search(r"\d", panel.explanation.text()) and not re.search("[{–]", panel.explanation.text())
        panel.onward.click()
        user.settle()
    assert user.window.guide.panel is None


def test_a_student_who_strays_is_told_and_can_be_put_back(user):
    panel = open_lesson(user, MALI)
    user.enter("herd.death.FA", "10")
    user.enter("herd.parturition", "0.8")
    assert "changed other values" in panel.detour.text()
    panel.do_it.click()
    assert user.figures()["Productivity"].replace(" ", "\xa0") in panel.explanation.text()
    user.menu("View", "Language / Langue", "Français")
    assert "13,9\xa0%" in user.window.guide.panel.explanation.text()


def outcomes(lesson, path):
    return [Outcome(study)(path) for study in lesson.studies()]


def test_what_the_lessons_say_in_words_is_true():
    start, larger, selling, calving = outcomes(PRODUCTIVITY, "steady1.productivity")
    assert selling < start == pytest.approx(larger) and calving > start
    assert outcomes(PRODUCTIVITY, "steady1.growth")[2] < 0
    assert outcomes(PRODUCTIVITY, "steady1.start.FA")[2] < outcomes(PRODUCTIVITY, "steady1.start.FA")[1]

    surveyed, calving, fewer_deaths, _epidemic = outcomes(MALI, "steady2.offtake")
    assert calving > 1.5 * surveyed and surveyed < fewer_deaths < 1.1 * surveyed
    start, calving, _fewer_deaths, epidemic = outcomes(MALI, "steady2.productivity")
    assert epidemic < 0 < start < calving < 1.3 * start

    calm, drought, cows, males = outcomes(DROUGHT, "proj.-1.end")
    assert males == pytest.approx(drought, rel=0.01) and drought < cows < calm
    assert outcomes(DROUGHT, "proj.5.end")[1] == pytest.approx(outcomes(DROUGHT, "proj.2.end")[1], rel=0.01)

    village_a, fewer_deaths, as_many = outcomes(SALES, "counts.groups.1.death.corrected.value")
    assert fewer_deaths == pytest.approx(village_a, abs=0.005) and as_many > village_a

    start, later_culling, earlier_calving = outcomes(AGES, "annual.multiplication")
    assert start < later_culling < earlier_calving

    assert dynmod.example("lesson-deworming").scenarios[0].values["herd.death.FJ"] * 2 / 3 == pytest.approx(
        0.12
    )
    hoped, smaller = outcomes(DEWORMING, "compare.scenarios.0.steady2.benefit_cost")[2:]
    assert smaller < 1 < hoped


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_manual_has_its_pictures_and_every_parameter(language):
    set_language(language)
    *written, reference = manual_pages().values()
    assert len(written) == len(list((FOLDER / "en").glob("*.md"))) > 5
    pictures = re.findall(r"!\[.+?\]\((.+?)\)", "".join(written))
    assert sorted(pictures) == sorted(path.name for path in (FOLDER / language).glob("*.png"))
    assert [path for path, parameter in PARAMETERS.items() if f"`{parameter.row_path}" not in reference] == []


def test_the_manual_opens_with_f1_and_can_be_searched(start):
    user = start(language="fr")
    user.press("F1")
    manual = user.window.findChild(ManualWindow)
    manual.search.setText("herd.stillbirth")
    assert manual.titles.currentItem().text() == "Paramètres"
    assert manual.page.textCursor().selectedText() == "herd.stillbirth"
    user.settle()
    text = manual.page.document()
    assert all(text.findBlockByNumber(number).layout().lineCount() for number in range(text.blockCount()))
    assert manual.page.viewport().rect().contains(manual.page.cursorRect().center())
    manual.close()


def test_the_next_step_says_when_it_takes_back_the_students_own_changes(user):
    panel = open_lesson(user, MALI)
    assert "Undo" not in user.status
    user.enter("herd.death.MA", "17")
    panel.onward.click()
    assert "Undo brings yours back" in user.status
    user.press("Ctrl+Z")
    assert user.document.get("herd.death.MA") == 0.17


@pytest.mark.parametrize(
    "lesson", [lesson for lesson in LESSONS if lesson is not AGES], ids=lambda one: one.key
)
def test_each_step_puts_the_cursor_on_its_cell(user, lesson):
    panel = open_lesson(user, lesson)
    for step, before in zip(lesson.steps, lesson.studies(), strict=False):
        grid, index = QApplication.focusWidget(), QApplication.focusWidget().currentIndex()
        (path,) = grid.sheet_model.shown(index.row(), index.column()).cell.paths
        assert path.rpartition("/")[2] in step.changes(before)
        panel.onward.click()
        user.settle()


def test_another_lesson_asks_to_save_only_what_may_be_the_users_own(user):
    open_lesson(user, MALI).do_it.click()
    user.enter("herd.death.MA", "17")
    open_lesson(user, DROUGHT).do_it.click()
    user.window.guide.close()
    open_lesson(user, MALI)
    assert not user.messages
    user.window.guide.close()
    user.enter("herd.death.MA", "17")
    user.will_answer("Cancel")
    open_lesson(user, DROUGHT)
    assert user.document.get("herd.death.MA") == 0.17


def test_notes_keep_their_line_breaks(user):
    user.document.edit({"notes": "First line\n\nSecond line"})
    assert "First line\n\nSecond line" in [label.text() for label in user.tab.findChildren(QLabel)]


def test_ndiagnes_page_says_what_it_does_not_reproduce(start):
    user = start(dynmod.example("ndiagne"))
    user.show("seasonal/ltre")
    assert "opposite sign" in " ".join(user.tab.results.page.warnings)
