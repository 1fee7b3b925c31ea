"""Lessons on the three-group herd."""

from dynmod_qt.report.formats import WHOLE_PERCENT
from dynmod_qt.report.lessons.lesson import Lesson, Outcome, Step, entering
from dynmod_qt.text.language import N_
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, WHOLE

_DROUGHT_YEAR = 3


def _steady_figures(section: str, was: Outcome, now: Outcome) -> dict[str, str]:
    styles = {"productivity": PERCENT, "growth": SIGNED_PERCENT, "offtake": AMOUNT, "deaths": AMOUNT}
    return {
        f"{when}_{key}": style(outcome(f"{section}.{key}"))
        for when, outcome in (("old", was), ("new", now))
        for key, style in styles.items()
    }


def _steady1(was: Outcome, now: Outcome) -> dict[str, str]:
    return _steady_figures("steady1", was, now)


def _steady2(was: Outcome, now: Outcome) -> dict[str, str]:
    surveyed = Outcome(MALI.example.build())("steady2.offtake")
    rise = WHOLE_PERCENT(now("steady2.offtake") / surveyed - 1)
    return _steady_figures("steady2", was, now) | {"surveyed": AMOUNT(surveyed), "rise": rise}


def _projection(was: Outcome, now: Outcome) -> dict[str, str]:
    def recovery_year(outcome: Outcome) -> str:
        sizes = [outcome(f"proj.{year}.end") for year in range(len(outcome.branch("proj")))]
        later = range(_DROUGHT_YEAR, len(sizes))
        return WHOLE(next((year + 1 for year in later if sizes[year] >= sizes[_DROUGHT_YEAR - 2]), None))

    return {
        "before": AMOUNT(now(f"proj.{_DROUGHT_YEAR - 1}.start")),
        "after": AMOUNT(now(f"proj.{_DROUGHT_YEAR - 1}.end")),
        "old_year": recovery_year(was),
        "new_year": recovery_year(now),
        "old_final": AMOUNT(was("proj.-1.end")),
        "new_final": AMOUNT(now("proj.-1.end")),
        "cost": WHOLE(now(f"proj.{_DROUGHT_YEAR}.production.value.imports")),
    }


PRODUCTIVITY = Lesson(
    "productivity",
    (
        Step(
            "steady1",
            N_("Is a larger herd more productive?"),
            N_("Note the four figures at the top. Then type {a} as the herd size, and press Enter."),
            entering({"steady1.size": 200}),
            N_(
                "Offtake goes from {old_offtake} to {new_offtake} animals a year, but productivity stays at "
                "{new_productivity}. It is what the herd yields for each animal kept, so it depends on the "
                "rates and not on the size. That is why it can compare one herd with another."
            ),
            _steady1,
        ),
        Step(
            "steady1",
            N_("Does selling more make a herd more productive?"),
            N_("Raise the offtake of cows to {a} %."),
            entering({"herd.offtake.FA": 0.2}),
            N_(
                "Offtake rises to {new_offtake} animals, but growth turns from {old_growth} to "
                "{new_growth}: the keeper is selling the herd itself. Productivity counts both what leaves "
                "and what is added, and it falls to {new_productivity} because fewer of the animals are "
                "cows. Offtake alone would have misled you."
            ),
            _steady1,
        ),
        Step(
            "steady1",
            N_("What does raise productivity?"),
            N_("Put the offtake of cows back to {a} %, and raise the parturition rate to {b}."),
            entering({"herd.offtake.FA": 0.05, "herd.parturition": 0.65}),
            N_(
                "Productivity reaches {new_productivity}, with a growth of {new_growth}. A herd yields its "
                "births less its deaths; sales mainly decide whether that yield leaves the herd or adds to "
                "it. Open Life cycle, under the charts, to follow the animals from group to group."
            ),
            _steady1,
        ),
    ),
)

MALI = Lesson(
    "mali",
    (
        Step(
            "steady2",
            N_("This herd keeps its cows and its draught oxen constant. What if cows calved more often?"),
            N_("Raise the parturition rate to {a}."),
            entering({"herd.parturition": 0.8}),
            N_(
                "Offtake goes from {old_offtake} to {new_offtake} animals a year, a rise of {rise}, from "
                "the same cows. Productivity moves less, from {old_productivity} to {new_productivity}, "
                "because the extra calves also make the herd larger, and must be fed."
            ),
            _steady2,
        ),
        Step(
            "steady2",
            N_("Would saving adults do as much?"),
            N_(
                "Put the parturition rate back to {a}. Then lower the death of adults to {b} %, in both "
                "sexes."
            ),
            entering({"herd.parturition": 0.53, "herd.death.FA": 0.01, "herd.death.MA": 0.01}),
            N_(
                "Offtake is {new_offtake} animals, against {surveyed} in the surveyed herd. So few adults "
                "die already that little is left to gain. This is why Ba et al. (2011) recommend better "
                "reproduction, and expect nothing from lower mortality."
            ),
            _steady2,
        ),
        Step(
            "steady2",
            N_("Can vaccination be dropped, then?"),
            N_("Raise the death of adults to {a} %, in both sexes, as in an epidemic."),
            entering({"herd.death.FA": 0.4, "herd.death.MA": 0.4}),
            N_(
                "Productivity falls to {new_productivity}: the herd only keeps its numbers by buying "
                "animals. Mortality has little to give and much to lose, so the authors advise keeping up "
                "prevention while reproduction is improved."
            ),
            _steady2,
        ),
    ),
)

DROUGHT = Lesson(
    "drought",
    (
        Step(
            "proj",
            N_("How long does a cattle herd take to recover from one bad year?"),
            N_("In the column of year 3, type {a} % as the death of each of the three groups of females."),
            entering({f"proj.by_year.{_DROUGHT_YEAR}.herd.death.F{age}": 0.2 for age in "JSA"}),
            N_(
                "The herd falls from {before} to {after} animals, and is only back to its size in year "
                "{new_year}. It barely grows for several years, because the lost cows also take their future "
                "calves with them. It ends at {new_final} animals in place of {old_final}."
            ),
            _projection,
        ),
        Step(
            "proj",
            N_("Does restocking shorten the wait?"),
            N_("Scroll down to Purchases. In year 4, buy {a} cows."),
            entering({f"proj.by_year.{_DROUGHT_YEAR + 1}.imports.FA": 4}),
            N_(
                "The herd is back to its size in year {new_year} in place of year {old_year}, and ends at "
                "{new_final} animals. The cows cost {cost} FCFA: see the dip in the Money chart."
            ),
            _projection,
        ),
        Step(
            "proj",
            N_("Would as many males do as well?"),
            N_("In year 4, type {a} for the purchases of cows, and {b} for those of bulls and oxen."),
            entering(
                {
                    f"proj.by_year.{_DROUGHT_YEAR + 1}.imports.{group}": heads
                    for group, heads in (("FA", 0), ("MA", 4))
                }
            ),
            N_(
                "The herd ends at {new_final} animals in place of {old_final}, almost as with no restocking. "
                "Males add to the count for a few years, but only females rebuild a herd."
            ),
            _projection,
        ),
    ),
)
