"""Every answer that a study holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.progress import Progress, no_progress, part_of
from dynmod_qt.report.page import Page, Topic
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.schema import FORMAT
from dynmod_qt.study.sections.sensitivity.settings import METHOD, method_key, setting
from dynmod_qt.text.direction import without_isolates


@dataclass(frozen=True)
class Answer:
    """`scenario` is None for a topic of the whole study."""

    topic: Topic
    scenario: Scenario | None
    page: Page

    @property
    def json_key(self) -> str:
        """Of the sensitivity methods that a scenario keeps, the chosen one has the section's own key."""
        is_chosen = self.scenario and self.topic.key == method_key(setting(self.scenario.values, METHOD))
        return "sensitivity" if is_chosen else self.topic.key


@dataclass(frozen=True)
class Results:
    study: Study
    answers: Sequence[Answer]

    def of(self, scenario: Scenario | None) -> list[Answer]:
        return [answer for answer in self.answers if answer.scenario is scenario]

    @property
    def failures(self) -> list[Answer]:
        return [answer for answer in self.answers if answer.page.error]

    def to_json(self) -> dict[str, Any]:
        def sections(scenario: Scenario | None) -> dict[str, Any]:
            return {answer.json_key: _as_data(answer.page.data()) for answer in self.of(scenario)}

        scenarios = [{"name": scenario.name, **sections(scenario)} for scenario in self.study.scenarios]
        return {"format": FORMAT, "scenarios": scenarios, **sections(None)}


def _as_data(tree: Any) -> Any:
    """Messages and labels lose the marks that only serve to draw them."""
    if isinstance(tree, dict):
        return {_as_data(key): _as_data(branch) for key, branch in tree.items()}
    if isinstance(tree, list):
        return list(map(_as_data, tree))
    return without_isolates(tree) if isinstance(tree, str) else tree


def answer_page(topic: Topic, study: Study, scenario: Scenario, progress: Progress = no_progress) -> Page:
    """The topic's page, or one that says why there is none."""
    try:
        return topic.describe(study, scenario, progress)
    except DynmodError as error:
        message = str(error)
        path = error.problems[0].path if isinstance(error, InputError) else ""
        return Page(error=message, bad_path=path, data=lambda: {"error": message})


def asked_topics(study: Study) -> list[Topic]:
    """Those that apply to the study or to one of its scenarios."""
    from dynmod_qt.report.topics import all_topics  # here, so that the window opens without every report

    return [topic for topic in all_topics() if any(_questions(study, [topic]))]


def run_study(
    study: Study, progress: Progress = no_progress, topics: Sequence[Topic] | None = None
) -> Results:
    """Answer each topic that applies, by default among all of them."""
    questions = list(_questions(study, asked_topics(study) if topics is None else topics))
    answers = []
    for index, (topic, scenario) in enumerate(questions):
        part = part_of(progress, index, len(questions))
        part(0)
        answers.append(
            Answer(topic, None if topic.shared else scenario, answer_page(topic, study, scenario, part))
        )
    return Results(study, answers)


def _questions(study: Study, topics: Sequence[Topic]) -> Iterator[tuple[Topic, Scenario]]:
    for scenario in study.scenarios:
        yield from (
            (topic, scenario) for topic in topics if not topic.shared and topic.applies_to(study, scenario)
        )
    first = study.scenarios[0]
    yield from ((topic, first) for topic in topics if topic.shared and topic.applies_to(study, first))
