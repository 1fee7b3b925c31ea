"""What is wrong with a yellow cell, as a formula that gives a message or nothing."""

from collections.abc import Iterable, Sequence

from dynmod_qt.files.workbook.formulas.cells import Cells, is_choice
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    as_term,
    both,
    either,
    equal,
    is_empty,
    is_number,
    negation,
    unless_error,
    where,
    whole_part,
)
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.sections import proj
from dynmod_qt.study.species_words import Words
from dynmod_qt.text.language import _


def within(number: Operand, bounds: Bounds) -> Term:
    low = number > bounds.low if bounds.above_low else number >= bounds.low
    return both(low, number < bounds.high if bounds.below_high else number <= bounds.high)


def unless(is_sound: Operand, message: Operand) -> Term:
    """An error in a cell is a problem too."""
    return where(unless_error(is_sound, False), "", message)


def bad_value(declared: Parameter, words: Words) -> str:
    return _(
        "“{name}” is missing or not valid. {way_out}",
        name=words.reworded(declared.title()),
        way_out=declared.valid_range(),
    )


def bad_product(declared: Parameter, words: Words) -> str:
    return _(
        "“{name}” is out of range once multiplied by its coefficient. {way_out}",
        name=words.reworded(declared.title()),
        way_out=declared.valid_range(),
    )


def is_valid(cell: Term, declared: Parameter, is_needed: Operand = False) -> Term:
    if declared.kind is Kind.CHOICE:
        return either(*(is_choice(cell, declared, key) for key in declared.choices))
    in_range = within(cell, declared.bounds)
    if declared.kind is Kind.INTEGER:
        in_range = both(in_range, equal(cell, whole_part(cell)))
    if declared.required or is_needed is True:
        return where(is_number(cell), in_range, False)
    may_be_empty = is_empty(cell) if is_needed is False else both(is_empty(cell), negation(is_needed))
    return where(is_number(cell), in_range, may_be_empty)


def range_is_valid(name: str, declared: Parameter, values: Iterable[object]) -> Term:
    """Of a row of years or a table's column. `values` are those that it holds at export."""
    bounds = declared.bounds
    low, high = ">" if bounds.above_low else ">=", "<" if bounds.below_high else "<="
    limits = f"MIN({name}){low}{as_term(bounds.low).formula},MAX({name}){high}{as_term(bounds.high).formula}"
    formula = f'AND(SUMPRODUCT(--({name}<>""))=COUNT({name}),OR(COUNT({name})=0,AND({limits})))'
    return Term(formula, all(value is None or not declared.fault(value) for value in values))


def yearly_row_problem(cells: Cells, declared: Parameter, words: Words) -> Term:
    sound = []
    for name, member in cells.sources(f"proj.by_year.{declared.path}"):
        changes = proj.yearly_changes(member.values)
        typed = (member.values[path] for path, (_year, row) in changes.items() if row == declared.path)
        sound.append(range_is_valid(name, declared, typed))
    return unless(both(*sound), _("In the yearly changes: {problem}", problem=bad_value(declared, words)))


def set_at_export(cells: Cells, paths: Sequence[str], label: str) -> Term:
    """For what the formulas were built around, and cannot follow."""
    unchanged = []
    for path in paths:
        cell, declared = as_term(cells.typed(path)), parameter(path)
        exported = cells.scenario.values.get(path, declared.default)
        if declared.kind is Kind.CHOICE and exported in declared.choices:
            unchanged.append(is_choice(cell, declared, str(exported)))
        elif declared.is_number and declared.default is not None:
            unchanged.append(equal(cells.typed(path, declared.default), cell.value or declared.default))
        else:
            unchanged.append(equal(cell, cell.value))
    return unless(both(True, *unchanged), cannot_follow(label))


def cannot_follow(label: str) -> str:
    return _(
        "“{name}” has changed, and the formulas cannot follow that. Put it back, or open this workbook in "
        "Dynmod Qt and export it again.",
        name=label,
    )
