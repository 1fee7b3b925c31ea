"""The tables of the annual age classes."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from dynmod_qt.analysis.annual import AnnualRun
from dynmod_qt.model.annual import AnnualHerd, characteristic_polynomial, herd_matrix
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.study.sections.annual import CASTRATION, SALES, SEX_TITLES
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, RATIO, SIGNED_PERCENT, WHOLE, Format

_TERM = Format(4)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_CLASS_NAMES = {"F": N_("F {age}"), "M": N_("M {age}"), "C": N_("C {age}")}


def summed(by_sex: Mapping[str, Array]) -> float:
    return float(sum(np.sum(heads) for heads in by_sex.values()))


def _power(exponent: int) -> str:
    if exponent == 0:
        return ""
    return "λ" if exponent == 1 else "λ" + str(exponent).translate(_SUPERSCRIPTS)


def equation(herd: AnnualHerd) -> str:
    terms = -characteristic_polynomial(herd)[1:]
    lower = [f"{_TERM(term)}{_power(len(terms) - 1 - age)}" for age, term in enumerate(terms) if term]
    return " − ".join([_power(len(terms)), *lower]) + " = 0"


def annual_tables(run: AnnualRun) -> Iterator[Table]:
    yield _structure(run)
    yield _exits(run)
    yield _coefficients(run)
    yield _matrix(run.herd)
    yield _equation(run)
    yield _projection(run)


def _rows_by_age(columns: Sequence[Array]) -> list[Row]:
    return [
        Row([str(age), *(float(column[age]) if age < len(column) else "" for column in columns)])
        for age in range(max(map(len, columns)))
    ]


def _structure(run: AnnualRun) -> Table:
    heads = run.stable.structure
    ages = max(run.herd.classes.values())
    total = np.sum([np.pad(of_sex, (0, ages - len(of_sex))) for of_sex in heads.values()], axis=0)
    numbers = [*heads.values(), total, total / total.sum()]
    titles = [_("Age (years)"), *(_(SEX_TITLES[sex]) for sex in heads), _("Total")]
    return Table(
        _("Stable herd"),
        [*map(Column, titles), Column(_("Share of the herd"), PERCENT)],
        [
            *_rows_by_age(numbers),
            Row([_("Total"), *(float(column.sum()) for column in numbers)], strong=True),
        ],
    )


def _exits(run: AnnualRun) -> Table:
    flows = run.stable.flows
    columns: list[tuple[str, float, Array]] = []
    for sex in run.herd.classes:
        columns.append(
            (
                f"{_('Deaths')}, {_(SEX_TITLES[sex]).lower()}",
                float(flows.newborn_deaths[sex]),
                flows.deaths[sex],
            )
        )
        columns.append((SALES[sex].title(), 0, flows.sales[sex]))
    if flows.castrated.any():
        columns.append((CASTRATION.title(), 0, flows.castrated))
    return Table(
        _("Deaths and sales"),
        [Column(_("Age (years)")), *(Column(title) for title, _newborn, _heads in columns)],
        [
            Row([_("Born in the year"), *(newborn or "" for _title, newborn, _heads in columns)]),
            *_rows_by_age([heads for _title, _newborn, heads in columns]),
            Row(
                [_("Total"), *(newborn + float(heads.sum()) for _title, newborn, heads in columns)],
                strong=True,
            ),
        ],
        _("Heads a year in the stable herd, by age at the start of the year. The last age is all sold."),
    )


def _coefficients(run: AnnualRun) -> Table:
    stable, herd = run.stable, run.herd
    columns = {
        Column(_("Survival P"), RATIO): herd.survival("F"),
        Column(_("Fecundity F"), RATIO): herd.recruits("F"),
        Column(_("Reproductive value"), RATIO): stable.reproductive_values,
        Column(_("Elasticity to P"), RATIO): stable.survival_elasticity,
        Column(_("Elasticity to F"), RATIO): stable.fecundity_elasticity,
    }
    return Table(
        _("Elasticities"),
        [Column(_("Age (years)")), *columns],
        _rows_by_age(list(columns.values())),
        _("For females. With an elasticity of 0.1, a coefficient 1 % higher makes λ 0.1 % higher."),
    )


def _matrix(herd: AnnualHerd) -> Table:
    names = [_(_CLASS_NAMES[sex], age=age) for sex, count in herd.classes.items() for age in range(count)]
    return Table(
        _("Matrix"),
        [Column(_("Next year")), *(Column(name, RATIO) for name in names)],
        [
            Row([name, *(entry or "" for entry in entries)])
            for name, entries in zip(names, herd_matrix(herd).tolist(), strict=True)
        ],
        _("What one animal of a column's class gives a year later. F: females, M: males, C: castrates."),
    )


def _equation(run: AnnualRun) -> Table:
    terms = -characteristic_polynomial(run.herd)[1:] + 0.0
    reaching = np.cumprod(np.append(1.0, run.herd.survival("F")[:-1]))
    shares = ratio(terms, run.stable.multiplication ** np.arange(1.0, len(terms) + 1))
    total = Row([_("Total"), "", float(terms.sum()), float(shares.sum())], strong=True)
    return Table(
        _("Equation"),
        [
            Column(_("Age (years)")),
            Column(_("Females left"), RATIO),
            Column(_("× F = coefficient"), _TERM),
            Column(_("Share of births"), PERCENT),
        ],
        [*_rows_by_age([reaching, terms, shares]), total],
        _(
            "{equation}. Its positive root is λ = {root}, and r = ln λ = {rate}.",
            equation=equation(run.herd),
            root=_TERM(run.stable.multiplication),
            rate=_TERM(run.stable.growth_rate),
        ),
    )


def _projection(run: AnnualRun) -> Table:
    forward, past = run.forward, run.backward.females[:0:-1]
    names = [_(_CLASS_NAMES[sex], age=age) for sex, count in run.herd.classes.items() for age in range(count)]
    titles = [_("Year"), _("Total"), _("Growth"), *(_(SEX_TITLES[sex]) for sex in forward), *names]
    rows = []
    for year, females in enumerate(past, -len(past)):
        cells: list[Cell] = [WHOLE(year), None, None, float(females.sum()), *[None] * (len(forward) - 1)]
        rows.append(Row([*cells, *females.tolist(), *[None] * (len(names) - len(females))]))
    classes = np.hstack(list(forward.values()))
    totals = classes.sum(axis=1)
    growth = np.append(np.nan, ratio(totals[1:], totals[:-1]) - 1)
    for year, heads in enumerate(classes.tolist()):
        cells = [str(year), float(totals[year]), Formatted(float(growth[year]), SIGNED_PERCENT)]
        cells += [float(of_sex[year].sum()) for of_sex in forward.values()]
        rows.append(Row([*cells, *heads], strong=year == 0))
    origin = _("Year 0 is the stable herd.") if run.starts_stable else _("Year 0 is the starting herd.")
    return Table(_("Projection"), [Column(title, AMOUNT) for title in titles], rows, origin)
