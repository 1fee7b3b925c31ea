"""An exercise in words: its questions, what a student is told, and the teacher's view of it."""

from functools import cache, partial

from dynmod_qt.analysis.exercise import Question, expected_answers, questions_of
from dynmod_qt.errors import InputError
from dynmod_qt.progress import Progress
from dynmod_qt.report.page import Column, Page, Row, Table, Topic
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import exercise, proj
from dynmod_qt.study.sensitivity.results import MODELS, OverYears
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Values
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import Format


def result_title(question: Question, herd: Values) -> str:
    return words_for(herd).reworded(question.result.full_title(herd))


def task_text(question: Question, herd: Values) -> str:
    parts = []
    if changed := question.changed:
        value = changed.quote(question.row[exercise.VALUE.path])
        parts.append(
            _("Set “{name}” to {value}.", name=changed.in_words(words_for(herd)).title(), value=value)
        )
    parts.append(
        _("In {tab}, find: {result}.", tab=MODELS[question.tab], result=result_title(question, herd))
    )
    calendar, over = Calendar.of(herd), question.result.over_years
    if question.tab == "proj":
        last = proj.years_to_show(herd)
        if year := question.year or {OverYears.FIRST: 1, OverYears.LAST: last}.get(over):
            parts.append(_("Give it for {year}.", year=calendar.phrase(year)))
        else:
            is_a_sum = over is OverYears.SUM
            parts.append(
                _("Give the total of all the years.") if is_a_sum else _("Give the mean over all the years.")
            )
    return " ".join(parts)


def feedback(question: Question, study: Study) -> tuple[bool, str]:
    """Whether the student's answer is near enough, and what to say. It never gives the right one away."""
    answer, herd, shared = question.given_answer, study.scenarios[0].values, study.shared
    if answer is None:
        return False, ""
    expected = question.expected(herd)
    if question.is_near(answer, expected, shared):
        return True, _("That is near enough.")
    if question.result.percent and question.is_near(100 * answer, expected, shared):
        return False, _("Not yet. Type it in percent, as it reads on the screen.")
    try:
        is_the_old_one = question.is_near(answer, question.result_for(herd), shared)
    except InputError:
        is_the_old_one = False
    if is_the_old_one:
        return False, _("Not yet. That is the value before the change.")
    return False, _("Not yet. Check the tab, the row and the unit, and that nothing else was changed.")


def _describe(shows_answers: bool, study: Study, scenario: Scenario, progress: Progress) -> Page:
    questions, answers, herd = questions_of(study), expected_answers(study), study.scenarios[0]
    lines = [
        " ".join(
            filter(None, [f"{number}.", str(question.row.get("text", "")), task_text(question, herd.values)])
        )
        for number, question in enumerate(questions, 1)
    ]
    rows = [
        Row([f"{number}. {result_title(question, herd.values)}", answer], Format(2))
        for number, (question, answer) in enumerate(zip(questions, answers, strict=True), 1)
    ]
    table = Table(_("Answers for this herd"), [Column(_("Question")), Column(_("Answer"))], rows)
    lead = _("Every question has an answer for “{name}”. Students will read:", name=herd.name)
    return Page(sentence="\n".join([lead, *lines]), tables=[table] if shows_answers else [])


@cache
def teachers_topic(shows_answers: bool) -> Topic:
    """It is in no report, so that no export gives the answers away."""
    question = N_("What should the students find out about this herd?")
    return Topic("exercise", N_("Exercise"), question, partial(_describe, shows_answers), shared=True)
