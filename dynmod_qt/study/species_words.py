"""Each species' own words for its animals."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.parameter import AGE_NAMES, GROUP_NAMES
from dynmod_qt.study.sections.herd import SPECIES
from dynmod_qt.text.language import N_, _


@dataclass(frozen=True)
class Words:
    """In English, translated when shown."""

    groups: tuple[str, ...]
    young: str
    parturitions: str
    first_parturition: str
    my_herd: str
    per_female: str
    older_ages: tuple[str, str] = (N_("Young stock"), AGE_NAMES["A"])
    fit_six_columns: bool = True
    """Whether the groups' names are short enough to stand side by side."""

    def group(self, group: str) -> str:
        """As a heading."""
        return self.animals(group).capitalize()

    def animals(self, group: str) -> str:
        """Inside a sentence."""
        return _(self.groups[GROUPS.index(group)]).lower()

    def ages(self) -> list[str]:
        return [_(name) for name in (self.young, *self.older_ages)]

    def reworded(self, label: str) -> str:
        """A parameter's label or title, with these words for the groups. Never for users' text."""
        own = {_(name): self.animals(group) for group, name in GROUP_NAMES.items()}
        return re.sub("|".join(own), lambda found: own[found[0]], label)


WORDS = {
    "cattle": Words(
        groups=(
            N_("Heifer calves"),
            N_("Heifers"),
            N_("Cows"),
            N_("Bull calves"),
            N_("Young bulls and steers"),
            N_("Bulls and oxen"),
        ),
        young=N_("Calves"),
        parturitions=N_("Calvings"),
        first_parturition=N_("Age at first calving"),
        my_herd=N_("My cattle"),
        per_female=N_("Per cow"),
    ),
    "sheep": Words(
        groups=(N_("Ewe lambs"), N_("Young ewes"), N_("Ewes"), N_("Ram lambs"), N_("Young rams"), N_("Rams")),
        young=N_("Lambs"),
        parturitions=N_("Lambings"),
        first_parturition=N_("Age at first lambing"),
        my_herd=N_("My sheep"),
        per_female=N_("Per ewe"),
    ),
    "goats": Words(
        groups=(
            N_("Female kids"),
            N_("Young does"),
            N_("Does"),
            N_("Male kids"),
            N_("Young bucks"),
            N_("Bucks"),
        ),
        young=N_("Kids"),
        parturitions=N_("Kiddings"),
        first_parturition=N_("Age at first kidding"),
        my_herd=N_("My goats"),
        per_female=N_("Per doe"),
    ),
    "camels": Words(
        groups=(
            N_("Female camel calves"),
            N_("Young she-camels"),
            N_("She-camels"),
            N_("Male camel calves"),
            N_("Young male camels"),
            N_("Male camels"),
        ),
        young=N_("Camel calves"),
        parturitions=N_("Parturitions"),
        first_parturition=N_("Age at first parturition"),
        my_herd=N_("My camels"),
        per_female=N_("Per she-camel"),
        fit_six_columns=False,
    ),
    "pigs": Words(
        groups=(
            N_("Female piglets"),
            N_("Gilts"),
            N_("Sows"),
            N_("Male piglets"),
            N_("Young male pigs"),
            N_("Boars"),
        ),
        young=N_("Piglets"),
        parturitions=N_("Farrowings"),
        first_parturition=N_("Age at first farrowing"),
        my_herd=N_("My pigs"),
        per_female=N_("Per sow"),
    ),
    "poultry": Words(
        groups=(
            N_("Female chicks"),
            N_("Pullets"),
            N_("Hens"),
            N_("Male chicks"),
            N_("Cockerels"),
            N_("Cocks"),
        ),
        young=N_("Chicks"),
        parturitions=N_("Clutches hatched"),
        first_parturition=N_("Age at first clutch"),
        my_herd=N_("My poultry"),
        per_female=N_("Per hen"),
    ),
}
ANY_SPECIES = Words(
    tuple(GROUP_NAMES.values()),
    N_("Juveniles"),
    N_("Parturitions"),
    N_("Age at first parturition"),
    N_("My herd"),
    N_("Per adult female"),
    older_ages=(AGE_NAMES["S"], AGE_NAMES["A"]),
    fit_six_columns=False,
)


def words_for(*herds: Mapping[str, Any]) -> Words:
    """Those of any species, unless all these herds are of the same known one."""
    species = {values.get(SPECIES.path, "") for values in herds}
    return WORDS.get(species.pop(), ANY_SPECIES) if len(species) == 1 else ANY_SPECIES
