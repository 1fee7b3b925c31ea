"""The fields of each kind of change. Each page shows a change, and reads one back or says why it cannot."""

from dataclasses import dataclass, replace

from PySide6.QtWidgets import QGridLayout, QWidget

from dynmod_qt.errors import InputError
from dynmod_qt.gui.forms import Entry, Picker, label_for
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Label
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.changes import AIMS, Aim, AnimalsChange, Change, ProjectChange, ShockChange
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.sections import production, proj, shocks
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Values
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import N_, _

_EFFECT = Parameter("effect", N_("Size of the effect"), percent=True, bounds=Bounds(-1, 10))
_LEAST = Parameter("least", N_("At worst"), percent=True, bounds=Bounds(-1, 10))
_MOST = Parameter("most", N_("At best"), percent=True, bounds=Bounds(-1, 10))
_SET_UP = replace(proj.COST, label=N_("Cost to set up"))
_YEAR = Parameter(
    "year",
    N_("Year when it happens"),
    kind=Kind.INTEGER,
    bounds=Bounds(1, 9999),
    required=True,
    grouped_digits=False,
)
_ONE_YEAR_IN = Parameter("one_in", N_("One year in"), bounds=Bounds(1, 1000), required=True)
_DYING = Parameter("dying", N_("Animals that it kills"), percent=True, bounds=Bounds(0, 1, below_high=True))
_FALLS = (shocks.PARTURITION_FALL, shocks.PRICE_FALL, shocks.MILK_FALL)
_HEADS = Parameter("heads", "", unit=N_("heads"))
_COST_OF_ANIMALS = replace(proj.COST, label=N_("Cost to the project"), default=None)
_FEWEST_LINES = 2


@dataclass(frozen=True)
class Horizon:
    calendar: Calendar
    years: int

    def year_of(self, typed: int) -> int:
        """Counted from 1, from a calendar year or from its rank."""
        year = typed if typed <= proj.MOST_YEARS else typed - self.calendar.offset
        if not 1 <= year <= self.years:
            raise InputError(
                _(
                    "{year} is outside the years studied, {first} to {last}. Change it, or the years below.",
                    year=typed,
                    first=self.calendar.label(1),
                    last=self.calendar.label(self.years),
                )
            )
        return year


class ChangePage(QWidget):
    title = ""

    def __init__(self, base: Values) -> None:
        super().__init__()
        self._currency = str(base.get("currency", ""))
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(4, 1)

    def change(self, base: Values, horizon: Horizon) -> Change:
        raise NotImplementedError

    def default_name(self, change: Change, horizon: Horizon) -> str:
        raise NotImplementedError

    def _entry(self, declared: Parameter, value: float | None, empty: str = "") -> Entry:
        entry = Entry(declared, declared.show(value or None, 10), self._currency)
        entry.setPlaceholderText(empty)
        entry.setFixedWidth(em(self, 7))
        return entry

    def _add_line(self, *controls: QWidget) -> None:
        row = self._grid.rowCount()
        for place, control in enumerate(controls):
            self._grid.addWidget(label_for(control), row, 2 * place)
            self._grid.addWidget(control, row, 2 * place + 1)

    def _add_note(self, text: str) -> None:
        self._grid.addWidget(Label(text, muted=True), self._grid.rowCount(), 0, 1, 5)


class ProjectPage(ChangePage):
    title = N_("A project")

    def __init__(self, base: Values, shown: ProjectChange) -> None:
        super().__init__(base)
        aims = [
            (aim, _(aim.label))
            for aim in AIMS
            if aim in shown.effects or any(map(base.get, aim.paths)) or aim is AIMS[0]
        ]
        effects = list(shown.effects.items()) or [(AIMS[0], 0.0)]
        self.lines: list[tuple[Picker, Entry]] = []
        for place in range(max(len(effects) + 1, _FEWEST_LINES)):
            aim, effect = effects[place] if place < len(effects) else (None, 0.0)
            picker = Picker(_("It also brings") if place else _("It brings"))
            picker.offer([(None, _("(nothing else)")), *aims] if place else aims, aim)
            self.lines.append((picker, self._entry(_EFFECT, effect)))
        first = effects[0][1]
        self.least = self._entry(_LEAST, None, _("as typed"))
        self.most = self._entry(_MOST, None, _("as typed"))
        for entry, share in ((self.least, shown.least), (self.most, shown.most)):
            entry.setText("" if share is None else _EFFECT.show(share * first, 10))
        self.per_head = self._entry(proj.COST_PER_HEAD, shown.cost_per_head, "0")
        self.yearly = self._entry(proj.YEARLY_COST, shown.yearly_cost, "0")
        self.set_up = self._entry(_SET_UP, shown.set_up_cost, "0")
        self._add_line(*self.lines[0])
        self._add_line(self.least, self.most)
        self._add_note(
            _("If the effect is not sure, give its range: the chance of paying then allows for it.")
        )
        for line in self.lines[1:]:
            self._add_line(*line)
        for cost in (self.per_head, self.yearly, self.set_up):
            self._add_line(cost)
        self.setFocusProxy(self.lines[0][1])

    def change(self, base: Values, horizon: Horizon) -> ProjectChange:
        effects: dict[Aim, float] = {}
        for picker, entry in self.lines:
            aim, effect = picker.value(), entry.value()
            if effect and aim is None:
                raise InputError(
                    _("Choose what changes by {effect}, or clear that figure.", effect=_EFFECT.quote(effect))
                )
            if effect and any(set(aim.paths) & set(other.paths) for other in effects):
                raise InputError(
                    _("“{name}” is already covered by another line. Keep one.", name=_(aim.label))
                )
            if effect:
                effects[aim] = effect
        costs = [entry.value() or 0 for entry in (self.per_head, self.yearly, self.set_up)]
        return ProjectChange(effects, *self._range(), *costs)

    def _range(self) -> tuple[float | None, float | None]:
        """As shares of the first effect."""
        typed, least, most = self.lines[0][1].value(), self.least.value(), self.most.value()
        if least is None and most is None:
            return None, None
        low, high = (None if end is None or not typed else end / typed for end in (least, most))
        if not typed or (low is not None and not 0 <= low <= 1) or (high is not None and high < 1):
            raise InputError(
                _(
                    "The range must hold the first effect: at worst from 0 up to it, and at best no less "
                    "than it."
                )
            )
        return low, high

    def default_name(self, change: Change, horizon: Horizon) -> str:
        aims = change.effects if isinstance(change, ProjectChange) else {}
        return next((_(aim.label) for aim in aims), _("Project"))


