"""Intake and methane on the pages of a herd."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.herd import ADULT, GROUPS, SEXES, named_groups, total
from dynmod_qt.model.nutrition import Intensity, Nutrition
from dynmod_qt.model.production import Production, methane_intensity
from dynmod_qt.model.products import DAYS_PER_YEAR, mean_weight
from dynmod_qt.report.formats import single, yearly_row
from dynmod_qt.report.page import Column, Figure, Row, Table
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.sections import herd, nutrition
from dynmod_qt.study.sections.production import FEED, MILK
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, Format, exact

Line = tuple[str, Array, Format | None]
SHARING = N_(
    "Methane is shared between meat (carcass produced, sold or not) and milk taken, by their protein. "
    "None is put down to manure, work or savings."
)
_USUAL_INTAKE = {"cattle": (0.015, 0.035), "sheep": (0.02, 0.045), "goats": (0.02, 0.05)}
"""An adult's daily dry matter, as a share of its weight."""


def products_in_use(production: Production) -> dict[str, Array]:
    """Feed from the energy needs takes the place of feed as a flat share of weight."""
    unused = FEED.key if production.nutrition else None
    return {key: amount for key, amount in production.amounts.items() if key != unused}


def total_lines(fed: Nutrition) -> Iterator[Line]:
    yield with_unit(_("Feed needed, dry matter"), _("kg")), fed.feed_kg, None
    yield with_unit(_("Methane"), _("kg")), fed.methane_kg, None
    yield with_unit(_("Methane, as CO₂ equivalent"), _("kg")), fed.co2_equivalent_kg, None


def intensity_lines(found: Intensity | None, has_milk: bool) -> Iterator[Line]:
    if found:
        yield with_unit(_("Methane for a kg of meat"), _("kg")), found.per_kg_of_meat, Format(2)
    if found and has_milk:
        yield with_unit(_("Methane for a litre of milk"), _("kg")), found.per_litre_of_milk, Format(3)
        yield _("Share of the methane put down to meat"), found.share_of_meat, PERCENT


def sharing_note(found: Intensity | None) -> str:
    if found is None:
        return _("Methane for a kg of meat needs the carcass yield.")
    return _(SHARING)


def methane_over(production: Production, years: int) -> tuple[float, float] | None:
    """In all and for a kg of meat, over the first years of a projection, or with 0 in a steady year."""

    def added_up(amounts: Array) -> Array:
        return np.ravel(amounts)[: years or 1].sum()

    if production.nutrition is None:
        return None
    found = methane_intensity(production, added_up)
    return float(added_up(production.nutrition.methane_kg)), float(found.per_kg_of_meat if found else np.nan)


def methane_change(old: tuple[float, float], new: tuple[float, float]) -> str:
    in_all, per_kg = (float(ratio(after, before)) - 1 for before, after in zip(old, new, strict=True))
    if np.isnan(per_kg):
        return _("Methane changes by {total} in all.", total=SIGNED_PERCENT(in_all))
    return _(
        "Methane changes by {total} in all, and by {intensity} for each kg of meat.",
        total=SIGNED_PERCENT(in_all),
        intensity=SIGNED_PERCENT(per_kg),
    )


def nutrition_tables(production: Production, columns: list[Column], words: Words) -> Iterator[Table]:
    """`columns` has one for the labels, then one for each year."""
    if not (fed := production.nutrition):
        return

    def row(label: str, numbers: Array, style: Format | None) -> Row:
        return yearly_row(label, np.broadcast_to(numbers, len(columns) - 1), style)

    found = methane_intensity(production)
    lines = [*total_lines(fed), *intensity_lines(found, MILK.key in production.amounts)]
    if found:
        co2 = fed.diet.co2_per_methane
        lines.append(
            (with_unit(_("CO₂ equivalent for a kg of meat"), _("kg")), found.per_kg_of_meat * co2, None)
        )
    if found and MILK.key in production.amounts:
        title = with_unit(_("CO₂ equivalent for a litre of milk"), _("kg"))
        lines.append((title, found.per_litre_of_milk * co2, None))
    notes = [_("Only methane from digestion is counted, and none from manure."), sharing_note(found)]
    if FEED.key in production.amounts:
        title = with_unit(_("Feed as a flat share of weight, not used"), _("kg"))
        lines.append((title, production.amounts[FEED.key], None))
        notes.append(
            _("The feed that is used comes from the animals' energy needs, and not from “Daily feed”.")
        )
    yield Table(_("Feed and methane"), columns, [row(*line) for line in lines], " ".join(notes))

    weight = mean_weight(fed.diet.weight_on_entering)
    by_group = [
        (_("Intake, dry matter"), _("kg a day"), fed.intake_kg_per_day, Format(2)),
        (_("Intake, as a share of weight"), "", ratio(fed.intake_kg_per_day, weight), PERCENT),
        (_("Methane"), _("kg a year"), fed.methane_kg_per_head, Format(1)),
    ]
    note = _("Juveniles count for little, because they live on their mother's milk until weaning.")
    if np.ndim(fed.feed_kg) == 0:
        heads = [Column(with_unit(label, unit), style) for label, unit, _numbers, style in by_group]
        rows = [
            Row([words.group(group), *(single(named_groups(line[2])[group]) for line in by_group)])
            for group in GROUPS
        ]
        yield Table(_("Feed and methane of one head"), [Column(""), *heads], rows, note)
        return
    titles = (_("Intake of one head"), _("Methane of one head"))
    for title, (_label, unit, numbers, style) in zip(titles, by_group[::2], strict=True):
        rows = [row(words.group(group), heads, style) for group, heads in named_groups(numbers).items()]
        yield Table(with_unit(title, unit), columns, rows, note)


