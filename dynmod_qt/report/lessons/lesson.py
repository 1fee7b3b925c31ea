"""A lesson: steps that each ask a question, have something changed, and explain what happened."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

from dynmod_qt.report.results import run_study
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.editing import edited, is_shared
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _


class Outcome:
    """A study's results, by the dotted keys of the JSON. Keys of the first scenario need no prefix."""

    def __init__(self, study: Study) -> None:
        self._study = study

    @cached_property
    def _tree(self) -> dict[str, Any]:
        tree = run_study(self._study).to_json()
        return tree["scenarios"][0] | tree

    def branch(self, path: str) -> Any:
        return reduce(
            lambda node, key: node[int(key) if isinstance(node, list) else key], path.split("."), self._tree
        )

    def __call__(self, path: str) -> float:
        """Heads by group are added up."""
        found = self.branch(path)
        return sum(found.values()) if isinstance(found, dict) else found


@dataclass(frozen=True)
class Step:
    """The texts are English. In `task`, `{a}`, `{b}`... stand for the values of `changes`."""

    route: str
    question: str
    task: str
    changes: Callable[[Study], Changes]
    explanation: str
    figures: Callable[[Outcome, Outcome], Mapping[str, object]]
    """The explanation's fields, from the results before and after the change."""
    scenario: int = 0
    control: str = ""
    """What the tab calls the control to use, where that is no cell."""

    def applied(self, study: Study) -> Study:
        return edited(study, self.scenario, self.changes(study))

    def is_done_in(self, study: Study, before: Study) -> bool:
        return not self._left_to_change(study, before)

    def cell_to_change(self, study: Study, before: Study) -> str:
        return self.control or [*self._left_to_change(study, before), *self.changes(before)][0]

    def _left_to_change(self, study: Study, before: Study) -> list[str]:
        wanted = self.changes(before)
        if self.scenario >= len(study.scenarios):
            return list(wanted)
        own = study.scenarios[self.scenario].values
        # A cleared cell counts as the 0 that it stands for.
        return [
            path
            for path, value in wanted.items()
            if (study.shared if is_shared(path) else own).get(path, 0) != value
        ]

    def task_text(self, before: Study) -> str:
        typed = {
            path: value for path, value in self.changes(before).items() if isinstance(value, int | float)
        }
        shown = (parameter(path).show(value) for path, value in typed.items())
        return _(self.task, **dict(zip("abcdefgh", shown, strict=False)))

    def explanation_text(self, before: Study) -> str:
        return _(self.explanation, **self.figures(Outcome(before), Outcome(self.applied(before))))


def has_same_numbers(one: Study, other: Study) -> bool:
    """Names and notes aside, since they follow the language in which the lesson was opened."""

    def numbers(study: Study) -> list[dict[str, Any]]:
        parts = (study.shared, *(scenario.values for scenario in study.scenarios))
        return [
            {path: value for path, value in part.items() if value and not isinstance(value, str)}
            for part in parts
        ]

    return numbers(one) == numbers(other)


def entering(changes: Changes) -> Callable[[Study], Changes]:
    return lambda study: changes


@dataclass(frozen=True)
class Lesson:
    key: str
    steps: Sequence[Step]

    @property
    def example(self) -> Example:
        return EXAMPLES[f"lesson-{self.key}"]

    def studies(self) -> list[Study]:
        """The study before each step, and after the last."""
        studies = [self.example.build()]
        for step in self.steps:
            studies.append(step.applied(studies[-1]))
        return studies
