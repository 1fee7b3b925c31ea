"""Where a cell's value comes from when it was not typed there, in words for its help."""

from dataclasses import dataclass
from functools import cached_property

from dynmod_qt.records.interview import Rate
from dynmod_qt.study.catalogue import find_parameter
from dynmod_qt.study.interviewing import FOLLOWING, counted_values, estimates, is_same, rests_on_few_events
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.herd import SPECIES
from dynmod_qt.study.species import has_usual_value
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import table_of
from dynmod_qt.study.variants import NOT_INHERITED, base_of, is_inherited
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT


@dataclass(frozen=True)
class Origin:
    is_followed: bool
    """False where the cell has been typed over."""
    help: str
    doubt: str = ""


class Origins:
    def __init__(self, study: Study, scenario: Scenario) -> None:
        self._scenario, self._base = scenario, base_of(study, scenario)

    def of(self, path: str) -> Origin | None:
        values, base = self._scenario.values, self._base
        if base and path not in NOT_INHERITED:
            if is_inherited(self._scenario, base, table_of(path)):
                return Origin(True, _("It follows “{base}”.", base=base.name))
            return Origin(
                False,
                _("Delete gives it back to “{base}”.", base=base.name) if table_of(path) == path else "",
            )
        if "interview" not in values.sections:
            return None
        counted = counted_values(values) if path in FOLLOWING else {}
        if path in counted:
            if is_same(values.get(path), counted[path]):
                return Origin(True, _("It follows the counts of the Herd tab."), self._doubt(path))
            return Origin(False, _("Delete gives it back to the counts of the Herd tab."))
        if counted:
            return Origin(False, "", _("The counts of the Herd tab give no value for this: check it."))
        return (
            Origin(True, _("An illustrative value, until you type your own."))
            if path != SPECIES.path and has_usual_value(values, path)
            else None
        )

    def _doubt(self, path: str) -> str:
        rate, declared = self._estimates.get(path), find_parameter(path)
        if not (rate and declared and rests_on_few_events(rate)):
            return ""
        return _(
            "{name} rests on few events ({events}): it could be from {low} to {high}.",
            name=words_for(self._scenario.values).reworded(declared.title()),
            events=AMOUNT(rate.events),
            low=declared.show(round(rate.low, 2), 3),
            high=declared.quote(round(rate.high, 2), 3),
        )

    @cached_property
    def _estimates(self) -> dict[str, Rate]:
        return estimates(self._scenario.values)
