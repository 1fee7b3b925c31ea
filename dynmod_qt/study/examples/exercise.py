"""An exercise on the illustrative goats."""

from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.examples.herds import starting_herd
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import N_, _


def _exercise() -> Study:
    shared: Changes = {
        "exercise.title": _("A herder's goats"),
        "exercise.text": _(
            "A herder asks what her goats can give.\n\nHer flock is already entered, with illustrative rates."
        ),
        "exercise.questions": (
            {"result": "productivity"},
            {
                "text": _("A vaccine cuts the deaths of kids."),
                "result": "productivity",
                "parameter": "herd.death.J",
                "value": 0.1,
            },
            {
                "text": _("She needs money, and sells more does."),
                "result": "end",
                "section": "proj",
                "year": 5,
                "parameter": "herd.offtake.FA",
                "value": 0.4,
            },
        ),
        "exercise.ranges": (
            {"parameter": "steady1.size", "low": 25, "high": 80},
            {"parameter": "herd.parturition", "low": 1, "high": 1.5},
            {"parameter": "herd.death.J", "low": 0.18, "high": 0.35},
        ),
    }
    return Study(
        (starting_herd("goats").with_changes({"proj.years": 10, "herd.step": "day"}),),
        Values().with_changes(shared),
    )


EXAMPLES = (Example("exercise", N_("An exercise for a class (illustrative)"), _exercise),)
