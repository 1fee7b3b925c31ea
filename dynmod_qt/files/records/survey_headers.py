"""The count that a survey's header names, such as “Brebis mortes” or “Number of kids sold (12 months)”."""

import re
from functools import cache, lru_cache

from dynmod_qt.files.tables.columns import name_key
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.parameter import GROUP_NAMES
from dynmod_qt.study.sections.records.survey import ANY_AGE, JOINT_NAMES
from dynmod_qt.study.species_words import WORDS
from dynmod_qt.text.language import in_every_language

YOUNG, OLDER = "FJ+MJ", "FS+FA+MS+MA"
_EVENTS = {
    "stillborn": "stillborn, stillbirths, born dead, mort-nés, mortnés",
    "born_alive": "born alive, live births, born, births, nés vivants, naissances vivantes, naissances, nés",
    "parturitions": "parturitions, mises bas",
    "deaths": "deaths, dead, died, morts, mortes, décès, crevés, crevées",
    "offtake": "sold or eaten, vendus ou consommés, offtake, sold, sales, vendus, vendues, ventes, exploités",
    "slaughters": "slaughtered, slaughters, eaten, consumed, abattus, abattues, abattages, consommés, "
    "autoconsommation",
    "gifts": "given away, gifts, dons, donnés, données",
    "purchases": "purchases, purchased, bought, achats, achetés, achetées",
    "today": "today, now, present, heads, aujourd'hui, présents, présentes, effectif",
}
_ANIMALS = {
    "FJ": "female lambs, female calves, agneaux femelles, chevreaux femelles, veaux femelles",
    "MJ": "male lambs, male calves, agneaux mâles, chevreaux mâles, veaux mâles",
    "FS": "antenaises, jeunes femelles, young females",
    "MS": "antenais, jeunes mâles, young males",
    YOUNG: "young, jeunes, petits",
    OLDER: "adults, adultes",
}
_FILLERS = frozenset(
    name_key("nb nbre nombre number no total last past 12 months mois derniers year année").split()
)
# What may follow a header without changing what it counts: an age or a period, never a unit such as kg.
_AGES_IN_BRACKETS = re.compile(
    r"[(\[][^()\[\]]*\b(mois|months?|mo|ans?|years?)\b[^()\[\]]*[)\]]", re.IGNORECASE
)
_NAMES_A_MALE = frozenset(("male", "mj", "ram", "bull"))


def _stems(text: str) -> frozenset[str]:
    return frozenset(word.removesuffix("s") for word in name_key(text).split())


@cache
def _events() -> list[tuple[frozenset[str], str]]:
    """The longest phrases first."""
    phrases = [(text, what) for what, texts in _EVENTS.items() for text in texts.split(", ")]
    phrases += [
        (text, "parturitions") for words in WORDS.values() for text in in_every_language(words.parturitions)
    ]
    return sorted(((_stems(text), what) for text, what in phrases), key=lambda phrase: -len(phrase[0]))


@cache
def _animals() -> dict[frozenset[str], tuple[str, str]]:
    """The groups that each name stands for, and its species if it has one."""
    labels = [(name, key, "") for key, name in (GROUP_NAMES | JOINT_NAMES).items()]
    for species, words in WORDS.items():
        labels += [
            (name, key, species)
            for key, name in zip((*GROUPS, YOUNG), (*words.groups, words.young), strict=True)
        ]
    named = [(text, key, species) for label, key, species in labels for text in in_every_language(label)]
    named += [(text, key, "") for key, texts in _ANIMALS.items() for text in texts.split(", ")]
    named += [(key, key, "") for key in (*GROUPS, *JOINT_NAMES)]
    return {_stems(text): (key, species) for text, key, species in reversed(named)}


@lru_cache(maxsize=2000)
def _understood(header: str) -> tuple[str, str]:
    """The path and the species, each empty if unknown. Animals that are named alone are today's."""
    words = _stems(_AGES_IN_BRACKETS.sub(" ", header)) - {word.removesuffix("s") for word in _FILLERS}
    for phrase, what in (*_events(), (frozenset[str](), "today")):
        if phrase <= words and (words == phrase or words - phrase in _animals()):
            key, species = _animals().get(words - phrase, (ANY_AGE, ""))
            if what in ("stillborn", "born_alive", "parturitions"):
                is_of_all = key in (ANY_AGE, YOUNG) or (key == "MJ" and may_name_both_sexes(header))
                return what if is_of_all else "", species
            return f"{what}.{key}", species
    return "", ""


def count_named(header: str) -> str:
    return _understood(header)[0]


def species_named(header: str) -> str:
    return _understood(header)[1] or _understood(header.rpartition("/")[2])[1]


def may_name_both_sexes(header: str) -> bool:
    """In French, the word for young males is also that for all the young."""
    return _NAMES_A_MALE.isdisjoint(_stems(header))
