"""The columns of a table of herds, under our names and under GLEAM's."""

from collections.abc import Iterable
from dataclasses import replace

from dynmod_qt.files.tables.columns import Column, name_key
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.parameter import GROUP_NAMES, Kind, Parameter
from dynmod_qt.study.sections import nutrition, production
from dynmod_qt.study.sections.herd import CULLING, DURATIONS, METHODS, OFFTAKE, PARAMETERS, SPECIES, STEP
from dynmod_qt.study.sections.steady import GROWTH, HOLD, SIZE
from dynmod_qt.text.language import N_, in_every_language

# Optional synonyms, by short name. A rate with none still answers to its path, short name and labels.
_GLEAM_NAMES = {
    "size": ("size_total", "herd_size_total"),
    "prolificacy": ("litsize", "litter_size"),
    "female_at_birth": ("female_birth_fraction", "birth_fraction_female"),
    "death": ("mort_rate",),
}
_OTHER_NAMES = {
    "size": ("taille", "effectif", "effectif total", "taille du troupeau", "effectif du troupeau"),
    "parturition": ("mise bas", "taux de mise bas"),
    "prolificacy": ("taux de prolificité",),
    "stillbirth": ("stillbirth rate", "taux de mortinatalité"),
    "death": (
        "death rate",
        "mortality",
        "mortality rate",
        "mortalité",
        "taux de mortalité",
        "mort naturelle",
    ),
    "weight_kg": ("weight", "live weight", "poids", "poids vif"),
    "offtake": ("offtake rate", "taux d’exploitation", "exploitation nette"),
}
_CHOICE_NAMES = {
    STEP.path: {
        "month": ("months", "monthly", "mensuel"),
        "fortnight": ("fortnights", "fortnightly", "quinzaines"),
        "week": ("weeks", "weekly", "semaines", "hebdomadaire"),
        "day": ("days", "daily", "jours", "journalier", "quotidien"),
    },
    SPECIES.path: {
        "cattle": ("bovin", "bovins", "bovine", "zebu", "zebus", "cow", "cows", "vache", "vaches", "CTL"),
        "sheep": ("ovin", "ovins", "ovine", "mouton", "moutons", "SHP"),
        "goats": ("goat", "caprin", "caprins", "caprine", "chèvre", "chèvres", "GTS"),
        "camels": ("camel", "camelin", "camelins", "dromadaire", "dromadaires", "CML"),
        "pigs": ("pig", "porc", "porcs", "porcin", "porcins", "PGS"),
        "poultry": ("chicken", "chickens", "volaille", "volailles", "poule", "poules", "CHK"),
    },
}
_FEWEST_GLEAM_NAMES = 3
_FIGURES = (SPECIES, *production.PARAMETERS, *nutrition.PARAMETERS)
MAIN_FIGURES = (
    *production.WEIGHT.cells(),
    production.CARCASS_YIELD,
    *production.MILK.figures,
    *production.PRICE.cells(),
    SPECIES,
    nutrition.DIGESTIBILITY,
    nutrition.GRAZING,
)
"""Those that are offered even to a table that has no such header."""

HERD_ID = Column(Parameter("herd_id", N_("Herd identifier"), kind=Kind.TEXT, required=True))
COHORT = Column(Parameter("cohort_short", N_("Cohort"), kind=Kind.CHOICE, choices=GROUP_NAMES, required=True))
COHORT_KEYS = {"cohort_duration_days": "duration_months", "death_rate": "death", "offtake_rate": "offtake"}
OFFTAKE_SOLVED_BY = {hold.path: OFFTAKE.path_of(hold.group) for hold in HOLD}
"""A table that gives a group's number to hold may leave out its offtake."""


def herd_columns(gleam: bool = False, with_id: bool = False) -> tuple[Column, ...]:
    """What a Steady1 row needs is required. GLEAM has durations in days and rates as fractions."""
    rates = (parameter for parameter in PARAMETERS if parameter is not SPECIES)
    holds = (replace(hold, required=False) for hold in HOLD)
    columns = tuple(_column(parameter, gleam) for parameter in (SIZE, *rates, *holds, GROWTH))
    columns += tuple(replace(_column(parameter, False), is_lenient=True) for parameter in _FIGURES)
    return (*columns, HERD_ID) if with_id else columns


def template_columns() -> tuple[Parameter, ...]:
    return (
        SIZE,
        *(parameter for parameter in PARAMETERS if parameter not in (*METHODS, SPECIES)),
        *MAIN_FIGURES,
    )


def cohort_columns() -> tuple[Column, ...]:
    """GLEAM's second table, with a row for each group of each herd."""
    by_path = {column.path: column for column in herd_columns(gleam=True)}
    models = {name: by_path[f"herd.{key}.{GROUPS[0]}"] for name, key in COHORT_KEYS.items()}
    rates = (
        Column(replace(model.parameter, path=name, group=""), unit=model.unit)
        for name, model in models.items()
    )
    return (HERD_ID, COHORT, *rates)


def is_gleam(headers: Iterable[str]) -> bool:
    """One or two of its names prove nothing: `litter_size` could be anybody's."""
    names = [name for names in _GLEAM_NAMES.values() for name in names]
    names += [f"mort_rate.{group}" for group in GROUPS]
    found = {name_key(header[:100]) for header in headers} & set(map(name_key, names))
    return len(found) >= _FEWEST_GLEAM_NAMES


def _column(parameter: Parameter, gleam: bool) -> Column:
    key = parameter.row_path.partition(".")[2]
    names: tuple[str, ...] = (key, *_GLEAM_NAMES.get(key, ()), *_OTHER_NAMES.get(key, ()))
    if parameter in (
        CULLING,
        nutrition.SPECIES,
    ):  # “culling” more often holds a rate, and “species” is the herd's
        names = ()
    if parameter.group:
        spelled_out = in_every_language(GROUP_NAMES[parameter.group])
        groups = (f".{parameter.group}", *(f" {group}" for group in spelled_out))
        names = tuple(name + group for name in names for group in groups)
    gleam_unit = "days" if parameter in DURATIONS else "fraction" if parameter.percent else ""
    return Column(
        parameter,
        names,
        _CHOICE_NAMES.get(parameter.path, {}),
        unit=gleam_unit if gleam else "",
        accepts_percent=parameter.changes_by_year and parameter in PARAMETERS,
    )
