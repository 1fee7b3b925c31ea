"""What the pages of the Seasons tab share."""

from collections.abc import Callable

from dynmod_qt.analysis.seasonal.conversion import flock_from_herd
from dynmod_qt.analysis.seasonal.runs import is_long_cycle
from dynmod_qt.errors import InputError
from dynmod_qt.gui.forms import Picker
from dynmod_qt.gui.tab import Tab
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.seasonal.layout import RatesLayout, layout_of
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import _


class SeasonalTab(Tab):
    @property
    def rates_layout(self) -> RatesLayout:
        return layout_of(self.values)

    def has_herd(self) -> bool:
        return all(map(self.document.is_valid, ("herd", "production", "coefficients")))

    def starter(self) -> Changes:
        if "seasonal" in self.values.sections:
            return {}
        return flock_from_herd(
            self.values if self.has_herd() else EXAMPLES["cattle"].build().scenarios[0].values
        )

    def is_slow(self) -> bool:
        return is_long_cycle(self.values)

    def suggests_an_example(self) -> bool:
        return self.suggests("seasonal") and not self.has_herd()

    def suggestion_text(self) -> str:
        if not self.suggests("seasonal"):
            return super().suggestion_text()
        if self.has_herd():
            return _(
                "Suggested from this scenario's herd. Once edited or kept, it no longer follows Steady1."
            )
        return _("Suggested from the illustrative cattle, alike in every season. Edit it or keep it.")

    def picker(self, declared: Parameter) -> Picker:
        """A list that sets a parameter, where the choices depend on the table."""
        return Picker(
            declared.title(), _(declared.help), lambda value: self.document.edit({declared.path: value})
        )

    def attempt(self, change: Callable[[Values], Changes], done: str = "") -> None:
        """One undo step, or the reason against it in the status bar."""
        try:
            self.document.edit(change(self.values))
        except InputError as error:
            done = str(error)
        if done:
            self.document.said.emit(done)
