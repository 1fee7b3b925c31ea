"""Which grouping column names what was sampled or treated: herds, or else villages."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from dynmod_qt.analysis.records.grouping import Factor, chosen_factors
from dynmod_qt.model.arrays import Integers
from dynmod_qt.records.careers import Labels
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import fold

_HERD_WORDS = ("herd", "flock", "troupeau", "farm", "elevage")
_KEEPER_WORDS = (
    "household",
    "hh",
    "menage",
    "owner",
    "keeper",
    "farmer",
    "herder",
    "eleveur",
    "proprietaire",
    "ferme",
)
_NUMBERING = frozenset(("id", "no", "n", "nr", "number", "code", "name", "numero", "nom", "de", "du", "l"))


def herd_column(names: Iterable[str]) -> str | None:
    """The column that is named just so."""
    return next((name for name in names if fold(name).removesuffix("s") in _HERD_WORDS), None)


def likely_unit(names: Iterable[str]) -> str | None:
    """Also “Farm ID” or “owner”, and failing those a village."""
    words = {name: set(re.findall("[a-z]+", fold(name).rpartition("/")[2])) - _NUMBERING for name in names}
    alone = {name: min(found).removesuffix("s") for name, found in words.items() if len(found) == 1}
    wanted = (_HERD_WORDS, _KEEPER_WORDS, ("village",))
    return next((name for kind in wanted for name, word in alone.items() if word in kind), None)


def unit_column(shared: Values, setting: Parameter, names: Iterable[str]) -> str | None:
    offered = [Factor(name) for name in names]
    usual = likely_unit(factor.name for factor in offered)
    chosen = chosen_factors(shared, setting, offered, [Factor(usual)] if usual else [])
    return chosen[0].name if chosen else None


def numbered_units(columns: Mapping[str, Labels], unit: str | None) -> Integers | None:
    """Each row's herd. Rows that name none count as one more."""
    return None if unit is None else np.unique(columns[unit], return_inverse=True)[1]
