"""The answer that a workbook and a PDF report open on."""

from dynmod_qt.report.results import Answer, Results
from dynmod_qt.study.sections import proj
from dynmod_qt.study.values import Values

_VERDICTS = ("territories", "compare", "trial")
_OF_A_HERD = ("steady1", "steady2", "proj")


def leading_answer(results: Results) -> Answer | None:
    """A verdict if there is one, or else what the first herd is about. A failure only leads alone."""
    answers = [answer for answer in results.answers if not answer.page.error] or results.answers

    def rank(answer: Answer) -> tuple[bool, ...]:
        key = answer.topic.key
        return (
            *(key == verdict for verdict in _VERDICTS),
            answer.scenario in (None, results.study.scenarios[0]),
            answer.scenario is not None and key == _main_question(answer.scenario.values),
            key in _OF_A_HERD,
        )

    return max(answers, key=rank, default=None)


def _main_question(values: Values) -> str:
    """Years that differ are a story to follow, and a herder asks what to sell."""
    if proj.yearly_changes(values) or proj.events(values):
        return "proj"
    return "steady2" if "interview" in values.sections else "steady1"
