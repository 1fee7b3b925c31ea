"""Lessons on measuring rates and on choosing between actions."""

from collections.abc import Callable

from dynmod_qt.analysis.annual import annual_herd, with_female_rates
from dynmod_qt.model.annual import with_culling_age, with_first_calving
from dynmod_qt.report.lessons.lesson import Lesson, Outcome, Step, entering
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.annual import RATES
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import N_
from dynmod_qt.text.numbers import PERCENT, SIGNED_PERCENT, WHOLE, Format


def _villages(was: Outcome, now: Outcome) -> dict[str, str]:
    return {
        f"{rate}_{village}": PERCENT(now(f"counts.groups.{index}.death.{rate}.value"))
        for index, village in enumerate("ab")
        for rate in ("crude", "corrected")
    }


def _ages(first_calving: int, culling: int) -> Callable[[Study], Changes]:
    def changes(study: Study) -> Changes:
        values = study.scenarios[0].values
        herd = with_culling_age(with_first_calving(annual_herd(values), first_calving), culling)
        return {RATES.path: with_female_rates(values[RATES.path], herd)}

    return changes


def _growth(was: Outcome, now: Outcome) -> dict[str, str]:
    return {
        "old": SIGNED_PERCENT(was("annual.multiplication") - 1),
        "new": SIGNED_PERCENT(now("annual.multiplication") - 1),
    }


def _appraisal(was: Outcome, now: Outcome) -> dict[str, str]:
    compared = now.branch("compare.scenarios.0.steady2")
    return {
        "gain": WHOLE(compared["margin_gain"]),
        "ratio": Format(2)(compared["benefit_cost"]),
        "untreated": PERCENT(now("scenarios.0.steady2.productivity")),
        "treated": PERCENT(now("scenarios.1.steady2.productivity")),
    }


SALES = Lesson(
    "sales",
    (
        Step(
            "records/counts",
            N_("Two villages each start the year with 200 sheep. If fewer die in B, is B healthier?"),
            N_(
                "These counts are illustrative. In the row of village B, type {a} under Died and {b} under "
                "Sold."
            ),
            entering({"counts.rows[1].deaths": 35, "counts.rows[1].offtakes": 110}),
            N_(
                "Deaths over the starting number give {crude_a} in A and {crude_b} in B. But a sheep that "
                "is sold can no longer be seen to die. Corrected for the time that the animals really spent "
                "in the flock, the probabilities are {corrected_a} and {corrected_b}: B is no healthier."
            ),
            _villages,
        ),
        Step(
            "records/counts",
            N_("And if B, with all its sales, counts as many deaths as A?"),
            N_("In the row of village B, type {a} under Died."),
            entering({"counts.rows[1].deaths": 48}),
            N_(
                "Both crude probabilities are now {crude_b}, yet the corrected one is {corrected_b} in B "
                "against {corrected_a} in A. Equal counts hide a worse problem. The death rate that Steady1 "
                "and PROJ ask for is the corrected one."
            ),
            _villages,
        ),
    ),
)

AGES = Lesson(
    "ages",
    (
        Step(
            "annual",
            N_(
                "These cows first calve at 4 years and are culled at 11. What does one more year of life "
                "bring?"
            ),
            N_("Raise the culling age of females to 12."),
            _ages(first_calving=4, culling=12),
            N_(
                "Growth goes from {old} to {new} a year. Each cow that lives so long has one more breeding "
                "year, but its calf comes late."
            ),
            _growth,
            control="annual.culling_age",
        ),
        Step(
            "annual",
            N_("Is the same extra year worth more at the start of a cow's life?"),
            N_("Put the culling age back to 11, then lower the age at first calving to 3."),
            _ages(first_calving=3, culling=11),
            N_(
                "Growth is {new}, against {old} with later culling, for the same number of breeding years. "
                "More females are alive at 3 years than at 11, and an early calf is breeding long before a "
                "late one is born. Feeding heifers well can do more than keeping old cows."
            ),
            _growth,
            control="annual.culling_age",
        ),
    ),
)

DEWORMING = Lesson(
    "deworming",
    (
        Step(
            "steady2",
            N_("Suppose that deworming saves one in three of the lambs that would die. What is that worth?"),
            N_("In the scenario “Dewormed flock”, lower the death of lambs to {a} %, in both sexes."),
            entering({"herd.death.FJ": 0.12, "herd.death.MJ": 0.12}),
            N_(
                "With the same ewes and rams, productivity goes from {untreated} to {treated}, and the "
                "margin rises by {gain} FCFA a year. The keeper should pay no more than that for the "
                "treatment."
            ),
            _appraisal,
            scenario=1,
        ),
        Step(
            "compare",
            N_("Does it pay, once the doses are bought?"),
            N_("Under “Dewormed flock”, type a yearly cost of {a} FCFA."),
            entering({"appraisal.steady_cost": 30_000}),
            N_("Each franc spent brings back {ratio}. Above 1, the treatment pays."),
            _appraisal,
            scenario=1,
        ),
        Step(
            "steady2",
            N_("What if the effect is smaller than was hoped?"),
            N_("In the scenario “Dewormed flock”, raise the death of lambs to {a} %, in both sexes."),
            entering({"herd.death.FJ": 0.16, "herd.death.MJ": 0.16}),
            N_(
                "The gain is now {gain} FCFA, and Compare shows {ratio} for each franc: the treatment loses "
                "money. The answer hangs on a few points of death rate, which only a trial can measure. The "
                "simulated trial among the examples shows how, in the Records tab."
            ),
            _appraisal,
            scenario=1,
        ),
    ),
)
