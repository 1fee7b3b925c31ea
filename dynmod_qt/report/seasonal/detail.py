"""A solved flock by phase and by age, as charts, tables and JSON."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from dynmod_qt.analysis.seasonal.runs import SeasonalSetup
from dynmod_qt.model.arrays import Array, Integers, added_up
from dynmod_qt.model.seasonal import SeasonalState, herd_by_phase
from dynmod_qt.report.charts import (
    FLOW_COLOURS,
    SEX_COLOURS,
    AnyChart,
    Chart,
    HeatMap,
    Mark,
    Series,
    pyramid,
)
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.page import Column, Row, Table
from dynmod_qt.study.parameter import SEX_NAMES, with_unit
from dynmod_qt.study.seasonal.calendar import phase_names
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import YEAR, Format, exact

_MOST_AGE_GROUPS = 32
_AGE_STEPS_MONTHS = (1, 2, 3, 6, 12, 24, 60)
_FLOWS = {"births": N_("Births"), "deaths": N_("Deaths"), "offtake": N_("Offtake"), "intake": N_("Intake")}
JSON_KEYS = {"net_offtake_weight": "net_offtake_weight_kg"}
"""Where the key of a quantity is not its name."""
_MAP_TITLES = {"F": N_("Map, females"), "M": N_("Map, males")}


class Detail:
    def __init__(self, setup: SeasonalSetup, state: SeasonalState, units: dict[str, str]) -> None:
        self._setup, self._state, self._units = setup, state, units
        self._flock, self._years = setup.flock, setup.layout.years
        self._sexes = herd_by_phase(state)
        month = setup.values.get(declared.START_MONTH.path)
        self._phase_names = phase_names(self._flock.phases, month and int(month))
        self._is_numbered = month is None or self._flock.phases == 1
        self._phase_title = _("Phase") if self._is_numbered else ""  # dates need no title
        year = setup.values.get(declared.SHOWN_YEAR.path)
        self._year = self._years.index(year) if year in self._years else 0
        self._phase = min(int(setup.number(declared.PYRAMID_PHASE.path)), self._flock.phases) - 1

    @cached_property
    def by_phase(self) -> dict[str, dict[str, Array]]:
        """Each quantity by sex, along the phases of the cycle. Money is not discounted."""
        summed = ("deaths", "offtake", "intake", "net_offtake", "net_offtake_weight", "net_offtake_value")
        sexes = self._sexes.items()
        return {
            "herd": {sex: flows.herd for sex, flows in sexes},
            "births": {sex: flows.births for sex, flows in sexes},
            **{name: {sex: getattr(flows, name).sum(axis=1) for sex, flows in sexes} for name in summed},
        }

    def warnings(self) -> Iterator[str]:
        values = self._setup.values
        if (year := values.get(declared.SHOWN_YEAR.path)) not in (None, *self._years):
            yield _("The table has no year {year}: the charts show its first.", year=year)
        if (phase := values.get(declared.PYRAMID_PHASE.path, 1)) > self._flock.phases:
            yield _("The year has no phase {phase}: the pyramid shows its last.", phase=phase)

    def total(self, name: str) -> Array:
        return added_up(self.by_phase[name])

    def charts(self) -> list[AnyChart]:
        return [self._herd_chart(), self._flow_chart(), self._pyramid(), *map(self._map, self._sexes)]

    def tables(self) -> Iterator[Table]:
        yield self._sex_table()
        if self._flock.years > 1:
            yield self._year_table()
        yield self._phase_table()
        yield self._band_table()

    def data(self) -> dict[str, Any]:
        first = self._year * self._flock.phases + self._phase
        return {
            "by_phase": {JSON_KEYS.get(name, name): by_sex for name, by_sex in self.by_phase.items()},
            "pyramid": {sex: flows.heads[first, 1:] for sex, flows in self._sexes.items()},
        }

    def _over_time(self, title: str, lines: list[tuple[str, Array, str]], y_title: str) -> Chart:
        flock = self._flock
        if flock.years == 1:
            mark = Mark.BARS if flock.phases == 1 else Mark.LINE
            series = [Series(name, y, mark=mark, colour=colour) for name, y, colour in lines]
            return Chart(title, series, self._phase_title, y_title, self._phase_names)
        x = np.add.outer(np.array(self._years, dtype=float), np.arange(flock.phases) / flock.phases).ravel()
        series = [Series(name, y, x, colour=colour) for name, y, colour in lines]
        return Chart(title, series, _("Year"), y_title, x_format=YEAR)

    def _herd_chart(self) -> Chart:
        lines = [(_(SEX_NAMES[sex]), heads, SEX_COLOURS[sex]) for sex, heads in self.by_phase["herd"].items()]
        if len(lines) > 1:
            lines.append((_("Total"), self.total("herd"), FLOW_COLOURS["heads"]))
        return self._over_time(_("Herd"), lines, _("Heads"))

    def _flow_chart(self) -> Chart:
        lines = [
            (_(label), self.total(name), FLOW_COLOURS.get(name, FLOW_COLOURS["imports"]))
            for name, label in _FLOWS.items()
            if self.total(name).any()
        ]
        return self._over_time(_("Births and offtake"), lines, _("Heads per phase"))

    def _age_groups(self, classes: int, open_ended: bool) -> tuple[Integers, list[str]]:
        """The group of each class from 0 up, and the groups' ages in months."""
        phases = self._flock.phases
        months = classes * 12 / phases
        step = next(
            width
            for width in _AGE_STEPS_MONTHS
            if width * phases >= 12 and months / width <= _MOST_AGE_GROUPS
        )
        group = np.maximum(np.arange(-1, classes), 0) * 12 // (phases * step)
        starts = range(0, int(group[-1] + 1) * step, step)
        ages = [f"{start}–{exact(min(start + step, months))}" for start in starts]
        if open_ended:
            ages[-1] = f"{starts[-1]}+"
        return group, ages

    def _shown(self, phase: str = "") -> str:
        year = self._years[self._year] if self._flock.years > 1 else ""
        return f"{phase} {year}".strip()

    def _pyramid(self) -> Chart:
        classes = {sex: len(rates.class_band) for sex, rates in self._flock.sexes.items()}
        most = max(classes.values())
        top_is_open = any(
            rates.open_ended and classes[sex] == most for sex, rates in self._flock.sexes.items()
        )
        group, ages = self._age_groups(most, top_is_open)
        first = self._year * self._flock.phases + self._phase
        sides: list[tuple[str, str, Any]] = [
            (
                sex,
                _(SEX_NAMES[sex]),
                np.bincount(group[1 : classes[sex] + 1], flows.heads[first, 1:], len(ages)),
            )
            for sex, flows in self._sexes.items()
        ]
        name = self._phase_names[self._phase]
        when = self._shown(_("phase {number}", number=name) if self._is_numbered else name)
        title = _("Heads, {when}", when=when)
        if any(rates.open_ended for rates in self._flock.sexes.values()):
            title = _("{title} (the top bar of an open class holds all older animals)", title=title)
        return pyramid(_("Age pyramid"), ages, sides, _("Age (months)"), title)

    def _map(self, sex: str) -> HeatMap:
        rates, phases = self._flock.sexes[sex], self._flock.phases
        group, ages = self._age_groups(len(rates.class_band), rates.open_ended)
        offtake = self._sexes[sex].offtake[self._year * phases : (self._year + 1) * phases]
        heads = np.add.reduceat(offtake, np.searchsorted(group, np.arange(len(ages))), axis=1).T
        return HeatMap(
            _(_MAP_TITLES[sex]),
            heads,
            self._phase_names,
            ages,
            ", ".join(filter(None, [self._phase_title, self._shown()])),
            _("Age (months)"),
            _("Offtake (heads)"),
            Format(3 if heads.max() < 1 else 2),
        )

    def _sex_table(self) -> Table:
        def row(label: str, by_sex: dict[str, Any], strong: bool = False) -> Row:
            cells = [float(np.sum(amounts)) for amounts in by_sex.values()]
            total = [sum(cells)] if len(cells) > 1 else []
            return Row([label, *cells, *total], strong=strong)

        flows, state = self.by_phase, self._state
        end = {
            sex: state.start[sex]
            + (flows["births"][sex] - flows["deaths"][sex] - flows["net_offtake"][sex]).sum()
            for sex in self._sexes
        }
        rows = [
            *(row(title, getattr(state, name), strong=True) for name, title in self._units.items()),
            row(_("Herd at the start"), state.start),
            *(row(_(label), flows[name]) for name, label in _FLOWS.items()),
            row(_("Herd at the end"), end),
        ]
        titles = ["", *(_(SEX_NAMES[sex]) for sex in self._sexes)]
        if len(self._sexes) > 1:
            titles.append(_("Total"))
        note = _("Totals cover the whole cycle, and money is discounted.") if self._flock.years > 1 else ""
        return Table(_("By sex"), [Column(title) for title in titles], rows, note)

    def _flow_columns(self) -> dict[str, Array]:
        return {_(label): self.total(name) for name, label in _FLOWS.items()} | {
            title: self.total(name) for name, title in self._units.items()
        }

    def _year_table(self) -> Table:
        shape = (self._flock.years, self._flock.phases)
        columns = {_("Herd at the start"): self.total("herd").reshape(shape)[:, 0]}
        columns |= {
            title: amounts.reshape(shape).sum(axis=1) for title, amounts in self._flow_columns().items()
        }
        if "net_offtake_value" in self._units:
            columns[_("Discounted value")] = added_up(self._state.yearly_net_offtake_value)
        return _table(_("By year"), {_("Year"): [str(year) for year in self._years]}, columns)

    def _phase_table(self) -> Table:
        years = self._years if self._flock.years > 1 else [""]
        seasons = list(self._setup.layout.seasons)
        labels = {
            _("Phase"): [
                _("{phase}, cycle year {year}", phase=name, year=year) if year != "" else name
                for year in years
                for name in self._phase_names
            ],
            _("Season"): [seasons[season] for season in self._flock.phase_season] * len(years),
        }
        herd = {_(SEX_NAMES[sex]): heads for sex, heads in self.by_phase["herd"].items()}
        note = _("The herd is counted at the start of each phase. Money is not discounted.")
        return _table(_("By phase"), labels, herd | self._flow_columns(), note)

    def _band_table(self) -> Table:
        layout, flock = self._setup.layout, self._flock
        in_season = np.tile(np.eye(len(layout.seasons))[:, flock.phase_season], flock.years)
        rows = []
        for sex, flows in self._sexes.items():
            names = layout.band_names(sex)
            taken = in_season @ flows.net_offtake @ np.eye(len(names))[list(flock.sexes[sex].band)]
            rows += [
                Row([_("{sex}, {ages} months", sex=_(SEX_NAMES[sex]), ages=name), *heads, sum(heads)])
                for name, heads in zip(names, taken.T.tolist(), strict=True)
            ]
        titles = [_("Net offtake (heads)"), *layout.seasons, _("Total")]
        return Table(_("By age band and season"), [Column(title) for title in titles], rows)


def units_in_use(setup: SeasonalSetup, currency: str) -> dict[str, str]:
    """The titles of net offtake in heads and, where the table gives them, in weight and money."""
    units = {"net_offtake": _("Net offtake (heads)")}
    if any(row.get("weight_kg") for row in setup.layout.rows):
        units["net_offtake_weight"] = _("Its weight (kg)")
    if any(row.get("price") for row in setup.layout.rows):
        units["net_offtake_value"] = with_unit(_("Its value"), money_unit(currency))
    return units


def _table(title: str, labels: dict[str, list[str]], numbers: dict[str, Array], note: str = "") -> Table:
    columns = [*labels.values(), *(column.tolist() for column in numbers.values())]
    rows = [Row(cells) for cells in zip(*columns, strict=True)]
    return Table(title, [Column(heading) for heading in (*labels, *numbers)], rows, note)
