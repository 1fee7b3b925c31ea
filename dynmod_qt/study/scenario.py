"""Scenarios and the study that holds them. An edit makes a new one."""

from dataclasses import dataclass, field, replace

from dynmod_qt.errors import InputError
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.direction import without_isolates
from dynmod_qt.text.language import _

MOST_SCENARIOS = 200
LONGEST_NAME = 200


@dataclass(frozen=True)
class Scenario:
    """A named set of parameter values, by path."""

    name: str
    values: Values = field(default_factory=Values)

    def with_changes(self, changes: Changes) -> "Scenario":
        """A copy with these values, by path. None removes a value."""
        return replace(self, values=self.values.with_changes(changes))

    @property
    def based_on(self) -> str:
        """The name of the scenario that it follows, if it is a variant."""
        return ""

    @property
    def pinned(self) -> frozenset[str]:
        return frozenset()

    @property
    def currency(self) -> str:
        return str(self.values.get("currency", ""))


@dataclass(frozen=True)
class Variant(Scenario):
    """It follows a base. Its values are whole all the same, so that it runs and saves without it."""

    based_on: str = ""
    pinned: frozenset[str] = frozenset()
    """The paths that are its own although the base has the same value."""

    def with_changes(self, changes: Changes) -> "Variant":
        return replace(self, values=self.values.with_changes(changes), pinned=self.pinned - changes.keys())


@dataclass(frozen=True)
class Study:
    """Scenarios, and the values that they share, such as field records."""

    scenarios: tuple[Scenario, ...]
    shared: Values = field(default_factory=Values)

    def with_scenario(self, index: int, scenario: Scenario) -> "Study":
        return replace(self, scenarios=(*self.scenarios[:index], scenario, *self.scenarios[index + 1 :]))

    def with_added(self, scenario: Scenario) -> "Study":
        if len(self.scenarios) >= MOST_SCENARIOS:
            raise InputError(
                _("A study holds at most {most} scenarios. Delete some first.", most=MOST_SCENARIOS)
            )
        return replace(self, scenarios=(*self.scenarios, scenario))

    def with_added_under_a_free_name(self, scenario: Scenario) -> "Study":
        """A name that is taken gets a number."""
        return self.with_added(replace(scenario, name=self.unused_name(scenario.name)))

    def index_of(self, name: str) -> int:
        return [scenario.name for scenario in self.scenarios].index(name)

    def unused_name(self, wanted: str) -> str:
        wanted, taken = without_isolates(wanted), {scenario.name for scenario in self.scenarios}
        numbered = (f"{wanted[: LONGEST_NAME - 6]} ({number})" for number in range(2, len(taken) + 3))
        return next(name for name in (wanted[:LONGEST_NAME], *numbered) if name not in taken)


def name_fault(name: str, other_names: list[str]) -> str | None:
    """Why a scenario cannot take this name."""
    if not name.strip():
        return _("A scenario needs a name. Give it one.")
    if len(name) > LONGEST_NAME:
        return _(
            "The name “{name}…” is too long. Keep to {most} characters.", name=name[:30], most=LONGEST_NAME
        )
    if name in other_names:
        return _("Another scenario is already named “{name}”. Choose another name.", name=name)
    return None
