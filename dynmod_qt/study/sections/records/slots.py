"""What tables of field data share: the slots `group1`, `group2`... for grouping columns, and settings."""

from collections.abc import Iterator
from dataclasses import replace

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, fold

_SLOT_LABELS = (
    *(N_("Grouping 1"), N_("Grouping 2"), N_("Grouping 3")),
    *(N_("Grouping 4"), N_("Grouping 5"), N_("Grouping 6")),
)
GROUP_SLOTS = tuple(
    Parameter(f"group{number}", label, N_("Any name, such as that of a herd or a treatment."), Kind.TEXT)
    for number, label in enumerate(_SLOT_LABELS, 1)
)


def unit_setting(section: str) -> Parameter:
    help_text = N_(
        "The grouping column that names what was sampled or treated, such as herds or villages. Intervals "
        "then allow for their differences. If empty, a column with such a name."
    )
    return Parameter(f"{section}.herd_column", N_("Column of herds"), help_text, Kind.TEXT)


def left_out_setting(section: str) -> Parameter:
    return Parameter(
        f"{section}.left_out",
        N_("If many rows are left out"),
        N_("Only use the others if you know that the rows left out are like them."),
        Kind.CHOICE,
        choices={"stop": N_("give no rate"), "ignore": N_("use the others")},
        default="stop",
    )


def unused_setting(section: str) -> Parameter:
    return Parameter(
        f"{section}.unused_columns",
        N_("Columns of numbers that were not imported"),
        N_("The window keeps this list."),
        Kind.TEXT,
    )


def name_path(section: str, slot: str) -> str:
    return f"{section}.names.{slot}"


def slot_names(section: str) -> tuple[Parameter, ...]:
    help_text = N_("Your own name for this grouping column, such as herd or treatment.")
    return tuple(replace(slot, path=name_path(section, slot.path), help=help_text) for slot in GROUP_SLOTS)


def slot_name(values: Values, section: str, slot: str) -> str:
    return str(values.get(name_path(section, slot), "")).strip() or slot


def repeated_names(values: Values, section: str) -> Iterator[Problem]:
    seen = set()
    for slot in GROUP_SLOTS:
        name = slot_name(values, section, slot.path)
        if fold(name) in seen:
            message = _("Two grouping columns are named “{name}”. Rename one.", name=name)
            yield Problem(message, name_path(section, slot.path))
        seen.add(fold(name))
