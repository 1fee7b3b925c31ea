"""The grouping columns that a study's field data use."""

from dynmod_qt.study.sections.records import CAREERS, COUNTS, INTERVIEWS
from dynmod_qt.study.sections.records.slots import GROUP_SLOTS, name_path, slot_name
from dynmod_qt.study.values import Values

_TABLES = {"records": CAREERS, "counts": COUNTS, "survey": INTERVIEWS}


def group_slots(values: Values, section: str = "records") -> dict[str, str]:
    """The slot of each grouping column that has a name or a value, by the user's name for it."""
    rows = values.get(_TABLES[section].path) or ()
    used = set().union(*rows)
    return {
        slot_name(values, section, slot.path): slot.path
        for slot in GROUP_SLOTS
        if slot.path in used or name_path(section, slot.path) in values
    }