class ShockPage(ChangePage):
    title = N_("A shock")

    def __init__(self, base: Values, shown: ShockChange, calendar: Calendar) -> None:
        super().__init__(base)
        self._shown = shown
        self.when = Picker(_("It strikes"), chosen=lambda _is_dated: self._follow_when())
        self.when.offer(
            {True: _("once, in a given year"), False: _("again and again, by chance")}, not shown.probability
        )
        self.year = self._entry(_YEAR, (shown.year or 1) + calendar.offset)
        self.one_in = self._entry(_ONE_YEAR_IN, 1 / shown.probability if shown.probability else 5)
        self.dying = self._entry(
            _DYING, shown.share_dying, "0" if shown.share_dying is not None else _("by group")
        )
        self._dying_as_shown = self.dying.text()
        self.falls = {fall: self._entry(fall, float(shown.row.get(fall.path, 0)), "0") for fall in _FALLS}
        self._add_line(self.when)
        self._timing = self._grid.rowCount()
        for entry in (self.year, self.one_in, self.dying, *self.falls.values()):
            self._add_line(entry)
        self._add_note(_("Over that year, and on top of the usual deaths. PROJ can set each group apart."))
        self._follow_when()
        self.setFocusProxy(self.year)

    def _follow_when(self) -> None:
        for row, is_shown in ((self._timing, self.when.value()), (self._timing + 1, not self.when.value())):
            for item in (self._grid.itemAtPosition(row, column) for column in range(2)):
                if item and (widget := item.widget()):
                    widget.setVisible(is_shown)

    def change(self, base: Values, horizon: Horizon) -> ShockChange:
        row = {**self._shown.row, **{fall.path: entry.value() or 0 for fall, entry in self.falls.items()}}
        is_untouched = self._shown.row and self.dying.text() == self._dying_as_shown
        dying = None if is_untouched else self.dying.value() or 0
        if not dying and not any(row.values()):
            raise InputError(_("This shock does nothing yet. Type what it kills, or what it lowers."))
        if self.when.value():
            return ShockChange(self._shown.name, horizon.year_of(self.year.value()), 0, dying, row)
        return ShockChange(self._shown.name, None, 1 / self.one_in.value(), dying, row)

    def default_name(self, change: Change, horizon: Horizon) -> str:
        if isinstance(change, ShockChange) and change.year:
            return _("Shock of {when}", when=horizon.calendar.phrase(change.year))
        return _("Shock, one year in {count}", count=self.one_in.text().strip())


class AnimalsPage(ChangePage):
    title = N_("Animals given or bought")

    def __init__(self, base: Values, shown: AnimalsChange, calendar: Calendar) -> None:
        super().__init__(base)
        self.how = Picker(_("They are"))
        self.how.offer({True: _("given to the keeper"), False: _("bought by the keeper")}, shown.are_given)
        self.year = self._entry(_YEAR, shown.year + calendar.offset)
        words = words_for(base)
        self.heads = {
            group: self._entry(replace(_HEADS, label=words.group(group)), shown.heads.get(group), "0")
            for group in GROUPS
        }
        self.cost = self._entry(_COST_OF_ANIMALS, None, _("automatic"))
        if shown.heads and shown.cost != _usual_cost(base, shown):
            self.cost.setText(_COST_OF_ANIMALS.show(shown.cost))
        self._add_line(self.how)
        self._add_line(self.year)
        for age in "ASJ":
            self._add_line(self.heads[f"F{age}"], self.heads[f"M{age}"])
        self._add_line(self.cost)
        self._add_note(
            _(
                "They arrive as the year starts. Left empty, the cost is their usual price if they are "
                "given, and else nothing."
            )
        )
        self.setFocusProxy(self.heads["FA"])

    def change(self, base: Values, horizon: Horizon) -> AnimalsChange:
        heads = {group: entry.value() or 0 for group, entry in self.heads.items()}
        if not any(heads.values()):
            raise InputError(_("Type how many animals arrive."))
        change = AnimalsChange(horizon.year_of(self.year.value()), heads, self.how.value())
        cost = self.cost.value()
        return replace(change, cost=_usual_cost(base, change) if cost is None else cost)

    def default_name(self, change: Change, horizon: Horizon) -> str:
        assert isinstance(change, AnimalsChange)
        name = N_("Animals given, {when}") if change.are_given else N_("Animals bought, {when}")
        return _(name, when=horizon.calendar.phrase(change.year))


def _usual_cost(base: Values, change: AnimalsChange) -> float:
    if not change.are_given or not all(
        isinstance(base.get(path), int | float) for path in production.PRICE.paths
    ):
        return 0
    return sum(heads * actual(base, production.PRICE.path_of(group)) for group, heads in change.heads.items())
