"""A territory's verdict on its feed, and what its sums leave out."""

from collections.abc import Iterator, Sequence

import numpy as np

from dynmod_qt.analysis.territory import Territory
from dynmod_qt.report.formats import WHOLE_PERCENT
from dynmod_qt.report.nutrition import methane_change
from dynmod_qt.report.territory.measures import (
    CASH,
    CO2,
    FEED,
    KG_PER_TONNE,
    MEASURES,
    MEAT,
    METHANE,
    MILK,
    TLU,
)
from dynmod_qt.report.territory.tables import shared_years
from dynmod_qt.study.sections import nutrition
from dynmod_qt.study.species import has_usual_deaths
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, SIGNED_PERCENT
from dynmod_qt.text.quoting import listed

NARROW = 0.8
"""Needs may be off by a quarter (docs/territories.md), so a closer balance proves nothing."""
SHORT_FROM = N_("The feed of “{name}” falls short in {year} for the first time.")
UNKNOWN = N_(
    "It cannot be said whether the feed of “{name}” is enough, because some herds' needs are unknown."
)
BARELY = N_("The feed of “{name}” is only just enough, and may not be: the herds need up to {share} of it.")
ENOUGH = N_("In ordinary years, the feed of “{name}” is enough: the herds need up to {share} of it.")
YEARLY_ONLY = N_(
    "This sets a whole year's feed against a whole year's needs, which may be off by a quarter. The dry "
    "season, a drought or visiting herds can bring a shortage that it does not show."
)


def first_deficit(territory: Territory) -> int | None:
    """Counted from 1."""
    balance = territory.balance
    return int((balance < 0).argmax()) + 1 if balance is not None and (balance < 0).any() else None


def verdict(territory: Territory) -> str:
    name, needed = territory.name, territory.sums.get(FEED.key)
    if needed is None:
        return _(UNKNOWN, name=name)
    if territory.feed_kg is None:
        return _(
            "The herds of “{name}” need up to {tonnes} tonnes of dry matter a year. Enter its pasture to see "
            "whether that is on offer.",
            name=name,
            tonnes=AMOUNT(needed.max() / KG_PER_TONNE),
        )
    if first := first_deficit(territory):
        gap = _(
            "It is short in {count} of the {years} years, by up to {tonnes} tonnes, which is {share} of "
            "the need.",
            count=int((needed > territory.feed_kg).sum()),
            years=territory.years,
            tonnes=AMOUNT((needed.max() - territory.feed_kg) / KG_PER_TONNE),
            share=WHOLE_PERCENT(1 - territory.feed_kg / needed.max()),
        )
        if territory.feed_kg > NARROW * needed.max() and not territory.lacking(FEED.key):
            gap += " " + _("That is within the doubt about the needs: it is a warning, and not a certainty.")
        return f"{_(SHORT_FROM, name=name, year=territory.calendar.phrase(first))} {gap}"
    if territory.lacking(FEED.key):
        return _(UNKNOWN, name=name)
    share = needed.max() / territory.feed_kg if territory.feed_kg else 0
    return _(BARELY if share > NARROW else ENOUGH, name=name, share=WHOLE_PERCENT(share))


def methane_sentence(territory: Territory) -> Iterator[str]:
    if METHANE.key in territory.sums and not territory.lacking(METHANE.key):
        methane, co2 = (
            AMOUNT(measure.shown(territory.sums[measure.key]).mean()) for measure in (METHANE, CO2)
        )
        yield _(
            "In a mean year, the herds' digestion gives {methane} tonnes of methane, or {co2} tonnes of CO₂ "
            "equivalent.",
            methane=methane,
            co2=co2,
        )


def conditions(territories: Sequence[Territory]) -> Iterator[str]:
    if any(territory.balance is not None for territory in territories):
        yield _(YEARLY_ONLY)
    if territories[0].other_feed_kg:
        tonnes = AMOUNT(territories[0].other_feed_kg / KG_PER_TONNE)
        yield _("It counts on {tonnes} tonnes a year of feed other than pasture.", tonnes=tonnes)
    if any(map(first_deficit, territories)):
        yield _(
            "A deficit does not act back on the herds: from then on, their numbers and yields are only "
            "reached if feed is found elsewhere."
        )


