"""A study's tables of careers and parturitions as screened records."""

from dataclasses import replace
from typing import Any

import numpy as np

from dynmod_qt.analysis.records.grouping import spelled_alike
from dynmod_qt.analysis.records.left_out import UNREAD_FATE, bias_in, commonest_cause, require_no_bias
from dynmod_qt.analysis.records.sound_rows import SoundRows
from dynmod_qt.analysis.records.units import herd_column, unit_column
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Integers, Mask
from dynmod_qt.records.careers import (
    Careers,
    Entry,
    Exit,
    Labels,
    Parturitions,
    Records,
    day_numbers,
    likely_entry_reasons,
)
from dynmod_qt.records.periods import DAYS_A_YEAR
from dynmod_qt.records.screening import Screening, screen
from dynmod_qt.records.stays import column_with_its_own_tags, goes_on
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.sections import records as declared
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Row, Values
from dynmod_qt.text.language import N_, _

_FEW_UNFINISHED = 0.02
_CAREER_FIELDS = [
    replace(field, required=field.required and field.path != "sex") for field in declared.CAREER_FIELDS
]

# Records are long and seldom edited, so the last ones are kept.
_last: list[tuple[dict[str, Any], Screening]] = []


def screened_records(shared: Values) -> Screening:
    """The usable records, whose `careers.groups` go by the user's names, and the list of the others."""
    require_valid(shared, "records")
    held = {**shared.under("records"), **shared.under(declared.HERDS.path)}
    held.pop(declared.RECORDS_LEFT_OUT.path, None)
    for same, screening in _last[:]:
        if same == held:
            return screening
    if not any(shared.get(declared.CAREERS.path) or ()):
        raise InputError(_("There are no animal records yet. Import a table of careers, or type them."))
    screening = _screen(shared)
    _last[:] = [(held, screening)]
    return screening


def usable_records(shared: Values) -> Records:
    """Raises InputError if every career was left out."""
    screening = screened_records(shared)
    if not len(screening.records.careers):
        raise InputError(f"{_('No career can be used.')} {commonest_cause(screening.rejections)}")
    return screening.records


def unbiased_records(shared: Values) -> Records:
    """Also raises NoSolutionError where the rows left out would bias the rates."""
    records = usable_records(shared)
    require_no_bias(records_bias(screened_records(shared)), shared, declared.RECORDS_LEFT_OUT)
    return records


def records_bias(screening: Screening) -> str:
    return bias_in(screening, "careers") or bias_in(screening, "parturitions")


def record_unit(shared: Values) -> str | None:
    """The grouping column that intervals by herd go by."""
    return unit_column(shared, declared.HERDS, group_slots(shared))


def _screen(shared: Values) -> Screening:
    rows = shared[declared.CAREERS.path]
    lives = SoundRows("careers", rows, _CAREER_FIELDS, "animal")
    careers, herd = _careers(lives, shared)
    events = SoundRows(
        "parturitions", shared.get(declared.PARTURITIONS.path) or (), declared.PARTURITION_FIELDS, "dam"
    )
    unread_dams = {rejection.animal for rejection in lives.rejections} - set(careers.animal.tolist())
    events.leave_out(
        [str(row["dam"]).strip() in unread_dams for row in events.rows],
        N_("This dam's career was left out. Correct it first."),
    )
    screening = screen(careers, _parturitions(events) if events.rows else None, herd, events.labels("herd"))
    indices = {"careers": lives.indices, "parturitions": events.indices}
    rejections = [*lives.rejections, *events.rejections]
    rejections += [replace(found, index=indices[found.table][found.index]) for found in screening.rejections]
    rejections = [
        replace(found, fate=_fate(rows[found.index])) if found.table == "careers" else found
        for found in rejections
    ]
    rejections.sort(key=lambda rejection: (rejection.table, rejection.row))
    return Screening(
        screening.records, tuple(rejections), unsexed=sum("sex" not in row for row in lives.rows)
    )


def _fate(row: Row) -> str:
    reason = str(row.get("exit_reason") or (UNREAD_FATE if row.get("exit") else "end"))
    return reason if reason in declared.EXIT_REASONS else UNREAD_FATE


