"""An exercise's questions and their answers, and a herd for each student (docs/exercises.md)."""

import hashlib
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.analysis.sensitivity.measures import accounts_of, measure
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.editing import edited
from dynmod_qt.study.places import in_row
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import exercise, proj
from dynmod_qt.study.sections.exercise import QUESTIONS, RANGES
from dynmod_qt.study.sections.sensitivity.checks import result_fault, year_fault
from dynmod_qt.study.sensitivity.results import MODELS, NPV, RESULTS, Result
from dynmod_qt.study.sensitivity.varied import Varied, varied
from dynmod_qt.study.validation import problems, require_valid
from dynmod_qt.study.values import Changes, Row, Values, cell_path, filled_rows
from dynmod_qt.study.variants import free_copy
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT

MOST_STUDENTS = 500
_MOST_DRAWS = 200
_STEPS_IN_A_RANGE = 20  # at least, with no more digits than that needs


@dataclass(frozen=True)
class Question:
    """`index` is its row. Its numbers are as on the screen: 12.5 for 12.5 %."""

    index: int
    row: Row

    @property
    def result(self) -> Result:
        return RESULTS[str(self.row[exercise.RESULT.path])]

    @property
    def tab(self) -> str:
        return str(self.row.get(exercise.TAB.path, exercise.TAB.default))

    @property
    def year(self) -> int | None:
        return int(self.row[exercise.YEAR.path]) if exercise.YEAR.path in self.row else None

    @property
    def changed(self) -> Varied | None:
        return varied(str(self.row[exercise.CHANGED.path])) if exercise.CHANGED.path in self.row else None

    @property
    def given_answer(self) -> float | None:
        return float(self.row[exercise.ANSWER.path]) if exercise.ANSWER.path in self.row else None

    def changes(self, herd: Values) -> Changes:
        return self.changed.changes(herd, float(self.row[exercise.VALUE.path])) if self.changed else {}

    def expected(self, herd: Values) -> float:
        """Raises InputError."""
        try:
            return self.result_for(herd.with_changes(self.changes(herd)))
        except InputError as error:
            message = in_row(QUESTIONS, self.index, error.problems[0].message)
            raise InputError(Problem(message, cell_path(QUESTIONS.path, self.index, "result"))) from error

    def result_for(self, values: Values) -> float:
        if self.tab not in values.sections:
            raise InputError(_("The herd has nothing in {tab} yet. Fill that tab in.", tab=MODELS[self.tab]))
        if self.result is NPV:
            raise InputError(_("A project's value needs two scenarios. Choose a result of one herd."))
        require_valid(values, self.tab)
        if fault := result_fault(self.result, values, self.tab) or year_fault(self.year, values):
            raise InputError(fault)
        with np.errstate(all="ignore"):
            accounts = accounts_of(values, self.tab, self.result)
            number = float(measure(accounts, self.result, self.year))
        if not (accounts.solved and math.isfinite(number)):
            raise InputError(_("This herd has no such result. See why in {tab}.", tab=MODELS[self.tab]))
        return number * (100 if self.result.percent else 1)

    def is_near(self, answer: float, expected: float, shared: Values) -> bool:
        tolerance = shared.get(exercise.TOLERANCE.path, exercise.TOLERANCE.default)
        decimals = 1 if self.result.percent else min(AMOUNT.decimals_for(expected), 1)
        return abs(answer - expected) <= max(tolerance * abs(expected), 0.5001 * 10.0**-decimals)


def questions_of(study: Study) -> list[Question]:
    """Raises InputError."""
    require_valid(study.shared, "exercise")
    questions = [Question(index, row) for index, row in filled_rows(study.shared, QUESTIONS.path)]
    if not questions:
        message = _("The exercise has no question yet. Choose a result to find.")
        raise InputError(Problem(message, cell_path(QUESTIONS.path, 0, exercise.RESULT.path)))
    return questions


def expected_answers(study: Study) -> list[float]:
    return [question.expected(study.scenarios[0].values) for question in questions_of(study)]


