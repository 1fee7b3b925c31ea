"""The slots `group1`, `group2`... that hold the user's grouping columns, and the user's names for them."""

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
