"""The names and formats of a trial's statistics."""

from dataclasses import dataclass

from dynmod_qt.analysis.trial.contrasts import Bootstrapped
from dynmod_qt.analysis.trial.design import GROUP_KEYS
from dynmod_qt.analysis.trial.herd import Key, Measure
from dynmod_qt.analysis.trial.run import TrialRun
from dynmod_qt.report.formats import amounts_format
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import unit_text, with_unit
from dynmod_qt.study.sections.trial import SHOWN_IN
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import RATIO, Format

_UNITS = {"heads": N_("heads"), "weight_kg": N_("kg"), "value": N_("{currency}")}
_TITLES = {
    Measure.EFFECT: N_("Effect, {treatment}"),
    Measure.RATIO: N_("Ratio, {treatment}"),
    Measure.COST: N_("Cost, {treatment}"),
    Measure.BENEFIT_COST: N_("Benefit ÷ cost, {treatment}"),
}


@dataclass(frozen=True)
class Worded:
    run: TrialRun
    currency: str

    @property
    def unit(self) -> str:
        """That of the headline and the charts."""
        wanted: str = actual(self.run.herd.values, SHOWN_IN.path)
        return wanted if wanted in self.run.herd.units else "heads"

    def unit_text(self, unit: str) -> str:
        return unit_text(_UNITS[unit], self.currency)

    def summed(self, unit: str) -> str:
        """With crossed treatments, an effect adds up the gains of two treated groups."""
        return _("{unit}, in two groups", unit=unit) if self.run.herd.design.groups > 2 else unit

    def of_groups(self, unit: str) -> list[Bootstrapped]:
        groups = GROUP_KEYS[: self.run.herd.design.groups]
        return [self.run.statistics[Key(Measure.NET_OFFTAKE, group, unit)] for group in groups]

    def group_names(self) -> list[str]:
        design = self.run.herd.design
        return [design.group_name(group) for group in range(design.groups)]

    def label(self, key: Key) -> str:
        design = self.run.herd.design
        if key.measure is Measure.NET_OFFTAKE:
            return design.group_name(GROUP_KEYS.index(key.of))
        if key.measure is Measure.INTERACTION:
            return _("Interaction")
        return _(
            _TITLES[key.measure],
            treatment=next(treatment.column for treatment in design.treatments if treatment.key == key.of),
        )

    def title(self, key: Key) -> str:
        unit = "value" if key.measure is Measure.COST else key.unit
        return with_unit(self.label(key), self.unit_text(unit) if unit else "")

    def format(self, key: Key) -> Format:
        if key.measure is Measure.RATIO:
            return RATIO
        if key.measure is Measure.BENEFIT_COST:
            return Format(1)
        # Amounts in one unit share their decimals, whatever their own size.
        alike = [self.run.statistics[key]] if key.measure is Measure.COST else self.of_groups(key.unit)
        return amounts_format([statistic.estimate for statistic in alike])