def fingerprint(study: Study) -> str:
    """Of the numbers that the answers depend on. It notices a slip, and does not stop a cheat."""
    herd = study.scenarios[0].values
    settled = [(path, value) for path, value in herd.items() if path not in ("notes", proj.CHART_STEP.path)]
    asked = [_without_answer(row) for _index, row in filled_rows(study.shared, QUESTIONS.path)]
    tolerance = study.shared.get(exercise.TOLERANCE.path)
    return hashlib.sha256(_spelled((dict(settled), *asked, tolerance)).encode()).hexdigest()[:16]


def is_as_given(study: Study) -> bool:
    kept = study.shared.get(exercise.FINGERPRINT.path)
    return kept is None or kept == fingerprint(study)


def _spelled(value: object) -> str:
    if isinstance(value, dict):
        return repr([(key, _spelled(value[key])) for key in sorted(value)])
    if isinstance(value, tuple):
        return repr([*map(_spelled, value)])
    return f"{value:.12g}" if isinstance(value, int | float) else str(value)


def _without_answer(row: Row) -> Row:
    return {key: cell for key, cell in row.items() if key != exercise.ANSWER.path}


def class_studies(
    study: Study, students: int, seed: int, progress: Progress = no_progress
) -> Iterator[Study]:
    """No two have the same answers, and every question has one. Raises InputError."""
    if not 1 <= students <= MOST_STUDENTS:
        raise InputError(
            _("A class has from 1 to {most} students, not {count}.", most=MOST_STUDENTS, count=students)
        )
    questions, chance = questions_of(study), random.Random(seed)
    ranges = [row for _index, row in filled_rows(study.shared, RANGES.path)]
    if not ranges and students > 1:
        message = _("Every student would have the same herd. Give a range for at least one figure.")
        raise InputError(Problem(message, cell_path(RANGES.path, 0, exercise.DRAWN.path)))
    shared: Changes = {
        **{
            entry.path: study.shared.get(entry.path)
            for entry in (exercise.TITLE, exercise.TEXT, exercise.TOLERANCE)
        },
        QUESTIONS.path: tuple(_without_answer(question.row) for question in questions),
    }
    given = Study((free_copy(study.scenarios[0], study.scenarios[0].name),), Values().with_changes(shared))
    taken: set[tuple[str, ...]] = set()
    for number in range(1, students + 1):
        progress((number - 1) / students)
        copy = _solvable_copy(given, ranges, chance, taken)
        marks: Changes = {exercise.COPY.path: number, exercise.FINGERPRINT.path: fingerprint(copy)}
        yield replace(copy, shared=copy.shared.with_changes(marks))


def _solvable_copy(
    given: Study, ranges: list[Row], chance: random.Random, taken: set[tuple[str, ...]]
) -> Study:
    for draw in range(_MOST_DRAWS):
        # Finer figures, once the round ones are taken.
        copy, steps = given, _STEPS_IN_A_RANGE * 10 ** (3 * draw // _MOST_DRAWS)
        for row in ranges:
            subject = varied(str(row[exercise.DRAWN.path]))
            copy = edited(
                copy, 0, subject.changes(copy.scenarios[0].values, _drawn(subject, row, chance, steps))
            )
        try:
            answers = tuple(f"{answer:.9g}" for answer in _answers_of_a_valid(copy))
        except InputError as error:
            reason = error.problems[0].message
            continue
        if answers not in taken:
            taken.add(answers)
            return copy
        reason = _(
            "Too few of them have different answers. Widen a range, or add one that the questions depend on."
        )
    raise InputError(f"{_('These ranges do not give a herd for every student.')} {reason}")


def _answers_of_a_valid(copy: Study) -> list[float]:
    herd: Scenario = copy.scenarios[0]
    if found := problems(herd.values):
        raise InputError(*found)
    return expected_answers(copy)


def _drawn(subject: Varied, row: Row, chance: random.Random, steps: int) -> float:
    """A number that looks typed, and whole for animals."""
    low, high = float(row[exercise.LOW.path]), float(row[exercise.HIGH.path])
    if low == high:
        return low
    decimals = -math.floor(math.log10((high - low) / steps))
    if subject.unit == "heads" and math.floor(high) >= low:
        decimals = min(decimals, 0)
    scale = 10.0**decimals
    step = chance.randint(math.ceil(round(low * scale, 6)), math.floor(round(high * scale, 6)))
    return round(step / scale, max(decimals, 0))