def difference(first: Territory, other: Territory) -> str:
    """Only in the sums that leave out the same herds, if any."""
    years = shared_years([first, other])
    if years is None:
        return _("“{other}” has no year in common with “{first}”.", first=first.name, other=other.name)
    totals = {
        measure: [
            float(side.sums[measure.key][own].sum()) for side, own in zip((first, other), years, strict=True)
        ]
        for measure in (MEAT, MILK, FEED, METHANE)
        if other.is_comparable(first, measure.key)
    }
    labels = {MEAT: _("meat"), MILK: _("milk"), FEED: _("feed needed")}
    changes = [
        f"{labels[measure]} {SIGNED_PERCENT(new / old - 1)}"
        for measure, (old, new) in totals.items()
        if measure in labels and old > 0
    ]
    parts = []
    if changes:
        message = N_("Against “{first}”, “{other}” gives: {changes}.")
        parts.append(_(message, first=first.name, other=other.name, changes=_("; ").join(changes)))
    if changes and METHANE in totals:
        per_kg = (side.methane_per_kg_of_meat(own) for side, own in zip((first, other), years, strict=True))
        old, new = zip(totals[METHANE], (np.nan if kg is None else float(kg) for kg in per_kg), strict=True)
        parts.append(methane_change(old, new))
    return " ".join(parts)


def warnings(territory: Territory) -> Iterator[str]:
    yield from _left_out(territory)
    yield from _of_the_years(territory)
    names = {member.name for member in territory.members}
    if twice := [member for member in territory.members if member.scenario.based_on in names]:
        yield _(
            "“{name}” is a variant of “{base}”, and both are listed. If they are the same animals, they "
            "count twice.",
            name=twice[0].name,
            base=twice[0].scenario.based_on,
        )
    if usual := [member.name for member in territory.members if has_usual_deaths(member.scenario.values)]:
        if len(usual) == len(territory.members) > 1:
            yield _("Every herd still has illustrative death rates, not measured ones.")
            return
        yield _(
            "These herds still have illustrative death rates, not measured ones: {names}.",
            names=listed(usual),
        )


def feed_note(territory: Territory) -> str:
    fed = territory.by_herd.get(FEED.key, {})
    flat = [
        member.name
        for member in territory.members
        if member.name in fed and not nutrition.is_estimated(member.scenario.values)
    ]
    if flat and len(flat) < len(fed):
        return _(
            "Feed comes from the animals' energy needs, except for {names}, where it is a flat share of "
            "weight.",
            names=listed(flat),
        )
    if flat:
        return _("Feed is a flat share of the animals' weight.")
    return _("Feed comes from the animals' energy needs.") if fed else ""


def _left_out(territory: Territory) -> Iterator[str]:
    foreign = [member.name for member in territory.members if territory.has_other_currency(member)]
    for measure in (measure for measure in MEASURES if measure.needs):
        lacking = [
            name for name in territory.lacking(measure.key) if measure is not CASH or name not in foreign
        ]
        # A sum that no herd has is not on the page, and so misleads nobody.
        if lacking and (measure.key in territory.sums or measure in (FEED, TLU)):
            yield _(
                "“{measure}” leaves out {names}. To be counted, a herd needs {needs}, in its Steady1 tab.",
                measure=_(measure.label),
                names=listed(lacking),
                needs=_(measure.needs),
            )
    if foreign:
        yield _(
            "The cash flow is in {currency}, and leaves out {names}, whose currency is another. Use one "
            "currency.",
            currency=territory.currency or _("no named currency"),
            names=listed(foreign),
        )


def _of_the_years(territory: Territory) -> Iterator[str]:
    members, calendar = territory.members, territory.calendar
    undated = [member.name for member in members if not member.calendar.offset]
    span = {"first": calendar.phrase(1), "last": calendar.phrase(territory.years)}
    if undated and len(undated) < len(members):
        yield _(
            "There is no first year for {names}, so the herds are added as if all started together. Enter "
            "the first year.",
            names=listed(undated),
        )
    elif earlier := [member.name for member in members if territory.skipped(member)]:
        yield _(
            "The herds start in different years, and the sums only cover {first} to {last}. The numbers "
            "typed for {names} are those of an earlier year.",
            names=listed(earlier),
            **span,
        )
    elif any(member.years > territory.years for member in members):
        yield _("The herds' projections differ in length, and the sums only cover {first} to {last}.", **span)