def _sexes(cells: SoundRows, birth: Integers) -> Integers:
    """Young that left unsexed count as females and males in turn, in the order of their births."""
    sex = cells.codes("sex", declared.SEXES)
    unsexed = np.flatnonzero(sex < 0)
    sex[unsexed[np.argsort(birth[unsexed], kind="stable")]] = np.arange(len(unsexed)) % 2
    return sex


def _is_unsexed_adult(row: Row, survey_end: Any) -> bool:
    if "sex" in row:
        return False
    birth, left = day_numbers([row["birth"], row.get("exit") or survey_end])
    return bool(left - birth > DAYS_A_YEAR)


def _careers(cells: SoundRows, shared: Values) -> tuple[Careers, Labels]:
    """With each one's herd, within which its tag is unique."""
    survey_end = shared.get(declared.SURVEY_END.path)
    cells.leave_out(
        [bool(row.get("exit")) and not row.get("exit_reason") for row in cells.rows],
        N_("The exit has a date and no reason. Give death, offtake, end of survey or lost."),
    )
    cells.leave_out(
        [not row.get("exit") and (row.get("exit_reason") or "end") != "end" for row in cells.rows],
        N_("The exit has a reason and no date. Give the date."),
    )
    still_there = [not (row.get("exit") or survey_end) for row in cells.rows]
    if sum(still_there) > max(1, _FEW_UNFINISHED * len(still_there)):
        message = _(
            "Animals with no exit date: {count}. Leaving them out would overstate deaths and offtake. If "
            "they are still in the herd, give the last day of the survey (--survey-end on the command line).",
            count=sum(still_there),
        )
        raise InputError(Problem(message, declared.SURVEY_END.path))
    cells.leave_out(
        still_there,
        N_("There is no exit date. If the animal is still in the herd, give the last day of the survey."),
    )
    if survey_end and not all(row.get("exit") for row in cells.rows):
        cells.leave_out(
            [row.get("exit", "") > survey_end for row in cells.rows],
            N_(
                "The exit comes after the last day of the survey, when the living stop being counted. "
                "Correct one of the two dates."
            ),
        )
    cells.leave_out(
        [not row.get("entry") and (row.get("entry_reason") or "birth") != "birth" for row in cells.rows],
        N_("The animal was not followed from birth, and has no entry date. Give the date."),
    )
    cells.leave_out(
        [_is_unsexed_adult(row, survey_end) for row in cells.rows],
        N_("The sex is missing, and the animal was seen past a year of age. Give F or M."),
    )
    birth = day_numbers([row["birth"] for row in cells.rows])
    entry = day_numbers([row.get("entry") or row["birth"] for row in cells.rows])
    groups = {name: spelled_alike(cells.labels(slot).tolist()) for name, slot in group_slots(shared).items()}
    animal = cells.labels("animal")
    name = herd_column(groups) or record_unit(shared) or column_with_its_own_tags(animal, birth, groups)
    herd = groups[name] if name else np.full(len(birth), "")
    left = day_numbers([row.get("exit") or survey_end for row in cells.rows])
    fate = cells.codes("exit_reason", declared.EXIT_REASONS, Exit.END_OF_SURVEY)
    given = cells.codes("entry_reason", declared.ENTRY_REASONS)
    likely = likely_entry_reasons(birth, entry, herd)
    likely[goes_on(animal, herd, birth, left, fate == Exit.END_OF_SURVEY)] = Entry.START_OF_SURVEY
    careers = Careers(
        animal=animal,
        sex=_sexes(cells, birth),
        birth=birth,
        entry=entry,
        exit=left,
        entry_reason=np.where(given < 0, likely, given),
        exit_reason=fate,
        groups=groups,
        row=np.array(cells.numbers, dtype=np.intp),
    )
    return careers, herd


def _parturitions(cells: SoundRows) -> Parturitions:
    alive, dead = (
        np.array([row.get(path) for row in cells.rows], dtype=float) for path in ("born_alive", "stillborn")
    )
    # In a table that counts the stillborn, an empty cell beside a known litter means none.
    none_dead: Mask = np.isnan(dead) & np.isfinite(alive) & np.isfinite(dead).any()
    return Parturitions(
        dam=cells.labels("dam"),
        date=day_numbers([row["date"] for row in cells.rows]),
        kind=cells.codes("outcome", declared.OUTCOMES, 0),
        born_alive=alive,
        stillborn=np.where(none_dead, 0, dead),
        row=np.array(cells.numbers, dtype=np.intp),
    )