def methane_figures(production: Production, mean: Array) -> Iterator[Figure]:
    """Of a steady herd's year, or of a projection's mean year."""
    if not (fed := production.nutrition):
        return
    years = np.size(fed.feed_kg)
    methane, diet = single(np.sum(fed.methane_kg)) / years, fed.diet
    formula = _(
        "Methane from digestion, by the IPCC's Tier 2 method. The energy that each group needs to live, "
        "walk, grow, carry young and give milk is divided by what the feed yields, which gives its "
        "intake.\n\n"
        "feed eaten × 18.45 MJ a kg × share lost as methane ÷ 55.65 MJ a kg\n= {feed} × 18.45 × {share} ÷ "
        "55.65\n\n"
        "That is {per_head} kg for each head, whose daily feed is {intake} kg. In CO₂ equivalent:\n"
        "{methane} × {factor} = {co2} kg",
        feed=AMOUNT(float(np.sum(fed.feed_kg)) / years),
        share=PERCENT(float(np.ravel(diet.methane_share)[0])),
        per_head=Format(1)(float(ratio(float(methane) * years, float(np.sum(total(mean)))))),
        intake=Format(2)(
            float(ratio(float(np.sum(fed.feed_kg)), float(np.sum(total(mean))) * DAYS_PER_YEAR))
        ),
        methane=AMOUNT(float(methane)),
        factor=exact(float(np.ravel(diet.co2_per_methane)[0])),
        co2=AMOUNT(float(np.sum(fed.co2_equivalent_kg)) / years),
    )
    label = _("Mean methane") if np.ndim(fed.feed_kg) else _("Methane")
    yield Figure(label, methane, unit=_("kg a year"), explanation=formula)


def nutrition_warnings(production: Production, values: Values) -> Iterator[str]:
    if not (fed := production.nutrition):
        yield from filter(None, [nutrition.is_asked(values) and nutrition.obstacle(values)])
        return
    species, own = fed.diet.species, values.get(herd.SPECIES.path)
    if own not in (None, species):
        yield _(
            "Intake and methane use the equations of {used}, for a herd of {own}. Check “Equations of”.",
            used=herd.SPECIES.show(species),
            own=herd.SPECIES.show(own),
        )
    low, high = _USUAL_INTAKE[species]
    shares = ratio(fed.intake_kg_per_day, mean_weight(fed.diet.weight_on_entering))[..., ADULT].reshape(-1, 2)
    for sex, by_year in zip(SEXES, shares.T, strict=True):
        if np.isnan(by_year).any():
            yield _("Intake and methane need a weight above 0 for the adults. Check the weights.")
            return
        if (unusual := by_year[(by_year < low) | (by_year > high)]).size:
            yield _(
                "The {animals} would eat {share} of their weight a day, where {low} to {high} is usual. "
                "Check the weights, the milk and the digestibility.",
                animals=words_for(values).animals(f"{sex}A"),
                share=PERCENT(unusual[0]),
                low=PERCENT(low),
                high=PERCENT(high),
            )
            return


def nutrition_tree(production: Production) -> dict[str, Any]:
    """Under the keys of the JSON."""
    if not (fed := production.nutrition):
        return {}
    tree = {
        "intake_kg_per_day": named_groups(fed.intake_kg_per_day),
        "methane_kg_per_head": named_groups(fed.methane_kg_per_head),
        "feed_kg": fed.feed_kg,
        "methane_kg": fed.methane_kg,
        "co2_equivalent_kg": fed.co2_equivalent_kg,
    }
    if found := methane_intensity(production):
        tree["methane"] = {part.name: getattr(found, part.name) for part in fields(found)}
    return {"nutrition": tree}
