"""A territory's sums as formulas, over its herds' own."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from dynmod_qt.analysis.territory import Member, Territory, feed_on_offer, herd_amounts
from dynmod_qt.files.workbook import marks
from dynmod_qt.files.workbook.formulas import checks
from dynmod_qt.files.workbook.formulas.scenario import LiveRun
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    both,
    either,
    equal,
    filled_in,
    is_number,
    joined,
    largest,
    negation,
    smallest,
    where,
    written,
)
from dynmod_qt.model.herd import total
from dynmod_qt.report.territory import words
from dynmod_qt.report.territory.measures import FEED, MEASURES
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections.territories import COUNT, HEADS, SCENARIO, entries
from dynmod_qt.study.species_words import ANY_SPECIES
from dynmod_qt.study.territories import herd_rows
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _

_NEVER = 9999


class LiveTerritory:
    def __init__(
        self, work: Workings, shared: Values, exported: Territory, run_of: Callable[[str], LiveRun]
    ) -> None:
        self._work, self._shared, self._own = work, shared, entries(exported.number)
        self._rows = herd_rows(shared, exported.number)
        self._runs = {member.name: run_of(member.name) for member in exported.members}
        work.words = ANY_SPECIES
        work.chapter(exported.name)
        work.block(_("Number of such herds"))
        members = [self._member(member) for member in exported.members]
        feed = None if exported.feed_kg is None else work.cell(_("Feed on offer"), self._feed())
        self.territory = replace(exported, members=members, feed_kg=feed)
        calendar, labels = exported.calendar, {measure.key: _(measure.label) for measure in MEASURES}
        work.block(_("Sums over the herds"), [calendar.label(year + 1) for year in range(exported.years)])
        # As cells, the sums keep every formula that follows short.
        vars(self.territory)["sums"] = {
            key: work.row(f"{labels.get(key, '')} [{key}]".strip(), amounts)
            for key, amounts in self.territory.sums.items()
        }
        work.block(_("{tab}: checks", tab=exported.name))
        problems = [work.cell(label, problem) for label, problem in self._problems(feed is not None)]
        self.problem = work.first_problem(_("First problem"), problems)

    def verdict(self) -> Term | None:
        territory = self.territory
        if territory.balance is None:
            return None
        work, name = self._work, territory.name
        work.block(_("Feed balance"))
        labels = np.arange(territory.years) + 1 + territory.calendar.offset
        short = (
            where(left < 0, int(year), _NEVER) for left, year in zip(territory.balance, labels, strict=True)
        )
        first = work.cell(_("First year of deficit"), smallest(*short))
        year = joined(first, "") if territory.calendar.offset else filled_in(_("year {number}"), number=first)
        if isinstance(first.value, float):
            year.value = territory.calendar.phrase(int(first.value) - territory.calendar.offset)
        needed = largest(*territory.sums[FEED.key]) / largest(territory.feed_kg, 1)
        share = work.cell(_("Share of the feed that is needed"), needed)
        percent = joined(written(share * 100), "\u00a0%")
        enough: Operand = where(
            share > words.NARROW,
            *(filled_in(_(text), name=name, share=percent) for text in (words.BARELY, words.ENOUGH)),
        )
        if territory.lacking(FEED.key):
            enough = _(words.UNKNOWN, name=name)
        verdict: Term = where(first < _NEVER, filled_in(_(words.SHORT_FROM), name=name, year=year), enough)
        return verdict

    def _column(self, column: Parameter) -> str:
        return marks.name_of(None, f"{self._own.herds.path}.{column.path}")

    def _cell(self, column: Parameter, index: int) -> Term:
        value = self._rows[index].get(column.path)
        number = float(value) if isinstance(value, int | float) else value
        return Term(f"INDEX({self._column(column)},{index + 1})", number)

    def _member(self, member: Member) -> Member:
        run, count = self._runs[member.name], 0.0
        for index, row in enumerate(self._rows):
            if row.get(SCENARIO.path) == member.name:
                heads, herds = self._cell(HEADS, index), self._cell(COUNT, index)
                start = total(run.year.start[0])
                count += where(is_number(heads), heads / start, where(is_number(herds), herds, 1))
        return Member(
            member.scenario, self._work.cell(member.name, count), herd_amounts(run.year, run.production)
        )

    def _typed(self, entry: Parameter) -> Term:
        value = self._shared.get(entry.path)
        return Term(marks.name_of(None, entry.path), None if value is None else float(value))

    def _feed(self) -> Term:
        typed = [(self._typed(entry), entry.default or 0) for entry in self._own.feed]
        feed: Term = feed_on_offer(*(where(is_number(cell), cell, default) for cell, default in typed))
        return feed

    def _problems(self, has_feed: bool) -> Iterator[tuple[str, Term]]:
        own, rows = self._own, self._rows
        for name, run in self._runs.items():
            yield name, where(equal(run.problem, ""), "", joined(f"{name} — ", run.problem))
        listed = [(index, row[SCENARIO.path]) for index, row in enumerate(rows) if row]
        unchanged = [equal(self._cell(SCENARIO, index), name) for index, name in listed]
        count = Term(f'SUMPRODUCT(--({self._column(SCENARIO)}<>""))', float(len(listed)))
        yield (
            own.herds.title(),
            checks.unless(
                both(equal(count, len(listed)), *unchanged), checks.cannot_follow(own.herds.title())
            ),
        )
        for column in (COUNT, HEADS):
            is_valid = checks.range_is_valid(
                self._column(column), column, (row.get(column.path) for row in rows)
            )
            yield f"[{column.path}]", checks.unless(is_valid, checks.bad_value(column, ANY_SPECIES))
        one_of_two = Term(f'AND(SUMPRODUCT(({self._column(COUNT)}<>"")*({self._column(HEADS)}<>""))=0)', True)
        message = _("It has both a number of herds and the animals in all. Keep one.")
        yield f"[{COUNT.path}, {HEADS.path}]", checks.unless(one_of_two, f"{own.herds.title()} — {message}")
        pasture = either(*(is_number(self._typed(entry)) for entry in (own.area, own.growth)))
        for entry in own.feed:
            is_sound = checks.is_valid(self._typed(entry), entry, entry in (own.area, own.growth) and pasture)
            yield f"[{entry.path}]", checks.unless(is_sound, checks.bad_value(entry, ANY_SPECIES))
        is_given = either(pasture, is_number(self._typed(own.other_feed)))
        as_exported = is_given if has_feed else negation(is_given)
        yield _("Feed on offer"), checks.unless(as_exported, checks.cannot_follow(_("Feed on offer")))
