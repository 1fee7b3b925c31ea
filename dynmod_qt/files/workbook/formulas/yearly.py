"""PROJ's inputs, year by year: the herd's values, the yearly changes and the dated shocks."""

import math
from collections.abc import Iterator, Mapping

from dynmod_qt.files.workbook import marks
from dynmod_qt.files.workbook.formulas import checks
from dynmod_qt.files.workbook.formulas.cells import Cells
from dynmod_qt.files.workbook.formulas.inputs import HerdCells
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.terms import Operand, Term, as_term, both, is_number, smallest, terms, where
from dynmod_qt.model.ceiling import tlu_carried
from dynmod_qt.model.shocks import raised
from dynmod_qt.study.parameter import Bounds, Parameter
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import proj, shocks
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _

NO_LIMIT = 1e99
_EVENT_YEARS = f"{proj.EVENTS.path}.{proj.EVENT_YEAR.path}"


def year_labels(scenario: Scenario, years: int) -> list[str]:
    return [Calendar.of(scenario.values).label(year) for year in range(1, years + 1)]


def yearly_values(
    work: Workings, herd: HerdCells, years: int, replaced: Mapping[str, Operand]
) -> dict[str, Operand]:
    """By the path of the herd's value. `replaced` holds those that PROJ does not take as they are typed."""
    cells, columns = herd.cells, year_labels(herd.cells.scenario, years)
    usual = {**herd.used, **replaced, **_ceilings(work, herd)}
    struck = _shocks(work, cells, columns)
    method = _("The value typed for the year, or else the herd's. A dated shock then acts on it.")
    work.block(_("PROJ: each year's inputs"), columns, method)
    used = {path: terms([value] * years) for path, value in usual.items()}
    for declared in proj.YEARLY.values():
        path = declared.reference_path
        paths = (proj.yearly_path(year, declared.path) for year in range(1, years + 1))
        by_year = terms([cells.typed(yearly, usual.get(path, 0)) for yearly in paths])
        label = work.words.reworded(declared.title())
        if (effect := shocks.EFFECTS.get(path)) and struck:
            by_year = work.row(_("{name}, before the shocks", name=label), by_year)
            by_year = effect.formula(by_year, struck[effect.column.path])
        used[path] = work.row(f"{label} [{declared.path}]", by_year)
    return used


def _ceilings(work: Workings, herd: HerdCells) -> dict[str, Term]:
    def limit(declared: Parameter, value: Operand) -> Term:
        return where(is_number(herd.typed[declared.path]), value, NO_LIMIT)

    work.block(_("PROJ: the ceiling"), method=_("1E+99 stands for no ceiling."))
    pasture = tlu_carried(
        *(herd.used[cell.path] for cell in (proj.PASTURE_AREA, proj.PASTURE_GROWTH, proj.USABLE_SHARE))
    )
    heads = limit(proj.MOST_HEADS, herd.used[proj.MOST_HEADS.path])
    units = smallest(limit(proj.MOST_TLU, herd.used[proj.MOST_TLU.path]), limit(proj.PASTURE_AREA, pasture))
    return {
        proj.MOST_HEADS.path: work.cell(proj.MOST_HEADS.title(), heads),
        proj.MOST_TLU.path: work.cell(proj.MOST_TLU.title(), units),
    }


def _event_tables(cells: Cells) -> Iterator[tuple[int, list[Mapping[str, object]]]]:
    """The sheets that can give the shocks, nearest first, with the rows that each shows."""
    named = [name for name, _member in cells.sources(_EVENT_YEARS)]
    for place, (number, member) in enumerate(cells.line):
        base = cells.line[place + 1][1].values if cells.line[place + 1 :] else {}
        is_inherited = proj.EVENTS.path in base and base[proj.EVENTS.path] == member.values.get(
            proj.EVENTS.path
        )
        is_own = not is_inherited or proj.EVENTS.path in member.pinned
        if marks.name_of(number, _EVENT_YEARS) in named:
            yield number, list(proj.events(member.values)) if is_own else []
        if is_own and proj.EVENTS.path in base:
            return


def _shocks(work: Workings, cells: Cells, columns: list[str]) -> dict[str, Operand]:
    """Each column's share by year, for all the shocks of that year together."""
    tables = list(_event_tables(cells))
    if not tables:
        return {}
    work.block(_("PROJ: dated shocks"), columns, _("Shocks of the same year act one after the other."))
    struck = {}
    for column, is_a_rise in {
        effect.column: effect.formula is raised for effect in shocks.EFFECTS.values()
    }.items():
        by_year = []
        for year in range(1, len(columns) + 1):
            share: Operand = None
            for number, rows in reversed(tables):
                own = _combined(number, rows, column, year, is_a_rise)
                has_rows = Term(f"COUNT({marks.name_of(number, _EVENT_YEARS)})", float(len(rows))) > 0
                share = own if share is None else where(has_rows, own, share)
            by_year.append(share)
        struck[column.path] = work.row(work.words.reworded(column.title()), terms(by_year))
    return struck


def _combined(
    number: int, rows: list[Mapping[str, object]], column: Parameter, year: int, is_a_rise: bool
) -> Term:
    """A product, as a sum of logarithms, since that needs no array formula. 1E-300 keeps ln(0) away."""
    years, shares = (
        marks.name_of(number, f"{proj.EVENTS.path}.{path}") for path in (proj.EVENT_YEAR.path, column.path)
    )
    typed = [row.get(column.path, 0) for row in rows if row.get(proj.EVENT_YEAR.path) == year]
    sign, way = ("+", 1) if is_a_rise else ("-", -1)
    left = math.prod(1 + way * share if isinstance(share, int | float) else math.nan for share in typed)
    factor = Term(f"EXP(SUMPRODUCT(({years}={year})*LN(1{sign}{shares}+1E-300)))", float(left))
    return factor - 1 if is_a_rise else 1 - factor


def yearly_problems(cells: Cells, years: int, work: Workings) -> Iterator[tuple[str, Term]]:
    for declared in proj.YEARLY.values():
        label = _("Yearly changes, {name}", name=f"{work.words.reworded(declared.title())} [{declared.path}]")
        yield label, checks.yearly_row_problem(cells, declared, work.words)
    tables = list(_event_tables(cells))
    in_the_years = Parameter(
        proj.EVENT_YEAR.path, proj.EVENT_YEAR.label, kind=proj.EVENT_YEAR.kind, bounds=Bounds(1, years)
    )
    for column in (in_the_years, *shocks.COLUMNS) if tables else ():
        sound = []
        for number, rows in tables:
            name, dates = (
                marks.name_of(number, f"{proj.EVENTS.path}.{path}")
                for path in (column.path, in_the_years.path)
            )
            sound.append(checks.range_is_valid(name, column, (row.get(column.path) for row in rows)))
            dated = all(in_the_years.path in row or column.path not in row for row in rows)
            sound.append(Term(f'AND(SUMPRODUCT(({name}<>"")*({dates}=""))=0)', dated))
        message = _(
            "In the dated shocks, each row needs a year. {problem}",
            problem=checks.bad_value(column, work.words),
        )
        yield f"{proj.EVENTS.title()}, {column.title()}", checks.unless(both(*sound), as_term(message))
