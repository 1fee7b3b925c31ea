"""Whether leaving out the rows that cannot be used would bias the rates of the others."""

from collections import Counter
from collections.abc import Mapping, Sequence

from dynmod_qt.analysis.records.sound_rows import CellFault
from dynmod_qt.errors import NoSolutionError
from dynmod_qt.records.careers import Exit
from dynmod_qt.records.screening import Rejection, Screening, Table
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.sections.records import EXIT_REASONS
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE

FEW_ROWS, ONE_ROW = 0.05, 0.1
FEW_OF_A_FATE, FEWEST_TO_TELL = 0.05, 3
UNREAD_FATE = "?"


def bias_in(screening: Screening, table: Table) -> str:
    careers, events = screening.records.careers, screening.records.parturitions
    rejections = [rejection for rejection in screening.rejections if rejection.table == table]
    if table == "parturitions":
        return bias_of(rejections, 0 if events is None else len(events))
    fates = {
        key: int((careers.exit_reason == code).sum())
        for key, code in (("death", Exit.DEATH), ("offtake", Exit.OFFTAKE))
    }
    return bias_of(rejections, len(careers), fates)


def bias_of(rejections: Sequence[Rejection], kept: int, fates_kept: Mapping[str, int] | None = None) -> str:
    """Empty where the rows left out are few and like the others. Else why not, and the commonest cause."""
    lost = [rejection for rejection in rejections if not rejection.is_a_copy]
    if len(lost) > (FEW_ROWS if len(lost) > 1 else ONE_ROW) * (len(lost) + kept):
        share = _(
            "Too many rows are left out to give rates: {count} of {rows}.",
            count=WHOLE(len(lost)),
            rows=WHOLE(len(lost) + kept),
        )
        return f"{share}\n{commonest_cause(lost)}"
    for fate, count in (fates_kept or {}).items():
        alike = [rejection for rejection in lost if rejection.fate in (fate, UNREAD_FATE)]
        if len(alike) >= FEWEST_TO_TELL and len(alike) > FEW_OF_A_FATE * (len(alike) + count):
            share = _(
                "The rows left out would bias the rates: {count} of them end or may end in {fate}, "
                "against {kept} of those kept.",
                count=WHOLE(len(alike)),
                fate=_(EXIT_REASONS[fate]),
                kept=WHOLE(count),
            )
            return f"{share}\n{commonest_cause(alike)}"
    return ""


def commonest_cause(rejections: Sequence[Rejection]) -> str:
    ((cause, count),) = Counter(rejection.cause for rejection in rejections).most_common(1)
    first = next(rejection for rejection in rejections if rejection.cause == cause)
    said = _(
        "Rows with the commonest cause: {count}, such as row {row}. {reason}",
        count=WHOLE(count),
        row=first.row,
        reason=first.reason,
    )
    fault = first.fields.get("fault")
    if isinstance(fault, CellFault) and fault.field.kind is Kind.CHOICE and fault.value:
        way_out = _(
            'Say what it means when importing, or with --recode "{key}={word}:MEANING" ({keys}).',
            key=fault.field.path,
            word=str(fault.value)[:40],
            keys=", ".join(fault.field.choices),
        )
        return f"{said}\n{way_out}"
    return said


def withheld(bias: str, shared: Values, setting: Parameter) -> str:
    """The error that takes the place of the rates, unless the user has chosen to have them all the same."""
    if not bias or shared.get(setting.path) == "ignore":
        return ""
    way_out = _(
        "If those rows are like the others, set “{setting}” to “{choice}” (--left-out ignore).",
        setting=setting.title(),
        choice=setting.show("ignore"),
    )
    return f"{bias} {way_out}"


def require_no_bias(bias: str, shared: Values, setting: Parameter) -> None:
    if error := withheld(bias, shared, setting):
        raise NoSolutionError(error)
